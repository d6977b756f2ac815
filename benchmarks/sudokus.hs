-- The Sudoku example has one size, so it is scaled up by solving several at once.
module Sudokus where

several :: Grid -> [Grid] -> Bool
several clues = all (constraint clues)
