import Narrowcert.Refutation.Confluence
import Narrowcert.Refutation.ModelProofs

/-! # A refutation by determinism is right

The enlarged system is confluent, so to join in it is a congruence. That relates the sides of each rule of the program
whose conditions it relates, and so the sides of each equation that holds, whatever its operator and the logic. -/

namespace Narrowcert.Determinism

theorem eraseAll_eq : eraseAll erased ts = ts.map (erase erased) := by
  induction ts <;> simp [eraseAll, *]

theorem shapeAll_eq : shapeAll lefts ts = ts.map (shape lefts) := by
  induction ts <;> simp [shapeAll, *]

theorem erase_app (erased f) :
    (∀ ts, erase erased (.app f ts) = .bottom) ∨ ∀ ts, erase erased (.app f ts) = .app f (ts.map (erase erased)) := by
  cases f with
  | apply => simp [erase, eraseAll_eq]
  | symbol f => by_cases listed : f ∈ erased <;> simp [erase, eraseAll_eq, listed]

theorem erase_subst (t : Term) : erase erased (t.subst σ) = (erase erased t).subst fun x => erase erased (σ x) := by
  induction t using Term.induction with
  | app f ts ih => rcases erase_app erased f with eq | eq <;> simp [eq]; exact ih
  | _ => simp [erase]

theorem shape_spec (lefts) (t : Term) :
    isInert lefts (shape lefts t) ∧ ∀ σ, (shape lefts t).subst σ = shape lefts t ∧ Below (shape lefts t) (t.subst σ) := by
  induction t using Term.induction with
  | app f ts ih =>
    simp only [shape, shapeAll_eq]
    split
    · refine ⟨Bool.and_eq_true_iff.2 ⟨‹_›, areInert_iff.2 (List.forall_mem_map.2 fun t m => (ih t m).1)⟩, fun σ => ⟨?_, ?_⟩⟩
      · simpa using fun t m => ((ih t m).2 σ).1
      · simpa using Below.args (.map fun t m => ((ih t m).2 σ).2)
    · exact ⟨rfl, fun _ => ⟨rfl, .bottom⟩⟩
  | _ => exact ⟨rfl, fun _ => ⟨rfl, .bottom⟩⟩

theorem of_cases {Q : Nat → Term → Prop} (unbound : ∀ x, Q x (.var x)) (bound : ∀ b ∈ bindings, Q b.1 b.2) (x) :
    Q x (Substitution.of bindings x) := by
  unfold Substitution.of
  cases found : bindings.lookup x with
  | none => exact unbound x
  | some t =>
    obtain ⟨_, _, rfl, _⟩ := List.lookup_eq_some_iff.1 found
    exact bound (x, t) (by simp)

theorem overlay_sound (p : Term) : ∀ {q}, p.subst σ = q.subst σ → ∀ b ∈ overlay p q, b.2.subst σ = σ b.1 := by
  induction p using Term.induction with
  | var => simp +contextual [overlay]
  | bottom => intro q; cases q <;> simp [overlay]
  | app f ps ih =>
    intro q same
    cases q with
    | var => simpa [overlay] using same
    | bottom => simp [overlay]
    | app g qs =>
      simp only [overlay, Term.subst, Term.substAll_eq, Term.app.injEq] at same ⊢
      replace same := same.2
      induction ps generalizing qs with
      | nil => simp [overlayAll]
      | cons p ps rest =>
        cases qs <;> simp only [List.map_cons, List.map_nil, reduceCtorEq, List.cons.injEq] at same
        simp only [overlayAll, List.forall_mem_append]
        exact ⟨ih p (by simp) same.1, rest (fun t m => ih t (by simp [m])) _ same.2⟩

section Models

variable {M : Model} (h : M.isModel .rewriting (forgetting :: system))
include h

