-- Rewrite steps under a strategy. Needs Rewriting.
module Strategies where

import Co4
import Co4.Count ((!!))
import Prelude hiding ((!!))
import Rewriting

data Strategy = Strategy
  { mayContract :: Term -> Bool -- a step at the root of this term
  , mayEnter :: Term -> Nat -> Bool -- a step within this argument of it, counted from 0
  }

full :: Strategy
full = Strategy (const True) (\_ _ -> True)

innermost :: [Pattern] -> Strategy
innermost leftSides = full { mayContract = \(Node _ ts) -> not (any (anySubterm (isRedex leftSides)) ts) }

outermost :: [Pattern] -> Strategy
outermost leftSides = full { mayEnter = \t _ -> not (isRedex leftSides t) }

-- Given, for each argument, the symbols that freeze it.
contextSensitive :: [[Symbol]] -> Strategy
contextSensitive frozen = full { mayEnter = \t i -> root t `notElem` (frozen !! i) }

isRedex :: [Pattern] -> Term -> Bool
isRedex leftSides t = any (\l -> fits l t && consistent (bindings l t)) leftSides

-- A strategy as data, which a parameter has to be.
data Restriction = Full | Innermost [Pattern] | Outermost [Pattern] | ContextSensitive [[Symbol]]

strategyOf :: Restriction -> Strategy
strategyOf Full = full
strategyOf (Innermost leftSides) = innermost leftSides
strategyOf (Outermost leftSides) = outermost leftSides
strategyOf (ContextSensitive frozen) = contextSensitive frozen

stepAtRoot :: Strategy -> [Rule] -> Term -> Term -> Bool
stepAtRoot strategy rules s t = rootStep rules s t && mayContract strategy s

-- s -> t
step :: Strategy -> [Rule] -> Term -> Term -> Bool
step strategy rules s t = stepAtRoot strategy rules s t || stepBelow strategy rules s t

stepBelow :: Strategy -> [Rule] -> Term -> Term -> Bool
stepBelow strategy rules s@(Node f ss) (Node g ts) = f == g && inOne 0 ss ts
  where
    inOne i (a : as) (b : bs) =
      mayEnter strategy s i && step strategy rules a b && pairwise equal as bs
        || equal a b && inOne (i + 1) as bs
    inOne _ _ _ = False

-- Any number of steps, none too, at positions that are not above one another.
parallelStep :: Strategy -> [Rule] -> Term -> Term -> Bool
parallelStep strategy rules s t = stepAtRoot strategy rules s t || parallelStepBelow strategy rules s t

parallelStepBelow :: Strategy -> [Rule] -> Term -> Term -> Bool
parallelStepBelow strategy rules s@(Node f ss) (Node g ts) = f == g && inAll 0 ss ts
  where
    inAll i (a : as) (b : bs) =
      (if mayEnter strategy s i then parallelStep strategy rules a b else equal a b)
        && inAll (i + 1) as bs
    inAll _ _ _ = True

-- Whether some subterm at which a step may take place has a property.
anyReachable :: Strategy -> (Term -> Bool) -> Term -> Bool
anyReachable strategy holds t@(Node f children) = f /= blank && holds t || inAny 0 children
  where
    inAny _ [] = False
    inAny i (a : as) = mayEnter strategy t i && anyReachable strategy holds a || inAny (i + 1) as
