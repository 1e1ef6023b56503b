import Narrowcert.Machine.Order
import Narrowcert.Proofs.CallTime
import Narrowcert.Refutation.Determinism

/-! # The enlarged system is confluent: by parallel moves, and induction on the depth of conditions -/

namespace Narrowcert.Determinism

/-- Steps of `root` at any number of disjoint positions. -/
inductive Parallel (root : Term → Term → Prop) : Term → Term → Prop
  | refl : Parallel root t t
  | root : root s t → Parallel root s t
  | app : ss.length = ts.length → (∀ p ∈ ss.zip ts, Parallel root p.1 p.2) → Parallel root (.app f ss) (.app f ts)

theorem Parallel.args (h : Pointwise (Parallel R) ss ts) : Parallel R (.app f ss) (.app f ts) :=
  .app h.length (pointwise_iff.1 h).2

theorem Parallel.of_app (h : Parallel R (.app f ss) t) :
    R (.app f ss) t ∨ ∃ ts, t = .app f ts ∧ Pointwise (Parallel R) ss ts := by
  cases h with
  | refl => exact .inr ⟨_, rfl, .refl fun _ _ => .refl⟩
  | root h => exact .inl h
  | app length args => exact .inr ⟨_, rfl, pointwise_iff.2 ⟨length, args⟩⟩

theorem Parallel.subst (h : ∀ x, Parallel R (σ x) (τ x)) (t : Term) : Parallel R (t.subst σ) (t.subst τ) := by
  induction t using Term.induction with
  | var => exact h _
  | bottom => exact .refl
  | app _ _ ih => simpa using Parallel.args (.map ih)

theorem Parallel.context : Compatible (Parallel R) (.app f) := by
  intro before after s t h
  refine .args ?_
  induction before with
  | nil => exact .cons h (.refl fun _ _ => .refl)
  | cons _ _ ih => exact .cons .refl ih

theorem Parallel.mono {R S : Term → Term → Prop} (more : ∀ {s t}, R s t → S s t) (h : Parallel R s t) :
    Parallel S s t := by
  induction h with
  | refl => exact .refl
  | root h => exact .root (more h)
  | app length _ ih => exact .app length ih

def Commute (R S : Term → Term → Prop) : Prop := ∀ {s t u}, R s t → S s u → ∃ v, S t v ∧ R u v

theorem Commute.star (h : Commute R S) : Commute S (Star R) := by
  intro s t u step steps
  induction steps generalizing t with
  | refl => exact ⟨t, .refl, step⟩
  | head first _ ih =>
    have ⟨_, across, down⟩ := h first step
    have ⟨v, rest, last⟩ := ih across
    exact ⟨v, .head down rest, last⟩

theorem Commute.stars (h : Commute R S) : Commute (Star R) (Star S) := Commute.star (Commute.star h)

theorem clash_sound (p : Term) : ∀ {q u}, clash p q → Below (p.subst σ) u → Below (q.subst τ) u → False := by
  induction p using Term.induction with
  | var | bottom => simp [clash]
  | app f ps ih =>
    intro q u h first second
    cases q <;> simp only [clash, reduceCtorEq] at h
    rename_i g qs
    obtain ⟨us, rfl, firsts⟩ := first.of_app
    obtain ⟨_, same, seconds⟩ := second.of_app
    cases same
    replace h : clashAny ps qs := by simpa using h
    clear first second
    induction ps generalizing qs us with
    | nil => simp [clashAny] at h
    | cons p ps rest =>
      cases qs <;> simp only [clashAny, reduceCtorEq, Bool.or_eq_true] at h
      obtain _ | ⟨a, as⟩ := firsts
      obtain _ | ⟨b, bs⟩ := seconds
      exact h.elim (ih p (by simp) · a b) (rest (fun t m => ih t (by simp [m])) _ _ as bs)

theorem areInert_iff : areInert lefts ts ↔ ∀ t ∈ ts, isInert lefts t := by
  induction ts <;> simp [areInert, *]

/-- Each step is at an instance of one of these left sides, and none of them is ⊥ or a variable. -/
def Within (lefts : List Term) (R : Term → Term → Prop) : Prop :=
  ∀ {s t}, R s t → (∃ f ss, s = .app f ss) ∧ ∃ l ∈ lefts, ∃ σ, s = l.subst σ

