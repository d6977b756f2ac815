-- | Numbers as their bits in two's complement. Int does not wrap, so no bit is shifted out at the top.
module Data.Bits
  ( Bits (..), shift, shiftL, shiftR, bit, zeroBits, testBit, setBit, clearBit, complementBit
  , popCount
  ) where

import qualified Prelude.Builtin as B

infixl 8 `shift`, `shiftL`, `shiftR`
infixl 7 .&.
infixl 6 `xor`
infixl 5 .|.

class Eq a => Bits a where
  (.&.), (.|.), xor :: a -> a -> a
  complement :: a -> a

instance Bits Bool where
  (.&.) = (&&)
  (.|.) = (||)
  xor = (/=)
  complement = not

instance Bits Int where
  (.&.) = B.and
  (.|.) = B.or
  xor = B.xor
  complement n = -1 - n

instance Bits Integer where
  (.&.) = B.and
  (.|.) = B.or
  xor = B.xor
  complement n = -1 - n

instance Bits Nat where
  (.&.) = B.and
  (.|.) = B.or
  xor = B.xor

shift, shiftL, shiftR :: (Bits a, Integral a) => a -> Int -> a
shift n places = if places < 0 then shiftR n (abs places) else shiftL n places
shiftL n places = n * bit places
shiftR n places = n `div` bit places

bit :: (Bits a, Integral a) => Int -> a
bit place = 2 ^ place

zeroBits :: (Bits a, Integral a) => a
zeroBits = 0

testBit :: (Bits a, Integral a) => a -> Int -> Bool
testBit n place = n .&. bit place /= 0

setBit, clearBit, complementBit :: (Bits a, Integral a) => a -> Int -> a
setBit n place = n .|. bit place
clearBit n place = n `xor` (n .&. bit place)
complementBit n place = n `xor` bit place

class Integral a => PopCount a where
  -- | For a negative number, an Int has 64 bits, and an Integer gives minus the count of its magnitude.
  popCount :: a -> Int
  popCount n = fromIntegral (signum n) * ones (abs n)

instance PopCount Int where
  popCount n = if n < 0 then 64 - ones (abs (n + 1)) else ones (abs n)

instance PopCount Integer

instance PopCount Nat

ones :: Integral a => a -> Int
ones n = if n == 0 then 0 else fromEnum (odd n) + ones (n `div` 2)