theorem above_of_below (below : Below q u) : M.Above u q := by
  induction below with
  | @bottom t => exact Model.above_rule (isValue := fun _ => True) h List.mem_cons_self (fun _ => t) nofun
  | var => exact .refl
  | @app f ss ts length _ ih =>
    refine Model.above_star h (Star.congruence (Model.above_context h) ?_)
    have each : Pointwise (fun q u => M.Above u q) ss ts := pointwise_iff.2 ⟨length, ih⟩
    rename_i old; clear old ih length
    induction each with
    | nil => exact .nil
    | cons first _ rest => exact .cons (.single first) rest

theorem holds_of_reaches {c : Equation Term} (down : ∀ {s t}, step s t → M.Above s t) (oriented : c.operator = .reduces)
    (reaches : Reaches lefts step c) : c.Holds .rewriting M.Above fun _ => True := by
  have ⟨_, u, steps, below⟩ := reaches
  rw [Equation.Holds, oriented]
  exact (steps.map id down).trans (.single (above_of_below h below))

theorem above_of_level (oriented : ∀ r ∈ system, ∀ c ∈ r.conditions, c.operator = .reduces)
    (step : Level lefts system depth s t) : M.Above s t := by
  have parallel {s t} (step : Parallel M.Above s t) : M.Above s t := by
    induction step with
    | refl => exact .refl
    | root step => exact step
    | app length _ ih =>
      exact Model.above_star h (Star.congruence (Model.above_context h)
        (pointwise_iff.2 ⟨length, fun p m => .single (ih p m)⟩))
  induction depth generalizing s t with
  | zero => exact parallel (step.mono nofun)
  | succ depth ih =>
    refine parallel (step.mono ?_)
    rintro _ _ ⟨r, m, σ, rfl, rfl, conditions⟩
    exact Model.above_rule h (List.mem_cons_of_mem _ m) σ fun c mc =>
      holds_of_reaches h ih (oriented r m c mc) (conditions c mc)

end Models

/-- What the checker has found of the enlarged system, its overlaps aside. -/
structure Checked (lefts : List Term) (system : List (Rule Term)) (models : List Model) : Prop
    extends Patterns lefts system where
  oriented : ∀ r ∈ system, ∀ c ∈ r.conditions, c.operator = .reduces
  modelled : ∀ M ∈ models, M.isModel .rewriting (forgetting :: system)

theorem Checked.impossible (h : Checked lefts system models) (impossible : isImpossible models conditions)
    (confluent : Commute (Level lefts system depth) (Level lefts system depth)) (σ)
    (holds : ∀ c ∈ conditions, c.operator = .reduces ∧ Reaches lefts (Level lefts system depth) (c.map (.subst σ))) :
    False := by
  simp only [isImpossible, Bool.or_eq_true, List.any_eq_true, Bool.and_eq_true] at impossible
  rcases impossible with ⟨c, mc, d, md, same, clashes⟩ | ⟨M, m, refuted⟩
  · have ⟨_, inert₁, u₁, steps₁, below₁⟩ := holds c mc
    have ⟨_, inert₂, u₂, steps₂, below₂⟩ := holds d md
    simp only [Equation.map, Term.eq_of_same same] at steps₁ steps₂
    have ⟨v, more₁, more₂⟩ := Commute.stars confluent steps₁ steps₂
    exact clash_sound _ clashes (Within.keeps_star h.within inert₁ below₁ more₁)
      (Within.keeps_star h.within inert₂ below₂ more₂)
  · have model := h.modelled M m
    exact Model.refutes_sound model refuted σ fun c mc =>
      holds_of_reaches model (above_of_level model h.oriented) (holds c mc).1 (holds c mc).2

