-- | What every program may use: the finite part of Haskell's Prelude and of Data.List.
--
-- The compiler itself provides Bool, Nat, lists and tuples, and
-- undefined assertKnown seq == < && || + - * div mod andNat orNat xorNat.
--
-- Both branches of an unknown test are encoded, and equal calls are shared. So a function
-- recurses on a list wherever it can, and makes the same recursive call in every branch.
module Prelude where

infixr 9 .
infixl 9 !!, !?
infixr 8 ^
infixl 7 `quot`, `rem`
infixr 5 ++
infix 5 \\
infix 4 /=, <=, >, >=, `elem`, `notElem`
infixl 1 &
infixl 0 `on`
infixr 0 $, $!

data Maybe a = Nothing | Just a
data Either a b = Left a | Right b
data Ordering = LT | EQ | GT

-- * Functions

id :: a -> a
id x = x

const :: a -> b -> a
const x _ = x

flip :: (a -> b -> c) -> b -> a -> c
flip f y x = f x y

(.) :: (b -> c) -> (a -> b) -> a -> c
(f . g) x = f (g x)

($), ($!) :: (a -> b) -> a -> b
f $ x = f x
f $! x = x `seq` f x

(&) :: a -> (a -> b) -> b
x & f = f x

on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on combine key x y = combine (key x) (key y)

asTypeOf :: a -> a -> a
asTypeOf x _ = x

until :: (a -> Bool) -> (a -> a) -> a -> a
until done step x = if done x then x else until done step (step x)

-- * Truth and order

otherwise :: Bool
otherwise = True

not :: Bool -> Bool
not False = True
not True = False

xor2 :: Bool -> Bool -> Bool
xor2 x y = x /= y

bool :: a -> a -> Bool -> a
bool no yes test = if test then yes else no

(/=) :: Eq a => a -> a -> Bool
x /= y = not (x == y)

(<=), (>), (>=) :: Ord a => a -> a -> Bool
x <= y = not (y < x)
x > y = y < x
x >= y = not (x < y)

max, min :: Ord a => a -> a -> a
max x y = if y < x then x else y
min x y = if y < x then y else x

compare :: Ord a => a -> a -> Ordering
compare x y
  | x < y = LT
  | x == y = EQ
  | otherwise = GT

comparing :: Ord b => (a -> b) -> a -> a -> Ordering
comparing key x y = compare (key x) (key y)

-- * Numbers

nat, fromIntegral, fromInteger, toInteger, shiftLNat, shiftRNat :: Nat -> Nat
nat n = n
fromIntegral = nat
fromInteger = nat
toInteger = nat
shiftLNat n = n * 2
shiftRNat n = n `div` 2

even, odd, isZeroNat :: Nat -> Bool
even n = andNat n 1 == 0
odd n = andNat n 1 == 1
isZeroNat n = n == 0

eqNat, gtNat, geNat, leNat, ltNat :: Nat -> Nat -> Bool
eqNat m n = m == n
gtNat m n = m > n
geNat m n = m >= n
leNat m n = m <= n
ltNat m n = m < n

maxNat, minNat, plusNat, timesNat, subtract, quot, rem, gcd, lcm, (^) :: Nat -> Nat -> Nat
maxNat m n = max m n
minNat m n = min m n
plusNat m n = m + n
timesNat m n = m * n
subtract m n = n - m
quot m n = div m n
rem m n = mod m n
gcd m n = if n == 0 then m else gcd n (m `mod` n)
lcm m n = if n == 0 || m == 0 then 0 else m `div` gcd m n * n
m ^ n
  | n == 0 = 1
  | n == 1 = m
  | otherwise = (m * m) ^ (n `div` 2) * (if odd n then m else 1)

divMod, quotRem :: Nat -> Nat -> (Nat, Nat)
divMod m n = if n == 0 then undefined else m `seq` (div m n, mod m n)
quotRem m n = divMod m n

-- * Enum and Bounded
--
-- For Nat, a method is the function of its name. For an enumeration, the compiler calls the one
-- that ends in In, with the list of all constructors.

succ, pred, fromEnum, toEnum :: Nat -> Nat
succ n = n + 1
pred n = n - 1
fromEnum = nat
toEnum = nat

minBound :: Nat
minBound = 0

