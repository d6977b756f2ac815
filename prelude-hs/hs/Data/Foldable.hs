module Data.Foldable
  ( Foldable (..), foldr', foldlM, foldrM, traverse_, for_, sequenceA_, asum, mapM_, forM_, sequence_
  , msum, concat, concatMap, and, or, any, all, maximumBy, minimumBy, notElem, find
  ) where

import Prelude.Classes (Alternative (..))

foldr' :: Foldable t => (a -> b -> b) -> b -> t a -> b
foldr' f = foldr (\x rest -> f x $! rest)

foldlM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldlM f start t = from start (toList t)
  where
    from z [] = return z
    from z (x : xs) = f z x >>= \next -> from next xs

foldrM :: (Foldable t, Monad m) => (a -> b -> m b) -> b -> t a -> m b
foldrM f z t = foldlM (flip f) z (reverse (toList t))

traverse_ :: (Foldable t, Applicative f) => (a -> f b) -> t a -> f ()
traverse_ f = foldr (\x rest -> f x *> rest) (pure ())

for_ :: (Foldable t, Applicative f) => t a -> (a -> f b) -> f ()
for_ t f = traverse_ f t

forM_ :: (Foldable t, Monad m) => t a -> (a -> m b) -> m ()
forM_ t f = mapM_ f t

sequenceA_ :: (Foldable t, Applicative f) => t (f a) -> f ()
sequenceA_ = traverse_ id

asum :: (Foldable t, Alternative f) => t (f a) -> f a
asum = foldr (<|>) empty

msum :: (Foldable t, MonadPlus m) => t (m a) -> m a
msum = foldr mplus mzero
