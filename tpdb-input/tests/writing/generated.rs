//! Random problems with every feature, and with awkward names.

use fastrand::Rng;
use tpdb_input::{
    ConditionType, Goal, Problem, ProblemBuilder, Rule, StartTerms, Strategy, Symbol, Term, Theory,
};

use crate::{FORMATS, round_trip};

/// Names that every format can hold, if it takes care.
const AWKWARD: &str = r"x x1 x2 x_ y 0 007 = == f' fun rule format sort :cost :theory ; a;b # \ / .
    < > & &amp; <a> ]]> <!-- --> a->b ->== <- - é 日本 𝑓 → VAR RULES COMMENT EQUATIONS AC 1+1";

/// Names that only some formats can hold.
const HOSTILE: [&str; 16] = [
    "->", "->=", "-><-", "|", "a|b", "(", "a)", ",", "\"", "a b", " a", "a\nb", "a\rb", "\u{1b}",
    "\u{85}a", "\u{feff}",
];

struct Generator {
    random: Rng,
    builder: ProblemBuilder,
    symbols: Vec<(Symbol, usize)>,
    variables: Vec<Term>,
}

impl Generator {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn rarely(&mut self) -> bool {
        self.random.u8(..10) == 0
    }

    fn name(&mut self) -> &'static str {
        let awkward: Vec<_> = AWKWARD.split_whitespace().collect();
        if self.rarely() { self.pick(&HOSTILE) } else { self.pick(&awkward) }
    }

    fn declare(&mut self, is_string_system: bool) {
        let (name, arity) =
            (self.name(), if is_string_system { 1 } else { self.random.usize(..4) });
        let Ok(symbol) = self.builder.symbol(name, arity) else { return };
        self.symbols.push((symbol, arity));
        if self.rarely() {
            let active: Vec<_> = (0..arity).filter(|_| self.random.bool()).collect();
            self.builder.replacement_map(symbol, active).unwrap();
        }
        if arity == 2 && self.random.u8(..4) == 0 {
            let all = [Theory::Associative, Theory::Commutative, Theory::AssociativeCommutative];
            let theory = self.pick(&all);
            self.builder.theory(symbol, theory).unwrap();
        }
    }

    fn term(&mut self, depth: usize) -> Term {
        if depth == 0 || self.random.u8(..4) == 0 {
            return self.pick(&self.variables.clone());
        }
        let (symbol, arity) = self.pick(&self.symbols.clone());
        Term::apply(symbol, (0..arity).map(|_| self.term(depth - 1)))
    }

    fn rule(&mut self) {
        let make = if self.random.bool() { Rule::new } else { Rule::weak };
        let depth = self.random.usize(1..4);
        let mut rule = make(self.term(depth), self.term(depth));
        while self.rarely() {
            rule = rule.with_condition(self.term(1), self.term(1));
        }
        self.builder.rule(rule).unwrap();
    }

    /// Mostly one sort for all symbols, as random rules seldom respect more.
    fn sorts(&mut self) {
        let (usual, other) = (self.name(), self.name());
        for (symbol, arity) in self.symbols.clone() {
            let result = if self.rarely() { other } else { usual };
            if !self.rarely() {
                // A symbol that was drawn twice keeps its first sorts.
                self.builder.sorts(symbol, vec![usual; arity], result).ok();
            }
        }
    }

    fn chains(&mut self) {
        let pairs = [(); 2].map(|()| (self.term(2), self.term(2)));
        let edges = [(0, 0), (0, 1), (1, 0)].into_iter().filter(|_| self.random.bool());
        self.builder.pairs(pairs).unwrap().edges(edges).unwrap();
    }

    fn question(&mut self) {
        use ConditionType::{Join, Oriented, Other, SemiEquational};
        use Strategy::{Innermost, Leftmost, Outermost, Rightmost};
        if self.random.bool() {
            let kind = self.pick(&[Oriented, Join, SemiEquational, Other]);
            self.builder.condition_type(kind);
        }
        if self.random.u8(..4) == 0 {
            let strategy = self.pick(&[Innermost, Outermost, Leftmost, Rightmost]);
            self.builder.strategy(strategy);
        }
        if self.rarely() {
            let automaton = StartTerms::Automaton(self.name().into());
            let start_terms = self.pick(&[StartTerms::ConstructorBased, automaton]);
            self.builder.start_terms(start_terms);
        }
        if self.rarely() {
            self.builder.goal(Goal::Complexity);
        }
    }
}

fn problem(seed: u64) -> Problem {
    let (random, builder) = (Rng::with_seed(seed), Problem::builder());
    let mut it = Generator { random, builder, symbols: Vec::new(), variables: Vec::new() };
    let is_string_system = it.random.bool();
    (0..it.random.usize(1..5)).for_each(|_| it.declare(is_string_system));
    for _ in 0..if is_string_system && !it.rarely() { 1 } else { 3 } {
        let name = it.name();
        it.variables.push(it.builder.variable(name).unwrap());
    }
    (0..it.random.usize(..4)).for_each(|_| it.rule());
    it.question();
    if it.rarely() {
        let terms: Vec<_> = (0..it.random.usize(..3)).map(|_| it.term(2)).collect();
        it.builder.q(terms).unwrap();
    }
    if it.rarely() {
        it.sorts();
    }
    if it.rarely() {
        it.chains();
    }
    it.builder.build()
}

#[test]
fn generated_problems_survive_each_format_that_can_express_them() {
    const PROBLEMS: usize = 4000;
    for format in FORMATS {
        let survives =
            |&seed: &u64| round_trip(&problem(seed), format, &format!("seed {seed}")).is_ok();
        let survivors = (0..PROBLEMS as u64).filter(survives).count();
        assert!(survivors > PROBLEMS / 8, "only {survivors} could be written in {format}");
    }
}
