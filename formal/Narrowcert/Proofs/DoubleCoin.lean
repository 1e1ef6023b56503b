import Narrowcert.Proofs.CallTime

/-! # `double(coin) == 1` holds by rewriting, and not in GORC -/

namespace Narrowcert.DoubleCoin

abbrev zero : Term := .app (.symbol 0) []
abbrev s (n : Term) : Term := .app (.symbol 1) [n]
abbrev coin : Term := .app (.symbol 2) []
abbrev plus (m n : Term) : Term := .app (.symbol 3) [m, n]
abbrev double (n : Term) : Term := .app (.symbol 4) [n]

def program : Program where
  constructors c := [0, 1][c]?
  rules := [
    ⟨coin, zero, []⟩,
    ⟨coin, s zero, []⟩,
    ⟨plus zero (.var 1), .var 1, []⟩,
    ⟨plus (s (.var 0)) (.var 1), s (plus (.var 0) (.var 1)), []⟩,
    ⟨double (.var 0), plus (.var 0) (.var 0), []⟩]

/-- The numbers that a term may stand for, if `double` chooses once. -/
inductive May : Term → Nat → Prop
  | zero : May zero 0
  | s : May e n → May (s e) (n + 1)
  | coin : n ≤ 1 → May coin n
  | plus : May a m → May b n → May (plus a b) (m + n)
  | double : May e n → May (double e) (n + n)

theorem May.unique (ht : program.CTerm k t) (a : May t m) (b : May t n) : m = n := by
  induction a generalizing n with
  | zero => cases b; rfl
  | s _ ih => cases b with | s b => cases ht with | app _ parts => rw [ih (parts _ (by simp)) b]
  | coin | plus | double => cases ht with | app hc => cases hc

theorem May.args (args : Pointwise (fun e t => ∀ n, May t n → May e n) es ts) (h : May (.app f ts) n) :
    May (.app f es) n :=
  match h, args with
  | .zero, .nil => .zero
  | .s h, .cons f .nil => .s (f _ h)
  | .coin h, .nil => .coin h
  | .plus a b, .cons f (.cons g .nil) => .plus (f _ a) (g _ b)
  | .double h, .cons f .nil => .double (f _ h)

theorem May.rule (m : r ∈ program.rules) (hσ : ∀ x, program.CTerm .withBottom (σ x))
    (h : May (r.right.subst σ) n) : May (r.left.subst σ) n := by
  simp only [program, List.mem_cons, List.not_mem_nil, or_false] at m
  rcases m with rfl | rfl | rfl | rfl | rfl <;> simp at h ⊢
  · cases h; exact .coin (by omega)
  · cases h with | s h => cases h; exact .coin (by omega)
  · simpa using May.plus .zero h
  · cases h with | s h => cases h with | plus a b => exact Nat.add_right_comm .. ▸ May.plus (.s a) b
  · cases h with | plus a b => exact May.unique (hσ 0) a b ▸ .double a

theorem May.approx (h : program.GORC statement) :
    ∀ {e t}, statement = .approx e t → ∀ n, May t n → May e n := by
  induction h with
  | B => rintro _ _ ⟨⟩ _ ⟨⟩
  | RR => rintro _ _ ⟨⟩ _ h; exact h
  | J => nofun
  | DC _ _ length _ ih =>
    rintro _ _ ⟨⟩ _ h
    exact May.args (pointwise_iff.2 ⟨length, fun p m => ih p m rfl⟩) h
  | OR m hσ hl _ length _ _ _ ih _ body =>
    rintro _ _ ⟨⟩ n h
    exact May.args (pointwise_iff.2 ⟨length, fun p m => ih p m rfl⟩) (hl ▸ May.rule m hσ (body rfl n h))

/-- A total constructor term is a numeral unless it has a variable, and no variable approximates a numeral. -/
theorem May.numeral (h : program.Approx (.app (.symbol c) es) t) (hc : c ≤ 1) (ht : program.CTerm .total t) :
    ∃ ts, t = .app (.symbol c) ts ∧ Pointwise program.Approx es ts ∧ ∀ t ∈ ts, program.CTerm .total t := by
  cases h with
  | B => cases ht
  | DC _ _ length args => cases ht with | app _ parts => exact ⟨_, rfl, pointwise_iff.2 ⟨length, args⟩, parts⟩
  | OR m _ hl =>
    simp only [program, List.mem_cons, List.not_mem_nil, or_false] at m
    rcases m with rfl | rfl | rfl | rfl | rfl <;> simp at hl <;> omega

theorem not_in_gorc : ¬ program.GORC (.join (double coin) (s zero)) := by
  intro h
  cases h with | J left right ht =>
  obtain ⟨_, rfl, _ | ⟨inner, ⟨⟩⟩, parts⟩ := May.numeral right (by omega) ht
  obtain ⟨_, rfl, ⟨⟩, _⟩ := May.numeral inner (by omega) (parts _ (by simp))
  have one := May.approx left rfl 1 (.s .zero)
  generalize odd : 1 = n at one
  cases one; omega

theorem by_rewriting : program.Solves .rewriting [⟨double coin, .strict, s zero⟩] .var := by
  have closed := @Program.step_closed program .rewriting
  have rule (i : Fin 5) (x y : Term) :=
    closed.rule (List.get_mem program.rules i) (.of [(0, x), (1, y)])
  simp only [Program.Solves, List.forall_mem_singleton]
  refine ⟨s zero, .constructor rfl (List.forall_mem_singleton.2 (.constructor rfl nofun)), ?_, .refl⟩
  exact .head (rule 4 coin coin nofun) <|
    .head (closed.context (before := []) (rule 0 zero zero nofun)) <|
    .head (rule 2 zero coin nofun) <| .single (rule 1 zero zero nofun)

end Narrowcert.DoubleCoin
