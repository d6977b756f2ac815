module Data.Ix (Ix (..)) where

import Prelude.Classes (Ix (..))
