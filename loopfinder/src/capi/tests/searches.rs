//! Each option and each way to end, through the exported functions.

use std::ffi::CStr;
use std::sync::mpsc;
use std::thread;

use super::caller::*;
use super::{ENDLESS, GROWING, TOYAMA};
use crate::capi::cancel::*;
use crate::capi::error::*;
use crate::capi::event::*;
use crate::capi::options::*;
use crate::capi::result::*;

fn bounded(steps: usize, depth: usize) -> Box<Options> {
    let mut options = loopfinder_options_new();
    assert_eq!(loopfinder_options_set_steps(Some(&mut options), 1, steps, None), LOOPFINDER_OK);
    assert_eq!(loopfinder_options_set_depth(Some(&mut options), 0, depth, None), LOOPFINDER_OK);
    options
}

fn reason(input: &str, options: &Options) -> i32 {
    loopfinder_result_reason(Some(&search(input, options).unwrap()))
}

fn json(input: &str, options: &Options) -> serde_json::Value {
    let result = search(input, options).unwrap();
    serde_json::from_str(&report(Some(&result), Some(c"json")).unwrap()).unwrap()
}

fn number(event: &Event, name: &CStr) -> i64 {
    // SAFETY: the pointer comes from a reference.
    unsafe { loopfinder_event_number(Some(event), name.as_ptr()) }
}

#[test]
fn a_result_outlives_its_problem_and_has_each_report() {
    let result = search(TOYAMA, &bounded(3, 2)).unwrap();
    let result = Some(&*result);
    assert_eq!(loopfinder_result_answer(result), LOOPFINDER_ANSWER_NO);
    assert_eq!(loopfinder_result_reason(result), LOOPFINDER_REASON_NONE);
    assert_eq!(loopfinder_result_steps(result), 3);
    let formats = [c"text", c"json", c"cpf", c"html", c"latex"];
    for (format, part) in
        formats.into_iter().zip(["NO\n", "\"answer\"", "<loop>", "<svg", "\\begin"])
    {
        assert!(report(result, Some(format)).unwrap().contains(part), "{format:?}");
    }
}

#[test]
fn each_engine_can_be_chosen() {
    for (engine, name) in [(LOOPFINDER_ENGINE_SAT, "sat"), (LOOPFINDER_ENGINE_UNFOLD, "unfold")] {
        let options = &mut *loopfinder_options_new();
        loopfinder_options_set_engine(Some(options), engine, None);
        assert_eq!(json(TOYAMA, options)["engine"], name);
    }
}

#[test]
fn other_proofs_than_loops_come_only_on_request() {
    let kind = |input, options: &Options| {
        loopfinder_result_proof_kind(Some(&search(input, options).unwrap()))
    };
    let options = &mut *loopfinder_options_new();
    assert_eq!(kind(TOYAMA, options), LOOPFINDER_PROOF_LOOP);
    loopfinder_options_set_timeout(Some(options), 0.1, None);
    assert_eq!(kind(GROWING, options), LOOPFINDER_PROOF_NONE);

    loopfinder_options_set_timeout(Some(options), f64::INFINITY, None);
    for proofs in [LOOPFINDER_PROOFS_ALL, LOOPFINDER_PROOFS_CERTIFIABLE] {
        loopfinder_options_set_proofs(Some(options), proofs, None);
        assert!(kind(GROWING, options) > LOOPFINDER_PROOF_LOOP);
    }

    let options = &mut *loopfinder_options_new();
    loopfinder_options_set_engine(Some(options), LOOPFINDER_ENGINE_AUTOMATA, None);
    let result = search(GROWING, options).unwrap();
    assert_eq!(loopfinder_result_answer(Some(&result)), LOOPFINDER_ANSWER_NO);
    assert_eq!(loopfinder_result_proof_kind(Some(&result)), LOOPFINDER_PROOF_AUTOMATON);
    assert_eq!(loopfinder_result_steps(Some(&result)), 0);
}

#[test]
fn each_limit_has_its_reason() {
    assert_eq!(reason(TOYAMA, &bounded(2, 2)), LOOPFINDER_REASON_RULED_OUT);

    let options = &mut *bounded(3, 2);
    loopfinder_options_set_memory(Some(options), 1, None);
    assert_eq!(reason(TOYAMA, options), LOOPFINDER_REASON_MEMORY);

    let options = &mut *loopfinder_options_new();
    loopfinder_options_set_timeout(Some(options), 0.0, None);
    assert_eq!(reason(ENDLESS, options), LOOPFINDER_REASON_TIMEOUT);
    loopfinder_options_set_timeout(Some(options), f64::INFINITY, None);
    assert_eq!(reason("(VAR x) (RULES f(x) -> x)", options), LOOPFINDER_REASON_EXHAUSTED);
}

#[test]
fn shards_divide_the_formulas() {
    let formulas = |number, count| {
        let options = &mut *bounded(2, 2);
        loopfinder_options_set_shard(Some(options), number, count, None);
        json(TOYAMA, options)["attempts"].as_array().unwrap().len()
    };
    assert_ne!(formulas(1, 1), 0);
    assert_eq!(formulas(1, 2) + formulas(2, 2), formulas(1, 1));
}

