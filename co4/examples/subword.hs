-- A short word that holds each of some given words, scattered. `subword` is the paper's.
--
--   co4 solve co4/examples/subword.hs --param '[[A,B,C,A],[C,B,A],[B,A,C]]' --unknown 'uList 6 complete'
module Subword where

data Letter = A | B | C deriving (Eq, Show, Enum, Bounded)

-- | Whether deleting letters from the second word can leave the first.
subword :: Eq a => [a] -> [a] -> Bool
subword [] _ = True
subword _ [] = False
subword (x : xs) (y : ys)
  | x == y = subword xs ys
  | otherwise = subword (x : xs) ys

constraint :: [[Letter]] -> [Letter] -> Bool
constraint parts whole = all (`subword` whole) parts

-- | Two unknown words, for `co4 growth --entry related`.
related :: ([Letter], [Letter]) -> Bool
related (part, whole) = part `subword` whole
