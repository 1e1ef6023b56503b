import Narrowcert.Meaning

/-! # What a tree of runs claims. A run claims what a proof in `gorc` does. -/

namespace Narrowcert

/-- The variables of a goal. -/
def unknownsOf (goal : List (Equation Term)) : List Nat := goal.flatMap fun e => e.left.vars ++ e.right.vars

/-- On the goal's variables, each solution in GORC is an instance of one of the answers. -/
def Program.AllSolutions (P : Program) (goal : List (Equation Term)) (answers : List Substitution) : Prop :=
  ∀ θ, P.SolvesInGorc goal θ → ∃ answer ∈ answers, ∃ τ, ∀ x ∈ unknownsOf goal, θ x = (answer x).subst τ

/-- The substitution that a list of variables and positions of terms stands for. -/
def Certificate.substitutionOf (c : Certificate) (answer : List (Nat × Nat)) : Substitution :=
  .of (answer.map fun (x, i) => (x, c.term i))

end Narrowcert
