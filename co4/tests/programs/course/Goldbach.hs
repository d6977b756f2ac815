-- The ways to write 60 as a sum of two primes.
module Goldbach where

import Co4

primes :: [Int]
primes = sieve [2 ..] where sieve (p : ns) = p : sieve [n | n <- ns, n `mod` p /= 0]

constraint :: (Int, Int) -> Bool
constraint (p, q) = p <= q && all (`elem` takeWhile (< 60) primes) [p, q] && p + q == 60

unknown :: Allocator (Int, Int)
unknown = knownTuple2 (uNat 6) (uNat 6)
