-- One use of each part of the language.
module Language where

import Data.List (sortOn)

data Suit = Clubs | Hearts | Spades deriving (Eq, Ord, Show)
data Card = Card { suit :: Suit, rank :: !Nat }
newtype Hand = Hand [Card]
data Tree a = Leaf | Node (Tree a) a (Tree a)
type Score = Nat

infixr 5 +++
(+++) :: [a] -> [a] -> [a]
xs +++ ys = foldr (:) ys xs

score :: Hand -> Score
score (Hand cards) = sum [rank card * weight s | card@Card { suit = s } <- cards, rank card > 0]
  where
    weight s
      | s == maxBound = 3
      | Just w <- lookup s [(Hearts, 2)] = w
      | otherwise = 1

flatten :: Tree a -> [a]
flatten tree = case tree of { Leaf -> []; Node l x r -> flatten l +++ [x] +++ flatten r }

trees :: Nat -> Allocator (Tree Nat)
trees 0 = knownLeaf
trees n = knownLeaf `union` knownNode (trees (n - 1)) (uNat 2) (trees (n - 1))

lists :: [Nat] -> Tree Nat -> Bool
lists wanted tree = flatten tree == wanted

samples =
  let (q, r) = 0xff `divMod` 0b111
      low = Card { suit = Clubs, rank = 0o7 }
   in ( (q, r, fst (1 :: Nat, undefined), 2 ^ 70)
      , map (\ ~(a, b) -> if even a then a else b) (zip [1, 3 .. 7] [0 .. 3])
      , sortOn rank [low { rank = 9, suit = succ Clubs }, low]
      , (map (`div` 2) [4, 5], map (10 -) [1], [Clubs ..])
      , score (Hand [low, Card Spades 2, Card Hearts 1])
      )
