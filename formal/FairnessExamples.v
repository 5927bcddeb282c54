(** Each definition of Fairness.v holds for one outcome of a small election and fails for another,
    so none is vacuous. *)

From Coq Require Import Bool Arith ZArith List QArith Lia Lqa.
From Certgen Require Import Definitions Fairness Basics Sums NatSums Completion.
Import ListNotations.
Local Open Scope Q_scope.

(** The election of the paper's appendix, with k = 2, and a fourth candidate whom nobody approves. *)
Definition tiny : election := [(1, [1]); (4, [2; 3])]%positive.
Definition W12 := [1; 2]%positive.
Definition W23 := [2; 3]%positive.
Definition W14 := [1; 4]%positive.

Ltac each_of c := assert (c = 1 \/ c = 2 \/ c = 3 \/ c = 4)%positive as [-> | [-> | [-> | ->]]] by lia.

(** The four who approve 2 and 3 deserve both seats under Droop, and one under Hare. *)
Example EJR_plus_holds : EJR_plus Droop 4 2 tiny W23 /\ EJR_plus Hare 4 2 tiny W12.
Proof.
  split; intros c l K O L; assert (l = 1 \/ l = 2)%nat as [-> | ->] by lia; each_of c;
    try easy; destruct O; simpl; auto.
Qed.

Example EJR_plus_fails : ~ EJR_plus Droop 4 2 tiny W12 /\ ~ EJR_plus Hare 4 2 tiny W14.
Proof.
  split; intros H; [specialize (H 3%positive 2%nat)|specialize (H 3%positive 1%nat)];
    refine (_ (H _ _ _)); try (simpl; lia); vm_compute; easy || auto.
Qed.

(** Each approved candidate costs 3/5, and a better set has two of them. *)
Example lindahl_holds : lindahl_priceable 4 2 tiny W12.
Proof.
  exists (fun A c => if member A c then 3 # 5 else 0). split; [|split].
  - intros A c. now destruct member.
  - intros c K. now each_of c.
  - intros w A T I _ V%Nat.ltb_lt. to_sums.
    assert (L : (2 <= overlap A T)%nat) by now destruct I as [[= _ <-]|[[= _ <-]|[]]].
    apply of_nat_le in L. change (of_nat 2) with 2 in L.
    enough (sum (fun c => if member A c then 3 # 5 else 0) T == (3 # 5) * of_nat (overlap A T)) by lra.
    clear. induction T as [|c T IH]; [easy|]. rewrite overlap_count, count_cons, <- overlap_count. cbn [sum].
    destruct (member A c); cbn [Nat.b2n]; to_rationals; lra.
Qed.

(** Each of four voters would have to price candidate 2 above 1, and may sum to only 5/2. *)
Example lindahl_fails : ~ lindahl_priceable 4 2 tiny W14.
Proof.
  intros (p & N & Cap & Dear). specialize (Cap 2%positive ltac:(lia)). specialize (N [1%positive] 2%positive).
  assert (1 < sum_over [2%positive] (p W23)).
  { apply (Dear 4%positive); [simpl; auto|now apply check_set_spec|easy]. }
  change (_ / _) with (5 # 2) in Cap. unfold W23, sum_voters in *. simpl in *. unfold inject_Z in *. lra.
Qed.

(** The single voter pays 1 for candidate 1, and the others pay 1/2 for each member whom they approve. *)
Lemma tiny_pays W price : In W [W12; W23] ->
  (forall c, In c W -> price c == if (c =? 1)%positive then 1 else 2) ->
  (forall c, (c <= 4)%positive -> ~ In c W -> 2 <= price c) -> paid_for 4 tiny W price.
Proof.
  intros I P L.
  exists (fun A c => if member A c && member W c
    then if member A 1%positive then of_nat (Nat.b2n (c =? 1)%positive) else 1 # 2 else 0).
  split; [|split; [|split; [|split]]].
  - intros A c. now destruct (_ && _), (member A 1%positive), (c =? 1)%positive.
  - intros A c. rewrite <- !member_In. now destruct (member A c), (member W c).
  - intros A. destruct I as [<-|[<-|[]]]; simpl; now repeat destruct (member A _).
  - intros c J. rewrite (P c J). now destruct I as [<-|[<-|[]]], J as [<-|[<-|[]]].
  - intros c K O. eapply Qle_trans, (L c K O). destruct I as [<-|[<-|[]]]; now each_of c.
Qed.

Example priceable_holds : priceable 4 tiny W23.
Proof. exists 2. split; [easy|]. apply tiny_pays; [simpl; auto|now intros c [<-|[<-|[]]]|easy]. Qed.

(** As the paper shows, W12 is Lindahl priceable but not priceable. *)
Example priceable_fails : ~ priceable 4 tiny W12.
Proof.
  intros (r & R & f & N & S & U & P & L).
  pose proof (P 1%positive ltac:(simpl; auto)). pose proof (P 2%positive ltac:(simpl; auto)).
  specialize (L 3%positive ltac:(lia) ltac:(simpl; lia)). specialize (U [1%positive]).
  assert (f W23 1%positive <= 0) by (apply Qnot_lt_le; intros ?%S; simpl in *; lia).
  pose proof (N [1%positive] 2%positive). unfold W23, sum_voters in *. simpl in *. lra.
Qed.

(** Project c costs c, and the budget is 5. *)
Example budget_stable_holds : budget_stable 4 Pos.to_nat 5 tiny W12.
Proof.
  intros T [N _]. unfold supporters, tiny, filter, supports, expense. to_sums. rewrite of_nat_nsum.
  rewrite !(overlap_sym _ T) by (easy || now apply (check_set_spec 4)). unfold overlap. cbn [filter].
  destruct (member T 1%positive), (member T 2%positive) eqn:I, (member T 3%positive) eqn:J; try easy; intros _;
    (apply (Qlt_le_trans _ (of_nat (nsum Pos.to_nat W23))); [easy|]; apply of_nat_le, nsum_within;
     [now apply (check_set_spec 4)|intros c [<-|[<-|[]]]; left; now apply member_In]).
Qed.

(** The single voter's share pays for project 1. *)
Example budget_stable_fails : ~ budget_stable 4 Pos.to_nat 5 tiny W23.
Proof. intros H. now refine (_ (H [1%positive] (proj1 (check_set_spec 4 [1%positive]) eq_refl) _)). Qed.

Example budget_priceable_holds : budget_priceable 4 Pos.to_nat 5 tiny W12.
Proof.
  exists 1. do 2 (split; [easy|]). apply tiny_pays; [simpl; auto|now intros c [<-|[<-|[]]]|].
  intros c K O. each_of c; try easy. destruct O. now left.
Qed.

(** The four can pay for 2 and 3 only at a rate of 4/5 or less, and the fifth has 1 left. *)
Example budget_priceable_fails : ~ budget_priceable 4 Pos.to_nat 5 tiny W23.
Proof.
  intros (r & R & _ & f & N & S & U & P & L).
  pose proof (P 2%positive ltac:(simpl; auto)). pose proof (P 3%positive ltac:(simpl; auto)).
  specialize (L 1%positive ltac:(lia) ltac:(simpl; lia)). specialize (U W23).
  assert (Z : forall c, c <> 1%positive -> f [1%positive] c <= 0) by (intros c D; apply Qnot_lt_le; intros ?%S; simpl in *; lia).
  pose proof (Z 2%positive ltac:(lia)). pose proof (Z 3%positive ltac:(lia)).
  unfold W23, of_nat, sum_voters in *. rewrite !positive_nat_Z in *. simpl in *. unfold inject_Z in *. lra.
Qed.