enumFromTo :: Nat -> Nat -> [Nat]
enumFromTo from to = if to < from then [] else from : enumFromTo (from + 1) to

enumFromThenTo :: Nat -> Nat -> Nat -> [Nat]
enumFromThenTo from next to = if next < from then down from else up from
  where
    up n = if to < n then [] else n : up (n + (next - from))
    down n = if n < to then [] else n : (if n < from - next then [] else down (n - (from - next)))

minBoundIn, maxBoundIn :: [a] -> a
minBoundIn = head
maxBoundIn = last

fromEnumIn :: [a] -> a -> Nat
fromEnumIn values x = fromJust (lookup x (zip values (enumFromTo 0 (length values))))

toEnumIn :: [a] -> Nat -> a
toEnumIn = (!!)

succIn, predIn :: [a] -> a -> a
succIn values x = fromJust (lookup x (zip values (tail values)))
predIn values x = succIn (reverse values) x

enumFromIn :: [a] -> a -> [a]
enumFromIn values from = dropWhile (< from) values

enumFromToIn, enumFromThenIn :: [a] -> a -> a -> [a]
enumFromToIn values from to = takeWhile (<= to) (enumFromIn values from)
enumFromThenIn values from next =
  enumFromThenToIn values from next (if next < from then head values else last values)

enumFromThenToIn :: [a] -> a -> a -> a -> [a]
enumFromThenToIn values from next to = map (values !!) (enumFromThenTo (at from) (at next) (at to))
  where at = fromEnumIn values

-- * Pairs, Maybe and Either

fst :: (a, b) -> a
fst (x, _) = x

snd :: (a, b) -> b
snd (_, y) = y

swap :: (a, b) -> (b, a)
swap (x, y) = (y, x)

curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f pair = f (fst pair) (snd pair)

maybe :: b -> (a -> b) -> Maybe a -> b
maybe fallback _ Nothing = fallback
maybe _ f (Just x) = f x

isJust, isNothing :: Maybe a -> Bool
isJust Nothing = False
isJust (Just _) = True
isNothing m = not (isJust m)

fromJust :: Maybe a -> a
fromJust m = fromMaybe undefined m

fromMaybe :: a -> Maybe a -> a
fromMaybe fallback Nothing = fallback
fromMaybe _ (Just x) = x

maybeToList :: Maybe a -> [a]
maybeToList Nothing = []
maybeToList (Just x) = [x]

listToMaybe :: [a] -> Maybe a
listToMaybe [] = Nothing
listToMaybe (x : _) = Just x

catMaybes :: [Maybe a] -> [a]
catMaybes ms = mapMaybe id ms

mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe _ [] = []
mapMaybe f (x : xs) = case f x of
  Nothing -> mapMaybe f xs
  Just y -> y : mapMaybe f xs

either :: (a -> c) -> (b -> c) -> Either a b -> c
either f _ (Left x) = f x
either _ g (Right y) = g y

isLeft, isRight :: Either a b -> Bool
isLeft (Left _) = True
isLeft (Right _) = False
isRight e = not (isLeft e)

fromLeft :: a -> Either a b -> a
fromLeft fallback e = either id (const fallback) e

fromRight :: b -> Either a b -> b
fromRight fallback e = either (const fallback) id e

lefts :: [Either a b] -> [a]
lefts es = mapMaybe (either Just (const Nothing)) es

rights :: [Either a b] -> [b]
rights es = mapMaybe (either (const Nothing) Just) es

partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers [] = ([], [])
partitionEithers (Left x : es) = (x : lefts es, rights es)
partitionEithers (Right y : es) = (lefts es, y : rights es)

-- * Parts of lists

null :: [a] -> Bool
null [] = True
null _ = False

length, genericLength :: [a] -> Nat
length [] = 0
length (_ : xs) = length xs + 1
genericLength = length

head, last :: [a] -> a
head [] = undefined
head (x : _) = x
last [] = undefined
last (x : xs) = if null xs then x else last xs

tail, init :: [a] -> [a]
tail [] = undefined
tail (_ : xs) = xs
init [] = undefined
init (x : xs) = if null xs then [] else x : init xs

uncons :: [a] -> Maybe (a, [a])
uncons [] = Nothing
uncons (x : xs) = Just (x, xs)

unsnoc :: [a] -> Maybe ([a], a)
unsnoc xs = if null xs then Nothing else Just (init xs, last xs)

