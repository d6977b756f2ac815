-- | The prelude has all of these.
module Data.Bool (Bool (..), (&&), (||), not, otherwise, bool) where
