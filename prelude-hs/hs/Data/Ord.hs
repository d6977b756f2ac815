module Data.Ord (Ord (..), Ordering (..), comparing, clamp, Down (..)) where

-- | Reverses the order.
newtype Down a = Down { getDown :: a }

instance Ord a => Ord (Down a) where
  compare (Down x) (Down y) = compare y x
  Down x < Down y = y < x
  Down x <= Down y = y <= x
  Down x > Down y = y > x
  Down x >= Down y = y >= x

clamp :: Ord a => (a, a) -> a -> a
clamp (low, high) x = min high (max x low)
