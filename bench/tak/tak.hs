import System.Environment (getArgs)

data Nat = Z | S Nat

toNat :: Int -> Nat
toNat n = if n == 0 then Z else S (toNat (n - 1))

fromNat :: Nat -> Int
fromNat Z = 0
fromNat (S n) = 1 + fromNat n

leq :: Nat -> Nat -> Bool
leq Z _ = True
leq (S _) Z = False
leq (S x) (S y) = leq x y

predecessor :: Nat -> Nat
predecessor Z = Z
predecessor (S x) = x

tak :: Nat -> Nat -> Nat -> Nat
tak x y z
  | leq x y = z
  | otherwise = tak (tak (predecessor x) y z) (tak (predecessor y) z x) (tak (predecessor z) x y)

main :: IO ()
main = do
  [x, y, z] <- map (toNat . read) <$> getArgs
  print (fromNat (tak x y z))
