import Narrowcert.Machine.Walk
import Narrowcert.Semantics.Crwl

/-! # The machine's heap. In a term that is built on it, a variable is an address. -/

namespace Narrowcert.Machine

inductive Cell
  | unknown
  /-- What belongs here is being worked out. -/
  | busy
  /-- Only an ill-formed program makes one. -/
  | bottom
  | link (target : Nat)
  | con (c : Nat) (args : List Nat)
  | call (f : Fn) (args : List Nat)

abbrev Heap := Array Cell

def Cell.of (P : Program) : Fn → List Nat → Cell
  | .symbol c, args => if P.constructors c = some args.length then .con c args else .call (.symbol c) args
  | f, args => .call f args

/-- A term's shell has a new unknown for each outermost call. -/
structure Shelling where
  heap : Heap
  /-- The shells so far. -/
  known : Map := {}
  /-- Each new unknown with its call, the last first. -/
  calls : List (Nat × Nat) := []

namespace Heap

def cell (heap : Heap) (a : Nat) : Cell := heap.getD a .busy

def resolve (heap : Heap) (a : Nat) : Nat := go heap.size a
where
  go : Nat → Nat → Nat
    | 0, a => a
    | turns + 1, a => match heap.cell a with
      | .link b => go turns b
      | _ => a

/-- A cell is overwritten in two moves, `vacate` and `fill`. Between them nothing can rest on it. -/
def vacate (heap : Heap) (a : Nat) : Heap := heap.setIfInBounds a .busy

def fill (heap : Heap) (a : Nat) (new : Cell) : Option Heap :=
  match heap.cell a with
  | .busy => if a < heap.size then some (heap.setIfInBounds a new) else none
  | _ => none

def add (heap : Heap) : Cell → Heap × Nat
  | .link a => (heap, a)
  | new => let a := heap.size; (heap.push new, a)

/-- A new unknown for each item. -/
def fresh (heap : Heap) : List α → Heap × List Nat
  | [] => (heap, [])
  | _ :: rest =>
    let (heap, a) := heap.add .unknown
    let (heap, as) := fresh heap rest
    (heap, a :: as)

mutual
  /-- Builds the arguments of a term, and gives the cell for its root. -/
  def root (P : Program) (heap : Heap) : Term → Heap × Cell
    | .var a => (heap, .link a)
    | .bottom => (heap, .bottom)
    | .app f ts => let (heap, args) := buildAll P heap ts; (heap, .of P f args)

  def buildAll (P : Program) (heap : Heap) : List Term → Heap × List Nat
    | [] => (heap, [])
    | t :: ts =>
      let (heap, top) := root P heap t
      let (heap, a) := add heap top
      let (heap, as) := buildAll P heap ts
      (heap, a :: as)
end

def build (P : Program) (heap : Heap) (t : Term) : Heap × Nat :=
  let (heap, top) := heap.root P t
  heap.add top

def buildPairs (P : Program) (heap : Heap) : List (Term × Term) → Heap × List (Nat × Nat)
  | [] => (heap, [])
  | (s, t) :: rest =>
    let (heap, a) := heap.build P s
    let (heap, b) := heap.build P t
    let (heap, pairs) := buildPairs P heap rest
    (heap, (a, b) :: pairs)

/-- What lies below a cell on a path of constructors. -/
def parts (heap : Heap) (a : Nat) : List Nat :=
  match heap.cell a with
  | .link b => [b]
  | .con _ args => args
  | _ => []

/-- Whether `x` lies below a constructor at `t`, on a path of constructors. -/
def occurs (heap : Heap) (x t : Nat) : Bool :=
  match heap.cell t with
  | .con _ args => (walk (some <| heap.parts ·) plenty args {}).any (·.contains x)
  | _ => false

/-- Whether the constructor cell `c(args)` is a copy of the one at `b`. -/
def copies (heap : Heap) (c : Nat) (args : List Nat) (b : Nat) : Bool :=
  match heap.cell b with
  | .con d others => c == d && args.map heap.resolve == others.map heap.resolve
  | _ => false

end Heap

namespace Shelling

def note (w : Shelling) (a shell : Nat) : Shelling := { w with known := w.known.insert a shell }

def add (w : Shelling) (new : Cell) : Shelling × Nat :=
  let ⟨heap, known, calls⟩ := w
  let (heap, b) := heap.add new
  (⟨heap, known, calls⟩, b)

/-- The shell of `a`, where `below` gives those of its parts. A term without calls is its own shell. -/
@[inline] def one (below : Shelling → List Nat → Option (Shelling × List Nat)) (w : Shelling) (a : Nat) :
    Option (Shelling × Nat) :=
  match w.heap.cell a with
  | .unknown => some (w, a)
  | .call _ _ =>
    let (w, b) := w.add .unknown
    some ({ w with calls := (b, a) :: w.calls }, b)
  | .link target => match below w [target] with
    | some (w, [b]) => some (w, if b = target then a else b)
    | _ => none
  | .con c args => match below w args with
    | some (w, shells) => some (if shells = args then (w, a) else w.add (.con c shells))
    | none => none
  | _ => none

def all : Nat → Shelling → List Nat → Option (Shelling × List Nat)
  | _, w, [] => some (w, [])
  | 0, _, _ => none
  | depth + 1, w, a :: rest =>
    let first := match w.known[a]? with
      | some b => some (w, b)
      | none => one (all depth) w a
    match first with
    | none => none
    | some (w, b) => match all depth (w.note a b) rest with
      | none => none
      | some (w, shells) => some (w, b :: shells)

end Shelling

/-- The shell of `a`, and the equations between its new unknowns and their calls, from left to right. -/
def Heap.shell (heap : Heap) (a : Nat) : Option (Heap × Nat × List (Nat × Nat)) :=
  match Shelling.all plenty { heap } [a] with
  | some (w, [b]) => some (w.heap, b, w.calls.reverse)
  | _ => none

end Narrowcert.Machine
