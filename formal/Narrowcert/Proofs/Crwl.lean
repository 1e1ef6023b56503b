import Narrowcert.Proofs.Rewriting
import Narrowcert.Semantics.Crwl

/-! # GORC and BRC agree (González-Moreno et al. 1999, Prop. 4.1) -/

namespace Narrowcert.Program

variable {P : Program}

/-- `GORC P (.approx e t)`, as a relation. -/
abbrev Approx (P : Program) (e t : Term) : Prop := P.GORC (.approx e t)

theorem CTerm.subst (h : P.CTerm k t) (hσ : ∀ x, P.CTerm .withBottom (σ x)) :
    P.CTerm .withBottom (t.subst σ) := by
  induction h with
  | var => exact hσ _
  | bottom => exact .bottom
  | app hc _ ih => exact .app (by simpa using hc) (by simpa using ih)

theorem CTerm.weaken (h : P.CTerm k t) : P.CTerm .withBottom t := by
  simpa using h.subst (σ := .var) fun _ => .var

theorem GORC.cterm (h : P.Approx e t) : P.CTerm .withBottom t := by
  unfold Approx at h
  generalize hs : Statement.approx e t = s at h
  induction h generalizing e t with
  | B => cases hs; exact .bottom
  | RR => cases hs; exact .var
  | DC hc hts => cases hs; exact .app hc hts
  | OR _ _ _ _ _ _ _ _ _ _ ih => cases hs; exact ih rfl
  | J => cases hs

theorem GORC.decompose (hc : P.constructors c = some es.length) (h : Pointwise P.Approx es ts) :
    P.Approx (.app (.symbol c) es) (.app (.symbol c) ts) :=
  .DC (h.length ▸ hc) (fun t m => (h.right t m).elim fun _ => GORC.cterm) h.length (pointwise_iff.1 h).2

/-- OR, where B stands in if `t` is ⊥. -/
theorem GORC.reduce (m : r ∈ P.rules) (hσ : ∀ x, P.CTerm .withBottom (σ x)) (hl : r.left.subst σ = .app f ts)
    (args : Pointwise P.Approx es ts)
    (conditions : ∀ c ∈ r.conditions, P.GORC (.join (c.left.subst σ) (c.right.subst σ)))
    (body : P.Approx (r.right.subst σ) t) : P.Approx (.app f es) t := by
  by_cases ht : t = .bottom
  · exact ht ▸ .B
  · exact .OR m hσ hl ht args.length (pointwise_iff.1 args).2 conditions body

theorem CTerm.approx (h : P.CTerm k t) : P.Approx t t := by
  induction h with
  | var => exact .RR
  | bottom => exact .B
  | app hc _ ih => exact GORC.decompose hc (.refl ih)

theorem GORC.brc (h : P.GORC s) : P.BRC s := by
  induction h with
  | B => exact .B
  | RR => exact .RF
  | DC _ _ length _ ih => exact .MN length ih
  | OR m hσ hl _ length _ _ _ args conditions body =>
    exact .TR (.MN length args) (.TR (hl ▸ .R m hσ conditions) body)
  | J _ _ ht a b => exact .J a b ht

/-- What BRC's statements say in GORC: `e → e'` that `e` has every approximation of `e'`. -/
private def Reading (P : Program) : Statement → Prop
  | .approx e e' => ∀ t, P.Approx e' t → P.Approx e t
  | .join a b => P.GORC (.join a b)

private theorem BRC.reading (hP : P.IsCrwl) (h : P.BRC s) : Reading P s := by
  induction h with
  | B => intro t h; cases h; exact .B
  | RF => exact fun _ => id
  | TR _ _ a b => exact fun t h => a t (b t h)
  | J _ _ ht a b => exact .J (a _ ht.approx) (b _ ht.approx) ht
  | @MN _ es es' length _ ih =>
    have pass {ts} (h : Pointwise P.Approx es' ts) : Pointwise P.Approx es ts :=
      Pointwise.comp (R := fun e e' => Reading P (.approx e e')) (fun f => f _) (pointwise_iff.2 ⟨length, ih⟩) h
    intro t h
    cases h with
    | B => exact .B
    | DC hc _ same args => exact GORC.decompose (by rw [hc, length, same]) (pass (pointwise_iff.2 ⟨same, args⟩))
    | OR m hσ hl _ same args conditions body =>
      exact GORC.reduce m hσ hl (pass (pointwise_iff.2 ⟨same, args⟩)) conditions body
  | @R r σ m hσ _ conditions =>
    have ⟨f, ts, hl, _, patterns, _⟩ := hP r m
    have left : r.left.subst σ = .app (.symbol f) (ts.map (.subst σ)) := by simp [hl]
    exact fun t body =>
      left ▸ GORC.reduce m hσ left (.map fun t m => ((patterns t m).subst hσ).approx) conditions body

/-- Prop. 4.1, for approximation statements. -/
theorem brc_iff_gorc_approx (hP : P.IsCrwl) (ht : P.CTerm .withBottom t) :
    P.BRC (.approx e t) ↔ P.GORC (.approx e t) :=
  ⟨fun h => h.reading hP t ht.approx, GORC.brc⟩

/-- Prop. 4.1, for joinability statements. -/
theorem brc_iff_gorc_join (hP : P.IsCrwl) : P.BRC (.join a b) ↔ P.GORC (.join a b) :=
  ⟨fun h => h.reading hP, GORC.brc⟩

end Narrowcert.Program
