import Narrowcert.Semantics.Relations

/-! # The data of a certificate, as `docs/certificates.md` lays it out. Numbers are positions in its tables. -/

namespace Narrowcert

inductive Dialect
  | firstOrder | applicative | higherOrder
  deriving DecidableEq

inductive TypeEntry
  | base (name : String)
  | arrow (source target : Nat)
  deriving DecidableEq, Hashable

structure Symbol where
  name : String
  /-- Constructors and external symbols are alike to the checker. -/
  defined : Bool
  type : Nat
  /-- Only the program around the checker reads this, to decline a claim that needs a theory. -/
  external : Bool

structure Variable where
  name : String
  type : Nat

inductive Head
  | symbol (f : Nat) | var (x : Nat) | bound (index type : Nat) | lambda (type : Nat) | apply | bottom
  deriving DecidableEq, Hashable

structure Node where
  head : Head
  args : List Nat
  deriving DecidableEq, Hashable

inductive Inference
  | reflexivity | congruence | abstraction | application | rule (position : Nat) | transitivity | symmetry
  | weakening | hypothesis (position : Nat) | B | RR | DC | OR (position : Nat) | J

structure ProofStep where
  inference : Inference
  left : Nat
  /-- `none` is GORC's approximation. -/
  relation : Option Relation
  right : Nat
  premises : List Nat
  terms : List Nat

structure RuleEntry extends Rule Nat where
  variables : List Nat

structure Hypothesis extends Equation Nat where
  flexFlex : Bool

structure Certificate where
  logic : Logic
  dialect : Dialect
  types : Array TypeEntry
  symbols : Array Symbol
  variables : Array Variable
  terms : Array Node
  rules : Array RuleEntry
  goal : List (Equation Nat)
  answer : List (Nat × Nat)
  hypotheses : Array Hypothesis
  steps : Array ProofStep
  conclusions : List Nat

/-- The number of arguments of each type. -/
def Certificate.arities (c : Certificate) : Array Nat :=
  c.types.foldl (init := #[]) fun known type =>
    known.push (match type with | .base _ => 0 | .arrow _ target => known.getD target 0 + 1)

/-- The arity of symbol `f`, if it is a constructor. -/
def constructorArity (symbols : Array Symbol) (arities : Array Nat) (f : Nat) : Option Nat :=
  symbols[f]?.bind fun s => if s.defined then none else some (arities.getD s.type 0)

/-- Evaluates the table of terms from the first entry to the last, with `outside` for what is not in it. -/
@[specialize] def tabulate (build : Head → List α → α) (outside : α) (terms : Array Node) : Array α :=
  terms.foldl (init := #[]) fun known node => known.push (build node.head (node.args.map (known.getD · outside)))

end Narrowcert
