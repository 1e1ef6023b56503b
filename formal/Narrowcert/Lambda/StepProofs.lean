import Narrowcert.Lambda.TypingProofs

/-! # Each higher-order step that passes is true -/

namespace Narrowcert.Env

open Lambda

abbrev LambdaRewrites (e : Env) (R : Lambda.Term → Lambda.Term → Prop) (r : Option Relation) (s t : Nat) : Prop :=
  ∀ r' ∈ r, r'.Holds R e.lambdaProgram.Value (e.lambda s) (e.lambda t)

/-- The substitution of a step, or the answer. -/
def valuesOf (e : Env) (record : Record) (step : Option Nat) (x : Nat) : Option Lambda.Term :=
  (record.substitutions.get step)[x]?.map e.lambda

variable {e : Env} {record : Record} {r : Relation} {s : ProofStep} {step : Option Nat} (w : e.Typed)
include w

theorem lambdaCongruence_sound (closed : e.lambdaProgram.Closed e.logic R) (H : e.Earlier (e.LambdaRewrites R) now)
    (inside : s.left < e.terms.size) (relation : s.relation = some r) (h : e.lambdaCongruenceOk flags now s r) :
    r.Holds R e.lambdaProgram.Value (e.lambda s.left) (e.lambda s.right) := by
  simp only [lambdaCongruenceOk, congruent, Bool.and_eq_true, decide_eq_true_eq, relation] at h
  obtain ⟨⟨heads, args⟩, valueHead⟩ := h.1.1.1
  clear h
  have args : Pointwise (r.Holds R e.lambdaProgram.Value) _ _ :=
    .through (f := e.lambda) (g := e.lambda) ((H.argumentwise args).imp (· r rfl))
  rw [w.formed.term s.right, ← heads]
  generalize (e.node s.right).args.map e.lambda = ts at args
  rcases w.formed.cases s.left with ⟨binder, body, node, term⟩ | ⟨head, parts, node, rigid, term⟩ <;>
    simp only [term, node] at args valueHead ⊢
  · obtain _ | ⟨inner, ⟨⟩⟩ := args
    exact inner.map (Lambda.Term.lam binder) closed.lam fun _ _ => .lam
  · have ⟨_, _, headType, _⟩ := w.head_typed inside node rigid
    rw [Term.build_app rigid]
    refine .congruence (fun _ _ _ _ => closed.arg) args fun strict _ _ => .app ?_
    rw [defined_atom (by simp [headType])]
    simpa [strict] using valueHead

variable (recorded : record.ok e.toCertificate)
include recorded

theorem normalises_sound (h : e.normalises record environment p) :
    Lambda.Instance (record.decode environment) 0 (e.lambda p.1) (e.lambda p.2) := by
  simp only [normalises, Bool.and_eq_true, decide_eq_true_eq] at h
  rw [← Record.same_terms w.formed recorded _ h.1.1, ← Record.same_terms w.formed recorded _ h.1.2]
  exact (Record.ok_sound recorded).2.2 _ _ _ h.2

theorem lambdaInstances_sound (h : e.lambdaInstances record step pairs) :
    (∀ x t, e.valuesOf record step x = some t →
      ∃ type, e.lambdaProgram.typeOf (.var x) = some type ∧ e.lambdaProgram.HasType t type) ∧
    ∀ p ∈ pairs, Lambda.Instance (.free (e.valuesOf record step)) 0 (e.lambda p.1) (e.lambda p.2) := by
  simp only [lambdaInstances, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq] at h
  have bound (x i : Nat) (found : (record.substitutions.get step)[x]? = some i) := h.1 (x, i) (by simpa)
  have same : record.decode (.free step) = .free (e.valuesOf record step) := by
    simp only [Record.decode, Substitutions.of, Substitution.map]
    exact congrArg _ (funext fun x => Option.map_congr fun i found =>
      Record.same_terms w.formed recorded i (bound x i found).1)
  refine ⟨fun x t found => ?_, fun p m => same ▸ normalises_sound w recorded (h.2 p m)⟩
  obtain ⟨i, value, rfl⟩ := Option.map_eq_some_iff.1 found
  have ⟨inside, fits⟩ := bound x i value
  have ⟨v, entry, fits⟩ := (Option.any_eq_true _ _).1 fits
  exact ⟨v.type, by simpa [Certificate.lambdaProgram] using ⟨v, entry, rfl⟩, w.hasType i inside _ fits⟩

