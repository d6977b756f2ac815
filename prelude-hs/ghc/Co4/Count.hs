-- | Lengths and positions of any integral type, as co4 has them. A program that uses them with Nat
-- imports these in place of the Prelude's.
module Co4.Count (length, (!!), take, drop, splitAt, replicate) where

import Data.List (genericDrop, genericIndex, genericReplicate, genericSplitAt, genericTake)
import Prelude hiding (drop, length, replicate, splitAt, take, (!!))
import qualified Prelude

infixl 9 !!

length :: (Foldable t, Integral n) => t a -> n
length = fromIntegral . Prelude.length

(!!) :: Integral n => [a] -> n -> a
(!!) = genericIndex

take, drop :: Integral n => n -> [a] -> [a]
take = genericTake
drop = genericDrop

splitAt :: Integral n => n -> [a] -> ([a], [a])
splitAt = genericSplitAt

replicate :: Integral n => n -> a -> [a]
replicate = genericReplicate
