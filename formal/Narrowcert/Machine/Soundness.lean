import Narrowcert.Machine.Answers
import Narrowcert.Machine.Forward
import Narrowcert.Refutation.ModelProofs
import Narrowcert.Soundness

/-! # An accepted run is a solution, and an accepted tree of runs covers every solution -/

namespace Narrowcert

open Machine Program

mutual
  theorem Machine.isPattern_sound {P : Program} (t : Term) (h : isPattern P t) : P.CTerm .total t := by
    match t with
    | .var _ => exact .var
    | .bottom | .app .apply _ => simp [isPattern] at h
    | .app (.symbol _) ts =>
      simp only [isPattern, Bool.and_eq_true, beq_iff_eq] at h
      exact .app h.1 (arePatterns_sound ts h.2)

  theorem Machine.arePatterns_sound {P : Program} (ts : List Term) (h : arePatterns P ts) : ∀ t ∈ ts, P.CTerm .total t := by
    match ts with
    | [] => nofun
    | t :: ts =>
      simp only [arePatterns, Bool.and_eq_true] at h
      exact List.forall_mem_cons.2 ⟨isPattern_sound t h.1, arePatterns_sound ts h.2⟩
end

theorem Machine.isCrwl_sound {P : Program} (h : isCrwl P) : P.IsCrwl := fun r m => by
  have := List.all_eq_true.1 h r m
  split at this <;> simp only [Bool.and_eq_true, beq_iff_eq, decide_eq_true_eq, List.all_eq_true, reduceCtorEq] at this
  exact ⟨_, _, ‹_›, this.1.1.1, arePatterns_sound _ this.1.1.2, this.1.2, this.2⟩

/-- What the checks before the first move give. -/
structure Env.Prepared (e : Env) : Prop where
  shaped : e.Shaped
  crwl : e.program.IsCrwl
  listed : ∀ x ∈ unknownsOf e.equations, x < e.variables.size
  strict : ∀ q ∈ e.equations, q.operator = .strict
  answer : ∀ x, e.program.Total (e.substitution x)

theorem Machine.prepare_sound {e : Env} (h : prepare e listed rest = .accepted) :
    e.Prepared ∧ ∃ trees, rest e e.program e.equations trees (start e.program e.variables.size e.equations) = .accepted := by
  simp only [prepare, Env.checkClaim, require_accepted, Nat.lt_one_iff, forall_eq, Bool.and_eq_true,
    decide_eq_true_eq] at h
  obtain ⟨logic, signature, terms, _, goal, answer, h⟩ := h
  split at h <;> simp only [require_accepted, Nat.lt_one_iff, forall_eq, Bool.and_eq_true, reduceCtorEq] at h
  obtain ⟨⟨crwl, listed⟩, h⟩ := h
  split at h <;> try contradiction
  have w : e.Shaped := fun i =>
    if inside : i < e.terms.size then (terms i inside).1 else by simp [Env.wellShaped, Certificate.node, inside]
  have plain : e.dialect ≠ .applicative := by simp [Env.signatureOk, logic] at signature; grind
  refine ⟨⟨w, isCrwl_sound crwl, fun x m => by simpa using List.all_eq_true.1 listed x m,
    List.forall_mem_map.2 fun q m => ?_, ?_⟩, _, h⟩
  · have ok := List.all_eq_true.1 goal q m
    simp [Env.equationOk, logic] at ok
    exact ok.2
  · rw [← Env.decode_answer]
    refine Env.decode_cterm fun x i found => ?_
    obtain ⟨_, _, split, _⟩ := List.lookup_eq_some_iff.1 (Map.of_get ▸ found)
    simp only [Env.answerOk, Bool.and_eq_true, List.all_eq_true] at answer
    have ok := answer.1.1 (x, i) (by simp [split])
    simp [Env.bindingOk, Env.total, logic] at ok
    exact w.cterm plain i ok.2 fun _ => ok.1.1.2

attribute [local irreducible] prepare

theorem Machine.cell_replicate : Heap.cell (Array.replicate n .unknown) a = if a < n then .unknown else .busy := by
  simp only [Heap.cell, Array.getD_eq_getD_getElem?]; grind

theorem subst_unknowns (m : q ∈ goal) (h : ∀ x ∈ unknownsOf goal, σ x = θ x) :
    q.left.subst σ = q.left.subst θ ∧ q.right.subst σ = q.right.subst θ := by
  constructor <;> exact Term.subst_congr fun x mx => h x (List.mem_flatMap.2 ⟨q, m, by simp [mx]⟩)

