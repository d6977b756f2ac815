-- | Wrappers that choose a monoid.
module Data.Monoid
  ( Monoid (..), (<>), Sum (..), Product (..), All (..), Any (..), First (..), Last (..), Dual (..)
  , Endo (..)
  ) where

newtype Sum a = Sum { getSum :: a } deriving Num

instance Num a => Semigroup (Sum a) where
  Sum x <> Sum y = Sum (x + y)

instance Num a => Monoid (Sum a) where
  mempty = Sum 0

newtype Product a = Product { getProduct :: a } deriving Num

instance Num a => Semigroup (Product a) where
  Product x <> Product y = Product (x * y)

instance Num a => Monoid (Product a) where
  mempty = Product 1

newtype All = All { getAll :: Bool }

instance Semigroup All where
  All x <> All y = All (x && y)

instance Monoid All where
  mempty = All True

newtype Any = Any { getAny :: Bool }

instance Semigroup Any where
  Any x <> Any y = Any (x || y)

instance Monoid Any where
  mempty = Any False

newtype First a = First { getFirst :: Maybe a }

instance Semigroup (First a) where
  First x <> First y = First (x <|> y)

instance Monoid (First a) where
  mempty = First Nothing

newtype Last a = Last { getLast :: Maybe a }

instance Semigroup (Last a) where
  Last x <> Last y = Last (y <|> x)

instance Monoid (Last a) where
  mempty = Last Nothing

newtype Dual a = Dual { getDual :: a }

instance Semigroup a => Semigroup (Dual a) where
  Dual x <> Dual y = Dual (y <> x)

instance Monoid a => Monoid (Dual a) where
  mempty = Dual mempty

newtype Endo a = Endo { appEndo :: a -> a }

instance Semigroup (Endo a) where
  Endo x <> Endo y = Endo (x . y)

instance Monoid (Endo a) where
  mempty = Endo id
