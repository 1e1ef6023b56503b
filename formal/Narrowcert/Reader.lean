import Narrowcert.Json
import Narrowcert.Refutation.Checker

/-! # From JSON to a certificate. The reader is trusted: no theorem speaks of it. -/

namespace Narrowcert.Reader

abbrev Decoder (α : Type) := Json → Option α

def number : Decoder Nat | .number n => n | _ => none
def text : Decoder String | .string s => s | _ => none
def array (item : Decoder α) : Decoder (Array α) | .array items => items.mapM item | _ => none
def list (item : Decoder α) : Decoder (List α) := fun json => (array item json).map (·.toList)
def word (words : List (String × α)) : Decoder α := fun json => text json >>= (words.lookup ·)

/-- The values of these fields, with `null` for an absent one. No other field, and none twice, may be there. -/
def fields (keys : List String) : Decoder (List Json)
  | .object found =>
    let values := keys.map (found.toList.lookup ·)
    if values.countP (·.isSome) == found.size then values.map (·.getD .null) else none
  | _ => none

def pair : Decoder (Nat × Nat) := fun json => do
  let [a, b] ← list number json | none
  return (a, b)

def type : Decoder TypeEntry
  | .object #[("base", name)] => .base <$> text name
  | .object #[("arrow", parts)] => (fun (source, target) => .arrow source target) <$> pair parts
  | _ => none

def symbol : Decoder Symbol := fun json => do
  let [name, role, type] ← fields ["name", "role", "type"] json | none
  let (defined, external) ←
    word [("constructor", (false, false)), ("defined", (true, false)), ("external", (false, true))] role
  return ⟨← text name, defined, ← number type, external⟩

def «variable» : Decoder Variable := fun json => do
  let [name, type] ← fields ["name", "type"] json | none
  return ⟨← text name, ← number type⟩

def node : Decoder Node := fun json => do
  let .string head :: rest ← list some json | none
  match head, ← rest.mapM number with
  | "symbol", f :: args => return ⟨.symbol f, args⟩
  | "variable", x :: args => return ⟨.var x, args⟩
  | "bound", index :: type :: args => if index < 65536 then return ⟨.bound index type, args⟩ else none
  | "lambda", type :: args => return ⟨.lambda type, args⟩
  | "apply", args => return ⟨.apply, args⟩
  | "bottom", args => return ⟨.bottom, args⟩
  | _, _ => none

def equation : Decoder (Equation Nat) := fun json => do
  let [left, operator, right] ← list some json | none
  let operators := [("=", .equal), ("==", .strict), ("|>", .reduces), (">>", .strictlyReduces)]
  return ⟨← number left, ← word operators operator, ← number right⟩

def formula : Decoder (Equation Nat) | .object #[("equation", json)] => equation json | _ => none

def isConnective : Json → Bool | .object #[("connective", _)] => true | _ => false

/-- Whether a goal or a list of conditions has a connective, such as a disjunction. -/
def hasConnective : Json → Bool | .array members => members.any isConnective | _ => false

def ruleHasConnective : Json → Bool | .object found => found.any (hasConnective ·.2) | _ => false

def rule : Decoder RuleEntry := fun json => do
  let [variables, left, right, conditions] ← fields ["variables", "left", "right", "conditions"] json | none
  return ⟨⟨← number left, ← number right, ← list formula conditions⟩, ← list number variables⟩

def hypothesis : Decoder Hypothesis := fun json => do
  match ← fields ["equation", "theory"] json with
  | [assumed, .null] => return ⟨← equation assumed, true⟩
  | [assumed, .string _] => return ⟨← equation assumed, false⟩
  | _ => none

def relation : Decoder (Option Relation) := word [
  ("reduces", some .reduces), ("approximates", none), ("joins", some .joins), ("converts", some .converts),
  ("strictly-joins", some .strictlyJoins), ("strictly-reduces", some .strictlyReduces)]

def plainInference : Decoder Inference := word [
  ("congruence", .congruence), ("transitivity", .transitivity), ("DC", .DC), ("reflexivity", .reflexivity),
  ("abstraction", .abstraction), ("application", .application), ("symmetry", .symmetry),
  ("weakening", .weakening), ("B", .B), ("RR", .RR), ("J", .J)]

def step : Decoder ProofStep := fun json => do
  let (inference, left :: related :: right :: premises :: rest) ← (match ← list some json with
    | .string "rule" :: .number position :: rest => some (Inference.rule position, rest)
    | .string "OR" :: .number position :: rest => some (.OR position, rest)
    | .string "hypothesis" :: .number position :: rest => some (.hypothesis position, rest)
    | name :: rest => (·, rest) <$> plainInference name
    | [] => none) | none
  let terms ← match rest with | [] => some [] | [terms] => list number terms | _ => none
  return ⟨inference, ← number left, ← relation related, ← number right, ← list number premises, terms⟩

@[inline] def decoded (what : String) (decoder : Decoder α) : Parser α := do
  let some result := decoder (← Parser.value 8) | throw s!"malformed {what}"
  return result

