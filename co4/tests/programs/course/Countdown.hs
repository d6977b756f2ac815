-- Expressions that reach a target, with every step a positive whole number.
module Countdown where

import Co4
import Control.Monad (guard)
import Data.List (sort)

data Op = Add | Sub | Mul | Div deriving (Eq, Show, Enum, Bounded)
data Expr = Val Int | App Op Expr Expr deriving (Eq, Show)

eval :: Expr -> Maybe Int
eval (Val n) = Just n
eval (App o l r) = do
  x <- eval l
  y <- eval r
  case o of
    Add -> return (x + y)
    Sub -> guard (x > y) >> return (x - y)
    Mul -> return (x * y)
    Div -> do { guard (x `mod` y == 0); return (x `div` y) }

values :: Expr -> [Int]
values (Val n) = [n]
values (App _ l r) = values l ++ values r

constraint :: Expr -> Bool
constraint e = sort (values e) == [2, 3, 6] && eval e == Just 6

unknown :: Allocator Expr
unknown = known App complete small small
  where
    small = number `union` known App complete number number
    number = known Val (oneOf [2, 3, 6])
