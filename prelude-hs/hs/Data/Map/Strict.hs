-- | The maps of Data.Map. A function that would store an undefined value is undefined itself.
module Data.Map.Strict
  ( module Data.Map, singleton, fromList, fromListWith, fromSet, insert, insertWith, adjust, alter
  , unionWith, unionsWith, intersectionWith, map, mapWithKey
  ) where

import Data.Map hiding
  ( singleton, fromList, fromListWith, fromSet, insert, insertWith, adjust, alter
  , unionWith, unionsWith, intersectionWith, map, mapWithKey
  )
import qualified Data.Map as Lazy

forced :: Map k v -> Map k v
forced m = Lazy.foldr seq () m `seq` m

singleton k v = v `seq` Lazy.singleton k v
fromList pairs = all (\(_, v) -> v `seq` True) pairs `seq` Lazy.fromList pairs
fromListWith f pairs = forced (Lazy.fromListWith f pairs)
fromSet f set = forced (Lazy.fromSet f set)
insert k v m = v `seq` Lazy.insert k v m
insertWith f k v m = forced (Lazy.insertWith f k v m)
adjust f k m = forced (Lazy.adjust f k m)
alter f k m = forced (Lazy.alter f k m)
unionWith f m n = forced (Lazy.unionWith f m n)
unionsWith f ms = forced (Lazy.unionsWith f ms)
intersectionWith f m n = forced (Lazy.intersectionWith f m n)
map f m = forced (Lazy.map f m)
mapWithKey f m = forced (Lazy.mapWithKey f m)