(!?) :: [a] -> Nat -> Maybe a
[] !? _ = Nothing
(x : xs) !? n = if n == 0 then Just x else xs !? (n - 1)

(!!) :: [a] -> Nat -> a
[] !! _ = undefined
(x : xs) !! n = if n == 0 then x else xs !! (n - 1)

take, drop :: Nat -> [a] -> [a]
take n xs = if n == 0 || null xs then [] else head xs : take (n - 1) (tail xs)
drop n xs = if n == 0 || null xs then xs else drop (n - 1) (tail xs)

splitAt :: Nat -> [a] -> ([a], [a])
splitAt n xs = if n == 0 || null xs then ([], xs) else (take n xs, drop n xs)

filter, takeWhile, dropWhile, dropWhileEnd :: (a -> Bool) -> [a] -> [a]
filter _ [] = []
filter p (x : xs) = if p x then x : filter p xs else filter p xs
takeWhile _ [] = []
takeWhile p (x : xs) = if p x then x : takeWhile p xs else []
dropWhile _ [] = []
dropWhile p (x : xs) = if p x then dropWhile p xs else x : xs
dropWhileEnd p xs = foldr (\x rest -> if p x && null rest then [] else x : rest) [] xs

span, break, partition :: (a -> Bool) -> [a] -> ([a], [a])
span _ [] = ([], [])
span p (x : xs) = if p x then (x : takeWhile p xs, dropWhile p xs) else ([], x : xs)
break p xs = span (not . p) xs
partition _ [] = ([], [])
partition p (x : xs) = if p x then (x : fst rest, snd rest) else (fst rest, x : snd rest)
  where rest = partition p xs

genericIndex = (!!)
genericTake = take
genericDrop = drop
genericSplitAt = splitAt
genericReplicate = replicate

inits, tails, subsequences, permutations :: [a] -> [[a]]
inits xs = [] : (if null xs then [] else map (head xs :) (inits (tail xs)))
tails xs = xs : (if null xs then [] else tails (tail xs))
subsequences xs = [] : nonEmpty xs
  where
    nonEmpty [] = []
    nonEmpty (y : ys) = [y] : concatMap (\zs -> [zs, y : zs]) (nonEmpty ys)
permutations xs = xs : moving [] xs
  where
    moving _ [] = []
    moving seen (y : ys) = concatMap (before y ys) (permutations seen) ++ moving (y : seen) ys
    before _ _ [] = []
    before y ys (z : zs) = (y : z : zs ++ ys) : map (z :) (before y ys zs)

group :: Eq a => [a] -> [[a]]
group xs = groupBy (==) xs

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _ [] = []
groupBy same (x : xs) = (x : takeWhile (same x) xs) : groupBy same (dropWhile (same x) xs)

-- * Building lists

singleton :: a -> [a]
singleton x = [x]

(++) :: [a] -> [a] -> [a]
[] ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)

map :: (a -> b) -> [a] -> [b]
map _ [] = []
map f (x : xs) = f x : map f xs

concat :: [[a]] -> [a]
concat xss = foldr (++) [] xss

concatMap :: (a -> [b]) -> [a] -> [b]
concatMap _ [] = []
concatMap f (x : xs) = f x ++ concatMap f xs

reverse :: [a] -> [a]
reverse xs = foldl (flip (:)) [] xs

replicate :: Nat -> a -> [a]
replicate n x = if n == 0 then [] else x : replicate (n - 1) x

iterate :: (a -> a) -> a -> [a]
iterate step x = x : iterate step (step x)

repeat :: a -> [a]
repeat x = x : repeat x

cycle :: [a] -> [a]
cycle [] = undefined
cycle xs = again where again = xs ++ again

-- Only the step knows whether the list ends. So a start is made at once, as long as recursion on an
-- unknown is ever unrolled, and the rest as far as it is used.
unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr step seed = from 0 seed
  where
    from made state = case step state of
      Nothing -> []
      Just (x, next) -> x : (if made == 1024 then later next else from (made + 1) next)
    later state = map (fst . fromJust) (takeWhile isJust (iterate (step . snd . fromJust) (step state)))

intersperse :: a -> [a] -> [a]
intersperse _ [] = []
intersperse gap (x : xs) = x : concatMap (\y -> [gap, y]) xs

