import Narrowcert.Checker.Steps
import Narrowcert.Lambda.Normalise

/-! # The side conditions on higher-order terms and steps -/

namespace Narrowcert.Env

open Lambda

variable (e : Env)

def lambdaTermOk (i : Nat) : Bool :=
  let (node, info) := (e.node i, e.info i)
  formed e.toCertificate i && info.type.isSome && info.context.all (fun v => info.context.lookup v.1 == some v.2) &&
    match node.head with
    | .lambda binder => node.args.all fun body => (e.info body).context.all fun v => v.1 != 0 || v.2 == binder
    | _ => true

/-- For each step, whether a strict condition or hypothesis lies beneath it. -/
def fragile : Array Bool :=
  let strict (q : Equation Nat) := (q.operator.relation e.logic).strict
  e.steps.foldl (init := #[]) fun known s => known.push <| s.premises.any (known.getD · false) ||
    match s.inference with
    | .rule position => e.rules[position]?.any (·.conditions.any strict)
    | .hypothesis position => e.hypotheses[position]?.any (strict ·.toEquation)
    | _ => false

/-- The hypothesis that step `p` states, if it is not strict. -/
def laxHypothesis (p : Nat) : Option Hypothesis :=
  if let .hypothesis position := (e.step p).inference then
    e.hypotheses[position]?.filter fun h => h.operator = .equal || h.operator = .reduces
  else none

/-- The theorem covers `application` only where its premise is a hypothesis that is not strict. -/
def appliesDerivedFact (s : ProofStep) : Bool :=
  s.inference matches .application && s.premises.any (e.laxHypothesis · |>.isNone)

def substitutions : Substitutions where
  answer := .of e.answer
  steps := e.steps.map fun s => match s.inference with
    | .rule position => e.rules[position]?.elim {} fun rule => .of (rule.variables.zip s.terms)
    | _ => {}

/-- What the steps, in order, and then the goal need normalised. -/
def jobs : List Job :=
  let under (step : Option Nat) (terms : List Nat) : List Job := terms.map (⟨·, 0, .free step⟩)
  let ofStep (s : ProofStep) (now : Nat) : List Job := match s.inference with
    | .rule position => e.rules[position]?.elim [] fun rule =>
      under now (rule.left :: rule.right :: rule.conditions.flatMap Equation.sides)
    | .application => (s.premises.filterMap e.laxHypothesis).flatMap fun h =>
      (h.sides.filterMap (bodyAt e.terms s.terms.length)).map (⟨·, 0, .loose s.terms 0⟩)
    | _ => []
  -- A position past the table would be taken for a term that normalisation makes.
  let steps := e.steps.toList.zipIdx.filter (·.1.terms.all (· < e.terms.size))
  steps.flatMap (fun (s, now) => ofStep s now) ++ under none (e.goal.flatMap Equation.sides)

def record : Record :=
  let size := e.terms.foldl (· + 1 + ·.args.length) 0 + e.steps.foldl (fun n s => n + 1 + s.premises.length + s.terms.length) 0
  .of e.toCertificate e.substitutions e.jobs (2000000 + 32 * size)

variable (record : Record) (fragile : Array Bool) (now : Nat)

/-- The environment takes the first term of the pair to the second. -/
def normalises (environment : Environment) (pair : Nat × Nat) : Bool :=
  pair.1 < e.terms.size && pair.2 < e.terms.size && record.result plenty ⟨pair.1, 0, environment⟩ = some pair.2

/-- The substitution is typed, and takes the first term of each pair to the second. -/
def lambdaInstances (step : Option Nat) (pairs : List (Nat × Nat)) : Bool :=
  (record.substitutions.get step).toList.all (fun b => b.2 < e.terms.size && e.fitsVariable b.1 b.2) &&
    pairs.all (e.normalises record (.free step))

def applied (f : Nat) (args : List Nat) (t : Nat) : Bool :=
  f < e.terms.size && args.all (· < e.terms.size) &&
  ((e.info f).type.bind (e.result · (args.map e.info))).isSome &&
    (bodyAt e.terms args.length f).any fun body => e.normalises record (.loose args 0) (body, t)

def lambdaCongruenceOk (s : ProofStep) (r : Relation) : Bool :=
  let head := (e.node s.left).head
  let isFunction (i : Nat) := (e.node i).head matches .lambda _
  e.congruent now s && !(r.strict && e.isDefined head) && s.terms.isEmpty &&
  (s.inference matches .abstraction) == isFunction s.left &&
  (r.strict || !(head matches .var _ | .bound ..) ||
    s.premises.all fun p => !(fragile.getD p false && isFunction (e.step p).left))

def lambdaInferenceOk (s : ProofStep) (r : Relation) : Bool :=
  match s.inference, s.premises with
  | .congruence, _ | .abstraction, _ => e.lambdaCongruenceOk fragile now s r
  | .rule position, _ => !r.strict && e.rules[position]?.any fun rule =>
    rule.variables.length = s.terms.length && e.givesAll now rule.conditions s.premises &&
    e.lambdaInstances record now ((rule.left, s.left) :: (rule.right, s.right) :: e.sidePairs rule.conditions s.premises)
  | .application, [p] => e.gives now p r && !s.terms.isEmpty && (e.laxHypothesis p).any fun h =>
    (h.operator.relation e.logic).entails r &&
      e.applied record h.left s.terms s.left && e.applied record h.right s.terms s.right
  | _, _ => e.structuralOk now s r !(e.info s.right).hasDefined

def lambdaStepOk : Bool :=
  let s := e.step now
  s.left < e.terms.size && s.right < e.terms.size && s.relation.any (e.lambdaInferenceOk record fragile now s)

def lambdaConclusionsOk : Bool :=
  e.givesAll e.steps.size e.goal e.conclusions && e.lambdaInstances record none (e.sidePairs e.goal e.conclusions)

end Narrowcert.Env
