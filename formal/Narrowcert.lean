import Narrowcert.Export
import Narrowcert.Proofs.DoubleCoin
import Narrowcert.Instances
