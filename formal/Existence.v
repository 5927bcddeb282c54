(** The core is never empty, and is compatible with EJR+ and with priceability. The theorems are
    stated with Definitions.v and Fairness.v alone. The questions are those of Berker, Tewolde,
    Conitzer, Guo, Heule and Xia (arXiv:2512.16895).

    The plan of OneVoter.v and AllVoters.v (payments with a reserve, a potential that gains the
    reserve when a candidate is added, spending the reserves before a deletion) is that of Becker,
    Greger and Peters (arXiv:2609.11912): [want] is their harmonic entropy, negated and in whole
    coins. The penalty for costs is Skowron's (arXiv:2609.15928). We know both from third-party
    summaries only, and have not seen the authors' Lean proof. We do not know whether the form in
    whole coins or the step to priceability has appeared elsewhere, and claim no novelty. Their
    polynomial running time is not covered: the process here is no search to run. *)

From Coq Require Import Bool Arith ZArith List QArith Lia Lqa.
From Certgen Require Import Definitions Fairness Basics Sums NatSums AllVoters Rounding.
From Certgen Require Import NeverEmpty Completion.
Import ListNotations.
Local Open Scope Q_scope.

(** * Committees *)

(** Whatever contains a settled set satisfies Droop EJR+. *)
Lemma settled_EJR_plus m k E W0 Y W : E <> [] -> settlement m E one_seat k W0 Y -> incl W0 W ->
  EJR_plus Droop m k E W.
Proof.
  intros N S I c l C loser [_ L]. apply (within_droop E _ k l N).
  now apply (few_neglected m E one_seat k W0 Y).
Qed.

