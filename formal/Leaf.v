(** The leaf of a case tree: weights on the facts of its path that no ballot can satisfy. *)

From Coq Require Import Bool Arith ZArith List QArith Lia Lqa.
From Certgen Require Import Definitions Basics Sums Blocks.
Import ListNotations.
Local Open Scope Q_scope.

(** * What the checker computes *)

(** A path lists its splits from the newest, and each split has added two sets: a deviation T
    and its committee W, or a best committee W and its fixed part F. An entry i of [inactive]
    means the ballots that support set i against set i + 1, of the sets above that split. *)
Inductive split := Beaten | Best (inactive : list nat).

(** A leaf has one weight for each split. A swap names two blocks by their positions. *)
Inductive swap := Swap (out into : nat) (weight : positive).
Inductive weight := Unused | Weight (w : positive) | Swaps (swaps : list swap).

Inductive term :=
| Support (w : positive) (W T : mask)
| Loss (W : mask) (inactive : list (mask * mask)) (swaps : list swap).

Definition pairs_at {X} (sets : list (list X)) (positions : list nat) :=
  map (fun i => (nth (S i) sets [], nth i sets [])) positions.

Definition allowed (F W : mask) '(Swap out into _) : bool :=
  nth out W false && negb (nth out F false) && negb (nth into W false).

(** A weight that does not fit its split counts for nothing. *)
Fixpoint terms (path : list split) (masks : list mask) (weights : list weight) : list term :=
  match path, masks, weights with
  | s :: path, new :: old :: masks, w :: weights =>
      match s, w with
      | Beaten, Weight w => [Support w old new]
      | Best inactive, Swaps l => [Loss new (pairs_at masks inactive) (filter (allowed old new) l)]
      | _, _ => []
      end ++ terms path masks weights
  | _, _, _ => []
  end.

Definition prefers (counts : list nat) '((W, T) : mask * mask) : bool :=
  (within W counts <? within T counts)%nat.

(** The weight of the swaps that a ballot likes, and of those that it dislikes. *)
Fixpoint swap_weights (sizes counts : list nat) (swaps : list swap) : Z * Z :=
  match swaps with
  | [] => (0, 0)%Z
  | Swap out into w :: swaps =>
      let (liked, disliked) := swap_weights sizes counts swaps in
      let a := nth out counts O in
      let b := nth into counts O in
      (Z.of_nat (b * (nth out sizes O - a)) * Z.pos w + liked,
       Z.of_nat (a * (nth into sizes O - b)) * Z.pos w + disliked)%Z
  end.

