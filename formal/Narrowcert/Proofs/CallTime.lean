import Narrowcert.Proofs.Crwl

/-! # Call-time choice proves less than run-time choice -/

namespace Narrowcert

/-- `Below s t`: `s` is `t` with ⊥ for some subterms. -/
inductive Below : Term → Term → Prop
  | bottom : Below .bottom t
  | var : Below (.var x) (.var x)
  | app : ss.length = ts.length → (∀ p ∈ ss.zip ts, Below p.1 p.2) → Below (.app f ss) (.app f ts)

theorem Below.args (h : Pointwise Below ss ts) : Below (.app f ss) (.app f ts) :=
  .app h.length (pointwise_iff.1 h).2

theorem Below.of_app (h : Below (.app f ss) t) : ∃ ts, t = .app f ts ∧ Pointwise Below ss ts := by
  cases h with | app length args => exact ⟨_, rfl, pointwise_iff.2 ⟨length, args⟩⟩

theorem Below.refl (t : Term) : Below t t := by
  induction t using Term.induction with
  | var => exact .var
  | bottom => exact .bottom
  | app _ _ ih => exact .args (.refl ih)

theorem Below.subst (h : ∀ x, Below (σ x) (τ x)) (t : Term) : Below (t.subst σ) (t.subst τ) := by
  induction t using Term.induction with
  | var => exact h _
  | bottom => exact .bottom
  | app _ _ ih => simpa using Below.args (.map ih)

theorem Term.varsAll_eq : Term.varsAll ts = ts.flatMap Term.vars := by
  induction ts <;> simp [Term.varsAll, *]

theorem Term.subst_congr {t : Term} (h : ∀ x ∈ t.vars, σ x = τ x) : t.subst σ = t.subst τ := by
  induction t using Term.induction with
  | app _ _ ih => simp [Term.vars, Term.varsAll_eq] at h ⊢; grind
  | _ => simp_all [Term.vars]

/-- Every term above an instance of `pattern` is an instance too, by a substitution above. -/
private def Lifts (pattern : Term) : Prop :=
  pattern.vars.Nodup → ∀ σ u, Below (pattern.subst σ) u → ∃ τ, (∀ x, Below (σ x) (τ x)) ∧ pattern.subst τ = u

/-- This is where patterns must be linear: the substitutions for the arguments are pieced together. -/
private theorem Lifts.app (each : ∀ t ∈ ts, Lifts t) : Lifts (.app f ts) := by
  intro linear σ u h
  obtain ⟨us, rfl, args⟩ := h.of_app
  clear h
  simp only [Term.vars, Term.subst, Term.substAll_eq, Term.app.injEq, true_and] at *
  induction ts generalizing us with
  | nil => cases args; exact ⟨σ, fun _ => .refl _, rfl⟩
  | cons t ts ih =>
    obtain _ | ⟨first, rest⟩ := args
    have ⟨here, there, apart⟩ := List.nodup_append.1 linear
    obtain ⟨τ₁, below₁, rfl⟩ := each t (by simp) here σ _ first
    obtain ⟨τ₂, below₂, rfl⟩ := ih (by grind) there _ rest
    refine ⟨fun x => if x ∈ t.vars then τ₁ x else τ₂ x, by grind, ?_⟩
    simp only [List.map_cons, List.cons.injEq, List.map_inj_left]
    refine ⟨Term.subst_congr (by grind), fun s m => Term.subst_congr fun x hx => ?_⟩
    have : x ∈ Term.varsAll ts := by simp only [Term.varsAll_eq, List.mem_flatMap]; exact ⟨s, m, hx⟩
    grind

namespace Program

variable {P : Program}

private theorem CTerm.lifts (h : P.CTerm .total t) : Lifts t := by
  generalize hk : Totality.total = k at h
  induction h with
  | @var _ x => exact fun _ σ u h => ⟨fun y => if y = x then u else σ y, by grind [Below.refl, Term.subst], by simp⟩
  | bottom => cases hk
  | app _ _ ih => exact .app fun t m => ih t m hk

