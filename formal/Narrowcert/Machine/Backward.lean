import Narrowcert.Machine.Basics

/-! # The invariant of runs: a valuation that satisfies the state after a move satisfies the one before -/

namespace Narrowcert.Machine

open Program

variable {P : Program} {ν : Substitution} {heap : Heap} {row : Row}

def Cell.Exactly (P : Program) (ν : Substitution) (v : Term) : Cell → Prop
  | .unknown => P.Total v
  | .busy => True
  | .bottom => v = .bottom
  | .link b => v = ν b
  | .con c args => v = .app (.symbol c) (args.map ν)
  | .call f args => P.Approx (.app f (args.map ν)) v

def Heap.Exact (P : Program) (ν : Substitution) (heap : Heap) : Prop := ∀ a, (heap.cell a).Exactly P ν (ν a)

def Frame.Exact (P : Program) (ν : Substitution) : Frame → Prop
  | .demand _ | .merge _ _ => True
  | .equate a b => Equal P ν a b
  | .decide call rows _ => ∃ row ∈ rows, row.Gives P Eq ν (ν call)

def State.Exact (P : Program) (ν : Substitution) (s : State) : Prop :=
  s.heap.Exact P ν ∧ ∀ frame ∈ s.stack, frame.Exact P ν

/-- `Q` holds if any state that the move may lead to is satisfied. -/
def Move.Implies (P : Program) (ν : Substitution) (Q : Prop) : Move → Prop
  | .stuck => True
  | .next s => s.Exact P ν → Q
  | .fork s choices => ∀ choice ∈ choices, ∀ next, s.take P choice = some next → next.Exact P ν → Q

theorem Move.Implies.imp {move : Move} (h : move.Implies P ν Q) (weaken : Q → R) : move.Implies P ν R := by
  cases move <;> simp only [Implies] at * <;> grind

theorem exact_cons : State.Exact P ν ⟨heap, frame :: stack⟩ ↔ frame.Exact P ν ∧ State.Exact P ν ⟨heap, stack⟩ := by
  simp only [State.Exact, List.forall_mem_cons]; grind

theorem exact_equations : State.Exact P ν ⟨heap, equations pairs ++ stack⟩ ↔
    (∀ p ∈ pairs, Equal P ν p.1 p.2) ∧ State.Exact P ν ⟨heap, stack⟩ := by
  simp only [State.Exact, List.forall_mem_append, equations, List.forall_mem_map, Frame.Exact]; grind

namespace Heap.Exact

theorem «at» (h : heap.Exact P ν) {old : Cell} (eq : heap.cell a = old) : old.Exactly P ν (ν a) := eq ▸ h a

theorem resolve (h : heap.Exact P ν) (a) : ν (heap.resolve a) = ν a :=
  resolve_induction (Q := fun b => ν b = ν a) rfl fun _ _ eq here => (h.at eq).symm.trans here

theorem of_vacate (h : (heap.vacate a).Exact P ν) {old : Cell} (eq : heap.cell a = old) (holds : old.Exactly P ν (ν a)) :
    heap.Exact P ν := fun b => by
  have := h b
  rw [vacate, cell_set] at this
  grind

theorem of_fill {filled : Heap} (h : filled.Exact P ν) (eq : heap.fill a new = some filled) :
    heap.Exact P ν ∧ new.Exactly P ν (ν a) := by
  obtain ⟨busy, inside, rfl⟩ := fill_eq eq
  refine ⟨fun b => ?_, by simpa [cell_set, inside] using h a⟩
  by_cases same : b = a
  · rw [same, busy]; trivial
  · simpa [cell_set, same] using h b

theorem of_add (h : (heap.add new).1.Exact P ν) : heap.Exact P ν ∧ new.Exactly P ν (ν (heap.add new).2) := by
  rcases heap.add_eq new with ⟨a, rfl, eq⟩ | eq <;> rw [eq] at h ⊢
  · exact ⟨h, rfl⟩
  · refine ⟨fun b => ?_, by simpa [cell_push] using h heap.size⟩
    by_cases same : b = heap.size
    · rw [cell_outside (by omega)]; trivial
    · simpa [cell_push, same] using h b

