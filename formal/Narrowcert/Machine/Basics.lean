import Narrowcert.Machine.Order
import Narrowcert.Machine.Step

/-! # What both invariants share. A valuation `ν` gives each address a constructor term, which may hold ⊥. -/

namespace Narrowcert.Machine

open Program

variable {P : Program} {ν : Substitution} {heap : Heap} {row : Row}

def Equal (P : Program) (ν : Substitution) (a b : Nat) : Prop := ν a = ν b ∧ P.Total (ν a)

theorem Equal.symm (h : Equal P ν a b) : Equal P ν b a := ⟨h.1.symm, h.1 ▸ h.2⟩

/-- An instance of the row whose patterns the arguments fit, and whose conditions hold, has the value `v`. -/
def Row.Gives (P : Program) (fits : Term → Term → Prop) (ν : Substitution) (row : Row) (v : Term) : Prop :=
  ∃ σ, (∀ x, P.CTerm .withBottom (σ x)) ∧ (∀ p ∈ row.patterns, fits (ν p.2) (p.1.subst σ)) ∧
    (∀ c ∈ row.conditions, P.Join (c.1.subst σ) (c.2.subst σ)) ∧ P.Approx (row.right.subst σ) v

/-- The cell has at least the value `v`. -/
def Cell.Above (P : Program) (ν : Substitution) (v : Term) : Cell → Prop
  | .unknown | .busy => True
  | .bottom => v = .bottom
  | .link b => P.Approx (ν b) v
  | .con c args => P.constructors c = some args.length ∧ P.Approx (.app (.symbol c) (args.map ν)) v
  | .call f args => P.Approx (.app f (args.map ν)) v

/-- Each cell has at least the value that `ν` gives it. -/
structure Heap.Bounds (P : Program) (ν : Substitution) (heap : Heap) : Prop where
  cterm : ∀ a, P.CTerm .withBottom (ν a)
  cells : ∀ a, (heap.cell a).Above P ν (ν a)

namespace Heap

theorem cell_set : cell (heap.setIfInBounds a new) b = if b = a ∧ a < heap.size then new else heap.cell b := by
  simp only [cell, Array.getD_eq_getD_getElem?]; grind

theorem cell_push : cell (heap.push new) b = if b = heap.size then new else heap.cell b := by
  simp only [cell, Array.getD_eq_getD_getElem?]; grind

theorem cell_outside (h : heap.size ≤ a) : heap.cell a = .busy := by
  simp only [cell, Array.getD_eq_getD_getElem?]; grind

theorem fill_eq (h : heap.fill a new = some filled) :
    heap.cell a = .busy ∧ a < heap.size ∧ filled = heap.setIfInBounds a new := by
  unfold fill at h; grind

theorem add_eq (heap : Heap) (new : Cell) :
    (∃ a, new = .link a ∧ heap.add new = (heap, a)) ∨ heap.add new = (heap.push new, heap.size) := by
  cases new <;> simp [add]

theorem resolve_induction {Q : Nat → Prop} (here : Q a) (link : ∀ b d, heap.cell b = .link d → Q b → Q d) :
    Q (heap.resolve a) := by
  unfold resolve
  generalize heap.size = turns
  fun_induction resolve.go heap turns a <;> grind

variable (hP : P.IsCrwl) (h : heap.Bounds P ν)
include hP h

theorem Bounds.resolve (a) : P.Approx (ν (heap.resolve a)) (ν a) :=
  resolve_induction (Q := fun b => P.Approx (ν b) (ν a)) (h.cterm a).approx fun b _ eq here =>
    approx_trans hP (by simpa [eq, Cell.Above] using h.cells b) here

theorem Bounds.resolve_total (total : P.Total (ν a)) : ν (heap.resolve a) = ν a :=
  approx_total hP (h.cterm _) (h.resolve hP a) total

theorem Bounds.link_total (eq : heap.cell a = .link b) (total : P.Total (ν a)) : ν b = ν a :=
  approx_total hP (h.cterm _) (by simpa [eq, Cell.Above] using h.cells a) total

theorem Bounds.con_total (eq : heap.cell a = .con c args) (total : P.Total (ν a)) :
    ν a = .app (.symbol c) (args.map ν) ∧ ∀ b ∈ args, P.Total (ν b) := by
  have ⟨arity, above⟩ : (Cell.con c args).Above P ν (ν a) := eq ▸ h.cells a
  have value := approx_total hP (k := .withBottom) (.app (by simpa) (by simp [h.cterm])) above total
  exact ⟨value.symm, List.forall_mem_map.1 (value ▸ total : P.Total _).parts⟩

end Heap

