-- The balanced search trees with four keys.
{-# LANGUAGE DeriveFoldable #-}
module Avl where

import Co4
import Data.Foldable (toList)

data Tree a = Leaf | Node (Tree a) a (Tree a) deriving (Show, Foldable)

height :: Tree a -> Int
height Leaf = 0
height (Node l _ r) = 1 + max (height l) (height r)

balanced :: Tree a -> Bool
balanced Leaf = True
balanced (Node l _ r) = abs (height l - height r) <= 1 && balanced l && balanced r

constraint :: Tree Char -> Bool
constraint t = toList t == "aabb" && balanced t

unknown :: Allocator (Tree Char)
unknown = iterate (\t -> known Leaf `union` known Node t (oneOf "ab") t) (known Leaf) !! 3