/-- The two large tables are decoded entry by entry, so that their JSON is never held whole. -/
def plainField (c : Certificate) (key : String) : Parser Certificate := do
  let get {α} (decoder : Decoder α) := decoded key decoder
  match key with
  | "format" => get (word [("narrowcert-certificate", c)])
  | "logic" =>
    return { c with logic := ← get (word [("gorc", .gorc), ("rewriting", .rewriting), ("conversion", .conversion)]) }
  | "dialect" =>
    let dialects := [("first-order", .firstOrder), ("applicative", .applicative), ("higher-order", .higherOrder)]
    return { c with dialect := ← get (word dialects) }
  | "types" => return { c with types := ← get (array type) }
  | "symbols" => return { c with symbols := ← get (array symbol) }
  | "variables" => return { c with variables := ← get (array «variable») }
  | "terms" => return { c with terms := ← Parser.array (decoded "term" node) }
  | "answer" => return { c with answer := ← get (list pair) }
  | "hypotheses" => return { c with hypotheses := ← get (array hypothesis) }
  | "steps" => return { c with steps := ← Parser.array (decoded "step" step) }
  | "conclusions" => return { c with conclusions := ← get (list number) }
  | "derivation" | "numerals" => get fun _ => c
  | _ => throw s!"unknown field {key.quote}"

/-- It gives `none` for rules or a goal with a connective, which a `Certificate` cannot hold. -/
def field (c : Certificate) (key : String) : Parser (Option Certificate) :=
  match key with
  | "rules" => decoded key fun json =>
    if ((list some json).getD []).any ruleHasConnective then some none
    else (array rule json).map fun rules => some { c with rules }
  | "goal" => decoded key fun json =>
    if hasConnective json then some none else (list formula json).map fun goal => some { c with goal }
  | _ => do return some (← plainField c key)

/-! ## Version 2 -/

inductive Claim
  | solution (answer : List (Nat × Nat))
  | allSolutions (answers : Array (List (Nat × Nat)))
  | noSolution

inductive Proof
  | run (trees : List (List Machine.Decision)) (fuel : Nat) (choices : List Nat)
  | tree (trees : List (List Machine.Decision)) (fuel : Nat) (ends : List Machine.End) (models : Array ListedModel)
  | refutation (refutation : Refutation)

def claim : Decoder Claim
  | .object #[("solution", answer)] => .solution <$> list pair answer
  | .object #[("all-solutions", answers)] => .allSolutions <$> array (list pair) answers
  | .string "no-solution" => some .noSolution
  | _ => none

def decision : Decoder Machine.Decision
  | .string "guard" => some .guard
  | .string "apply" => some .apply
  | .object #[("inspect", pattern)] => .inspect <$> number pattern
  | .object #[("choose", lengths)] => .choose <$> list number lengths
  | _ => none

def branchEnd : Decoder Machine.End
  | .object #[("answer", position)] => .answer <$> number position
  | .object #[("refuted", json)] => do
    let [calls, model] ← fields ["calls", "model"] json | none
    return .refuted (← number calls) (← number model)
  | _ => none

def model : Decoder ListedModel := fun json => do
  let [order, tables] ← fields ["order", "tables"] json | none
  return ⟨← array (list number) order, ← array (array number) tables⟩

def proof : Decoder Proof
  | .object #[("run", json)] => do
    let [trees, fuel, choices] ← fields ["trees", "fuel", "choices"] json | none
    return .run (← list (list decision) trees) (← number fuel) (← list number choices)
  | .object #[("tree-of-runs", json)] => do
    let [trees, fuel, ends, models] ← fields ["trees", "fuel", "ends", "models"] json | none
    let models ← if models matches .null then some #[] else array model models
    return .tree (← list (list decision) trees) (← number fuel) (← list branchEnd ends) models
  | .object #[("model", json)] => (.refutation ∘ .model) <$> model json
  | .object #[("determinism", json)] => do
    let [erased, models] ← fields ["erased", "models"] json | none
    return .refutation (.determinism (← list number erased) (← list model models))
  | _ => none

/-! ## A whole file -/

/-- A certificate of either version. -/
structure Document where
  tables : Certificate := ⟨.gorc, .firstOrder, #[], #[], #[], #[], #[], [], [], #[], #[], []⟩
  version : Nat := 0
  /-- The rules or the goal have a connective, and are missing from `tables`. -/
  hasConnective : Bool := false
  claim : Option Claim := none
  proof : Option Proof := none
  seen : List String := []

def documentField (d : Document) (key : String) : Parser Document := do
  match key with
  | "version" =>
    let version ← decoded key number
    if version == 1 || version == 2 then return { d with version } else throw "unknown format version"
  | "claim" => return { d with claim := ← decoded key claim }
  | "proof" => return { d with proof := ← decoded key proof }
  | _ => match ← field d.tables key with
    | some tables => return { d with tables }
    | none => return { d with hasConnective := true }

def document : Parser Document := do
  let d ← Parser.object (init := {}) fun (d : Document) key => do
    if d.seen.contains key then throw s!"the field {key.quote} is there twice"
    documentField { d with seen := key :: d.seen } key
  let common := ["format", "version", "logic", "dialect", "types", "symbols", "variables", "terms", "rules", "goal"]
  let (needed, optional) :=
    if d.version == 2 then (common ++ ["claim", "proof"], ["numerals"])
    else (common ++ ["answer", "hypotheses", "steps", "conclusions"], ["derivation", "numerals"])
  for key in needed do
    unless d.seen.contains key do throw s!"the field {key.quote} is missing"
  for key in d.seen do
    unless needed.contains key || optional.contains key do throw s!"unknown field {key.quote}"
  return d

end Narrowcert.Reader
