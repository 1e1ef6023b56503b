import Narrowcert.Semantics.Terms

/-! # BRC and GORC (González-Moreno et al. 1999, Defs 4.1, 4.2) -/

namespace Narrowcert

inductive Statement
  /-- `e → t` -/
  | approx (e t : Term)
  /-- `a ⋈ b` -/
  | join (a b : Term)

inductive Totality
  | total | withBottom

mutual
  /-- The occurrences of variables. -/
  def Term.vars : Term → List Nat
    | .var x => [x]
    | .bottom => []
    | .app _ args => Term.varsAll args

  def Term.varsAll : List Term → List Nat
    | [] => []
    | t :: ts => t.vars ++ Term.varsAll ts
end

namespace Program

/-- The paper's CTerm and CTerm⊥. -/
inductive CTerm (P : Program) : Totality → Term → Prop
  | var : CTerm P k (.var x)
  | bottom : CTerm P .withBottom .bottom
  | app : P.constructors c = some ts.length → (∀ t ∈ ts, CTerm P k t) → CTerm P k (.app (.symbol c) ts)

/-- The paper's programs: linear constructor patterns under a defined symbol, and strict conditions. -/
def IsCrwl (P : Program) : Prop :=
  ∀ r ∈ P.rules, ∃ f ts, r.left = .app (.symbol f) ts ∧ P.constructors f = none ∧
    (∀ t ∈ ts, P.CTerm .total t) ∧ r.left.vars.Nodup ∧ ∀ c ∈ r.conditions, c.operator = .strict

inductive BRC (P : Program) : Statement → Prop
  | B : BRC P (.approx e .bottom)
  | MN : es.length = es'.length → (∀ p ∈ es.zip es', BRC P (.approx p.1 p.2)) →
      BRC P (.approx (.app h es) (.app h es'))
  | RF : BRC P (.approx e e)
  | R : r ∈ P.rules → (∀ x, P.CTerm .withBottom (σ x)) →
      (∀ c ∈ r.conditions, BRC P (.join (c.left.subst σ) (c.right.subst σ))) →
      BRC P (.approx (r.left.subst σ) (r.right.subst σ))
  | TR : BRC P (.approx e e') → BRC P (.approx e' e'') → BRC P (.approx e e'')
  | J : BRC P (.approx a t) → BRC P (.approx b t) → P.CTerm .total t → BRC P (.join a b)

inductive GORC (P : Program) : Statement → Prop
  | B : GORC P (.approx e .bottom)
  | RR : GORC P (.approx (.var x) (.var x))
  | DC : P.constructors c = some ts.length → (∀ t ∈ ts, P.CTerm .withBottom t) →
      es.length = ts.length → (∀ p ∈ es.zip ts, GORC P (.approx p.1 p.2)) →
      GORC P (.approx (.app (.symbol c) es) (.app (.symbol c) ts))
  | OR : r ∈ P.rules → (∀ x, P.CTerm .withBottom (σ x)) → r.left.subst σ = .app f ts → t ≠ .bottom →
      es.length = ts.length → (∀ p ∈ es.zip ts, GORC P (.approx p.1 p.2)) →
      (∀ c ∈ r.conditions, GORC P (.join (c.left.subst σ) (c.right.subst σ))) →
      GORC P (.approx (r.right.subst σ) t) →
      GORC P (.approx (.app f es) t)
  | J : GORC P (.approx a t) → GORC P (.approx b t) → P.CTerm .total t → GORC P (.join a b)

/-- The answer is a total constructor substitution, under which every equation of the goal joins. -/
def SolvesInGorc (P : Program) (goal : List (Equation Term)) (answer : Substitution) : Prop :=
  (∀ x, P.CTerm .total (answer x)) ∧
    ∀ e ∈ goal, e.operator = .strict ∧ P.GORC (.join (e.left.subst answer) (e.right.subst answer))

end Program
end Narrowcert
