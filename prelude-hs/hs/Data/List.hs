-- | The prelude has nearly all of these.
module Data.List
  ( (++), head, last, tail, init, uncons, unsnoc, singleton, null, length, map, reverse
  , intersperse, intercalate, transpose, subsequences, permutations, foldl, foldl', foldl1, foldl1'
  , foldr, foldr1, concat, concatMap, and, or, any, all, sum, product, maximum, minimum, scanl
  , scanl1, scanr, scanr1, mapAccumL, mapAccumR, iterate, repeat, replicate, cycle, unfoldr, take
  , drop, splitAt, takeWhile, dropWhile, dropWhileEnd, span, break, stripPrefix, group, inits
  , tails, isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf, elem, notElem, lookup, find, filter
  , partition, (!?), (!!), elemIndex, elemIndices, findIndex, findIndices, zip, zip3, zip4, zipWith
  , zipWith3, zipWith4, unzip, unzip3, lines, words, unlines, unwords, nub, delete, (\\), union
  , intersect, sort, sortOn, insert, nubBy, deleteBy, deleteFirstsBy, unionBy, intersectBy, groupBy
  , sortBy, insertBy, maximumBy, minimumBy, genericLength, genericTake, genericDrop, genericSplitAt
  , genericIndex, genericReplicate, scanl', iterate', unzip4
  ) where

scanl' :: (b -> a -> b) -> b -> [a] -> [b]
scanl' f z xs = z `seq` z : (if null xs then [] else scanl' f (f z (head xs)) (tail xs))

iterate' :: (a -> a) -> a -> [a]
iterate' step x = let next = step x in next `seq` x : iterate' step next

unzip4 :: [(a, b, c, d)] -> ([a], [b], [c], [d])
unzip4 = foldr (\(w, x, y, z) ~(ws, xs, ys, zs) -> (w : ws, x : xs, y : ys, z : zs)) ([], [], [], [])
