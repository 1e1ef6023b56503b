import Narrowcert.Soundness

/-! # Which instances of an accepted first-order or applicative answer are solutions -/

namespace Narrowcert

namespace Program

variable {P : Program}

theorem CTerm.subst_alike (h : P.CTerm k t) (hθ : ∀ x, P.CTerm k (θ x)) : P.CTerm k (t.subst θ) := by
  induction h with
  | var => exact hθ _
  | bottom => exact .bottom
  | app hc _ ih => exact .app (by simpa using hc) (by simpa using fun t m => ih t m hθ)

def _root_.Narrowcert.Statement.subst (θ : Substitution) : Statement → Statement
  | .approx e t => .approx (e.subst θ) (t.subst θ)
  | .join a b => .join (a.subst θ) (b.subst θ)

/-- GORC is closed under total constructor substitutions. -/
theorem GORC.subst (h : P.GORC s) (hθ : ∀ x, P.CTerm .total (θ x)) : P.GORC (s.subst θ) := by
  have pointwise {es ts : List Term} (length : es.length = ts.length)
      (ih : ∀ p ∈ es.zip ts, P.Approx (p.1.subst θ) (p.2.subst θ)) :
      Pointwise P.Approx (es.map (.subst θ)) (ts.map (.subst θ)) :=
    pointwise_iff.2 ⟨by simpa, by rw [List.zip_map]; exact List.forall_mem_map.2 ih⟩
  induction h with
  | B => exact .B
  | RR => exact (hθ _).approx
  | DC hc _ length _ ih =>
    simpa [Statement.subst] using GORC.decompose (by simpa [length] using hc) (pointwise length ih)
  | J _ _ ht a b => exact .J a b (ht.subst_alike hθ)
  | @OR r σ f ts t es m hσ hl _ length _ _ _ args conditions body =>
    simp only [Statement.subst, Term.subst_subst, Term.subst, Term.substAll_eq] at conditions body ⊢
    refine GORC.reduce m (fun x => (hσ x).subst fun y => (hθ y).weaken) ?_ (pointwise length args) conditions body
    simp [← Term.subst_subst, hl]

/-- Every total constructor instance of a GORC solution is one. -/
theorem SolvesInGorc.instances (h : P.SolvesInGorc goal answer) (hθ : ∀ x, P.CTerm .total (θ x)) :
    P.SolvesInGorc goal fun x => (answer x).subst θ :=
  ⟨fun x => (h.1 x).subst_alike hθ, fun e m =>
    ⟨(h.2 e m).1, by simpa only [Statement.subst, Term.subst_subst] using (h.2 e m).2.subst hθ⟩⟩

end Program

namespace Certificate

variable {c : Certificate}

/-- Without hypotheses, each instance of the answer solves the goal: by values, or for applicative terms by variables. -/
theorem Valid.instances (h : c.Valid) (logic : c.logic ≠ .gorc) (unconditional : c.hypotheses = #[])
    (hθ : c.Instance θ) : c.program.Solves c.logic c.equations fun x => (c.substitution x).subst θ := by
  rw [Valid, if_neg logic] at h
  intro e m
  simpa only [Equation.map, Term.subst_subst] using h _ θ Program.step_closed hθ (by simp [unconditional]) e m

end Certificate

/-- Both sides of an accepted first-order flex-flex pair are variables. -/
theorem Env.flexFlex_variables {e : Env} (h : e.check = .accepted) (m : q ∈ e.hypotheses) (flexFlex : q.flexFlex) :
    ∃ x y, e.term q.left = .var x ∧ e.term q.right = .var y := by
  simp only [Env.check, Env.checkClaim, require_accepted, Nat.lt_one_iff, forall_eq, Bool.and_eq_true] at h
  obtain ⟨_, terms, _, _, answer, _⟩ := h
  have w : e.Shaped := fun i =>
    if inside : i < e.terms.size then (terms i inside).1 else by simp [Env.wellShaped, Certificate.node, inside]
  simp only [Env.answerOk, Bool.and_eq_true] at answer
  have ok := Array.all_eq_true'.1 answer.1.2 q m
  simp only [Env.hypothesisOk, flexFlex, if_true, Bool.and_eq_true, List.all_eq_true] at ok
  have side (i) (m : i ∈ q.sides) : ∃ x, e.term i = .var x := by
    have head := (ok.2 i m).2
    rw [w.term]
    unfold Env.bodyHead at head
    rcases w.cases i with ⟨x, h⟩ | h | ⟨_, _, h, _⟩ | ⟨_, _, h, _⟩ <;> simp [h, Term.build] at head ⊢
  have ⟨x, left⟩ := side q.left (by simp [Equation.sides])
  have ⟨y, right⟩ := side q.right (by simp [Equation.sides])
  exact ⟨x, y, left, right⟩

/-- If an accepted first-order answer leaves only flex-flex pairs, giving all its variables one name solves the goal. -/
theorem check_solvable {c : Certificate} (h : check c = .accepted) (dialect : c.dialect ≠ .higherOrder)
    (logic : c.logic ≠ .gorc) (flexFlex : ∀ q ∈ c.hypotheses, q.flexFlex) :
    c.program.Solves c.logic c.equations fun x => (c.substitution x).subst fun _ => .var 0 := by
  rw [check, if_neg dialect] at h
  exact Certificate.Valid.solvable (Env.check_sound h) logic fun q m => Env.flexFlex_variables h m (flexFlex q m)

end Narrowcert
