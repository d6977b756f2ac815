-- Small constraints, for the tests of the command.

data Light = Red | Amber | Green
data Tree = Leaf | Node Tree Tree

constraint :: Nat -> (Nat, Nat) -> Bool
constraint n (a, b) = 1 < a && a <= b && a * b == n

changes :: (Light, Light) -> Bool
changes (before, after) = before /= after

anyList :: [Bool] -> Bool
anyList _ = True

anyTree :: Tree -> Bool
anyTree _ = True

multiplies :: (Nat, Nat, Nat) -> Bool
multiplies (a, b, c) = a * b == c

-- | Never ends, whatever the argument.
spin :: Nat -> Bool
spin n = not (spin (n + 1))

runaway :: Bool -> Bool
runaway b = b && spin 0

-- | Ends for every number, but only the number's value says when.
countDown :: Nat -> Nat
countDown n = if n == 0 then 0 else 1 + countDown (n - 1)

reaches :: Nat -> Nat -> Bool
reaches goal n = countDown n == goal

neverTrue :: Nat -> Bool
neverTrue n = n /= 0 && neverTrue (n - 1)

-- | Makes @2 ^ n@ calls, no two alike, so that no memo helps.
dawdle :: Nat -> Bool
dawdle n = visit n 1
  where
    visit depth k = depth == 0 || visit (depth - 1) (2 * k) && visit (depth - 1) (2 * k + 1)
