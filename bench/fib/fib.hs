import System.Environment (getArgs)

data Nat = Z | S Nat

toNat :: Int -> Nat
toNat n = if n == 0 then Z else S (toNat (n - 1))

add :: Nat -> Nat -> Nat
add Z y = y
add (S x) y = S (add x y)

fib :: Nat -> Nat
fib Z = Z
fib (S Z) = S Z
fib (S (S n)) = add (fib (S n)) (fib n)

parity :: Nat -> String
parity Z = "even"
parity (S Z) = "odd"
parity (S (S n)) = parity n

main :: IO ()
main = do
  [n] <- map (toNat . read) <$> getArgs
  putStrLn (parity (fib n))
