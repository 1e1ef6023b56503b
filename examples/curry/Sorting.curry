-- Sorting by choosing a permutation, and appending lists backwards.
module Sorting where

insert :: a -> [a] -> [a]
insert x ys       = x : ys
insert x (y : ys) = y : insert x ys

permute :: [a] -> [a]
permute []       = []
permute (x : xs) = insert x (permute xs)

sorted :: Ord a => [a] -> [a]
sorted []                    = []
sorted [x]                   = [x]
sorted (x : y : ys) | x <= y = x : sorted (y : ys)

main :: [Int]
main = sorted (permute [3, -1, 2])

splits :: [Int] -> [Int] -> Bool
splits xs ys = xs ++ ys =:= [1, 2]
