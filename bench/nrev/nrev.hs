import System.Environment (getArgs)

data Nat = Z | S Nat

toNat :: Int -> Nat
toNat n = if n == 0 then Z else S (toNat (n - 1))

fromNat :: Nat -> Int
fromNat Z = 0
fromNat (S n) = 1 + fromNat n

from :: Nat -> Nat -> [Nat]
from Z _ = []
from (S n) i = i : from n (S i)

append :: [a] -> [a] -> [a]
append [] ys = ys
append (x : xs) ys = x : append xs ys

nrev :: [a] -> [a]
nrev [] = []
nrev (x : xs) = append (nrev xs) [x]

final :: [a] -> a -> a
final [] x = x
final (y : ys) _ = final ys y

main :: IO ()
main = do
  [n] <- map (toNat . read) <$> getArgs
  print (fromNat (final (nrev (from n Z)) n))
