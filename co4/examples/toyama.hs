-- Toyama's looping derivation, stated literally as in the case study of Bau and Waldmann: each
-- step holds its terms, its rule, its position and its substitution.
--
--   co4 solve co4/examples/toyama.hs --param toyama --unknown 'loops 3 2'
module Toyama where

import Co4

data Name = X | Y deriving (Eq, Show, Enum, Bounded)
data Term = V Name | F Term Term Term | A | B | C deriving (Eq, Show)
data Rule = Rule Term Term deriving (Eq, Show)

data List a = Nil | Cons a (List a) deriving Show
data Pair a b = Pair a b deriving Show

data Pos = First | Second | Third deriving (Eq, Show, Enum, Bounded)
type TRS = List Rule
type Substitution = List (Pair Name Term)

-- Step s (Rule l r) p σ t claims that s|p = lσ and t = s[rσ]p.
data Step = Step Term Rule (List Pos) Substitution Term deriving Show
type Derivation = List Step

-- A derivation from s to t, and a position p and a substitution σ with t|p = sσ.
data Loop = Loop Derivation (List Pos) Substitution deriving Show

toyama :: TRS
toyama =
  Cons (Rule (F A B x) (F x x x)) $
  Cons (Rule (F x y C) x) $
  Cons (Rule (F x y C) y) Nil
  where
    x = V X
    y = V Y

constraint :: TRS -> Loop -> Bool
constraint _ (Loop Nil _ _) = False
constraint trs (Loop derivation@(Cons (Step start _ _ _ _) _) position sigma) =
  case derive trs start derivation of
    Nothing -> False
    Just end -> subterm position end == Just (apply sigma start)

-- The last term of a derivation from the given term, if all its steps are right.
derive :: TRS -> Term -> Derivation -> Maybe Term
derive _ term Nil = Just term
derive trs term (Cons step@(Step s _ _ _ t) rest)
  | term == s && isStep trs step = derive trs t rest
  | otherwise = Nothing

isStep :: TRS -> Step -> Bool
isStep trs (Step s rule@(Rule l r) position sigma t) =
  member rule trs
    && subterm position s == Just (apply sigma l)
    && replace position s (apply sigma r) == t

member :: Rule -> TRS -> Bool
member _ Nil = False
member rule (Cons first rest) = rule == first || member rule rest

subterm :: List Pos -> Term -> Maybe Term
subterm Nil t = Just t
subterm (Cons First p) (F t _ _) = subterm p t
subterm (Cons Second p) (F _ t _) = subterm p t
subterm (Cons Third p) (F _ _ t) = subterm p t
subterm _ _ = Nothing

replace :: List Pos -> Term -> Term -> Term
replace Nil _ new = new
replace (Cons First p) (F a b c) new = F (replace p a new) b c
replace (Cons Second p) (F a b c) new = F a (replace p b new) c
replace (Cons Third p) (F a b c) new = F a b (replace p c new)
replace _ t _ = t

apply :: Substitution -> Term -> Term
apply sigma (V name) = image sigma name
apply sigma (F a b c) = F (apply sigma a) (apply sigma b) (apply sigma c)
apply _ constant = constant

image :: Substitution -> Name -> Term
image Nil name = V name
image (Cons (Pair other t) rest) name = if name == other then t else image rest name

-- Loops of up to this many steps, in which all terms, those of the rules too, are within a depth.
loops :: Nat -> Nat -> Allocator Loop
loops steps depth = known Loop (upTo steps step) position substitution
  where
    step = known Step term (known Rule term term) position substitution term
    term = terms depth
    position = upTo depth complete
    substitution = upTo 2 (known Pair complete term)

terms :: Nat -> Allocator Term
terms 0 = unions [known V complete, known A, known B, known C]
terms depth = terms 0 `union` known F below below below
  where
    below = terms (depth - 1)

upTo :: Nat -> Allocator a -> Allocator (List a)
upTo 0 _ = known Nil
upTo n element = known Nil `union` known Cons element (upTo (n - 1) element)
