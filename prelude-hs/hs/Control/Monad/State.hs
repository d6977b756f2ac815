-- | The state monad. Its operations are for StateT alone: there is no class MonadState.
module Control.Monad.State
  ( module Control.Monad, State, StateT (..), runState, evalState, execState, evalStateT, execStateT
  , state, get, gets, put, modify, modify', lift
  ) where

import Control.Applicative
import Control.Monad

newtype StateT s m a = StateT { runStateT :: s -> m (a, s) }

type State s = StateT s Identity

newtype Identity a = Identity { runIdentity :: a } deriving Functor

instance Applicative Identity where
  pure = Identity
  (<*>) = ap

instance Monad Identity where
  Identity x >>= f = f x

instance Functor m => Functor (StateT s m) where
  fmap f m = StateT (\s -> fmap (\ ~(x, next) -> (f x, next)) (runStateT m s))

instance Monad m => Applicative (StateT s m) where
  pure x = state (\s -> (x, s))
  (<*>) = ap

instance Monad m => Monad (StateT s m) where
  m >>= f = StateT (\s -> runStateT m s >>= \ ~(x, next) -> runStateT (f x) next)

instance MonadFail m => MonadFail (StateT s m) where
  fail message = lift (fail message)

instance MonadPlus m => Alternative (StateT s m) where
  empty = lift mzero
  m <|> n = StateT (\s -> runStateT m s `mplus` runStateT n s)

instance MonadPlus m => MonadPlus (StateT s m)

runState :: State s a -> s -> (a, s)
runState m s = runIdentity (runStateT m s)

evalState :: State s a -> s -> a
evalState m s = fst (runState m s)

execState :: State s a -> s -> s
execState m s = snd (runState m s)

evalStateT :: Monad m => StateT s m a -> s -> m a
evalStateT m s = fmap fst (runStateT m s)

execStateT :: Monad m => StateT s m a -> s -> m s
execStateT m s = fmap snd (runStateT m s)

state :: Monad m => (s -> (a, s)) -> StateT s m a
state f = StateT (return . f)

get :: Monad m => StateT s m s
get = gets id

gets :: Monad m => (s -> a) -> StateT s m a
gets f = state (\s -> (f s, s))

put :: Monad m => s -> StateT s m ()
put s = modify (const s)

modify, modify' :: Monad m => (s -> s) -> StateT s m ()
modify f = state (\s -> ((), f s))
modify' f = get >>= \s -> put $! f s

lift :: Monad m => m a -> StateT s m a
lift m = StateT (\s -> fmap (\x -> (x, s)) m)
