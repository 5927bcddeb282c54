(** The core is never empty, part 1: one voter.

    She has M coins, and offers y c of them to each member c of a set W. Her [want] falls when a
    candidate is added, and grows little when one is deleted. The plan is that of Becker, Greger
    and Peters (arXiv:2609.11912); Existence.v has the credits in full. *)

From Coq Require Import Bool Arith ZArith List Lia.
From Certgen Require Import Definitions Basics NatSums.
Import ListNotations.
Local Open Scope nat_scope.

Definition offers := candidate -> nat.

Definition update (y : offers) (c : candidate) (v : nat) : offers :=
  fun x => if Pos.eqb x c then v else y x.

(** Changing one offer changes one term of a sum. *)
Lemma nsum_update (f : nat -> nat) y c v W : NoDup W -> In c W ->
  nsum (fun x => f (update y c v x)) W + f (y c) = nsum (fun x => f (y x)) W + f v.
Proof.
  intros N (before & after & ->)%in_split. apply NoDup_remove_2 in N. rewrite !nsum_middle.
  rewrite (nsum_ext _ (fun x => f (y x))); unfold update; [rewrite Pos.eqb_refl; lia|].
  intros x I. destruct (Pos.eqb_spec x c); congruence.
Qed.

(** With j s more, one can buy j more at the price s. *)
Lemma quotient_le s j u v : 1 <= s -> u + j * s <= v -> u / s + j <= v / s.
Proof.
  intros S H. apply Nat.div_le_lower_bound; [lia|]. pose proof (Nat.div_mod u s). lia.
Qed.

Section OneVoter.
Variable M : nat.

(** * Her measures *)

(** What she would spend if no member cost her more than the level s. *)
Definition spend W (y : offers) s := nsum (fun c => min (y c) s) W.

(** The term at s counts the further candidates that she could then buy at s coins each. *)
Definition want W y := nsum (fun s => (M - spend W y s) / s) (seq 1 M).
Definition slack W y := nsum (fun s => M - spend W y s) (seq 1 M).

(** She spends more at a higher level. *)
Lemma spend_mono W y s t : s <= t -> spend W y s <= spend W y t.
Proof. intros. apply nsum_le. lia. Qed.

(** One level costs at most one coin for each member. *)
Lemma spend_next W y s : spend W y (s + 1) <= spend W y s + length W.
Proof. unfold spend. induction W; cbn [nsum length]; lia. Qed.

(** If her spending falls at no level, her want does not grow. *)
Lemma want_mono W y W' y' : (forall s, spend W y s <= spend W' y' s) -> want W' y' <= want W y.
Proof.
  intros H. apply nsum_le. intros s I%in_seq. specialize (H s).
  rewrite <- (Nat.add_0_r (_ / s)). apply quotient_le; lia.
Qed.

(** Her reserve is the highest level at which she can afford one more candidate. *)
Lemma reserve_exists W y : {r | r + spend W y r <= M < r + 1 + spend W y (r + 1)}.
Proof.
  apply (crossing (fun s => s + spend W y s) M (M + 1)); [|lia].
  unfold spend. induction W; simpl in *; lia.
Qed.

Definition reserve W y := proj1_sig (reserve_exists W y).

Lemma reserve_spec W y :
  reserve W y + spend W y (reserve W y) <= M < reserve W y + 1 + spend W y (reserve W y + 1).
Proof. exact (proj2_sig (reserve_exists W y)). Qed.

(** * Adding a candidate *)

(** She cuts each old offer down to one above her reserve, and offers z to c. *)
Definition added W y c z : offers := update (fun x => min (y x) (reserve W y + 1)) c z.

(** Up to her reserve the cut does not show. *)
Lemma spend_added W y c z s : ~ In c W ->
  spend (c :: W) (added W y c z) s = min z s + spend W y (min s (reserve W y + 1)).
Proof.
  intros new. unfold spend, added, update. cbn [nsum]. rewrite Pos.eqb_refl. f_equal.
  apply nsum_ext. intros x I. destruct (Pos.eqb_spec x c); [congruence | lia].
Qed.

(** An offer z within her reserve lowers her want by z: by 1 at each level up to z. *)
Lemma want_added W y c z : ~ In c W -> z <= reserve W y ->
  want (c :: W) (added W y c z) + z <= want W y.
