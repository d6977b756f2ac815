-- Texts that a monadic parser reads as the number 6.
module Parser where

import Co4
import Control.Applicative
import Data.Char

newtype Parser a = Parser { parse :: String -> Maybe (a, String) }

instance Functor Parser where
  fmap f p = Parser $ \s -> case parse p s of
    Nothing -> Nothing
    Just (x, rest) -> Just (f x, rest)

instance Applicative Parser where
  pure x = Parser $ \s -> Just (x, s)
  pf <*> px = pf >>= \f -> fmap f px

instance Monad Parser where
  p >>= f = Parser $ \s -> parse p s >>= \(x, rest) -> parse (f x) rest

instance Alternative Parser where
  empty = Parser (const Nothing)
  p <|> q = Parser $ \s -> parse p s <|> parse q s

satisfy :: (Char -> Bool) -> Parser Char
satisfy ok = Parser $ \s -> case s of
  c : cs | ok c -> Just (c, cs)
  _ -> Nothing

number, expression :: Parser Int
number = foldl (\n d -> 10 * n + digitToInt d) 0 <$> some (satisfy isDigit)
expression = do
  n <- number
  (satisfy (== '+') *> fmap (n +) expression) <|> pure n

constraint :: String -> Bool
constraint text = parse expression text == Just (6, "")

unknown :: Allocator String
unknown = uList 4 (oneOf "0156+")
