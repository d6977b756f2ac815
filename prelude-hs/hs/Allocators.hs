-- | Allocators describe the values among which the solver chooses. Each use gets fresh unknowns.
--
-- Besides these, the compiler provides knownC for each constructor C.
module Allocators
  ( Allocator, complete, fromKnown, unions, uNat, between, oneOf, uList, kList, allocatorList
  ) where

import Prelude.Builtin (Allocator, complete, fromKnown, uNat, unions)
import qualified Prelude.Classes as C

-- | The values from the first to the second. Numbers and characters are not listed one by one.
between :: Enum a => a -> a -> Allocator a
between = C.allocateRange

-- | Just these values.
oneOf :: [a] -> Allocator a
oneOf values = unions (map fromKnown values)

-- | Lists of at most @n@ elements.
uList :: Count n => n -> Allocator a -> Allocator [a]
uList n element
  | n <= 0 = knownNil
  | otherwise = knownNil `union` knownCons element (uList (n - 1) element)

-- | Lists of exactly @n@ elements.
kList :: Count n => n -> Allocator a -> Allocator [a]
kList n element = allocatorList (replicate n element)

-- | Lists with one element from each allocator.
allocatorList :: [Allocator a] -> Allocator [a]
allocatorList [] = knownNil
allocatorList (element : rest) = knownCons element (allocatorList rest)
