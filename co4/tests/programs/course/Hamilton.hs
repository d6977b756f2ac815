-- The round trips through a graph.
module Hamilton where

import Co4
import Data.Array
import Data.List (nub)

type Graph = Array Int [Int]

graph :: Graph
graph = accumArray (flip (:)) [] (1, 5) (edges ++ [(b, a) | (a, b) <- edges])
  where edges = [(1, 2), (2, 3), (3, 4), (4, 5), (5, 1), (1, 3), (2, 4)]

constraint :: [Int] -> Bool
constraint tour = nub tour == tour && and [b `elem` graph ! a | (a, b) <- zip tour (tail (cycle tour))]

unknown :: Allocator [Int]
unknown = kList 5 (uncurry between (bounds graph))
