(** The core is never empty, part 3: with enough coins, every superset of a settled set is fair.

    The budget is b, which is k in a committee election. Numbers of voters are whole, so an error
    of less than one voter rounds away. *)

From Coq Require Import Bool Arith ZArith List Lia.
From Certgen Require Import Definitions Basics NatSums OneVoter AllVoters.
Import ListNotations.
Local Open Scope nat_scope.

Section Rounding.
Variables (m : positive) (E : election) (size : candidate -> nat) (b : nat).
Local Notation n := (population E).

(** Each voter has the coins for her share of b + 1 units of cost, less m. *)
Definition fineness := (n + 1) * (Pos.to_nat m + 1) * (b + 1).
Definition coins := (b + 1) * fineness.
Definition coins_per_unit := fineness + Pos.to_nat m.
Definition settlement := settled m E size coins coins_per_unit.

(** The m coins by which a voter may overspend still leave her within that share. *)
Lemma coins_le : coins + Pos.to_nat m <= (b + 1) * coins_per_unit.
Proof. unfold coins, coins_per_unit. lia. Qed.

(** If s voters have no more coins than a little over the dues of t, they are at most t/(b+1) of
    all. One voter more would bring more coins than the error. *)
Lemma rounding s t : t <= b ->
  s * (coins + 1) <= t * (n * (coins_per_unit + 1)) + Pos.to_nat m * n -> s * (b + 1) <= t * n.
Proof.
  unfold coins, coins_per_unit. intros T H.
  destruct (le_lt_dec (s * (b + 1)) (t * n)) as [|more]; [easy|].
  apply (Nat.mul_le_mono_r _ _ fineness) in more.
  apply (Nat.mul_le_mono_r _ _ (n * (Pos.to_nat m + 1))) in T.
  assert (fineness = (n + 1) * (Pos.to_nat m + 1) * (b + 1)) by reflexivity. lia.
Qed.

Variables (W0 : list candidate) (Y : list candidate -> offers).
Hypothesis is_settled : settlement W0 Y.

(** A settled set is within the budget. *)
Lemma settlement_within_budget : is_set m W0 /\ nsum size W0 <= b.
Proof.
  destruct is_settled as (G & F & _). split; [apply G|].
  exact (within_budget _ _ _ _ _ b _ _ coins_le G F).
Qed.

Variable W : list candidate.
Hypothesis is_superset : incl W0 W.

Let prices A := price coins A W0 (Y A).

(** No voter approves fewer members of W than of W0. *)
Lemma no_worse A : overlap A W0 <= overlap A W.
Proof. apply overlap_mono; [apply settlement_within_budget | easy]. Qed.

(** So a set that she prefers to W costs her more than her coins. *)
Lemma supported_is_dear A T : NoDup T -> supports W T A = true -> coins + 1 <= nsum (prices A) T.
Proof.
  intros N better%Nat.ltb_lt. pose proof (no_worse A).
  apply better_is_dear; [apply is_settled | easy | lia].
Qed.

(** The core: the supporters of a set of cost t <= b are at most t/(b+1) of the voters, since each
    prices it above her coins, and all prices together are about its dues. *)
Theorem few_supporters T : is_set m T -> nsum size T <= b ->
  how_many E (supports W T) * (b + 1) <= nsum size T * n.
Proof.
  intros HT affordable. apply rounding; [easy|].
  assert (paid : how_many E (supports W T) * (coins + 1) <= ntotal E (fun A => nsum (prices A) T)).
  { unfold how_many. rewrite <- ntotal_scale. apply ntotal_le. intros A.
    destruct (supports W T A) eqn:S; [apply supported_is_dear in S; [|apply HT]|]; simpl; lia. }
  assert (dues : ntotal E (fun A => nsum (prices A) T)
              <= nsum (fun c => size c * (n * coins_per_unit) + n) T).
  { rewrite <- ntotal_nsum. apply nsum_le. intros c I. now apply is_settled, HT. }
  rewrite nsum_plus, nsum_scale, nsum_constant in dues.
  apply set_length, (Nat.mul_le_mono_r _ _ n) in HT. lia.
Qed.

(** * For committees *)

Hypothesis unit_costs : forall c, size c = 1.

(** Each candidate's prices sum to about one unit. *)
Lemma prices_of_a_seat c : (c <= m)%positive ->
  ntotal E (fun A => prices A c) <= n * (coins_per_unit + 1).
Proof.
  intros C. destruct is_settled as (_ & _ & H). specialize (H c C).
  unfold due in H. rewrite unit_costs in H. unfold prices. lia.
Qed.

(** EJR+: those who approve a loser and fewer than l members are at most l/(b+1) of the voters. *)
Theorem few_neglected c l : (c <= m)%positive -> ~ In c W -> l <= b ->
  how_many E (fun A => member A c && (overlap A W <? l)) * (b + 1) <= l * n.
Proof.
  intros C%prices_of_a_seat%(Nat.mul_le_mono_r _ _ l) loser L. apply rounding; [easy|].
  apply Nat.le_trans with (ntotal E (fun A => prices A c * l)); [|rewrite ntotal_scale; lia].
  unfold how_many. rewrite <- ntotal_scale. apply ntotal_le. intros A.
  destruct (_ && _) eqn:neglected; [|apply Nat.le_0_l]. rewrite Nat.mul_1_l.
  apply andb_prop in neglected as [approves few%Nat.ltb_lt]. pose proof (no_worse A).
  apply loser_is_dear; [apply is_settled | easy | auto | lia].
Qed.

(** Lindahl priceability, in coins: a candidate's prices sum to at most n/b of a voter's coins. *)
Theorem lindahl_prices : 0 < coins /\ exists p : list candidate -> candidate -> nat,
  (forall c, (c <= m)%positive -> ntotal E (fun A => p A c) * b <= n * coins) /\
  (forall A T, NoDup T -> supports W T A = true -> coins < nsum (p A) T).
Proof.
  split; [unfold coins, fineness; lia|]. exists prices. split.
  - intros c C%prices_of_a_seat%(Nat.mul_le_mono_r _ _ b).
    assert (room : (coins_per_unit + 1) * b <= coins) by (unfold coins_per_unit, coins, fineness; lia).
    apply (Nat.mul_le_mono_l _ _ n) in room. lia.
  - intros A T N S. pose proof (supported_is_dear A T N S). lia.
Qed.
End Rounding.
