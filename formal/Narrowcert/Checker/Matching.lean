import Narrowcert.Checker.Table

/-! # Instances of shared patterns

`images` proposes an image for each subterm of the patterns, and `matches` checks the proposal entry by entry.
So soundness does not depend on `images`. -/

namespace Narrowcert

abbrev Map := Std.HashMap Nat Nat

/-- The first binding of a key counts. -/
def Map.of (pairs : List (Nat × Nat)) : Map := pairs.foldr (fun (x, i) map => map.insert x i) {}

@[specialize] def all₂ (test : α → β → Bool) : List α → List β → Bool
  | [], [] => true
  | a :: as, b :: bs => test a b && all₂ test as bs
  | _, _ => false

/-- More turns than a loop over a certificate's tables can take. -/
def plenty : Nat := 2 ^ 62

namespace Env

variable (e : Env)

def images (pairs : List (Nat × Nat)) : Map := go plenty pairs {}
where
  go : Nat → List (Nat × Nat) → Map → Map
    | fuel + 1, (pattern, i) :: rest, found =>
      if !(e.info pattern).hasVariable || found.contains pattern then go fuel rest found
      else go fuel ((e.node pattern).args.zip (e.node i).args ++ rest) (found.insert pattern i)
    | _, _, found => found

def agrees (images : Map) (pattern i : Nat) : Bool :=
  if (e.info pattern).hasVariable then images[pattern]? == some i else pattern == i

def matchesAtRoot (σ images : Map) (pattern i : Nat) : Bool :=
  match (e.node pattern).head with
  | .var x => match σ[x]? with
    | some value => value == i
    | none => (e.node i).head = .var x
  | head => (e.node i).head = head && all₂ (e.agrees images) (e.node pattern).args (e.node i).args

/-- `σ` takes the first term of each pair to the second. -/
def «matches» (σ images : Map) (pairs : List (Nat × Nat)) : Bool :=
  pairs.all (fun p => e.agrees images p.1 p.2) && images.toList.all fun p => e.matchesAtRoot σ images p.1 p.2

/-- The substitution that `images` proposes. -/
def bindings (images : Map) : Map :=
  images.fold (init := {}) fun σ pattern i => if let .var x := (e.node pattern).head then σ.insert x i else σ

end Env
end Narrowcert