intercalate :: [a] -> [[a]] -> [a]
intercalate gap xss = concat (intersperse gap xss)

transpose :: [[a]] -> [[a]]
transpose [] = []
transpose ([] : rows) = transpose rows
transpose ((x : xs) : rows) = (x : map head others) : transpose (xs : map tail others)
  where others = filter (not . null) rows

zip :: [a] -> [b] -> [(a, b)]
zip xs ys = zipWith (,) xs ys

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 xs ys zs = zipWith3 (,,) xs ys zs

zip4 :: [a] -> [b] -> [c] -> [d] -> [(a, b, c, d)]
zip4 ws xs ys zs = zipWith4 (,,,) ws xs ys zs

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys
zipWith _ _ _ = []

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f (x : xs) (y : ys) (z : zs) = f x y z : zipWith3 f xs ys zs
zipWith3 _ _ _ _ = []

zipWith4 :: (a -> b -> c -> d -> e) -> [a] -> [b] -> [c] -> [d] -> [e]
zipWith4 f ws xs ys zs = zipWith id (zipWith3 f ws xs ys) zs

unzip :: [(a, b)] -> ([a], [b])
unzip ps = foldr (\(x, y) rest -> (x : fst rest, y : snd rest)) ([], []) ps

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 ts = foldr (\(x, y, z) ~(xs, ys, zs) -> (x : xs, y : ys, z : zs)) ([], [], []) ts

-- * Folds

foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _ z [] = z
foldr f z (x : xs) = f x (foldr f z xs)

foldl, foldl' :: (b -> a -> b) -> b -> [a] -> b
foldl _ z [] = z
foldl f z (x : xs) = foldl f (f z x) xs
foldl' _ z [] = z
foldl' f z (x : xs) = z `seq` foldl' f (f z x) xs

foldr1, foldl1, foldl1' :: (a -> a -> a) -> [a] -> a
foldr1 f xs = if null (tail xs) then head xs else f (head xs) (foldr1 f (tail xs))
foldl1 f xs = foldl f (head xs) (tail xs)
foldl1' f xs = foldl' f (head xs) (tail xs)

scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f z xs = z : (if null xs then [] else scanl f (f z (head xs)) (tail xs))

scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr f z xs = foldr (\x rest -> f x (head rest) : rest) [z] xs

scanl1, scanr1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ [] = []
scanl1 f (x : xs) = scanl f x xs
scanr1 _ [] = []
scanr1 f (x : xs) = if null xs then [x] else f x (head rest) : rest
  where rest = scanr1 f xs

mapAccumL, mapAccumR :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumL _ s [] = (s, [])
mapAccumL f s (x : xs) = (fst rest, snd here : snd rest)
  where
    here = f s x
    rest = mapAccumL f (fst here) xs
mapAccumR _ s [] = (s, [])
mapAccumR f s (x : xs) = (fst here, snd here : snd rest)
  where
    here = f (fst rest) x
    rest = mapAccumR f s xs

and, or :: [Bool] -> Bool
and [] = True
and (x : xs) = x && and xs
or [] = False
or (x : xs) = x || or xs

all, any :: (a -> Bool) -> [a] -> Bool
all _ [] = True
all p (x : xs) = p x && all p xs
any _ [] = False
any p (x : xs) = p x || any p xs

sum, product :: [Nat] -> Nat
sum ns = foldr (+) 0 ns
product ns = foldr (*) 1 ns

maximum, minimum :: Ord a => [a] -> a
maximum xs = foldl1 max xs
minimum xs = foldl1 min xs

maximumBy, minimumBy :: (a -> a -> Ordering) -> [a] -> a
maximumBy order xs = foldl1 (\x y -> if order x y == GT then x else y) xs
minimumBy order xs = foldl1 (\x y -> if order x y == GT then y else x) xs

-- * Searching

elem, notElem :: Eq a => a -> [a] -> Bool
elem _ [] = False
elem x (y : ys) = x == y || elem x ys
notElem x ys = not (elem x ys)

lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _ [] = Nothing
lookup key ((k, value) : rest) = if key == k then Just value else lookup key rest

find :: (a -> Bool) -> [a] -> Maybe a
find _ [] = Nothing
find p (x : xs) = if p x then Just x else find p xs

