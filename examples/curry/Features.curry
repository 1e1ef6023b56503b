-- A function for each form of FlatCurry, each primitive, and each difference from a Curry system.
module Features where

import Sorting (permute)

data Nat = O | S Nat
data Pair a = a :+ a
newtype Wrapped = Wrapped [Int]

coin :: Int
coin = 0 ? 1

shared :: (Int, Int)
shared = (let x = coin in x + x, 7)

aliased :: [Int] -> [[Int]]
aliased whole@(_ : rest) = [whole, rest]

digit :: Int -> Char
digit 0    = 'z'
digit (-3) = '\n'

higher :: [Pair Int]
higher = map (\x -> x :+ (x * 2 - 5)) [1, 4]

arithmetic :: [Int]
arithmetic = [7 - 9, (-7) `div` 2, (-7) `mod` 2, 4294967296 * 4294967296]

overloaded :: Num a => a
overloaded = 6 * 7

lazyNewtype :: Bool
lazyNewtype = case failed of Wrapped _ -> True

strict :: Int -> Bool
strict 0 = [failed] `seq` True
strict 1 = (failed :: Int) `seq` True
strict 2 = (\_ -> True) $!! [failed :: Int]
strict 3 = (\_ -> True) $!! [coin]

both :: Nat -> Nat -> Bool
both m n = m =:= S n & n =:= O

orders :: [Int]
orders = permute [1, 2]

shown :: [[Char]]
shown = [prim_showIntLiteral (-120), prim_showCharLiteral '\'', prim_showStringLiteral "\"\SO\&H\200\&1\t"]

readBack :: ([(Int, [Char])], [(Char, [Char])], [([Char], [Char])])
readBack = (prim_readNatLiteral "42x", prim_readCharLiteral "'\\n'!", prim_readStringLiteral "\"a\\SOH\\65\\&1\"?")

final :: [Int] -> Int
final (_ ++ [x]) = x

ones :: [Int]
ones = let xs = 1 : ys; ys = 2 : xs in take 5 xs

rigid :: Nat -> Bool
rigid n = case n of O   -> True
                    S _ -> False

successor :: Int -> Bool
successor n = n + 1 =:= 4

forced :: Bool -> Bool
forced b = b `seq` True

waits :: Nat -> Bool
waits n = ensureNotFree n =:= O

twice :: Bool
twice = True ? True

stops :: Int
stops = error "no" ? 1

floating :: Float
floating = asFloat coin

greeting :: IO ()
greeting = putStr "hello"
