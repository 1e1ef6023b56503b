import Narrowcert.Checker.Claim
import Narrowcert.Proofs.Relations

/-! # The inferences, as `docs/kernel.md` tabulates them. `now` is the position of the step being checked. -/

namespace Narrowcert

def entails : Option Relation → Option Relation → Bool
  | some r, some needed => r.entails needed
  | none, none => true
  | _, _ => false

namespace Env

variable (e : Env) (now : Nat)

def step (p : Nat) : ProofStep := e.steps.getD p ⟨.B, 0, none, 0, [], []⟩

/-- Step `p` is earlier, and at least as strong as needed. -/
def gives (p : Nat) (needed : Option Relation) : Bool := p < now && entails (e.step p).relation needed

def premise (p : Nat) (needed : Option Relation) (left right : Nat) : Bool :=
  e.gives now p needed && (e.step p).left = left && (e.step p).right = right

def argumentwise (needed : Option Relation) : List Nat → List Nat → List Nat → Bool
  | [], [], [] => true
  | p :: ps, s :: ss, t :: ts => e.premise now p needed s t && argumentwise needed ps ss ts
  | _, _, _ => false

def congruent (s : ProofStep) : Bool :=
  (e.node s.left).head = (e.node s.right).head &&
    e.argumentwise now s.relation s.premises (e.node s.left).args (e.node s.right).args

/-- Each of these steps has the relation that its equation asks for. -/
def givesAll (equations : List (Equation Nat)) (steps : List Nat) : Bool :=
  all₂ (fun q p => e.gives now p (q.operator.relation e.logic)) equations steps

/-- The sides of each equation, with the terms that its step has for them. -/
def sidePairs (equations : List (Equation Nat)) (steps : List Nat) : List (Nat × Nat) :=
  (equations.zip steps).flatMap fun (q, p) => [(q.left, (e.step p).left), (q.right, (e.step p).right)]

def instances (σ : Map) (pairs : List (Nat × Nat)) : Bool := e.matches σ (e.images pairs) pairs

/-- Strict congruence over an applicative spine with `count` arguments, from its last premise to its first. -/
def strictSpine (r : Relation) (count : Nat) : List Nat → Nat → Nat → Bool
  | [], left, right =>
    (e.node left).head = (e.node right).head && (e.node left).head != .apply &&
      ((e.info left).shape = .flexible || (e.info left).shape = .lacks count)
  | p :: ps, left, right => match e.node left, e.node right with
    | ⟨.apply, [f, s]⟩, ⟨.apply, [g, t]⟩ => e.premise now p r s t && strictSpine r count ps f g
    | _, _ => false

def congruenceOk (s : ProofStep) (r : Relation) : Bool :=
  if r.strict && e.dialect = .applicative then
    e.strictSpine now r s.premises.length s.premises.reverse s.left s.right
  else e.congruent now s && !(r.strict && (e.isDefined (e.node s.left).head || (e.node s.left).head = .bottom))

def ruleInstanceOk (s : ProofStep) (rule : RuleEntry) : Bool :=
  all₂ (fun x i => i < e.terms.size && e.fitsVariable x i) rule.variables s.terms &&
  e.givesAll now rule.conditions s.premises &&
  e.instances (.of (rule.variables.zip s.terms))
    ((rule.left, s.left) :: (rule.right, s.right) :: e.sidePairs rule.conditions s.premises)

/-- The inferences that look at no term's structure. `isValue` tells whether the right side is a value. -/
def structuralOk (s : ProofStep) (r : Relation) (isValue : Bool) : Bool :=
  s.terms.isEmpty && match s.inference, s.premises with
    | .reflexivity, [] => s.left = s.right && (!r.strict || isValue)
    | .transitivity, [p, q] =>
      e.premise now p r.leading s.left (e.step p).right && e.premise now q r (e.step p).right s.right
    | .symmetry, [p] => r.symmetric && e.premise now p r s.right s.left
    | .weakening, [p] =>
      e.premise now p r s.left s.right || (isValue && e.premise now p Relation.reduces s.left s.right)
    | .hypothesis h, [] => e.hypotheses[h]?.any fun h =>
      h.left = s.left && h.right = s.right && (h.operator.relation e.logic).entails r
    | _, _ => false

def rewritingOk (s : ProofStep) (r : Relation) : Bool :=
  match s.inference with
  | .congruence => s.terms.isEmpty && e.congruenceOk now s r
  | .rule position => !r.strict && e.rules[position]?.any (e.ruleInstanceOk now s)
  | _ => e.structuralOk now s r (e.info s.right).shape.isValue

def outerReductionOk (s : ProofStep) (rule : RuleEntry) (passing conditions : List Nat) (body : Nat) : Bool :=
  let passed := passing.map fun p => (e.step p).right
  let patterns := (e.node rule.left).args
  let pairs := (rule.right, (e.step body).left) :: (patterns.zip passed ++ e.sidePairs rule.conditions conditions)
  let images := e.images pairs
  let σ := e.bindings images
  (e.node s.left).head matches .symbol _ && (e.node s.left).head = (e.node rule.left).head &&
  (e.node s.right).head != .bottom && patterns.length = passed.length &&
  e.argumentwise now none passing (e.node s.left).args passed && e.givesAll now rule.conditions conditions &&
  e.premise now body none (e.step body).left s.right && e.matches σ images pairs &&
  σ.toList.all fun b => !(e.info b.2).hasDefined && e.fitsVariable b.1 b.2

def gorcOk (s : ProofStep) : Bool :=
  match s.inference, s.relation, s.premises with
  | .B, none, [] => (e.node s.right).head = .bottom
  | .RR, none, [] => (e.node s.left).head matches .var _ && s.left = s.right
  | .DC, none, _ => (e.node s.left).head matches .symbol _ && !e.isDefined (e.node s.left).head && e.congruent now s
  | .OR position, none, premises =>
    let arity := (e.node s.left).args.length
    e.rules[position]?.any fun rule => (premises.drop arity).getLast?.any
      (e.outerReductionOk now s rule (premises.take arity) (premises.drop arity).dropLast)
  | .J, some .strictlyJoins, [p, q] =>
    let t := (e.step p).right
    e.premise now p none s.left t && e.premise now q none s.right t &&
      !(e.info t).hasBottom && !(e.info t).hasDefined
  | _, _, _ => false

def stepOk : Bool :=
  let s := e.step now
  s.left < e.terms.size && s.right < e.terms.size &&
    if e.logic = .gorc then s.terms.isEmpty && e.gorcOk now s else s.relation.any (e.rewritingOk now s)

def conclusionsOk : Bool :=
  e.givesAll e.steps.size e.goal e.conclusions && e.instances (.of e.answer) (e.sidePairs e.goal e.conclusions)

end Env
end Narrowcert
