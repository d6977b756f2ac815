//! Concrete evaluation agrees with GHC.

use std::fs;
use std::process::Command;

use crate::generator::{DECLARATIONS, generate};
use crate::output_of;
use crate::problem::{compile, evaluate, seeds};

/// GHC's own libraries, with `Nat` for `Int`, and the names that only co4 or a later GHC has.
///
/// `0 * undefined` is 0 for the `Natural` of GHC 9.0 but undefined for `Int` and `Integer`, so
/// multiplication is made strict.
const HEADER: &str = "\
import Control.Exception (SomeException, evaluate, try)
import Data.Bits (shiftL, shiftR, xor, (.&.), (.|.))
import Data.Bool
import Data.Either
import Data.Function
import Data.List hiding (length, take, drop, splitAt, replicate, (!!),
  findIndex, findIndices, elemIndex, elemIndices, product)
import qualified Data.List as L
import Data.Maybe
import Data.Ord
import Data.Tuple
import Numeric.Natural
import Prelude hiding (length, take, drop, splitAt, replicate, (!!), (*), product,
  toEnum, fromEnum, toInteger, fromInteger)
import qualified Prelude as P
default (Natural)
type Nat = Natural
infixl 7 *
m * n = n `seq` m P.* n
product ns = foldl' (*) 1 ns
int :: Nat -> Int
int = fromIntegral . min (2 ^ 62)
natural :: Int -> Nat
natural = fromIntegral
length xs = natural (L.length xs)
take n = L.take (int n)
drop n = L.drop (int n)
splitAt n = L.splitAt (int n)
replicate n = L.replicate (int n)
xs !! n = xs L.!! int n
findIndex p = fmap natural . L.findIndex p
findIndices p = map natural . L.findIndices p
elemIndex x = fmap natural . L.elemIndex x
elemIndices x = map natural . L.elemIndices x
xs !? n = listToMaybe (drop n xs)
unsnoc xs = if null xs then Nothing else Just (init xs, last xs)
unionList xs = L.union (xs :: [Nat])
nat n = n :: Nat
[toEnum, fromEnum, toInteger, fromInteger] = replicate 4 nat :: [Nat -> Nat]
xor2 x = xor (x :: Bool)
isZeroNat = (== nat 0)
[shiftLNat, shiftRNat] = [(`shiftL` 1), (`shiftR` 1)] :: [Nat -> Nat]
[eqNat, gtNat, geNat, leNat, ltNat] = [(==), (>), (>=), (<=), (<)] :: [Nat -> Nat -> Bool]
[maxNat, minNat, plusNat, timesNat, andNat, orNat, xorNat] =
  [max, min, (+), (*), (.&.), (.|.), xor] :: [Nat -> Nat -> Nat]
report :: String -> IO ()
report text = try (evaluate (L.length text)) >>= putStrLn . either failed (const text)
  where failed = const \"undefined\" :: SomeException -> String
";

/// Starting GHC is slow, but a large module takes it gigabytes.
const EXPRESSIONS_PER_RUN: usize = 1200;
const VALUES_PER_PROGRAM: usize = 12;

/// Expressions, and the definitions that they may use.
pub struct Case {
    pub definitions: String,
    pub expressions: Vec<String>,
}

/// One line for each expression: its value, or `undefined` if any part of it is.
fn run_ghc(cases: &[Case]) -> String {
    let mut module = format!("{HEADER}{DECLARATIONS}");
    for (index, case) in cases.iter().enumerate() {
        let shown: Vec<_> = case.expressions.iter().map(|it| format!("show ({it})")).collect();
        module += &format!("case{index} :: [String]\n");
        module += &format!("case{index} = [{}] where\n", shown.join(", "));
        module.extend(case.definitions.lines().map(|line| format!("  {line}\n")));
    }
    let names: Vec<_> = (0..cases.len()).map(|index| format!("case{index}")).collect();
    module += &format!("main = mapM_ report (concat [{}])\n", names.join(", "));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Main.hs");
    fs::write(&path, module).unwrap();
    let options = ["-XHaskell2010", "-w", "-ignore-dot-ghci", "-e", "main"];
    output_of(Command::new("ghc").args(options).arg(path), &[0])
}

pub fn assert_agreement(cases: &[Case]) {
    let (mut defined, mut undefined, mut differences) = (0, 0, Vec::new());
    let largest = cases.iter().map(|case| case.expressions.len()).max().unwrap();
    for batch in cases.chunks(EXPRESSIONS_PER_RUN.div_ceil(largest)) {
        let output = run_ghc(batch);
        let mut lines = output.lines();
        for Case { definitions, expressions } in batch {
            let program = compile(definitions);
            for expression in expressions {
                let value = evaluate(&program, expression);
                *if value.is_some() { &mut defined } else { &mut undefined } += 1;
                let ours = value.map_or("undefined".into(), |it| it.to_string());
                let theirs = lines.next().expect("a line for each expression");
                if ours != theirs {
                    differences
                        .push(format!("{definitions}{expression}\n  co4: {ours}\n  GHC: {theirs}"));
                }
            }
        }
    }
    println!("{defined} defined and {undefined} undefined values");
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    assert!(defined > undefined && undefined > 0, "the expressions are too one-sided");
}

#[test]
fn generated_programs_mean_the_same() {
    let case = |seed| {
        let generated = generate(seed, seed % 4 == 0);
        let values = fastrand::Rng::with_seed(seed)
            .choose_multiple(generated.values.iter(), VALUES_PER_PROGRAM);
        Case {
            definitions: format!("-- seed {seed}\n{}", generated.definitions),
            expressions: values.iter().map(|value| format!("subject {value}")).collect(),
        }
    };
    assert_agreement(&seeds(100).map(case).collect::<Vec<_>>());
}
