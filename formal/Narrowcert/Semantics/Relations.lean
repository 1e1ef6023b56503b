/-! # The five relations of a rewrite step, and what equations ask for (Marin 2000, Defs 50, 51) -/

namespace Narrowcert

/-- The reflexive and transitive closure. -/
inductive Star (step : α → α → Prop) : α → α → Prop
  | refl : Star step a a
  | head : step a b → Star step b c → Star step a c

inductive Relation
  | reduces | joins | converts | strictlyJoins | strictlyReduces
  deriving DecidableEq

def Relation.Holds (step : α → α → Prop) (value : α → Prop) : Relation → α → α → Prop
  | reduces, s, t => Star step s t
  | joins, s, t => ∃ u, Star step s u ∧ Star step t u
  | converts, s, t => Star (fun a b => step a b ∨ step b a) s t
  | strictlyJoins, s, t => ∃ v, value v ∧ Star step s v ∧ Star step t v
  | strictlyReduces, s, t => value t ∧ Star step s t

inductive Logic
  | gorc | rewriting | conversion
  deriving DecidableEq

/-- `=`, `==`, `|>` and `>>`. -/
inductive Operator
  | equal | strict | reduces | strictlyReduces
  deriving DecidableEq

/-- The two readings of `=` are all that parts `rewriting` from `conversion`. -/
def Operator.relation (logic : Logic) : Operator → Relation
  | equal => if logic = .conversion then .converts else .joins
  | strict => .strictlyJoins
  | reduces => .reduces
  | strictlyReduces => .strictlyReduces

structure Equation (α : Type) where
  left : α
  operator : Operator
  right : α

def Equation.map (f : α → β) (e : Equation α) : Equation β := ⟨f e.left, e.operator, f e.right⟩

def Equation.Holds (logic : Logic) (step : α → α → Prop) (value : α → Prop) (e : Equation α) : Prop :=
  (e.operator.relation logic).Holds step value e.left e.right

/-- `left → right ⇐ conditions`. -/
structure Rule (α : Type) where
  left : α
  right : α
  conditions : List (Equation α)

def Rule.map (f : α → β) (r : Rule α) : Rule β := ⟨f r.left, f r.right, r.conditions.map (.map f)⟩

end Narrowcert
