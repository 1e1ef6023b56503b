import Narrowcert.Semantics.Crwl

/-! # Finite models, and the tests that enumerate them. The elements are the numbers below `size`. -/

namespace Narrowcert

structure Model.Table where
  arity : Nat := 0
  /-- In the order of the tuples, where the last argument changes fastest. -/
  entries : Array Nat := #[]

structure Model where
  /-- For each element, the others that it is above. -/
  order : Array (List Nat)
  symbols : Array Model.Table
  apply : Model.Table

def Equation.vars (e : Equation Term) : List Nat := e.left.vars ++ e.right.vars

namespace Model

variable (M : Model)

def size : Nat := M.order.size

def ge (a b : Nat) : Bool := a == b || (M.order.getD a []).contains b

def every (test : Nat → Bool) : Bool := (List.range M.size).all test

def isSymmetric : Bool := M.every fun a => M.every fun b => !M.ge a b || M.ge b a

def isTransitive : Bool :=
  M.every fun a => M.every fun b => !M.ge a b || M.every fun c => !M.ge b c || M.ge a c

def table : Fn → Table
  | .symbol f => M.symbols.getD f {}
  | .apply => M.apply

/-- A symbol that has no table, or another number of arguments than its table, is the constant 0. -/
def lookUp (table : Table) (args : List Nat) : Nat :=
  if args.length = table.arity then table.entries.getD (args.foldl (· * M.size + ·) 0) 0 % M.size else 0

def everyTuple : Nat → (List Nat → Bool) → Bool
  | 0, test => test []
  | length + 1, test => M.every fun a => everyTuple length fun rest => test (a :: rest)

def isMonotone (table : Table) : Bool :=
  M.everyTuple table.arity fun args => (List.range args.length).all fun i => M.every fun b =>
    !M.ge (args.getD i 0) b || M.ge (M.lookUp table args) (M.lookUp table (args.set i b))

mutual
  def eval (α : Nat → Nat) : Term → Nat
    | .var x => α x
    | .bottom => 0
    | .app f ts => M.lookUp (M.table f) (evalAll α ts)

  def evalAll (α : Nat → Nat) : List Term → List Nat
    | [] => []
    | t :: ts => eval α t :: evalAll α ts
end

/-- What is true of the values of two terms that stand in the relation. -/
def relates (a b : Nat) : Relation → Bool
  | .reduces | .strictlyReduces => M.ge a b
  | .joins | .strictlyJoins => (List.range M.size).any fun c => M.ge a c && M.ge b c
  | .converts => M.ge a b || !M.isSymmetric

def meets (logic : Logic) (α : Nat → Nat) (e : Equation Term) : Bool :=
  M.relates (M.eval α e.left) (M.eval α e.right) (e.operator.relation logic)

def enumerate : List Nat → ((Nat → Nat) → Bool) → Bool
  | [], test => test fun _ => 0
  | x :: xs, test => M.every fun a => enumerate xs fun α => test fun y => if y = x then a else α y

/-- The test holds for all values of these variables, and those are few enough to try. -/
def always (occurrences : List Nat) (test : (Nat → Nat) → Bool) : Bool :=
  let xs := occurrences.eraseDups
  M.size ^ xs.length ≤ 2 ^ 28 && M.enumerate xs test

def satisfies (logic : Logic) (r : Rule Term) : Bool :=
  M.always (r.left.vars ++ r.right.vars ++ r.conditions.flatMap Equation.vars) fun α =>
    !r.conditions.all (M.meets logic α) || M.ge (M.eval α r.left) (M.eval α r.right)

def isModel (logic : Logic) (rules : List (Rule Term)) : Bool :=
  0 < M.size && M.isTransitive && ({} :: M.apply :: M.symbols.toList).all M.isMonotone &&
    rules.all (M.satisfies logic)

def refutes (logic : Logic) (goal : List (Equation Term)) : Bool :=
  M.always (goal.flatMap Equation.vars) fun α => !goal.all (M.meets logic α)

end Model
end Narrowcert
