import Narrowcert.Machine.Rows
import Narrowcert.Refutation.Model

/-! # The enlarged system, and the tests that it is confluent and that the goal clashes

A *shape* is a term without variables, in which ⊥ stands for anything. A condition `s |> q` of the enlarged system
asks that `s` reach a term of the shape `q`. -/

namespace Narrowcert.Determinism

mutual
  def erase (erased : List Nat) : Term → Term
    | .app (.symbol f) ts => if erased.contains f then .bottom else .app (.symbol f) (eraseAll erased ts)
    | .app .apply ts => .app .apply (eraseAll erased ts)
    | .var x => .var x
    | .bottom => .bottom

  def eraseAll (erased : List Nat) : List Term → List Term
    | [] => []
    | t :: ts => erase erased t :: eraseAll erased ts
end

mutual
  /-- The terms have different symbols at one position. -/
  def clash : Term → Term → Bool
    | .app f ss, .app g ts => f != g || clashAny ss ts
    | _, _ => false

  def clashAny : List Term → List Term → Bool
    | s :: ss, t :: ts => clash s t || clashAny ss ts
    | _, _ => false
end

mutual
  /-- No rule with one of these left sides applies at a symbol of the term, in any instance. -/
  def isInert (lefts : List Term) : Term → Bool
    | .app f ts => lefts.all (clash (.app f ts)) && areInert lefts ts
    | _ => true

  def areInert (lefts : List Term) : List Term → Bool
    | [] => true
    | t :: ts => isInert lefts t && areInert lefts ts
end

mutual
  /-- The part of a term that no rewriting changes. -/
  def shape (lefts : List Term) : Term → Term
    | .app f ts =>
      let kept := .app f (shapeAll lefts ts)
      if lefts.all (clash kept) then kept else .bottom
    | _ => .bottom

  def shapeAll (lefts : List Term) : List Term → List Term
    | [] => []
    | t :: ts => shape lefts t :: shapeAll lefts ts
end

/-- Binds `side` to `other`, if it is a variable that is neither `fixed` nor bound. -/
def define (fixed : List Nat) (bindings : List (Nat × Term)) (side other : Term) : Option (List (Nat × Term)) :=
  match side with
  | .var y =>
    if fixed.contains y || (bindings.lookup y).isSome then none else some ((y, other.subst (.of bindings)) :: bindings)
  | _ => none

def definitions (fixed : List Nat) : List (Equation Term) → List (Nat × Term) → List (Nat × Term)
  | [], bindings => bindings
  | e :: rest, bindings => definitions fixed rest <|
    (define fixed bindings e.right e.left).getD ((define fixed bindings e.left e.right).getD bindings)

/-- Each side of an equation must reach the shape of the other. -/
def demands (lefts : List Term) (θ : Substitution) (equations : List (Equation Term)) : List (Equation Term) :=
  let demand (s t : Term) : Equation Term := ⟨s.subst θ, .reduces, shape lefts (t.subst θ)⟩
  (equations.flatMap fun e => [demand e.left e.right, demand e.right e.left]).filter fun d => !d.right.same .bottom

def enlargeRule (lefts : List Term) (r : Rule Term) : Rule Term :=
  let θ := Substitution.of (definitions r.left.vars r.conditions [])
  ⟨r.left, r.right.subst θ, demands lefts θ r.conditions⟩

def kept (erased : List Nat) (rules : List (Rule Term)) : List (Rule Term) :=
  (rules.map (.map (erase erased))).filter fun r => !r.left.same r.right

mutual
  /-- The unifier of two linear terms that share no variable and do not clash. -/
  def overlay : Term → Term → List (Nat × Term)
    | .var x, t => [(x, t)]
    | .app f ss, .var y => [(y, .app f ss)]
    | .bottom, .var y => [(y, .bottom)]
    | .app _ ss, .app _ ts => overlayAll ss ts
    | _, _ => []

  def overlayAll : List Term → List Term → List (Nat × Term)
    | s :: ss, t :: ts => overlay s t ++ overlayAll ss ts
    | _, _ => []
end

def isImpossible (models : List Model) (conditions : List (Equation Term)) : Bool :=
  (conditions.any fun c => conditions.any fun d => c.left.same d.left && clash c.right d.right) ||
    models.any (·.refutes .rewriting conditions)

def renamed (parity : Nat) (r : Rule Term) : Rule Term := r.map (.subst fun x => .var (2 * x + parity))

def agree (models : List Model) (first second : Rule Term) : Bool :=
  let θ := Substitution.of (overlay first.left second.left)
  (first.right.subst θ).same (second.right.subst θ) ||
    isImpossible models ((first.conditions ++ second.conditions).map (.map (.subst θ)))

def isPattern (lefts : List Term) : Term → Bool
  | .app f ts => areInert lefts ts && (Term.app f ts).vars.Nodup
  | _ => false

/-- In a model of the enlarged system every element is above ⊥, so a term is above each shape that it has. -/
def forgetting : Rule Term := ⟨.var 0, .bottom, []⟩

def refutes (erased : List Nat) (models : List Model) (rules : List (Rule Term)) (goal : List (Equation Term)) : Bool :=
  let lefts := (kept erased rules).map (·.left)
  let system := (kept erased rules).map (enlargeRule lefts)
  let goal := goal.map (.map (erase erased))
  lefts.all (isPattern lefts) && models.all (·.isModel .rewriting (forgetting :: system)) &&
    (system.all fun first => system.all fun second =>
      clash first.left second.left || agree models (renamed 0 first) (renamed 1 second)) &&
    isImpossible models (demands lefts (.of (definitions [] goal [])) goal)

end Narrowcert.Determinism
