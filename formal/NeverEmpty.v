(** The core is never empty, part 4: the Droop core, and the upper bound of every cell. *)

From Coq Require Import Bool Arith ZArith List QArith Lia Lqa.
From Certgen Require Import Definitions Basics Cells NatSums AllVoters Rounding.
Import ListNotations.
Local Open Scope Q_scope.

(** Fractions compare as their cross products do. *)
Lemma fraction_le (a b c d : Z) : (0 < b)%Z -> (0 < d)%Z -> (a * d <= c * b)%Z ->
  inject_Z a / inject_Z b <= inject_Z c / inject_Z d.
Proof.
  destruct b, d; try easy. intros _ _ H.
  unfold Qle, Qdiv, Qmult, Qinv, inject_Z. cbn [Qnum Qden]. lia.
Qed.

(** A group of at most l/(k+1) of the voters has no more than the Droop cost of l seats. *)
Lemma within_droop E p k l : E <> [] -> (how_many E p * (k + 1) <= l * population E)%nat ->
  inject_Z (voters (filter (fun '(_, A) => p A) E)) / inject_Z (voters E) <= cost Droop k l.
Proof.
  intros N%voters_positive H. rewrite <- (Zlt_Qlt 0) in N.
  apply fraction_le; [easy|lia|]. rewrite voters_how_many, voters_population. lia.
Qed.

Definition one_seat (c : candidate) : nat := 1.

(** A set costs as many seats as it has members. *)
Lemma seats_of S : nsum one_seat S = length S.
Proof. unfold one_seat. rewrite nsum_constant. apply Nat.mul_1_r. Qed.

(** A settled set can be filled up to a committee. *)
Lemma settled_committee m k E : (k <= Pos.to_nat m)%nat ->
  exists W0 Y W, settlement m E one_seat k W0 Y /\ is_committee m k W /\ incl W0 W.
Proof.
  intros K. edestruct settles as (W0 & Y & S).
  destruct (settlement_within_budget m E one_seat k W0 Y S) as [HW L]. rewrite seats_of in L.
  destruct (fill_committee m k W0 HW) as (W & C); [easy|]. now exists W0, Y, W.
Qed.

(** Whatever contains a settled set is Droop core-stable. *)
Lemma settled_stable m k E W0 Y W : E <> [] -> settlement m E one_seat k W0 Y -> incl W0 W ->
  stable Droop m k E W.
Proof.
  intros N S I T [HT [_ L]]. pose proof (few_supporters m E _ k W0 Y S W I T HT) as few.
  rewrite seats_of in few. pose proof (within_droop E _ k _ N (few L)).
  unfold excess, supporters. lra.
Qed.

(** Every election has a Droop core-stable committee. *)
Theorem droop_core m k : (k <= Pos.to_nat m)%nat -> core_never_empty Droop m k.
Proof.
  intros K E [N _]. destruct (settled_committee m k E K) as (W0 & Y & W & S & C & I).
  eauto using settled_stable.
Qed.

(** What a seat costs under Droop less than under the quota q: 0, or -1/(k(k+1)) for Hare. *)
Definition cell_value q k : Q := cost Droop k 1 - cost q k 1.

(** Against a Droop core-stable committee no excess is above that, as a deviation takes a seat. *)
Lemma droop_stable_excess q m k E W : stable Droop m k E W ->
  excess_at_most q m k k E W (cell_value q k).
Proof.
  intros S T D. specialize (S T D). destruct D as [_ L].
  assert (cheaper : cost Droop k 1 <= cost q k 1) by (apply fraction_le; destruct q; lia).
  assert (some : 1 <= inject_Z (Z.of_nat (length T))) by (rewrite <- (Zle_Qle 1); lia).
  unfold excess, cell_value, cost, Qdiv in *. change (inject_Z (Z.of_nat 1)) with 1 in *. nra.
Qed.

(** * The theorem as the upper bound of a claim *)

Definition check_theorem q k d b : bool := (d <=? k)%nat && check_bound b (cell_value q k).

(** It gives every bound that admits that value, also for fewer deviations. *)
Theorem theorem_sound q r k d b : check_theorem q k d b = true -> always_bounded q r k d b.
Proof.
  intros [D%Nat.leb_le admits%check_bound_spec]%andb_prop m E _ K%Nat.lt_le_incl HE.
  destruct (droop_core m k K E HE) as (W & C & S). exists W. split; [easy|]. intros T [HT L].
  revert admits. apply meets_mono, (droop_stable_excess q m k E W S). split; [easy|lia].
Qed.

Definition nonempty_by_theorem q r k := nonempty_sound q r k _ (theorem_sound _ _ _ _ _).
Definition value_by_theorem q r k d v := value_sound q r k d v _ (theorem_sound _ _ _ _ _).
