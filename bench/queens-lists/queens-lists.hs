import System.Environment (getArgs)

safe :: Int -> Int -> [Int] -> Bool
safe _ _ [] = True
safe q d (p : ps) = q /= p && q /= p + d && q /= p - d && safe q (d + 1) ps

boards :: Int -> Int -> [[Int]]
boards n k =
  if k == 0 then [[]]
  else concatMap (\b -> map (\q -> q : b) (filter (\q -> safe q 1 b) [1 .. n])) (boards n (k - 1))

main :: IO ()
main = do
  [n] <- map read <$> getArgs
  print (length (boards n n))
