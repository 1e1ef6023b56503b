import Narrowcert.Proofs.CallTime
import Narrowcert.Refutation.Meaning
import Narrowcert.Refutation.Model

/-! # Rewriting only goes down in a model, so a goal that the model refutes has no solution -/

namespace Narrowcert

theorem Program.Infeasible.of_rewriting {P : Program} (crwl : logic = .gorc → P.IsCrwl)
    (h : ∀ θ, ¬P.Solves logic goal θ) : P.Infeasible logic goal := by
  intro θ
  split
  · subst logic
    have same : P.Step .gorc = P.Step .rewriting := by
      funext s t
      exact propext (forall_congr' fun _ => imp_congr_left ⟨fun c => ⟨c.1, c.2⟩, fun c => ⟨c.1, c.2⟩⟩)
    refine fun solves => h θ fun e m => ?_
    rw [same]
    exact solves.rewriting (crwl rfl) e m
  · exact h θ

/-- A refutation serves for the stricter logics. -/
theorem Program.Infeasible.stricter {P : Program} (h : P.Infeasible .conversion goal) :
    P.Infeasible .rewriting goal ∧ (P.IsCrwl → P.Infeasible .gorc goal) :=
  ⟨fun θ solves => h θ solves.conversion, fun crwl θ solves => h θ (solves.rewriting crwl).conversion⟩

namespace Model

variable {M : Model}

/-- The value of a term, with 0 for its variables. -/
def value (M : Model) (t : Term) : Nat := M.eval (fun _ => 0) t

def Above (M : Model) (s t : Term) : Prop := M.ge (M.value s) (M.value t)

theorem every_iff : M.every test ↔ ∀ a < M.size, test a := by simp [every]

theorem evalAll_eq : M.evalAll α ts = ts.map (M.eval α) := by
  induction ts <;> simp [evalAll, *]

theorem value_app : M.value (.app f ts) = M.lookUp (M.table f) (ts.map M.value) := by
  rw [value, eval, evalAll_eq]; rfl

theorem eval_subst (t : Term) (h : ∀ x ∈ t.vars, α x = M.value (σ x)) : M.eval α t = M.value (t.subst σ) := by
  induction t using Term.induction with
  | var x => simpa [eval, Term.vars] using h
  | bottom => simp [value, eval]
  | app f ts ih =>
    simp only [Term.vars, Term.varsAll_eq, List.mem_flatMap] at h
    simp only [eval, evalAll_eq, Term.subst, Term.substAll_eq, value_app, List.map_map]
    congr 1
    exact List.map_congr_left fun t m => ih t m fun x mx => h x ⟨t, m, mx⟩

theorem everyTuple_sound {args : List Nat} (h : M.everyTuple args.length test) (inside : ∀ a ∈ args, a < M.size) :
    test args := by
  induction args generalizing test with
  | nil => exact h
  | cons a rest ih =>
    exact ih (test := fun rest => test (a :: rest)) (every_iff.1 h a (inside a (by simp))) (by grind)

theorem enumerate_sound {β : Nat → Nat} (h : M.enumerate xs test) (inside : ∀ x, β x < M.size) :
    ∃ α, (∀ x ∈ xs, α x = β x) ∧ test α := by
  induction xs generalizing test with
  | nil => exact ⟨_, nofun, h⟩
  | cons x xs ih =>
    have ⟨α, agrees, passes⟩ := ih (every_iff.1 h (β x) (inside x))
    exact ⟨_, by grind, passes⟩

theorem Above.refl : M.Above t t := by simp [Above, ge]

section
variable (h : M.isModel logic rules)
include h

theorem value_lt (t : Term) : M.value t < M.size := by
  have positive : 0 < M.size := by simp only [isModel, Bool.and_eq_true, decide_eq_true_eq] at h; exact h.1.1.1
  cases t with
  | app f ts => rw [value_app, lookUp]; split; exact Nat.mod_lt _ positive; exact positive
  | _ => simpa [value, eval]

theorem above_trans (first : M.Above s t) (second : M.Above t u) : M.Above s u := by
  have inside := value_lt h
  simp only [isModel, Bool.and_eq_true, isTransitive, every_iff, Bool.or_eq_true] at h
  have := h.1.1.2 _ (inside s) _ (inside t)
  have := inside u
  simp only [Above] at *
  grind

theorem above_star (steps : Star M.Above s t) : M.Above s t := by
  induction steps with
  | refl => exact .refl
  | head step _ ih => exact above_trans h step ih

theorem above_context : Compatible M.Above (.app f) := by
  intro before after s t above
  have inside := value_lt h
  have monotone : M.isMonotone (M.table f) := by
    simp only [isModel, Bool.and_eq_true, List.all_eq_true] at h
    refine h.1.2 _ ?_
    cases f with
    | apply => simp [table]
    | symbol f => by_cases listed : f < M.symbols.size <;> simp [table, listed]
  simp only [Above, value_app]
  by_cases arity : ((before ++ s :: after).map M.value).length = (M.table f).arity
  · rw [isMonotone, ← arity] at monotone
    have each := List.all_eq_true.1 (everyTuple_sound monotone (List.forall_mem_map.2 fun t _ => inside t))
    have := every_iff.1 (each before.length (by simp)) _ (inside t)
    unfold Above at above
    simpa [above] using this
  · simp only [List.length_map, List.length_append, List.length_cons] at arity
    simp [lookUp, arity, ge]

theorem always_sound (σ : Substitution) (passes : M.always xs test) :
    ∃ α, (∀ x ∈ xs, α x = M.value (σ x)) ∧ test α := by
  have ⟨α, agrees, passes⟩ := enumerate_sound (Bool.and_eq_true_iff.1 passes).2 fun x => value_lt h (σ x)
  exact ⟨α, fun x m => agrees x (by simpa using m), passes⟩

theorem relates_sound {r : Relation} (holds : r.Holds M.Above isValue s t) : M.relates (M.value s) (M.value t) r := by
  have joins {u} (a : Star M.Above s u) (b : Star M.Above t u) : M.relates (M.value s) (M.value t) .joins :=
    List.any_eq_true.2 ⟨_, List.mem_range.2 (value_lt h u), Bool.and_eq_true_iff.2 ⟨above_star h a, above_star h b⟩⟩
  cases r
  case reduces => exact above_star h holds
  case strictlyReduces => exact above_star h holds.2
  case joins => have ⟨_, a, b⟩ := holds; exact joins a b
  case strictlyJoins => have ⟨_, _, a, b⟩ := holds; exact joins a b
  case converts =>
    cases symmetric : M.isSymmetric
    · simp [relates, symmetric]
    refine Bool.or_eq_true_iff.2 (.inl (above_star h (Star.map id (fun {a b} step => step.elim id fun back => ?_) holds)))
    have := every_iff.1 (every_iff.1 symmetric _ (value_lt h b)) _ (value_lt h a)
    simp_all [Above]

theorem meets_sound {es : List (Equation Term)} (agrees : ∀ x ∈ es.flatMap Equation.vars, α x = M.value (σ x))
    (holds : ∀ e ∈ es, (e.map (.subst σ)).Holds logic M.Above isValue) : es.all (M.meets logic α) := by
  refine List.all_eq_true.2 fun e m => ?_
  have own (x) (mx : x ∈ e.vars) := agrees x (List.mem_flatMap.2 ⟨e, m, mx⟩)
  rw [meets, eval_subst e.left fun x m => own x (List.mem_append_left _ m),
    eval_subst e.right fun x m => own x (List.mem_append_right _ m)]
  exact relates_sound h (holds e m)

theorem above_rule (m : r ∈ rules) (σ) (holds : ∀ c ∈ r.conditions, (c.map (.subst σ)).Holds logic M.Above isValue) :
    M.Above (r.left.subst σ) (r.right.subst σ) := by
  have ⟨α, agrees, passes⟩ := always_sound h σ (List.all_eq_true.1 (Bool.and_eq_true_iff.1 h).2 r m)
  rw [meets_sound h (fun x m => agrees x (List.mem_append_right _ m)) holds,
    eval_subst r.left fun x m => agrees x (by simp [m]), eval_subst r.right fun x m => agrees x (by simp [m])] at passes
  exact passes

theorem refutes_sound (refuted : M.refutes logic goal) (σ)
    (holds : ∀ e ∈ goal, (e.map (.subst σ)).Holds logic M.Above isValue) : False := by
  have ⟨α, agrees, passes⟩ := always_sound h σ refuted
  rw [meets_sound h agrees holds] at passes
  contradiction

end

theorem no_solution {P : Program} (h : M.isModel logic P.rules) (refuted : M.refutes logic goal) (θ) :
    ¬P.Solves logic goal θ := fun solves =>
  have closed : P.Closed logic M.Above := ⟨above_context h _ _, above_rule h⟩
  refutes_sound h refuted θ fun e m => Relation.Holds.mono (· _ closed) (solves e m)

end Model
end Narrowcert
