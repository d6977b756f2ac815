-- Looping derivations of a term rewrite system. Needs Rewriting.
module TermLoop where

data System = System
  { signature :: [Profile]
  , rules :: [Rule]
  , pairs :: [Rule] -- dependency pairs; only chains use them
  }

-- The terms of a derivation, and a substitution.
data Derivation = Derivation [Term] Substitution

-- Derivations of this many steps, with substitutions of these variables.
derivations :: Nat -> Shape -> [Symbol] -> Shape -> Allocator Derivation
derivations steps shape variables images =
  knownDerivation (kList (steps + 1) (terms shape)) (allocatorList (map entry variables))
  where
    entry x = knownTuple2 (fromKnown x) (terms images)

-- A derivation from t, and tσ. Guessing tσ saves matching t at each place of the last term.
data Loop = Loop Derivation Term

loops :: Nat -> Shape -> [Symbol] -> Shape -> Allocator Loop
loops steps shape variables images =
  knownLoop (derivations steps shape variables images) (terms shape)

linkedBy :: (Term -> Term -> Bool) -> [Term] -> Bool
linkedBy related ts = pairwise related ts (tail ts)

-- t ->+ C[tσ]. All steps but the first may idle, so that shorter loops count too.
loop :: System -> Loop -> Bool
loop system (Loop (Derivation ts@(start : rest) sigma) again) =
  all (wellFormed (signature system)) ts
    && step (rules system) start (head rest)
    && linkedBy (\s t -> step (rules system) s t || equal s t) rest
    && anySubterm (equal again) (last ts)
    && instanceOf sigma again start

-- A chain of dependency pairs from t to tσ: a loop without the contexts that its root steps leave
-- behind. Its terms are smaller than the loop's, and its parallel steps fewer.
chain :: System -> Derivation -> Bool
chain system (Derivation ts@(start : rest) sigma) =
  all (wellFormed (signature system)) ts
    && rootStep (pairs system) start (head rest)
    && linkedBy link rest
    && instanceOf sigma (last ts) start
  where
    link s t = rootStep (pairs system) s t || parallelStepBelow (rules system) s t
