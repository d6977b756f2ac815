-- Words with the letters of another, and no letter twice in a row.
module Anagram where

import Co4
import Data.List (group)
import qualified Data.Map.Strict as Map

histogram :: String -> Map.Map Char Int
histogram word = Map.fromListWith (+) [(c, 1) | c <- word]

constraint :: String -> Bool
constraint word = histogram word == histogram "banana" && all ((== 1) . length) (group word)

unknown :: Allocator String
unknown = kList 6 (oneOf "abn")
