import Narrowcert.Semantics.Relations

/-! # First-order terms, substitutions and programs. Symbols and variables are numbers. -/

namespace Narrowcert

/-- An applicative term is a first-order term over constants and the binary symbol `apply`. -/
inductive Fn
  | symbol (f : Nat)
  | apply

/-- Only CRWL gives `bottom` a meaning. -/
inductive Term
  | var (x : Nat)
  | bottom
  | app (f : Fn) (args : List Term)

abbrev Substitution := Nat → Term

mutual
  def Term.subst (σ : Substitution) : Term → Term
    | .var x => σ x
    | .bottom => .bottom
    | .app f args => .app f (Term.substAll σ args)

  def Term.substAll (σ : Substitution) : List Term → List Term
    | [] => []
    | t :: ts => t.subst σ :: Term.substAll σ ts
end

/-- The substitution with these bindings. Other variables stand for themselves. -/
def Substitution.of (bindings : List (Nat × Term)) : Substitution :=
  fun x => (bindings.lookup x).getD (.var x)

/-- The applicative term `head t₁ … tₙ`. -/
def Term.spine (head : Term) (args : List Term) : Term :=
  args.foldl (fun f t => .app .apply [f, t]) head

structure Program where
  /-- The arity of each constructor, and `none` for each defined symbol. -/
  constructors : Nat → Option Nat
  rules : List (Rule Term)

end Narrowcert