theorem Within.inner (w : Within lefts R) (inert : isInert lefts (.app f ps))
    (below : Below ((Term.app f ps).subst σ) (.app f ss)) (h : Parallel R (.app f ss) t) :
    ∃ ts, t = .app f ts ∧ Pointwise (Parallel R) ss ts := h.of_app.resolve_left fun step => by
  obtain ⟨_, l, m, τ, eq⟩ := w step
  simp only [isInert, Bool.and_eq_true, List.all_eq_true] at inert
  exact clash_sound (τ := τ) _ (inert.1 l m) below (eq ▸ .refl _)

/-- A term keeps an inert shape. -/
theorem Within.keeps (w : Within lefts R) (q : Term) :
    ∀ {s t}, isInert lefts q → Below q s → Parallel R s t → Below q t := by
  induction q using Term.induction with
  | bottom => exact fun _ _ _ => .bottom
  | var =>
    intro s t _ below h
    cases below
    cases h with
    | refl => exact .var
    | root step => have ⟨⟨_, _, eq⟩, _⟩ := w step; cases eq
  | app f qs ih =>
    intro s t inert below h
    obtain ⟨ss, rfl, args⟩ := below.of_app
    obtain ⟨ts, rfl, steps⟩ := w.inner (σ := .var) inert (by rwa [Term.subst_var]) h
    replace inert := areInert_iff.1 (Bool.and_eq_true_iff.1 inert).2
    refine .args ?_
    clear below h
    induction args generalizing ts with
    | nil => cases steps; exact .nil
    | cons below _ rest =>
      obtain _ | ⟨step, steps⟩ := steps
      exact .cons (ih _ (by simp) (inert _ (by simp)) below step)
        (rest (fun t m => ih t (by simp [m])) _ steps fun t m => inert t (by simp [m]))

theorem Within.keeps_star (w : Within lefts R) (inert : isInert lefts q) (below : Below q s)
    (h : Star (Parallel R) s t) : Below q t := by
  induction h with
  | refl => exact below
  | head step _ ih => exact ih (w.keeps q inert below step)

/-- A step from an instance of the pattern takes place inside the substitution. -/
def Lifts (R : Term → Term → Prop) (p : Term) : Prop :=
  p.vars.Nodup → ∀ σ u, Parallel R (p.subst σ) u → ∃ τ, (∀ x, Parallel R (σ x) (τ x)) ∧ p.subst τ = u

theorem lifts_all (each : ∀ p ∈ ps, Lifts R p) (linear : (Term.varsAll ps).Nodup)
    (steps : Pointwise (Parallel R) (ps.map (.subst σ)) us) :
    ∃ τ, (∀ x, Parallel R (σ x) (τ x)) ∧ ps.map (.subst τ) = us := by
  induction ps generalizing us with
  | nil => cases steps; exact ⟨σ, fun _ => .refl, rfl⟩
  | cons p ps ih =>
    obtain _ | ⟨first, rest⟩ := steps
    have ⟨here, there, apart⟩ := List.nodup_append.1 linear
    obtain ⟨τ₁, steps₁, rfl⟩ := each p (by simp) here σ _ first
    obtain ⟨τ₂, steps₂, rfl⟩ := ih (by grind) there rest
    refine ⟨fun x => if x ∈ p.vars then τ₁ x else τ₂ x, by grind, ?_⟩
    simp only [List.map_cons, List.cons.injEq, List.map_inj_left]
    refine ⟨Term.subst_congr (by grind), fun s m => Term.subst_congr fun x hx => ?_⟩
    have : x ∈ Term.varsAll ps := by simp only [Term.varsAll_eq, List.mem_flatMap]; exact ⟨s, m, hx⟩
    grind

