-- The words at edit distance one from another, by a table that refers to itself.
module Distance where

import Co4
import Data.Array

distance :: String -> String -> Int
distance xs ys = table ! (m, n)
  where
    (m, n) = (length xs, length ys)
    table = array ((0, 0), (m, n)) [((i, j), cost i j) | i <- [0 .. m], j <- [0 .. n]]
    cost i 0 = i
    cost 0 j = j
    cost i j = minimum
      [ table ! (i - 1, j) + 1
      , table ! (i, j - 1) + 1
      , table ! (i - 1, j - 1) + fromEnum (xs !! (i - 1) /= ys !! (j - 1))
      ]

constraint :: String -> Bool
constraint word = distance word "abca" == 1

unknown :: Allocator String
unknown = kList 3 (between 'a' 'c')
