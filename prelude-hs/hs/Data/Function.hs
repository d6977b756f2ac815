-- | The prelude has all of these.
module Data.Function (id, const, (.), flip, ($), (&), on) where
