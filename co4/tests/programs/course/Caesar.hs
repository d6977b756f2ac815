-- The shifts of a Caesar cipher that reveal a word.
module Caesar where

import Co4
import Data.Char
import Data.List (isInfixOf)

shift :: Int -> Char -> Char
shift n c
  | isLower c = chr (ord 'a' + (ord c - ord 'a' + n) `mod` 26)
  | isUpper c = toUpper (shift n (toLower c))
  | otherwise = c

constraint :: Int -> Bool
constraint n = "Fun" `isInfixOf` map (shift (-n)) "Kdvnhoo lv Ixq!"

unknown :: Allocator Int
unknown = between (-30) 30
