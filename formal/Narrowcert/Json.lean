/-! # A JSON parser over bytes, for the part of JSON that certificates use: its numbers are naturals -/

namespace Narrowcert

inductive Json
  | null
  | number (n : Nat)
  | string (s : String)
  | array (items : Array Json)
  | object (fields : Array (String × Json))

/-- Reads from a position in the bytes. -/
abbrev Parser := ReaderT ByteArray (EStateM String Nat)

namespace Parser

def skip (bytes : @& ByteArray) (test : UInt8 → Bool) (i : Nat) : Nat :=
  if h : i < bytes.size then if test bytes[i] then skip bytes test (i + 1) else i else i

attribute [specialize] skip

/-- The next character that is no white space, or zero at the end. -/
@[inline] def peek : Parser UInt8 := fun bytes i =>
  let i := skip bytes (fun b => b == 32 || b == 10 || b == 13 || b == 9) i
  .ok (bytes.get! i) i

@[inline] def accept (c : Char) : Parser Bool := do
  if (← peek) == c.toUInt8 then modify (· + 1); return true else return false

@[inline] def expect (c : Char) : Parser Unit := do
  unless ← accept c do throw s!"expected {c}"

def digits (bytes : @& ByteArray) (i n : Nat) : EStateM.Result String Nat Json :=
  if h : i < bytes.size then
    if n ≥ 4294967296 then .error "the number is too large" i
    else if bytes[i] - 48 < 10 then digits bytes (i + 1) (10 * n + (bytes[i] - 48).toNat) else .ok (.number n) i
  else .error "the file ends" i

def byte : Parser UInt8 := fun bytes i => if h : i < bytes.size then .ok bytes[i] (i + 1) else .error "the file ends" i

def codeUnit : Parser Nat :=
  Nat.foldM 4 (init := 0) fun _ _ n => do
    let some digit := "0123456789abcdef".toList.idxOf? (Char.ofUInt8 (← byte)).toLower | throw "bad escape"
    return 16 * n + digit

/-- What follows a backslash. -/
def escape : Parser Char := do
  match Char.ofUInt8 (← byte) with
  | 'u' =>
    let mut code ← codeUnit
    if code / 0x400 == 0x36 then
      let (slash, u, low) := (← byte, ← byte, ← codeUnit)
      unless slash == 92 && u == 117 && low / 0x400 == 0x37 do throw "bad escape"
      code := 0x10000 + code % 0x400 * 0x400 + low % 0x400
    if code.isValidChar then return .ofNat code else throw "bad escape"
  | c =>
    let plain := ['"', '\\', '/', 'b', 'f', 'n', 'r', 't'].zip ['"', '\\', '/', '\x08', '\x0c', '\n', '\r', '\t']
    let some meant := plain.lookup c | throw "bad escape"
    return meant

def string : Parser String := do expect '"'; go (← read).size none
where
  go : Nat → Option String → Parser String
    | 0, _ => throw "the file ends"
    | fuel + 1, before => do
      let (bytes, start) := (← read, ← get)
      let stop := skip bytes (fun b => b != 34 && b != 92 && b ≥ 32) start
      let some run := String.fromUTF8? (bytes.extract start stop) | throw "a string is not UTF-8"
      let text := match before with | none => run | some before => before ++ run
      set stop
      match ← byte with
      | 34 => return text
      | 92 => go fuel (some (text.push (← escape)))
      | _ => throw "a string has a control character"

/-- Folds over items between brackets, separated by commas. -/
@[specialize] def items (close : Char) (item : σ → Parser σ) : Nat → σ → Parser σ
  | 0, _ => throw "the file ends"
  | fuel + 1, state => do
    let state ← item state
    if ← accept ',' then items close item fuel state else expect close; return state

@[inline] def bracketed (opener close : Char) (item : σ → Parser σ) (init : σ) : Parser σ := do
  expect opener
  if ← accept close then return init else items close item (← read).size init

@[inline] def array (item : Parser α) : Parser (Array α) :=
  bracketed '[' ']' (fun found => found.push <$> item) #[]

@[inline] def object (field : σ → String → Parser σ) (init : σ) : Parser σ :=
  bracketed '{' '}' (fun state => do let key ← string; expect ':'; field state key) init

/-- A value that is nested at most so deep. -/
def value : Nat → Parser Json
  | 0 => throw "the nesting is too deep"
  | depth + 1 => do
    match ← peek with
    | 34 => .string <$> string
    | 91 => .array <$> array (value depth)
    | 123 => .object <$> object (fun found key => return found.push (key, ← value depth)) #[]
    | 110 => "null".toList.forM (fun c => do unless (← byte) == c.toUInt8 do throw "expected null"); return .null
    | 48 => modify (· + 1); return .number 0
    | first => if first - 48 < 10 then fun bytes i => digits bytes i 0 else throw "expected a value"

end Parser
end Narrowcert
