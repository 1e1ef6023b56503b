import Narrowcert.Proofs.Relations
import Narrowcert.Semantics.Rewriting

/-! # Substitution, and the rewrite relation -/

namespace Narrowcert

theorem Term.induction {motive : Term → Prop} (var : ∀ x, motive (.var x)) (bottom : motive .bottom)
    (app : ∀ f args, (∀ t ∈ args, motive t) → motive (.app f args)) (t : Term) : motive t :=
  Term.rec (motive_2 := fun ts => ∀ t ∈ ts, motive t) var bottom app nofun
    (fun _ _ h ih => List.forall_mem_cons.2 ⟨h, ih⟩) t

@[simp] theorem Term.substAll_eq : Term.substAll σ ts = ts.map (.subst σ) := by
  induction ts <;> simp [Term.substAll, *]

attribute [simp] Term.subst

theorem Term.subst_subst (t : Term) : (t.subst σ).subst θ = t.subst fun x => (σ x).subst θ := by
  induction t using Term.induction <;> simp_all

@[simp] theorem Term.subst_var (t : Term) : t.subst .var = t := by
  induction t using Term.induction with
  | app f args ih => simpa using List.map_congr_left (g := id) ih
  | _ => simp

namespace Program

variable {P : Program}

theorem step_closed : P.Closed logic (P.Step logic) where
  context h step closed := closed.context (h step closed)
  rule m σ conditions step closed :=
    closed.rule m σ fun c hc => Relation.Holds.mono (· step closed) (conditions c hc)

theorem Closed.app (closed : P.Closed logic step) : Compatible step (.app f) :=
  fun _ _ _ _ => closed.context

theorem Closed.spine (closed : P.Closed logic step) : Compatible step (.spine head) := by
  have function (after : List Term) : ∀ {f g}, step f g → step (.spine f after) (.spine g after) := by
    induction after with
    | nil => exact id
    | cons t _ ih => exact fun h => ih (closed.context (before := []) h)
  intro before after s t h
  simp only [Term.spine, List.foldl_append, List.foldl_cons]
  exact function after (closed.context (before := [_]) h)

/-- What holds with `=` as joinability holds with `=` as convertibility. -/
theorem Solves.conversion (h : P.Solves .rewriting goal answer) : P.Solves .conversion goal answer := by
  have weaken {step} {e : Equation Term} (h : e.Holds .rewriting step P.Value) :
      e.Holds .conversion step P.Value := Relation.Holds.weaken h (by cases e.operator <;> rfl)
  have closed : P.Closed .rewriting (P.Step .conversion) :=
    ⟨step_closed.context, fun m σ conditions => step_closed.rule m σ fun c hc => weaken (conditions c hc)⟩
  exact fun e he => weaken (Relation.Holds.mono (· _ closed) (h e he))

end Program
end Narrowcert
