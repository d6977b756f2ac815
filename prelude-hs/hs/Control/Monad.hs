-- | The prelude has all of these.
module Control.Monad
  ( Functor (..), Monad (..), MonadFail (..), MonadPlus (..), mapM, mapM_, sequence, sequence_
  , (=<<), (<$>), guard
  ) where