theorem of_fresh {items : List α} (h : (heap.fresh items).1.Exact P ν) :
    heap.Exact P ν ∧ ∀ a ∈ (heap.fresh items).2, P.Total (ν a) := by
  induction items generalizing heap with
  | nil => exact ⟨h, nofun⟩
  | cons _ _ ih =>
    have ⟨added, others⟩ := ih h
    have ⟨old, total⟩ := of_add (heap := heap) (new := .unknown) added
    exact ⟨old, List.forall_mem_cons.2 ⟨total, others⟩⟩

end Heap.Exact

/-! ## Shells -/

def Shelling.Exact (P : Program) (ν : Substitution) (w : Shelling) : Prop :=
  w.heap.Exact P ν ∧ ∀ p ∈ w.calls, Equal P ν p.1 p.2

def Shelling.Knows (P : Program) (ν : Substitution) (w : Shelling) : Prop :=
  ∀ a b, w.known[a]? = some b → Equal P ν b a

theorem Shelling.Knows.note {w : Shelling} (h : w.Knows P ν) (new : Equal P ν b a) : (w.note a b).Knows P ν := by
  intro x y found
  simp only [Shelling.note, Std.HashMap.getElem?_insert] at found
  have := h x y
  grind

def Shelling.Sound (P : Program) (ν : Substitution) (f : Shelling → List Nat → Option (Shelling × List Nat)) : Prop :=
  ∀ w as next bs, f w as = some (next, bs) → next.Exact P ν →
    w.Exact P ν ∧ (w.Knows P ν → next.Knows P ν ∧ bs.map ν = as.map ν ∧ ∀ a ∈ as, P.Total (ν a))

variable (hP : P.IsCrwl) (hν : ∀ a, P.CTerm .withBottom (ν a))

include hν in
theorem total_of_parts {args : List Nat} (eq : ν a = .app (.symbol c) (args.map ν)) (parts : ∀ b ∈ args, P.Total (ν b)) :
    P.Total (ν a) :=
  eq ▸ .app (eq ▸ hν a : P.CTerm _ _).arity (by simpa using parts)

include hν in
theorem Shelling.one_sound (ih : Sound P ν below) (h : one below w a = some (next, b)) (exact : next.Exact P ν) :
    w.Exact P ν ∧ (w.Knows P ν → next.Knows P ν ∧ Equal P ν b a) := by
  unfold one at h
  split at h <;> try contradiction
  · cases h; exact ⟨exact, fun known => ⟨known, rfl, exact.1.at (old := .unknown) ‹_›⟩⟩
  · cases h
    have ⟨first, others⟩ := List.forall_mem_cons.1 exact.2
    exact ⟨⟨(Heap.Exact.of_add (heap := w.heap) (new := .unknown) exact.1).1, others⟩, fun known => ⟨known, first⟩⟩
  · rename_i target cell
    split at h <;> cases h
    obtain ⟨old, new⟩ := ih _ _ _ _ ‹_› exact
    have link : ν a = ν target := old.1.at cell
    refine ⟨old, fun known => ?_⟩
    have := new known
    simp only [Equal, List.map, List.cons.injEq, List.forall_mem_cons] at this ⊢
    grind
  · rename_i c args cell
    split at h <;> try contradiction
    rename_i inner shells found
    split at h <;> cases h
    · have ⟨old, new⟩ := ih _ _ _ _ found exact
      exact ⟨old, fun known => ⟨(new known).1, rfl, total_of_parts hν (old.1.at cell) (new known).2.2⟩⟩
    · have ⟨before, value⟩ := Heap.Exact.of_add (heap := inner.heap) (new := .con c shells) exact.1
      have ⟨old, new⟩ := ih _ _ _ _ found ⟨before, exact.2⟩
      refine ⟨old, fun known => ⟨(new known).1, Equal.symm ⟨?_, total_of_parts hν (old.1.at cell) (new known).2.2⟩⟩⟩
      exact (old.1.at cell).trans ((new known).2.1 ▸ value.symm)

