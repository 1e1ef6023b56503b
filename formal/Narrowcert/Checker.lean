import Narrowcert.Lambda.Steps

/-! # The checker: the claim, then each step in order, then the goal -/

namespace Narrowcert

inductive Place
  | claim | term (i : Nat) | rule (i : Nat) | step (i : Nat) | goal | trees | run | refutation

inductive Outcome
  | accepted
  | rejected (place : Place)
  | declined (what : String)

/-- Rejects at the first of `count` places that fails the test, and otherwise goes on. -/
@[inline] def require (place : Nat → Place) (count : Nat) (test : Nat → Bool) (rest : Unit → Outcome) : Outcome :=
  match (List.range count).find? (!test ·) with
  | some i => .rejected (place i)
  | none => rest ()

@[inline] def Env.checkClaim (e : Env) (termOk : Nat → Bool) (rest : Unit → Outcome) : Outcome :=
  require (fun _ => .claim) 1 (fun _ => e.signatureOk) fun _ =>
  require .term e.terms.size termOk fun _ =>
  require .rule e.rules.size (e.rules[·]?.all e.ruleOk) fun _ =>
  require (fun _ => .goal) 1 (fun _ => e.goal.all e.equationOk) fun _ =>
  require (fun _ => .claim) 1 (fun _ => e.answerOk) rest

def Env.check (e : Env) : Outcome :=
  e.checkClaim (fun i => e.wellShaped i && e.wellTyped i) fun _ =>
  require .step e.steps.size e.stepOk fun _ =>
  require (fun _ => .goal) 1 (fun _ => e.conclusionsOk) fun _ => .accepted

def Env.checkLambda (e : Env) : Outcome :=
  e.checkClaim e.lambdaTermOk fun _ =>
  require (fun _ => .claim) 1 (fun _ => distinct e.terms.toList) fun _ =>
  if e.steps.any e.appliesDerivedFact then .declined "the inference `application` on a derived or strict fact" else
  let (record, fragile) := (e.record, e.fragile)
  require (fun _ => .claim) 1 (fun _ => record.ok e.toCertificate) fun _ =>
  require .step e.steps.size (e.lambdaStepOk record fragile) fun _ =>
  require (fun _ => .goal) 1 (fun _ => e.lambdaConclusionsOk record) fun _ => .accepted

def check (c : Certificate) : Outcome := if c.dialect = .higherOrder then c.env.checkLambda else c.env.check

end Narrowcert
