module Control.Monad
  ( Functor (..), Monad (..), MonadFail (..), MonadPlus (..), mapM, mapM_, forM, forM_, sequence
  , sequence_, (=<<), (>=>), (<=<), (<$>), void, join, msum, mfilter, filterM, zipWithM, zipWithM_
  , foldM, foldM_, replicateM, replicateM_, guard, when, unless, liftM, liftM2, liftM3, ap
  ) where

import Data.Foldable (foldlM, forM_, msum)
import Data.Functor (void)

infixr 1 >=>, <=<

forM :: (Traversable t, Monad m) => t a -> (a -> m b) -> m (t b)
forM t f = mapM f t

(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
(f >=> g) x = f x >>= g

(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
g <=< f = f >=> g

join :: Monad m => m (m a) -> m a
join m = m >>= id

mfilter :: MonadPlus m => (a -> Bool) -> m a -> m a
mfilter p m = m >>= \x -> if p x then return x else mzero

filterM :: Applicative f => (a -> f Bool) -> [a] -> f [a]
filterM p = foldr (\x -> liftA2 (\keep rest -> if keep then x : rest else rest) (p x)) (pure [])

zipWithM :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f [c]
zipWithM f xs ys = sequenceA (zipWith f xs ys)

zipWithM_ :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f ()
zipWithM_ f xs ys = void (zipWithM f xs ys)

foldM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldM = foldlM

foldM_ :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m ()
foldM_ f z t = void (foldM f z t)

replicateM :: Applicative f => Int -> f a -> f [a]
replicateM n m = sequenceA (replicate n m)

replicateM_ :: Applicative f => Int -> f a -> f ()
replicateM_ n m = void (replicateM n m)

when, unless :: Applicative f => Bool -> f () -> f ()
when holds action = if holds then action else pure ()
unless holds = when (not holds)

liftM :: Monad m => (a -> b) -> m a -> m b
liftM f m = m >>= return . f

liftM2 :: Monad m => (a -> b -> c) -> m a -> m b -> m c
liftM2 f m n = m >>= \x -> liftM (f x) n

liftM3 :: Monad m => (a -> b -> c -> d) -> m a -> m b -> m c -> m d
liftM3 f m n o = liftM2 f m n `ap` o

ap :: Monad m => m (a -> b) -> m a -> m b
ap = liftM2 id
