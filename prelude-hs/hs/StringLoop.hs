-- Looping forward closures of a string rewrite system.
--
-- A forward closure is a derivation that writes its start word from left to right: the first step is
-- at the left end, and each later one touches a letter that an earlier one wrote. A system loops
-- just if such a closure does (Geser and Zantema), and there are far fewer of them than derivations.
module StringLoop where

import Co4
import Co4.Count (drop, length)
import Data.List (isPrefixOf, tails)
import Prelude hiding (Word, drop, length)

type Letter = Nat

-- Ends with any number of blanks.
type Word = [Letter]

blank :: Letter
blank = 0

data Rule = Rule Word Word

-- The current word is the written part, followed by what is still unread of the start word.
data State = State { written :: Word, unread :: Word }

data Step = Step
  { rule :: Nat -- from 1; with 0 the step idles
  , skipped :: [Bool] -- for each place, whether it is left of the redex
  , overhang :: Nat -- how many letters of the redex were unread
  , result :: State
  }

data Closure = Closure Word [Step]

-- Closures over these letters and this many rules, with left sides up to a length.
closures :: [Letter] -> Nat -> Nat -> Nat -> Nat -> Nat -> Allocator Closure
closures letters rules longest steps startWidth width =
  known Closure (word startWidth) (kList steps step)
  where
    step = known Step (oneOf [0 .. rules]) (kList width complete) (oneOf [0 .. longest - 1]) state
    state = known State (word width) (word startWidth)
    word n = kList n (oneOf (blank : letters))
    oneOf = unions . map fromKnown

everywhere :: (a -> b -> Bool) -> [a] -> [b] -> Bool
everywhere related (x : xs) (y : ys) = related x y && everywhere related xs ys
everywhere _ _ _ = True

implies :: Bool -> Bool -> Bool
implies premise conclusion = not premise || conclusion

infixr 1 `implies`

first :: Word -> Letter
first [] = blank
first (a : _) = a

-- Equality up to blanks at the end.
equal :: Word -> Word -> Bool
equal [] [] = True
equal u v = first u == first v && equal (drop 1 u) (drop 1 v)

-- u = factor ++ rest
splits :: Word -> Word -> Word -> Bool
splits u [] rest = equal u rest
splits u (a : factor) rest = first u == a && splits (drop 1 u) factor rest

occursIn :: Word -> Word -> Bool
occursIn u v = any (begins u) (tails v)
  where
    begins [] _ = True
    begins (a : as) w = (a == blank || a == first w) && begins as (drop 1 w)

-- u ->+ puq, given the rules and the numbers of the weak ones.
loop :: ([Rule], [Nat]) -> Closure -> Bool
loop (rules, weak) (Closure start steps) =
  opens rules start (head steps)
    && everywhere (follows rules) steps (tail steps)
    && (null weak || any (\step -> rule step `notElem` (0 : weak)) steps)
    && equal (unread end) []
    && start `occursIn` written end
  where
    end = result (last steps)

-- The rule of a step has a property.
ruleOf :: Step -> [Rule] -> (Rule -> Bool) -> Bool
ruleOf step rules holds = everywhere (\n r -> rule step == n `implies` holds r) [1 .. length rules] rules

opens :: [Rule] -> Word -> Step -> Bool
opens rules start step@(Step n left _ (State v rest)) =
  n /= 0 && not (or left) && ruleOf step rules (\(Rule l r) -> splits start l rest && equal v r)

-- Only the last steps may idle, so that a short closure has one form.
follows :: [Rule] -> Step -> Step -> Bool
follows rules before step@(Step n left overhang (State v rest)) =
  (rule before == 0 `implies` n == 0)
    && (n == 0) == last left
    && (n == 0 `implies` overhang == 0)
    && everywhere implies (tail left) left
    && everywhere (\isLeft (a, b) -> isLeft `implies` a == b) left (zip u v)
    && and [overhang == k `implies` equal (drop k input) rest | k <- [0 .. longest - 1]]
    && ruleOf step rules applies
  where
    State u input = result before
    longest = maximum (1 : [length l | Rule l _ <- rules])
    places = zip (zipWith (\a b -> a && not b) (True : left) left) (zip (tails u) (tails v))

    applies (Rule [] _) = False -- it touches no letter
    applies (Rule l r) =
      and [isRedex `implies` matches l s && r `isPrefixOf` t | (isRedex, (s, t)) <- places]
        && and [overhang == k `implies` drop (length l - k) l `isPrefixOf` input | k <- [1 .. length l - 1]]
        && shifts (length l) (length r)
        && reaches (length l)

    -- The written letters of the redex agree with the left side, and there is one at least.
    matches l s = first s == first l && everywhere (\a b -> b == a || b == blank) (drop 1 l) (drop 1 s)

    -- What is right of the redex moves with the change of length. Once the start word is read, letters
    -- may fall off the end: the rest of the derivation does without them, so they are only context.
    shifts old new = moved left (drop old u) (drop new v)
    moved [] _ _ = True
    moved (isLeft : more) s t = (isLeft || first s == first t || null t && first rest == blank) && moved more (drop 1 s) (drop 1 t)

    -- A redex that ends left of the one before could have come first, so it has to.
    reaches size =
      overhang < size
        && everywhere implies (drop (size - 1) (skipped before)) left
        && and [isRedex `implies` endsAfter size s | (isRedex, (s, _)) <- places]
    endsAfter size s = and [(first (drop k s) == blank) == (overhang >= size - k) | k <- [1 .. size - 1]]
