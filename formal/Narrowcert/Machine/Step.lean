import Narrowcert.Machine.Heap
import Narrowcert.Machine.Rows

/-! # The moves of the machine, as `docs/runs.md` lists them -/

namespace Narrowcert.Machine

inductive Frame
  /-- Evaluate this cell until it is no call. -/
  | demand (a : Nat)
  /-- Find the value of the busy cell `call` by one of these rows. -/
  | decide (call : Nat) (rows : List Row) (tree : Tree)
  | equate (a b : Nat)
  /-- These have been found equal. -/
  | merge (a b : Nat)

structure State where
  heap : Heap
  stack : List Frame

inductive Choice
  | rules (frame : Frame)
  | narrow (x c : Nat)

inductive Move
  /-- A side condition fails. -/
  | stuck
  | next (s : State)
  /-- With no choices, the branch has failed. -/
  | fork (s : State) (choices : List Choice)

def equations (pairs : List (Nat × Nat)) : List Frame := pairs.map fun p => .equate p.1 p.2

variable (P : Program) (trees : Nat → Tree)

def State.take (s : State) : Choice → Option State
  | .rules frame => some ⟨s.heap, frame :: s.stack⟩
  | .narrow x c =>
    let ⟨heap, stack⟩ := s
    match P.constructors c with
    | none => none
    | some arity =>
      let (heap, args) := (heap.vacate x).fresh (List.range arity)
      (heap.fill x (.con c args)).map (⟨·, stack⟩)

def demand (heap : Heap) (stack : List Frame) (a : Nat) : Move :=
  match heap.cell a with
  | .link b => .next ⟨heap, .demand b :: stack⟩
  | .call (.symbol f) args =>
    if P.constructors f = none then
      .next ⟨heap.vacate a, .decide a (rowsOf P (.symbol f) args) (trees f) :: .demand a :: stack⟩
    else .stuck
  | .unknown | .con _ _ => .next ⟨heap, stack⟩
  | _ => .stuck

def inspect (heap : Heap) (stack : List Frame) (call : Nat) (rows : List Row) (j : Nat) (cases : List (Nat × Tree))
    (a : Nat) : Move :=
  let again := .decide call rows (.inspect j cases) :: stack
  let found := heap.resolve a
  match heap.cell found with
  | .call _ _ => .next ⟨heap, .demand found :: again⟩
  | .unknown =>
    if rows.all fun row => (row.column j).any fun (c, _) => cases.any (·.1 == c) then
      .fork ⟨heap, again⟩ (cases.map (.narrow found ·.1))
    else .stuck
  | .con c args =>
    let rows := rows.filterMap (·.past j c args)
    if rows.isEmpty then .fork ⟨heap, stack⟩ []
    else match cases.lookup c with
      | some tree => .next ⟨heap, .decide call rows tree :: stack⟩
      | none => .stuck
  | _ => .stuck

def apply (heap : Heap) (stack : List Frame) (call : Nat) (row : Row) : Move :=
  let extra := row.extraVariables
  let (heap, addresses) := heap.fresh extra
  let row := row.placing extra addresses
  if row.hasMatched && row.terms.all row.hasPlaced then
    let (heap, pairs) := heap.buildPairs P (row.conditions.map fun c => (row.locate c.1, row.locate c.2))
    let (heap, top) := heap.root P (row.locate row.right)
    match heap.fill call top with
    | some heap => .next ⟨heap, equations pairs ++ stack⟩
    | none => .stuck
  else .stuck

def testGuard (heap : Heap) (stack : List Frame) (call : Nat) (rows : List Row) (next : Tree) (term : Term) : Move :=
  let (heap, a) := heap.build P term
  if rows.all fun row => (row.guarded P term a).isSome then
    .next ⟨heap, .decide call (rows.filterMap (·.guarded P term a)) next :: stack⟩
  else .stuck

def decide (heap : Heap) (stack : List Frame) (call : Nat) (rows : List Row) : Tree → Move
  | .inspect j cases => match rows.head?.bind (·.column j) with
    | some (_, _, a) =>
      if rows.all fun row => (row.column j).any (·.2.2 == a) then inspect heap stack call rows j cases a else .stuck
    | none => .stuck
  | .guard next => match rows.head?.bind fun row => (row.nextGuard P).map (row.locate ·.1) with
    | some term => testGuard P heap stack call rows next term
    | none => .stuck
  | .choose alternatives => match deal rows alternatives with
    | some parts => .fork ⟨heap, stack⟩ (parts.map fun part => .rules (.decide call part.1 part.2))
    | none => .stuck
  | .apply => match rows with
    | [row] => apply P heap stack call row
    | _ => .stuck

/-- Binds the unknown `x` to the shell of `t`. -/
def bind (heap : Heap) (stack : List Frame) (x t : Nat) : Move :=
  if heap.occurs x t then .fork ⟨heap, stack⟩ []
  else match (heap.vacate x).shell t with
    | none => .stuck
    | some (heap, shell, calls) => match heap.fill x (.link shell) with
      | some heap => .next ⟨heap, equations calls ++ stack⟩
      | none => .stuck

/-- A term equals itself if it has a total value. -/
def force (heap : Heap) (stack : List Frame) (a : Nat) : Move :=
  match heap.shell a with
  | some (heap, _, calls) => .next ⟨heap, equations calls ++ stack⟩
  | none => .stuck