#[test]
fn the_strategy_comes_from_a_code_or_a_category() {
    let options = &mut *bounded(3, 2);
    loopfinder_options_set_strategy(Some(options), LOOPFINDER_STRATEGY_INNERMOST, None);
    assert_eq!(json(TOYAMA, options)["answer"], "MAYBE");
    loopfinder_options_set_strategy(Some(options), LOOPFINDER_STRATEGY_DEFAULT, None);
    assert_eq!(json(TOYAMA, options)["answer"], "NO");
    set_category(Some(options), c"TRS_Innermost");
    assert_eq!(json(TOYAMA, options)["answer"], "MAYBE");
}

#[test]
fn what_is_unsupported_is_a_maybe_with_the_reason() {
    let cases = [
        ("(format LCTRS)", c"TRS_Standard", "LCTRS"),
        ("(format ETRS) (fun f 2 :theory AC) (rule (f x y) x)", c"TRS_Equational", "theory"),
        (ENDLESS, c"SRS_Cycle", "SRS_Cycle"),
    ];
    for (input, category, cause) in cases {
        let options = &mut *loopfinder_options_new();
        set_category(Some(options), category);
        let result = search(input, options).unwrap();
        let result = Some(&*result);
        assert_eq!(loopfinder_result_answer(result), LOOPFINDER_ANSWER_MAYBE);
        assert_eq!(loopfinder_result_reason(result), LOOPFINDER_REASON_UNSUPPORTED);
        assert_eq!(loopfinder_result_steps(result), 0);
        assert!(report(result, Some(c"text")).unwrap().contains(cause), "{cause}");
    }
}

#[test]
fn events_have_kinds_messages_and_numbers() {
    let mut events = Vec::new();
    let record = |event: &Event| {
        assert!(!text(loopfinder_event_message(Some(event))).unwrap().is_empty());
        events.push((loopfinder_event_kind(Some(event)), number(event, c"steps")));
    };
    let options = &mut *loopfinder_options_new();
    loopfinder_options_set_engine(Some(options), LOOPFINDER_ENGINE_SAT, None);
    let result = watch(&parse(TOYAMA, None).unwrap(), options, None, record).unwrap();
    assert_eq!(result.0.failures, [""; 0]);
    assert!(events.contains(&(LOOPFINDER_EVENT_ANALYSED, LOOPFINDER_ERROR_ARGUMENT.into())));
    assert!(events.iter().any(|&(kind, steps)| kind == LOOPFINDER_EVENT_ATTEMPTED && steps > 0));
    assert!(events.contains(&(LOOPFINDER_EVENT_FOUND, loopfinder_result_steps(Some(&result)))));
}

#[test]
fn one_request_cancels_the_running_searches_that_share_all_handles() {
    let (problem, options) = (parse(ENDLESS, None).unwrap(), loopfinder_options_new());
    let cancel = loopfinder_cancel_new();
    let shared = (&*problem, &*options, Some(&*cancel));
    thread::scope(|scope| {
        let searches = [(); 3].map(|()| {
            let (running, is_running) = mpsc::channel();
            let tell = move |_: &Event| running.send(()).unwrap_or_default();
            let search = scope.spawn(move || watch(shared.0, shared.1, shared.2, tell));
            is_running.recv().unwrap();
            search
        });
        assert_eq!(loopfinder_cancel_request(Some(&cancel)), LOOPFINDER_OK);
        for search in searches {
            let result = search.join().unwrap().unwrap();
            assert_eq!(loopfinder_result_reason(Some(&result)), LOOPFINDER_REASON_CANCELLED);
        }
    });
}

#[test]
fn a_deep_term_needs_no_large_stack() {
    let depth = tpdb_input::limits::MAX_DEPTH - 1;
    let input =
        format!("(VAR x) (RULES f(x) -> {}f(x){})", "g(".repeat(depth - 1), ")".repeat(depth - 1));
    let run = move || {
        let result = search(&input, &loopfinder_options_new()).unwrap();
        for format in [c"text", c"json", c"cpf"] {
            assert!(report(Some(&result), Some(format)).unwrap().contains("NO"));
        }
        reason(TOYAMA, &bounded(3, 2))
    };
    let thread = thread::Builder::new().stack_size(512 << 10).spawn(run).unwrap();
    assert_eq!(thread.join().unwrap(), LOOPFINDER_REASON_NONE);
}

#[test]
fn given_pairs_must_form_a_chain() {
    let answer = |pairs| {
        let input = format!("(VAR x) (PAIRS {pairs}) (RULES a -> b c -> c)");
        json(&input, &bounded(3, 2))["answer"].clone()
    };
    assert_eq!(answer("F(b) -> F(a)"), "NO");
    assert_eq!(answer("F(a) -> F(b)"), "MAYBE");
}
