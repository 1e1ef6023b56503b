import Narrowcert.Machine.Soundness
import Narrowcert.Refutation.Checker
import Narrowcert.Refutation.DeterminismProofs

/-! # The goal of an accepted refutation has no solution -/

namespace Narrowcert

/-- With `infeasible_by_determinism`, this is what `narrowcert export --format lean` uses. -/
theorem Program.infeasible_by_model {P : Program} (M : Model)
    (h : ((logic != .gorc || Machine.isCrwl P) && M.isModel logic P.rules && M.refutes logic goal) = true) :
    P.Infeasible logic goal := by
  simp only [Bool.and_eq_true] at h
  exact .of_rewriting (fun gorc => Machine.isCrwl_sound (by simpa [gorc] using h.1.1)) (Model.no_solution h.1.2 h.2)

theorem Program.infeasible_by_determinism {P : Program} (erased : List Nat) (models : List Model)
    (h : ((logic != .gorc || Machine.isCrwl P) && Determinism.refutes erased models P.rules goal) = true) :
    P.Infeasible logic goal := by
  simp only [Bool.and_eq_true] at h
  exact .of_rewriting (fun gorc => Machine.isCrwl_sound (by simpa [gorc] using h.1)) (Determinism.no_solution h.2)

theorem checkRefutation_sound {c : Certificate} (h : checkRefutation c refutation = .accepted) :
    c.program.Infeasible c.logic c.equations := by
  simp only [checkRefutation, Env.checkClaim, require_accepted, Nat.lt_one_iff, forall_eq] at h
  obtain ⟨_, _, _, _, _, _, h⟩ := h
  split at h <;> simp only [require_accepted, Nat.lt_one_iff, forall_eq, reduceCtorEq] at h
  obtain ⟨crwl, h⟩ := h
  split at h <;> try contradiction
  rename_i holds
  cases refutation <;> obtain ⟨found, _, holds⟩ := (Option.any_eq_true _ _).1 holds <;>
    simp only [Bool.and_eq_true] at holds
  · exact Program.infeasible_by_model found (Bool.and_eq_true_iff.2 ⟨Bool.and_eq_true_iff.2 ⟨crwl, holds.1.2⟩, holds.2⟩)
  · exact Program.infeasible_by_determinism _ found (Bool.and_eq_true_iff.2 ⟨crwl, holds.2⟩)

end Narrowcert
