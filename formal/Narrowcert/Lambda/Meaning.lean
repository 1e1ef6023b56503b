import Narrowcert.Certificate
import Narrowcert.Semantics.Lambda

/-! # What a higher-order certificate claims -/

namespace Narrowcert

/-- An abstraction has no atom, and the other two heads are not higher-order. -/
def Head.atom : Head → Lambda.Atom
  | .symbol f => .symbol f
  | .var x => .var x
  | .bound index type => .bound index type
  | _ => .symbol 0

def Lambda.Term.build : Head → List Lambda.Term → Lambda.Term
  | .lambda type, [body] => .lam type body
  | head, args => .app head.atom args

namespace Certificate

/-- The λ-term at position `i`. -/
def lambda (c : Certificate) (i : Nat) : Lambda.Term :=
  (tabulate Lambda.Term.build (.build .bottom []) c.terms).getD i (.build .bottom [])

def lambdaProgram (c : Certificate) : Lambda.Program where
  arrow type := if let some (.arrow source target) := c.types[type]? then some (source, target) else none
  typeOf
    | .symbol f => c.symbols[f]?.map (·.type)
    | .var x => c.variables[x]?.map (·.type)
    | .bound _ type => some type
  defined
    | .symbol f => c.symbols[f]?.all (·.defined)
    | _ => false
  rules := c.rules.toList.map (·.toRule.map c.lambda)

/-- The goal holds under the answer, in every closed relation in which the hypotheses hold. -/
def LambdaValid (c : Certificate) : Prop :=
  ∀ step, c.lambdaProgram.Closed c.logic step →
    (∀ h ∈ c.hypotheses, c.lambdaProgram.Assumes c.logic step (h.toEquation.map c.lambda)) →
    ∀ e ∈ c.goal, c.lambdaProgram.Satisfies c.logic step (fun x => (c.answer.lookup x).map c.lambda) (e.map c.lambda)

end Certificate
end Narrowcert
