import Narrowcert.Machine.Rows
import Narrowcert.Proofs.Crwl

/-! # Approximation as an order, in a program of CRWL's class -/

namespace Narrowcert

mutual
  theorem Term.eq_of_same : ∀ {s t : Term}, s.same t → s = t
    | .var _, t, h => by cases t <;> simp_all [Term.same]
    | .bottom, t, h => by cases t <;> simp_all [Term.same]
    | .app _ ss, t, h => by
      cases t <;> simp [Term.same] at h
      rw [h.1, Term.eq_of_sameAll (ss := ss) h.2]

  theorem Term.eq_of_sameAll : ∀ {ss ts : List Term}, Term.sameAll ss ts → ss = ts
    | [], ts, h => by cases ts <;> simp_all [Term.sameAll]
    | s :: ss, ts, h => by
      cases ts <;> simp [Term.sameAll] at h
      rw [Term.eq_of_same (s := s) h.1, Term.eq_of_sameAll (ss := ss) h.2]
end

theorem Term.mem_varsAll : x ∈ Term.varsAll ts ↔ ∃ t ∈ ts, x ∈ t.vars := by
  induction ts <;> simp [Term.varsAll, *]

theorem Term.subst_congr {t : Term} (h : ∀ x ∈ t.vars, σ x = θ x) : t.subst σ = t.subst θ := by
  induction t using Term.induction with
  | var => exact h _ (by simp [Term.vars])
  | bottom => rfl
  | app f args ih => simpa using fun t m => ih t m fun x mx => h x (Term.mem_varsAll.2 ⟨t, m, mx⟩)

theorem pointwise_map {R : α → β → Prop} {f : γ → α} {g : δ → β} :
    Pointwise R (as.map f) (bs.map g) ↔ Pointwise (fun a b => R (f a) (g b)) as bs := by
  simp only [pointwise_iff, List.length_map, List.zip_map, List.forall_mem_map, Prod.map]

theorem Pointwise.eq (h : Pointwise (· = ·) as bs) : as = bs := by
  induction h <;> simp [*]

namespace Program

variable {P : Program}

abbrev Total (P : Program) (t : Term) : Prop := P.CTerm .total t

abbrev Join (P : Program) (a b : Term) : Prop := P.GORC (.join a b)

theorem Total.ne_bottom (h : P.Total t) : t ≠ .bottom := by cases h <;> nofun

theorem CTerm.parts (h : P.CTerm k (.app f ts)) : ∀ t ∈ ts, P.CTerm k t := by cases h; assumption

theorem CTerm.arity (h : P.CTerm k (.app (.symbol c) ts)) : P.constructors c = some ts.length := by
  cases h; assumption

theorem Join.symm (h : P.Join a b) : P.Join b a := by
  cases h with | J a b total => exact .J b a total

theorem approx_bottom (h : P.Approx .bottom v) : v = .bottom := by cases h; rfl

theorem ne_bottom_of_approx (h : P.Approx e v) (defined : v ≠ .bottom) : e ≠ .bottom :=
  fun eq => defined (approx_bottom (eq ▸ h))

/-- An application has a value by way of values of its arguments. -/
theorem approx_split (h : P.Approx (.app f es) v) : ∃ vs, Pointwise P.Approx es vs ∧ P.Approx (.app f vs) v := by
  cases h with
  | B => exact ⟨es.map fun _ => .bottom, by simpa using Pointwise.map (f := id) (as := es) fun _ _ => GORC.B, .B⟩
  | DC hc hts length args => exact ⟨_, pointwise_iff.2 ⟨length, args⟩, (CTerm.app hc hts).approx⟩
  | OR m hσ hl _ length args conditions body =>
    have args : Pointwise P.Approx _ _ := pointwise_iff.2 ⟨length, args⟩
    refine ⟨_, args, GORC.reduce m hσ hl (.refl fun t mt => ?_) conditions body⟩
    exact (args.right t mt).elim fun _ h => (GORC.cterm h).approx

variable (hP : P.IsCrwl)
include hP

theorem approx_after (first : P.BRC (.approx e e')) (h : P.Approx e' v) : P.Approx e v :=
  (brc_iff_gorc_approx hP (GORC.cterm h)).1 (.TR first h.brc)

theorem approx_trans (first : P.Approx e t) (h : P.Approx t v) : P.Approx e v := approx_after hP first.brc h

theorem approx_congr (args : Pointwise P.Approx es vs) (h : P.Approx (.app f vs) v) : P.Approx (.app f es) v :=
  approx_after hP (.MN args.length fun p m => ((pointwise_iff.1 args).2 p m).brc) h

/-- A term has at least the same values under a greater substitution. -/
theorem approx_mono {t : Term} (greater : ∀ x ∈ t.vars, P.Approx (θ x) (σ x)) (h : P.Approx (t.subst σ) v) :
    P.Approx (t.subst θ) v := by
  refine approx_after hP ?_ h
  clear h
  induction t using Term.induction with
  | var => exact (greater _ (by simp [Term.vars])).brc
  | bottom => exact .RF
  | app f args ih =>
    have := pointwise_iff.1 <| Pointwise.map (R := fun a b => P.BRC (.approx a b)) (f := (·.subst θ))
      (g := (·.subst σ)) fun t m => ih t m fun x mx => greater x (Term.mem_varsAll.2 ⟨t, m, mx⟩)
    simpa using BRC.MN this.1 this.2

/-- No rule rewrites a constructor. -/
theorem approx_constructor (hc : P.constructors c = some n) (h : P.Approx (.app (.symbol c) es) v)
    (defined : v ≠ .bottom) : ∃ vs, v = .app (.symbol c) vs ∧ Pointwise P.Approx es vs := by
  cases h with
  | B => contradiction
  | DC _ _ length args => exact ⟨_, rfl, pointwise_iff.2 ⟨length, args⟩⟩
  | OR m _ hl =>
    have ⟨_, _, left, _, _⟩ := hP _ m
    simp_all

/-- Above a constructor, a constructor term has the same one. -/
theorem approx_root (ht : P.CTerm k t) (h : P.Approx t (.app f vs)) :
    ∃ ts, t = .app f ts ∧ Pointwise P.Approx ts vs := by
  cases ht with
  | var => cases h
  | bottom => cases h
  | app hc =>
    obtain ⟨_, eq, args⟩ := approx_constructor hP hc h nofun
    cases eq
    exact ⟨_, rfl, args⟩

/-- Nothing lies above a total term. -/
theorem approx_total (ht : P.CTerm k t) (h : P.Approx t v) (total : P.Total v) : t = v := by
  induction ht generalizing v with
  | var => cases h <;> first | rfl | cases total
  | bottom => exact (approx_bottom h).symm
  | app hc _ ih =>
    obtain ⟨vs, rfl, args⟩ := approx_constructor hP hc h total.ne_bottom
    have ⟨length, each⟩ := pointwise_iff.1 args
    congr 1
    exact Pointwise.eq <| pointwise_iff.2 ⟨length, fun p m =>
      ih _ (List.of_mem_zip m).1 (each p m) (total.parts _ (List.of_mem_zip m).2)⟩

end Program
end Narrowcert
