-- The still lifes of the Game of Life in a box of three by three.
module Life where

import Co4
import qualified Data.Set as S

type Cell = (Int, Int)

neighbours :: Cell -> [Cell]
neighbours (x, y) = [(x + dx, y + dy) | dx <- [-1 .. 1], dy <- [-1 .. 1], (dx, dy) /= (0, 0)]

next :: S.Set Cell -> S.Set Cell
next alive = S.filter lives (S.fromList ((,) <$> [0 .. 4] <*> [0 .. 4]))
  where
    lives cell = case length (filter (`S.member` alive) (neighbours cell)) of
      3 -> True
      2 -> cell `S.member` alive
      _ -> False

constraint :: [Bool] -> Bool
constraint bits = next board == board
  where board = S.fromList [cell | (cell, True) <- zip [(x, y) | x <- [1 .. 3], y <- [1 .. 3]] bits]

unknown :: Allocator [Bool]
unknown = kList 9 complete
