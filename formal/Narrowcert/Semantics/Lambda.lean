import Narrowcert.Semantics.Relations

/-! # Rewriting of simply typed λ-terms in η-long β-normal form (Marin 2000, Defs 35, 50, 51)

Symbols, free variables and types are numbers. A bound variable is a de Bruijn index with a type. -/

namespace Narrowcert.Lambda

inductive Atom
  | symbol (f : Nat) | var (x : Nat) | bound (index type : Nat)
  deriving DecidableEq

inductive Term
  | app (head : Atom) (args : List Term)
  | lam (type : Nat) (body : Term)

/-- The term under `n` abstractions. -/
def Term.body : Nat → Term → Option Term
  | 0, t => some t
  | n + 1, .lam _ t => t.body n
  | _, _ => none

inductive Substitution (α : Type)
  /-- Values for free variables. -/
  | free (values : Nat → Option α)
  /-- `args` for the nearest loose variables, the last for index 0. The others move out by `shift`. -/
  | loose (args : List α) (shift : Nat)

/-- What becomes of a head under `depth` binders: another head, or a term. -/
def Substitution.at (depth : Nat) : Substitution α → Atom → Atom ⊕ α
  | .free values, .var x => (values x).elim (.inl (.var x)) .inr
  | .loose args shift, .bound i type =>
    if i < depth then .inl (.bound i type)
    else args.reverse[i - depth]?.elim (.inl (.bound (i - args.length + shift) type)) .inr
  | _, head => .inl head

/-- `Instance σ depth s t`: `t` is the normal form of `sσ`, by hereditary substitution, under `depth` binders. -/
inductive Instance : Substitution Term → Nat → Term → Term → Prop
  | lam : Instance σ (depth + 1) s t → Instance σ depth (.lam type s) (.lam type t)
  | rigid : σ.at depth head = .inl head' →
      ss.length = ts.length → (∀ p ∈ List.zip ss ts, Instance σ depth p.1 p.2) →
      Instance σ depth (.app head ss) (.app head' ts)
  | beta : σ.at depth head = .inr f →
      ss.length = ts.length → (∀ p ∈ List.zip ss ts, Instance σ depth p.1 p.2) →
      Term.body ts.length f = some b → Instance (.loose ts depth) 0 b t → Instance σ depth (.app head ss) t

/-- `t` is the normal form of `f` applied to `args`. -/
def Applied (f : Term) (args : List Term) (t : Term) : Prop :=
  ∃ b, f.body args.length = some b ∧ Instance (.loose args 0) 0 b t

/-- `Loose t i type`: the bound variable `i` is loose in `t`, with this type. -/
inductive Loose : Term → Nat → Nat → Prop
  | head : Loose (.app (.bound i type) args) i type
  | arg : t ∈ args → Loose t i type → Loose (.app head args) i type
  | lam : Loose t (i + 1) type → Loose (.lam binder t) i type

structure Program where
  /-- The source and the target of each function type, and `none` for each base type. -/
  arrow : Nat → Option (Nat × Nat)
  typeOf : Atom → Option Nat
  defined : Atom → Bool
  rules : List (Rule Term)

namespace Program

/-- `Takes type sources base`: `type` is `sources → base`. -/
inductive Takes (P : Program) : Nat → List Nat → Nat → Prop
  | base : P.arrow type = none → Takes P type [] type
  | arrow : P.arrow type = some (source, target) → Takes P target sources base →
      Takes P type (source :: sources) base

inductive HasType (P : Program) : Term → Nat → Prop
  | app : P.typeOf head = some type → P.Takes type sources base →
      args.length = sources.length → (∀ p ∈ List.zip args sources, HasType P p.1 p.2) →
      HasType P (.app head args) base
  | lam : P.arrow type = some (source, target) → HasType P t target → (∀ own, Loose t 0 own → own = source) →
      HasType P (.lam source t) type

inductive Value (P : Program) : Term → Prop
  | app : P.defined head = false → (∀ t ∈ args, Value P t) → Value P (.app head args)
  | lam : Value P t → Value P (.lam type t)

/-- The equation holds in `step` under `σ`. -/
def Satisfies (P : Program) (logic : Logic) (step : Term → Term → Prop) (σ : Nat → Option Term)
    (e : Equation Term) : Prop :=
  ∃ s t, Instance (.free σ) 0 e.left s ∧ Instance (.free σ) 0 e.right t ∧
    (e.operator.relation logic).Holds step P.Value s t

/-- `step` is closed under contexts, and has each typed rule instance whose conditions hold in it. -/
structure Closed (P : Program) (logic : Logic) (step : Term → Term → Prop) : Prop where
  arg : step s t → step (.app head (before ++ s :: after)) (.app head (before ++ t :: after))
  lam : step s t → step (.lam type s) (.lam type t)
  rule : r ∈ P.rules → (∀ x t, σ x = some t → ∃ type, P.typeOf (.var x) = some type ∧ P.HasType t type) →
    (∀ c ∈ r.conditions, P.Satisfies logic step σ c) →
    Instance (.free σ) 0 r.left s → Instance (.free σ) 0 r.right t → step s t

/-- The rewrite relation: the least closed one. -/
def Step (P : Program) (logic : Logic) (s t : Term) : Prop := ∀ step, P.Closed logic step → step s t

/-- The equation holds in `step` and, unless it is strict, at any arguments too. -/
def Assumes (P : Program) (logic : Logic) (step : Term → Term → Prop) (e : Equation Term) : Prop :=
  e.Holds logic step P.Value ∧ (e.operator = .equal ∨ e.operator = .reduces →
    ∀ args s t, Applied e.left args s → Applied e.right args t → (e.operator.relation logic).Holds step P.Value s t)

end Program
end Narrowcert.Lambda
