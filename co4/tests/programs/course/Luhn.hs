-- The missing digits of a card number.
module Luhn where

import Co4
import Data.Char (digitToInt)

luhn :: String -> Bool
luhn = (== 0) . (`mod` 10) . sum . zipWith ($) (cycle [id, double]) . reverse . map digitToInt
  where double d = let (q, r) = (2 * d) `divMod` 10 in q + r

constraint :: String -> Bool
constraint gap = luhn ("4556" ++ gap ++ "899855")

unknown :: Allocator String
unknown = kList 2 (between '0' '9')
