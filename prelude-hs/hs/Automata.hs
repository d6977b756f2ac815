-- Tree automata whose terms can be rewritten for ever (Endrullis and Zantema).
--
-- A rule l -> r is safe at a state if r reaches that state whenever l does. Suppose that a state
-- accepts some term, and that each of its runs passes a redex of a rule that is safe there.
-- Contracting that redex gives another accepted term, and so the rules do not terminate.
--
-- The signature has sorts, and each sort has states of its own.
module Automata where

import Co4
import Co4.Count ((!!))
import Prelude hiding ((!!))

-- For each state of one sort, whether it is in the set.
type States = [Bool]

-- The transitions of one symbol into one state: a row for each state of the first argument, and so on.
data Table = Entry Bool | Rows [Table]

-- The transitions of one symbol: a table for each state of its sort.
type Transitions = [Table]

-- For arguments with these numbers of states, and a result with that many.
transitions :: [Nat] -> Nat -> Allocator Transitions
transitions arguments result = kList result (tables arguments)
  where
    tables [] = known Entry complete
    tables (count : rest) = known Rows (kList count (tables rest))

-- A term whose leaves may be sets of states. A symbol is the index of its transitions.
data Term = Given States | App Nat [Term]

-- The states that a term can reach.
reach :: [Transitions] -> Term -> States
reach _ (Given states) = states
reach automaton (App f arguments) = targets (automaton !! f) (map (reach automaton) arguments)

targets :: Transitions -> [States] -> States
targets [] _ = []
targets (table : others) arguments = applies table arguments : targets others arguments

-- Whether a table has a transition from one state of each set.
applies :: Table -> [States] -> Bool
applies (Entry isThere) _ = isThere
applies (Rows rows) (first : rest) = fromAny first rows
  where
    fromAny (q : qs) (row : more) = q && applies row rest || fromAny qs more
    fromAny _ _ = False

unionOf :: [States] -> States
unionOf = foldr1 (zipWith (||))

subsetOf :: States -> States -> Bool
subsetOf (p : ps) (q : qs) = (not p || q) && subsetOf ps qs
subsetOf _ _ = True

-- The instances of a rule, with a state for each variable that both sides have.
data Instance
  = Rewrite Term Term
  | Collapse Term Nat Nat -- the right side is a variable: its sort and its state

-- What the left sides see of a term is called its view. A case says that a symbol over arguments
-- with one of some views each has a certain view, and is a redex of some rules.
data Case = Case { symbol :: Nat, below :: [[Nat]], view :: Nat, redexOf :: [Nat] }

data System = System
  { rules :: [[Instance]]
  , cases :: [Case]
  , viewsOf :: [[Nat]] -- for each sort
  , producers :: [[Nat]] -- the symbols of each sort
  , foundations :: [(Nat, [Term])] -- a state, and terms over smaller states
  , isStrict :: Bool -- each rule is safe at all states or at none, as certifiers demand
  }

data Invariant = Invariant
  { automaton :: [Transitions]
  , safe :: [States] -- for each rule
  , above :: [[States]] -- for each sort and state, states that accept all its terms
  , stuck :: [States] -- for each view, at least the states with a run that passes no safe redex
  }

-- Given the profile of each symbol, and the number of states for each rule, sort and view.
invariants :: [([Nat], Nat)] -> [Nat] -> [Nat] -> [Nat] -> Allocator Invariant
invariants profiles ofRules ofSorts ofViews =
  known Invariant (each (uncurry transitions) profiles) (each sets ofRules) (each orders ofSorts) (each sets ofViews)
  where
    sets count = kList count complete
    orders count = kList count (sets count)

each :: (a -> Allocator b) -> [a] -> Allocator [b]
each allocator = allocatorList . map allocator

nonTerminating :: System -> Invariant -> Bool
nonTerminating system (Invariant automaton safe above stuck) =
  and (zipWith isSafe (rules system) safe)
    && (not (isStrict system) || all (\states -> all (== head states) states) safe)
    && and (zipWith isOrder above (producers system))
    && all passesOn (cases system)
    && all isFounded (foundations system)
    && any (not . and . stuckAmong) (viewsOf system)
  where
    isSafe instances states = all (keeps states) instances
    keeps states (Rewrite l r) = keptAt states (reach automaton l) (reach automaton r)
    keeps states (Collapse l sort q) = keptAt states (reach automaton l) (above !! sort !! q)
    keptAt (isSafe : ss) (before : bs) (after : as) = (not isSafe || not before || after) && keptAt ss bs as
    keptAt _ _ _ = True

    -- Each transition into a state also leads to those above it.
    isOrder order symbols = all (\f -> isUpward order (automaton !! f)) symbols
    isUpward order tables =
      and [not isAbove || low `within` high | (higher, low) <- zip order tables, (isAbove, high) <- zip higher tables]
    within (Entry p) (Entry q) = not p || q
    within (Rows ps) (Rows qs) = and (zipWith within ps qs)

    stuckAmong views = unionOf (map (stuck !!) views)
    passesOn (Case f below view redexOf) =
      targets (automaton !! f) (map stuckAmong below) `subsetOf` unionOf (stuck !! view : map (safe !!) redexOf)

    -- So every state accepts a term. It also rules out most renumberings of one automaton.
    isFounded (q, terms) = any (\t -> reach automaton t !! q) terms
