import Narrowcert.Machine.Backward
import Narrowcert.Machine.Checker
import Narrowcert.Proofs.Table

/-! # The last state of a branch: it has a valuation, and the answer describes it -/

namespace Narrowcert.Machine

open Program

variable {P : Program} {ν : Substitution} {heap : Heap} {e : Env}

/-- The value of a cell in a heap that is done: ⊥ for a call that nothing has demanded. -/
def Cell.value (name : Nat) (ν : Substitution) : Cell → Term
  | .unknown => .var name
  | .link b => ν b
  | .con c args => .app (.symbol c) (args.map ν)
  | _ => .bottom

theorem exists_valuation (finite : isFinite P heap) (names : Nat → Nat) :
    ∃ ν, (∀ a, P.CTerm .withBottom (ν a)) ∧ heap.Exact P ν ∧ ∀ a, heap.cell a = .unknown → ν a = .var (names a) := by
  obtain ⟨found, walked⟩ := Option.isSome_iff_exists.1 finite
  have walked (a) (inside : a < heap.size) := walk_ends walked a (List.mem_range.2 inside)
  have parts_eq {a children} (h : partsOk P heap a = some children) : children = heap.parts a := by
    unfold partsOk at h; split at h <;> simp_all [Heap.parts]
  have wf : WellFounded fun b a => b ∈ heap.parts a := ⟨fun a => by
    by_cases inside : a < heap.size
    · have := walked a inside
      clear inside
      induction this with | mk _ eq _ ih => exact ⟨_, fun b m => ih b (parts_eq eq ▸ m)⟩
    · exact ⟨_, by simp [Heap.parts, Heap.cell_outside (Nat.le_of_not_lt inside)]⟩⟩
  let ν := wf.fix fun a below => (heap.cell a).value (names a) fun b => if m : b ∈ heap.parts a then below b m else .bottom
  have value (a) : ν a = (heap.cell a).value (names a) ν := by
    have unfolded : ν a = (heap.cell a).value (names a) fun b => if b ∈ heap.parts a then ν b else .bottom :=
      wf.fix_eq _ a
    rw [unfolded, Heap.parts]
    cases heap.cell a <;> simp +contextual [Cell.value]
  refine ⟨ν, fun a => ?_, fun a => ?_, fun a cell => by rw [value, cell]; rfl⟩
  · induction a using wf.induction with | _ a ih =>
    rw [value]
    unfold Heap.parts at ih
    cases cell : heap.cell a <;> simp only [cell, Cell.value] at ih ⊢ <;> try constructor
    · exact ih _ (by simp)
    · have inside : a < heap.size := Nat.lt_of_not_le fun outside => by simp [Heap.cell_outside outside] at cell
      cases walked a inside with | mk _ eq => simp only [partsOk, cell] at eq; grind
    · exact List.forall_mem_map.2 ih
  · rw [value]
    cases heap.cell a <;> first | rfl | trivial | exact .var | exact GORC.B

def Part.term (e : Env) : Part → Term
  | .entry i => e.term i
  | .variable x => .var x

theorem substitutionOf_eq (e : Env) (answer : List (Nat × Nat)) :
    e.substitutionOf answer x = (((answer.lookup x).map Part.entry).getD (.variable x)).term e := by
  simp only [Certificate.substitutionOf, Substitution.of]
  induction answer <;> grind [Part.term]

variable (hP : P.IsCrwl) (h : heap.Bounds P ν)
include hP h

theorem Heap.Bounds.resolved_con (cell : heap.cell (heap.resolve a) = .con c args) (total : P.Total (ν a)) :
    ν a = .app (.symbol c) (args.map ν) ∧ ∀ b ∈ args, P.Total (ν b) := by
  have same := h.resolve_total hP total
  exact same ▸ h.con_total hP cell (same ▸ total)

theorem matching_sound (w : e.Shaped) (eq : matching e.toCertificate heap pair = some children) (total : P.Total (ν pair.2)) :
    (∀ p ∈ children, P.Total (ν p.2)) ∧ ∀ τ i, pair.1 = .entry i →
      (∀ p ∈ children, (p.1.term e).subst τ = ν p.2) → (e.term i).subst τ = ν pair.2 := by
  obtain ⟨_ | _, a⟩ := pair <;> simp only [matching] at eq
  case «variable» => cases eq; exact ⟨by simp, nofun⟩
  split at eq <;> try contradiction
  · rename_i head
    cases eq
    refine ⟨by simpa, fun τ i same parts => ?_⟩
    cases same
    rw [w.term, head]
    simpa [Part.term, Term.build] using parts
  · rename_i head cell
    split at eq <;> cases eq
    rename_i fits
    have ⟨value, totals⟩ := h.resolved_con hP cell total
    refine ⟨fun p m => totals _ (List.of_mem_zip m).2, fun τ i same parts => ?_⟩
    cases same
    have := (pointwise_iff.2 ⟨by simpa using fits.2, parts⟩ :
      Pointwise (fun (p : Part) b => (p.term e).subst τ = ν b) _ _).map_eq fun _ _ _ => id
    rw [w.term, head, value, ← this, fits.1]
    simp [Term.build, Part.term]