Proof.
  intros new Z. pose proof (reserve_spec W y) as R.
  replace z with (min z M) at 2 by lia. unfold want. rewrite <- nsum_levels, <- nsum_plus.
  apply nsum_le. intros s I%in_seq. rewrite spend_added by easy.
  destruct (le_lt_dec s (reserve W y)) as [low|high].
  - rewrite (Nat.min_l s) by lia. pose proof (spend_mono W y s _ low).
    apply quotient_le; [lia|]. destruct (Nat.leb_spec s z); cbn [Nat.b2n]; lia.
  - rewrite (Nat.min_r s), Nat.div_small by lia.
    destruct (Nat.leb_spec s z); [lia | apply Nat.le_0_l].
Qed.

(** She then overspends by at most one coin for each old member. *)
Lemma sum_added W y c z : ~ In c W -> z <= reserve W y ->
  nsum (added W y c z) (c :: W) <= M + length W.
Proof.
  intros new Z. pose proof (reserve_spec W y). pose proof (spend_next W y (reserve W y)).
  enough (nsum (added W y c z) (c :: W) = z + spend W y (reserve W y + 1)) by lia.
  unfold added, update. cbn [nsum]. rewrite Pos.eqb_refl. f_equal.
  apply nsum_ext. intros x I. destruct (Pos.eqb_spec x c); congruence.
Qed.

(** * Deleting a member *)

(** She is done with d if she has nothing left at the level just above her offer to d. *)
Definition done_with W (y : offers) d : bool := M <=? spend W y (y d + 1).

(** If she offers d nothing, or is done with d, then deleting d raises her want by at most her
    offer: by 1 at each level up to it. *)
Lemma want_deleted before d after y : y d = 0 \/ done_with (before ++ d :: after) y d = true ->
  want (before ++ after) y <= want (before ++ d :: after) y + y d.
Proof.
  assert (less : forall s,
    spend (before ++ d :: after) y s = min (y d) s + spend (before ++ after) y s).
  { intros s. apply (nsum_middle (fun c => min (y c) s)). }
  intros [nothing|done%Nat.leb_le].
  { rewrite nothing, Nat.add_0_r. apply want_mono. intros s. rewrite less. lia. }
  apply Nat.le_trans with (want (before ++ d :: after) y + min (y d) M); [|lia].
  unfold want. rewrite <- nsum_levels, <- nsum_plus. apply nsum_le. intros s I%in_seq.
  rewrite less in *. destruct (Nat.leb_spec s (y d)); cbn [Nat.b2n].
  - rewrite <- Nat.div_add, <- (Nat.add_0_r (_ / s)) by lia. apply quotient_le; lia.
  - pose proof (spend_mono (before ++ after) y (y d + 1) s).
    rewrite Nat.div_small by lia. apply Nat.le_0_l.
Qed.

(** * Moving one coin *)

(** She raises her offer to d by 1, and lowers by 1 an offer that was at least 2 higher, if any. *)
Definition shifted W (y : offers) d : offers :=
  let lowered :=
    match find (fun c => y d + 2 <=? y c) W with Some c => update y c (y c - 1) | None => y end
  in update lowered d (y d + 1).

(** No other offer rises. *)
Lemma shifted_le W y d c : shifted W y d c <= y c + Nat.b2n (Pos.eqb c d).
Proof.
  unfold shifted, update at 1. destruct (Pos.eqb_spec c d) as [->|]; [easy|].
  destruct find as [x|]; [|lia]. unfold update. destruct (Pos.eqb_spec c x) as [->|]; lia.
Qed.

(** Any sum over her offers changes in those two terms, or in the one. *)
Lemma shifted_cases W y d : NoDup W -> In d W ->
  let after (f : nat -> nat) := nsum (fun c => f (shifted W y d c)) W + f (y d) in
  let before (f : nat -> nat) := nsum (fun c => f (y c)) W + f (y d + 1) in
  (exists v, y d + 2 <= v /\ forall f, after f + f v = before f + f (v - 1)) \/
  (forall c, In c W -> y c <= y d + 1) /\ (forall f, after f = before f).
Proof.
  intros N I. unfold shifted. cbv zeta. destruct find as [c|] eqn:F.
  - apply find_some in F as [J higher%Nat.leb_le]. left. exists (y c). split; [easy|]. intros f.
    assert (same : update y c (y c - 1) d = y d).
    { unfold update. destruct (Pos.eqb_spec d c) as [->|]; lia. }
    pose proof (nsum_update f y c (y c - 1) W N J) as lower.
    pose proof (nsum_update f (update y c (y c - 1)) d (y d + 1) W N I) as raise.
    rewrite same in raise. lia.
  - right. split; [intros c J%(find_none _ _ F)%Nat.leb_gt; lia|]. intros f. now apply nsum_update.
Qed.

