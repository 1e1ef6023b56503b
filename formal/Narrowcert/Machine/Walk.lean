import Std.Data.HashSet
import Narrowcert.Checker.Matching

/-! # A walk over a shared graph that visits each node once -/

namespace Narrowcert.Machine

variable [BEq α] [Hashable α]

/-- The nodes below `roots`, unless `below` refuses one. A node counts as seen only after all those below it, so the
walk does not get through a cycle. -/
@[specialize] def walk (below : α → Option (List α)) (depth : Nat) (roots : List α) (seen : Std.HashSet α) :
    Option (Std.HashSet α) :=
  match depth, roots with
  | _, [] => some seen
  | 0, _ => none
  | depth + 1, node :: rest =>
    if seen.contains node then walk below depth rest seen
    else match below node with
      | none => none
      | some children => match walk below depth children seen with
        | none => none
        | some seen => walk below depth rest (seen.insert node)

/-- The walk from `node` ends, within `seen`. -/
inductive Walked (below : α → Option (List α)) (seen : Std.HashSet α) : α → Prop
  | mk : node ∈ seen → below node = some children → (∀ child ∈ children, Walked below seen child) →
      Walked below seen node

variable {below : α → Option (List α)} {seen found : Std.HashSet α}

theorem Walked.mono (h : Walked below seen node) (more : ∀ a ∈ seen, a ∈ found) : Walked below found node := by
  induction h with | mk m eq _ ih => exact .mk (more _ m) eq ih

variable [LawfulBEq α]

theorem walk_extends (h : walk below depth roots seen = some found) (known : ∀ a ∈ seen, Walked below seen a) :
    (∀ a ∈ seen, a ∈ found) ∧ (∀ a ∈ roots, a ∈ found) ∧ ∀ a ∈ found, Walked below found a := by
  fun_induction walk below depth roots seen generalizing found <;> try contradiction
  · cases h; simp_all
  · rename_i ih; have := ih h known; grind
  · rename_i node _ _ _ eq inner first ih₁ ih₂
    have ⟨old, children, walked⟩ := ih₁ first known
    have more : ∀ a ∈ inner, a ∈ inner.insert node := by grind
    have := ih₂ h fun a m => by
      rcases Std.HashSet.mem_insert.1 m with same | m'
      · exact .mk m (eq_of_beq same ▸ eq) fun c mc => (walked c (children c mc)).mono more
      · exact (walked a m').mono more
    grind

theorem walk_ends (h : walk below depth roots {} = some found) : ∀ a ∈ roots, Walked below found a :=
  have ⟨_, roots, all⟩ := walk_extends h (by simp)
  fun a m => all a (roots a m)

/-- What the roots have, and each node hands down, every node that the walk finds has. -/
theorem walk_inherits {Q : α → Prop} (down : ∀ a children, below a = some children → Q a → ∀ b ∈ children, Q b)
    (h : walk below depth roots seen = some found) (known : ∀ a ∈ seen, Q a) (start : ∀ a ∈ roots, Q a) :
    ∀ a ∈ found, Q a := by
  fun_induction walk below depth roots seen generalizing found <;> try contradiction
  · cases h; exact known
  · rename_i ih; exact ih h known (by grind)
  · rename_i eq _ first ih₁ ih₂
    have := ih₁ first known (down _ _ eq (by grind))
    exact ih₂ h (by grind) (by grind)

end Narrowcert.Machine
