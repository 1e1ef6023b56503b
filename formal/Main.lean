import Narrowcert.Reader

/-! # `narrowcert-verified FILE...`: a line of output for each JSON certificate in each file -/

open Narrowcert

def usage : String := "usage: narrowcert-verified FILE...
Checks the JSON certificates in each file (- is standard input), and prints a line for each.
Exit code: 2 if a file is unreadable, else 1 if one is rejected, else 3 if one is declined, else 0."

/-- The line to print, and the exit code. -/
def describe : Outcome → String × UInt32
  | .accepted => ("accepted", 0)
  | .declined what => (s!"declined: {what}", 3)
  | .rejected .claim => ("rejected at the claim", 1)
  | .rejected .goal => ("rejected at the goal", 1)
  | .rejected .trees => ("rejected at the decision trees", 1)
  | .rejected .run => ("rejected at the run", 1)
  | .rejected .refutation => ("rejected at the refutation", 1)
  | .rejected (.term i) => (s!"rejected at term {i}", 1)
  | .rejected (.rule i) => (s!"rejected at rule {i}", 1)
  | .rejected (.step i) => (s!"rejected at step {i}", 1)

/-- Whether a term has an external symbol that takes arguments. Only a theory can say if it has a value. -/
def hasOperation (c : Certificate) : Bool :=
  c.terms.any fun node => match node.head with
    | .symbol f => c.symbols[f]?.any fun s => s.external && (c.types[s.type]? matches some (.arrow ..))
    | _ => false

/-- The semantics has no theories and no disjunctions, so the theorem would say too little of them. -/
def judge (d : Reader.Document) : Outcome :=
  let c := d.tables
  if d.version == 2 && (d.hasConnective || c.symbols.any (·.external)) then .rejected .claim
  else if d.hasConnective then .declined "constraints (disjunctions and other connectives)"
  else match d.claim, d.proof with
    | none, none =>
      if !c.hypotheses.all (·.flexFlex) then .declined "constraints (theory obligations)"
      else if hasOperation c then .declined "constraints (external operations)"
      else check c
    | some (.solution answer), some (.run trees fuel choices) => checkRun { c with answer } trees fuel choices
    | some (.allSolutions answers), some (.tree trees fuel ends models) => checkTree c answers trees fuel ends models
    | some .noSolution, some (.refutation refutation) => checkRefutation c refutation
    | _, _ => .rejected .claim

def worse (a b : UInt32) : UInt32 := ([2, 1, 3].find? fun code => code == a || code == b).getD 0

def checkAll (bytes : ByteArray) : IO UInt32 := do
  let mut position := if bytes.extract 0 3 == "\uFEFF".toUTF8 then 3 else 0
  let mut code := 0
  for _ in [0:bytes.size + 1] do
    match (Reader.document <* Parser.peek) bytes position with
    | .error cause place => throw (.userError s!"byte {place}: {cause}")
    | .ok certificate next =>
      let (line, own) := describe (judge certificate)
      IO.println line
      (code, position) := (worse code own, next)
      if next ≥ bytes.size then break
  return code

def main (files : List String) : IO UInt32 := do
  if files.isEmpty || files.contains "--help" then
    IO.eprintln usage
    return if files.isEmpty then 2 else 0
  files.foldlM (init := 0) fun code file => worse code <$> do
    try checkAll (← if file == "-" then (← IO.getStdin).readBinToEnd else IO.FS.readBinFile file)
    catch error => IO.eprintln s!"{file}: {error}"; return 2
