import Narrowcert.Proofs.Relations
import Narrowcert.Semantics.Lambda

/-! # Facts about the semantics of λ-terms -/

namespace Narrowcert.Lambda

theorem Program.step_closed {P : Program} : P.Closed logic (P.Step logic) where
  arg h step closed := closed.arg (h step closed)
  lam h step closed := closed.lam (h step closed)
  rule m typed conditions left right step closed := closed.rule m typed (fun c hc =>
    have ⟨s, t, left, right, holds⟩ := conditions c hc
    ⟨s, t, left, right, holds.mono (· step closed)⟩) left right

theorem Instance.args (h : σ.at depth head = .inl head') (args : Pointwise (Instance σ depth) ss ts) :
    Instance σ depth (.app head ss) (.app head' ts) := .rigid h args.length (pointwise_iff.1 args).2

/-- A term has at most one normal instance. -/
theorem Instance.unique (h : Instance σ depth s t) : ∀ u, Instance σ depth s u → t = u := by
  have lists {R : Term → Term → Prop} {ss ts us} (a : Pointwise (fun s t => ∀ u, R s u → t = u) ss ts)
      (b : Pointwise R ss us) : ts = us := by
    induction a generalizing us with
    | nil => cases b; rfl
    | cons h _ ih => cases b with | cons k ks => rw [h _ k, ih ks]
  induction h with
  | lam _ ih => intro u k; cases k with | lam k => rw [ih _ k]
  | rigid head length _ ih =>
    intro u k
    cases k with
    | rigid other same args =>
      cases lists (R := Instance _ _) (pointwise_iff.2 ⟨length, ih⟩) (pointwise_iff.2 ⟨same, args⟩)
      cases head.symm.trans other; rfl
    | beta other => cases head.symm.trans other
  | beta head length _ body _ ih result =>
    intro u k
    cases k with
    | rigid other => cases head.symm.trans other
    | beta other same args body' k =>
      cases lists (R := Instance _ _) (pointwise_iff.2 ⟨length, ih⟩) (pointwise_iff.2 ⟨same, args⟩)
      cases head.symm.trans other
      cases body.symm.trans body'
      exact result _ k

def Substitution.map (f : α → β) : Substitution α → Substitution β
  | .free values => .free fun x => (values x).map f
  | .loose args shift => .loose (args.map f) shift

theorem Substitution.at_map (σ : Substitution α) (f : α → β) :
    (σ.map f).at depth head = (σ.at depth head).map id f := by
  cases σ <;> cases head <;> simp only [Substitution.map, Substitution.at, Sum.map_inl, id]
  · rename_i values x; cases values x <;> rfl
  · rename_i args _ i _
    split
    · rfl
    · rw [← List.map_reverse, List.getElem?_map, List.length_map]
      cases args.reverse[i - depth]? <;> rfl

end Narrowcert.Lambda
