//! Random counter programs, whose termination follows from arithmetic, against the answers of a search.
//!
//! A program is `while e1 ⋈ e2 do (x, y) := (e3, e4)` over the natural numbers, as a rewrite system on
//! numerals. Its rules do not overlap, so it terminates just if the loop does from each start.

use std::time::Duration;

use anyhow::{Result, ensure};
use fastrand::Rng;
use loopfinder::{EngineChoice, Problem, Search};
use num_bigint::BigUint;

/// The loop is run from all starts below this. The constants of a program are far smaller.
const STARTS: u32 = 24;
/// A start that survives this many rounds is taken to survive all. The two sides of the guard are
/// linear recurrences with small coefficients, so they have settled long before.
const ROUNDS: usize = 400;

#[derive(clap::Args)]
pub struct Counters {
    /// The number of programs
    #[arg(default_value_t = 3000)]
    programs: usize,
    /// The time limit for each, in milliseconds
    #[arg(long, default_value_t = 100)]
    milliseconds: u64,
    /// Uses the pattern engine alone
    #[arg(long)]
    patterns: bool,
}

enum Expression {
    Variable(usize),
    Zero,
    Successor(Box<Self>),
    Double(Box<Self>),
    Sum(Box<Self>, Box<Self>),
}

impl Expression {
    fn random(rng: &mut Rng, depth: usize) -> Self {
        let kind = if depth == 0 { rng.u8(..5) } else { rng.u8(..14) };
        let mut part = || Box::new(Self::random(rng, depth - 1));
        match kind {
            0..4 => Self::Variable(usize::from(kind % 2)),
            4 => Self::Zero,
            5..10 => Self::Successor(part()),
            10..12 => Self::Double(part()),
            _ => Self::Sum(part(), part()),
        }
    }

    fn value(&self, state: &[BigUint; 2]) -> BigUint {
        match self {
            Self::Variable(index) => state[*index].clone(),
            Self::Zero => BigUint::ZERO,
            Self::Successor(part) => part.value(state) + 1u8,
            Self::Double(part) => part.value(state) * 2u8,
            Self::Sum(left, right) => left.value(state) + right.value(state),
        }
    }

    fn term(&self) -> String {
        match self {
            Self::Variable(index) => ["x", "y"][*index].into(),
            Self::Zero => "0".into(),
            Self::Successor(part) => format!("s({})", part.term()),
            Self::Double(part) => format!("double({})", part.term()),
            Self::Sum(left, right) => format!("plus({}, {})", left.term(), right.term()),
        }
    }
}

/// A comparison, and the rules that end its recursion.
type Comparison = (fn(&BigUint, &BigUint) -> bool, &'static str);

const COMPARISONS: [Comparison; 3] = [
    (BigUint::gt, "test(s(x), 0) -> true  test(0, y) -> false"),
    (BigUint::ge, "test(x, 0) -> true  test(0, s(y)) -> false"),
    (BigUint::eq, "test(0, 0) -> true  test(s(x), 0) -> false  test(0, s(y)) -> false"),
];
/// Addition by recursion, and with an accumulator.
const ADDITIONS: [&str; 2] = ["plus(s(x), y) -> s(plus(x, y))", "plus(s(x), y) -> plus(x, s(y))"];

struct Program {
    comparison: Comparison,
    addition: &'static str,
    guard: [Expression; 2],
    update: [Expression; 2],
}

impl Program {
    fn random(rng: &mut Rng) -> Self {
        let [guard, update] = [1, 2].map(|depth| [(); 2].map(|()| Expression::random(rng, depth)));
        Self {
            comparison: COMPARISONS[rng.usize(..3)],
            addition: ADDITIONS[rng.usize(..2)],
            guard,
            update,
        }
    }

    fn runs_for_ever(&self) -> bool {
        (0..STARTS * STARTS).any(|start| {
            let mut state = [start % STARTS, start / STARTS].map(BigUint::from);
            (0..ROUNDS).all(|_| {
                let holds =
                    (self.comparison.0)(&self.guard[0].value(&state), &self.guard[1].value(&state));
                state = self.update.each_ref().map(|it| it.value(&state));
                holds
            })
        })
    }

    fn text(&self) -> String {
        let ([left, right], [x, y]) = (
            self.guard.each_ref().map(Expression::term),
            self.update.each_ref().map(Expression::term),
        );
        format!(
            "(VAR x y) (RULES while(true, x, y) -> while(test({left}, {right}), {x}, {y})  \
             test(s(x), s(y)) -> test(x, y)  {}  plus(0, y) -> y  {}  \
             double(0) -> 0  double(s(x)) -> s(s(double(x))))",
            self.comparison.1, self.addition
        )
    }
}

impl Counters {
    pub fn run(self) -> Result<()> {
        let engine = if self.patterns { EngineChoice::Patterns } else { EngineChoice::Auto };
        let (mut rng, mut infinite, mut proved, mut by_loops) = (Rng::with_seed(0), 0, 0, 0);
        for _ in 0..self.programs {
            let program = Program::random(&mut rng);
            let problem = Problem::parse(program.text(), "program", None)?;
            let conclusion = Search::new(&problem)
                .engine(engine)
                .timeout(Duration::from_millis(self.milliseconds))
                .prove();
            let (runs_for_ever, proof) = (program.runs_for_ever(), conclusion.proof());
            ensure!(runs_for_ever || proof.is_none(), "a wrong NO for {}", program.text());
            if runs_for_ever && proof.is_none() {
                eprintln!("not proved: {}", program.text());
            }
            infinite += usize::from(runs_for_ever);
            proved += usize::from(proof.is_some());
            by_loops += usize::from(proof.is_some_and(|it| it.as_loop().is_some()));
        }
        println!(
            "| programs | do not terminate | proved | by a loop | wrong |\n|--:|--:|--:|--:|--:|"
        );
        println!("| {} | {infinite} | {proved} | {by_loops} | 0 |", self.programs);
        Ok(())
    }
}
