import Narrowcert.Semantics.Crwl

/-! # Decision trees, and the rules that remain at one of their nodes -/

namespace Narrowcert

deriving instance DecidableEq for Fn

mutual
  def Term.same : Term → Term → Bool
    | .var x, .var y => x == y
    | .bottom, .bottom => true
    | .app f ss, .app g ts => f == g && Term.sameAll ss ts
    | _, _ => false

  def Term.sameAll : List Term → List Term → Bool
    | [], [] => true
    | s :: ss, t :: ts => s.same t && Term.sameAll ss ts
    | _, _ => false
end

namespace Machine

/-- A node of a decision tree, as a certificate lists it. -/
inductive Decision
  | inspect (pattern : Nat)
  | guard
  | choose (lengths : List Nat)
  | apply

inductive Tree
  /-- A subtree for each constructor in the column. -/
  | inspect (column : Nat) (cases : List (Nat × Tree))
  | guard (next : Tree)
  /-- Each alternative takes so many of the rows. -/
  | choose (alternatives : List (Nat × Tree))
  | apply

/-- A rule, as far as it has been matched. -/
structure Row where
  /-- Each pattern with the address that it must match. -/
  patterns : List (Term × Nat)
  conditions : List (Term × Term)
  right : Term

def sides (conditions : List (Equation Term)) : List (Term × Term) := conditions.map fun c => (c.left, c.right)

/-- The rules for a call. -/
def rowsOf (P : Program) (f : Fn) (args : List Nat) : List Row :=
  P.rules.filterMap fun r => match r.left with
    | .app g ps => if g = f ∧ ps.length = args.length then some ⟨ps.zip args, sides r.conditions, r.right⟩ else none
    | _ => none

def constant (P : Program) : Term → Option Nat
  | .app (.symbol c) [] => if P.constructors c = some 0 then some c else none
  | _ => none

namespace Row

/-- The constructor in a column, its arguments, and the address that it must match. -/
def column (row : Row) (j : Nat) : Option (Nat × List Term × Nat) :=
  match row.patterns[j]? with
  | some (.app (.symbol c) ps, a) => some (c, ps, a)
  | _ => none

/-- The row after `c(args)` is found in a column, unless it has another constructor there. -/
def past (row : Row) (j c : Nat) (args : List Nat) : Option Row :=
  match row.column j with
  | some (d, ps, _) =>
    if d = c ∧ ps.length = args.length then
      some { row with patterns := row.patterns.take j ++ ps.zip args ++ row.patterns.drop (j + 1) }
    else none
  | none => none

/-- The address that a variable has matched. -/
def place (row : Row) (x : Nat) : Option Nat :=
  row.patterns.findSome? fun | (.var y, a) => if y = x then some a else none | _ => none

def hasPlaced (row : Row) (t : Term) : Bool := t.vars.all fun x => (row.place x).isSome

/-- The term with addresses for its variables. -/
def locate (row : Row) (t : Term) : Term := t.subst fun x => ((row.place x).map Term.var).getD .bottom

/-- If the next condition compares a term with a constant: the term, the constant, and the other conditions. -/
def nextGuard (P : Program) (row : Row) : Option (Term × Nat × List (Term × Term)) :=
  match row.conditions with
  | [] => none
  | (s, t) :: rest => match constant P t with
    | some c => some (s, c, rest)
    | none => (constant P s).map fun c => (t, c, rest)

/-- The row after the term of its guard, which must be `term`, has been built at `a`. -/
def guarded (P : Program) (row : Row) (term : Term) (a : Nat) : Option Row :=
  match row.nextGuard P with
  | some (t, c, rest) =>
    if row.hasPlaced t && (row.locate t).same term then
      some { row with patterns := (.app (.symbol c) [], a) :: row.patterns, conditions := rest }
    else none
  | none => none

/-- Only variables are left to match, and each has one place. -/
def hasMatched (row : Row) : Bool := row.patterns.all fun | (.var x, a) => row.place x == some a | _ => false

def terms (row : Row) : List Term := row.right :: row.conditions.flatMap fun c => [c.1, c.2]

def extraVariables (row : Row) : List Nat := ((row.terms.flatMap Term.vars).filter (row.place · |>.isNone)).eraseDups

def placing (row : Row) (xs addresses : List Nat) : Row :=
  { row with patterns := row.patterns ++ (xs.map Term.var).zip addresses }

end Row

/-- Deals all the rows out to the alternatives. -/
def deal (rows : List Row) : List (Nat × Tree) → Option (List (List Row × Tree))
  | [] => if rows.isEmpty then some [] else none
  | (length, tree) :: rest => (deal (rows.drop length) rest).map ((rows.take length, tree) :: ·)

/-- Reads a tree for these rows off the front of the decisions. Addresses from `free` on are unused.

No theorem rests on this: the machine tests each node again where it reaches it. -/
def readTree (P : Program) : Nat → List Row → Nat → StateT (List Decision) Option Tree
  | 0, _, _ => failure
  | depth + 1, rows, free => do
    let decision :: rest ← get | failure
    set rest
    let first :: others := rows | failure
    match decision with
    | .apply =>
      guard (others.isEmpty && first.hasMatched)
      return .apply
    | .guard =>
      let (t, _) ← first.nextGuard P
      let rows ← (rows.mapM (·.guarded P (first.locate t) free) : Option _)
      return .guard (← readTree P depth rows (free + 1))
    | .choose lengths =>
      guard (lengths.sum == rows.length && lengths.length ≥ 2 && lengths.all (· > 0))
      let parts ← deal rows (lengths.map (·, .apply))
      return .choose (← parts.mapM fun (part, _) => do return (part.length, ← readTree P depth part free))
    | .inspect pattern =>
      let (_, j) ← (first.patterns.zipIdx.filter (·.1.1 matches .app ..))[pattern]?
      let heads ← (rows.mapM fun row => (row.column j).map fun (c, ps, _) => (c, ps.length) : Option _)
      return .inspect j (← heads.eraseDups.mapM fun (c, arity) => do
        return (c, ← readTree P depth (rows.filterMap (·.past j c (List.range' free arity))) (free + arity)))

end Machine
end Narrowcert
