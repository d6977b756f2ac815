-- | The prelude has all of these.
module Numeric.Natural (Natural) where