namespace Row

theorem column_eq (h : row.column j = some (c, ps, a)) :
    row.patterns = row.patterns.take j ++ (.app (.symbol c) ps, a) :: row.patterns.drop (j + 1) := by
  unfold column at h
  split at h <;> cases h
  rename_i found
  obtain ⟨inside, eq⟩ := List.getElem?_eq_some_iff.1 found
  simp [← eq]

theorem column_mem (h : row.column j = some (c, ps, a)) : (.app (.symbol c) ps, a) ∈ row.patterns := by
  rw [column_eq h]; simp

theorem place_mem (h : row.place x = some a) : (.var x, a) ∈ row.patterns := by
  obtain ⟨⟨p, b⟩, m, eq⟩ := List.exists_of_findSome?_eq_some h
  cases p <;> simp at eq
  simpa [eq] using m

/-- The values of the variables that have a place. -/
def values (row : Row) (ν : Substitution) : Substitution := fun x => ((row.place x).map ν).getD .bottom

theorem locate_subst : (row.locate t).subst ν = t.subst (row.values ν) := by
  rw [locate, Term.subst_subst]
  congr 1; funext x
  unfold values; cases row.place x <;> rfl

theorem placed_fits {fits : Term → Term → Prop} (placed : row.hasPlaced t)
    (h : ∀ p ∈ row.patterns, fits (ν p.2) (p.1.subst σ)) : ∀ x ∈ t.vars, fits (row.values ν x) (σ x) := by
  intro x m
  obtain ⟨a, eq⟩ := Option.isSome_iff_exists.1 (List.all_eq_true.1 placed x m)
  simpa [values, eq] using h _ (place_mem eq)

end Row

theorem constant_eq (h : constant P t = some c) : t = .app (.symbol c) [] ∧ P.Total (.app (.symbol c) []) := by
  unfold constant at h
  split at h <;> simp at h
  obtain ⟨arity, rfl⟩ := h
  exact ⟨rfl, .app arity nofun⟩

theorem Row.guarded_eq (h : row.guarded P term a = some next) : ∃ t k rest,
    P.Total k ∧ (∀ σ, k.subst σ = k) ∧ (row.conditions = (t, k) :: rest ∨ row.conditions = (k, t) :: rest) ∧
    row.hasPlaced t ∧ row.locate t = term ∧ next = ⟨(k, a) :: row.patterns, rest, row.right⟩ := by
  unfold Row.guarded at h
  split at h <;> simp at h
  rename_i t c rest found
  obtain ⟨⟨placed, same⟩, rfl⟩ := h
  suffices P.Total (.app (.symbol c) []) ∧ _ from
    ⟨t, _, rest, this.1, by simp, this.2, placed, Term.eq_of_same same, rfl⟩
  unfold Row.nextGuard at found
  split at found <;> try contradiction
  split at found <;> simp at found <;> grind [constant_eq]

theorem deal_mem (h : deal rows alternatives = some parts) : row ∈ rows ↔ ∃ part ∈ parts, row ∈ part.1 := by
  induction alternatives generalizing rows parts with
  | nil => simp [deal] at h; simp [h.1, h.2]
  | cons first _ ih =>
    simp only [deal, Option.map_eq_some_iff] at h
    obtain ⟨others, dealt, rfl⟩ := h
    conv => lhs; rw [← List.take_append_drop first.1 rows]
    simp only [List.mem_append, ih dealt, List.mem_cons, exists_eq_or_imp]

theorem rowsOf_mem : row ∈ rowsOf P f args ↔ ∃ r ∈ P.rules, ∃ ps, r.left = .app f ps ∧ ps.length = args.length ∧
    row = ⟨ps.zip args, sides r.conditions, r.right⟩ := by
  simp only [rowsOf, List.mem_filterMap]
  refine exists_congr fun r => and_congr_right fun _ => ?_
  split <;> grind

/-- Patterns paired with addresses, read as two lists. -/
theorem zip_fits {fits : Term → Term → Prop} {ps : List Term} {args : List Nat} :
    Pointwise fits (args.map ν) (ps.map (·.subst σ)) ↔
      ps.length = args.length ∧ ∀ p ∈ ps.zip args, fits (ν p.2) (p.1.subst σ) := by
  induction ps generalizing args with
  | nil => cases args <;> simp [pointwise_iff]
  | cons p ps ih =>
    cases args with
    | nil => simp [pointwise_iff]
    | cons a args =>
      have := @ih args
      simp only [pointwise_iff, List.map_cons, List.zip_cons_cons, List.forall_mem_cons, List.length_cons] at this ⊢
      grind

end Narrowcert.Machine
