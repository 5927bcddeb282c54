(** The core is never empty, part 5: some superset of a settled set is priceable.

    The offers pay for the set, what is left buys further candidates, and Phragmén's sequential
    rule fills the last seats. Peters and Skowron showed that its outcomes are priceable. *)

From Coq Require Import Bool Arith Wf_nat ZArith List QArith Lia Lqa.
From Certgen Require Import Definitions Fairness Basics Sums NatSums OneVoter AllVoters Rounding.
Import ListNotations.
Local Open Scope Q_scope.

(** * Natural numbers as rationals *)

(** [of_nat] keeps sums, products and order. *)
Lemma of_nat_add a b : of_nat (a + b) == of_nat a + of_nat b.
Proof. unfold of_nat. now rewrite Nat2Z.inj_add, inject_Z_plus. Qed.

Lemma of_nat_mul a b : of_nat (a * b) == of_nat a * of_nat b.
Proof. unfold of_nat. now rewrite Nat2Z.inj_mul, inject_Z_mult. Qed.

Lemma of_nat_le a b : (a <= b)%nat <-> of_nat a <= of_nat b.
Proof. unfold of_nat. rewrite <- Zle_Qle. lia. Qed.

Lemma of_nat_lt a b : (a < b)%nat <-> of_nat a < of_nat b.
Proof. unfold of_nat. rewrite <- Zlt_Qlt. lia. Qed.

Lemma of_nat_nonnegative a : 0 <= of_nat a.
Proof. apply (of_nat_le 0), Nat.le_0_l. Qed.

Lemma of_nat_nsum {X} (f : X -> nat) l : sum (fun x => of_nat (f x)) l == of_nat (nsum f l).
Proof. induction l as [|x l IH]; simpl; [easy|]. now rewrite of_nat_add, IH. Qed.

Lemma of_nat_ntotal E f : total E (fun A => of_nat (f A)) == of_nat (ntotal E f).
Proof.
  unfold ntotal. rewrite <- of_nat_nsum. apply sum_ext. intros [n A] _.
  rewrite of_nat_mul. unfold of_nat. now rewrite positive_nat_Z.
Qed.

Ltac to_rationals := repeat (rewrite of_nat_add in * || rewrite of_nat_mul in * );
  change (of_nat 1) with 1 in *; change (of_nat 0) with 0 in *.

(** The sums of Fairness.v are those of Sums.v. *)
Ltac to_sums := change sum_voters with total in *;
  change @sum_over with (fun X l f => @sum X f l) in *; cbv beta in *.

(** What the voters have left is their number, less what they have paid. *)
Lemma total_left E f : total E (fun A => 1 - f A) == inject_Z (voters E) - total E f.
Proof.
  unfold total. induction E as [|[n A] E IH]; [easy|]. cbn [voters sum].
  rewrite inject_Z_plus, IH. unfold inject_Z. ring.
Qed.

