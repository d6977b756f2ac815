-- | Allocators describe the values among which the solver chooses. Each use gets fresh unknowns.
--
-- The compiler itself provides complete, fromKnown, unions, uNat, between, and knownC for each
-- constructor C.
module Allocators where

-- | The values of either allocator.
union :: Allocator a -> Allocator a -> Allocator a
union first second = unions [first, second]

-- | Just these values.
oneOf :: [a] -> Allocator a
oneOf values = unions (map fromKnown values)

-- | Lists of at most @n@ elements.
uList :: Nat -> Allocator a -> Allocator [a]
uList 0 _ = knownNil
uList n element = knownNil `union` knownCons element (uList (n - 1) element)

-- | Lists of exactly @n@ elements.
kList :: Nat -> Allocator a -> Allocator [a]
kList n element = allocatorList (replicate n element)

-- | Lists with one element from each allocator.
allocatorList :: [Allocator a] -> Allocator [a]
allocatorList [] = knownNil
allocatorList (element : rest) = knownCons element (allocatorList rest)
