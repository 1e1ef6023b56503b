import Narrowcert.Lambda.Normalise
import Narrowcert.Lambda.Theory
import Narrowcert.Proofs.Premises

/-! # A record that passes holds only normal instances -/

namespace Narrowcert.Lambda

def Formed (c : Certificate) : Prop := ∀ i, formed c i

variable {c : Certificate}

theorem Formed.of (h : ∀ i < c.terms.size, formed c i) : Formed c := fun i =>
  if inside : i < c.terms.size then h i inside else by simp [formed, Certificate.node, inside]

theorem Formed.earlier (w : Formed c) (i) : ∀ a ∈ (c.node i).args, a < i := by
  simpa using (Bool.and_eq_true_iff.1 (w i)).1

theorem Formed.induction (w : Formed c) {motive : Nat → Prop}
    (step : ∀ i, (∀ a ∈ (c.node i).args, motive a) → motive i) (i) : motive i :=
  Nat.strongRecOn i fun i ih => step i fun a m => ih a (w.earlier i a m)

theorem Formed.term (w : Formed c) (i) : c.lambda i = .build (c.node i).head ((c.node i).args.map c.lambda) :=
  tabulate_getD _ _ rfl (w.earlier i)

theorem Term.build_app {head : Head} (h : ∀ type, head ≠ .lambda type) : build head args = .app head.atom args := by
  unfold build; split <;> simp_all

/-- The two kinds of entry. -/
theorem Formed.cases (w : Formed c) (i) :
    (∃ type body, c.node i = ⟨.lambda type, [body]⟩ ∧ c.lambda i = .lam type (c.lambda body)) ∨
    ∃ head args, c.node i = ⟨head, args⟩ ∧ (∀ type, head ≠ .lambda type) ∧
      c.lambda i = .app head.atom (args.map c.lambda) := by
  have formed := (Bool.and_eq_true_iff.1 (w i)).2
  rw [w.term i]
  generalize c.node i = node at *
  obtain ⟨head, args⟩ := node
  by_cases h : ∀ type, head ≠ .lambda type
  · exact .inr ⟨_, _, rfl, h, Term.build_app h⟩
  · cases head <;> simp at h formed
    match args, formed with | [body], _ => exact .inl ⟨_, _, rfl, rfl⟩

theorem Formed.body (w : Formed c) (h : bodyAt c.terms n i = some b) : (c.lambda i).body n = some (c.lambda b) := by
  fun_induction bodyAt c.terms n i
  · simp_all [Term.body]
  · rename_i n i type body entry ih
    rw [w.term i]
    simp [Certificate.node, entry, Term.build, Term.body, ih h]
  · contradiction

theorem reach_le {notes : List Note} (m : note ∈ notes) : note.reach ≤ notes.foldr (max ·.reach ·) 0 := by
  induction notes <;> grind

namespace Record

variable {r : Record}

def decode (r : Record) (environment : Environment) : Substitution Term :=
  (r.substitutions.of environment).map r.table.lambda

def Right (r : Record) (job : Job) (t : Nat) : Prop :=
  Instance (r.decode job.environment) job.depth (r.table.lambda job.term) (r.table.lambda t)

theorem unchanged_sound (w : Formed r.table) (i) :
    ∀ depth, Job.unchanged ⟨i, depth, environment⟩ (r.notes.getD i {}) → r.Right ⟨i, depth, environment⟩ i := by
  induction i using w.induction with | step i ih =>
  intro depth h
  rw [r.notes_eq, tabulate_getD (outside := {}) Note.build _ rfl (w.earlier i), ← r.notes_eq] at h
  generalize hn : (fun a => r.notes.getD a {}) = note at h
  replace ih : ∀ a ∈ (r.table.node i).args, ∀ depth, Job.unchanged ⟨a, depth, environment⟩ (note a) →
    r.Right ⟨a, depth, environment⟩ a := hn ▸ ih
  simp only [Right] at ih ⊢
  rcases w.cases i with ⟨type, body, node, term⟩ | ⟨head, args, node, rigid, term⟩ <;> rw [term] <;> rw [node] at h ih
  · refine .lam (ih body (by simp) _ ?_)
    cases environment <;> simp [Job.unchanged, Note.build] at h ⊢ <;> grind
  · have le (a) (m : a ∈ args) := reach_le (List.mem_map_of_mem (f := note) m)
    refine .args ?_ (.map fun a m => ih a m _ ?_)
    · cases environment <;> cases head <;>
        simp [Job.unchanged, Note.build, decode, Substitutions.of, Substitution.map, Substitution.at, Head.atom] at h ⊢
      rcases h with h | ⟨rfl, rfl⟩
      · omega
      · simp
    · have := le a m
      cases environment <;> cases head <;> simp [Job.unchanged, Note.build] at h ⊢ <;> grind