include hν in
theorem Shelling.all_sound (depth) : Sound P ν (all depth) := by
  induction depth with
  | zero => intro w as _ _ h; cases as <;> simp [all] at h; simp +contextual [← h.1, h.2]
  | succ depth ih =>
    intro w as next bs h exact
    cases as with
    | nil => simp [all] at h; simp +contextual [h.1, h.2, exact]
    | cons a rest =>
      simp only [all] at h
      split at h <;> try contradiction
      rename_i middle b first
      split at h <;> cases h
      obtain ⟨between, others⟩ := ih _ _ _ _ ‹all depth _ rest = _› exact
      have ⟨old, new⟩ : w.Exact P ν ∧ (w.Knows P ν → middle.Knows P ν ∧ Equal P ν b a) := by
        split at first
        · cases first; exact ⟨between, fun known => ⟨known, known _ _ ‹_›⟩⟩
        · exact one_sound hν ih first between
      refine ⟨old, fun known => ?_⟩
      have ⟨known, equal⟩ := new known
      have ⟨known, values, totals⟩ := others (known.note equal)
      exact ⟨known, by simp [values, equal.1], List.forall_mem_cons.2 ⟨equal.symm.2, totals⟩⟩

include hν in
theorem Heap.Exact.of_shell {next : Heap} (h : next.Exact P ν) (eq : heap.shell a = some (next, b, calls))
    (pending : ∀ p ∈ calls, Equal P ν p.1 p.2) : heap.Exact P ν ∧ Equal P ν a b := by
  unfold Heap.shell at eq
  split at eq <;> cases eq
  obtain ⟨old, new⟩ := Shelling.all_sound hν _ _ _ _ _ ‹Shelling.all _ _ _ = _› ⟨h, fun p m => pending p (by simpa)⟩
  have ⟨_, value, total⟩ := new (by simp [Shelling.Knows])
  exact ⟨old.1, by simpa using value.symm, by simpa using total⟩

/-! ## Building terms -/

theorem Cell.Exactly.above {cell : Cell} (h : cell.Exactly P ν v) (cterm : P.CTerm .withBottom v) : cell.Above P ν v := by
  cases cell <;> simp only [Exactly, Above] at h ⊢ <;> try exact h
  · exact h ▸ cterm.approx
  · subst h; exact ⟨by simpa using cterm.arity, cterm.approx⟩

include hP hν

-- The linter does not see that the second theorem needs the hypotheses for the first.
set_option linter.unusedSectionVars false in
mutual
  theorem Heap.Exact.of_root (t : Term) (heap : Heap) (h : (heap.root P t).1.Exact P ν) :
      heap.Exact P ν ∧ ∀ a, (heap.root P t).2.Exactly P ν (ν a) → P.Approx (t.subst ν) (ν a) := by
    match t with
    | .var b => exact ⟨h, fun a (eq : _ = _) => eq ▸ (hν b).approx⟩
    | .bottom => exact ⟨h, fun a (eq : _ = _) => by rw [eq]; exact .B⟩
    | .app f ts =>
      have ⟨old, args⟩ := Heap.Exact.of_buildAll ts heap h
      refine ⟨old, fun a top => ?_⟩
      have above := top.above (hν a)
      simp only [Term.subst, Term.substAll_eq]
      refine approx_congr hP args ?_
      simp only [Heap.root] at above
      unfold Cell.of at above
      split at above <;> try split at above
      all_goals first | exact above | exact above.2

  theorem Heap.Exact.of_buildAll (ts : List Term) (heap : Heap) (h : (heap.buildAll P ts).1.Exact P ν) :
      heap.Exact P ν ∧ Pointwise P.Approx (ts.map (·.subst ν)) ((heap.buildAll P ts).2.map ν) := by
    match ts with
    | [] => exact ⟨h, .nil⟩
    | t :: ts =>
      have ⟨added, others⟩ := Heap.Exact.of_buildAll ts _ h
      have ⟨old, first⟩ := Heap.Exact.of_root t heap added.of_add.1
      exact ⟨old, .cons (first _ added.of_add.2) others⟩