(** A sum over c's voters is a sum over all in which the others have 0. *)
Lemma total_approvers E c f :
  total E (fun A => if member A c then f A else 0) == total (approvers E c) f.
Proof. unfold total. induction E as [|[n A] E]; simpl; [easy|]. destruct (member A c); simpl; lra. Qed.

(** A part is a fraction of the whole, also if that is 0. *)
Lemma fraction_of u v : 0 <= u <= v -> 0 <= u / v <= 1 /\ u / v * v == u.
Proof.
  intros H. destruct (Qlt_le_dec 0 v); [|assert (u == 0) as -> by lra; unfold Qdiv; lra].
  assert (u / v * v == u) by (field; lra). nra.
Qed.

Section Completion.
Variables (m : positive) (E : election).
Implicit Types (c d : candidate) (W : list candidate) (f : list candidate -> candidate -> Q).

(** * Payments *)

(** Conditions 1 to 4 of priceability. *)
Record pays W (price : candidate -> Q) f : Prop := {
  never_negative : forall A c, 0 <= f A c;
  for_approved_members : forall A c, 0 < f A c -> In c A /\ In c W;
  at_most_one : forall A, sum (f A) W <= 1;
  exactly_the_price : forall c, In c W -> total E (fun A => f A c) == price c }.

(** The left side of condition 5. *)
Definition unspent W f c := total (approvers E c) (fun A => 1 - sum (f A) W).

Lemma paid_for_spec W price : paid_for m E W price <->
  exists f, pays W price f /\ forall c, (c <= m)%positive -> ~ In c W -> unspent W f c <= price c.
Proof. split; [intros (f & ? & ? & ? & ? & ?) | intros (f & [] & ?)]; now exists f. Qed.

(** All members together cost at most what the voters have. *)
Lemma paid_in_all W price f : pays W price f -> sum price W <= inject_Z (voters E).
Proof.
  intros [_ _ within exact]. rewrite <- (sum_ext _ _ _ exact), <- (total_sum E f).
  enough (left : 0 <= total E (fun A => 1 - sum (f A) W)) by (rewrite total_left in left; lra).
  apply total_nonnegative. intros A. specialize (within A). lra.
Qed.

(** The price and all payments can be scaled down together. *)
Lemma pays_less W r f t : 0 < t <= 1 -> pays W (fun _ => r) f ->
  pays W (fun _ => t * r) (fun A c => t * f A c).
Proof.
  intros T [positive approved within exact]. split.
  - intros A c. specialize (positive A c). nra.
  - intros A c paid. apply approved. nra.
  - intros A. rewrite sum_scale. specialize (within A). nra.
  - intros c I. now rewrite total_scale, (exact c I).
Qed.

(** * Paying for a settled set *)

(** Offers in coins, of which [unit] are worth 1, pay any prices that they cover: the offers to
    each member are scaled down until they sum to exactly her price. *)
Lemma offers_pay W Y (unit : nat) price : (0 < unit)%nat ->
  (forall A, offers_within A (Y A)) -> (forall A, nsum (Y A) W <= unit)%nat ->
  (forall c, In c W -> 0 <= price c * of_nat unit <= of_nat (offered E Y c)) ->
  exists f, pays W price f.
Proof.
  intros U%of_nat_lt approved within covered. change (of_nat 0) with 0 in U.
  pose proof (Qinv_lt_0_compat _ U) as coin.
  set (used c := if member W c then price c * of_nat unit / of_nat (offered E Y c) else 0).
  assert (part : forall c, 0 <= used c <= 1).
  { intros c. unfold used. destruct member eqn:I; [now apply fraction_of, covered, member_In | lra]. }
  exists (fun A c => / of_nat unit * (used c * of_nat (Y A c))). split.
  - intros A c. repeat apply Qmult_le_0_compat; [lra | apply part | apply of_nat_nonnegative].
  - intros A c. rewrite <- !member_In. unfold used. destruct (member W c); [|lra].
    destruct (member A c) eqn:I; [easy|]. rewrite (approved A c I). to_rationals. lra.
  - intros A. rewrite sum_scale, Qmult_comm. apply Qle_shift_div_r; [easy|]. rewrite Qmult_1_l.
    eapply Qle_trans; [|apply of_nat_le, (within A)]. rewrite <- of_nat_nsum. apply sum_le.
    intros c _. specialize (part c). pose proof (of_nat_nonnegative (Y A c)). nra.
  - intros c I. rewrite !total_scale, of_nat_ntotal. unfold used.
    rewrite (proj2 (member_In W c) I), (proj2 (fraction_of _ _ (covered c I))). field. lra.
Qed.

(** A settled set can be paid for at a rate r with n/(b+1) < r <= n/b for a unit of cost. Each
    member is offered at least one coin more than her due, which pays for the little above n/(b+1). *)
Lemma first_payments size b W Y : settlement m E size b W Y -> E <> [] ->
  exists r f, r * of_nat b <= inject_Z (voters E) < r * (of_nat b + 1) /\
    pays W (fun c => r * of_nat (size c)) f.
Proof.
  intros S N%voters_positive. destruct (settlement_within_budget _ _ _ _ _ _ S) as [_ cheap].
  destruct S as (G & F & _). pose proof (coins_le m E b) as thrifty.
  assert (B0 : (0 < coins_per_unit m E b)%nat) by (unfold coins_per_unit; lia).
  set (B := coins_per_unit m E b) in *. clearbody B.
  rewrite voters_population in *. fold (of_nat (population E)) in *.
  set (unit := ((b + 1) * B)%nat) in *. set (dues := of_nat (population E * B)).
  assert (U : 0 < of_nat unit) by (apply (of_nat_lt 0); lia).
  assert (D : 1 <= dues) by (apply (of_nat_le 1); apply (of_nat_lt 0) in N; nia).
  assert (all : of_nat (population E) * of_nat unit == dues * (of_nat b + 1)).
  { unfold unit, dues. to_rationals. ring. }
  pose proof (of_nat_nonnegative b) as b0.
  assert (exists little, little * (of_nat b + 1) == 1) as [little L].
  { exists (1 / (of_nat b + 1)). field. lra. }
  assert (L0 : 0 < little) by (clear - L b0; nra).
  assert (exists r, r * of_nat unit == dues + little) as [r R].
  { exists ((dues + little) / of_nat unit). field. lra. }
  assert (scaled : forall x, r * x * of_nat unit == (dues + little) * x) by (intros; rewrite <- R; ring).
  destruct (offers_pay W Y unit (fun c => r * of_nat (size c))) as [f P].
  - lia.
  - apply G.
  - intros A. apply (Nat.le_trans _ _ _ (nobody_overspends _ _ _ _ _ _ _ G A) thrifty).
  - intros c I. rewrite scaled. pose proof (of_nat_nonnegative (size c)) as C0.
    assert (C : of_nat (size c) <= of_nat b) by (pose proof (nsum_term size W c I); apply of_nat_le; lia).
    assert (more : of_nat (size c * (population E * B) + 1) <= of_nat (offered E Y c)).
    { apply of_nat_le. specialize (F c I). unfold due in F. lia. }
    rewrite of_nat_add, of_nat_mul in more. fold dues in more. change (of_nat 1) with 1 in more.
    clear - C0 C more L L0 D. nra.
  - exists r, f. split; [split|easy].
    + apply (Qmult_le_r _ _ _ U). rewrite scaled, all. lra.
    + apply (Qmult_lt_r _ _ _ U). rewrite scaled, all. lra.
Qed.

(** * Spending what is left *)

(** If a loser's voters have her price left, they can buy her, each with the same fraction of what
    she has left. That leaves nobody with more. *)
Lemma buy W price f c : pays W price f -> ~ In c W -> 0 <= price c <= unspent W f c ->
  exists g, pays (c :: W) price g /\ forall d, unspent (c :: W) g d <= unspent W f d.
Proof.
  intros [positive approved within exact] new [part enough]%fraction_of.
  set (t := price c / unspent W f c) in *. clearbody t.
  set (z A := if member A c then t * (1 - sum (f A) W) else 0).
  set (g A d := if Pos.eqb d c then z A else f A d).
  assert (affordable : forall A, 0 <= z A <= 1 - sum (f A) W).
  { intros A. specialize (within A). unfold z. destruct member; nra. }
  assert (spent : forall A, sum (g A) (c :: W) == z A + sum (f A) W).
  { intros A. simpl. unfold g. rewrite Pos.eqb_refl. apply Qplus_inj_l, sum_ext.
    intros d I. now destruct (Pos.eqb_spec d c) as [->|]. }
  exists g. split; [split|].
  - intros A d. unfold g. destruct Pos.eqb; [apply affordable | apply positive].
  - intros A d. unfold g, z. destruct (Pos.eqb_spec d c) as [->|].
    + destruct (member A c) eqn:I; [apply member_In in I; simpl; auto | lra].
    + intros ?%approved. simpl. tauto.
  - intros A. rewrite spent. specialize (affordable A). lra.
  - intros d I. unfold g, z. destruct (Pos.eqb_spec d c) as [->|].
    + now rewrite total_approvers, total_scale.
    + apply exact. destruct I; congruence.
  - intros d. apply total_le. intros A. rewrite spent. specialize (affordable A). lra.
Qed.

(** Buying losers for as long as their voters can gives condition 5. *)
Lemma buy_all price : (forall c, 0 <= price c) -> forall W f, is_set m W -> pays W price f ->
  exists W', is_set m W' /\ incl W W' /\ paid_for m E W' price.
Proof.
  intros positive W.
  induction W as [W IH] using (induction_ltof1 _ (fun W => Pos.to_nat m - length W)%nat).
  intros f HW P. destruct (some_loser m W (fun c => Qle_bool (price c) (unspent W f c)))
    as [(c & C & new & enough%Qle_bool_iff)|poor].
  - destruct (buy W price f c) as (g & G & _); auto. pose proof (set_cons m W c HW C new) as more.
    destruct (IH (c :: W)) with (f := g) as (W' & ? & [_ ?]%incl_cons_inv & ?); eauto.
    apply set_length in more. unfold ltof. simpl in *. lia.
  - exists W. do 2 (split; [easy|]). apply paid_for_spec. exists f. split; [easy|].
    intros c C O. specialize (poor c C O). rewrite <- not_true_iff_false, Qle_bool_iff in poor. lra.
Qed.

(** So a settled set has a priceable superset. It is within the budget, as all payments together
    are at most n, which is less than the price of b + 1. *)
Theorem priceable_superset size b W Y : settlement m E size b W Y -> E <> [] ->
  exists W', is_set m W' /\ incl W W' /\ (nsum size W' <= b)%nat /\ budget_priceable m size b E W'.
Proof.
  intros S N. destruct (first_payments size b W Y S N) as (r & f & rate & P).
  assert (R : 0 < r) by lra.
  destruct (buy_all (fun c => r * of_nat (size c))) with (W := W) (f := f) as (W' & HW & I & paid).
  - intros c. apply Qmult_le_0_compat; [lra | apply of_nat_nonnegative].
  - apply S.
  - easy.
  - exists W'. do 2 (split; [easy|]). split; [|now exists r].
    apply paid_for_spec in paid as (g & all%paid_in_all & _). rewrite sum_scale, of_nat_nsum in all.
    enough (nsum size W' < b + 1)%nat by lia. apply of_nat_lt. to_rationals. nra.
Qed.

(** * Filling the seats *)

(** One round of Phragmén's rule. For each loser take her voters' number, over the price and what
    they have paid. Scaled by the largest such ratio, the price is just what the voters of that
    loser have left, and those of no other have more. *)
Lemma phragmen W d : priceable m E W -> (d <= m)%positive -> ~ In d W -> approvers E d <> [] ->
  exists c, (c <= m)%positive /\ ~ In c W /\ priceable m E (c :: W).
Proof.
  intros (r & R & (f & P & poor)%paid_for_spec) D loser approved%voters_positive.
  set (paid c := total (approvers E c) (fun A => sum (f A) W)).
  set (ratio c := inject_Z (voters (approvers E c)) / (r + paid c)).
  assert (paid0 : forall c, 0 <= paid c).
  { intros c. apply total_nonnegative. intros A. apply sum_nonnegative, P. }
  assert (number : forall c, inject_Z (voters (approvers E c)) == ratio c * (r + paid c)).
  { intros c. specialize (paid0 c). unfold ratio. field. lra. }
  clearbody ratio. set (losers := filter (fun c => negb (member W c)) (candidates m)).
  assert (listed : forall c, In c losers <-> (c <= m)%positive /\ ~ In c W).
  { intros c. unfold losers. now rewrite filter_In, candidates_In, negb_true_iff, member_out. }
  assert (some : In d losers) by now apply listed.
  destruct (list_maximum ratio losers) as [none|(c & [C new]%listed & best)].
  { now rewrite none in some. }
  set (t := ratio c) in *.
  assert (T : 0 < t <= 1).
  { specialize (poor c C new). unfold unspent in poor. rewrite total_left, number in poor.
    fold (paid c) t in poor. rewrite number in approved. pose proof (paid0 c). pose proof (paid0 d).
    assert (ratio d <= t) by now apply best. assert (0 < ratio d) by nra. nra. }
  set (g A x := t * f A x).
  assert (left : forall x, unspent W g x == t * r + (ratio x - t) * (r + paid x)).
  { intros x. unfold unspent, g. rewrite total_left, number.
    rewrite (total_ext _ _ _ (fun A => sum_scale t (f A) W)), total_scale. fold (paid x). ring. }
  destruct (buy W (fun _ => t * r) g c) as (h & H & less);
    [now apply pays_less | easy | rewrite left; fold t; nra |].
  exists c. do 2 (split; [easy|]). exists (t * r). split; [nra|]. apply paid_for_spec.
  exists h. split; [easy|]. intros x X O. apply (Qle_trans _ _ _ (less x)). rewrite left.
  specialize (paid0 x). assert (ratio x <= t) by (apply best, listed; simpl in O; tauto). nra.
Qed.

(** If somebody approves each of k candidates S, such rounds fill a priceable set up to k. *)
Theorem fill_seats k S : is_committee m k S -> (forall c, In c S -> approvers E c <> []) ->
  forall free W, (length W + free = k)%nat -> is_set m W -> priceable m E W ->
  exists W', is_committee m k W' /\ incl W W' /\ priceable m E W'.
Proof.
  intros [[N within] K] approved. induction free as [|free IH]; intros W L HW P.
  { exists W. now rewrite Nat.add_0_r in L. }
  destruct (left_out S W N) as (d & I & loser); [lia|].
  destruct (phragmen W d) as (c & C & new & P'); auto.
  destruct (IH (c :: W)) as (W' & ? & [_ ?]%incl_cons_inv & ?); eauto using set_cons. simpl. lia.
Qed.
End Completion.
