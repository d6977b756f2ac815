//! The Haskell-subset sources that co4 and loopfinder bundle.
