import Narrowcert.Semantics.Terms

/-! # Conditional rewriting (Marin 2000, Defs 21, 50, 51) -/

namespace Narrowcert.Program

/-- Values are built from saturated constructors and from variables, applied or not. -/
inductive Value (P : Program) : Term → Prop
  | var : (∀ t ∈ args, Value P t) → Value P (.spine (.var x) args)
  | constructor : P.constructors c = some args.length → (∀ t ∈ args, Value P t) →
      Value P (.app (.symbol c) args)
  | curried : P.constructors c = some args.length → (∀ t ∈ args, Value P t) →
      Value P (.spine (.app (.symbol c) []) args)

/-- `step` is closed under contexts, and has each rule instance whose conditions hold in it. -/
structure Closed (P : Program) (logic : Logic) (step : Term → Term → Prop) : Prop where
  context : step s t → step (.app f (before ++ s :: after)) (.app f (before ++ t :: after))
  rule : r ∈ P.rules → ∀ σ, (∀ c ∈ r.conditions, (c.map (.subst σ)).Holds logic step P.Value) →
    step (r.left.subst σ) (r.right.subst σ)

/-- The rewrite relation: the least closed one. -/
def Step (P : Program) (logic : Logic) (s t : Term) : Prop :=
  ∀ step, P.Closed logic step → step s t

/-- Every equation of the goal holds under the answer. -/
def Solves (P : Program) (logic : Logic) (goal : List (Equation Term)) (answer : Substitution) : Prop :=
  ∀ e ∈ goal, (e.map (.subst answer)).Holds logic (P.Step logic) P.Value

end Narrowcert.Program
