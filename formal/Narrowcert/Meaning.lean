import Narrowcert.Certificate
import Narrowcert.Semantics.Crwl
import Narrowcert.Semantics.Rewriting

/-! # What a first-order or applicative certificate claims. Its proof plays no part here. -/

namespace Narrowcert

def Term.build : Head → List Term → Term
  | .symbol f, args => .app (.symbol f) args
  | .apply, args => .app .apply args
  | .var x, _ => .var x
  | _, _ => .bottom

namespace Certificate

/-- The term at position `i`. -/
def term (c : Certificate) (i : Nat) : Term := (tabulate Term.build .bottom c.terms).getD i .bottom

def program (c : Certificate) : Program where
  constructors := constructorArity c.symbols c.arities
  rules := c.rules.toList.map (·.toRule.map c.term)

def equations (c : Certificate) : List (Equation Term) := c.goal.map (.map c.term)

def substitution (c : Certificate) : Substitution := .of (c.answer.map fun (x, i) => (x, c.term i))

/-- The substitutions that keep values values. An applicative variable may be applied, so it is only renamed. -/
def Instance (c : Certificate) (θ : Substitution) : Prop :=
  ∀ x, if c.dialect = .applicative then ∃ y, θ x = .var y else c.program.Value (θ x)

/-- In `gorc`, the answer solves the goal. In the other logics, each instance of the answer that meets the
hypotheses does, in the program's rewrite relation and in every larger one, such as rewriting modulo a theory. -/
def Valid (c : Certificate) : Prop :=
  if c.logic = .gorc then c.program.SolvesInGorc c.equations c.substitution
  else ∀ step θ, c.program.Closed c.logic step → c.Instance θ →
    (∀ h ∈ c.hypotheses, ((h.toEquation.map c.term).map (.subst θ)).Holds c.logic step c.program.Value) →
    ∀ e ∈ c.equations, ((e.map (.subst c.substitution)).map (.subst θ)).Holds c.logic step c.program.Value

end Certificate
end Narrowcert
