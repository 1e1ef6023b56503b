import Narrowcert.Lambda.NormaliseProofs
import Narrowcert.Lambda.Steps

/-! # The notes on each λ-term are true -/

namespace Narrowcert.Env

open Lambda

structure Typed (e : Env) : Prop where
  dialect : e.dialect = .higherOrder
  terms : ∀ i < e.terms.size, e.lambdaTermOk i

variable {e : Env}

theorem result_sound {args : List Nat} (typed : ∀ a ∈ args, ∀ type, (e.info a).fits type → e.lambdaProgram.HasType (e.lambda a) type)
    (h : e.result type (args.map e.info) = some base) :
    ∃ sources, e.lambdaProgram.Takes type sources base ∧ Pointwise e.lambdaProgram.HasType (args.map e.lambda) sources := by
  induction args generalizing type with
  | nil =>
    simp only [List.map, Certificate.result] at h
    split at h <;> cases h
    exact ⟨[], .base (by simp [Certificate.lambdaProgram, *]), .nil⟩
  | cons a args ih =>
    simp only [List.map, Certificate.result] at h
    split at h <;> simp only [Option.ite_none_right_eq_some, reduceCtorEq] at h
    rename_i source target entry
    have ⟨sources, takes, rest⟩ := ih (fun a m => typed a (by simp [m])) h.2
    exact ⟨source :: sources, .arrow (by simp [Certificate.lambdaProgram, entry]) takes, .cons (typed a (by simp) _ h.1) rest⟩

theorem defined_atom {head : Head} (h : (e.headType head).isSome) : e.lambdaProgram.defined head.atom = e.isDefined head := by
  cases head <;> first | rfl | cases h

namespace Typed

variable (w : e.Typed)
include w

theorem formed : Formed e.toCertificate := .of fun i inside => by
  have := w.terms i inside
  simp only [lambdaTermOk, Bool.and_eq_true] at this
  exact this.1.1.1

theorem info (i) : e.info i = e.summarize e.typeArities (e.node i).head ((e.node i).args.map e.info) :=
  info_eq (w.formed.earlier i)

theorem type_eq (inside : i < e.terms.size) :
    ∃ type, (e.info i).type = some type ∧ e.typeOf (e.node i).head ((e.node i).args.map e.info) = some type := by
  have := w.terms i inside
  simp only [lambdaTermOk, Bool.and_eq_true] at this
  have ⟨type, found⟩ := Option.isSome_iff_exists.1 this.1.1.2
  exact ⟨type, found, by rw [w.info] at found; simpa [Certificate.summarize, w.dialect] using found⟩

theorem head_typed (inside : i < e.terms.size) (node : e.node i = ⟨head, args⟩) (rigid : ∀ type, head ≠ .lambda type) :
    ∃ type base, e.headType head = some type ∧ e.result type (args.map e.info) = some base ∧ (e.info i).type = some base := by
  have ⟨base, found, typeOf⟩ := w.type_eq inside
  rw [node] at typeOf
  unfold Certificate.typeOf at typeOf
  split at typeOf
  · grind
  · have ⟨type, a, b⟩ := Option.bind_eq_some_iff.1 typeOf
    exact ⟨type, base, a, b, found⟩

theorem loose (i) : ∀ index type, Loose (e.lambda i) index type → (index, type) ∈ (e.info i).context := by
  induction i using w.formed.induction with | step i ih =>
  intro index type h
  rw [w.info]
  rcases w.formed.cases i with ⟨binder, body, node, term⟩ | ⟨head, args, node, rigid, term⟩ <;>
    rw [term] at h <;> simp only [node, Certificate.summarize] at ih ⊢
  · cases h with | lam h =>
    exact List.mem_map.2 ⟨(index + 1, type), by simpa using ih body (by simp) _ _ h, rfl⟩
  · generalize atom : head.atom = a at h
    cases h with
    | head => cases head <;> simp_all [Head.atom, Info.contextOf]
    | arg member h =>
      obtain ⟨a, m, rfl⟩ := List.mem_map.1 member
      have : (index, type) ∈ (args.map e.info).flatMap (·.context) :=
        List.mem_flatMap.2 ⟨_, List.mem_map_of_mem m, ih a m _ _ h⟩
      cases head <;> first | exact List.mem_eraseDups.2 (by first | exact this | exact .tail _ this) | cases rigid _ rfl

theorem hasType (i) : i < e.terms.size → ∀ type, (e.info i).fits type → e.lambdaProgram.HasType (e.lambda i) type := by
  induction i using w.formed.induction with | step i ih =>
  intro inside type fits
  replace ih := fun a m => ih a m (Nat.lt_trans (w.formed.earlier i a m) inside)
  rcases w.formed.cases i with ⟨binder, body, node, term⟩ | ⟨head, args, node, rigid, term⟩ <;> rw [term] <;> rw [node] at ih
  · have ⟨own, found, typeOf⟩ := w.type_eq inside
    have ok := w.terms i inside
    simp only [lambdaTermOk, node, Bool.and_eq_true, List.all_eq_true] at ok
    obtain rfl : own = type := by simpa [Info.fits, found] using fits
    simp only [node, List.map, Certificate.typeOf, Option.bind_eq_some_iff] at typeOf
    obtain ⟨target, inner, arrow⟩ := typeOf
    have ⟨_, entry, _⟩ := Array.findIdx?_eq_some_iff_getElem.1 arrow
    replace entry := of_decide_eq_true entry
    refine .lam (target := target) (by simp [Certificate.lambdaProgram, *]) (ih body (by simp) _ (by simp [Info.fits, inner])) ?_
    exact fun own h => by simpa using ok.2 body (by simp) _ (w.loose body _ _ h)
  · have ⟨own, base, headType, result, found⟩ := w.head_typed inside node rigid
    obtain rfl : base = type := by simpa [Info.fits, found] using fits
    have ⟨sources, takes, parts⟩ := result_sound ih result
    exact .app (by cases head <;> first | exact headType | cases headType) takes parts.length (pointwise_iff.1 parts).2

theorem value (i) : i < e.terms.size → (e.info i).hasDefined = false → e.lambdaProgram.Value (e.lambda i) := by
  induction i using w.formed.induction with | step i ih =>
  intro inside
  replace ih := fun a m => ih a m (Nat.lt_trans (w.formed.earlier i a m) inside)
  rw [w.info]
  rcases w.formed.cases i with ⟨binder, body, node, term⟩ | ⟨head, args, node, rigid, term⟩ <;>
    simp [term, node, Certificate.summarize] at ih ⊢
  · exact fun _ h => .lam (ih h)
  · have ⟨_, _, headType, _⟩ := w.head_typed inside node rigid
    exact fun constructor parts => .app (by rwa [defined_atom (by simp [headType])]) (by simp; grind)

end Typed
end Narrowcert.Env