(** It is also Lindahl priceable: divide the personal prices by a voter's coins. *)
Lemma settled_lindahl m k E W0 Y W : (1 <= k)%nat -> settlement m E one_seat k W0 Y -> incl W0 W ->
  lindahl_priceable m k E W.
Proof.
  intros K%(of_nat_lt 0) S I.
  destruct (lindahl_prices m E one_seat k W0 Y S W I) as (M%of_nat_lt & p & modest & dear); [easy|].
  exists (fun A c => / of_nat (coins m E k) * of_nat (p A c)). to_sums. split; [|split].
  - intros A c. apply Qmult_le_0_compat; [apply Qinv_le_0_compat|]; apply of_nat_nonnegative.
  - intros c C%modest%of_nat_le. rewrite total_scale, of_nat_ntotal, voters_population.
    apply Qle_shift_div_l; [easy|]. rewrite <- Qmult_assoc, Qmult_comm.
    apply Qle_shift_div_r; [easy|]. now rewrite !of_nat_mul in C.
  - intros _ A T _ [N _] better. rewrite sum_scale, of_nat_nsum, Qmult_comm.
    apply Qlt_shift_div_l; [easy|]. rewrite Qmult_1_l. now apply of_nat_lt, dear.
Qed.

(** Every election has one committee that is Droop core-stable, satisfies Droop EJR+, and is
    Lindahl priceable. *)
Theorem always_fair m k E : is_election m E -> (1 <= k <= Pos.to_nat m)%nat ->
  exists W, is_committee m k W /\
    stable Droop m k E W /\ EJR_plus Droop m k E W /\ lindahl_priceable m k E W.
Proof.
  intros [N _] [K L]. destruct (settled_committee m k E L) as (W0 & Y & W & S & C & I).
  exists W. eauto 7 using settled_stable, settled_EJR_plus, settled_lindahl.
Qed.

(** If at least k candidates are approved by somebody, it can be priceable as well. *)
Theorem fair_and_priceable m k E : is_election m E -> (1 <= k)%nat ->
  (exists S, is_committee m k S /\ forall c, In c S -> approvers E c <> []) ->
  exists W, is_committee m k W /\
    stable Droop m k E W /\ EJR_plus Droop m k E W /\ lindahl_priceable m k E W /\ priceable m E W.
Proof.
  intros [N _] K (S & HS & approved). edestruct settles as (W0 & Y & settled).
  destruct (priceable_superset m E one_seat k W0 Y settled N) as (W1 & H1 & I1 & L & r & R & _ & P).
  rewrite seats_of in L.
  destruct (fill_seats m E k S HS approved (k - length W1) W1) as (W & C & I & PW); [lia|easy| |].
  - exists (r * 1). split; [lra | exact P].
  - pose proof (incl_tran I1 I). exists W.
    eauto 8 using settled_stable, settled_EJR_plus, settled_lindahl.
Qed.

(** That condition is needed: somebody approves each member of a priceable committee. *)
Theorem priceable_approved m E W c : priceable m E W -> In c W -> approvers E c <> [].
Proof.
  intros (r & R & (f & [_ approved _ exact] & _)%paid_for_spec) I%exact nobody.
  assert (H : total E (fun A => f A c) <= total (approvers E c) (fun A => f A c)).
  { rewrite <- total_approvers. apply total_le. intros A. destruct (member A c) eqn:O; [lra|].
    apply Qnot_lt_le. intros [J%member_In _]%approved. congruence. }
  rewrite nobody in H. change (total [] _) with 0 in H. lra.
Qed.

(** The Droop quota is the more demanding one. *)
Theorem droop_implies_hare m k E W :
  (stable Droop m k E W -> stable Hare m k E W) /\
  (EJR_plus Droop m k E W -> EJR_plus Hare m k E W).
Proof.
  assert (cheaper : forall l, (1 <= l <= k)%nat -> cost Droop k l < cost Hare k l).
  { intros l [L%of_nat_le K%of_nat_le]. unfold cost. fold (of_nat l) (of_nat k) (of_nat (k + 1)).
    to_rationals. apply Qlt_shift_div_r; [lra|].
    assert (of_nat l / of_nat k * of_nat k == of_nat l) by (field; lra). nra. }
  split.
  - intros S T D. specialize (S T D). specialize (cheaper _ (proj2 D)). unfold excess in *. lra.
  - intros J c l C O L. exact (Qle_lt_trans _ _ _ (J c l C O L) (cheaper l L)).
Qed.

(** * The value of every cell *)

(** In the paper's election of k + 1 voters with one candidate each, every committee leaves one
    of them out, who alone has the excess 1/(k+1) less the cost of a seat. *)
Lemma camps q m k : (1 <= k < Pos.to_nat m)%nat ->
  exists E, is_election m E /\ excess_unavoidable q m k k E (cell_value q k).
Proof.
  intros K. set (S := candidates (Pos.of_succ_nat k)).
  set (camp (c : candidate) := (1%positive, [c])). set (E := map camp S).
  assert (L : length S = (k + 1)%nat) by (unfold S; rewrite candidates_length; lia).
  assert (alone : forall c, In c S -> is_set m [c]).
  { intros c I%candidates_In. split; [now repeat constructor|]. intros x [<-|[]]. lia. }
  assert (V : voters E = Z.of_nat (k + 1)).
  { rewrite <- L. unfold E, camp. clear. induction S; [easy|]. cbn [map voters length]. lia. }
  exists E. split; [split|].
  - intros empty. rewrite empty in V. simpl in V. lia.
  - intros n A (c & [= _ <-] & I)%in_map_iff. auto.
  - intros W [_ LW]. destruct (left_out S W) as (c & I & loser); [apply candidates_NoDup | lia |].
    exists [c]. split; [split; [auto | simpl; lia]|].
    assert (supported : supports W [c] [c] = true).
    { unfold supports. rewrite (overlap_count [c] W), count_none.
      - unfold overlap. simpl. now rewrite Pos.eqb_refl.
      - intros x J. apply member_out. now intros [<-|[]]. }
    assert (some : (1 <= how_many E (supports W [c]))%nat).
    { eapply Nat.le_trans, (nsum_term _ E (camp c)); [|now apply in_map].
      cbn [camp fst snd]. now rewrite supported. }
    apply Qplus_le_l. unfold cost, supporters. rewrite V, voters_how_many. apply fraction_le; nia.
Qed.

(** Every cell has the value 0 under the Droop quota, and -1/(k(k+1)) under the Hare quota. *)
Theorem every_value m k (x := of_nat k) : (1 <= k < Pos.to_nat m)%nat ->
  has_value Droop m k 0 /\ has_value Hare m k (- (1) / (x * (x + 1))).
Proof.
  intros K.
  enough (value : forall q v, v == cell_value q k -> has_value q m k v).
  { assert (1 <= x) by now apply (of_nat_le 1).
    split; apply value; unfold cell_value, cost; [ring|].
    fold (of_nat 1) (of_nat (k + 1)) (of_nat k). to_rationals. fold x. field. lra. }
  intros q v same. split.
  - intros E HE. destruct (droop_core m k) with (E := E) as (W & C & S); [lia|easy|].
    exists W. split; [easy|]. intros T D. rewrite same. now apply (droop_stable_excess q m).
  - destruct (camps q m k K) as (E & HE & lower). exists E. split; [easy|].
    intros W (T & D & reached)%lower. exists T. now rewrite same.
Qed.

(** * Budgets *)

(** Where voters count the funded projects that they approve, some outcome within the budget is in
    the core and priceable. *)
Theorem budget_stable_and_priceable m size b E : is_election m E ->
  exists W, is_set m W /\ expense size W <= of_nat b /\
    budget_stable m size b E W /\ budget_priceable m size b E W.
Proof.
  intros [N _]. edestruct settles as (W0 & Y & S).
  destruct (priceable_superset m E size b W0 Y S N) as (W & HW & I & cheap%of_nat_le & P).
  exists W. unfold budget_stable, expense. to_sums. rewrite of_nat_nsum.
  do 2 (split; [easy|]). split; [|easy]. intros T HT some%voters_positive.
  pose proof (few_supporters m E size b W0 Y S W I T HT) as few. apply voters_positive in N.
  unfold share, supporters, Qdiv in *.
  rewrite of_nat_nsum, <- Qmult_assoc, (Qmult_comm (/ _)), Qmult_assoc.
  apply Qlt_shift_div_r; [easy|]. rewrite voters_how_many, voters_population in *.
  set (s := how_many E (supports W T)) in *.
  assert (all : (s <= population E)%nat) by (apply ntotal_le; intros A; destruct supports; simpl; lia).
  apply (of_nat_lt 0) in some. fold (of_nat s) (of_nat (population E)).
  rewrite <- !of_nat_mul. apply of_nat_lt. clear - few some all.
  destruct (le_lt_dec (nsum size T) b) as [affordable%few|]; nia.
Qed.
