-- A small Prelude, for the examples and the tests. Real programs use that of their Curry system.
module Prelude where

infixl 7 *, `div`, `mod`
infixl 6 +, -
infixr 5 ++
infix  4 ==, <=, =:=, =:<=, ===
infixr 3 &&
infixr 0 ?, &, $!, $!!, $#, `seq`

external data Char
external data Int
external data Float
external data IO _

data Bool = False | True

-- The front end derives this class for each data type, and uses it for free variables.
class Data a where
  (===) :: a -> a -> Bool
  aValue :: a

instance Data Int where
  (===) = (==)
  aValue = let n free in n

instance Data Char where
  c === d = prim_ord c == prim_ord d
  aValue = prim_chr aValue

instance Data a => Data [a] where
  xs === ys = case (xs, ys) of
    ([], [])         -> True
    (x : xr, y : yr) -> x === y && xr === yr
    _                -> False
  aValue = [] ? aValue : aValue

class Eq a where
  (==) :: a -> a -> Bool

class Eq a => Ord a where
  (<=) :: a -> a -> Bool

class Num a where
  (+), (-), (*) :: a -> a -> a
  negate :: a -> a
  fromInt :: Int -> a
  asFloat :: a -> Float

instance Eq Int where
  m == n = (prim_eqInt $# n) $# m

instance Ord Int where
  m <= n = (prim_ltEqInt $# n) $# m

instance Num Int where
  m + n = (prim_plusInt $# n) $# m
  m - n = (prim_minusInt $# n) $# m
  m * n = timesInt m n
  negate n = 0 - n
  fromInt n = n
  asFloat n = prim_intToFloat $# n

div, mod :: Int -> Int -> Int
div m n = (prim_divInt $# n) $# m
mod m n = modInt m n

-- Some are spelled as for PAKCS, and some as for KiCS2.
prim_eqInt, prim_ltEqInt :: Int -> Int -> Bool
prim_plusInt, prim_minusInt, prim_divInt, timesInt, modInt :: Int -> Int -> Int
prim_intToFloat :: Int -> Float
prim_ord :: Char -> Int
prim_chr :: Int -> Char
prim_showIntLiteral :: Int -> [Char]
prim_showCharLiteral :: Char -> [Char]
prim_showStringLiteral :: [Char] -> [Char]
prim_readNatLiteral :: [Char] -> [(Int, [Char])]
prim_readCharLiteral :: [Char] -> [(Char, [Char])]
prim_readStringLiteral :: [Char] -> [([Char], [Char])]
prim_error :: [Char] -> _
prim_eqInt, prim_ltEqInt, prim_plusInt, prim_minusInt, prim_divInt, timesInt, modInt, prim_intToFloat external
prim_ord, prim_chr, prim_error external
prim_showIntLiteral, prim_showCharLiteral, prim_showStringLiteral external
prim_readNatLiteral, prim_readCharLiteral, prim_readStringLiteral external

apply, ($!), ($!!) :: (a -> b) -> a -> b
cond :: Bool -> a -> a
(=:=), (=:<=) :: a -> a -> Bool
(&) :: Bool -> Bool -> Bool
ensureNotFree :: a -> a
failed :: _
putStr :: [Char] -> IO ()
apply, ($!), ($!!), cond, (=:=), (=:<=), (&), ensureNotFree, failed, putStr external

($#) :: (a -> b) -> a -> b
f $# x = f $! ensureNotFree x

seq :: _ -> a -> a
x `seq` y = (\_ -> y) $! x

(?) :: a -> a -> a
x ? _ = x
_ ? y = y

unknown :: Data a => a
unknown = let x free in x

(&&) :: Bool -> Bool -> Bool
b && c = if b then c else False

otherwise :: Bool
otherwise = True

(++) :: [a] -> [a] -> [a]
[]       ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)

map :: (a -> b) -> [a] -> [b]
map _ []       = []
map f (x : xs) = f x : map f xs

take :: Int -> [a] -> [a]
take n xs | n <= 0    = []
          | otherwise = case xs of []     -> []
                                   y : ys -> y : take (n - 1) ys

error :: [Char] -> _
error message = prim_error $!! message