theorem lambdaEquations {qs : List (Equation Nat)} (H : e.Earlier (e.LambdaRewrites R) now) (h : e.givesAll now qs ps)
    (matched : e.lambdaInstances record step pairs) (sub : e.sidePairs qs ps ⊆ pairs) :
    ∀ q ∈ qs, e.lambdaProgram.Satisfies e.logic R (e.valuesOf record step) (q.map e.lambda) := fun q m =>
  have ⟨_, _, holds, left, right⟩ := H.equations h (fun p m => (lambdaInstances_sound w recorded matched).2 p (sub m)) q m
  ⟨_, _, left, right, holds _ rfl⟩

theorem applied_sound (h : e.applied record f args t) : Applied (e.lambda f) (args.map e.lambda) (e.lambda t) := by
  simp only [applied, Bool.and_eq_true, Option.any_eq_true, List.all_eq_true, decide_eq_true_eq] at h
  obtain ⟨⟨⟨_, inside⟩, _⟩, body, found, result⟩ := h
  refine ⟨_, by simpa using w.formed.body found, ?_⟩
  rw [← List.map_congr_left fun a m => Record.same_terms w.formed recorded a (inside a m)]
  exact normalises_sound w recorded result

theorem lambdaInference_sound (closed : e.lambdaProgram.Closed e.logic R) (H : e.Earlier (e.LambdaRewrites R) now)
    (inside : s.left < e.terms.size ∧ s.right < e.terms.size) (relation : s.relation = some r)
    (h : e.lambdaInferenceOk record flags now s r)
    (assumed : ∀ h ∈ e.hypotheses, e.lambdaProgram.Assumes e.logic R (h.toEquation.map e.lambda)) :
    r.Holds R e.lambdaProgram.Value (e.lambda s.left) (e.lambda s.right) := by
  unfold lambdaInferenceOk at h
  split at h
  · exact lambdaCongruence_sound w closed H inside.1 relation h
  · exact lambdaCongruence_sound w closed H inside.1 relation h
  · simp only [Bool.and_eq_true, Option.any_eq_true] at h
    obtain ⟨lax, rule, member, ⟨_, conditions⟩, matched⟩ := h
    have ⟨typed, instances⟩ := lambdaInstances_sound w recorded matched
    refine .ofReduces (.single ?_) fun strict => by simp [strict] at lax
    exact closed.rule (List.mem_map.2 ⟨rule, by simpa using Array.mem_of_getElem? member, rfl⟩) typed
      (List.forall_mem_map.2 (lambdaEquations w recorded H conditions matched fun _ m => .tail _ (.tail _ m)))
      (instances (rule.left, s.left) (by simp)) (instances (rule.right, s.right) (by simp))
  · simp only [Bool.and_eq_true, Option.any_eq_true] at h
    obtain ⟨_, hypothesis, found, ⟨stronger, left⟩, right⟩ := h
    unfold laxHypothesis at found
    split at found <;> simp only [Option.filter_eq_some_iff, reduceCtorEq] at found
    exact ((assumed hypothesis (Array.mem_of_getElem? found.1)).2 (by simpa [Equation.map] using found.2) _ _ _
      (applied_sound w recorded left) (applied_sound w recorded right)).weaken stronger
  · exact H.structural (I := e.lambda) (fun h m => (assumed h m).1) (fun h => w.value _ inside.2 (by simpa using h)) h

end Narrowcert.Env