def equate (heap : Heap) (stack : List Frame) (a b : Nat) : Move :=
  match heap.cell a, heap.cell b with
  | .call _ _, _ => .next ⟨heap, .demand a :: .equate a b :: stack⟩
  | _, .call _ _ => .next ⟨heap, .demand b :: .equate a b :: stack⟩
  | left, right =>
    if a = b then force heap stack a
    else match left, right with
      | .unknown, _ => bind heap stack a b
      | _, .unknown => bind heap stack b a
      | .con c as, .con d bs =>
        if c = d ∧ as.length = bs.length then .next ⟨heap, equations (as.zip bs) ++ .merge a b :: stack⟩
        else .fork ⟨heap, stack⟩ []
      | _, _ => .stuck

/-- Links one of two equal terms to the other, so that they are not compared again. No verdict depends on it. -/
def merge (heap : Heap) (stack : List Frame) (a b : Nat) : Move :=
  match heap.cell a with
  | .con c args =>
    if a ≠ b ∧ heap.copies c args b then
      let heap := heap.vacate a
      if heap.copies c args b then
        match heap.fill a (.link b) with
        | some heap => .next ⟨heap, stack⟩
        | none => .stuck
      else .stuck
    else .next ⟨heap, stack⟩
  | _ => .next ⟨heap, stack⟩

def step (heap : Heap) (stack : List Frame) : Frame → Move
  | .demand a => demand P trees heap stack a
  | .decide call rows tree => decide P heap stack call rows tree
  | .equate a b => equate heap stack (heap.resolve a) (heap.resolve b)
  | .merge a b => merge heap stack (heap.resolve a) (heap.resolve b)

/-- The first state. The cell of a variable is at its number. -/
def start (variables : Nat) (goal : List (Equation Term)) : State :=
  let (heap, pairs) := Heap.buildPairs P (Array.replicate variables .unknown) (sides goal)
  ⟨heap, equations pairs⟩

/-- Entering a call takes a unit of fuel. -/
def cost (heap : Heap) : Frame → Nat
  | .demand a => if heap.cell a matches .call _ _ then 1 else 0
  | _ => 0

/-- Follows the choices, and gives the heap in which the goal is solved. -/
def run : (turns fuel : Nat) → List Nat → State → Option Heap
  | 0, _, _, _ => none
  | _, _, choices, ⟨heap, []⟩ => if choices.isEmpty then some heap else none
  | turns + 1, fuel, choices, ⟨heap, frame :: stack⟩ =>
    let spent := cost heap frame
    if fuel < spent then none
    else match step P trees heap stack frame with
      | .stuck => none
      | .next s => run turns (fuel - spent) choices s
      | .fork s [only] => match s.take P only with
        | some s => run turns fuel choices s
        | none => none
      | .fork s alternatives => match fuel, choices with
        | fuel + 1, choice :: choices => match alternatives[choice]?.bind (s.take P) with
          | some s => run turns fuel choices s
          | none => none
        | _, _ => none

/-- The term at a cell. An unknown, or a call that is being evaluated, is a variable. -/
def Heap.term (heap : Heap) : (depth a : Nat) → Term
  | 0, a => .var a
  | depth + 1, a => match heap.cell a with
    | .link b => heap.term depth b
    | .con c args => .app (.symbol c) (args.map (heap.term depth))
    | .call f args => .app f (args.map (heap.term depth))
    | _ => .var a

/-- The equations that remain to be solved. -/
def State.pending (s : State) : List (Equation Term) := s.stack.filterMap fun
  | .equate a b => some ⟨s.heap.term s.heap.size a, .strict, s.heap.term s.heap.size b⟩
  | _ => none

/-- What closes a branch of a tree of runs. -/
inductive End
  | answer (position : Nat)
  /-- After so many calls have been entered, a model refutes the branch that is about to enter the next. -/
  | refuted (calls model : Nat)

/-- The model that is due, if `spent` says that a call is entered. -/
def End.due : (spent : Nat) → List End → Option (Nat × List End)
  | 1, .refuted 0 model :: ends => some (model, ends)
  | _, _ => none

def End.count (spent : Nat) : List End → List End
  | .refuted calls model :: ends => .refuted (calls - spent) model :: ends
  | ends => ends

/-- Follows every branch from these states, depth first. Each that does not fail must be closed by the next end. -/
def explore (covers : Nat → Heap → Bool) (refutes : Nat → State → Bool) :
    (turns fuel : Nat) → List End → List State → Bool
  | 0, _, _, _ => false
  | _, _, ends, [] => ends.isEmpty
  | turns + 1, fuel, ends, ⟨heap, []⟩ :: others => match ends with
    | .answer answer :: ends => covers answer heap && explore covers refutes turns fuel ends others
    | _ => false
  | turns + 1, fuel, ends, ⟨heap, frame :: stack⟩ :: others =>
    let spent := cost heap frame
    match End.due spent ends with
    | some (model, ends) => refutes model ⟨heap, frame :: stack⟩ && explore covers refutes turns fuel ends others
    | none =>
    let ends := End.count spent ends
    if fuel < spent then false
    else match step P trees heap stack frame with
      | .stuck => false
      | .next s => explore covers refutes turns (fuel - spent) ends (s :: others)
      | .fork s alternatives =>
        let spent := if alternatives.length = 1 then 0 else alternatives.length
        if fuel < spent then false
        else match alternatives.mapM (s.take P) with
          | some children => explore covers refutes turns (fuel - spent) ends (children ++ others)
          | none => false

end Narrowcert.Machine