end

theorem Heap.Exact.of_build (h : (heap.build P t).1.Exact P ν) :
    heap.Exact P ν ∧ P.Approx (t.subst ν) (ν (heap.build P t).2) :=
  have ⟨rooted, top⟩ := Heap.Exact.of_add (heap := (heap.root P t).1) h
  have ⟨old, value⟩ := Heap.Exact.of_root hP hν t heap rooted
  ⟨old, value _ top⟩

theorem Heap.Exact.of_buildPairs (h : (heap.buildPairs P terms).1.Exact P ν)
    (equal : ∀ p ∈ (heap.buildPairs P terms).2, Equal P ν p.1 p.2) :
    heap.Exact P ν ∧ ∀ c ∈ terms, P.Join (c.1.subst ν) (c.2.subst ν) := by
  induction terms generalizing heap with
  | nil => exact ⟨h, nofun⟩
  | cons c _ ih =>
    have ⟨first, equal⟩ := List.forall_mem_cons.1 equal
    have ⟨both, others⟩ := ih h equal
    have ⟨one, right⟩ := both.of_build hP hν
    have ⟨old, left⟩ := one.of_build hP hν
    exact ⟨old, List.forall_mem_cons.2 ⟨.J left (first.1 ▸ right) first.2, others⟩⟩

/-! ## The moves -/

omit hP in
theorem demand_back : (demand P trees heap stack a).Implies P ν (State.Exact P ν ⟨heap, stack⟩) := by
  unfold demand
  split <;> try trivial
  · exact fun h => (exact_cons.1 h).2
  · split <;> try trivial
    simp only [Move.Implies, exact_cons]
    intro ⟨⟨row, m, σ, hσ, patterns, conditions, body⟩, _, vacated, frames⟩
    obtain ⟨r, member, ps, left, length, rfl⟩ := rowsOf_mem.1 m
    refine ⟨vacated.of_vacate ‹heap.cell a = _› ?_, frames⟩
    have args := (zip_fits.2 ⟨length, patterns⟩).eq
    exact GORC.reduce member hσ (by simp [left, args]) (.map fun b _ => (hν b).approx)
      (fun c m => conditions _ (List.mem_map_of_mem m)) body
  all_goals exact id

omit hP in
theorem inspect_back (column : ∀ row ∈ rows, (row.column j).any (·.2.2 == a)) :
    (inspect heap stack call rows j cases a).Implies P ν
      (State.Exact P ν ⟨heap, .decide call rows (.inspect j cases) :: stack⟩) := by
  simp only [inspect]
  split <;> try trivial
  · exact fun h => (exact_cons.1 h).2
  · split <;> try trivial
    refine List.forall_mem_map.2 fun case _ next taken h => ?_
    simp only [State.take] at taken
    split at taken <;> simp only [reduceCtorEq, Option.map_eq_some_iff] at taken
    obtain ⟨filled, eq, rfl⟩ := taken
    have ⟨grown, value⟩ := h.1.of_fill eq
    exact ⟨grown.of_fresh.1.of_vacate (old := .unknown) ‹_› (total_of_parts hν value grown.of_fresh.2), h.2⟩
  · rename_i c args cell
    split
    · nofun
    split <;> try trivial
    simp only [Move.Implies, exact_cons]
    intro ⟨⟨next, remains, σ, hσ, patterns, rest⟩, h⟩
    obtain ⟨row, m, past⟩ := List.mem_filterMap.1 remains
    unfold Row.past at past
    split at past <;> simp at past
    rename_i d ps b found
    obtain ⟨⟨rfl, length⟩, rfl⟩ := past
    obtain rfl : b = a := by simpa [found] using column row m
    refine ⟨⟨row, m, σ, hσ, ?_, rest⟩, h⟩
    rw [Row.column_eq found]
    simp only [List.forall_mem_append, List.forall_mem_cons] at patterns ⊢
    refine ⟨patterns.1, ?_, patterns.2.2⟩
    rw [← h.1.resolve b, (h.1.at cell : _ = _), (zip_fits.2 ⟨length, patterns.2.1⟩).eq]
    simp

