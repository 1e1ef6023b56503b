import Narrowcert.Semantics.Relations

/-! # The inferences that hold for any rewrite step -/

namespace Narrowcert

/-- The lists are equally long, and related position by position. -/
inductive Pointwise (R : α → β → Prop) : List α → List β → Prop
  | nil : Pointwise R [] []
  | cons : R a b → Pointwise R as bs → Pointwise R (a :: as) (b :: bs)

theorem pointwise_iff {R : α → β → Prop} :
    Pointwise R as bs ↔ as.length = bs.length ∧ ∀ p ∈ as.zip bs, R p.1 p.2 := by
  induction as generalizing bs with
  | nil => cases bs <;> simp <;> first | exact .nil | nofun
  | cons a as ih =>
    cases bs with
    | nil => simp; nofun
    | cons b bs =>
      have : Pointwise R (a :: as) (b :: bs) ↔ R a b ∧ Pointwise R as bs :=
        ⟨fun | .cons h t => ⟨h, t⟩, fun ⟨h, t⟩ => .cons h t⟩
      simp only [this, ih, List.zip_cons_cons, List.forall_mem_cons, List.length_cons]; grind

theorem Pointwise.length (h : Pointwise R as bs) : as.length = bs.length := (pointwise_iff.1 h).1

theorem Pointwise.imp {R S : α → β → Prop} (f : ∀ {a b}, R a b → S a b) (h : Pointwise R as bs) :
    Pointwise S as bs := by
  induction h with
  | nil => exact .nil
  | cons h _ ih => exact .cons (f h) ih

theorem Pointwise.right {R : α → β → Prop} (h : Pointwise R as bs) : ∀ b ∈ bs, ∃ a, R a b := by
  induction h <;> grind

theorem Pointwise.map {as : List γ} {R : α → β → Prop} {f : γ → α} {g : γ → β} (h : ∀ a ∈ as, R (f a) (g a)) :
    Pointwise R (as.map f) (as.map g) := by
  induction as with
  | nil => exact .nil
  | cons a as ih => exact .cons (h a (by simp)) (ih (by grind))

theorem Pointwise.refl {R : α → α → Prop} (h : ∀ a ∈ as, R a a) : Pointwise R as as := by
  simpa using Pointwise.map (f := id) (g := id) h

theorem Pointwise.comp {R : α → β → Prop} {S : β → γ → Prop} {T : α → γ → Prop}
    (f : ∀ {a b c}, R a b → S b c → T a c) (h : Pointwise R as bs) (k : Pointwise S bs cs) :
    Pointwise T as cs := by
  induction h generalizing cs with
  | nil => cases k; exact .nil
  | cons h _ ih => cases k with | cons k ks => exact .cons (f h k) (ih ks)

/-- Collects the witnesses of a pointwise existential. -/
theorem Pointwise.witnesses {R : α → γ → Prop} {S : β → γ → Prop}
    (h : Pointwise (fun a b => ∃ c, R a c ∧ S b c) as bs) : ∃ cs, Pointwise R as cs ∧ Pointwise S bs cs := by
  induction h with
  | nil => exact ⟨[], .nil, .nil⟩
  | cons h _ ih =>
    obtain ⟨c, r, s⟩ := h
    obtain ⟨cs, rs, ss⟩ := ih
    exact ⟨c :: cs, .cons r rs, .cons s ss⟩

variable {α : Type} {step : α → α → Prop} {value : α → Prop}

theorem Star.single (h : step a b) : Star step a b := .head h .refl

theorem Star.trans (h : Star step a b) (k : Star step b c) : Star step a c := by
  induction h with
  | refl => exact k
  | head s _ ih => exact .head s (ih k)

theorem Star.map {step' : β → β → Prop} (f : α → β) (hf : ∀ {a b}, step a b → step' (f a) (f b))
    (h : Star step a b) : Star step' (f a) (f b) := by
  induction h with
  | refl => exact .refl
  | head s _ ih => exact .head (hf s) ih

theorem Star.symm (hs : ∀ {a b}, step a b → step b a) (h : Star step a b) : Star step b a := by
  induction h with
  | refl => exact .refl
  | head s _ ih => exact ih.trans (.single (hs s))

/-- `build` is a context in each of its arguments. -/
def Compatible (step : α → α → Prop) (build : List α → α) : Prop :=
  ∀ before after {s t}, step s t → step (build (before ++ s :: after)) (build (before ++ t :: after))

theorem Star.congruence (hb : Compatible step build) (h : Pointwise (Star step) ss ts) :
    Star step (build ss) (build ts) := by
  induction h generalizing build with
  | nil => exact .refl
  | @cons s t ss ts h _ ih =>
    exact (h.map (fun u => build (u :: ss)) (hb [] ss)).trans
      (ih (build := fun us => build (t :: us)) fun before => hb (t :: before))

namespace Relation

def strict : Relation → Bool
  | strictlyJoins | strictlyReduces => true
  | _ => false

