-- The winning moves in a game of Nim.
module Nim where

import Co4
import Data.Bits (xor)

heaps :: [Int]
heaps = [3, 5, 7]

constraint :: (Int, Int) -> Bool
constraint (heap, taken) = taken <= heaps !! heap && foldr xor 0 after == 0
  where after = [if i == heap then n - taken else n | (i, n) <- zip [0 ..] heaps]

unknown :: Allocator (Int, Int)
unknown = knownTuple2 (between 0 2) (between 1 7)
