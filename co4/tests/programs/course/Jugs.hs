-- Measuring four litres with jugs of three and five.
module Jugs where

import Co4
import Control.Monad.State

data Jugs = Jugs { small :: Int, big :: Int }
data Move = FillBig | EmptySmall | PourIntoSmall deriving (Eq, Show, Enum, Bounded)

perform :: Move -> State Jugs ()
perform FillBig = modify $ \j -> j { big = 5 }
perform EmptySmall = modify $ \j -> j { small = 0 }
perform PourIntoSmall = do
  Jugs s b <- get
  let amount = min b (3 - s)
  when (amount > 0) $ put (Jugs (s + amount) (b - amount))

constraint :: [Move] -> Bool
constraint moves = evalState (mapM_ perform moves >> gets big) (Jugs 0 0) == 4

unknown :: Allocator [Move]
unknown = uList 7 complete