theorem Checked.unambiguous (h : Checked lefts system models)
    (overlaps : ∀ first ∈ system, ∀ second ∈ system,
      clash first.left second.left ∨ agree models (renamed 0 first) (renamed 1 second)) : Unambiguous lefts system := by
  rintro depth confluent _ _ _ ⟨first, m₁, σ₁, rfl, rfl, holds₁⟩ ⟨second, m₂, σ₂, same, rfl, holds₂⟩
  rcases overlaps first m₁ second m₂ with clashes | agrees
  · exact (clash_sound (σ := σ₁) (τ := σ₂) _ clashes (.refl _) (same ▸ .refl _)).elim
  let σ : Substitution := fun x => if x % 2 = 0 then σ₁ (x / 2) else σ₂ (x / 2)
  have even (t : Term) : (t.subst fun x => .var (2 * x + 0)).subst σ = t.subst σ₁ := by simp [Term.subst_subst, σ]
  have odd (t : Term) : (t.subst fun x => .var (2 * x + 1)).subst σ = t.subst σ₂ := by
    have half (x : Nat) : (2 * x + 1) / 2 = x := by omega
    simp [Term.subst_subst, σ, half]
  have unifies := overlay_sound (σ := σ) (renamed 0 first).left (q := (renamed 1 second).left)
    ((even _).trans (same.trans (odd _).symm))
  have absorbs (t : Term) : (t.subst (.of (overlay (renamed 0 first).left (renamed 1 second).left))).subst σ = t.subst σ := by
    rw [Term.subst_subst]
    exact congrArg (Term.subst · t) (funext (of_cases (Q := fun x t => t.subst σ = σ x) (fun _ => rfl) unifies))
  rcases Bool.or_eq_true_iff.1 agrees with equal | impossible
  · have := congrArg (Term.subst σ) (Term.eq_of_same equal)
    rw [absorbs, absorbs] at this
    exact (even _).symm.trans (this.trans (odd _))
  refine (h.impossible impossible confluent σ (List.forall_mem_map.2 (List.forall_mem_append.2 ⟨?_, ?_⟩))).elim
  · refine List.forall_mem_map.2 fun c mc => ⟨h.oriented first m₁ c mc, ?_⟩
    simpa only [Equation.map, absorbs, even] using holds₁ c mc
  · refine List.forall_mem_map.2 fun c mc => ⟨h.oriented second m₂ c mc, ?_⟩
    simpa only [Equation.map, absorbs, odd] using holds₂ c mc

def Join (lefts : List Term) (system : List (Rule Term)) (s t : Term) : Prop :=
  ∃ depth u, Star (Level lefts system depth) s u ∧ Star (Level lefts system depth) t u

theorem Join.refl : Join lefts system t t := ⟨0, t, .refl, .refl⟩

theorem Join.symm : Join lefts system s t → Join lefts system t s | ⟨depth, u, a, b⟩ => ⟨depth, u, b, a⟩

theorem Join.context : Compatible (Join lefts system) (.app f) := fun before after _ _ ⟨depth, _, a, b⟩ =>
  ⟨depth, _, a.map (fun t => Term.app f (before ++ t :: after)) (Parallel.context before after),
    b.map (fun t => Term.app f (before ++ t :: after)) (Parallel.context before after)⟩

theorem one_depth {cs : List (Equation Term)} {f : Equation Term → Equation Term}
    (each : ∀ c ∈ cs, ∃ depth, Reaches lefts (Level lefts system depth) (f c)) :
    ∃ depth, ∀ c ∈ cs, Reaches lefts (Level lefts system depth) (f c) := by
  induction cs with
  | nil => exact ⟨0, nofun⟩
  | cons c cs ih =>
    have ⟨m, first⟩ := each c (by simp)
    have ⟨n, rest⟩ := ih fun c m => each c (by simp [m])
    exact ⟨max m n, List.forall_mem_cons.2 ⟨first.deeper (by omega), fun c mc => (rest c mc).deeper (by omega)⟩⟩

theorem demands_mem (m : d ∈ demands lefts θ equations) : ∃ e ∈ equations, ∃ s t,
    (s = e.left ∧ t = e.right ∨ s = e.right ∧ t = e.left) ∧ d = ⟨s.subst θ, .reduces, shape lefts (t.subst θ)⟩ := by
  simp only [demands, List.mem_filter, List.mem_flatMap, List.mem_cons, List.not_mem_nil, or_false] at m
  obtain ⟨⟨e, m, eq | eq⟩, _⟩ := m
  · exact ⟨e, m, _, _, .inl ⟨rfl, rfl⟩, eq⟩
  · exact ⟨e, m, _, _, .inr ⟨rfl, rfl⟩, eq⟩

