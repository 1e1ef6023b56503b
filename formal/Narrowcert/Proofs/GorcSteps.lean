import Narrowcert.Proofs.Premises

/-! # Each step that passes in `gorc` is derivable -/

namespace Narrowcert.Env

def Derivable (e : Env) : Option Relation → Nat → Nat → Prop
  | none, s, t => e.program.Approx (e.term s) (e.term t)
  | some _, s, t => e.program.GORC (.join (e.term s) (e.term t))

variable {e : Env} {s : ProofStep}

theorem Derivable.weaken (h : e.Derivable r a b) (stronger : entails r needed) : e.Derivable needed a b := by
  cases r <;> cases needed <;> first | exact h | contradiction

theorem decode_cterm {σ : Map} (h : ∀ x i : Nat, σ[x]? = some i → e.program.CTerm k (e.term i)) (x) :
    e.program.CTerm k (e.decode σ x) := by
  unfold decode
  cases found : σ[x]? with
  | none => exact .var
  | some i => exact h x i found

variable (w : e.Shaped) (H : e.Earlier e.Derivable now)
include w H

theorem instances_join {qs : List (Equation Nat)} (h : e.givesAll now qs ps)
    (matched : e.matches σ found pairs) (sub : e.sidePairs qs ps ⊆ pairs) :
    ∀ q ∈ qs, e.program.GORC (.join ((e.term q.left).subst (e.decode σ)) ((e.term q.right).subst (e.decode σ))) := by
  intro q m
  have ⟨s, t, holds, left, right⟩ := H.equations h (fun p m => w.matches matched p (sub m)) q m
  simp only at left right
  exact left ▸ right ▸ holds

variable (plain : e.dialect ≠ .applicative)
include plain

theorem outerReduction_sound (member : rule ∈ e.rules) (h : e.outerReductionOk now s rule passing conditions body) :
    e.Derivable none s.left s.right := by
  simp only [outerReductionOk, Bool.and_eq_true, decide_eq_true_eq] at h
  generalize e.bindings _ = σ at h
  generalize passing.map _ = passed at h
  obtain ⟨⟨⟨⟨⟨⟨⟨⟨symbol, heads⟩, _⟩, length⟩, args⟩, conditions⟩, result⟩, matched⟩, cterms⟩ := h
  split at symbol <;> try contradiction
  rename_i f head
  have hσ := decode_cterm (e := e) (σ := σ) (k := .withBottom) fun x i found =>
    w.cterm plain i (by have := List.all_eq_true.1 cterms (x, i) (by simpa); simp at this; exact this.1) nofun
  have patterns : Pointwise (fun p i => (e.term p).subst (e.decode σ) = e.term i) (e.node rule.left).args passed :=
    pointwise_iff.2 ⟨length, fun p m => w.matches matched p (by simp [m])⟩
  show e.program.Approx _ _
  rw [w.term s.left, head]
  refine Program.GORC.reduce (rule_mem member) hσ (ts := passed.map e.term) ?_ (.through (H.argumentwise args))
    (List.forall_mem_map.2 (instances_join w H conditions matched (by grind))) ?_
  · simp only [Rule.map]
    rw [w.term rule.left, ← heads, head]
    simpa [Term.build, Function.comp_def] using patterns.map_eq fun _ _ _ => id
  · simp only [Rule.map]
    rw [w.matches matched (rule.right, (e.step body).left) (by simp)]
    exact H.premise result

theorem gorc_sound (h : e.gorcOk now s) : e.Derivable s.relation s.left s.right := by
  unfold gorcOk at h
  split at h <;> try contradiction
  all_goals simp only [‹s.relation = _›, Derivable, Bool.and_eq_true, decide_eq_true_eq, Option.any_eq_true] at h ⊢
  · rw [w.term s.right, h]; exact .B
  · rw [← h.2, w.term s.left]
    cases head : (e.node s.left).head <;> simp [head] at h
    exact .RR
  · simp only [congruent, ‹s.relation = _›, Bool.and_eq_true, decide_eq_true_eq] at h
    obtain ⟨⟨symbol, constructor⟩, heads, args⟩ := h
    rw [w.term s.left, w.term s.right, ← heads]
    rcases w.cases s.left with ⟨_, h⟩ | h | ⟨_, _, h, _⟩ | ⟨f, parts, h, _, arity⟩ <;>
      simp only [h] at symbol constructor args ⊢ <;> try contradiction
    have ⟨n, hn⟩ := constructor_of_not_defined (e := e) (f := f) (by simpa using constructor)
    exact Program.GORC.decompose (by simp [constructor_eq, hn, arity plain n hn]) (.through (H.argumentwise args))
  · have ⟨rule, member, _, _, h⟩ := h
    exact outerReduction_sound w H plain (Array.mem_of_getElem? member) h
  · exact .J (H.premise h.1.1.1) (H.premise h.1.1.2) (w.cterm plain _ (by simpa using h.2) fun _ => by simpa using h.1.2)

end Narrowcert.Env
