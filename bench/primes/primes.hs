import System.Environment (getArgs)

sieve :: [Int] -> [Int]
sieve (p : xs) = p : sieve (filter (\x -> x `mod` p /= 0) xs)

main :: IO ()
main = do
  [n] <- map read <$> getArgs
  print (sieve [2 ..] !! n)
