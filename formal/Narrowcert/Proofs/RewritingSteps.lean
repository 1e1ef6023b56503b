import Narrowcert.Proofs.Premises

/-! # Each step that passes in `rewriting` or `conversion` is true -/

namespace Narrowcert.Env

/-- What a fact says of the rewrite step `R`, under the instance `θ`. -/
abbrev Rewrites (e : Env) (R : Term → Term → Prop) (θ : Substitution) (r : Option Relation) (s t : Nat) : Prop :=
  ∀ r' ∈ r, r'.Holds R e.program.Value ((e.term s).subst θ) ((e.term t).subst θ)

variable {e : Env} {r : Relation} {s : ProofStep} (w : e.Shaped)
include w

theorem instances_hold {qs : List (Equation Nat)} (H : e.Earlier (e.Rewrites R θ) now) (h : e.givesAll now qs ps)
    (matched : e.matches σ found pairs) (sub : e.sidePairs qs ps ⊆ pairs) :
    ∀ q ∈ qs, (((q.map e.term).map (.subst (e.decode σ))).map (.subst θ)).Holds e.logic R e.program.Value := by
  intro q m
  have ⟨s, t, holds, left, right⟩ := H.equations h (fun p m => w.matches matched p (sub m)) q m
  simp only [Equation.Holds, Equation.map] at left right ⊢
  exact left ▸ right ▸ holds _ rfl

variable (closed : e.program.Closed e.logic R) (hθ : e.Instance θ) (H : e.Earlier (e.Rewrites R θ) now)
include closed hθ H

/-- `ss` and `ts` are the arguments passed so far. -/
theorem strictSpine_sound (curried : e.dialect = .applicative)
    (h : e.strictSpine now r count ps left right) (length : ps.length + ss.length = count)
    (passed : Pointwise (r.Holds R e.program.Value) ss ts) :
    r.Holds R e.program.Value (((e.term left).subst θ).spine ss) (((e.term right).subst θ).spine ts) := by
  fun_induction strictSpine e now r count ps left right generalizing ss ts
  · rename_i left right
    simp only [Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq, bne_iff_ne] at h
    have leaf (i) (h : (e.node i).head ≠ .apply) : e.term i = .build (e.node i).head [] := by
      rw [w.term]
      rcases w.cases i with ⟨_, h⟩ | h | ⟨_, _, h, _⟩ | ⟨_, _, h, _, _⟩ <;> grind
    rw [leaf right (h.1.1 ▸ h.1.2), ← h.1.1, ← leaf left h.1.2]
    refine .congruence closed.spine passed fun _ vs same => ?_
    have shape := w.shape hθ left
    rcases h.2 with h | h <;> rw [h] at shape
    · exact shape vs
    · exact shape vs (by simpa [same] using length)
  · rename_i p ps left right f s g t hr hl ih
    simp only [Bool.and_eq_true] at h
    rw [w.term left, w.term right, hl, hr]
    exact ih h.2 (by simp at length ⊢; omega) (.cons (H.premise h.1 r rfl) passed)
  · contradiction

theorem congruence_sound (relation : s.relation = some r) (h : e.congruenceOk now s r) :
    r.Holds R e.program.Value ((e.term s.left).subst θ) ((e.term s.right).subst θ) := by
  unfold congruenceOk at h
  split at h
  · exact strictSpine_sound w closed hθ H (ss := []) (ts := []) (by simp_all) h (by simp) .nil
  rename_i plain
  simp only [congruent, Bool.and_eq_true, decide_eq_true_eq, relation] at h
  obtain ⟨⟨heads, args⟩, valueHead⟩ := h
  have args : Pointwise (r.Holds R e.program.Value) _ _ :=
    .through (f := fun i => (e.term i).subst θ) (g := fun i => (e.term i).subst θ)
      ((H.argumentwise args).imp (· r rfl))
  rw [w.term s.left, w.term s.right, ← heads]
  rcases w.cases s.left with ⟨x, h⟩ | h | ⟨f, a, h, _⟩ | ⟨f, parts, h, _, arity⟩ <;>
    simp only [h, Term.build, Term.subst, Term.substAll_eq, List.map_map] at args valueHead ⊢
  · exact .ofReduces .refl fun strict => by have := hθ x; simp_all
  · exact .ofReduces .refl fun strict => by simp_all
  · exact .congruence closed.app args fun strict => by simp_all
  · refine .congruence closed.app args fun strict vs length => .constructor ?_
    have ⟨n, hn⟩ := constructor_of_not_defined (e := e) (f := f) (by simpa [strict] using valueHead)
    simp [constructor_eq, hn, length, arity (by simpa [strict] using plain) n hn]

theorem rewriting_sound (relation : s.relation = some r) (h : e.rewritingOk now s r)
    (assumed : ∀ h ∈ e.hypotheses, ((h.toEquation.map e.term).map (.subst θ)).Holds e.logic R e.program.Value) :
    r.Holds R e.program.Value ((e.term s.left).subst θ) ((e.term s.right).subst θ) := by
  unfold rewritingOk at h
  split at h
  · exact congruence_sound w closed hθ H relation (Bool.and_eq_true_iff.1 h).2
  · simp only [Bool.and_eq_true, Option.any_eq_true, ruleInstanceOk, instances] at h
    obtain ⟨lax, rule, member, ⟨_, conditions⟩, matched⟩ := h
    refine .ofReduces (.single ?_) (by simp_all)
    rw [← w.matches matched (rule.left, s.left) (by simp), ← w.matches matched (rule.right, s.right) (by simp),
      Term.subst_subst, Term.subst_subst]
    refine closed.rule (rule_mem (Array.mem_of_getElem? member)) _ (List.forall_mem_map.2 fun q m => ?_)
    simpa only [Equation.map, Term.subst_subst] using instances_hold w H conditions matched (by grind) q m
  · exact H.structural (I := fun i => (e.term i).subst θ) assumed (w.shape hθ _).value h

end Narrowcert.Env
