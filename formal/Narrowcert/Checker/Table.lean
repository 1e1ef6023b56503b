import Std.Data.HashMap
import Std.Data.HashSet
import Narrowcert.Certificate

/-! # What is noted of each term, so that nothing walks it again, and which entries are terms -/

namespace Narrowcert

inductive Shape
  /-- A value once it has so many more arguments. -/
  | lacks (count : Nat)
  /-- A value, which any further values leave a value. -/
  | flexible
  | noValue
  deriving DecidableEq

def Shape.isValue (s : Shape) : Bool := s = .lacks 0 || s = .flexible

def Shape.apply : Shape → Shape
  | .lacks (k + 1) => .lacks k
  | .flexible => .flexible
  | _ => .noValue

structure Info where
  /-- `none` for ⊥ and for applicative terms. -/
  type : Option Nat := none
  shape : Shape := .noValue
  hasVariable : Bool := false
  hasBottom : Bool := true
  hasDefined : Bool := false
  /-- The loose bound variables, with their types. -/
  context : List (Nat × Nat) := []
  /-- The term η-expands the bound variable with this index, but for so many outer binders. -/
  eta : Option (Nat × Nat) := none
  /-- A free variable has arguments other than distinct bound variables. -/
  nonPattern : Bool := false

/-- The index of the bound variable whose η-expansion the term is. -/
def Info.asBound (info : Info) : Option Nat := if let some (index, 0) := info.eta then index else none

def Info.contextOf (head : Head) (args : List Info) : List (Nat × Nat) :=
  let inner := args.flatMap (·.context)
  match head with
  | .bound index type => ((index, type) :: inner).eraseDups
  | .lambda _ => (inner.filter (·.1 != 0)).map fun v => (v.1 - 1, v.2)
  | _ => inner.eraseDups

def Info.etaOf : Head → List Info → Option (Nat × Nat)
  | .bound index _, args =>
    let n := args.length
    if n ≤ index && args.reverse.map (·.asBound) == (List.range n).map some then (index - n, n) else none
  | .lambda _, [{ eta := some (index, lacking + 1), .. }] => (index, lacking)
  | _, _ => none

def Info.fits (info : Info) (type : Nat) : Bool := info.type.all (· == type)

namespace Certificate

variable (c : Certificate) (arities : Array Nat)

def node (i : Nat) : Node := c.terms.getD i ⟨.bottom, []⟩

def isDefined : Head → Bool
  | .symbol f => c.symbols[f]?.all (·.defined)
  | _ => false

def headType : Head → Option Nat
  | .symbol f => c.symbols[f]?.map (·.type)
  | .var x => c.variables[x]?.map (·.type)
  | .bound _ type => type
  | _ => none

/-- The type of a head of this type with these arguments, if they fit and are all that it takes. -/
def result : Nat → List Info → Option Nat
  | type, [] => match c.types[type]? with
    | some (.base _) => some type
    | _ => none
  | type, arg :: args => match c.types[type]? with
    | some (.arrow source target) => if arg.fits source then result target args else none
    | _ => none

def typeOf : Head → List Info → Option Nat
  | .lambda binder, [body] => body.type.bind fun target => c.types.findIdx? (· = .arrow binder target)
  | head, args => (c.headType head).bind (c.result · args)

def shape (head : Head) (args : List Info) : Shape :=
  match head, args with
  | .symbol f, _ => match constructorArity c.symbols arities f with
    | none => .noValue
    | some arity =>
      if c.dialect = .applicative then .lacks arity
      else if args.all (·.shape.isValue) then .lacks 0 else .noValue
  | .var _, _ => if c.dialect = .applicative then .flexible else .lacks 0
  | .apply, [function, arg] => if arg.shape.isValue then function.shape.apply else .noValue
  | _, _ => .noValue

def summarize (head : Head) (args : List Info) : Info where
  type := if c.dialect = .applicative then none else c.typeOf head args
  shape := c.shape arities head args
  hasVariable := head matches .var _ || args.any (·.hasVariable)
  hasBottom := head matches .bottom || args.any (·.hasBottom)
  hasDefined := c.isDefined head || args.any (·.hasDefined)
  context := Info.contextOf head args
  eta := Info.etaOf head args
  nonPattern := args.any (·.nonPattern) ||
    (head matches .var _ && (args.filterMap (·.asBound)).eraseDups.length != args.length)

end Certificate

/-- A certificate, with the tables that are computed from it once. -/
structure Env extends Certificate where
  typeArities : Array Nat
  infos : Array Info
  typeArities_eq : typeArities = toCertificate.arities
  infos_eq : infos = tabulate (toCertificate.summarize typeArities) {} terms

def Certificate.env (c : Certificate) : Env :=
  let arities := c.arities
  ⟨c, arities, tabulate (c.summarize arities) {} c.terms, rfl, rfl⟩

namespace Env

variable (e : Env)

def info (i : Nat) : Info := e.infos.getD i {}

def constructor (f : Nat) : Option Nat := constructorArity e.symbols e.typeArities f

/-- The entry has earlier arguments, as many as its head takes in the dialect. -/
def wellShaped (i : Nat) : Bool :=
  let ⟨head, args⟩ := e.node i
  args.all (· < i) && match head with
    | .symbol f => if e.dialect = .applicative then args.isEmpty else (e.constructor f).all (· = args.length)
    | .var _ | .bottom => args.isEmpty
    | .apply => e.dialect = .applicative && args.length = 2
    | _ => false

def wellTyped (i : Nat) : Bool :=
  match (e.node i).head with
  | .bottom => e.logic = .gorc
  | .apply => true
  | head =>
    if e.dialect = .applicative then (e.headType head).any (head matches .var _ || · < e.types.size)
    else (e.info i).type.isSome

def fitsVariable (x i : Nat) : Bool := e.variables[x]?.any fun v => (e.info i).fits v.type

end Env
end Narrowcert
