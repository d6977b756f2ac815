//! The search with scripted engines: how it ends, and how it treats its workers.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Barrier, Mutex};

use tpdb_input::Strategy;

use super::*;
use crate::engines::{Engine, Progress};
use crate::proof::loops::Candidate;
use crate::rewriting::Derivation;
use crate::rewriting::notation::System;
use crate::search::outcome::{Attempt, AttemptResult, Verdict};

const WORKED: Progress = Progress::Worked(Duration::from_millis(1));
const CLAIM: Reason = Reason::RuledOut { steps: 2, depth: 1 };

type Script<'a> = &'a (dyn Fn(&Task) -> Progress + Sync);

struct Scripted<'a>(Script<'a>);

impl Engine for Scripted<'_> {
    fn name(&self) -> &'static str {
        "scripted"
    }

    fn work(&self, task: &Task) -> Progress {
        self.0(task)
    }

    fn reason(&self) -> Option<Reason> {
        Some(CLAIM)
    }
}

fn run(search: Search, scripts: &[Script]) -> Outcome {
    let conclusion = search.conclude(|task| {
        let entry = |&script| portfolio::Entry {
            engine: Box::new(Scripted(script)),
            view: task.view,
            share: 1,
            delay: Duration::ZERO,
        };
        let entries = Vec::from_iter(scripts.iter().map(entry));
        scheduler::run(&entries, task, None);
        entries[0].engine.reason()
    });
    conclusion.into_outcome()
}

fn looping() -> Problem {
    System::new(&["a -> f(a)"]).problem()
}

fn first_rule_as_loop(problem: &Problem) -> Candidate {
    let mut derivation = Derivation::new(problem.rules()[0].lhs().clone());
    derivation.apply(problem, 0, &[], |_| None);
    derivation.closings().next().unwrap()
}

fn finds(task: &Task) -> Progress {
    assert!(task.propose(first_rule_as_loop(task.problem)));
    WORKED
}

/// One slice that ends only when it is interrupted, like a hard formula.
fn sticks(task: &Task) -> Progress {
    while !task.cancel.is_cancelled() {
        thread::yield_now();
    }
    Progress::Exhausted
}

fn reason(outcome: Outcome) -> Option<Reason> {
    match outcome.verdict {
        Verdict::No(_) => None,
        Verdict::Maybe(reason) => Some(reason),
    }
}

#[test]
fn the_first_loop_stops_the_other_workers_but_not_the_callers_token() {
    let (problem, cancel) = (looping(), Cancel::new());
    let outcome = run(Search::new(&problem).jobs(2).cancel(&cancel), &[&sticks, &finds]);
    assert_eq!((outcome.verdict.answer(), outcome.engine), ("NO", Some("scripted")));
    assert!(!cancel.is_cancelled());
}

#[test]
fn one_worker_is_the_caller_and_serves_every_engine() {
    let caller = thread::current().id();
    let endless = |_: &Task| {
        assert_eq!(thread::current().id(), caller);
        WORKED
    };
    let outcome = run(Search::new(&looping()).jobs(1), &[&endless, &finds]);
    assert_eq!((outcome.verdict.answer(), outcome.failures.len()), ("NO", 0));
}

#[test]
fn a_rejected_candidate_is_no_answer() {
    let cheats = |task: &Task| {
        assert!(!task.propose(Candidate { steps: Vec::new(), ..first_rule_as_loop(task.problem) }));
        Progress::Exhausted
    };
    assert_eq!(reason(run(Search::new(&looping()), &[&cheats])), Some(CLAIM));
}

#[test]
fn the_deadline_interrupts_a_slice() {
    let problem = looping();
    for jobs in [1, 3] {
        let search = Search::new(&problem).jobs(jobs).timeout(Duration::from_millis(5));
        assert_eq!(reason(run(search, &[&sticks])), Some(Reason::Timeout));
    }
}

