-- Program synthesis: an arithmetic expression that maps given inputs to given outputs.
--
--   co4 solve co4/examples/synthesis.hs --param '[(0,1),(1,4),(2,11),(3,22)]' --depth 3
module Synthesis where

import Co4

data Expression = Input | One | Add Expression Expression | Multiply Expression Expression
  deriving Show

run :: Expression -> Nat -> Nat
run Input x = x
run One _ = 1
run (Add a b) x = run a x + run b x
run (Multiply a b) x = run a x * run b x

constraint :: [(Nat, Nat)] -> Expression -> Bool
constraint samples program = and [run program input == output | (input, output) <- samples]