findIndex :: (a -> Bool) -> [a] -> Maybe Nat
findIndex p xs = listToMaybe (findIndices p xs)

findIndices :: (a -> Bool) -> [a] -> [Nat]
findIndices p xs = from 0 xs
  where
    from _ [] = []
    from i (y : ys) = if p y then i : from (i + 1) ys else from (i + 1) ys

elemIndex :: Eq a => a -> [a] -> Maybe Nat
elemIndex x xs = findIndex (x ==) xs

elemIndices :: Eq a => a -> [a] -> [Nat]
elemIndices x xs = findIndices (x ==) xs

isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf [] _ = True
isPrefixOf _ [] = False
isPrefixOf (x : xs) (y : ys) = x == y && isPrefixOf xs ys
isSuffixOf xs ys = fits xs ys
  where
    fits [] surplus = xs == foldl (\rest _ -> tail rest) ys surplus
    fits (_ : us) vs = not (null vs) && fits us (tail vs)
isInfixOf xs ys = any (isPrefixOf xs) (tails ys)
isSubsequenceOf [] _ = True
isSubsequenceOf _ [] = False
isSubsequenceOf us@(x : xs) (y : ys) =
  if x == y then isSubsequenceOf xs ys else isSubsequenceOf us ys

stripPrefix :: Eq a => [a] -> [a] -> Maybe [a]
stripPrefix [] ys = Just ys
stripPrefix _ [] = Nothing
stripPrefix (x : xs) (y : ys) = if x == y then stripPrefix xs ys else Nothing

-- * Lists as sets

nub :: Eq a => [a] -> [a]
nub xs = nubBy (==) xs

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy same xs = after [] xs
  where
    after _ [] = []
    after seen (y : ys) = if old then rest else y : rest
      where
        old = any (`same` y) seen
        rest = after (if old then seen else y : seen) ys

delete :: Eq a => a -> [a] -> [a]
delete x ys = deleteBy (==) x ys

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _ _ [] = []
deleteBy same x (y : ys) = if same x y then ys else y : deleteBy same x ys

-- The compiler calls unionList where union is applied to lists.
(\\), intersect, unionList :: Eq a => [a] -> [a] -> [a]
xs \\ ys = deleteFirstsBy (==) xs ys
intersect xs ys = intersectBy (==) xs ys
unionList xs ys = unionBy (==) xs ys

deleteFirstsBy, intersectBy, unionBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
deleteFirstsBy same xs ys = foldl (flip (deleteBy same)) xs ys
intersectBy same xs ys = if null xs || null ys then [] else filter (\x -> any (same x) ys) xs
unionBy same xs ys = xs ++ deleteFirstsBy same (nubBy same ys) xs

-- * Sorting

sort :: Ord a => [a] -> [a]
sort xs = sortWhere (>) xs

sortBy :: (a -> a -> Ordering) -> [a] -> [a]
sortBy order xs = sortWhere (\x y -> order x y == GT) xs

-- A stable sort. Insertion suits the short lists that are unknown, and merging the long known ones.
sortWhere :: (a -> a -> Bool) -> [a] -> [a]
sortWhere after xs = if longer 64 xs then mergeAll (map singleton xs) else foldr place [] xs
  where
    longer _ [] = False
    longer n (_ : ys) = n == 0 || longer (n - 1) ys
    place x [] = [x]
    place x (y : ys) = if after x y then y : place x ys else x : y : ys
    mergeAll [] = []
    mergeAll [run] = run
    mergeAll runs = mergeAll (pairs runs)
    pairs [] = []
    pairs [run] = [run]
    pairs (us : vs : runs) = merge us vs : pairs runs
    merge us@(u : us') vs@(v : vs') = if after u v then v : merge us vs' else u : merge us' vs
    merge us vs = us ++ vs

sortOn :: Ord b => (a -> b) -> [a] -> [a]
sortOn key xs = sortBy (comparing key) (map (\x -> key x `seq` x) xs)

insert :: Ord a => a -> [a] -> [a]
insert x [] = [x]
insert x (y : ys) = if y < x then y : insert x ys else x : y : ys

insertBy :: (a -> a -> Ordering) -> a -> [a] -> [a]
insertBy _ x [] = [x]
insertBy order x (y : ys) = if order x y == GT then y : insertBy order x ys else x : y : ys
