-- | The prelude has all of these.
module Data.Tuple (fst, snd, curry, uncurry, swap) where
