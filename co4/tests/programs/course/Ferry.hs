-- The wolf, the goat and the cabbage.
module Ferry where

import Co4
import Control.Monad
import Data.Set (Set, (\\))
import qualified Data.Set as Set

data Thing = Farmer | Wolf | Goat | Cabbage deriving (Eq, Ord, Show, Enum, Bounded)

everything :: Set Thing
everything = Set.fromList [minBound ..]

safe :: Set Thing -> Bool
safe bank = Farmer `Set.member` bank || not (any ((`Set.isSubsetOf` bank) . Set.fromList) [[Wolf, Goat], [Goat, Cabbage]])

cross :: Set Thing -> Thing -> Maybe (Set Thing)
cross here cargo = do
  let boat = Set.fromList [Farmer, cargo]
  unless (boat `Set.isSubsetOf` here) Nothing
  guard (safe (here \\ boat))
  pure ((everything \\ here) <> boat)

constraint :: [Thing] -> Bool
constraint moves = odd (length moves) && foldM cross everything moves == Just everything

unknown :: Allocator [Thing]
unknown = uList 7 complete
