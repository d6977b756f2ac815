{-# LANGUAGE BangPatterns, DeriveTraversable, FlexibleInstances, GeneralizedNewtypeDeriving #-}
{-# LANGUAGE LambdaCase, MultiWayIf, NamedFieldPuns, RecordWildCards, ScopedTypeVariables, TupleSections #-}
-- Loads in co4 and in GHC. Each case pairs what an expression shows with what it should.
module Main where

import Control.Applicative (Alternative (..))
import Control.Monad (guard)
import Data.Ix
import Data.List (nub, sort, sortOn)
import Data.Ord (Down (..), comparing)

newtype Mod = Mod Int deriving Show

instance Eq Mod where
  Mod a == Mod b = a `mod` 3 == b `mod` 3

instance Ord Mod where
  compare = comparing (\(Mod a) -> a `mod` 3)

instance Num Mod where
  Mod a + Mod b = Mod (a + b)
  Mod a * Mod b = Mod (a * b)
  negate (Mod a) = Mod (negate a)
  abs = id
  signum = id
  fromInteger = Mod . fromInteger

-- Unlawful, so that it shows how operations are grouped.
newtype Formula = Formula String

instance Num Formula where
  Formula a + Formula b = Formula ("(" ++ a ++ "+" ++ b ++ ")")
  Formula a * Formula b = Formula ("(" ++ a ++ b ++ ")")
  negate = id
  abs = id
  signum = id
  fromInteger = Formula . show

class Shape a where
  sides :: a -> Int
  name :: a -> String
  name x = show (sides x) ++ "-gon"

class Shape a => Solid a where
  faces :: a -> Int
  faces x = sides x + 2

instance Shape Bool where sides = (+ 3) . fromEnum
instance Solid Bool
instance Shape Int where sides = id
instance Shape String where { sides = length; name = id }
instance (Shape a, Shape b) => Shape (a, b) where sides (a, b) = sides a + sides b

data Day = Thu | Fri | Sat | Sun deriving (Eq, Ord, Enum, Bounded, Ix, Show)
data Cell = Cell Day Bool deriving (Eq, Ord, Bounded, Ix, Show)
newtype Metres = Metres Int deriving (Eq, Ord, Num, Enum, Real, Integral, Show)
data Rose a = Rose a [Rose a] | Bud Int deriving (Eq, Ord, Show, Functor, Foldable, Traversable)
data Graph a = Graph [(a, Int, a)] deriving (Show, Functor, Foldable, Traversable)
data Item = Item {label :: String, weight :: Int} | Int :+ Int deriving Show

newtype StateT s m a = StateT {runStateT :: s -> m (a, s)}
type Parser = StateT String Maybe

instance Monad m => Functor (StateT s m) where
  fmap f m = m >>= pure . f

instance Monad m => Applicative (StateT s m) where
  pure x = StateT (\s -> return (x, s))
  f <*> m = do { g <- f; x <- m; return (g x) }

instance Monad m => Monad (StateT s m) where
  m >>= f = StateT $ \s -> do
    (x, next) <- runStateT m s
    runStateT (f x) next

next :: Parser Char
next = StateT $ \case
  [] -> Nothing
  c : cs -> Just (c, cs)

data Pair a = Pair a a

instance Foldable Pair where
  foldMap f (Pair a b) = f a <> f b

countdown :: Int -> Maybe Int
countdown n = do
  guard (n > 0)
  countdown (n - 1)

above :: forall a. (Ord a, Num a) => a -> [a] -> [a]
above low = go
  where
    go :: [a] -> [a]
    go xs = [x | (x :: a) <- xs, x > low + (1 :: a)]

isEven 0 = True
isEven n = isOdd (n - 1)
isOdd 0 = False
isOdd n = isEven (n - 1)

cases :: [(String, String)]
cases =
  [ (show (Mod 1 == Mod 4, [Just (Mod 1, 'a')] == [Just (Mod 4, 'a')], Mod 5 `elem` [2]), "(True,True,True)")
  , (show (sort [Mod 5, Mod 4, Mod 3], nub [Mod 1, Mod 4]), "([Mod 3,Mod 4,Mod 5],[Mod 1])")
  , (show (compare (Rose (Mod 2) []) (Rose (Mod 3) []), Bud 1 > Rose (Mod 1) []), "(GT,True)")
  , (show [case m of { 0 -> 'z'; -1 -> 'm'; _ -> 'o' } | m <- [Mod 3, Mod 2, Mod 1]], "\"zmo\"")
  , (unwords [name True, name (False, "ab"), name "disc", show (faces True), name (length "abc")], "4-gon 5-gon disc 6 3-gon")
  , (show (-7 `div` 2, (-7) `div` 2, (-7) `quotRem` 2, 7 `mod` (-2), -2 ^ 2, abs (-3)), "(-3,-4,(-3,-1),-1,-4,3)")
  , (show ([3, 1 .. -2], [0 .. length "" - 1], take (-1) "a", gcd (-4) 6, signum (-5)), "([3,1,-1],[],\"\",2,-1)")
  , (show (['a' .. 'c'], ['e', 'c' .. 'a'], succ 'a', zip [1 ..] "a"), "(\"abc\",\"eca\",'b',[(1,'a')])")
  , (show (words " a  b\n", lines "a\n\nb", read " -12" + 1 :: Int), "([\"a\",\"b\"],[\"a\",\"\",\"b\"],-11)")
  , (show "\n\"\1234\&5", "\"\\n\\\"\\1234\\&5\"")
  , (show (Just (Item "a" (-1)), Just (-2), 1 :+ 2, ()), "(Just (Item {label = \"a\", weight = -1}),Just (-2),1 :+ 2,())")
  , (show ([minBound ..] :: [Day], [Sun, Fri ..], maxBound :: Cell), "([Thu,Fri,Sat,Sun],[Sun,Fri],Cell Sun True)")
  , (show (index (minBound, maxBound) (Cell Sat True), range ((0, 'a'), (1, 'a'))), "(5,[(0,'a'),(1,'a')])")
  , (show (sum [1 .. Metres 3] `div` 2, toInteger (Metres 2)), "(Metres 3,2)")
  , (show (fmap (* 2) rose, sum rose, length rose), "(Rose 2 [Bud 7,Rose 4 []],3,2)")
  , (show (traverse (\x -> [x, 0]) rose !! 1), "Rose 1 [Bud 7,Rose 0 []]")
  , (show (runStateT (mapM (const next) [1, 2]) "abc", runStateT (next >> next) "a"), "(Just (\"ab\",\"c\"),Nothing)")
  , (show (maximum (Pair 1 2), all even (Pair 2 4), concatMap show (Pair 1 2)), "(2,True,\"12\")")
  , (show (countdown 3 <|> Just 0, do { Just x <- [Just 1, Nothing]; [x, x] }), "(Just 0,[1,1])")
  , (show (sequence [Right 1, Left 'e'], mconcat [EQ, LT, GT], sortOn Down "abc"), "(Left 'e',LT,\"cba\")")
  , (show (map (,True) "a", (1,,) 2 3, if | 1 > 2 -> 'a' | otherwise -> 'b'), "([('a',True)],(1,2,3),'b')")
  , (show (heavier (Item "a" 1), [weight | Item {weight} <- [Item "" 2]]), "(Item {label = \"a\", weight = 2},[2])")
  , (show (double (Mod 1), double 2, isEven (4 :: Int), strict 0 "ab"), "(Mod 2,4,True,2)")
  , (show (above (Mod 0) [Mod 4, Mod 5], above 0 [1, 2]), "([Mod 5],[2])")
  , (unwords [text | Formula text <- [sum [1, 2], product [2, 3], 2 ^ 7]], "((0+1)+2) ((12)3) (((22)(22))((22)2))")
  , (show (fmap succ graph, foldr (:) [] graph, traverse Just graph), "(Graph [('b',1,'c')],\"ab\",Just (Graph [('a',1,'b')]))")
  ]
  where
    graph = Graph [('a', 1, 'b')]
    rose = Rose 1 [Bud 7, Rose 2 []]
    heavier Item {weight = before, ..} = let weight = before + 1 in Item {..}
    heavier other = other
    double x = x + x
    strict !n "" = n
    strict !n (_ : rest) = strict (n + 1) rest

failures :: [String]
failures = [found ++ " is not " ++ expected | (found, expected) <- cases, found /= expected]

main :: IO ()
main = print failures

congruent, distinct :: [Mod] -> Bool
congruent xs = xs == [1, 2]
distinct xs = length (nub xs) == 3

balanced :: String -> Bool
balanced text = foldl (\depth c -> depth >>= step c) (Just 0) text == Just 0
  where
    step '(' depth = Just (depth + 1)
    step _ depth = do { guard (depth > 0); return (depth - 1) }

constraint :: Int -> Bool
constraint n = n `div` 2 == -2

weekend :: Day -> Bool
weekend = (> Fri)
