-- The ways to pay 37 cents.
module Change where

import Co4
import Data.Monoid

data Coin = Penny | Nickel | Dime | Quarter deriving (Eq, Show, Enum, Bounded)

class Valued a where
  worth :: a -> Int

instance Valued Coin where
  worth coin = [1, 5, 10, 25] !! fromEnum coin

instance Valued a => Valued [a] where
  worth = getSum . foldMap (Sum . worth)

constraint :: [Int] -> Bool
constraint counts = worth (zipWith replicate counts [Penny ..]) == 37

unknown :: Allocator [Int]
unknown = kList 4 (between 0 3)
