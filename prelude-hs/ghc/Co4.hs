{-# LANGUAGE FlexibleContexts, FlexibleInstances, MultiParamTypeClasses, TypeFamilies #-}
{-# LANGUAGE UndecidableInstances #-}

-- | co4's allocators and its functions on Nat, for GHC. With this folder on the search path, as in
-- @ghci -iprelude-hs/ghc@, a file that imports Co4 loads in both compilers.
module Co4
  ( Allocator, allocated, Complete, complete, fromKnown, known, knownNil, knownCons, knownUnit
  , knownTuple2, knownTuple3, knownTuple4, knownTuple5, union, unions, oneOf, between, uNat, uList
  , kList, allocatorList, assertKnown, xor2
  , Nat, nat, shiftLNat, shiftRNat, isZeroNat, eqNat, gtNat, geNat, leNat, ltNat, maxNat, minNat
  , plusNat, timesNat, andNat, orNat, xorNat
  ) where

import Data.Bits (xor, (.&.), (.|.))
import Data.List (genericReplicate)
import Numeric.Natural (Natural)

newtype Allocator a = Allocator [a]

-- | The values of an allocator, so that @filter constraint (allocated a)@ lists the solutions. A
-- value that is in two parts of a union comes twice. Only GHC has this function.
allocated :: Allocator a -> [a]
allocated (Allocator values) = values

-- | The finite types that GHC can list: those with Bounded and Enum, and Maybe, Either and tuples.
class Complete a where
  complete :: Allocator a

instance {-# OVERLAPPABLE #-} (Bounded a, Enum a) => Complete a where
  complete = between minBound maxBound

instance Complete a => Complete (Maybe a) where
  complete = known Nothing `union` known Just complete

instance (Complete a, Complete b) => Complete (Either a b) where
  complete = known Left complete `union` known Right complete

instance (Complete a, Complete b) => Complete (a, b) where
  complete = knownTuple2 complete complete

instance (Complete a, Complete b, Complete c) => Complete (a, b, c) where
  complete = knownTuple3 complete complete complete

-- | A constructor, applied to one allocator for each of its fields.
known :: Fields constructor allocator => constructor -> allocator
known constructor = withFields [constructor]

class Fields constructor allocator where
  withFields :: [constructor] -> allocator

-- The equations let GHC infer the types of the fields from the constructor.
instance {-# OVERLAPPABLE #-} (result ~ Allocator a) => Fields a result where
  withFields = Allocator

instance (result ~ (Allocator a -> rest), Fields b rest) => Fields (a -> b) result where
  withFields partial field = withFields (partial <*> allocated field)

knownNil :: Allocator [a]
knownNil = known []

knownCons :: Allocator a -> Allocator [a] -> Allocator [a]
knownCons = known (:)

knownUnit :: Allocator ()
knownUnit = known ()

knownTuple2 :: Allocator a -> Allocator b -> Allocator (a, b)
knownTuple2 = known (,)

knownTuple3 :: Allocator a -> Allocator b -> Allocator c -> Allocator (a, b, c)
knownTuple3 = known (,,)

knownTuple4 :: Allocator a -> Allocator b -> Allocator c -> Allocator d -> Allocator (a, b, c, d)
knownTuple4 = known (,,,)

knownTuple5 :: Allocator a -> Allocator b -> Allocator c -> Allocator d -> Allocator e -> Allocator (a, b, c, d, e)
knownTuple5 = known (,,,,)

fromKnown :: a -> Allocator a
fromKnown x = oneOf [x]

oneOf :: [a] -> Allocator a
oneOf = Allocator

union :: Allocator a -> Allocator a -> Allocator a
union a b = unions [a, b]

unions :: [Allocator a] -> Allocator a
unions = oneOf . concatMap allocated

between :: Enum a => a -> a -> Allocator a
between low high = oneOf [low .. high]

uNat :: (Integral width, Integral a) => width -> Allocator a
uNat width = between 0 (2 ^ width - 1)

uList, kList :: Integral n => n -> Allocator a -> Allocator [a]
uList n element = unions [kList size element | size <- [0 .. max 0 n]]
kList n element = allocatorList (genericReplicate n element)

allocatorList :: [Allocator a] -> Allocator [a]
allocatorList = oneOf . mapM allocated

assertKnown :: a -> a
assertKnown = id

xor2 :: Bool -> Bool -> Bool
xor2 = (/=)

type Nat = Natural

nat, shiftLNat, shiftRNat :: Nat -> Nat
nat = id
shiftLNat = (* 2)
shiftRNat = (`div` 2)

isZeroNat :: Nat -> Bool
isZeroNat = (== 0)

eqNat, gtNat, geNat, leNat, ltNat :: Nat -> Nat -> Bool
eqNat = (==)
gtNat = (>)
geNat = (>=)
leNat = (<=)
ltNat = (<)

maxNat, minNat, plusNat, timesNat, andNat, orNat, xorNat :: Nat -> Nat -> Nat
maxNat = max
minNat = min
plusNat = (+)
timesNat = (*)
andNat = (.&.)
orNat = (.|.)
xorNat = xor
