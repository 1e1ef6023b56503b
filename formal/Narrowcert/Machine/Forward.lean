import Narrowcert.Machine.Basics

/-! # The invariant of trees of runs: if a state is satisfied, so is one of the states that follow it

A cell may have a greater value than the valuation gives it, and what nothing demands may be ⊥. -/

namespace Narrowcert.Machine

open Program

variable {P : Program} {ν ν' : Substitution} {heap : Heap} {row : Row}

structure Heap.Below (P : Program) (ν : Substitution) (heap : Heap) : Prop extends heap.Bounds P ν where
  outside : ∀ a, heap.size ≤ a → ν a = .bottom

def Frame.Below (P : Program) (ν : Substitution) : Frame → Prop
  | .demand a => ν a ≠ .bottom
  | .equate a b | .merge a b => Equal P ν a b
  | .decide call rows _ => ν call ≠ .bottom ∧ ∃ row ∈ rows, row.Gives P P.Approx ν (ν call)

def State.Below (P : Program) (ν : Substitution) (s : State) : Prop :=
  s.heap.Below P ν ∧ ∀ frame ∈ s.stack, frame.Below P ν

/-- `ν'` differs only where `ν` has ⊥, as it does at the addresses that are new. -/
structure Extends (P : Program) (ν ν' : Substitution) : Prop where
  cterm : ∀ a, P.CTerm .withBottom (ν' a)
  keeps : ∀ a, ν a ≠ .bottom → ν' a = ν a

def State.Reached (P : Program) (ν : Substitution) (s : State) : Prop := ∃ ν', Extends P ν ν' ∧ s.Below P ν'

/-- Unless a side condition fails, one of the states that the move leads to is satisfied. -/
def Move.Keeps (P : Program) (ν : Substitution) : Move → Prop
  | .stuck => True
  | .next s => s.Reached P ν
  | .fork s choices => ∃ choice ∈ choices, ∀ next, s.take P choice = some next → next.Reached P ν

theorem below_cons : State.Below P ν ⟨heap, frame :: stack⟩ ↔ frame.Below P ν ∧ State.Below P ν ⟨heap, stack⟩ := by
  simp only [State.Below, List.forall_mem_cons]; grind

theorem below_equations : State.Below P ν ⟨heap, equations pairs ++ stack⟩ ↔
    (∀ p ∈ pairs, Equal P ν p.1 p.2) ∧ State.Below P ν ⟨heap, stack⟩ := by
  simp only [State.Below, List.forall_mem_append, equations, List.forall_mem_map, Frame.Below]; grind

theorem Heap.Below.refl (h : heap.Below P ν) : Extends P ν ν := ⟨h.cterm, fun _ _ => rfl⟩

theorem State.Below.reached {s : State} (h : s.Below P ν) : s.Reached P ν := ⟨ν, h.1.refl, h⟩

namespace Extends

theorem trans (h : Extends P ν ν') (k : Extends P ν' ν'') : Extends P ν ν'' :=
  ⟨k.cterm, fun a defined => by have := h.keeps a; have := k.keeps a; grind⟩

variable (h : Extends P ν ν')
include h

theorem total (total : P.Total (ν a)) : ν' a = ν a := h.keeps a total.ne_bottom

theorem totals {as : List Nat} (totals : ∀ a ∈ as, P.Total (ν a)) : as.map ν' = as.map ν :=
  List.map_congr_left fun a m => h.total (totals a m)

theorem equal (equal : Equal P ν a b) : Equal P ν' a b := by
  rwa [Equal, h.total equal.2, h.total equal.symm.2]

theorem approx (value : P.Approx (ν a) v) : P.Approx (ν' a) v := by
  by_cases defined : ν a = .bottom
  · exact approx_bottom (defined ▸ value) ▸ .B
  · exact h.keeps a defined ▸ value

theorem greater (a) : P.Approx (ν' a) (ν a) := by
  by_cases defined : ν a = .bottom
  · exact defined ▸ .B
  · exact h.keeps a defined ▸ (h.cterm a).approx

theorem term (hP : P.IsCrwl) {t : Term} (value : P.Approx (t.subst ν) v) : P.Approx (t.subst ν') v :=
  approx_mono hP (fun a _ => h.greater a) value

theorem above (hP : P.IsCrwl) {cell : Cell} (value : cell.Above P ν v) : cell.Above P ν' v := by
  cases cell <;> try exact value
  · exact h.approx value
  · exact ⟨value.1, approx_congr hP (.map fun a _ => h.greater a) value.2⟩
  · exact approx_congr hP (.map fun a _ => h.greater a) value

theorem frame {frame : Frame} (holds : frame.Below P ν) : frame.Below P ν' := by
  cases frame <;> simp only [Frame.Below] at holds ⊢
  · rwa [h.keeps _ holds]
  · obtain ⟨defined, row, m, σ, hσ, patterns, rest⟩ := holds
    rw [h.keeps _ defined]
    exact ⟨defined, row, m, σ, hσ, fun p m => h.approx (patterns p m), rest⟩
  all_goals exact h.equal holds

theorem state {next : Heap} (new : next.Below P ν') (old : State.Below P ν ⟨heap, stack⟩) :
    State.Below P ν' ⟨next, stack⟩ := ⟨new, fun _ m => h.frame (old.2 _ m)⟩

end Extends

namespace Heap.Below

theorem set (h : heap.Below P ν) (above : new.Above P ν (ν a)) : Below P ν (heap.setIfInBounds a new) := by
  refine ⟨⟨h.cterm, fun b => ?_⟩, by simpa using h.outside⟩
  have := h.cells b
  rw [cell_set]
  grind

theorem vacate (h : heap.Below P ν) : (heap.vacate a).Below P ν := h.set trivial

theorem fill {filled : Heap} (h : heap.Below P ν) (eq : heap.fill a new = some filled) (above : new.Above P ν (ν a)) :
    filled.Below P ν := (fill_eq eq).2.2 ▸ h.set above

variable (hP : P.IsCrwl)
include hP

theorem add (h : heap.Below P ν) (cterm : P.CTerm .withBottom v) (above : new.Above P ν v) :
    ∃ ν', Extends P ν ν' ∧ (heap.add new).1.Below P ν' ∧ P.Approx (ν' (heap.add new).2) v := by
  rcases heap.add_eq new with ⟨a, rfl, eq⟩ | eq <;> rw [eq]
  · exact ⟨ν, h.refl, h, above⟩
  have grows : Extends P ν fun a => if a = heap.size then v else ν a :=
    ⟨fun a => by have := h.cterm a; grind, fun a => by have := h.outside a; grind⟩
  refine ⟨_, grows, ⟨⟨grows.cterm, fun b => grows.above hP ?_⟩, fun a => ?_⟩, by simpa using cterm.approx⟩
  · have := h.cells b
    simp only [cell_push]
    grind
  · have := h.outside a
    grind

/-- New unknowns can have any values. -/
theorem fresh {items : List α} (h : heap.Below P ν) (values : Pointwise (fun _ v => P.CTerm .withBottom v) items vs) :
    ∃ ν', Extends P ν ν' ∧ (heap.fresh items).1.Below P ν' ∧ Pointwise P.Approx ((heap.fresh items).2.map ν') vs := by
  induction values generalizing heap ν with
  | nil => exact ⟨ν, h.refl, h, .nil⟩
  | cons cterm _ ih =>
    have ⟨_, first, h, value⟩ := h.add hP (new := .unknown) cterm trivial
    have ⟨_, second, h, values⟩ := ih h
    exact ⟨_, first.trans second, h, .cons (second.approx value) values⟩

mutual
  theorem root (t : Term) {heap : Heap} {ν v} (h : heap.Below P ν) (value : P.Approx (t.subst ν) v) :
      ∃ ν', Extends P ν ν' ∧ (heap.root P t).1.Below P ν' ∧ (heap.root P t).2.Above P ν' v := by
    match t with
    | .var _ => exact ⟨ν, h.refl, h, value⟩
    | .bottom => exact ⟨ν, h.refl, h, approx_bottom value⟩
    | .app f ts =>
      simp only [Term.subst, Term.substAll_eq] at value
      have ⟨vs, args, value⟩ := approx_split value
      have ⟨ν', grows, h, args⟩ := buildAll ts h args
      have value := approx_congr hP args value
      refine ⟨ν', grows, h, ?_⟩
      simp only [Heap.root]
      unfold Cell.of
      split <;> try split
      all_goals first | exact value | exact ⟨‹_›, value⟩

  theorem buildAll (ts : List Term) {heap : Heap} {ν vs} (h : heap.Below P ν)
      (values : Pointwise P.Approx (ts.map (·.subst ν)) vs) : ∃ ν', Extends P ν ν' ∧ (heap.buildAll P ts).1.Below P ν' ∧
        Pointwise P.Approx ((heap.buildAll P ts).2.map ν') vs := by
    match ts with
    | [] => exact ⟨ν, h.refl, h, values⟩
    | t :: ts =>
      cases values with | @cons _ _ _ vs value values =>
      have ⟨_, first, h, top⟩ := root t h value
      have ⟨ν', second, h, value⟩ := h.add hP (GORC.cterm value) top
      rw [← List.map_id vs] at values ⊢
      have values : Pointwise P.Approx (ts.map (·.subst ν')) (vs.map id) :=
        pointwise_map.2 ((pointwise_map.1 values).imp fun value => (first.trans second).term hP value)
      have ⟨_, third, h, values⟩ := buildAll ts h values
      exact ⟨_, (first.trans second).trans third, h, .cons (third.approx value) values⟩
end

theorem build {t : Term} (h : heap.Below P ν) (value : P.Approx (t.subst ν) v) :
    ∃ ν', Extends P ν ν' ∧ (heap.build P t).1.Below P ν' ∧ P.Approx (ν' (heap.build P t).2) v :=
  have ⟨_, first, h, top⟩ := h.root hP t value
  have ⟨_, second, h, value⟩ := h.add hP (GORC.cterm value) top
  ⟨_, first.trans second, h, value⟩

theorem buildPairs {terms : List (Term × Term)} (h : heap.Below P ν)
    (joins : ∀ c ∈ terms, P.Join (c.1.subst ν) (c.2.subst ν)) : ∃ ν', Extends P ν ν' ∧
      (heap.buildPairs P terms).1.Below P ν' ∧ ∀ p ∈ (heap.buildPairs P terms).2, Equal P ν' p.1 p.2 := by
  induction terms generalizing heap ν with
  | nil => exact ⟨ν, h.refl, h, nofun⟩
  | cons c _ ih =>
    obtain ⟨join, joins⟩ := List.forall_mem_cons.1 joins
    cases join with | J left right total =>
    have ⟨_, first, h, left⟩ := h.build hP left
    have ⟨_, second, h, right⟩ := h.build hP (first.term hP right)
    have both := first.trans second
    have ⟨_, third, h, others⟩ := ih h fun c m => by
      cases joins c m with | J left right total => exact .J (both.term hP left) (both.term hP right) total
    have left := approx_total hP (h.cterm _) (third.approx (second.approx left)) total
    have right := approx_total hP (h.cterm _) (third.approx right) total
    exact ⟨_, both.trans third, h, List.forall_mem_cons.2 ⟨⟨left.trans right.symm, left ▸ total⟩, others⟩⟩

end Heap.Below

/-! ## Shells, and the occurs check -/

structure Shelling.Below (P : Program) (ν : Substitution) (w : Shelling) : Prop where
  heap : w.heap.Below P ν
  known : ∀ a b, w.known[a]? = some b → Equal P ν b a
  calls : ∀ p ∈ w.calls, Equal P ν p.1 p.2

def Shelling.Complete (P : Program) (f : Shelling → List Nat → Option (Shelling × List Nat)) : Prop :=
  ∀ ν w as next bs, f w as = some (next, bs) → w.Below P ν → (∀ a ∈ as, P.Total (ν a)) →
    ∃ ν', Extends P ν ν' ∧ next.Below P ν' ∧ bs.map ν' = as.map ν

variable (hP : P.IsCrwl)
include hP

theorem Shelling.Below.add {w : Shelling} (h : w.Below P ν) (total : P.Total v) (above : new.Above P ν v) :
    ∃ ν', Extends P ν ν' ∧ (w.add new).1.Below P ν' ∧ ν' (w.add new).2 = v :=
  have ⟨ν', grows, heap, value⟩ := h.heap.add hP total.weaken above
  ⟨ν', grows, ⟨heap, fun a b found => grows.equal (h.known a b found), fun p m => grows.equal (h.calls p m)⟩,
    approx_total hP (heap.cterm _) value total⟩

theorem Shelling.one_complete (ih : Complete P below) (eq : one below w a = some (next, b)) (h : w.Below P ν)
    (total : P.Total (ν a)) : ∃ ν', Extends P ν ν' ∧ next.Below P ν' ∧ ν' b = ν a := by
  unfold one at eq
  split at eq <;> try contradiction
  · cases eq; exact ⟨ν, h.heap.refl, h, rfl⟩
  · cases eq
    have ⟨ν', grows, h, value⟩ := h.add hP (new := .unknown) total trivial
    have equal : Equal P ν' (w.add .unknown).2 a := ⟨value.trans (grows.total total).symm, value ▸ total⟩
    exact ⟨ν', grows, ⟨h.heap, h.known, List.forall_mem_cons.2 ⟨equal, h.calls⟩⟩, value⟩
  · have link := h.heap.link_total hP ‹_› total
    split at eq <;> cases eq
    rename_i found
    have ⟨ν', grows, h, values⟩ := ih _ _ _ _ _ found h (by simpa [link])
    have := grows.total total
    exact ⟨ν', grows, h, by grind⟩
  · rename_i c args cell
    have ⟨value, parts⟩ := h.heap.con_total hP cell total
    split at eq <;> try contradiction
    rename_i inner shells found
    have ⟨ν', grows, h, values⟩ := ih _ _ _ _ _ found h parts
    split at eq <;> cases eq
    · exact ⟨ν', grows, h, grows.total total⟩
    · rw [← values] at value
      have ⟨_, second, h, value⟩ := h.add hP (new := .con c shells) total
        ⟨(value ▸ total : P.Total _).arity.trans (by simp), value ▸ total.approx⟩
      exact ⟨_, grows.trans second, h, value⟩

theorem Shelling.all_complete (depth) : Complete P (all depth) := by
  induction depth with
  | zero => intro ν w as _ _ eq h _; cases as <;> cases eq; exact ⟨ν, h.heap.refl, h, rfl⟩
  | succ depth ih =>
    intro ν w as next bs eq h totals
    cases as with
    | nil => cases eq; exact ⟨ν, h.heap.refl, h, rfl⟩
    | cons a rest =>
      have ⟨total, totals⟩ := List.forall_mem_cons.1 totals
      simp only [all] at eq
      split at eq <;> try contradiction
      rename_i middle b first
      split at eq <;> cases eq
      have ⟨ν', grows, h, value⟩ : ∃ ν', Extends P ν ν' ∧ middle.Below P ν' ∧ ν' b = ν a := by
        split at first
        · cases first; exact ⟨ν, h.heap.refl, h, (h.known _ _ ‹_›).1⟩
        · exact one_complete hP ih first h total
      have equal : Equal P ν' b a := ⟨value.trans (grows.total total).symm, value ▸ total⟩
      have noted : (middle.note a b).Below P ν' := ⟨h.heap, fun x y found => by
        simp only [Shelling.note, Std.HashMap.getElem?_insert] at found
        have := h.known x y
        grind, h.calls⟩
      obtain ⟨_, second, h, values⟩ := ih _ _ _ _ _ ‹all depth _ rest = _› noted fun x m => grows.total (totals x m) ▸ totals x m
      exact ⟨_, grows.trans second, h, by simp [values, grows.totals totals, second.total equal.2, value]⟩

theorem Heap.Below.shell {next : Heap} (h : heap.Below P ν) (eq : heap.shell a = some (next, b, calls))
    (total : P.Total (ν a)) :
    ∃ ν', Extends P ν ν' ∧ next.Below P ν' ∧ ν' b = ν a ∧ ∀ p ∈ calls, Equal P ν' p.1 p.2 := by
  unfold Heap.shell at eq
  split at eq <;> cases eq
  obtain ⟨ν', grows, h, value⟩ := Shelling.all_complete hP _ ν _ _ _ _ ‹Shelling.all _ _ _ = _› ⟨h, by simp, by simp⟩ (by simpa)
  exact ⟨ν', grows, h.heap, by simpa using value, fun p m => h.calls p (by simpa using m)⟩

/-- What lies below a constructor, on a path of constructors, has a smaller value. -/
theorem Heap.Bounds.occurs (h : heap.Bounds P ν) (total : P.Total (ν t)) (occurs : heap.occurs x t) : ν x ≠ ν t := by
  unfold Heap.occurs at occurs
  split at occurs <;> try contradiction
  rename_i cell
  have smaller {a c args} (cell : heap.cell a = .con c args) (total : P.Total (ν a)) (b) (m : b ∈ args) :
      P.Total (ν b) ∧ sizeOf (ν b) < sizeOf (ν a) := by
    have ⟨value, parts⟩ := h.con_total hP cell total
    have := List.sizeOf_lt_of_mem (List.mem_map_of_mem (f := ν) m)
    exact ⟨parts b m, by rw [value, Term.app.sizeOf_spec]; omega⟩
  obtain ⟨found, eq, m⟩ := Option.any_eq_true _ _ |>.1 occurs
  have := walk_inherits (Q := fun a => P.Total (ν a) ∧ sizeOf (ν a) < sizeOf (ν t)) (fun a _ eq here b m => by
    cases eq
    unfold Heap.parts at m
    split at m
    · rwa [List.mem_singleton.1 m, h.link_total hP ‹_› here.1]
    · have := smaller ‹_› here.1 b m; exact ⟨this.1, by omega⟩
    · cases m) eq (by simp) (smaller cell total) x m
  exact fun same => by simp [same] at this

/-! ## The moves -/

theorem demand_keeps (h : State.Below P ν ⟨heap, stack⟩) (defined : ν a ≠ .bottom) :
    (demand P trees heap stack a).Keeps P ν := by
  have above := h.1.cells a
  unfold demand
  split <;> (try trivial) <;> try exact h.reached
  · rw [‹heap.cell a = _›] at above
    exact (below_cons (frame := .demand _).2 ⟨ne_bottom_of_approx above defined, h⟩).reached
  rename_i f args cell
  split <;> try trivial
  refine (below_cons (frame := .decide ..).2 ⟨⟨defined, ?_⟩,
    below_cons (frame := .demand a).2 ⟨defined, h.1.vacate, h.2⟩⟩).reached
  rw [cell] at above
  generalize ν a = v at above defined
  cases above with
  | B => contradiction
  | DC => simp_all
  | @OR r σ _ ts _ _ m hσ hl _ length passed conditions body =>
    obtain ⟨g, ps, left, _⟩ := hP r m
    simp only [left, Term.subst, Term.substAll_eq, Term.app.injEq] at hl
    obtain ⟨head, rfl⟩ := hl
    have ⟨length, patterns⟩ := zip_fits (fits := P.Approx).1 (pointwise_iff.2 ⟨length, passed⟩)
    exact ⟨_, rowsOf_mem.2 ⟨r, m, ps, head ▸ left, length, rfl⟩, σ, hσ, patterns, List.forall_mem_map.2 conditions, body⟩

theorem inspect_keeps (h : State.Below P ν ⟨heap, .decide call rows (.inspect j cases) :: stack⟩)
    (column : ∀ row ∈ rows, (row.column j).any (·.2.2 == a)) : (inspect heap stack call rows j cases a).Keeps P ν := by
  have ⟨⟨defined, row, m, σ, hσ, patterns, rest⟩, others⟩ := below_cons.1 h
  obtain ⟨⟨c, ps, b⟩, found, same⟩ := Option.any_eq_true _ _ |>.1 (column row m)
  obtain rfl : b = a := by simpa using same
  -- The row that gives the call its value has a constructor here, so the cell has that constructor.
  have fits := approx_trans hP (h.1.resolve hP b) (patterns _ (Row.column_mem found))
  simp only [Term.subst, Term.substAll_eq] at fits
  obtain ⟨vs, value, parts⟩ := approx_root hP (h.1.cterm _) fits
  have cterm : P.CTerm .withBottom (.app (.symbol c) vs) := value ▸ h.1.cterm _
  simp only [inspect]
  split <;> try trivial
  · exact (below_cons (frame := .demand _).2 ⟨by simp [Frame.Below, value], h⟩).reached
  · split <;> try trivial
    rename_i listed
    have listed := List.all_eq_true.1 listed row m
    simp only [found, Option.any_some, List.any_eq_true, beq_iff_eq] at listed
    obtain ⟨case, listed, rfl⟩ := listed
    refine ⟨_, List.mem_map_of_mem listed, fun next taken => ?_⟩
    simp only [State.take, cterm.arity, Option.map_eq_some_iff] at taken
    obtain ⟨filled, eq, rfl⟩ := taken
    have ⟨ν', grows, grown, args⟩ := (h.1.vacate (a := heap.resolve b)).fresh hP (items := List.range vs.length)
      (pointwise_iff.2 ⟨by simp, fun p m => cterm.parts _ (List.of_mem_zip m).2⟩)
    refine ⟨ν', grows, grows.state (grown.fill eq ⟨cterm.arity.trans (by simpa using args.length.symm), ?_⟩) h⟩
    rw [grows.keeps _ (by simp [value]), value]
    exact approx_congr hP args cterm.approx
  · rename_i d args cell
    have ⟨arity, above⟩ : (Cell.con d args).Above P ν _ := cell ▸ h.1.cells _
    obtain ⟨_, eq, passed⟩ := approx_constructor hP arity (approx_trans hP above fits) nofun
    cases eq
    have ⟨length, inner⟩ := zip_fits.1 passed
    have member : _ ∈ rows.filterMap (·.past j c args) :=
      List.mem_filterMap.2 ⟨row, m, by simp only [Row.past, found, length, and_self, if_true]; rfl⟩
    split
    · rename_i empty; rw [List.isEmpty_iff.1 empty] at member; cases member
    split <;> try trivial
    refine (below_cons (frame := .decide ..).2 ⟨⟨defined, _, member, σ, hσ, ?_, rest⟩, others⟩).reached
    simp only [List.forall_mem_append]
    exact ⟨⟨fun p m => patterns p (List.mem_of_mem_take m), inner⟩, fun p m => patterns p (List.mem_of_mem_drop m)⟩

theorem located (placed : row.hasPlaced t) (patterns : ∀ p ∈ row.patterns, P.Approx (ν p.2) (p.1.subst σ))
    (value : P.Approx (t.subst σ) v) : P.Approx ((row.locate t).subst ν) v :=
  Row.locate_subst ▸ approx_mono hP (Row.placed_fits placed patterns) value

theorem apply_keeps (h : State.Below P ν ⟨heap, stack⟩) (defined : ν call ≠ .bottom)
    (gives : row.Gives P P.Approx ν (ν call)) : (apply P heap stack call row).Keeps P ν := by
  obtain ⟨σ, hσ, patterns, conditions, body⟩ := gives
  have ⟨ν₁, first, grown, extra⟩ := h.1.fresh hP (items := row.extraVariables)
    (vs := (row.extraVariables.map Term.var).map (·.subst σ))
    (by simpa [Function.comp_def] using Pointwise.map (R := fun (_ : Nat) v => P.CTerm .withBottom v) (f := id) fun x _ => hσ x)
  simp only [apply]
  generalize placing : row.placing _ _ = full
  have patterns : ∀ p ∈ full.patterns, P.Approx (ν₁ p.2) (p.1.subst σ) :=
    placing ▸ List.forall_mem_append.2 ⟨fun p m => first.approx (patterns p m), (zip_fits.1 extra).2⟩
  rw [show row.conditions = full.conditions by subst placing; rfl] at conditions
  rw [show row.right = full.right by subst placing; rfl] at body
  split <;> try trivial
  rename_i ok
  have placed := List.all_eq_true.1 (Bool.and_eq_true_iff.1 ok).2
  simp only [Row.terms, List.forall_mem_cons, List.forall_mem_flatMap] at placed
  have ⟨_, second, paired, equal⟩ := grown.buildPairs hP
    (terms := full.conditions.map fun c => (full.locate c.1, full.locate c.2)) (List.forall_mem_map.2 fun c m => by
      cases conditions c m with | J left right total =>
      exact .J (located hP (placed.2 c m).1 patterns left) (located hP (placed.2 c m).2.1 patterns right) total)
  have ⟨_, third, rooted, top⟩ := paired.root hP _ (second.term hP (located hP placed.1 patterns body))
  have grows := (first.trans second).trans third
  split <;> try trivial
  exact ⟨_, grows, below_equations.2 ⟨fun p m => third.equal (equal p m),
    grows.state (rooted.fill ‹_› (grows.keeps _ defined ▸ top)) h⟩⟩

theorem testGuard_keeps (h : State.Below P ν ⟨heap, .decide call rows tree :: stack⟩) :
    (testGuard P heap stack call rows next term).Keeps P ν := by
  have ⟨⟨defined, row, m, σ, hσ, patterns, conditions, body⟩, h⟩ := below_cons.1 h
  simp only [testGuard]
  split <;> try trivial
  obtain ⟨_, guarded⟩ := Option.isSome_iff_exists.1 (List.all_eq_true.1 ‹_› row m)
  obtain ⟨t, k, rest, total, ground, sides, placed, rfl, rfl⟩ := Row.guarded_eq guarded
  have ⟨join, conditions⟩ : P.Join (t.subst σ) (k.subst σ) ∧ ∀ c ∈ rest, P.Join (c.1.subst σ) (c.2.subst σ) := by
    rcases sides with eq | eq <;> rw [eq, List.forall_mem_cons] at conditions
    · exact conditions
    · exact ⟨conditions.1.symm, conditions.2⟩
  rw [ground] at join
  cases join with | J left right witness =>
  obtain rfl := approx_total hP total right witness
  have ⟨ν', grows, built, value⟩ := h.1.build hP (located hP placed patterns left)
  refine ⟨ν', grows, below_cons.2 ⟨?_, grows.state built h⟩⟩
  simp only [Frame.Below, grows.keeps _ defined]
  exact ⟨defined, _, List.mem_filterMap.2 ⟨row, m, guarded⟩, σ, hσ,
    List.forall_mem_cons.2 ⟨by simpa only [ground] using value, fun p m => grows.approx (patterns p m)⟩, conditions, body⟩

theorem decide_keeps (h : State.Below P ν ⟨heap, .decide call rows tree :: stack⟩) :
    (decide P heap stack call rows tree).Keeps P ν := by
  have ⟨⟨defined, row, m, gives⟩, others⟩ := below_cons.1 h
  cases tree <;> simp only [decide] <;> split <;> try trivial
  · split <;> try trivial
    exact inspect_keeps hP h (List.all_eq_true.1 ‹_›)
  · exact testGuard_keeps hP h
  · obtain ⟨part, dealt, inside⟩ := (deal_mem ‹_›).1 m
    refine ⟨_, List.mem_map_of_mem dealt, fun next taken => ?_⟩
    cases taken
    exact (below_cons (frame := .decide ..).2 ⟨⟨defined, row, inside, gives⟩, others⟩).reached
  · exact apply_keeps hP others defined (List.mem_singleton.1 m ▸ gives)

theorem bind_keeps (h : State.Below P ν ⟨heap, stack⟩) (equal : Equal P ν x t) : (bind heap stack x t).Keeps P ν := by
  unfold bind
  split
  · exact absurd equal.1 (h.1.occurs hP equal.symm.2 ‹_›)
  split <;> try trivial
  obtain ⟨ν', grows, shelled, value, pending⟩ := (h.1.vacate (a := x)).shell hP ‹Heap.shell _ _ = _› equal.symm.2
  split <;> try trivial
  refine ⟨ν', grows, below_equations.2 ⟨pending, grows.state (shelled.fill ‹_› ?_) h⟩⟩
  simp only [Cell.Above, value, grows.total equal.2, equal.1]
  exact equal.symm.2.approx

theorem equate_keeps (h : State.Below P ν ⟨heap, stack⟩) (equal : Equal P ν a b) : (equate heap stack a b).Keeps P ν := by
  have again := below_cons (frame := .equate a b).2 ⟨equal, h⟩
  unfold equate
  split
  · exact (below_cons (frame := .demand a).2 ⟨equal.2.ne_bottom, again⟩).reached
  · exact (below_cons (frame := .demand b).2 ⟨equal.symm.2.ne_bottom, again⟩).reached
  split
  · unfold force
    split <;> try trivial
    obtain ⟨ν', grows, shelled, _, pending⟩ := h.1.shell hP ‹Heap.shell _ _ = _› equal.2
    exact ⟨ν', grows, below_equations.2 ⟨pending, grows.state shelled h⟩⟩
  split <;> try trivial
  · exact bind_keeps hP h equal
  · exact bind_keeps hP h equal.symm
  rename_i c as d bs left right
  have ⟨left, totals⟩ := h.1.con_total hP left equal.2
  have same := left.symm.trans (equal.1.trans (h.1.con_total hP right equal.symm.2).1)
  simp only [Term.app.injEq, Fn.symbol.injEq] at same
  have ⟨length, parts⟩ := pointwise_iff.1 <|
    pointwise_map (R := Eq).1 (same.2 ▸ .refl fun _ _ => rfl : Pointwise Eq (as.map ν) (bs.map ν))
  rw [if_pos ⟨same.1, length⟩]
  exact (below_equations.2 ⟨fun p m => ⟨parts p m, totals _ (List.of_mem_zip m).1⟩,
    below_cons (frame := .merge a b).2 ⟨equal, h⟩⟩).reached

omit hP in
theorem merge_keeps (h : State.Below P ν ⟨heap, stack⟩) (equal : Equal P ν a b) : (merge heap stack a b).Keeps P ν := by
  simp only [merge]
  split <;> try exact h.reached
  split <;> try exact h.reached
  split <;> try trivial
  split <;> try trivial
  have above : (Cell.link b).Above P ν (ν a) := by rw [Cell.Above, equal.1]; exact equal.symm.2.approx
  exact State.Below.reached ⟨h.1.vacate.fill ‹_› above, h.2⟩

theorem step_keeps (h : State.Below P ν ⟨heap, frame :: stack⟩) : (step P trees heap stack frame).Keeps P ν := by
  have ⟨top, others⟩ := below_cons.1 h
  have resolved {a b} (equal : Equal P ν a b) : Equal P ν (heap.resolve a) (heap.resolve b) := by
    rwa [Equal, h.1.resolve_total hP equal.2, h.1.resolve_total hP equal.symm.2]
  cases frame
  · exact demand_keeps hP others top
  · exact decide_keeps hP h
  · exact equate_keeps hP others (resolved top)
  · exact merge_keeps others (resolved top)

theorem Heap.Bounds.term (h : heap.Bounds P ν) (depth a) : P.Approx ((heap.term depth a).subst ν) (ν a) := by
  induction depth generalizing a with
  | zero => exact (h.cterm a).approx
  | succ depth ih =>
    have above := h.cells a
    have parts (args : List Nat) : Pointwise P.Approx ((args.map (heap.term depth)).map (.subst ν)) (args.map ν) := by
      rw [List.map_map]; exact .map fun b _ => ih b
    unfold Heap.term
    split <;> try exact (h.cterm a).approx
    all_goals rename_i eq; rw [eq] at above
    · exact approx_trans hP (ih _) above
    · simpa using approx_congr hP (parts _) above.2
    · simpa using approx_congr hP (parts _) above

/-- GORC proves the pending equations of a state that is satisfied. -/
theorem State.Below.pending {s : State} (h : s.Below P ν) :
    ∀ e ∈ s.pending, e.operator = .strict ∧ P.Join (e.left.subst ν) (e.right.subst ν) := by
  intro e m
  obtain ⟨frame, stacked, eq⟩ := List.mem_filterMap.1 m
  split at eq <;> cases eq
  rename_i a b
  have equal : Equal P ν a b := h.2 _ stacked
  exact ⟨rfl, .J (h.1.term hP _ _) (equal.1 ▸ h.1.term hP _ _) equal.2⟩

omit hP in
theorem mapM_mem {f : α → Option β} {as : List α} (h : as.mapM f = some bs) (m : a ∈ as) : ∃ b ∈ bs, f a = some b := by
  induction as generalizing bs with
  | nil => cases m
  | cons _ _ ih =>
    simp only [List.mapM_cons, Option.pure_def, Option.bind_eq_bind, Option.bind_eq_some_iff] at h
    grind

/-- If one of the states is satisfied, so is the heap at one of the ends. -/
theorem explore_keeps (h : explore P trees covers refutes turns fuel ends states)
    (refuted : ∀ model s ν, refutes model s → ¬s.Below P ν) (some : ∃ s ∈ states, s.Reached P ν) :
    ∃ answer heap ν', covers answer heap ∧ Extends P ν ν' ∧ heap.Below P ν' := by
  have further {ν'} {s : State} (grows : Extends P ν ν') : s.Reached P ν' → s.Reached P ν :=
    fun ⟨_, more, h⟩ => ⟨_, grows.trans more, h⟩
  fun_induction explore P trees covers refutes turns fuel ends states <;> try contradiction
  · simp at some
  all_goals simp only [List.mem_cons, exists_eq_or_imp] at some
  all_goals rename_i ih
  · have ⟨covered, h⟩ := Bool.and_eq_true_iff.1 h
    rcases some with ⟨ν', grows, below⟩ | other
    · exact ⟨_, _, ν', covered, grows, below.1⟩
    · exact ih h other
  · have ⟨closed, h⟩ := Bool.and_eq_true_iff.1 h
    rcases some with ⟨ν', _, below⟩ | other
    · exact (refuted _ _ ν' closed below).elim
    · exact ih h other
  all_goals refine ih h ?_
  all_goals rcases some with ⟨ν', grows, below⟩ | ⟨s, m, other⟩
  · have keeps := ‹step P trees _ _ _ = _› ▸ step_keeps hP (trees := trees) below
    exact ⟨_, List.mem_cons_self, further grows keeps⟩
  · exact ⟨s, by simp [m], other⟩
  · have ⟨choice, m, keeps⟩ := ‹step P trees _ _ _ = _› ▸ step_keeps hP (trees := trees) below
    obtain ⟨next, m, taken⟩ := mapM_mem ‹List.mapM (State.take P _) _ = _› m
    exact ⟨next, by simp [m], further grows (keeps next taken)⟩
  · exact ⟨s, by simp [m], other⟩

end Narrowcert.Machine
