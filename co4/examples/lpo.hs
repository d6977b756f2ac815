-- A precedence whose lexicographic path order proves that a rewrite system terminates.
--
--   co4 solve co4/examples/lpo.hs --param arithmetic --unknown 'kList 5 complete'
module Lpo where

import Co4
import Data.List (genericReplicate)

data Symbol = Zero | Succ | Plus | Times | Ackermann deriving (Eq, Show, Enum, Bounded)
data Variable = X | Y deriving (Eq, Show)
data Term = Var Variable | App Symbol [Term] deriving (Eq, Show)
type Rule = (Term, Term)

-- | All symbols, the greatest first.
type Precedence = [Symbol]

constraint :: [Rule] -> Precedence -> Bool
constraint rules precedence =
  all (`elem` precedence) [Zero, Succ, Plus, Times, Ackermann]
    && and [greater precedence left right | (left, right) <- rules]

above :: Precedence -> Symbol -> Symbol -> Bool
above [] _ _ = False
above (first : rest) f g = first /= g && (first == f || above rest f g)

-- | The order as textbooks define it. Run literally it is exponential; memoized, it compares each
-- pair of subterms once.
greater :: Precedence -> Term -> Term -> Bool
greater _ (Var _) _ = False
greater precedence s@(App f ss) t = any (\si -> si == t || si >: t) ss || dominates t
  where
    (>:) = greater precedence

    dominates (Var _) = False
    dominates (App g ts) =
      all (s >:) ts && if f == g then lexicographic ss ts else above precedence f g

    lexicographic (a : as) (b : bs) = if a == b then lexicographic as bs else a >: b
    lexicographic _ _ = False

arithmetic :: [Rule]
arithmetic =
  [ (plus zero y, y)
  , (plus (s x) y, s (plus x y))
  , (times zero y, zero)
  , (times (s x) y, plus y (times x y))
  , (ackermann zero y, s y)
  , (ackermann (s x) zero, ackermann x (s zero))
  , (ackermann (s x) (s y), ackermann x (ackermann (s x) y))
  ]
  where
    x = Var X
    y = Var Y
    zero = App Zero []
    s a = App Succ [a]
    plus a b = App Plus [a, b]
    times a b = App Times [a, b]
    ackermann a b = App Ackermann [a, b]

-- | One rule whose sides have depth @2 * n@, for `co4 growth --param 'towers n'`.
towers :: Nat -> [Rule]
towers n = [(tower Times Succ, tower Plus Ackermann)]
  where
    tower f g = foldr (\symbol below -> App symbol [below]) (Var X) (concat (genericReplicate n [f, g]))
