(** Beside Definitions.v, all that one must read to know what Existence.v says: EJR+, two kinds of
    priceability, and budgets. FairnessExamples.v has cases in which each holds and fails. *)

From Coq Require Import Bool Arith ZArith List QArith.
From Certgen Require Import Definitions.
Import ListNotations.
Local Open Scope Q_scope.

(** The sum of f over a list, and over the voters. A voter is known by her ballot A. *)
Definition sum_over {X} (l : list X) (f : X -> Q) : Q := fold_right (fun x rest => f x + rest) 0 l.
Definition sum_voters (E : election) (f : list candidate -> Q) : Q :=
  sum_over E (fun '(n, A) => (Z.pos n # 1) * f A).

Definition of_nat (k : nat) : Q := inject_Z (Z.of_nat k).
Definition share (E group : election) : Q := inject_Z (voters group) / inject_Z (voters E).
Definition approvers (E : election) (c : candidate) : election :=
  filter (fun '(_, A) => member A c) E.

(** EJR+ (Brill and Peters): those who approve a loser and fewer than l members cannot claim
    l seats. *)
Definition EJR_plus (q : quota) (m : positive) (k : nat) (E : election) (W : list candidate) :=
  forall c l, (c <= m)%positive -> ~ In c W -> (1 <= l <= k)%nat ->
    let s := share E (filter (fun '(_, A) => member A c && (overlap A W <? l)%nat) E) in
    match q with Hare => s < cost q k l | Droop => s <= cost q k l end.

(** Lindahl priceability (Munagala, Shen and Wang), with the paper's numbers for the conditions:
    a candidate's personal prices sum to at most n/k, and a better set costs more than 1. *)
Definition lindahl_priceable (m : positive) (k : nat) (E : election) (W : list candidate) :=
  exists p : list candidate -> candidate -> Q, (forall A c, 0 <= p A c) /\
  (* 1 *) (forall c, (c <= m)%positive ->
             sum_voters E (fun A => p A c) <= inject_Z (voters E) / of_nat k) /\
  (* 2 *) (forall n A T, In (n, A) E -> is_set m T -> supports W T A = true ->
             1 < sum_over T (p A)).

(** Priceability (Peters and Skowron), with the numbers of the paper's appendix: voters have 1 each,
    they pay the price of each member, and no loser's voters have more than her price left. *)
Definition paid_for (m : positive) (E : election) (W : list candidate) (price : candidate -> Q) :=
  exists f : list candidate -> candidate -> Q, (forall A c, 0 <= f A c) /\
  (* 1, 4 *) (forall A c, 0 < f A c -> In c A /\ In c W) /\
  (* 2 *) (forall A, sum_over W (f A) <= 1) /\
  (* 3 *) (forall c, In c W -> sum_voters E (fun A => f A c) == price c) /\
  (* 5 *) (forall c, (c <= m)%positive -> ~ In c W ->
             sum_voters (approvers E c) (fun A => 1 - sum_over W (f A)) <= price c).

Definition priceable m E W := exists r, 0 < r /\ paid_for m E W (fun _ => r).

(** Budgets: project c costs [size c], which may be 0 or exceed the budget b. A voter counts the
    funded projects that she approves. *)
Definition expense (size : candidate -> nat) (S : list candidate) : Q :=
  sum_over S (fun c => of_nat (size c)).

(** No group's share of the budget pays for a set that each of them prefers. *)
Definition budget_stable m size (b : nat) E W := forall T, is_set m T -> supporters E W T <> [] ->
  share E (supporters E W T) * of_nat b < expense size T.

(** Each voter is endowed with 1/r, so that together they have at least the budget. *)
Definition budget_priceable m size (b : nat) E W := exists r,
  0 < r /\ r * of_nat b <= inject_Z (voters E) /\ paid_for m E W (fun c => r * of_nat (size c)).