theorem Within.lifts (w : Within lefts R) (p : Term) : isInert lefts p → Lifts R p := by
  induction p using Term.induction with
  | var x =>
    refine fun _ _ σ u h => ⟨fun y => if y = x then u else σ y, fun y => ?_, by simp⟩
    by_cases same : y = x
    · simpa [same] using h
    · simpa [same] using .refl
  | bottom =>
    intro _ _ σ u h
    cases h with
    | refl => exact ⟨σ, fun _ => .refl, rfl⟩
    | root step => have ⟨⟨_, _, eq⟩, _⟩ := w step; cases eq
  | app f ps ih =>
    intro inert linear σ u h
    obtain ⟨us, rfl, steps⟩ := w.inner (σ := σ) inert (.refl _) h
    have parts := areInert_iff.1 (Bool.and_eq_true_iff.1 inert).2
    obtain ⟨τ, more, rfl⟩ := lifts_all (fun p m => ih p m (parts p m)) linear (Term.substAll_eq ▸ steps)
    exact ⟨τ, more, by simp⟩

/-- The left side of the condition reaches a term whose shape is the right side. -/
def Reaches (lefts : List Term) (step : Term → Term → Prop) (c : Equation Term) : Prop :=
  isInert lefts c.right ∧ ∃ u, Star step c.left u ∧ Below c.right u

/-- A rule's step at the root, whose conditions are nested less than `depth` deep. -/
def Root (lefts : List Term) (system : List (Rule Term)) : (depth : Nat) → Term → Term → Prop
  | 0, _, _ => False
  | depth + 1, s, t => ∃ r ∈ system, ∃ σ, s = r.left.subst σ ∧ t = r.right.subst σ ∧
    ∀ c ∈ r.conditions, Reaches lefts (Parallel (Root lefts system depth)) (c.map (.subst σ))

abbrev Level (lefts : List Term) (system : List (Rule Term)) (depth : Nat) := Parallel (Root lefts system depth)

theorem Root.mono (le : m ≤ n) (h : Root lefts system m s t) : Root lefts system n s t := by
  induction m generalizing n s t with
  | zero => cases h
  | succ m ih =>
    obtain _ | n := n
    · omega
    obtain ⟨r, member, σ, left, right, conditions⟩ := h
    refine ⟨r, member, σ, left, right, fun c mc => ?_⟩
    have ⟨inert, u, steps, below⟩ := conditions c mc
    exact ⟨inert, u, steps.map id (Parallel.mono (ih (by omega))), below⟩

theorem deeper (le : m ≤ n) (h : Star (Level lefts system m) s t) : Star (Level lefts system n) s t :=
  h.map id (Parallel.mono (Root.mono le))

theorem Reaches.deeper (le : m ≤ n) : Reaches lefts (Level lefts system m) c → Reaches lefts (Level lefts system n) c
  | ⟨inert, u, steps, below⟩ => ⟨inert, u, Determinism.deeper le steps, below⟩

/-- What is known of the enlarged system before its overlaps are looked at. -/
structure Patterns (lefts : List Term) (system : List (Rule Term)) : Prop where
  left : ∀ r ∈ system, r.left ∈ lefts ∧ isPattern lefts r.left
  ground : ∀ r ∈ system, ∀ c ∈ r.conditions, ∀ σ, c.right.subst σ = c.right

theorem isPattern_eq (h : isPattern lefts l) :
    ∃ f ps, l = .app f ps ∧ (∀ p ∈ ps, isInert lefts p) ∧ (Term.varsAll ps).Nodup := by
  cases l <;> simp only [isPattern, reduceCtorEq, Bool.and_eq_true, decide_eq_true_eq] at h
  exact ⟨_, _, rfl, areInert_iff.1 h.1, h.2⟩

theorem Patterns.within (h : Patterns lefts system) : Within lefts (Root lefts system depth) := by
  intro s t step
  cases depth
  · cases step
  obtain ⟨r, m, σ, rfl, _⟩ := step
  have ⟨f, ps, eq, _⟩ := isPattern_eq (h.left r m).2
  exact ⟨⟨f, _, by rw [eq]; rfl⟩, _, (h.left r m).1, σ, rfl⟩

/-- Two steps at the root of one term have one result, if the steps of their conditions are confluent. -/
def Unambiguous (lefts : List Term) (system : List (Rule Term)) : Prop :=
  ∀ depth, Commute (Level lefts system depth) (Level lefts system depth) →
    ∀ {s t u}, Root lefts system (depth + 1) s t → Root lefts system (depth + 1) s u → t = u