section Joining

variable (h : Patterns lefts system) (one : Unambiguous lefts system)
include h one

theorem join_trans : Join lefts system s t → Join lefts system t u → Join lefts system s u
  | ⟨m, _, a, b⟩, ⟨n, _, c, d⟩ =>
    have ⟨v, e, f⟩ := Commute.stars (h.commute one m n) b c
    ⟨max m n, v, (deeper (by omega) a).trans (deeper (by omega) e), (deeper (by omega) d).trans (deeper (by omega) f)⟩

theorem join_star (steps : Star (Join lefts system) s t) : Join lefts system s t := by
  induction steps with
  | refl => exact .refl
  | head step _ ih => exact join_trans h one step ih

theorem join_subst {θ σ : Substitution} (each : ∀ x, Join lefts system ((θ x).subst σ) (σ x)) (t : Term) :
    Join lefts system ((t.subst θ).subst σ) (t.subst σ) := by
  induction t using Term.induction with
  | var => exact each _
  | bottom => exact .refl
  | app f ts ih =>
    simp only [Term.subst, Term.substAll_eq, List.map_map]
    exact join_star h one (Star.congruence Join.context (.map fun t m => .single (ih t m)))

/-- Inlining a definition changes a term into one that joins with it. -/
theorem definitions_sound {equations : List (Equation Term)}
    (holds : ∀ e ∈ equations, Join lefts system (e.left.subst σ) (e.right.subst σ))
    (earlier : ∀ b ∈ bindings, Join lefts system (b.2.subst σ) (σ b.1)) (t : Term) :
    Join lefts system ((t.subst (.of (definitions fixed equations bindings))).subst σ) (t.subst σ) := by
  have inlined {bindings : List (Nat × Term)} (each : ∀ b ∈ bindings, Join lefts system (b.2.subst σ) (σ b.1)) :=
    join_subst h one (of_cases (Q := fun x t => Join lefts system (t.subst σ) (σ x)) (fun _ => .refl) each)
  induction equations generalizing bindings with
  | nil => exact inlined earlier t
  | cons e rest ih =>
    have defined {side other : Term} {otherwise : List (Nat × Term)} (joins : Join lefts system (other.subst σ) (side.subst σ))
        (fallback : ∀ b ∈ otherwise, Join lefts system (b.2.subst σ) (σ b.1)) :
        ∀ b ∈ (define fixed bindings side other).getD otherwise, Join lefts system (b.2.subst σ) (σ b.1) := by
      unfold define
      split <;> try exact fallback
      split <;> try exact fallback
      exact List.forall_mem_cons.2 ⟨join_trans h one (inlined earlier other) joins, earlier⟩
    have joins := holds e (by simp)
    exact ih (fun e m => holds e (by simp [m])) (defined joins (defined joins.symm earlier))

theorem demands_sound {equations : List (Equation Term)} (fixed)
    (holds : ∀ e ∈ equations, Join lefts system (e.left.subst σ) (e.right.subst σ)) :
    ∃ depth, ∀ d ∈ demands lefts (.of (definitions fixed equations [])) equations,
      Reaches lefts (Level lefts system depth) (d.map (.subst σ)) := one_depth fun d demanded => by
  obtain ⟨e, m, s, t, sides, rfl⟩ := demands_mem demanded
  have inlined := definitions_sound h one (fixed := fixed) (bindings := []) holds nofun
  have joins : Join lefts system (s.subst σ) (t.subst σ) := by
    rcases sides with ⟨rfl, rfl⟩ | ⟨rfl, rfl⟩
    · exact holds e m
    · exact (holds e m).symm
  have ⟨depth, u, left, right⟩ := join_trans h one (inlined s) (join_trans h one joins (inlined t).symm)
  have ⟨inert, spec⟩ := shape_spec lefts (t.subst (.of (definitions fixed equations [])))
  simp only [Reaches, Equation.map, (spec σ).1]
  exact ⟨depth, inert, u, left, Within.keeps_star h.within inert (spec σ).2 right⟩

