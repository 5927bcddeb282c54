(** Sums of natural numbers: over a list, and over the voters of an election. *)

From Coq Require Import Bool Arith ZArith List QArith Lia.
From Certgen Require Import Definitions Basics.
Import ListNotations.
Local Open Scope nat_scope.

(** * Over a list *)

Fixpoint nsum {X} (f : X -> nat) (l : list X) : nat :=
  match l with [] => 0 | x :: others => f x + nsum f others end.

(** Sums keep the order of their terms. *)
Lemma nsum_le {X} (f g : X -> nat) l : (forall x, In x l -> f x <= g x) -> nsum f l <= nsum g l.
Proof. induction l; simpl; intros H; [lia|]. apply Nat.add_le_mono; auto. Qed.

(** Equal terms give equal sums. *)
Lemma nsum_ext {X} (f g : X -> nat) l : (forall x, In x l -> f x = g x) -> nsum f l = nsum g l.
Proof. intros H. apply Nat.le_antisymm; apply nsum_le; now intros x ->%H. Qed.

(** One smaller term makes the sum smaller. *)
Lemma nsum_lt {X} (f g : X -> nat) l x :
  (forall x, In x l -> f x <= g x) -> In x l -> f x < g x -> nsum f l < nsum g l.
Proof.
  induction l; simpl; [easy|]. intros H [->|I] L.
  - apply Nat.add_lt_le_mono; auto using nsum_le.
  - apply Nat.add_le_lt_mono; auto.
Qed.

(** Sums are linear. *)
Lemma nsum_plus {X} (f g : X -> nat) l : nsum (fun x => f x + g x) l = nsum f l + nsum g l.
Proof. induction l; simpl; lia. Qed.

Lemma nsum_scale {X} (f : X -> nat) v l : nsum (fun x => f x * v) l = nsum f l * v.
Proof. induction l; simpl; lia. Qed.

Lemma nsum_constant {X} v (l : list X) : nsum (fun _ => v) l = length l * v.
Proof. induction l; simpl; lia. Qed.

(** A term can be taken out of a sum. *)
Lemma nsum_middle {X} (f : X -> nat) l x r : nsum f (l ++ x :: r) = f x + nsum f (l ++ r).
Proof. induction l; simpl; lia. Qed.

(** No term exceeds the sum. *)
Lemma nsum_term {X} (f : X -> nat) l x : In x l -> f x <= nsum f l.
Proof. intros (before & after & ->)%in_split. rewrite nsum_middle. lia. Qed.

(** Of the levels 1, ..., j, those up to z are min z j. *)
Lemma nsum_levels z j : nsum (fun s => Nat.b2n (s <=? z)) (seq 1 j) = min z j.
Proof.
  induction j as [|j IH]; [simpl; lia|]. rewrite seq_S, nsum_middle, app_nil_r, IH.
  destruct (Nat.leb_spec (1 + j) z); cbn [Nat.b2n]; lia.
Qed.

(** What t for each approved candidate comes to. *)
Lemma nsum_approved A t S : nsum (fun c => if member A c then t else 0) S = overlap A S * t.
Proof. unfold overlap. induction S as [|c S]; simpl; [|destruct (member A c); simpl]; lia. Qed.

(** If only the members of W count for anything, then no set counts for more than W. *)
Lemma nsum_within (f : candidate -> nat) T : NoDup T ->
  forall W, (forall c, In c T -> In c W \/ f c = 0) -> nsum f T <= nsum f W.
Proof.
  induction 1 as [|c T new _ IH]; intros W H; simpl; [lia|].
  destruct (H c (or_introl eq_refl)) as [(before & after & ->)%in_split| ->].
  - rewrite nsum_middle. apply Nat.add_le_mono_l, IH. intros x I.
    destruct (H x (or_intror I)) as [[->|]%in_elt_inv|]; tauto.
  - apply IH. intros x I. apply H. now right.
Qed.

(** A function that starts at most at b and ends above it passes b in some step. *)
Lemma crossing (f : nat -> nat) b j : f 0 <= b -> b < f j -> {s | f s <= b < f (s + 1)}.
Proof.
  induction j; intros start above; [lia|]. destruct (le_lt_dec (f j) b); [|auto].
  exists j. now rewrite Nat.add_1_r.
Qed.

(** * Over the voters, who are known by their ballots *)

Definition ntotal (E : election) (f : list candidate -> nat) : nat :=
  nsum (fun group => Pos.to_nat (fst group) * f (snd group)) E.

Definition population E : nat := ntotal E (fun _ => 1).
Definition how_many E (p : list candidate -> bool) : nat := ntotal E (fun A => Nat.b2n (p A)).

(** Totals keep the order of their terms, and are linear. *)
Lemma ntotal_le E f g : (forall A, f A <= g A) -> ntotal E f <= ntotal E g.
Proof. intros H. apply nsum_le. intros. now apply Nat.mul_le_mono_l. Qed.

Lemma ntotal_plus E f g : ntotal E (fun A => f A + g A) = ntotal E f + ntotal E g.
Proof. unfold ntotal. induction E; simpl; lia. Qed.

Lemma ntotal_scale E f v : ntotal E (fun A => f A * v) = ntotal E f * v.
Proof. unfold ntotal. induction E; simpl; lia. Qed.

(** At most v from each of n voters is at most n v. *)
Lemma ntotal_bound E f v : (forall A, f A <= v) -> ntotal E f <= population E * v.
Proof.
  intros H. unfold population. rewrite <- ntotal_scale. apply ntotal_le.
  intros A. specialize (H A). lia.
Qed.

(** At most 1 more from each of n voters is at most n more. *)
Lemma ntotal_one_more E f g : (forall A, f A <= g A + 1) -> ntotal E f <= ntotal E g + population E.
Proof. intros H. unfold population. rewrite <- ntotal_plus. now apply ntotal_le. Qed.

(** Summing by candidates is summing by voters. *)
Lemma ntotal_nsum E (f : list candidate -> candidate -> nat) S :
  nsum (fun c => ntotal E (fun A => f A c)) S = ntotal E (fun A => nsum (f A) S).
Proof.
  induction S as [|c S IH]; simpl; [|now rewrite ntotal_plus, IH].
  pose proof (ntotal_bound E (fun _ => 0) 0 (fun _ => le_n 0)). lia.
Qed.

(** These are the numbers of voters that Definitions.v speaks of. *)
Lemma voters_how_many E p : voters (filter (fun '(_, A) => p A) E) = Z.of_nat (how_many E p).
Proof.
  unfold how_many, ntotal. induction E as [|[n A] E IH]; [easy|]. cbn [filter nsum fst snd].
  destruct (p A); cbn [voters Nat.b2n]; lia.
Qed.

Lemma voters_population E : voters E = Z.of_nat (population E).
Proof.
  unfold population, ntotal. induction E as [|[n A] E IH]; [easy|]. cbn [voters nsum fst]. lia.
Qed.
