-- Sudoku.
--
--   co4 solve co4/examples/sudoku.hs --param puzzle --unknown grids
module Sudoku where

import Co4
import Data.List (transpose)

type Grid = [[Nat]]

constraint :: Grid -> Grid -> Bool
constraint clues grid =
  and (zipWith agrees (concat clues) (concat grid))
    && all hasEveryDigit (grid ++ transpose grid ++ boxes grid)
  where
    agrees clue digit = clue == 0 || clue == digit
    hasEveryDigit cells = all (`elem` cells) digits

digits :: [Nat]
digits = [1 .. 9]

boxes :: Grid -> [[Nat]]
boxes grid = [concat box | band <- triples grid, box <- triples (transpose band)]

triples :: [a] -> [[a]]
triples [] = []
triples xs = take 3 xs : triples (drop 3 xs)

grids :: Allocator Grid
grids = kList 9 (kList 9 (unions (map fromKnown digits)))

-- | 0 is an empty cell.
puzzle :: Grid
puzzle =
  [ [3, 0, 0, 0, 0, 0, 2, 0, 1]
  , [0, 0, 0, 0, 0, 0, 5, 0, 0]
  , [1, 0, 0, 4, 5, 0, 8, 7, 0]
  , [5, 0, 0, 0, 4, 3, 6, 0, 0]
  , [0, 0, 0, 5, 0, 1, 0, 0, 0]
  , [0, 0, 3, 6, 7, 0, 0, 0, 5]
  , [0, 1, 7, 0, 8, 9, 0, 0, 4]
  , [0, 0, 2, 0, 0, 0, 0, 0, 0]
  , [9, 0, 8, 0, 0, 0, 0, 0, 7]
  ]