theorem join_of_holds {e : Equation Term}
    (holds : (e.map (.subst σ)).Holds logic (fun s t => Join lefts system (erase erased s) (erase erased t)) isValue) :
    Join lefts system ((erase erased e.left).subst fun x => erase erased (σ x))
      ((erase erased e.right).subst fun x => erase erased (σ x)) := by
  have converts := Relation.Holds.weaken (r' := .converts) holds
    (by generalize Operator.relation _ _ = r; cases r <;> rfl)
  rw [← erase_subst, ← erase_subst]
  exact join_star h one (Star.map (erase erased) (fun step => step.elim id .symm) converts)

theorem join_closed {P : Program} (enlarged : system = (kept erased P.rules).map (enlargeRule lefts)) :
    P.Closed logic fun s t => Join lefts system (erase erased s) (erase erased t) where
  context {s t f before after} joins := by
    rcases erase_app erased f with eq | eq <;> simp only [eq, List.map_append, List.map_cons]
    · exact .refl
    · exact Join.context _ _ joins
  rule {r} m σ conditions := by
    rw [erase_subst, erase_subst]
    cases idle : (erase erased r.left).same (erase erased r.right)
    case true => exact Term.eq_of_same idle ▸ .refl
    have member : enlargeRule lefts (r.map (erase erased)) ∈ system :=
      enlarged ▸ List.mem_map_of_mem (List.mem_filter.2 ⟨List.mem_map_of_mem m, by simp [Rule.map, idle]⟩)
    have holds : ∀ e ∈ (r.map (erase erased)).conditions,
        Join lefts system (e.left.subst fun x => erase erased (σ x)) (e.right.subst fun x => erase erased (σ x)) :=
      List.forall_mem_map.2 fun c mc => join_of_holds h one (conditions c mc)
    have ⟨depth, reaches⟩ := demands_sound h one (erase erased r.left).vars holds
    exact join_trans h one ⟨depth + 1, _, .single (.root ⟨_, member, _, rfl, rfl, reaches⟩), .refl⟩
      (definitions_sound h one (bindings := []) holds nofun _)

end Joining

theorem no_solution {P : Program} (h : refutes erased models P.rules goal) (θ) : ¬P.Solves logic goal θ := by
  simp only [refutes, Bool.and_eq_true, List.all_eq_true, Bool.or_eq_true] at h
  obtain ⟨⟨⟨patterns, areModels⟩, overlaps⟩, impossible⟩ := h
  generalize listed : (kept erased P.rules).map (·.left) = lefts at *
  have checked : Checked lefts ((kept erased P.rules).map (enlargeRule lefts)) models := by
    refine ⟨⟨?_, ?_⟩, ?_, areModels⟩ <;> refine List.forall_mem_map.2 fun r m => ?_
    · have member : r.left ∈ lefts := listed ▸ List.mem_map_of_mem m
      exact ⟨member, patterns _ member⟩
    all_goals intro c mc; obtain ⟨_, _, _, _, _, rfl⟩ := demands_mem mc
    · exact fun σ => ((shape_spec _ _).2 σ).1
    · rfl
  have one := checked.unambiguous overlaps
  intro solves
  have closed := join_closed (logic := logic) checked.toPatterns one rfl
  have ⟨depth, reaches⟩ := demands_sound (equations := goal.map (.map (erase erased))) checked.toPatterns one [] <|
    List.forall_mem_map.2 fun e m => join_of_holds checked.toPatterns one (Relation.Holds.mono (· _ closed) (solves e m))
  refine checked.impossible impossible (checked.commute one depth depth) _ fun c mc => ⟨?_, reaches c mc⟩
  obtain ⟨_, _, _, _, _, rfl⟩ := demands_mem mc
  rfl

end Narrowcert.Determinism
