import Narrowcert.Checker
import Narrowcert.Machine.Meaning
import Narrowcert.Machine.Step
import Narrowcert.Refutation.Tables

/-! # The checkers of runs and of trees of runs -/

namespace Narrowcert
namespace Machine

mutual
  def isPattern (P : Program) : Term → Bool
    | .var _ => true
    | .app (.symbol c) ts => P.constructors c == some ts.length && arePatterns P ts
    | _ => false

  def arePatterns (P : Program) : List Term → Bool
    | [] => true
    | t :: ts => isPattern P t && arePatterns P ts
end

def isCrwl (P : Program) : Bool :=
  P.rules.all fun r => match r.left with
    | .app (.symbol f) ts =>
      P.constructors f == none && arePatterns P ts && r.left.vars.Nodup && r.conditions.all (·.operator = .strict)
    | _ => false

/-- A part of an answer. -/
inductive Part
  | entry (i : Nat)
  | variable (x : Nat)
  deriving DecidableEq, Hashable

/-- What must match for a part of an answer to match a cell. -/
def matching (c : Certificate) (heap : Heap) : Part × Nat → Option (List (Part × Nat))
  | (.variable _, _) => some []
  | (.entry i, a) => match (c.node i).head, heap.cell (heap.resolve a) with
    | .var x, _ => some [(.variable x, a)]
    | .symbol f, .con g args =>
      if f = g ∧ (c.node i).args.length = args.length then some (((c.node i).args.map .entry).zip args) else none
    | _, _ => none

/-- Lays an answer over the values of the unknowns, and gives each of its variables with each cell that it lands on. -/
def overlay (c : Certificate) (heap : Heap) (unknowns : List Nat) (answer : List (Nat × Nat)) :
    Option (List (Nat × Nat)) :=
  let roots := unknowns.map fun x => (((answer.lookup x).map Part.entry).getD (.variable x), x)
  (walk (matching c heap) plenty roots {}).map fun found =>
    found.toList.filterMap fun | (.variable x, a) => some (x, a) | _ => none

/-- What must be equal for two cells to be. -/
def comparing (heap : Heap) (pair : Nat × Nat) : Option (List (Nat × Nat)) :=
  if heap.resolve pair.1 = heap.resolve pair.2 then some []
  else match heap.cell (heap.resolve pair.1), heap.cell (heap.resolve pair.2) with
    | .con c as, .con d bs => if c = d ∧ as.length = bs.length then some (as.zip bs) else none
    | _, _ => none

/-- The values of the unknowns are an instance of the answer. -/
def covers (c : Certificate) (unknowns : List Nat) (answer : List (Nat × Nat)) (heap : Heap) : Bool :=
  (overlay c heap unknowns answer).any fun places =>
    let first := Map.of places
    (walk (comparing heap) plenty (places.map fun p => (first[p.1]?.getD p.2, p.2)) {}).isSome

/-- The answer is the values of the unknowns, with a variable for each cell that is still unknown. -/
def yields (c : Certificate) (unknowns : List Nat) (answer : List (Nat × Nat)) (heap : Heap) : Bool :=
  (overlay c heap unknowns answer).any fun places =>
    let names := Map.of (places.map fun p => (heap.resolve p.2, p.1))
    places.all fun p => heap.cell (heap.resolve p.2) matches .unknown && names[heap.resolve p.2]? == some p.1

def partsOk (P : Program) (heap : Heap) (a : Nat) : Option (List Nat) :=
  match heap.cell a with
  | .con c args => if P.constructors c = some args.length then some args else none
  | _ => some (heap.parts a)

/-- No path of constructors runs in a circle. The occurs check sees to that, but soundness does not rest on it. -/
def isFinite (P : Program) (heap : Heap) : Bool := (walk (partsOk P heap) plenty (List.range heap.size) {}).isSome

/-- The trees of the functions that have rules, which are listed in the order of the signature. -/
def readTrees (e : Env) (P : Program) (listed : List (List Decision)) : Option (Std.HashMap Nat Tree) := do
  let heads := Std.HashSet.ofList (e.rules.toList.map fun r => (e.node r.left).head)
  let functions := e.symbols.toList.zipIdx.filter fun (_, f) => heads.contains (.symbol f)
  guard (functions.length == listed.length)
  let trees ← (functions.zip listed).mapM fun ((symbol, f), decisions) => do
    let arity := e.typeArities.getD symbol.type 0
    let (tree, rest) ← readTree P plenty (rowsOf P (.symbol f) (List.range arity)) arity decisions
    guard rest.isEmpty
    return (f, tree)
  return .ofList trees

/-- This checker writes the rules and the goal out as trees. -/
def isTooLarge (c : Certificate) : Bool :=
  let limit := 2 ^ 26
  let sizes := tabulate (fun _ args => min limit (1 + args.sum)) 0 c.terms
  let terms := c.goal.flatMap Equation.sides ++
    c.rules.toList.flatMap fun r => r.left :: r.right :: r.conditions.flatMap Equation.sides
  (terms.map (sizes.getD · 0)).sum ≥ limit

/-- What both kinds of certificate need. `rest` gets the tables, the program, the goal, the trees and the first state. -/
@[inline] def prepare (e : Env) (listed : List (List Decision))
    (rest : Env → Program → List (Equation Term) → (Nat → Tree) → State → Outcome) : Outcome :=
  require (fun _ => .claim) 1 (fun _ => e.logic = .gorc) fun _ =>
  e.checkClaim (fun i => e.wellShaped i && e.wellTyped i) fun _ =>
  if isTooLarge e.toCertificate then .declined "rules or a goal of more than 2^26 symbols" else
  let table := tabulate Term.build .bottom e.terms
  let arities := e.arities
  let P : Program := ⟨constructorArity e.symbols arities, e.rules.toList.map (·.toRule.map (table.getD · .bottom))⟩
  let goal := e.goal.map (.map (table.getD · .bottom))
  require (fun _ => .claim) 1 (fun _ => isCrwl P && (unknownsOf goal).all (· < e.variables.size)) fun _ =>
  match readTrees e P listed with
  | none => .rejected .trees
  | some trees => rest e P goal (trees.getD · (.choose [])) (start P e.variables.size goal)

end Machine

open Machine

def checkRun (c : Certificate) (listed : List (List Decision)) (fuel : Nat) (choices : List Nat) : Outcome :=
  prepare c.env listed fun _ P goal trees first =>
    if (run P trees plenty fuel choices first).any fun heap =>
      yields c (unknownsOf goal) c.answer heap && isFinite P heap
    then .accepted else .rejected .run

/-- `ends` names an answer or one of the `models` for each branch that does not fail. -/
def checkTree (c : Certificate) (answers : Array (List (Nat × Nat))) (listed : List (List Decision)) (fuel : Nat)
    (ends : List End) (models : Array ListedModel) : Outcome :=
  prepare c.env listed fun e P goal trees first =>
    require (fun _ => .claim) 1
      (fun _ => answers.all fun answer => answer.all (fun b => e.bindingOk b.1 b.2) && e.answerNamesOk answer) fun _ =>
    let unknowns := unknownsOf goal
    let models := models.map fun listed => (c.model listed).filter (·.isModel .rewriting P.rules)
    require (fun _ => .refutation) 1 (fun _ => models.all (·.isSome)) fun _ =>
    if explore P trees (fun i heap => answers[i]?.any (covers c unknowns · heap))
      (fun i s => models[i]?.join.any (·.refutes .rewriting s.pending)) plenty fuel ends [first]
    then .accepted else .rejected .run

end Narrowcert
