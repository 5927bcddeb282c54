(** Facts of the paper in the words of Definitions.v, to show that those are not vacuous.
    Exported files do not contain them. *)

From Coq Require Import Arith ZArith List QArith Lia Lqa.
From Certgen Require Import Definitions Basics BranchTree.
Import ListNotations.
Local Open Scope positive_scope.

(** The paper's running example: six voters and five candidates. *)
Definition running : election := [(1, [1; 2; 3]); (2, [2; 4]); (2, [2; 5]); (1, [4; 5])].

Example running_is_election : is_election 5 running /\ voters running = 6%Z.
Proof. split; [now apply check_election_sound | easy]. Qed.

(** Voters 2 to 5 prefer {2,5} to {1,3,5}, and can just afford it. *)
Example running_supporters : supporters running [1; 3; 5] [2; 5] = [(2, [2; 4]); (2, [2; 5])].
Proof. reflexivity. Qed.

Example running_excess :
  excess Hare 3 running [1; 3; 5] [2; 5] == 0 /\ excess Droop 3 running [1; 3; 5] [2; 5] == 1 # 6.
Proof. easy. Qed.

Example running_blocked : ~ stable Hare 5 3 running [1; 3; 5].
Proof. now apply (blocked_sound Hare 5 3 running [1; 3; 5] [2; 5]). Qed.

Example running_stable : stable Hare 5 3 running [2; 4; 5].
Proof. now apply (stable_sound Hare 5 3 running [2; 4; 5] (Prices 6 [])). Qed.

(** Five of the six prefer {2,4,5} to {1,2,3}, which is enough under the Droop quota. *)
Example running_droop_blocked : ~ stable Droop 5 3 running [1; 2; 3].
Proof. now apply (blocked_sound Droop 5 3 running [1; 2; 3] [2; 4; 5]). Qed.

(** A repeated or unknown candidate does not fill a seat. *)
Example not_committees : ~ is_committee 5 3 [1; 2; 2] /\ ~ is_committee 5 3 [1; 2; 6].
Proof. now rewrite <- !check_committee_spec. Qed.

Local Open Scope Q_scope.

(** Hare stability is the paper's first definition: supporters * k / n < |T|. *)
Theorem stable_by_voters m k E W : is_election m E ->
  stable Hare m k E W <->
  forall T, is_deviation m k T ->
    (voters (supporters E W T) * Z.of_nat k < Z.of_nat (length T) * voters E)%Z.
Proof.
  intros [V%voters_positive _].
  enough (same : forall T, is_deviation m k T -> excess Hare k E W T < 0 <->
    (voters (supporters E W T) * Z.of_nat k < Z.of_nat (length T) * voters E)%Z)
    by (split; intros H T D; now apply (same T D), H).
  intros T [_ L]. assert (K : 0 < inject_Z (Z.of_nat k)) by (rewrite <- (Zlt_Qlt 0); lia).
  rewrite Zlt_Qlt, !inject_Z_mult, <- (Qmult_lt_r _ _ _ (Qmult_lt_0_compat _ _ V K)).
  setoid_replace (excess Hare k E W T * (inject_Z (voters E) * inject_Z (Z.of_nat k))) with
    (inject_Z (voters (supporters E W T)) * inject_Z (Z.of_nat k)
     - inject_Z (Z.of_nat (length T)) * inject_Z (voters E)); [split; lra|].
  unfold excess, cost. field. split; lra.
Qed.

(** A cell has only one value. *)
Theorem value_unique d q m k v w : has_value_up_to d q m k v -> has_value_up_to d q m k w -> v == w.
Proof.
  enough (le : forall v w, has_value_up_to d q m k v -> has_value_up_to d q m k w -> v <= w)
    by (intros; apply Qle_antisym; now apply le).
  clear. intros v w [_ (E & HE & lower)] [upper _].
  destruct (upper E HE) as (W & HW & bound). destruct (lower W HW) as (T & D%bound & ?). lra.
Qed.

(** The core is never empty in a cell whose Hare value is negative. *)
Theorem negative_value m k v : has_value Hare m k v -> v < 0 -> core_never_empty Hare m k.
Proof.
  intros [upper _] V E HE. destruct (upper E HE) as (W & HW & bound).
  exists W. split; [easy|]. intros T D%bound. lra.
Qed.
