-- Looping derivations of a term rewrite system. Needs Rewriting and Strategies.
module TermLoop where

import Co4
import Rewriting
import Strategies

data System = System
  { signature :: [Profile]
  , rules :: [Rule]
  , pairs :: [Rule] -- dependency pairs; only chains use them
  , strict :: Maybe ([Rule], [Rule]) -- the strict rules and pairs, if others are weak
  , restriction :: Restriction
  }

-- The terms of a derivation, and a substitution.
data Derivation = Derivation [Term] Substitution

-- Derivations of this many steps, with substitutions of these variables.
derivations :: Nat -> Shape -> [Symbol] -> Shape -> Allocator Derivation
derivations steps shape variables images =
  known Derivation (kList (steps + 1) (terms shape)) (allocatorList (map entry variables))
  where
    entry x = knownTuple2 (fromKnown x) (terms images)

-- A derivation from t, and tσ. Guessing tσ saves matching t at each place of the last term.
data Loop = Loop Derivation Term

loops :: Nat -> Shape -> [Symbol] -> Shape -> Allocator Loop
loops steps shape variables images =
  known Loop (derivations steps shape variables images) (terms shape)

linkedBy :: (Term -> Term -> Bool) -> [Term] -> Bool
linkedBy related ts = pairwise related ts (tail ts)

somewhere :: (Term -> Term -> Bool) -> [Term] -> Bool
somewhere related ts = or (zipWith related ts (tail ts))

-- Where the checker may reject a derivation, it should not come back with other padding, or with
-- another image of a variable that the start lacks.
canonical :: System -> Term -> Substitution -> [Term] -> Bool
canonical system start sigma guesses = case restriction system of
  Full -> True
  _ ->
    all (wellFormed (signature system)) (guesses ++ map snd sigma)
      && and [anySubterm ((== x) . root) start || root image == fixed | (x, image) <- sigma]

-- t ->+ C[tσ]. All steps but the first may idle, so that shorter loops count too.
--
-- The strategy is asked about the first round and the hole. The checker decides the later rounds.
loop :: System -> Loop -> Bool
loop system (Loop (Derivation ts@(start : rest) sigma) again) =
  all (wellFormed (signature system)) ts
    && step strategy (rules system) start (head rest)
    && linkedBy (\s t -> step strategy (rules system) s t || equal s t) rest
    && maybe True (\(strictRules, _) -> somewhere (step strategy strictRules) ts) (strict system)
    && anyReachable strategy (equal again) (last ts)
    && instanceOf sigma again start
    && canonical system start sigma [again]
  where
    strategy = strategyOf (restriction system)

-- A chain of dependency pairs from t to tσ: a loop without the contexts that its root steps leave
-- behind. Its terms are smaller than the loop's, and its parallel steps fewer.
chain :: System -> Derivation -> Bool
chain system (Derivation ts@(start : rest) sigma) =
  all (wellFormed (signature system)) ts
    && stepAtRoot strategy (pairs system) start (head rest)
    && linkedBy link rest
    && maybe True (\sides -> somewhere (singleLink sides) ts) (strict system)
    && instanceOf sigma (last ts) start
    && canonical system start sigma []
  where
    strategy = strategyOf (restriction system)
    link s t = stepAtRoot strategy (pairs system) s t || parallelStepBelow strategy (rules system) s t
    singleLink (rs, ps) s t = stepAtRoot strategy ps s t || stepBelow strategy rs s t
