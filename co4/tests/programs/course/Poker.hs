-- Hands that are a full house.
module Poker where

import Co4
import Data.Function (on)
import Data.List (groupBy, sortBy, sortOn)
import Data.Ord (Down (..), comparing)

data Suit = Clubs | Hearts | Spades deriving (Eq, Ord, Show, Enum, Bounded)
data Rank = Queen | King deriving (Eq, Ord, Show, Enum, Bounded)
data Card = Card { rank :: Rank, suit :: Suit } deriving (Eq, Ord)

instance Show Card where
  show (Card r s) = show r ++ " of " ++ show s

shape :: [Card] -> [Int]
shape = sortOn Down . map length . groupBy ((==) `on` rank) . sortBy (comparing rank)

constraint :: [Card] -> Bool
constraint hand = and (zipWith (<) hand (tail hand)) && shape hand == [3, 2]

unknown :: Allocator [Card]
unknown = kList 5 (known Card complete complete)
