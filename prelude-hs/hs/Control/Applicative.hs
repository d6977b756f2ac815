module Control.Applicative
  ( Applicative (..), Alternative (..), (<$>), (<$), liftA3, optional
  ) where

import Prelude.Classes (Alternative (..))

liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
liftA3 f a b c = liftA2 f a b <*> c

optional :: Alternative f => f a -> f (Maybe a)
optional m = Just <$> m <|> pure Nothing
