import Narrowcert.Checker
import Narrowcert.Lambda.StepProofs
import Narrowcert.Proofs.GorcSteps
import Narrowcert.Proofs.RewritingSteps

/-! # What the checker accepts is true -/

namespace Narrowcert

theorem require_accepted : require place count test rest = .accepted ↔ (∀ i < count, test i) ∧ rest () = .accepted := by
  unfold require
  split <;> rename_i found
  · have := List.find?_some found
    have := List.mem_of_find?_eq_some found
    grind
  · simp_all

theorem Env.check_sound {e : Env} (h : e.check = .accepted) : e.Valid := by
  simp only [Env.check, Env.checkClaim, require_accepted, Nat.lt_one_iff, forall_eq, Bool.and_eq_true] at h
  obtain ⟨signature, terms, _, goal, answer, steps, conclusions, _⟩ := h
  have w : e.Shaped := fun i =>
    if inside : i < e.terms.size then (terms i inside).1 else by simp [Env.wellShaped, Certificate.node, inside]
  simp only [Env.conclusionsOk, Env.instances, Bool.and_eq_true] at conclusions
  unfold Certificate.Valid Certificate.equations
  rw [← Env.decode_answer]
  split <;> rename_i logic <;> simp only [Env.stepOk, logic, if_true, if_false, Bool.and_eq_true] at steps
  · have plain : e.dialect ≠ .applicative := by simp [Env.signatureOk, logic] at signature; grind
    have H : e.Earlier e.Derivable e.steps.size :=
      Env.earlier_all Env.Derivable.weaken fun now m H => Env.gorc_sound w H plain (steps now m).2.2
    refine ⟨Env.decode_cterm fun x i found => ?_, List.forall_mem_map.2 fun q m => ⟨?_, ?_⟩⟩
    · have member : (x, i) ∈ e.answer := by
        obtain ⟨_, _, split, _⟩ := List.lookup_eq_some_iff.1 (Map.of_get ▸ found)
        simp [split]
      simp only [Env.answerOk, Bool.and_eq_true, List.all_eq_true] at answer
      have ok := answer.1.1 _ member
      simp [Env.bindingOk, Env.total, logic] at ok
      exact w.cterm plain i ok.2 fun _ => ok.1.1.2
    · have ok := List.all_eq_true.1 goal q m
      simp [Env.equationOk, logic] at ok
      exact ok.2
    · exact Env.instances_join w H conclusions.1 conclusions.2 (List.Subset.refl _) q m
  · intro R θ closed hθ assumed
    have H : e.Earlier (e.Rewrites R θ) e.steps.size := Env.earlier_all Env.weaken_holds fun now m H r relation =>
      Env.rewriting_sound w closed hθ H relation (by simpa [Option.mem_def.1 relation] using (steps now m).2) assumed
    exact List.forall_mem_map.2 (Env.instances_hold w H conclusions.1 conclusions.2 (List.Subset.refl _))

theorem Env.checkLambda_sound {e : Env} (dialect : e.dialect = .higherOrder) (h : e.checkLambda = .accepted) :
    e.LambdaValid := by
  simp only [Env.checkLambda, Env.checkClaim, require_accepted, Nat.lt_one_iff, forall_eq] at h
  obtain ⟨_, terms, _, _, _, _, h⟩ := h
  split at h <;> simp only [require_accepted, Nat.lt_one_iff, forall_eq, reduceCtorEq] at h
  obtain ⟨recorded, steps, conclusions, _⟩ := h
  have w : e.Typed := ⟨dialect, terms⟩
  intro R closed assumed
  have H : e.Earlier (e.LambdaRewrites R) e.steps.size := Env.earlier_all Env.weaken_holds fun now m H r relation => by
    have ok := steps now m
    simp only [Env.lambdaStepOk, Bool.and_eq_true, Option.mem_def.1 relation, Option.any_some] at ok
    exact Env.lambdaInference_sound w recorded closed H (by simpa using ok.1) relation ok.2 assumed
  simp only [Env.lambdaConclusionsOk, Bool.and_eq_true] at conclusions
  have answer : (fun x => (e.answer.lookup x).map e.lambda) = e.valuesOf e.record none := by
    funext x; exact congrArg _ Map.of_get.symm
  exact answer ▸ Env.lambdaEquations w recorded H conclusions.1 conclusions.2 (List.Subset.refl _)

/-- The main theorem. -/
theorem check_sound {c : Certificate} (h : check c = .accepted) :
    if c.dialect = .higherOrder then c.LambdaValid else c.Valid := by
  unfold check at h
  split <;> rename_i dialect
  · exact Env.checkLambda_sound (e := c.env) dialect (by rwa [if_pos dialect] at h)
  · exact Env.check_sound (e := c.env) (by rwa [if_neg dialect] at h)

/-- Without hypotheses, the answer solves a higher-order goal by the program's own rewrite relation. -/
theorem Certificate.LambdaValid.solves {c : Certificate} (h : c.LambdaValid) (unconditional : c.hypotheses = #[]) :
    ∀ e ∈ c.goal, c.lambdaProgram.Satisfies c.logic (c.lambdaProgram.Step c.logic)
      (fun x => (c.answer.lookup x).map c.lambda) (e.map c.lambda) :=
  h _ Lambda.Program.step_closed (by simp [unconditional])

namespace Certificate

variable {c : Certificate}

theorem instance_of_renaming (new : Nat → Nat) : c.Instance fun x => .var (new x) := by
  intro x
  split
  · exact ⟨_, rfl⟩
  · exact Program.Value.var (args := []) nofun

/-- Without hypotheses, the answer solves the goal by the program's own rewrite relation. -/
theorem Valid.solves (h : c.Valid) (logic : c.logic ≠ .gorc) (unconditional : c.hypotheses = #[]) :
    c.program.Solves c.logic c.equations c.substitution := by
  rw [Valid, if_neg logic] at h
  intro e m
  simpa [Equation.map] using h _ .var Program.step_closed (instance_of_renaming id) (by simp [unconditional]) e m

/-- If each hypothesis relates two variables, as first-order flex-flex pairs do, the goal has a solution. -/
theorem Valid.solvable (h : c.Valid) (logic : c.logic ≠ .gorc)
    (flexible : ∀ h ∈ c.hypotheses, ∃ x y, c.term h.left = .var x ∧ c.term h.right = .var y) :
    c.program.Solves c.logic c.equations fun x => (c.substitution x).subst fun _ => .var 0 := by
  rw [Valid, if_neg logic] at h
  intro e m
  have := h _ _ Program.step_closed (instance_of_renaming fun _ => 0) (fun h m => by
    have ⟨_, _, left, right⟩ := flexible h m
    simp only [Equation.Holds, Equation.map, left, right, Term.subst]
    exact .ofReduces .refl fun _ => Program.Value.var (args := []) nofun) e m
  simpa only [Equation.map, Term.subst_subst] using this

end Certificate
end Narrowcert
