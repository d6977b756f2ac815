-- Programs for a stack machine that compute 6.
{-# LANGUAGE LambdaCase #-}
module Rpn where

import Co4
import Control.Monad (foldM)

data Instruction = Push Integer | Plus | Times | Dup deriving (Eq, Show)

step :: [Integer] -> Instruction -> Either String [Integer]
step stack = \case
  Push n -> Right (n : stack)
  Dup | x : _ <- stack -> Right (x : stack)
  Plus | x : y : rest <- stack -> Right (x + y : rest)
  Times | x : y : rest <- stack -> Right (x * y : rest)
  other -> Left ("stack underflow at " ++ show other)

constraint :: [Instruction] -> Bool
constraint program = foldM step [] program == Right [6]

unknown :: Allocator [Instruction]
unknown = uList 5 (known Push (between 1 2) `union` oneOf [Plus, Times, Dup])