(** Her spending falls at no level, and grows at the level of her new offer. *)
Lemma spend_shifted W y d s : NoDup W -> In d W ->
  spend W y s + Nat.b2n (s =? y d + 1) <= spend W (shifted W y d) s.
Proof.
  intros N I. unfold spend. destruct (shifted_cases W y d N I) as [(v & higher & H)|[_ H]];
    specialize (H (fun v => min v s)); cbv beta in H;
    destruct (Nat.eqb_spec s (y d + 1)); cbn [Nat.b2n]; lia.
Qed.

(** So her want does not grow. *)
Lemma want_shifted W y d : NoDup W -> In d W -> want W (shifted W y d) <= want W y.
Proof. intros N I. apply want_mono. intros s. pose proof (spend_shifted W y d s N I). lia. Qed.

(** If she was not done with d, her slack falls. *)
Lemma slack_shifted W y d : NoDup W -> In d W -> done_with W y d = false ->
  slack W (shifted W y d) < slack W y.
Proof.
  intros N I left%Nat.leb_gt. pose proof (fun s => spend_shifted W y d s N I) as more.
  assert (min (y d) (y d + 1) <= spend W y (y d + 1))
    by now apply (nsum_term (fun c => min (y c) (y d + 1))).
  apply (nsum_lt _ _ _ (y d + 1)).
  - intros s _. specialize (more s). lia.
  - apply in_seq. lia.
  - specialize (more (y d + 1)). rewrite Nat.eqb_refl in more. cbn [Nat.b2n] in more. lia.
Qed.

(** And the coin is one that she had: another offer's, or one that was left. *)
Lemma sum_shifted W y d : NoDup W -> In d W -> done_with W y d = false ->
  nsum (shifted W y d) W <= max (nsum y W) M.
Proof.
  intros N I left%Nat.leb_gt. destruct (shifted_cases W y d N I) as [(v & higher & H)|[low H]];
    specialize (H (fun v => v)); cbv beta in H; change (fun c => ?f c) with f in H; [lia|].
  enough (nsum y W <= spend W y (y d + 1)) by lia. apply nsum_le. intros c J%low. lia.
Qed.

(** * Her prices *)

(** An approved candidate costs her one more than her reserve; a member, at most her offer. *)
Definition price A W (y : offers) c : nat :=
  if member A c then if member W c then min (y c) (reserve W y + 1) else reserve W y + 1 else 0.

Definition offers_within A (y : offers) : Prop := forall c, member A c = false -> y c = 0.

(** A set that she prefers to W costs her more than M. It has one more approved candidate than W
    at the full price, and at most the discounts of W. *)
Lemma better_is_dear A W y T : offers_within A y -> NoDup T -> overlap A W < overlap A T ->
  M + 1 <= nsum (price A W y) T.
Proof.
  intros approved N better. pose proof (reserve_spec W y) as R.
  set (full := reserve W y + 1) in *.
  set (discount c := if member A c then full - price A W y c else 0).
  assert (listed : forall S, nsum (price A W y) S + nsum discount S = overlap A S * full).
  { intros S. rewrite <- nsum_plus, <- nsum_approved. apply nsum_ext. intros c _.
    unfold discount, price. fold full. destruct (member A c), (member W c); lia. }
  assert (discounts : nsum discount T <= nsum discount W).
  { apply nsum_within; [easy|]. intros c _. rewrite <- member_In. unfold discount, price.
    fold full. destruct (member A c), (member W c); auto using Nat.sub_diag. }
  assert (members : spend W y full <= nsum (price A W y) W).
  { apply nsum_le. intros c J%member_In. unfold price. rewrite J. fold full.
    destruct (member A c) eqn:C; [|rewrite (approved c C)]; lia. }
  pose proof (listed T). pose proof (listed W). apply (Nat.mul_le_mono_r _ _ full) in better. lia.
Qed.

(** If she approves fewer than l members, then l times the price of an approved loser exceeds M. *)
Lemma loser_is_dear A W y c l : offers_within A y -> member A c = true -> ~ In c W ->
  overlap A W < l -> M + 1 <= price A W y c * l.
Proof.
  intros approved C O%member_out few. pose proof (reserve_spec W y) as R.
  unfold price. rewrite C, O. set (full := reserve W y + 1) in *.
  assert (spend W y full <= overlap A W * full).
  { rewrite <- nsum_approved. apply nsum_le. intros x _.
    destruct (member A x) eqn:X; [|rewrite (approved x X)]; lia. }
  apply (Nat.mul_le_mono_r _ _ full) in few. lia.
Qed.
End OneVoter.