theorem CTerm.maximal (h : P.CTerm .total t) : P.Value t ∧ ∀ u, Below t u → u = t := by
  generalize hk : Totality.total = k at h
  induction h with
  | var => exact ⟨Value.var (args := []) nofun, fun _ h => by cases h; rfl⟩
  | bottom => cases hk
  | @app _ ts _ hc hts ih =>
    refine ⟨.constructor hc fun t m => (ih t m hk).1, fun u h => ?_⟩
    obtain ⟨us, rfl, args⟩ := h.of_app
    have same := fun t m => (ih t m hk).2
    clear hc hts ih h
    induction args <;> grind

/-- What GORC's statements say of rewriting, whatever terms stand in place of ⊥. -/
private def Rewrites (P : Program) : Statement → Prop
  | .approx e t => ∀ e', Below e e' → ∃ t', Star (P.Step .rewriting) e' t' ∧ Below t t'
  | .join a b => ∀ a' b', Below a a' → Below b b' → Relation.strictlyJoins.Holds (P.Step .rewriting) P.Value a' b'

private theorem rewrites_args (length : es.length = ts.length)
    (args : ∀ p ∈ List.zip es ts, Rewrites P (.approx p.1 p.2)) : Rewrites P (.approx (.app f es) (.app f ts)) := by
  intro e' h
  obtain ⟨es', rfl, below⟩ := h.of_app
  have args : Pointwise (fun e t => Rewrites P (.approx e t)) es ts := pointwise_iff.2 ⟨length, args⟩
  have : Pointwise (fun e' t => ∃ t', Star (P.Step .rewriting) e' t' ∧ Below t t') es' ts := by
    rename_i old; clear old h length
    induction args generalizing es' with
    | nil => cases below; exact .nil
    | cons h _ ih => cases below with | cons b bs => exact .cons (h _ b) (ih _ bs)
  have ⟨ts', reduce, above⟩ := this.witnesses
  exact ⟨.app f ts', .congruence step_closed.app reduce, .args above⟩

private theorem GORC.rewrites (hP : P.IsCrwl) (h : P.GORC s) : Rewrites P s := by
  induction h with
  | B => exact fun e' _ => ⟨e', .refl, .bottom⟩
  | RR => exact fun e' h => ⟨e', .refl, h⟩
  | DC _ _ length _ args => exact rewrites_args length args
  | J _ _ ht a b =>
    intro a' b' ha hb
    have ⟨u, left, hu⟩ := a a' ha
    have ⟨v, right, hv⟩ := b b' hb
    exact ⟨_, ht.maximal.1, ht.maximal.2 u hu ▸ left, ht.maximal.2 v hv ▸ right⟩
  | @OR r σ _ _ _ _ m _ hl _ length _ _ _ args conditions body =>
    intro e' he
    have ⟨call, pass, above⟩ := rewrites_args length args e' he
    have ⟨_, _, left, _, patterns, linear, strict⟩ := hP r m
    have lifts : Lifts r.left := left ▸ .app fun t m => (patterns t m).lifts
    obtain ⟨τ, below, rfl⟩ := lifts linear σ call (hl ▸ above)
    have ⟨t', rest, result⟩ := body _ (.subst below r.right)
    refine ⟨t', pass.trans (.head (step_closed.rule m τ fun c hc => ?_) rest), result⟩
    simp only [Equation.Holds, Equation.map, strict c hc]
    exact conditions c hc _ _ (.subst below _) (.subst below _)

theorem GORC.strictlyJoins (hP : P.IsCrwl) (h : P.GORC (.join a b)) :
    Relation.strictlyJoins.Holds (P.Step .rewriting) P.Value a b := h.rewrites hP _ _ (.refl _) (.refl _)

/-- A GORC proof gives a rewriting proof. -/
theorem SolvesInGorc.rewriting (hP : P.IsCrwl) (h : P.SolvesInGorc goal answer) :
    P.Solves .rewriting goal answer := by
  intro e he
  have ⟨strict, joins⟩ := h.2 e he
  simp only [Equation.Holds, Equation.map, strict]
  exact joins.strictlyJoins hP

end Program
end Narrowcert