theorem result_sound (w : Formed r.table) (entries : ∀ job rank t, r.memo[job]? = some (rank, t) → r.entryOk job rank t)
    (rank) : ∀ job t, r.result rank job = some t → r.Right job t := by
  induction rank using Nat.strongRecOn with | ind rank ih =>
  intro job t h
  unfold result at h
  split at h
  · cases h; exact unchanged_sound w _ _ ‹_›
  simp only [Option.bind_eq_some_iff, Option.ite_none_right_eq_some, Option.some.injEq] at h
  obtain ⟨⟨own, t⟩, found, before, rfl⟩ := h
  replace ih := ih own before
  have ok := entries job own t found
  unfold entryOk at ok
  simp only [Right]
  rcases w.cases job.term with ⟨type, body, node, term⟩ | ⟨head, args, node, rigid, term⟩ <;> rw [term] <;> rw [node] at ok
  · simp only [List.head?_cons, Option.any_some, Option.any_eq_true, decide_eq_true_eq] at ok
    obtain ⟨b, result, node⟩ := ok
    rw [w.term t, node]
    exact .lam (ih _ _ result)
  split at ok
  · grind
  rename_i same
  cases same
  simp only [Bool.and_eq_true, all₂_iff, decide_eq_true_eq] at ok
  generalize args.filterMap _ = ts at ok
  have parts : Pointwise (Instance (r.decode job.environment) job.depth) (args.map r.table.lambda) (ts.map r.table.lambda) :=
    .through (ok.1.imp fun {s t} h => ih ⟨s, job.depth, job.environment⟩ t h)
  have image := (r.substitutions.of job.environment).at_map (depth := job.depth) (head := head.atom) r.table.lambda
  replace ok := ok.2
  split at ok <;> rename_i at_eq <;> rw [at_eq] at image <;> simp only [Option.any_eq_true, decide_eq_true_eq] at ok
  · rename_i atom
    rw [w.term t, ok]
    cases atom <;> exact .args image parts
  · obtain ⟨b, body, result⟩ := ok
    exact .beta image parts.length (pointwise_iff.1 parts).2 (by simpa using w.body body) (ih _ _ result)

theorem ok_sound (h : r.ok c) :
    (∀ i < c.terms.size, r.table.node i = c.node i) ∧ Formed r.table ∧
      ∀ rank job t, r.result rank job = some t → r.Right job t := by
  simp only [ok, Bool.and_eq_true, List.all_eq_true, List.mem_range, decide_eq_true_eq] at h
  exact ⟨h.1.1, .of h.1.2, result_sound (.of h.1.2) fun job rank t found => h.2 (job, rank, t) (by simpa)⟩

/-- Extending the table changes none of its terms. -/
theorem same_terms (w : Formed c) (h : r.ok c) (i) : i < c.terms.size → r.table.lambda i = c.lambda i := by
  have ⟨nodes, formed, _⟩ := ok_sound h
  induction i using w.induction with | step i ih =>
  intro inside
  rw [formed.term, w.term, nodes i inside]
  exact congrArg _ (List.map_congr_left fun a m => ih a m (Nat.lt_trans (w.earlier i a m) inside))

end Record
end Narrowcert.Lambda
