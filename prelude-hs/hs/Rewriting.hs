-- Terms, rules and root steps, for any signature.
--
-- The rules are known and the terms are not, so each function here is a relation between terms
-- that have been guessed, and its recursion over a rule unrolls while the formula is made.
module Rewriting where

import Co4

type Symbol = Nat

-- A term, padded to a fixed shape: a node has all the children that the shape gives its place, and
-- those beyond the arity of its symbol are blank. A variable is a symbol without arguments.
data Term = Node Symbol [Term]

blank :: Symbol
blank = 0

root :: Term -> Symbol
root (Node f _) = f

-- The symbols that may stand at a place, and the places below it.
data Shape = Shape [Symbol] [Shape]

terms :: Shape -> Allocator Term
terms (Shape symbols places) =
  known Node (unions (map fromKnown symbols)) (allocatorList (map terms places))

-- Symbols, and for each of their arguments the symbols that may stand at its root.
data Profile = Profile [Symbol] [[Symbol]]

wellFormed :: [Profile] -> Term -> Bool
wellFormed _ (Node _ []) = True
wellFormed signature (Node f children) = all obeyed signature && all (wellFormed signature) children
  where
    obeyed (Profile symbols sorts) = f `notElem` symbols || sorted sorts children
    sorted _ [] = True
    sorted [] padding = all ((== blank) . root) padding
    sorted (sort : sorts) (t : ts) = root t `elem` sort && sorted sorts ts

-- Whether a relation holds wherever both lists have an element.
pairwise :: (a -> b -> Bool) -> [a] -> [b] -> Bool
pairwise related (x : xs) (y : ys) = related x y && pairwise related xs ys
pairwise _ _ _ = True

-- Equality up to padding, which differs from place to place.
equal :: Term -> Term -> Bool
equal (Node f ss) (Node g ts) = f == g && pairwise equal ss ts

anySubterm :: (Term -> Bool) -> Term -> Bool
anySubterm holds t@(Node f children) = f /= blank && holds t || any (anySubterm holds) children

-- A side of a rule.
data Pattern = Var Nat | App Symbol [Pattern]

data Rule = Rule Pattern Pattern

-- Whether a term has the symbols of a pattern.
fits :: Pattern -> Term -> Bool
fits (Var _) _ = True
fits (App f patterns) (Node g children) = f == g && pairwise fits patterns children

-- Each occurrence of a variable, with the subterm that stands there.
bindings :: Pattern -> Term -> [(Nat, Term)]
bindings (Var x) t = [(x, t)]
bindings (App _ patterns) (Node _ children) = concat (zipWith bindings patterns children)

-- Whether the bindings are a substitution.
consistent :: [(Nat, Term)] -> Bool
consistent [] = True
consistent ((x, t) : rest) =
  and [equal t u | (y, u) <- rest, x == y] && consistent [b | b@(y, _) <- rest, x /= y]

-- s = lσ and t = rσ, for some rule l -> r and some σ.
rootStep :: [Rule] -> Term -> Term -> Bool
rootStep rules s t = any applies rules
  where
    applies (Rule l r) = fits l s && fits r t && consistent (bindings l s ++ bindings r t)

-- A variable that stands for a different one at each of its occurrences. Left-linear rules cannot
-- tell variables apart, so they need no other.
wildcard :: Symbol
wildcard = 1

-- A variable that no substitution changes.
fixed :: Symbol
fixed = 2

type Substitution = [(Symbol, Term)]

-- t = sσ
instanceOf :: Substitution -> Term -> Term -> Bool
instanceOf sigma t@(Node g ts) (Node f ss) =
  f == wildcard
    || any (\(x, image) -> f == x && equal image t) sigma
    || all (\(x, _) -> f /= x) sigma && f == g && pairwise (instanceOf sigma) ts ss
