import Narrowcert.Checker.Matching
import Narrowcert.Lambda.Meaning

/-! # Hereditary substitution on shared terms

`normalise` extends the table of terms and records the result of each job. `Record.ok` checks each result
against earlier ones, so soundness does not depend on `normalise`. -/

namespace Narrowcert.Lambda

inductive Environment
  /-- The substitution of this step, or the answer. -/
  | free (step : Option Nat)
  | loose (args : List Nat) (shift : Nat)
  deriving DecidableEq, Hashable

structure Job where
  term : Nat
  depth : Nat
  environment : Environment
  deriving DecidableEq, Hashable

structure Note where
  hasVariable : Bool := false
  /-- How many binders it takes to close the term. -/
  reach : Nat := 0

def Note.build (head : Head) (args : List Note) : Note :=
  let reach := args.foldr (max ·.reach ·) 0
  ⟨head matches .var _ || args.any (·.hasVariable), match head with
    | .lambda _ => reach - 1
    | .bound index _ => max (index + 1) reach
    | _ => reach⟩

def Job.unchanged (job : Job) (note : Note) : Bool :=
  match job.environment with
  | .free _ => !note.hasVariable
  | .loose args shift => note.reach ≤ job.depth || (args.isEmpty && shift = 0)

structure Substitutions where
  answer : Map
  steps : Array Map

def Substitutions.get (s : Substitutions) : Option Nat → Map
  | none => s.answer
  | some step => s.steps.getD step {}

def Substitutions.of (s : Substitutions) : Environment → Substitution Nat
  | .free step => .free ((s.get step)[·]?)
  | .loose args shift => .loose args shift

/-- The term under `n` abstractions. -/
def bodyAt (terms : Array Node) : Nat → Nat → Option Nat
  | 0, i => some i
  | n + 1, i => if let some ⟨.lambda _, [body]⟩ := terms[i]? then bodyAt terms n body else none

/-- For each job, when it was finished and its result. -/
abbrev Memo := Std.HashMap Job (Nat × Nat)

structure Work where
  terms : Array Node
  notes : Array Note
  index : Std.HashMap Node Nat
  memo : Memo := {}
  fuel : Nat

def intern (node : Node) : StateM Work Nat := fun w =>
  match w.index[node]? with
  | some i => (i, w)
  | none =>
    let (i, note) := (w.terms.size, Note.build node.head (node.args.map (w.notes.getD · {})))
    (i, { w with terms := w.terms.push node, notes := w.notes.push note, index := w.index.insert node i })

def Atom.head : Atom → Head
  | .symbol f => .symbol f
  | .var x => .var x
  | .bound index type => .bound index type

/-- The first argument bounds the depth of the recursion, and `fuel` the whole work. -/
def normalise (s : Substitutions) : Nat → Job → OptionT (StateM Work) Nat
  | 0, _ => failure
  | stack + 1, job => do
    let w ← get
    if job.unchanged (w.notes.getD job.term {}) then return job.term
    if let some (_, known) := w.memo[job]? then return known
    let some ⟨head, args⟩ := w.terms[job.term]? | failure
    if w.fuel ≤ args.length then failure
    modify fun w => { w with fuel := w.fuel - 1 - args.length }
    let result ← if head matches .lambda _ then
        intern ⟨head, ← args.mapM fun body => normalise s stack ⟨body, job.depth + 1, job.environment⟩⟩
      else
        let args ← args.mapM fun arg => normalise s stack { job with term := arg }
        match (s.of job.environment).at job.depth head.atom with
        | .inl atom => intern ⟨atom.head, args⟩
        | .inr function =>
          let some body := bodyAt (← get).terms args.length function | failure
          normalise s stack ⟨body, 0, .loose args job.depth⟩
    modify fun w => let rank := w.memo.size; { w with memo := w.memo.insert job (rank, result) }
    return result

/-- The extended table, and the results. -/
structure Record where
  table : Certificate
  substitutions : Substitutions
  memo : Memo
  notes : Array Note
  notes_eq : notes = tabulate Note.build {} table.terms

def Record.of (c : Certificate) (s : Substitutions) (jobs : List Job) (fuel : Nat) : Record :=
  let index := c.terms.zipIdx.foldl (fun index (node, i) => index.insertIfNew node i) {}
  let start : Work := { terms := c.terms, notes := tabulate Note.build {} c.terms, index, fuel }
  let done := jobs.foldl (fun w job => ((normalise s fuel job).run w).2) start
  ⟨{ c with terms := done.terms }, s, done.memo, _, rfl⟩

/-- The arguments are earlier, and an abstraction has one. -/
def formed (c : Certificate) (i : Nat) : Bool :=
  (c.node i).args.all (· < i) && (!(c.node i).head matches .lambda _ || (c.node i).args.length = 1)

namespace Record

variable (r : Record)

/-- The result of a job, if it is the job's own term or was recorded before `rank`. -/
def result (rank : Nat) (job : Job) : Option Nat :=
  if job.unchanged (r.notes.getD job.term {}) then some job.term
  else r.memo[job]?.bind fun found => if found.1 < rank then some found.2 else none

def entryOk (job : Job) (rank t : Nat) : Bool :=
  match r.table.node job.term with
  | ⟨.lambda type, args⟩ => args.head?.any fun s =>
    (r.result rank ⟨s, job.depth + 1, job.environment⟩).any (r.table.node t = ⟨.lambda type, [·]⟩)
  | ⟨head, args⟩ =>
    let ts := args.filterMap fun s => r.result rank { job with term := s }
    all₂ (fun s t => r.result rank { job with term := s } = some t) args ts &&
      match (r.substitutions.of job.environment).at job.depth head.atom with
      | .inl atom => r.table.node t = ⟨atom.head, ts⟩
      | .inr f => (bodyAt r.table.terms ts.length f).any (r.result rank ⟨·, 0, .loose ts job.depth⟩ = some t)

/-- The table extends that of `c`, and each result follows from earlier ones. -/
def ok (c : Certificate) : Bool :=
  (List.range c.terms.size).all (fun i => r.table.node i = c.node i) &&
  (List.range r.table.terms.size).all (formed r.table) &&
  r.memo.toList.all fun (job, rank, t) => r.entryOk job rank t

end Record
end Narrowcert.Lambda
