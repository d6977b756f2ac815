-- Halving, by running the paper's `double` backwards.
--
--   co4 solve co4/examples/double.hs --param 'S (S (S (S (S (S Z)))))' --depth 8
module Double where

data N = Z | S N deriving (Eq, Show)

double :: N -> N
double Z = Z
double (S x) = S (S (double x))

constraint :: N -> N -> Bool
constraint whole half = double half == whole
