import Narrowcert.Machine.Checker
import Narrowcert.Refutation.Determinism

/-! # The checker of refutations -/

namespace Narrowcert

inductive Refutation
  | model (listed : ListedModel)
  | determinism (erased : List Nat) (listed : List ListedModel)

def Refutation.holds (c : Certificate) (rules : List (Rule Term)) (goal : List (Equation Term)) : Refutation → Bool
  | .model listed => (c.model listed).any fun M =>
    let converts := c.logic = .conversion && (goal ++ rules.flatMap (·.conditions)).any (·.operator = .equal)
    (!converts || M.isSymmetric) && M.isModel c.logic rules && M.refutes c.logic goal
  | .determinism erased listed => (listed.mapM c.model).any fun models =>
    erased.all (· < c.symbols.size) && Determinism.refutes erased models rules goal

def checkRefutation (c : Certificate) (refutation : Refutation) : Outcome :=
  let e := c.env
  require (fun _ => .claim) 1 (fun _ => c.dialect != .higherOrder) fun _ =>
  e.checkClaim (fun i => e.wellShaped i && e.wellTyped i) fun _ =>
  if Machine.isTooLarge c then .declined "rules or a goal of more than 2^26 symbols" else
  let table := tabulate Term.build .bottom c.terms
  let arities := c.arities
  let P : Program := ⟨constructorArity c.symbols arities, c.rules.toList.map (·.toRule.map (table.getD · .bottom))⟩
  let goal := c.goal.map (.map (table.getD · .bottom))
  require (fun _ => .claim) 1 (fun _ => c.logic != .gorc || Machine.isCrwl P) fun _ =>
  if refutation.holds c P.rules goal then .accepted else .rejected .refutation

end Narrowcert
