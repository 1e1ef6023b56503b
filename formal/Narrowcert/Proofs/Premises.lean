import Narrowcert.Checker.Steps
import Narrowcert.Proofs.Table

/-! # From the truth of earlier steps to the truth of a step's premises, in any logic -/

namespace Narrowcert.Env

/-- `Holds needed left right` follows from each step before `now` that is strong enough. -/
def Earlier (e : Env) (Holds : Option Relation → Nat → Nat → Prop) (now : Nat) : Prop :=
  ∀ ⦃p needed⦄, e.gives now p needed → Holds needed (e.step p).left (e.step p).right

variable {e : Env} {Holds : Option Relation → Nat → Nat → Prop}

theorem earlier_all (weaken : ∀ {r needed s t}, Holds r s t → entails r needed → Holds needed s t)
    (each : ∀ now < count, e.Earlier Holds now → Holds (e.step now).relation (e.step now).left (e.step now).right) :
    e.Earlier Holds count := by
  induction count using Nat.strongRecOn with | ind count ih =>
  intro p needed h
  simp only [gives, Bool.and_eq_true, decide_eq_true_eq] at h
  exact weaken (each p h.1 (ih p h.1 fun now _ => each now (by omega))) h.2

theorem Earlier.premise (H : e.Earlier Holds now) (h : e.premise now p needed s t) : Holds needed s t := by
  simp only [Env.premise, Bool.and_eq_true, decide_eq_true_eq] at h
  exact h.1.2 ▸ h.2 ▸ H h.1.1

theorem Earlier.argumentwise (H : e.Earlier Holds now) (h : e.argumentwise now needed ps ss ts) :
    Pointwise (Holds needed) ss ts := by
  fun_induction Env.argumentwise e now needed ps ss ts
  · exact .nil
  · rename_i ih; simp only [Bool.and_eq_true] at h; exact .cons (H.premise h.1) (ih h.2)
  · contradiction

theorem _root_.Narrowcert.Pointwise.through {R : α → β → Prop} {f : γ → α} {g : δ → β}
    (h : Pointwise (fun a b => R (f a) (g b)) as bs) : Pointwise R (as.map f) (bs.map g) := by
  induction h with
  | nil => exact .nil
  | cons h _ ih => exact .cons h ih

theorem Earlier.equations {Image : Nat × Nat → Prop} (H : e.Earlier Holds now) (h : e.givesAll now qs ps)
    (images : ∀ p ∈ e.sidePairs qs ps, Image p) :
    ∀ q ∈ qs, ∃ s t, Holds (q.operator.relation e.logic) s t ∧ Image (q.left, s) ∧ Image (q.right, t) := by
  replace h := all₂_iff.1 h
  induction h with
  | nil => nofun
  | cons h _ ih =>
    simp only [sidePairs, List.zip_cons_cons, List.flatMap_cons, List.cons_append, List.nil_append,
      List.forall_mem_cons] at images ⊢
    exact ⟨⟨_, _, H h, images.1, images.2.1⟩, ih images.2.2⟩

/-- Reflexivity, transitivity, symmetry, weakening and hypotheses, whatever the terms `I` and the rewrite step. -/
theorem Earlier.structural {α : Type} {step : α → α → Prop} {value : α → Prop} {I : Nat → α} {s : ProofStep}
    {isValue : Bool}
    (H : e.Earlier (fun r s t => ∀ r' ∈ r, r'.Holds step value (I s) (I t)) now)
    (assumed : ∀ h ∈ e.hypotheses, (h.toEquation.map I).Holds e.logic step value)
    (hv : isValue → value (I s.right)) (h : e.structuralOk now s r isValue) :
    r.Holds step value (I s.left) (I s.right) := by
  have premise {p r s t} (h : e.premise now p (some r) s t) := H.premise h r rfl
  simp only [structuralOk, Bool.and_eq_true] at h
  replace h := h.2
  split at h <;> try simp at h
  · exact h.1 ▸ .ofReduces .refl (by grind)
  · exact .trans (premise h.1) (premise h.2)
  · exact .symm h.1 (premise h.2)
  · exact h.elim premise fun h => .ofReduces (premise h.2) fun _ => hv h.1
  · obtain ⟨found, member, h⟩ := (Option.any_eq_true _ _).1 h
    simp at h
    exact h.1.1 ▸ h.1.2 ▸ Relation.Holds.weaken (assumed found (Array.mem_of_getElem? member)) h.2

theorem weaken_holds {α : Type} {s t : α} {step : α → α → Prop} {value : α → Prop} {r needed : Option Relation}
    (h : ∀ r' ∈ r, r'.Holds step value s t) (stronger : entails r needed) : ∀ r' ∈ needed, r'.Holds step value s t :=
  match r, needed with
  | some r, some _ => fun _ m => Option.some.inj m ▸ (h r rfl).weaken stronger
  | _, none => nofun

theorem rule_mem (h : rule ∈ e.rules) : rule.toRule.map e.term ∈ e.program.rules :=
  List.mem_map.2 ⟨rule, by simpa, rfl⟩

end Narrowcert.Env