def symmetric : Relation → Bool
  | joins | converts | strictlyJoins => true
  | _ => false

def entails : Relation → Relation → Bool
  | strictlyReduces, _ | _, converts | reduces, reduces | strictlyJoins, strictlyJoins => true
  | r, joins => r != converts
  | _, _ => false

/-- What the first premise of transitivity must be. -/
def leading (r : Relation) : Relation := if r = converts then converts else reduces

variable {r r' : Relation}

theorem Holds.ofReduces (h : Star step s t) (hv : r.strict → value t) : r.Holds step value s t :=
  match r with
  | reduces => h
  | joins => ⟨t, h, .refl⟩
  | converts => h.map id .inl
  | strictlyJoins => ⟨t, hv rfl, h, .refl⟩
  | strictlyReduces => ⟨hv rfl, h⟩

theorem Holds.weaken (h : r.Holds step value s t) (e : r.entails r') : r'.Holds step value s t := by
  have meet {u} (a : Star step s u) (b : Star step t u) : converts.Holds step value s t :=
    (a.map id .inl).trans (Star.symm Or.symm (b.map id .inl))
  cases r
  case reduces => exact .ofReduces h (by cases r' <;> simp_all [entails, strict])
  case strictlyReduces => exact .ofReduces h.2 fun _ => h.1
  case converts => cases r' <;> first | exact h | contradiction
  case joins =>
    have ⟨_, a, b⟩ := h
    cases r' <;> first | exact h | exact meet a b | contradiction
  case strictlyJoins =>
    have ⟨u, _, a, b⟩ := h
    cases r' <;> first | exact h | exact ⟨u, a, b⟩ | exact meet a b | contradiction

theorem Holds.trans (h : r.leading.Holds step value s u) (k : r.Holds step value u t) :
    r.Holds step value s t :=
  match r, h, k with
  | reduces, h, k | converts, h, k => Star.trans h k
  | joins, h, ⟨w, a, b⟩ => ⟨w, Star.trans h a, b⟩
  | strictlyJoins, h, ⟨w, v, a, b⟩ => ⟨w, v, Star.trans h a, b⟩
  | strictlyReduces, h, ⟨v, a⟩ => ⟨v, Star.trans h a⟩

theorem Holds.symm (hr : r.symmetric) (h : r.Holds step value s t) : r.Holds step value t s :=
  match r, hr, h with
  | joins, _, ⟨w, a, b⟩ => ⟨w, b, a⟩
  | converts, _, h => Star.symm Or.symm h
  | strictlyJoins, _, ⟨w, v, a, b⟩ => ⟨w, v, b, a⟩

theorem Holds.congruence (hb : Compatible step build) (h : Pointwise (r.Holds step value) ss ts)
    (hv : r.strict → ∀ vs, vs.length = ss.length → (∀ v ∈ vs, value v) → value (build vs)) :
    r.Holds step value (build ss) (build ts) := by
  cases r
  case reduces => exact Star.congruence hb h
  case converts => exact Star.congruence (fun before after _ _ => Or.imp (hb before after) (hb before after)) h
  case joins =>
    have ⟨us, a, b⟩ := Pointwise.witnesses h
    exact ⟨build us, .congruence hb a, .congruence hb b⟩
  case strictlyReduces =>
    exact ⟨hv rfl ts h.length.symm fun v m => (h.right v m).elim fun _ k => k.1, .congruence hb (h.imp And.right)⟩
  case strictlyJoins =>
    have ⟨us, a, b⟩ := Pointwise.witnesses (R := fun s v => value v ∧ Star step s v) (S := Star step)
      (h.imp fun ⟨w, v, a, b⟩ => ⟨w, ⟨v, a⟩, b⟩)
    exact ⟨build us, hv rfl us a.length.symm fun v m => (a.right v m).elim fun _ k => k.1,
      .congruence hb (a.imp And.right), .congruence hb b⟩

theorem Holds.map {step' : β → β → Prop} {value' : β → Prop} (f : α → β)
    (hf : ∀ {a b}, step a b → step' (f a) (f b)) (hv : r.strict → ∀ {v}, value v → value' (f v))
    (h : r.Holds step value s t) : r.Holds step' value' (f s) (f t) :=
  match r, hv, h with
  | reduces, _, h => Star.map f hf h
  | converts, _, h => Star.map f (Or.imp hf hf) h
  | joins, _, ⟨w, a, b⟩ => ⟨f w, a.map f hf, b.map f hf⟩
  | strictlyJoins, hv, ⟨w, v, a, b⟩ => ⟨f w, hv rfl v, a.map f hf, b.map f hf⟩
  | strictlyReduces, hv, ⟨v, a⟩ => ⟨hv rfl v, a.map f hf⟩

theorem Holds.mono {step' : α → α → Prop} (hf : ∀ {a b}, step a b → step' a b) (h : r.Holds step value s t) :
    r.Holds step' value s t := h.map id hf fun _ _ => id

end Relation
end Narrowcert
