-- | The prelude has all of these. GHC has ../../ghc/Co4/Count.hs.
module Co4.Count (length, (!!), take, drop, splitAt, replicate) where
