//! A program that was written against the libraries of the release.

use std::error::Error;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use co4::{Allocator, FlagCode, Program, Source, StopReason, Value};
use loopfinder::{
    AttemptResult, Cancel, EngineChoice, Event, Reason, Search, Shard, ThreadPoolBuilder, Verdict,
};
use tpdb_input::{Format, Problem, Rule, Strategy, Term};

type Checked = Result<(), Box<dyn Error>>;

const TOYAMA: &str = "(VAR x y) (RULES f(0, 1, x) -> f(x, x, x)  g(x, y) -> x  g(x, y) -> y)";
const MINUTE: Duration = Duration::from_secs(60);

fn main() -> Checked {
    reads_and_writes_problems()?;
    replays_a_loop()?;
    finds_a_chain()?;
    says_why_there_is_no_loop()?;
    solves_constraints()?;
    compiles_the_bundled_sources()
}

/// Matches without a wildcard, so a new kind of term would break it.
fn size(term: &Term) -> usize {
    match term {
        Term::Variable(_) => 1,
        Term::Apply(_, arguments) => 1 + arguments.iter().map(size).sum::<usize>(),
    }
}

fn reads_and_writes_problems() -> Checked {
    let problem = Problem::parse(TOYAMA, "toyama", Some(Format::Trs))?;
    let (lhs, signature) = (problem.rules()[0].lhs(), problem.signature());
    assert_eq!(problem.show(lhs).to_string(), "f(0, 1, x)");
    assert_eq!((size(lhs), lhs.size(), lhs.variables().len()), (4, 4, 1));
    assert_eq!(signature.find("g").map(|g| signature.arity(g)), Some(2));
    assert!(problem.strategy() == Strategy::Full && !problem.is_relative());
    for format in [Format::Xtc, Format::Ari, Format::Trs] {
        let text = problem.export(format)?.to_string();
        assert_eq!(Problem::read_from(text.as_bytes(), "copy", None)?.rules().len(), 3);
    }
    assert!(problem.export(Format::Srs).is_err());

    let error = Problem::parse("(VAR x)\n(RULES f(x) ->", "broken", None).unwrap_err();
    assert_eq!((error.file(), error.place().map(|place| place.line())), ("broken", Some(2)));
    Ok(())
}

fn replays_a_loop() -> Checked {
    let problem = Problem::parse(TOYAMA, "toyama", None)?;
    let attempts = AtomicUsize::new(0);
    let search = Search::new(&problem).timeout(MINUTE).jobs(1).memory(1 << 29);
    let search = search.engine(EngineChoice::Sat).steps(3..=3).depth(2..=2).observe(|event| {
        if let Event::Attempted(_) = event {
            attempts.fetch_add(1, Ordering::Relaxed);
        }
    });
    let outcome = search.shard(Shard::new(1, 1).ok_or("no shard")?).run();
    assert_eq!((outcome.verdict.answer(), outcome.engine), ("NO", Some("sat")));
    assert_eq!(attempts.into_inner(), outcome.attempts.len());
    assert!(outcome.attempts.iter().any(|attempt| attempt.result == AttemptResult::Sat));

    let found = match &outcome.verdict {
        Verdict::No(found) => found,
        Verdict::Maybe(reason) => return Err(reason.to_string().into()),
    };
    let mut term = found.start();
    for step in found.steps() {
        let rule = problem.rule(step.rule).ok_or("no such rule")?;
        assert_eq!(term.at(&step.position).and_then(Term::root), rule.lhs().root());
        term = &step.result;
    }
    let instance = found.start().substitute(|x| found.substitution().get(&x).cloned());
    assert_eq!(found.context().term.replace(&found.context().hole, instance).as_ref(), Some(term));

    let mut certificate = Vec::new();
    outcome.write(loopfinder::Format::Cpf, &mut certificate)?;
    assert!(certificate.starts_with(b"NO\n<?xml"));
    Ok(())
}

fn finds_a_chain() -> Checked {
    let mut builder = loopfinder::Problem::builder();
    let (a, b) = (builder.constant("a")?, builder.constant("b")?);
    let pair = (builder.apply("F", [a.clone()])?, builder.apply("F", [b.clone()])?);
    builder.pairs([pair])?.rule(Rule::new(b, a))?.strategy(Strategy::Innermost);
    let (problem, pool) = (builder.build(), ThreadPoolBuilder::new().num_threads(2).build()?);
    let outcome = Search::new(&problem).pool(&pool).timeout(MINUTE).run();
    assert!(matches!(outcome.verdict, Verdict::No(chain) if chain.steps().len() == 2));
    Ok(())
}

fn says_why_there_is_no_loop() -> Checked {
    let problem = Problem::parse(TOYAMA, "toyama", None)?;
    let problem = loopfinder::impose(problem, Some("TRS_Innermost"), None)?;
    let outcome = Search::new(&problem).steps(1..=2).depth(1..=1).run();
    assert!(matches!(outcome.verdict, Verdict::Maybe(reason) if reason.kind() == "ruled_out"));

    let cancel = Cancel::new();
    cancel.cancel();
    let outcome = Search::new(&problem).cancel(&cancel.child()).run();
    assert!(matches!(outcome.verdict, Verdict::Maybe(Reason::Cancelled)));
    assert!(loopfinder::impose(problem, None, Some(Strategy::Outermost)).is_err());
    Ok(())
}

fn solves_constraints() -> Checked {
    let text = "constraint n (a, b) = 1 < a && a <= b && a * b == n";
    let program = Program::compile(&[Source::new("factors.hs", text)])?;
    let query = program.query().unknown(Allocator::tuple([Allocator::nat(6), Allocator::nat(6)]));
    let query = query.timeout(MINUTE).memory(1 << 28).flag_code(FlagCode::Prefix).seed(1);
    assert_eq!(query.clone().parameter(1517).solve()?, Some(Value::from((37, 41))));
    assert_eq!(query.clone().parameter(13).solve()?, None);

    let query = query.parameter_expr(Source::new("parameter", "6 * 6"));
    assert_eq!(query.solutions()?.collect::<Result<Vec<_>, _>>()?.len(), 4);
    let (formula, mut dimacs) = (query.encode()?, Vec::new());
    formula.write_dimacs(&mut dimacs)?;
    let header =
        format!("p cnf {} {}", formula.statistics().variables, formula.statistics().clauses);
    assert!(String::from_utf8(dimacs)?.contains(&header));
    assert_eq!(formula.count(100_000)?.as_u64(), Some(4));

    let late = query.deadline(Instant::now()).solve();
    assert!(matches!(late, Err(co4::Error::GaveUp(StopReason::Timeout))));
    let bad = Program::compile(&[Source::new("bad.hs", "x = missing")]);
    assert!(matches!(bad, Err(co4::Error::Input(faults)) if faults[0].column() == Some(5)));
    Ok(())
}

fn compiles_the_bundled_sources() -> Checked {
    let texts = [prelude_hs::REWRITING, prelude_hs::STRATEGIES, prelude_hs::TERM_LOOP];
    let program = Program::compile(&texts.map(|text| Source::new("bundled.hs", text)))?;
    assert_eq!(program.eval(&Source::new("sum", "sum [1 .. 10]"))?.as_u64(), Some(55));
    Program::compile(&[Source::new("strings.hs", prelude_hs::STRING_LOOP)])?;
    co4::release_cache();
    Ok(())
}
