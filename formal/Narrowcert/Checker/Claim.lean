import Narrowcert.Checker.Matching

/-! # Well-formed claims, as `docs/kernel.md` tabulates them -/

namespace Narrowcert

def distinct [BEq α] [Hashable α] (items : List α) : Bool := (Std.HashSet.ofList items).size == items.length

/-- Lean has no tables of Unicode letters, so every character beyond ASCII passes for one. -/
def isVariableName (name : String) : Bool :=
  let free (c : Char) := c == '_' || c.toNat > 127
  name != "_" && name.toList.head?.any (fun c => c.isUpper || free c) &&
    name.toList.all fun c => c.isAlphanum || c == '\'' || free c

def Equation.sides (q : Equation α) : List α := [q.left, q.right]

namespace Env

variable (e : Env)

/-- The variables of these terms, and whether one occurs twice. -/
def variablesOf (terms : List Nat) : Std.HashSet Nat × Bool := go plenty terms {} {} false
where
  go : Nat → List Nat → Std.HashSet Nat → Std.HashSet Nat → Bool → Std.HashSet Nat × Bool
    | fuel + 1, i :: rest, seen, found, twice =>
      if !(e.info i).hasVariable then go fuel rest seen found twice
      else if seen.contains i then go fuel rest seen found true
      else
        let rest := (e.node i).args ++ rest
        match (e.node i).head with
        | .var x => let twice := twice || found.contains x; go fuel rest (seen.insert i) (found.insert x) twice
        | _ => go fuel rest (seen.insert i) found twice
    | _, _, _, found, twice => (found, twice)

/-- The head of a term, seen through applications. -/
def spineHead (i : Nat) : Head :=
  match e.node i with
  | ⟨.apply, function :: _⟩ => if function < i then spineHead function else .apply
  | node => node.head

/-- The head of a term, seen through abstractions. -/
def bodyHead (i : Nat) : Head :=
  match e.node i with
  | ⟨.lambda type, body :: _⟩ => if body < i then bodyHead body else .lambda type
  | node => node.head

def distinctNames (variables : List Nat) : Bool :=
  variables.all (· < e.variables.size) && distinct (variables.map fun x => e.variables[x]?.map (·.name))

def total (i : Nat) : Bool := i < e.terms.size && (e.info i).context.isEmpty && !(e.info i).hasBottom

def sidesOk (left right : Nat) : Bool := e.total left && e.total right && (e.info left).type == (e.info right).type

def equationOk (q : Equation Nat) : Bool := e.sidesOk q.left q.right && (e.logic != .gorc || q.operator = .strict)

def signatureOk : Bool :=
  distinct e.types.toList &&
  e.types.zipIdx.all (fun | (.arrow source target, i) => source < i && target < i | _ => true) &&
  distinct (e.symbols.toList.map (·.name)) && e.variables.all (isVariableName ·.name) &&
  (e.logic != .gorc || (e.dialect = .firstOrder && e.hypotheses.isEmpty))

def ruleOk (r : RuleEntry) : Bool :=
  let listed := Std.HashSet.ofList r.variables
  e.sidesOk r.left r.right && r.conditions.all e.equationOk && e.isDefined (e.spineHead r.left) &&
  !(e.info r.left).nonPattern &&
  (e.logic != .gorc || ((e.node r.left).args.all (fun i => !(e.info i).hasDefined) && !(e.variablesOf [r.left]).2)) &&
  e.distinctNames r.variables &&
  (e.variablesOf (r.left :: r.right :: r.conditions.flatMap Equation.sides)).1.all listed.contains

def hypothesisOk (h : Hypothesis) : Bool :=
  e.equationOk h.toEquation && h.sides.all fun i =>
    if h.flexFlex then e.dialect != .applicative && e.bodyHead i matches .var _ else !(e.info i).hasDefined

def bindingOk (x i : Nat) : Bool :=
  e.total i && e.fitsVariable x i && (e.logic != .gorc || !(e.info i).hasDefined)

def answerNamesOk (answer : List (Nat × Nat)) : Bool :=
  let assumed := e.hypotheses.toList.flatMap (·.sides)
  let bound := Std.HashSet.ofList (answer.map (·.1))
  let shown := e.variablesOf (assumed ++ e.goal.flatMap Equation.sides ++ answer.map (·.2))
  bound.size == answer.length && (e.variablesOf assumed).1.all (!bound.contains ·) &&
    e.distinctNames (shown.1.insertMany bound).toList

def answerOk : Bool :=
  e.answer.all (fun b => e.bindingOk b.1 b.2) && e.hypotheses.all e.hypothesisOk && e.answerNamesOk e.answer

end Env
end Narrowcert
