import Narrowcert.Export
import Narrowcert.Refutation.Soundness
import Narrowcert.Proofs.DoubleCoin
import Narrowcert.Instances
