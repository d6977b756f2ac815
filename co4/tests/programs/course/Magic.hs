-- Magic squares with 5 in the middle, from two of their corners.
module Magic where

import Co4
import Data.Array
import Data.List (sort)

square :: Int -> Int -> Array (Int, Int) Int
square a b = listArray ((0, 0), (2, 2)) [a, 15 - a - b, b, 5 + b - a, 5, 5 + a - b, 10 - b, a + b - 5, 10 - a]

constraint :: (Int, Int) -> Bool
constraint (a, b) = sort (elems m) == [1 .. 9] && all ((== 15) . sum . map (m !)) (rows ++ columns)
  where
    m = square a b
    rows = [[(i, j) | j <- [0 .. 2]] | i <- [0 .. 2]]
    columns = [[(i, j) | i <- [0 .. 2]] | j <- [0 .. 2]]

unknown :: Allocator (Int, Int)
unknown = knownTuple2 (between 1 9) (between 1 9)