/-- The answer of an accepted run solves the goal in GORC. -/
theorem checkRun_sound {c : Certificate} (h : checkRun c listed fuel choices = .accepted) :
    c.program.SolvesInGorc c.equations c.substitution := by
  obtain ⟨ready, trees, h⟩ := prepare_sound h
  split at h <;> try contradiction
  obtain ⟨heap, ran, last⟩ := Option.any_eq_true _ _ |>.1 ‹_›
  obtain ⟨yielded, finite⟩ := Bool.and_eq_true_iff.1 last
  obtain ⟨places, overlaid, named⟩ := Option.any_eq_true _ _ |>.1 yielded
  generalize Map.of _ = names at named
  obtain ⟨ν, hν, exact, unknown⟩ := exists_valuation finite (names[·]?.getD 0)
  have ⟨built, equal⟩ := run_back ready.crwl hν ran exact
  have ⟨first, joins⟩ := built.of_buildPairs ready.crwl hν fun p m => equal _ (List.mem_map_of_mem m)
  have totals (x) (m : x ∈ unknownsOf c.equations) : c.program.Total (ν x) :=
    first.at (old := .unknown) (by rw [cell_replicate, if_pos (ready.listed x m)])
  have values := (overlay_sound (e := c.env) ready.crwl ⟨hν, fun a => (exact a).above (hν a)⟩ ready.shaped overlaid totals).2
    .var fun p m => by
      have ⟨cell, name⟩ := Bool.and_eq_true_iff.1 (List.all_eq_true.1 named p m)
      split at cell <;> try contradiction
      rw [← exact.resolve, unknown _ ‹_›, beq_iff_eq.1 name]; rfl
  refine ⟨ready.answer, fun q m => ⟨ready.strict q m, ?_⟩⟩
  have ⟨left, right⟩ := subst_unknowns (σ := c.substitution) m fun x m => (Term.subst_var _).symm.trans (values x m)
  rw [left, right]
  exact joins _ (List.mem_map_of_mem m)

/-- Each solution in GORC is an instance of one of the answers of an accepted tree of runs. -/
theorem checkTree_sound {c : Certificate} (h : checkTree c answers listed fuel ends models = .accepted) :
    c.program.AllSolutions c.equations (answers.toList.map c.substitutionOf) := by
  unfold checkTree at h
  obtain ⟨ready, trees, h⟩ := prepare_sound (e := c.env) h
  replace h := (require_accepted.1 (require_accepted.1 h).2).2
  split at h <;> try contradiction
  rename_i explored
  intro θ ⟨total, joins⟩
  let ν : Substitution := fun x => if x < c.variables.size then θ x else .bottom
  have agrees (x) (m : x ∈ unknownsOf c.equations) : ν x = θ x := if_pos (ready.listed x m)
  have first : Heap.Below c.program ν (Array.replicate c.variables.size .unknown) := by
    refine ⟨⟨fun a => ?_, fun a => ?_⟩, fun a outside => if_neg (by simpa using outside)⟩
    · simp only [ν]; split; exact (total a).weaken; exact .bottom
    · rw [cell_replicate]; split <;> trivial
  have ⟨ν', grows, built, equal⟩ := first.buildPairs ready.crwl (terms := sides c.equations) <|
    List.forall_mem_map.2 fun q m => by
      have ⟨left, right⟩ := subst_unknowns m agrees
      simp only [left, right]
      exact (joins q m).2
  obtain ⟨i, heap, ν', covered, grows, last⟩ := explore_keeps ready.crwl explored
    (fun i s ν closed below => by
      obtain ⟨M, found, refuted⟩ := Option.any_eq_true _ _ |>.1 closed
      simp only [Option.join_eq_some_iff, Array.getElem?_map, Option.map_eq_some_iff, Option.filter_eq_some_iff] at found
      obtain ⟨_, _, _, model⟩ := found
      refine Model.no_solution (P := c.program) model refuted ν fun e m => ?_
      have ⟨strict, joins⟩ := below.pending ready.crwl e m
      simp only [Equation.Holds, Equation.map, strict]
      exact joins.strictlyJoins ready.crwl)
    ⟨_, List.mem_singleton_self _, ν', grows, built, List.forall_mem_map.2 equal⟩
  obtain ⟨answer, found, covered⟩ := Option.any_eq_true _ _ |>.1 covered
  have keeps (x) (m : x ∈ unknownsOf c.equations) : ν' x = θ x :=
    (grows.total (agrees x m ▸ total x)).trans (agrees x m)
  have ⟨τ, values⟩ := covers_sound (e := c.env) ready.crwl last.toBounds ready.shaped covered fun x m => keeps x m ▸ total x
  exact ⟨_, List.mem_map_of_mem (Array.mem_toList_iff.2 (Array.mem_of_getElem? found)), τ,
    fun x m => ((values x m).trans (keeps x m)).symm⟩

/-- With no answers, there is no solution. -/
theorem Program.AllSolutions.none {P : Program} (h : P.AllSolutions goal []) (θ) : ¬P.SolvesInGorc goal θ :=
  fun solves => by simpa using h θ solves

end Narrowcert