/-- A step at the root is still there after steps below it. -/
theorem Patterns.survives (h : Patterns lefts system)
    (shallower : ∀ k < m, Commute (Level lefts system k) (Level lefts system n))
    (step : Root lefts system m (.app f ss) t) (inner : Pointwise (Level lefts system n) ss us) :
    ∃ v, Level lefts system n t v ∧ Root lefts system m (.app f us) v := by
  obtain _ | m := m
  · cases step
  obtain ⟨r, member, σ, left, rfl, conditions⟩ := step
  have ⟨g, ps, eq, inert, linear⟩ := isPattern_eq (h.left r member).2
  simp only [eq, Term.subst, Term.substAll_eq, Term.app.injEq] at left
  obtain ⟨rfl, rfl⟩ := left
  obtain ⟨τ, steps, rfl⟩ := lifts_all (fun p m => Within.lifts h.within p (inert p m)) linear inner
  refine ⟨_, .subst steps r.right, r, member, τ, by simp [eq], rfl, fun c mc => ?_⟩
  have ⟨inert, u, reach, below⟩ := conditions c mc
  have ⟨v, again, after⟩ := Commute.star (shallower m (by omega)) (Parallel.subst steps c.left) reach
  simp only [Reaches, Equation.map, h.ground r member c mc] at inert below ⊢
  exact ⟨inert, v, again, Within.keeps h.within _ inert below after⟩

theorem Patterns.moves (h : Patterns lefts system)
    (first : ∀ k < m, Commute (Level lefts system k) (Level lefts system n))
    (second : ∀ k < n, Commute (Level lefts system k) (Level lefts system m))
    (roots : ∀ {s t u}, Root lefts system m s t → Root lefts system n s u → t = u) :
    Commute (Level lefts system m) (Level lefts system n) := by
  have leaf {k s t} (step : Level lefts system k s t) (plain : ∀ f ss, s ≠ .app f ss) : t = s := by
    cases step with
    | refl => rfl
    | root step => have ⟨⟨_, _, eq⟩, _⟩ := h.within step; exact (plain _ _ eq).elim
    | app => exact (plain _ _ rfl).elim
  intro s
  induction s using Term.induction with
  | var | bottom => intro t u a b; rw [leaf a nofun, leaf b nofun]; exact ⟨_, .refl, .refl⟩
  | app f ss ih =>
    intro t u a b
    rcases a.of_app with a | ⟨ts, rfl, as⟩ <;> rcases b.of_app with b | ⟨us, rfl, bs⟩
    · exact ⟨u, roots a b ▸ .refl, .refl⟩
    · have ⟨v, across, down⟩ := h.survives first a bs
      exact ⟨v, across, .root down⟩
    · have ⟨v, across, down⟩ := h.survives second b as
      exact ⟨v, .root down, across⟩
    suffices ∃ vs, Pointwise (Level lefts system n) ts vs ∧ Pointwise (Level lefts system m) us vs from
      this.elim fun vs both => ⟨.app f vs, .args both.1, .args both.2⟩
    clear a b
    induction as generalizing us with
    | nil => cases bs; exact ⟨[], .nil, .nil⟩
    | cons a _ rest =>
      obtain _ | ⟨b, bs⟩ := bs
      have ⟨v, c, d⟩ := ih _ (by simp) a b
      have ⟨vs, cs, ds⟩ := rest (fun t m => ih t (by simp [m])) _ bs
      exact ⟨v :: vs, .cons c cs, .cons d ds⟩

theorem Patterns.commute (h : Patterns lefts system) (one : Unambiguous lefts system) (m n : Nat) :
    Commute (Level lefts system m) (Level lefts system n) := by
  refine h.moves (fun k _ => h.commute one k n) (fun k _ => h.commute one k m) fun {s t u} a b => ?_
  match m, n, a, b with
  | m + 1, n + 1, a, b =>
    exact one (max m n) (h.commute one (max m n) (max m n)) (a.mono (by omega)) (b.mono (by omega))
termination_by (max m n, m + n)
decreasing_by all_goals simp only [Prod.lex_def]; omega

end Narrowcert.Determinism
