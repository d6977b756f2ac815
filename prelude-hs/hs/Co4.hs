-- | The prelude has all of these. A file imports them for the sake of GHC, which has ../ghc/Co4.hs.
module Co4
  ( Allocator, complete, fromKnown, union, unions, oneOf, between, uNat, uList, kList, allocatorList
  , assertKnown, xor2
  , Nat, nat, shiftLNat, shiftRNat, isZeroNat, eqNat, gtNat, geNat, leNat, ltNat, maxNat, minNat
  , plusNat, timesNat, andNat, orNat, xorNat
  ) where