theorem overlay_sound (w : e.Shaped) (eq : overlay e.toCertificate heap unknowns answer = some places)
    (totals : ∀ x ∈ unknowns, P.Total (ν x)) : (∀ p ∈ places, P.Total (ν p.2)) ∧
      ∀ τ : Substitution, (∀ p ∈ places, τ p.1 = ν p.2) → ∀ x ∈ unknowns, (e.substitutionOf answer x).subst τ = ν x := by
  obtain ⟨found, walked, rfl⟩ := Option.map_eq_some_iff.1 eq
  have total := walk_inherits (Q := fun p => P.Total (ν p.2))
    (fun _ _ eq total => (matching_sound hP h w eq total).1) walked (by simp) (List.forall_mem_map.2 totals)
  refine ⟨fun p m => ?_, fun τ agrees x m => ?_⟩
  · obtain ⟨⟨_ | x, a⟩, listed, eq⟩ := List.mem_filterMap.1 m <;> cases eq
    exact total (.variable x, a) (Std.HashSet.mem_toList.1 listed)
  have all {pair} (walked : Walked (matching e.toCertificate heap) found pair) : (pair.1.term e).subst τ = ν pair.2 := by
    induction walked with | @mk pair _ m eq _ ih =>
    obtain ⟨i | x, a⟩ := pair
    · exact (matching_sound hP h w eq (total _ m)).2 τ i rfl ih
    · exact agrees (x, a) (List.mem_filterMap.2 ⟨_, Std.HashSet.mem_toList.2 m, rfl⟩)
  rw [substitutionOf_eq]
  exact all (walk_ends walked _ (List.mem_map_of_mem m))

theorem comparing_sound (walked : Walked (comparing heap) found pair) (left : P.Total (ν pair.1))
    (right : P.Total (ν pair.2)) : ν pair.1 = ν pair.2 := by
  induction walked with | mk _ eq _ ih =>
  unfold comparing at eq
  split at eq
  · rw [← h.resolve_total hP left, ← h.resolve_total hP right]; congr 1
  split at eq <;> try contradiction
  rename_i first second
  obtain ⟨fits, ⟨⟩⟩ := Option.ite_none_right_eq_some.1 eq
  have ⟨left, lefts⟩ := h.resolved_con hP first left
  have ⟨right, rights⟩ := h.resolved_con hP second right
  rw [left, right, fits.1]
  exact congrArg _ <| Pointwise.eq <| pointwise_map.2 <| pointwise_iff.2
    ⟨fits.2, fun p m => ih p m (lefts _ (List.of_mem_zip m).1) (rights _ (List.of_mem_zip m).2)⟩

theorem covers_sound (w : e.Shaped) (covered : covers e.toCertificate unknowns answer heap)
    (totals : ∀ x ∈ unknowns, P.Total (ν x)) : ∃ τ, ∀ x ∈ unknowns, (e.substitutionOf answer x).subst τ = ν x := by
  obtain ⟨places, eq, compared⟩ := Option.any_eq_true _ _ |>.1 covered
  obtain ⟨_, compared⟩ := Option.isSome_iff_exists.1 compared
  have ⟨total, values⟩ := overlay_sound hP h w eq totals
  refine ⟨fun x => ν ((places.lookup x).getD 0), values _ fun p m => ?_⟩
  have walked := walk_ends compared _ (List.mem_map_of_mem m)
  obtain ⟨b, first⟩ := Option.isSome_iff_exists.1 (List.lookup_isSome_iff.2 ⟨p, m, beq_self_eq_true _⟩)
  obtain ⟨_, _, split, _⟩ := List.lookup_eq_some_iff.1 first
  simp only [Map.of_get, first] at walked ⊢
  exact comparing_sound hP h walked (total (p.1, b) (by simp [split])) (total p m)

end Narrowcert.Machine