theorem apply_back :
    (apply P heap stack call row).Implies P ν (row.Gives P Eq ν (ν call) ∧ State.Exact P ν ⟨heap, stack⟩) := by
  simp only [apply]
  generalize placed : row.placing _ _ = full
  split <;> try trivial
  rename_i ok
  split <;> try trivial
  simp only [Move.Implies, exact_equations]
  intro ⟨equal, filled, frames⟩
  obtain ⟨rooted, top⟩ := filled.of_fill ‹Heap.fill _ _ _ = _›
  have ⟨paired, body⟩ := rooted.of_root hP hν
  have ⟨grown, conditions⟩ := paired.of_buildPairs hP hν equal
  simp only [List.forall_mem_map, Row.locate_subst] at conditions body
  refine ⟨⟨full.values ν, fun x => ?_, fun ⟨p, a⟩ m => ?_, ?_, ?_⟩, grown.of_fresh.1, frames⟩
  · unfold Row.values; cases full.place x <;> simp [hν, CTerm.bottom]
  · have := List.all_eq_true.1 (Bool.and_eq_true_iff.1 ok).1 (p, a) (by simp [← placed, Row.placing, m])
    cases p <;> simp at this
    simp [Row.values, this]
  · subst placed; exact conditions
  · subst placed; exact body _ top

theorem testGuard_back : (testGuard P heap stack call rows next term).Implies P ν
    (State.Exact P ν ⟨heap, .decide call rows (.guard next) :: stack⟩) := by
  simp only [testGuard]
  split <;> try trivial
  simp only [Move.Implies, exact_cons]
  intro ⟨⟨_, remains, σ, hσ, patterns, conditions, body⟩, built, frames⟩
  obtain ⟨row, m, guarded⟩ := List.mem_filterMap.1 remains
  obtain ⟨t, k, rest, total, ground, sides, placed, rfl, rfl⟩ := Row.guarded_eq guarded
  have ⟨old, value⟩ := built.of_build hP hν
  have ⟨first, patterns⟩ := List.forall_mem_cons.1 patterns
  rw [first, ground, Row.locate_subst, Term.subst_congr (Row.placed_fits placed patterns)] at value
  have join : P.Join (t.subst σ) (k.subst σ) := .J value ((ground σ).symm ▸ total.approx) total
  refine ⟨⟨row, m, σ, hσ, patterns, ?_, body⟩, old, frames⟩
  rcases sides with eq | eq <;> rw [eq]
  · exact List.forall_mem_cons.2 ⟨join, conditions⟩
  · exact List.forall_mem_cons.2 ⟨join.symm, conditions⟩

theorem decide_back :
    (decide P heap stack call rows tree).Implies P ν (State.Exact P ν ⟨heap, .decide call rows tree :: stack⟩) := by
  cases tree <;> simp only [decide] <;> split <;> try trivial
  · split <;> try trivial
    exact inspect_back hν (List.all_eq_true.1 ‹_›)
  · exact testGuard_back hP hν
  · refine List.forall_mem_map.2 fun part m next taken h => ?_
    cases taken
    have ⟨⟨row, inside, gives⟩, h⟩ := exact_cons.1 h
    exact exact_cons.2 ⟨⟨row, (deal_mem ‹_›).2 ⟨part, m, inside⟩, gives⟩, h⟩
  · exact (apply_back hP hν).imp fun h => exact_cons.2 ⟨⟨_, by simp, h.1⟩, h.2⟩

omit hP in
theorem bind_back (unknown : heap.cell x = .unknown) :
    (bind heap stack x t).Implies P ν (Equal P ν x t ∧ State.Exact P ν ⟨heap, stack⟩) := by
  unfold bind
  split
  · nofun
  split <;> try trivial
  split <;> try trivial
  simp only [Move.Implies, exact_equations]
  intro ⟨pending, filled, frames⟩
  obtain ⟨shelled, link⟩ := filled.of_fill ‹Heap.fill _ _ _ = _›
  obtain ⟨vacated, equal⟩ := shelled.of_shell hν ‹Heap.shell _ _ = _› pending
  have equal : Equal P ν x t := Equal.symm ⟨equal.1.trans link.symm, equal.2⟩
  exact ⟨equal, vacated.of_vacate unknown equal.2, frames⟩