Definition loss (sizes counts : list nat) (members : nat) (swaps : list swap) : Q :=
  let (liked, disliked) := swap_weights sizes counts swaps in
  (disliked # Pos.of_nat members) - (liked # Pos.of_succ_nat members).

Definition score (sizes counts : list nat) (t : term) : Q :=
  match t with
  | Support w W T => if prefers counts (W, T) then Z.pos w # 1 else 0
  | Loss W inactive swaps =>
      if existsb (prefers counts) inactive then 0 else loss sizes counts (within W counts) swaps
  end.

Definition allowance q k (b : bound) (sizes : list nat) (t : term) : Q :=
  match t with
  | Support w _ T => (Z.pos w # 1) * (level b + cost q k (within T sizes))
  | Loss _ _ _ => 0
  end.

Definition is_support (t : term) := match t with Support _ _ _ => true | _ => false end.
Definition with_level (b : bound) v := match b with Below _ => Below v | AtMost _ => AtMost v end.

Definition check_leaf q k b (s : shape) (path : list split) (weights : list weight) : bool :=
  let ts := terms path (masks s) weights in
  let limit := with_level b (Qred (sum (allowance q k b (sizes s)) ts)) in
  existsb is_support ts &&
  forallb (fun counts => check_bound limit (sum (score (sizes s) counts) ts))
    (all_counts (sizes s) (list_sum (sizes s))).

(** * Means *)

Lemma sum_cases {X} (p : X -> bool) a b l :
  sum (fun x => if p x then a else b) l ==
  inject_Z (Z.of_nat (count p l)) * a + inject_Z (Z.of_nat (length l - count p l)) * b.
Proof.
  rewrite <- (count_split p l), Nat.add_comm, Nat.add_sub.
  induction l as [|x l IH]; [cbn -[Qmult Qplus]; ring|].
  rewrite !count_cons, !Nat2Z.inj_add, !inject_Z_plus. cbn [sum]. rewrite IH.
  destruct (p x); cbn [negb Nat.b2n Z.of_nat Pos.of_succ_nat]; ring.
Qed.

Lemma total_supporters E W T w :
  total E (fun A => if supports W T A then w else 0) == inject_Z (voters (supporters E W T)) * w.
Proof.
  unfold total, supporters. induction E as [|[n A] E IH]; cbn [sum filter voters]; [ring|].
  rewrite IH.
  destruct (supports W T A); cbn [voters]; rewrite ?inject_Z_plus; unfold inject_Z; ring.
Qed.

Lemma total_meets E f b : E <> [] -> (forall A, meets b (f A)) ->
  meets (with_level b (inject_Z (voters E) * level b)) (total E f).
Proof.
  intros N H. unfold total. induction E as [|[n A] E IH]; [easy|]. specialize (H A).
  assert (0 < Z.pos n # 1) by easy.
  destruct b; cbn [meets with_level level sum voters] in *; rewrite inject_Z_plus;
    change (inject_Z (Z.pos n)) with (Z.pos n # 1);
    (destruct E; [change (inject_Z (voters [])) with 0; simpl sum
                 | specialize (IH ltac:(easy))]); nra.
Qed.

(** * The facts of a path *)

Fixpoint harmonic (n : nat) : Q :=
  match n with O => 0 | S j => harmonic j + (1 # Pos.of_succ_nat j) end.

Definition is_inactive (inactive : list (list candidate * list candidate)) A : bool :=
  existsb (fun '(W, T) => supports W T A) inactive.

Definition pav E inactive (W : list candidate) : Q :=
  total E (fun A => if is_inactive inactive A then 0 else harmonic (overlap A W)).

Definition is_best m k E inactive (F W : list candidate) : Prop :=
  is_committee m k W /\ incl F W /\
  forall W', is_committee m k W' -> incl F W' -> pav E inactive W' <= pav E inactive W.

Fixpoint facts q m k b E (path : list split) (sets : list (list candidate)) : Prop :=
  match path, sets with
  | [], _ => True
  | Beaten :: path, T :: W :: sets => ~ meets b (excess q k E W T) /\ facts q m k b E path sets
  | Best inactive :: path, W :: F :: sets =>
      is_best m k E (pairs_at sets inactive) F W /\ facts q m k b E path sets
  | _, _ => False
  end.

(** What a ballot with [u] members loses if c is swapped for d. *)
Definition swap_loss (u : nat) (A : list candidate) (c d : candidate) : Q :=
  if member A c then (if member A d then 0 else 1 # Pos.of_nat u)
  else (if member A d then - (1 # Pos.of_succ_nat u) else 0).

Lemma best_swap m k E inactive F W c d :
  is_best m k E inactive F W -> In c W -> ~ In c F -> ~ In d W -> (d <= m)%positive ->
  0 <= total E (fun A => if is_inactive inactive A then 0 else swap_loss (overlap A W) A c d).
Proof.
  intros ([[N B] L] & I & best) (l & r & ->)%in_split cF dW dm.
  assert (H : pav E inactive (d :: l ++ r) <= pav E inactive (l ++ c :: r)).
  { apply best; [repeat split|].
    - constructor; [|now apply NoDup_remove_1 in N]. rewrite in_app_iff in *. simpl in dW. tauto.
    - intros x [<-|J]; [easy|]. apply B. rewrite in_app_iff in *. simpl. tauto.
    - rewrite <- L. simpl. rewrite !length_app. apply plus_n_Sm.
    - intros x J. right. destruct (in_elt_inv _ _ _ _ (I x J)); [now subst | easy]. }
  apply Qle_minus_iff in H. eapply Qle_trans; [exact H|]. apply Qle_lteq. right.
  setoid_replace (- pav E inactive (d :: l ++ r)) with (-1 * pav E inactive (d :: l ++ r)) by ring.
  unfold pav. rewrite <- total_scale, <- total_plus. apply total_ext. intros A.
  destruct (is_inactive inactive A); [ring|].
  rewrite !overlap_count, count_cons, !count_app, count_cons, Nat.add_shuffle3. unfold swap_loss.
  destruct (member A c), (member A d); cbn [Nat.b2n Nat.add harmonic];
    rewrite ?Pos.of_nat_succ; ring.
Qed.

Definition block_loss (Bs : blocks) (u : nat) A '(Swap out into w) : Q :=
  (Z.pos w # 1) * sum (fun c => sum (swap_loss u A c) (nth into Bs [])) (nth out Bs []).

Lemma loss_by_blocks Bs u A swaps :
  loss (lengths Bs) (counts_of A Bs) u swaps == sum (block_loss Bs u A) swaps.
Proof.
  assert (over : forall z p, z # p == inject_Z z * (1 # p)).
  { intros. unfold Qeq. simpl. lia. }
  unfold loss. induction swaps as [|[out into w] swaps IH]; [easy|].
  cbn [swap_weights sum]. destruct (swap_weights _ _ swaps) as [liked disliked].
  rewrite <- IH. unfold counts_of, lengths, block_loss.
  rewrite !(map_nth (overlap A) Bs [] _ : nth _ _ O = _).
  rewrite !(map_nth (@length candidate) Bs [] _ : nth _ _ O = _).
  generalize (nth out Bs []) (nth into Bs []). intros B B'.
  rewrite (sum_ext _ (fun c =>
    if member A c then sum (fun d => if member A d then 0 else 1 # Pos.of_nat u) B'
    else sum (fun d => if member A d then - (1 # Pos.of_succ_nat u) else 0) B') B)
    by (intros c _; unfold swap_loss; now destruct (member A c)).
  rewrite !sum_cases, !overlap_count, (over liked), (over disliked), !(over (_ + _)%Z).
  rewrite !Nat2Z.inj_mul, !inject_Z_plus, !inject_Z_mult.
  change (Z.pos w # 1) with (inject_Z (Z.pos w)). ring.
Qed.

(** * Soundness *)

Section Soundness.
Variables (q : quota) (m : positive) (k : nat) (b : bound) (E : election) (Bs : blocks).
Hypothesis has_voters : E <> [].
Hypothesis disjoint : is_set m (concat Bs).

Definition surplus (t : term) : Q :=
  total E (fun A => score (lengths Bs) (counts_of A Bs) t)
  - inject_Z (voters E) * allowance q k b (lengths Bs) t.

(** Each fact says that the voters score at least the allowance of its term, on average. *)
Definition justified (t : term) : Prop :=
  0 <= surplus t /\ (is_support t = true -> ~ meets (with_level b 0) (surplus t)).

Lemma support_justified w MW MT W T : marks Bs MW W -> marks Bs MT T ->
  ~ meets b (excess q k E W T) -> justified (Support w MW MT).
Proof.
  intros HW HT H. pose proof (voters_positive E has_voters) as V. destruct disjoint as [N _].
  assert (P : 0 < (Z.pos w # 1) * inject_Z (voters E)) by now apply Qmult_lt_0_compat.
  assert (S : surplus (Support w MW MT)
              == (Z.pos w # 1) * inject_Z (voters E) * (excess q k E W T - level b)).
  { unfold surplus, excess. cbn [score allowance prefers]. rewrite (marks_length Bs MT T) by easy.
    rewrite (total_ext _ _ (fun A => if supports W T A then Z.pos w # 1 else 0)).
    - rewrite total_supporters. field. lra.
    - intros A. now rewrite (marks_overlap A Bs MW W), (marks_overlap A Bs MT T). }
  unfold justified. revert S P. generalize (surplus (Support w MW MT)).
  generalize ((Z.pos w # 1) * inject_Z (voters E)).
  destruct b; cbn [meets with_level level] in *; intros; (split; [|intros _]); nra.
Qed.

Lemma inactive_by_blocks masks sets positions A : Forall2 (marks Bs) masks sets ->
  existsb (prefers (counts_of A Bs)) (pairs_at masks positions)
  = is_inactive (pairs_at sets positions) A.
Proof.
  intros H.
  assert (at_i : forall i, within (nth i masks []) (counts_of A Bs) = overlap A (nth i sets [])).
  { induction H; intros [|i]; simpl; auto. apply marks_overlap; [apply disjoint | easy]. }
  induction positions as [|i l IH]; [easy|]. simpl. now rewrite IH, !at_i.
Qed.

Lemma loss_justified masks sets positions MF MW F W swaps :
  Forall2 (marks Bs) masks sets -> marks Bs MF F -> marks Bs MW W ->
  is_best m k E (pairs_at sets positions) F W ->
  justified (Loss MW (pairs_at masks positions) (filter (allowed MF MW) swaps)).
Proof.
  intros H HF HW best. split; [|easy]. unfold surplus. cbn [score allowance].
  set (active A := if is_inactive (pairs_at sets positions) A then 0 else 1).
  set (l := filter _ swaps).
  rewrite (total_ext _ _ (fun A => sum (fun s => active A * block_loss Bs (overlap A W) A s) l)).
  2:{ intros A. rewrite sum_scale, <- loss_by_blocks, (inactive_by_blocks masks sets) by easy.
      rewrite (marks_overlap A Bs MW W) by (easy || apply disjoint).
      unfold active. destruct (is_inactive _ A); ring. }
  assert (nonneg : forall X (f : list candidate -> X -> Q) l,
    (forall x, In x l -> 0 <= total E (fun A => f A x)) -> 0 <= total E (fun A => sum (f A) l)).
  { intros X f l' P. rewrite total_sum, <- (sum_zero l'). now apply sum_le. }
  unfold Qminus. rewrite Qmult_0_r, Qplus_0_r. apply nonneg.
  intros [out into w] [_ [[a1 a2%negb_true_iff]%andb_prop a3%negb_true_iff]%andb_prop]%filter_In.
  rewrite (total_ext _ _ (fun A => (Z.pos w # 1) * sum (fun c =>
    sum (fun d => active A * swap_loss (overlap A W) A c d) (nth into Bs [])) (nth out Bs []))).
  2:{ intros A. symmetry. rewrite sum_ext by (intros c _; apply sum_scale).
      rewrite sum_scale. unfold block_loss. ring. }
  rewrite total_scale. apply Qmult_le_0_compat; [easy|].
  apply nonneg. intros c Ic. apply nonneg. intros d Id.
  eapply Qle_trans; [apply (best_swap m k E _ F W c d best)|].
  - apply member_In. now rewrite (marks_nth Bs MW W out HW).
  - apply member_out. now rewrite (marks_nth Bs MF F out HF).
  - apply member_out. now rewrite (marks_nth Bs MW W into HW).
  - apply disjoint, in_concat. exists (nth into Bs []). split; [|easy].
    destruct (nth_in_or_default into Bs []) as [|empty]; [easy | now rewrite empty in Id].
  - apply Qle_lteq. right. apply total_ext. intros A. unfold active.
    destruct (is_inactive _ A); ring.
Qed.

Lemma terms_justified path : forall masks sets weights,
  Forall2 (marks Bs) masks sets -> facts q m k b E path sets ->
  Forall justified (terms path masks weights).
Proof.
  induction path as [|s path IH]; [constructor|].
  intros masks sets weights [|new S1 ? ? H1 [|old S2 masks' sets' H2 H]]; try constructor.
  destruct weights as [|w weights]; [constructor|]. cbn [terms]. rewrite Forall_app.
  destruct s; intros [fact older]; (split; [|exact (IH _ _ _ H older)]);
    destruct w; constructor; try apply Forall_nil.
  - exact (support_justified _ _ _ _ _ H2 H1 fact).
  - exact (loss_justified _ _ _ _ _ _ _ _ H H2 H1 fact).
Qed.

Lemma surplus_sum ts : Forall justified ts ->
  0 <= sum surplus ts /\
  (existsb is_support ts = true -> ~ meets (with_level b 0) (sum surplus ts)).
Proof.
  induction 1 as [|t ts [P S] _ [P' S']]; [easy|]. cbn [sum existsb]. split; [lra|].
  intros [I%S|I%S']%orb_prop; destruct b; cbn [meets with_level] in *; lra.
Qed.
End Soundness.

Theorem leaf_sound q m k b E s Bs sets path weights :
  E <> [] -> describes m s Bs sets -> facts q m k b E path sets ->
  check_leaf q k b s path weights <> true.
Proof.
  intros N (HS & L & H) F. unfold check_leaf. rewrite L.
  pose proof (terms_justified q m k b E Bs N HS path _ _ weights H F) as J.
  revert J. generalize (terms path (masks s) weights). intros ts J [some all]%andb_prop.
  apply (proj2 (surplus_sum q k b E Bs ts J) some).
  set (limit := sum (allowance q k b (lengths Bs)) ts) in *.
  set (f A := sum (score (lengths Bs) (counts_of A Bs)) ts).
  assert (each : forall A, meets (with_level b (Qred limit)) (f A)).
  { intros A. rewrite forallb_forall in all. apply check_bound_spec, all.
    apply all_counts_complete; [apply counts_le|].
    rewrite counts_sum, lengths_sum. apply count_le. }
  apply (total_meets E f _ N) in each.
  assert (S : sum (surplus q k b E Bs) ts == total E f - inject_Z (voters E) * Qred limit).
  { unfold f, limit. rewrite Qred_correct, total_sum. clear. unfold surplus.
    induction ts; cbn [sum]; lra. }
  destruct b; cbn [meets with_level level] in *; lra.
Qed.
