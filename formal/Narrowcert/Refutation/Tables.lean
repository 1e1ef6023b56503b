import Narrowcert.Certificate
import Narrowcert.Refutation.Model

/-! # A model as a certificate lists it -/

namespace Narrowcert

structure ListedModel where
  order : Array (List Nat)
  /-- One for each symbol and then, if the problem is applicative, one for application. -/
  tables : Array (Array Nat)

/-- The model, if it has the tables that the signature needs. Soundness does not rest on this test. -/
def Certificate.model (c : Certificate) (listed : ListedModel) : Option Model := do
  let size := listed.order.size
  let typeArities := c.arities
  let arities :=
    if c.dialect = .applicative then (c.symbols.map fun _ => 0).push 2 else c.symbols.map (typeArities.getD ·.type 0)
  let tables : Array Model.Table := arities.zipWith (⟨·, ·⟩) listed.tables
  guard (size ≤ 64 && listed.order.all (·.all (· < size)) && arities.size == listed.tables.size)
  guard (tables.all fun table => table.entries.size == size ^ table.arity && table.entries.all (· < size))
  return ⟨listed.order, tables.extract 0 c.symbols.size, tables.getD c.symbols.size {}⟩

end Narrowcert
