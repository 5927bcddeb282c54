(** The core is never empty, part 2: all voters.

    Candidate c has the whole cost [size c], which is 1 in a committee election. A state is a set W
    with each voter's offers; voters with the same ballot act alike. Members are added and deleted
    while a potential falls, until no candidate's personal prices sum to much more than her due.
    The charge for costs in the potential is Skowron's (arXiv:2609.15928). *)

From Coq Require Import Bool Arith Wf_nat ZArith List Lia.
From Certgen Require Import Definitions Basics NatSums OneVoter.
Import ListNotations.
Local Open Scope nat_scope.

Section AllVoters.
(** Each voter has M coins, and a unit of cost is worth B coins from every voter. *)
Variables (m : positive) (E : election) (size : candidate -> nat) (M B : nat).
Local Notation n := (population E).
Implicit Types (c d : candidate) (W : list candidate) (Y : list candidate -> offers).

(** * States *)

Definition due c := size c * (n * B).
Definition offered Y c := ntotal E (fun A => Y A c).
Definition potential W Y := ntotal E (fun A => want M W (Y A)) + nsum due W.
Definition all_slack W Y := ntotal E (fun A => slack M W (Y A)).

Record good W Y : Prop := {
  members_are_a_set : is_set m W;
  only_for_approved : forall A, offers_within A (Y A);
  nobody_overspends : forall A, nsum (Y A) W <= M + Pos.to_nat m;
  nobody_is_overpaid : forall c, In c W -> offered Y c <= due c + n }.

Definition funded W Y : Prop := forall c, In c W -> due c < offered Y c.

(** If the voters together cannot offer the dues of b + 1, a good and funded set costs at most b. *)
Lemma within_budget b W Y : M + Pos.to_nat m <= (b + 1) * B -> good W Y -> funded W Y ->
  nsum size W <= b.
Proof.
  intros coins G F. destruct W as [|c others] eqn:first; [apply Nat.le_0_l|]. rewrite <- first in *.
  assert (dues : nsum due W < nsum (offered Y) W).
  { apply (nsum_lt _ _ _ c); [intros x ?%F; lia | | apply F]; rewrite first; now left. }
  unfold due, offered in dues. rewrite nsum_scale, ntotal_nsum in dues.
  pose proof (ntotal_bound E _ _ (nobody_overspends W Y G)) as offers.
  apply (Nat.mul_le_mono_l _ _ n) in coins.
  destruct (le_lt_dec (nsum size W) b) as [|over%(Nat.mul_le_mono_r _ _ (n * B))]; lia.
Qed.

(** * Repairing a state *)

Definition can_move W Y d A : bool := member A d && negb (done_with M W (Y A) d).
Definition moved W Y d A : offers := if can_move W Y d A then shifted W (Y A) d else Y A.

(** If d lacks her due, each of her voters who is not done with her may move a coin to her. *)
Lemma good_moved W Y d : good W Y -> In d W -> offered Y d <= due d -> good W (moved W Y d).
Proof.
  intros [HW approved thrifty modest] I lacking.
  assert (rise : forall A c, moved W Y d A c <= Y A c + Nat.b2n (member A d && Pos.eqb c d)).
  { intros A c. unfold moved, can_move.
    destruct (member A d), done_with; simpl; lia || apply shifted_le. }
  split; [easy|..].
  - intros A c O. specialize (rise A c). rewrite (approved A c O) in rise.
    destruct (_ && _) eqn:C; [|simpl in rise; lia].
    apply andb_prop in C as [C same%Pos.eqb_eq]. congruence.
  - intros A. specialize (thrifty A). unfold moved. destruct can_move eqn:C; [|easy].
    apply andb_prop in C as [_ C%negb_true_iff].
    pose proof (sum_shifted M W (Y A) d (proj1 HW) I C). lia.
  - intros c J%modest. destruct (Pos.eqb_spec c d) as [->|other%Pos.eqb_neq].
    + enough (offered (moved W Y d) d <= offered Y d + n) by lia. apply ntotal_one_more.
      intros A. specialize (rise A d). destruct (_ && _); simpl in rise; lia.
    + enough (offered (moved W Y d) c <= offered Y c) by lia. apply ntotal_le.
      intros A. specialize (rise A c). rewrite other, andb_false_r in rise. simpl in rise. lia.
Qed.

(** That does not raise the potential. *)
Lemma potential_moved W Y d : NoDup W -> In d W -> potential W (moved W Y d) <= potential W Y.
Proof.
  intros N I. apply Nat.add_le_mono_r, ntotal_le. intros A. unfold moved.
  destruct can_move; [now apply want_shifted | easy].
Qed.

(** If somebody does move a coin, the slack falls. *)
Lemma slack_moved W Y d group : NoDup W -> In d W -> In group E ->
  can_move W Y d (snd group) = true -> all_slack W (moved W Y d) < all_slack W Y.
Proof.
  intros N I J moves.
  assert (falls : forall A, can_move W Y d A = true ->
    slack M W (shifted W (Y A) d) < slack M W (Y A)).
  { intros A [_ C%negb_true_iff]%andb_prop. now apply slack_shifted. }
  apply (nsum_lt _ _ _ group); [|easy|]; unfold moved.
  - intros [w A] _. apply Nat.mul_le_mono_l. cbn [snd].
    destruct (can_move W Y d A) eqn:C; [apply falls in C|]; lia.
  - rewrite moves. apply Nat.mul_lt_mono_pos_l; [lia | now apply falls].
Qed.

(** A good state stays good without a member. *)
Lemma good_deleted before d after Y : good (before ++ d :: after) Y -> good (before ++ after) Y.
Proof.
  intros [[N HW] approved thrifty modest].
  assert (I : incl (before ++ after) (before ++ d :: after)).
  { intros c. rewrite !in_app_iff. simpl. tauto. }
  split; auto.
  - split; [now apply NoDup_remove_1 in N | auto].
  - intros A. specialize (thrifty A). rewrite nsum_middle in thrifty. lia.
Qed.

(** If d lacks her due and nobody can move a coin to her, deleting her does not raise the
    potential: the wants grow by at most what she was offered, and her due goes. *)
Lemma potential_deleted before d after Y (W := before ++ d :: after) :
  good W Y -> offered Y d <= due d ->
  (forall group, In group E -> can_move W Y d (snd group) = false) ->
  potential (before ++ after) Y <= potential W Y.
Proof.
  intros G lacking stuck.
  enough (wants : ntotal E (fun A => want M (before ++ after) (Y A))
               <= ntotal E (fun A => want M W (Y A) + Y A d)).
  { rewrite ntotal_plus in wants. unfold potential, offered, W in *. rewrite nsum_middle. lia. }
  apply nsum_le. intros group [O|D%negb_false_iff]%stuck%andb_false_elim;
    apply Nat.mul_le_mono_l, want_deleted; [left; now apply G | now right].
Qed.

(** For each good state, some good and funded state has no larger potential. Each step deletes a
    member, or keeps them all and lowers the slack. *)
Lemma repair W : forall Y, good W Y ->
  exists W' Y', good W' Y' /\ funded W' Y' /\ potential W' Y' <= potential W Y.
Proof.
  induction W as [W fewer_members] using (induction_ltof1 _ (@length candidate)). intros Y.
  induction Y as [Y less_slack] using (induction_ltof1 _ (all_slack W)). intros G.
  pose proof (members_are_a_set W Y G) as [N _].
  destruct (some_or_none (fun c => offered Y c <=? due c) W) as [(d & I & lacking%Nat.leb_le)|F].
  2: { exists W, Y. split; [easy|]. split; [now intros c ?%F%Nat.leb_gt | easy]. }
  destruct (some_or_none (fun group => can_move W Y d (snd group)) E) as [(group & J & C)|stuck].
  - destruct (less_slack (moved W Y d)) as (W' & Y' & G' & F' & P).
    + now apply (slack_moved W Y d group).
    + now apply good_moved.
    + exists W', Y'. eauto using Nat.le_trans, potential_moved.
  - apply in_split in I as (before & after & ->).
    destruct (fewer_members (before ++ after)) with (Y := Y) as (W' & Y' & G' & F' & P).
    + unfold ltof. rewrite !length_app. simpl. lia.
    + now apply good_deleted in G.
    + exists W', Y'. pose proof (potential_deleted before d after Y G lacking stuck).
      eauto using Nat.le_trans.
Qed.

(** * Adding a loser *)

Definition reserve_for W Y c A := if member A c then reserve M W (Y A) else 0.

(** If the reserves of c's voters exceed her due, they can offer her just a little more than it:
    each up to the first level at which that is enough. *)
Lemma just_enough W Y c : due c < ntotal E (reserve_for W Y c) ->
  exists z, (forall A, z A <= reserve_for W Y c A) /\ due c < ntotal E z <= due c + n.
Proof.
  intros enough. set (up_to s A := min (reserve_for W Y c A) s).
  destruct (crossing (fun s => ntotal E (up_to s)) (due c) M) as [s passes].
  - pose proof (ntotal_bound E (up_to 0) 0 (fun A => Nat.le_min_r _ _)). lia.
  - apply (Nat.lt_le_trans _ _ _ enough), ntotal_le. intros A. unfold up_to, reserve_for.
    pose proof (reserve_spec M W (Y A)). destruct member; lia.
  - exists (up_to (s + 1)). split; [intros A; apply Nat.le_min_l|].
    enough (ntotal E (up_to (s + 1)) <= ntotal E (up_to s) + n) by lia.
    apply ntotal_one_more. unfold up_to. lia.
Qed.

(** Adding her then lowers the potential: the wants fall by more than her due. *)
Lemma add_loser W Y c : good W Y -> (c <= m)%positive -> ~ In c W ->
  due c < ntotal E (reserve_for W Y c) ->
  exists Y', good (c :: W) Y' /\ potential (c :: W) Y' < potential W Y.
Proof.
  intros [HW approved _ modest] C new (z & within & paid)%just_enough.
  assert (Z : forall A, z A <= reserve M W (Y A)).
  { intros A. specialize (within A). unfold reserve_for in within. destruct member; lia. }
  exists (fun A => added M W (Y A) c (z A)). split; [split|].
  - now apply set_cons.
  - intros A x O. specialize (within A). unfold added, update, reserve_for in *.
    destruct (Pos.eqb_spec x c) as [<-|]; [rewrite O in within; lia | now rewrite approved].
  - intros A. apply (Nat.le_trans _ _ _ (sum_added M W (Y A) c (z A) new (Z A))).
    now apply Nat.add_le_mono_l, set_length.
  - intros x I. unfold offered, added, update. destruct (Pos.eqb_spec x c) as [->|]; [apply paid|].
    apply Nat.le_trans with (offered Y x); [apply ntotal_le; lia|].
    apply modest. destruct I; congruence.
  - pose proof (ntotal_le E _ _ (fun A => want_added M W (Y A) c (z A) new (Z A))) as wants.
    rewrite ntotal_plus in wants. unfold potential. cbn [nsum]. lia.
Qed.

(** * The end of the process *)

Definition settled W Y : Prop := good W Y /\ funded W Y /\
  forall c, (c <= m)%positive -> ntotal E (fun A => price M A W (Y A) c) <= due c + n.

(** Where no loser can be added, the state is settled. A member's prices sum to at most what she
    is offered, and a loser's to at most n more than her voters' reserves. *)
Lemma nobody_to_add W Y : good W Y -> funded W Y ->
  (forall c, (c <= m)%positive -> ~ In c W -> ntotal E (reserve_for W Y c) <= due c) -> settled W Y.
Proof.
  intros G F poor. split; [easy|]. split; [easy|]. intros c C. unfold price.
  destruct (member W c) eqn:I.
  - apply Nat.le_trans with (offered Y c); [|now apply G, member_In].
    apply ntotal_le. intros A. destruct (member A c); lia.
  - apply Nat.le_trans with (ntotal E (reserve_for W Y c) + n).
    + apply ntotal_one_more. intros A. unfold reserve_for. destruct (member A c); lia.
    + now apply Nat.add_le_mono_r, poor, member_out.
Qed.

(** Some state is settled. From the empty one, add and repair while the potential falls. *)
Theorem settles : exists W Y, settled W Y.
Proof.
  enough (from : forall limit W Y, potential W Y < limit -> good W Y -> exists W Y, settled W Y).
  { apply (from _ [] (fun _ _ => 0) (le_n _)). split; [|easy|intros; apply Nat.le_0_l|easy].
    split; [constructor | easy]. }
  induction limit as [|limit IH]; [lia|]. intros W0 Y0 below (W & Y & G & F & P)%repair.
  destruct (some_loser m W (fun c => due c <? ntotal E (reserve_for W Y c)))
    as [(c & C & new & enough%Nat.ltb_lt)|poor].
  - destruct (add_loser W Y c G C new enough) as (Y' & G' & P'). apply (IH (c :: W) Y'); [lia|easy].
  - exists W, Y. apply nobody_to_add; [easy..|]. intros c C O. now apply Nat.ltb_ge, poor.
Qed.
End AllVoters.
