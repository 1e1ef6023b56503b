import Narrowcert.Export
import Narrowcert.Machine.Soundness
import Narrowcert.Proofs.DoubleCoin
import Narrowcert.Instances
