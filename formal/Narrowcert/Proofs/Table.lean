import Narrowcert.Checker.Matching
import Narrowcert.Meaning
import Narrowcert.Proofs.Crwl

/-! # The notes on each term are true, and matching finds only instances -/

namespace Narrowcert

theorem tabulate_getD (build : Head → List α → α) (c : Certificate) (outside_eq : outside = build .bottom [])
    (earlier : ∀ a ∈ (c.node i).args, a < i) :
    (tabulate build outside c.terms).getD i outside =
      build (c.node i).head ((c.node i).args.map ((tabulate build outside c.terms).getD · outside)) := by
  have ⟨size, entry⟩ := Array.foldl_induction (as := c.terms) (init := #[])
    (f := fun known node => known.push (build node.head (node.args.map (known.getD · outside))))
    (motive := fun n (known : Array α) => known.size = n ∧ (i < n →
      known.getD i outside = build (c.node i).head ((c.node i).args.map (known.getD · outside))))
    (by simp) (by
      intro n known ⟨size, ih⟩
      refine ⟨by simp [size], fun le => ?_⟩
      have old (x : α) : (c.node i).args.map ((known.push x).getD · outside) =
          (c.node i).args.map (known.getD · outside) :=
        List.map_congr_left fun a m => by have := earlier a m; simp only [Array.getD_eq_getD_getElem?]; grind
      rw [old]
      by_cases last : i = n
      · simp [last, Certificate.node, Array.getElem_push, size]
      · rw [← ih (by omega)]; simp only [Array.getD_eq_getD_getElem?]; grind)
  by_cases inside : i < c.terms.size
  · exact entry inside
  · have : (tabulate build outside c.terms).size = c.terms.size := size
    simp [Certificate.node, Array.getD, inside, this, ← outside_eq]

theorem all₂_iff {test : α → β → Bool} : all₂ test as bs ↔ Pointwise (test · ·) as bs := by
  fun_induction all₂ test as bs
  · simp [Pointwise.nil]
  · simp only [Bool.and_eq_true, *]
    exact ⟨fun ⟨h, t⟩ => .cons h t, fun | .cons h t => ⟨h, t⟩⟩
  · simp only [Bool.false_eq_true, false_iff]; intro h; cases h <;> grind

theorem Pointwise.map_eq {R : α → β → Prop} {f : α → γ} {g : β → γ} (h : Pointwise R as bs)
    (each : ∀ a ∈ as, ∀ b, R a b → f a = g b) : as.map f = bs.map g := by
  induction h <;> grind

theorem Map.of_get : (Map.of pairs)[x]? = pairs.lookup x := by
  induction pairs with
  | nil => simp [Map.of]
  | cons p _ ih => simp only [Map.of, List.foldr_cons] at ih ⊢; grind

namespace Env

/-- Every entry of the table of terms has passed `wellShaped`. -/
def Shaped (e : Env) : Prop := ∀ i, e.wellShaped i

/-- The substitution that a map of positions stands for. -/
def decode (e : Env) (σ : Map) : Substitution := fun x => (σ[x]?.map e.term).getD (.var x)

variable {e : Env}

theorem constructor_eq : e.program.constructors = e.constructor := by
  funext; simp [constructor, Certificate.program, e.typeArities_eq]

theorem constructor_of_not_defined (h : e.isDefined (.symbol f) = false) : ∃ n, e.constructor f = some n := by
  simp only [Certificate.isDefined, constructor, constructorArity] at *
  cases _ : e.symbols[f]? <;> simp_all

theorem Shaped.earlier (w : e.Shaped) (i) : ∀ a ∈ (e.node i).args, a < i := by
  have := w i
  simp only [wellShaped, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq] at this
  exact this.1

theorem Shaped.induction (w : e.Shaped) {motive : Nat → Prop}
    (step : ∀ i, (∀ a ∈ (e.node i).args, motive a) → motive i) (i) : motive i :=
  Nat.strongRecOn i fun i ih => step i fun a m => ih a (w.earlier i a m)

theorem Shaped.term (w : e.Shaped) (i) : e.term i = .build (e.node i).head ((e.node i).args.map e.term) :=
  tabulate_getD _ _ rfl (w.earlier i)

theorem info_eq (earlier : ∀ a ∈ (e.node i).args, a < i) :
    e.info i = e.summarize e.typeArities (e.node i).head ((e.node i).args.map e.info) := by
  unfold Env.info
  rw [e.infos_eq]
  exact tabulate_getD _ _ (by simp [Certificate.summarize, Certificate.shape, Certificate.headType,
    Certificate.isDefined, Certificate.typeOf, Info.contextOf, Info.etaOf]) earlier

theorem Shaped.info (w : e.Shaped) (i) :
    e.info i = e.summarize e.typeArities (e.node i).head ((e.node i).args.map e.info) := info_eq (w.earlier i)

/-- The four kinds of entry. -/
theorem Shaped.cases (w : e.Shaped) (i) :
    (∃ x, e.node i = ⟨.var x, []⟩) ∨ e.node i = ⟨.bottom, []⟩ ∨
    (∃ f a, e.node i = ⟨.apply, [f, a]⟩ ∧ e.dialect = .applicative) ∨
    ∃ f args, e.node i = ⟨.symbol f, args⟩ ∧ (e.dialect = .applicative → args = []) ∧
      (e.dialect ≠ .applicative → ∀ n, e.constructor f = some n → n = args.length) := by
  have := w i
  unfold wellShaped at this
  rcases h : e.node i with ⟨_ | _ | _ | _ | _ | _, args⟩ <;> simp [h] at this ⊢
  · refine ⟨_, _, ⟨rfl, rfl⟩, ?_⟩; grind
  · grind
  · match args, this with | [_, _], h => simp [h.2.1]
  · grind

theorem Shaped.ground (w : e.Shaped) (i) : (e.info i).hasVariable = false → (e.term i).subst σ = e.term i := by
  induction i using w.induction with | step i ih =>
  rw [w.info, w.term]
  rcases w.cases i with ⟨x, h⟩ | h | ⟨f, a, h, _⟩ | ⟨f, args, h, _⟩ <;>
    simp_all [Certificate.summarize, Term.build]

theorem Shaped.cterm (w : e.Shaped) (plain : e.dialect ≠ .applicative) (i) :
    (e.info i).hasDefined = false → (k = .total → (e.info i).hasBottom = false) → e.program.CTerm k (e.term i) := by
  induction i using w.induction with | step i ih =>
  rw [w.info, w.term]
  rcases w.cases i with ⟨x, h⟩ | h | ⟨f, a, h, _⟩ | ⟨f, args, h, _, arity⟩ <;>
    simp [h, Certificate.summarize, Term.build] at ih ⊢
  · exact fun _ => .var
  · cases k <;> simp [Program.CTerm.bottom]
  · contradiction
  · intro constructor parts total
    have ⟨n, hn⟩ := constructor_of_not_defined constructor
    exact .app (by simp [constructor_eq, hn, arity plain n hn]) (by simp; grind)

/-- What a shape says of a term. -/
def _root_.Narrowcert.Shape.Describes (P : Program) (t : Term) : Shape → Prop
  | .lacks n => ∀ vs, vs.length = n → (∀ v ∈ vs, P.Value v) → P.Value (t.spine vs)
  | .flexible => ∀ vs, (∀ v ∈ vs, P.Value v) → P.Value (t.spine vs)
  | .noValue => True

theorem _root_.Narrowcert.Shape.Describes.value {s : Shape} (h : s.Describes P t) (v : s.isValue) : P.Value t := by
  simp only [Shape.isValue, Bool.or_eq_true, decide_eq_true_eq] at v
  rcases v with rfl | rfl
  · exact h [] rfl nofun
  · exact h [] nofun

theorem Shaped.shape (w : e.Shaped) (hθ : e.Instance θ) (i) :
    (e.info i).shape.Describes e.program ((e.term i).subst θ) := by
  induction i using w.induction with | step i ih =>
  rw [w.info, w.term]
  rcases w.cases i with ⟨x, h⟩ | h | ⟨f, a, h, _⟩ | ⟨f, args, h, curried, arity⟩ <;>
    simp only [h, Certificate.summarize, Certificate.shape, Term.build, List.map] at ih ⊢
  · have := hθ x
    split <;> simp only [*, if_true, if_false, Term.subst] at this ⊢
    · obtain ⟨y, hy⟩ := this
      exact hy ▸ fun vs => .var
    · intro vs length _; simpa [List.eq_nil_of_length_eq_zero length, Term.spine]
  · trivial
  · have function := ih f (by simp)
    split
    · have values {vs} (h : ∀ v ∈ vs, e.program.Value v) : ∀ v ∈ (e.term a).subst θ :: vs, e.program.Value v :=
        List.forall_mem_cons.2 ⟨(ih a (by simp)).value ‹_›, h⟩
      match (e.info f).shape, function with
      | .lacks (n + 1), function => exact fun vs length h => function (_ :: vs) (by simp [length]) (values h)
      | .flexible, function => exact fun vs h => function (_ :: vs) (values h)
      | .lacks 0, _ | .noValue, _ => trivial
    · trivial
  · split
    · trivial
    rename_i n hn
    have known : e.program.constructors f = some n := constructor_eq ▸ hn
    split
    · rw [curried ‹_›]; exact fun vs length => .curried (length ▸ known)
    split
    · rename_i plain values
      intro vs length _
      rw [List.eq_nil_of_length_eq_zero length]
      refine .constructor (by simp [known, arity plain n hn]) ?_
      simp at values ⊢
      exact fun a m => (ih a m).value (values a m)
    · trivial

theorem Shaped.matches (w : e.Shaped) (h : e.matches σ found pairs) :
    ∀ p ∈ pairs, (e.term p.1).subst (e.decode σ) = e.term p.2 := by
  simp only [Env.matches, Bool.and_eq_true, List.all_eq_true] at h
  suffices ∀ p i, e.agrees found p i → (e.term p).subst (e.decode σ) = e.term i from
    fun p m => this _ _ (h.1 p m)
  intro p
  induction p using w.induction with | step p ih =>
  intro i agrees
  unfold Env.agrees at agrees
  split at agrees
  · have root := h.2 (p, i) (by simpa using agrees)
    simp only [matchesAtRoot] at root
    split at root
    · rename_i x head
      rw [w.term p, head]
      split at root
      · simp_all [Term.build, decode]
      · rw [w.term i]; simp_all [Term.build, decode]
    · simp only [Bool.and_eq_true, decide_eq_true_eq, all₂_iff] at root
      have args := root.2.map_eq (f := fun a => (e.term a).subst (e.decode σ)) (g := e.term) ih
      rw [w.term p, w.term i, root.1, ← args]
      cases head : (e.node p).head <;> simp_all [Term.build, Function.comp_def]
  · exact (beq_iff_eq.1 agrees) ▸ w.ground p (by simp_all)

theorem decode_answer : e.decode (.of e.answer) = e.substitution := by
  funext x
  simp only [decode, Map.of_get, Certificate.substitution, Substitution.of]
  induction e.answer <;> grind

end Env
end Narrowcert
