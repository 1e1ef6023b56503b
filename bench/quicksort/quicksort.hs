import System.Environment (getArgs)

random :: Int -> [Int]
random n = take n (iterate (\x -> x * 16807 `mod` 2147483647) 1)

quicksort :: [Int] -> [Int]
quicksort [] = []
quicksort (x : xs) = quicksort (filter (< x) xs) ++ x : quicksort (filter (>= x) xs)

main :: IO ()
main = do
  [n] <- map read <$> getArgs
  print (foldl (\total x -> (total * 3 + x) `mod` 1000003) 0 (quicksort (random n)))
