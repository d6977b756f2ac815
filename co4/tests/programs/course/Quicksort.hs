-- Inputs on which a faulty quicksort goes wrong.
module Quicksort where

import Co4
import Data.List (sort)

quicksort :: Ord a => [a] -> [a]
quicksort [] = []
quicksort (p : xs) = quicksort [x | x <- xs, x < p] ++ [p] ++ quicksort [x | x <- xs, x > p]

constraint :: [Int] -> Bool
constraint xs = quicksort xs /= sort xs

unknown :: Allocator [Int]
unknown = uList 3 (between (-1) 2)

main :: IO ()
main = mapM_ print (filter constraint (allocated unknown))