#[test]
fn the_caller_can_cancel() {
    let cancel = Cancel::new();
    let cancels = |task: &Task| {
        cancel.cancel();
        sticks(task)
    };
    let outcome = run(Search::new(&looping()).cancel(&cancel), &[&cancels]);
    assert_eq!(reason(outcome), Some(Reason::Cancelled));
}

#[test]
fn a_panic_is_reported_and_loses_no_loop() {
    let has_panicked = AtomicBool::new(false);
    let stumbles = |task: &Task| {
        assert!(has_panicked.swap(true, SeqCst), "stumbled");
        finds(task)
    };
    let outcome = run(Search::new(&looping()).jobs(1), &[&stumbles]);
    assert_eq!(outcome.verdict.answer(), "NO");
    assert_eq!(outcome.failures, ["scripted: stumbled"]);
}

#[test]
fn nothing_is_ruled_out_after_a_panic() {
    let outcome = run(Search::new(&looping()).jobs(3), &[&|_| panic!("broken")]);
    assert_eq!(reason(outcome), Some(Reason::WorkerFailed));
}

#[test]
fn idle_workers_return_when_there_is_work_again() {
    const JOBS: usize = 3;
    for _ in 0..50 {
        let (calls, is_open) = (AtomicUsize::new(0), AtomicBool::new(false));
        let all_are_back = Barrier::new(JOBS);
        let gated = |_: &Task| {
            let was_open = is_open.load(SeqCst);
            if calls.fetch_add(1, SeqCst) == 0 {
                while calls.load(SeqCst) == 1 {
                    thread::yield_now();
                }
                is_open.store(true, SeqCst);
                WORKED
            } else if was_open {
                all_are_back.wait();
                Progress::Exhausted
            } else {
                Progress::Idle
            }
        };
        assert_eq!(reason(run(Search::new(&looping()).jobs(JOBS), &[&gated])), Some(CLAIM));
    }
}

#[test]
fn an_engine_that_only_idles_does_not_hang_the_search() {
    assert!(reason(run(Search::new(&looping()).jobs(3), &[&|_| Progress::Idle])).is_some());
}

#[test]
fn the_observer_sees_attempts_and_one_loop() {
    let attempt = Attempt {
        steps: 1,
        depth: 1,
        states: None,
        variables: 2,
        clauses: 3,
        encode_seconds: 0.0,
        solve_seconds: 0.0,
        result: AttemptResult::Sat,
    };
    let finds_twice = |task: &Task| {
        task.record(attempt.clone());
        // The first worker has not yet cancelled the second.
        finds(&Task { cancel: &Cancel::new(), ..*task });
        finds(task)
    };
    let (problem, seen) = (looping(), Mutex::new(Vec::new()));
    let search = Search::new(&problem).jobs(1).observe(|event| {
        seen.lock().unwrap().push(match event {
            Event::Attempted(attempt) => attempt.result.to_string(),
            Event::Proved(outcome) => format!("found after {}", outcome.attempts.len()),
            other => format!("{other:?}"),
        });
    });
    assert_eq!(run(search, &[&finds_twice]).attempts, std::slice::from_ref(&attempt));
    assert_eq!(*seen.lock().unwrap(), ["sat", "found after 1"]);
}

#[test]
fn rules_that_break_the_variable_condition_need_no_engine() {
    for rule in ["f(x) -> g(x, h(y))", "f(x) -> y", "a -> g(y, y)", "x -> a", "x -> f(x)", "x -> y"]
    {
        let outcome = Search::new(&System::new(&["b -> c", rule]).problem()).run();
        assert_eq!(outcome.engine, Some("variable"), "{rule}");
    }
}

#[test]
fn an_unsupported_problem_is_not_searched() {
    let problem = System::new(&["a -> y"]).problem().with_strategy(Strategy::Leftmost);
    let expected = Reason::Unsupported(Unsupported::Strategy(Strategy::Leftmost));
    assert_eq!(reason(Search::new(&problem).run()), Some(expected));
}
