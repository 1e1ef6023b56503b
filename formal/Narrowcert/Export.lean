import Narrowcert.Proofs.Crwl

/-! # The lemmas that `narrowcert export --format lean` builds its proofs from. None involves the checker. -/

namespace Narrowcert

/-- `∀ a ∈ items, p a`, as a conjunction. -/
def Every (p : α → Prop) : List α → Prop
  | [] => True
  | a :: rest => p a ∧ Every p rest

theorem Every.all {p : α → Prop} (h : Every p items) : ∀ a ∈ items, p a := by
  induction items with
  | nil => nofun
  | cons _ _ ih => exact List.forall_mem_cons.2 ⟨h.1, ih h.2⟩

theorem Term.subst_app (f ss ts) (h : Pointwise (fun s t => Term.subst σ s = t) ss ts) :
    (Term.app f ss).subst σ = .app f ts := by
  simp only [Term.subst, Term.substAll_eq, Term.app.injEq, true_and]
  induction h <;> simp [*]

/-- Carries a fact about two terms over to the terms that they are instances of. -/
theorem transport (R : Term → Term → Prop) (left : s = s') (right : t = t') (h : R s' t') : R s t :=
  left ▸ right ▸ h

namespace Program

variable {P : Program} {r : Relation}

theorem CTerm.of (bindings) (h : Every (fun b => P.CTerm k b.2) bindings) (x) :
    P.CTerm k (Substitution.of bindings x) := by
  unfold Substitution.of
  cases found : bindings.lookup x with
  | none => exact .var
  | some t =>
    obtain ⟨_, _, rfl, _⟩ := List.lookup_eq_some_iff.1 found
    exact h.all (x, t) (by simp)

theorem Closed.plain (closed : P.Closed logic step) (f ss ts) (lax : r.strict = false)
    (h : Pointwise (r.Holds step P.Value) ss ts) : r.Holds step P.Value (.app f ss) (.app f ts) :=
  .congruence closed.app h (by simp [lax])

theorem Closed.constructor (closed : P.Closed logic step) (c) (ss ts : List Term)
    (arity : P.constructors c = some ss.length) (h : Pointwise (r.Holds step P.Value) ss ts) :
    r.Holds step P.Value (.app (.symbol c) ss) (.app (.symbol c) ts) :=
  .congruence closed.app h fun _ _ length => .constructor (length ▸ arity)

theorem Closed.curried (closed : P.Closed logic step) (c) (ss ts : List Term)
    (arity : P.constructors c = some ss.length) (h : Pointwise (r.Holds step P.Value) ss ts) :
    r.Holds step P.Value (.spine (.app (.symbol c) []) ss) (.spine (.app (.symbol c) []) ts) :=
  .congruence closed.spine h fun _ _ length => .curried (length ▸ arity)

theorem Closed.flexible (closed : P.Closed logic step) (x ss ts) (h : Pointwise (r.Holds step P.Value) ss ts) :
    r.Holds step P.Value (.spine (.var x) ss) (.spine (.var x) ts) :=
  .congruence closed.spine h fun _ _ _ => .var

end Program
end Narrowcert