omit hP in
theorem equate_back : (equate heap stack a b).Implies P ν (Equal P ν a b ∧ State.Exact P ν ⟨heap, stack⟩) := by
  unfold equate
  split
  · exact fun h => exact_cons.1 (exact_cons.1 h).2
  · exact fun h => exact_cons.1 (exact_cons.1 h).2
  split
  · subst b
    unfold force
    split <;> try trivial
    simp only [Move.Implies, exact_equations]
    intro ⟨pending, shelled, frames⟩
    obtain ⟨old, equal⟩ := shelled.of_shell hν ‹Heap.shell _ _ = _› pending
    exact ⟨⟨rfl, equal.2⟩, old, frames⟩
  split <;> try trivial
  · exact bind_back hν ‹_›
  · exact (bind_back hν ‹_›).imp fun h => ⟨h.1.symm, h.2⟩
  rename_i c as d bs left right
  split
  case isFalse => nofun
  rename_i same
  simp only [Move.Implies, exact_equations, exact_cons]
  intro ⟨parts, _, h⟩
  have parts : Pointwise (Equal P ν) as bs := pointwise_iff.2 ⟨same.2, parts⟩
  refine ⟨Equal.symm ⟨?_, total_of_parts hν (h.1.at right) fun _ m => (parts.right _ m).elim fun _ e => e.symm.2⟩, h⟩
  rw [(h.1.at left : _ = _), (h.1.at right : _ = _), same.1, (pointwise_map.2 (parts.imp (·.1))).eq]

omit hP hν in
theorem merge_back : (merge heap stack a b).Implies P ν (State.Exact P ν ⟨heap, stack⟩) := by
  simp only [merge]
  split <;> try exact id
  rename_i c args cell
  split <;> try exact id
  split <;> try trivial
  rename_i copies
  split <;> try trivial
  intro ⟨filled, frames⟩
  obtain ⟨vacated, link⟩ := filled.of_fill ‹Heap.fill _ _ _ = _›
  refine ⟨vacated.of_vacate cell (link.trans ?_), frames⟩
  unfold Heap.copies at copies
  split at copies <;> simp only [Bool.and_eq_true, beq_iff_eq, reduceCtorEq] at copies
  have values := congrArg (List.map ν) copies.2
  simp only [List.map_map, Function.comp_def, vacated.resolve] at values
  rename_i other
  rw [(vacated.at other : _ = _), copies.1]
  exact congrArg _ values.symm

theorem step_back : (step P trees heap stack frame).Implies P ν (State.Exact P ν ⟨heap, frame :: stack⟩) := by
  cases frame
  · exact (demand_back hν).imp fun h => exact_cons.2 ⟨trivial, h⟩
  · exact decide_back hP hν
  · refine (equate_back hν).imp fun h => exact_cons.2 ⟨?_, h.2⟩
    simpa only [Frame.Exact, Equal, h.2.1.resolve] using h.1
  · exact merge_back.imp fun h => exact_cons.2 ⟨trivial, h⟩

theorem run_back (h : run P trees turns fuel choices s = some heap) (last : heap.Exact P ν) : s.Exact P ν := by
  fun_induction run P trees turns fuel choices s <;> try contradiction
  · cases h; exact ⟨last, nofun⟩
  all_goals have back := ‹step P trees _ _ _ = _› ▸ step_back hP hν (trees := trees)
  · rename_i ih; exact back (ih h)
  · rename_i ih; exact back _ List.mem_cons_self _ ‹_› (ih h)
  · rename_i ih
    obtain ⟨choice, found, taken⟩ := Option.bind_eq_some_iff.1 ‹Option.bind _ _ = some _›
    exact back choice (List.mem_of_getElem? found) _ taken (ih h)

end Narrowcert.Machine
