import Narrowcert.Semantics.Crwl
import Narrowcert.Semantics.Rewriting

/-! # What a refutation claims -/

namespace Narrowcert

/-- No substitution solves the goal. Its terms may have any symbols, and need not be normalised. -/
def Program.Infeasible (P : Program) (logic : Logic) (goal : List (Equation Term)) : Prop :=
  ∀ θ, if logic = .gorc then ¬P.SolvesInGorc goal θ else ¬P.Solves logic goal θ

end Narrowcert
