import Narrowcert

/-! # What the theorems rest on. `verify` fails on any axiom beyond Lean's standard three. -/

open Narrowcert

#print axioms check_sound
#print axioms checkRun_sound
#print axioms checkTree_sound
#print axioms checkRefutation_sound
#print axioms Program.Infeasible.stricter
#print axioms Certificate.Valid.solves
#print axioms Certificate.Valid.instances
#print axioms check_solvable
#print axioms Program.SolvesInGorc.instances
#print axioms Certificate.LambdaValid.solves
#print axioms Lambda.Instance.unique
#print axioms Program.brc_iff_gorc_approx
#print axioms Program.brc_iff_gorc_join
#print axioms Program.SolvesInGorc.rewriting
#print axioms Program.Solves.conversion
#print axioms DoubleCoin.not_in_gorc
#print axioms DoubleCoin.by_rewriting
