-- The ways to factor a polynomial.
module Polynomial where

import Co4
import Data.List (dropWhileEnd)

newtype Poly a = P [a]

instance (Num a, Eq a) => Eq (Poly a) where
  P as == P bs = dropWhileEnd (== 0) as == dropWhileEnd (== 0) bs

instance Num a => Num (Poly a) where
  P (a : as) + P (b : bs) = let P cs = P as + P bs in P (a + b : cs)
  P as + P bs = P (as ++ bs)
  P [] * _ = P []
  P (a : as) * q@(P bs) = let P cs = P as * q in P (map (a *) bs) + P (0 : cs)
  negate (P as) = P (map negate as)
  fromInteger n = P [fromInteger n]
  abs = undefined
  signum = undefined

x :: Num a => Poly a
x = P [0, 1]

constraint :: ([Integer], [Integer]) -> Bool
constraint (p, q) = P p * P q == 2 * x ^ 2 - x - 3

unknown :: Allocator ([Integer], [Integer])
unknown = knownTuple2 linear linear where linear = kList 2 (between (-3) 3)
