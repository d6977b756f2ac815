-- The assignments that refute a formula.
module Tautology where

import Co4
import Data.Map (Map)
import qualified Data.Map as M

infixr 1 :=>
infixr 2 :|
infixr 3 :&

data Prop = Var Char | Not Prop | Prop :& Prop | Prop :| Prop | Prop :=> Prop

eval :: Map Char Bool -> Prop -> Bool
eval env (Var x) = M.findWithDefault False x env
eval env (Not p) = not (eval env p)
eval env (p :& q) = eval env p && eval env q
eval env (p :| q) = eval env p || eval env q
eval env (p :=> q) = eval env p <= eval env q

constraint :: [Bool] -> Bool
constraint bs = not $ eval (M.fromList $ zip ['a' ..] bs) (Var 'a' :| Var 'b' :=> Var 'c' :& Not (Var 'd'))

unknown :: Allocator [Bool]
unknown = kList 4 complete
