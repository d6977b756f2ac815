//! Bad input, bad arguments, null pointers and panics all end as statuses.

use std::ptr::{null, null_mut};

use super::TOYAMA;
use super::caller::*;
use crate::capi::boundary::c_string;
use crate::capi::cancel::*;
use crate::capi::error::*;
use crate::capi::event::*;
use crate::capi::options::*;
use crate::capi::problem::*;
use crate::capi::result::*;
use crate::capi::search::*;

#[test]
fn bad_input_has_a_status_and_a_place() {
    let failure = parse("(format TRS)\n(fun f 1)\n  (rule (f x x) x)", None).err().unwrap();
    assert_eq!((failure.status, failure.place.0), (LOOPFINDER_ERROR_MALFORMED, 3));
    assert!(failure.message.contains(&format!("given:3:{}", failure.place.1)), "{failure:?}");

    let failure = parse("\n  ?", None).err().unwrap();
    assert_eq!((failure.status, failure.place), (LOOPFINDER_ERROR_SYNTAX, (2, 3)));
    assert_eq!(status(parse("", None)), LOOPFINDER_ERROR_SYNTAX);

    let depth = tpdb_input::limits::MAX_DEPTH + 1;
    let deep = format!("(VAR x) (RULES {}x{} -> x)", "f(".repeat(depth), ")".repeat(depth));
    assert_eq!(status(parse(&deep, None)), LOOPFINDER_ERROR_LIMIT);
}

#[test]
fn a_named_format_is_held_to() {
    assert_eq!(status(parse(TOYAMA, Some(c"trs"))), LOOPFINDER_OK);
    assert_eq!(status(parse(TOYAMA, Some(c"xtc"))), LOOPFINDER_ERROR_SYNTAX);
    assert_eq!(status(parse(TOYAMA, Some(c"\xff"))), LOOPFINDER_ERROR_ARGUMENT);
    let failure = parse(TOYAMA, Some(c"pdf")).err().unwrap();
    assert_eq!((failure.status, failure.place), (LOOPFINDER_ERROR_ARGUMENT, (0, 0)));
    assert_eq!(failure.message, "the format \"pdf\" is none of xtc, ari, trs, srs");
}

#[test]
fn a_slip_is_a_warning() {
    let problem = parse("(RULES f(x) -> f(f(x)))", Some(c"trs")).unwrap();
    let warning = |index| text(loopfinder_problem_warning(Some(&problem), index));
    assert!(warning(0).unwrap().contains("given:1:"));
    assert_eq!(warning(usize::MAX), None);
}

#[test]
fn a_refused_setting_changes_nothing() {
    let it = &mut *loopfinder_options_new();
    let statuses = [
        loopfinder_options_set_timeout(Some(it), -1.0, None),
        loopfinder_options_set_timeout(Some(it), f64::NAN, None),
        loopfinder_options_set_jobs(Some(it), 0, None),
        loopfinder_options_set_jobs(Some(it), usize::MAX, None),
        loopfinder_options_set_memory(Some(it), 0, None),
        loopfinder_options_set_engine(Some(it), -1, None),
        loopfinder_options_set_proofs(Some(it), 3, None),
        loopfinder_options_set_steps(Some(it), 0, 1, None),
        loopfinder_options_set_steps(Some(it), 2, 1, None),
        loopfinder_options_set_depth(Some(it), 1, 0, None),
        loopfinder_options_set_shard(Some(it), 0, 2, None),
        loopfinder_options_set_shard(Some(it), 3, 2, None),
        loopfinder_options_set_strategy(Some(it), -1, None),
        set_category(Some(it), c"\xff"),
    ];
    assert_eq!(statuses, [LOOPFINDER_ERROR_ARGUMENT; 14]);
    let result = search(TOYAMA, it).unwrap();
    assert_eq!(loopfinder_result_answer(Some(&result)), LOOPFINDER_ANSWER_NO);
    assert_eq!(status(report(Some(&result), Some(c"pdf"))), LOOPFINDER_ERROR_ARGUMENT);
    assert_eq!(status(report(Some(&result), None)), LOOPFINDER_ERROR_NULL);
}

#[test]
fn contradicting_options_are_a_conflict() {
    let it = &mut *loopfinder_options_new();
    set_category(Some(it), c"TRS_Innermost");
    loopfinder_options_set_strategy(Some(it), LOOPFINDER_STRATEGY_OUTERMOST, None);
    let failure = search(TOYAMA, it).err().unwrap();
    assert_eq!(failure.status, LOOPFINDER_ERROR_CONFLICT);
    assert!(failure.message.contains("TRS_Innermost"), "{failure:?}");

    let it = &mut *loopfinder_options_new();
    loopfinder_options_set_depth(Some(it), 0, 2, None);
    loopfinder_options_set_engine(Some(it), LOOPFINDER_ENGINE_UNFOLD, None);
    assert_eq!(status(search(TOYAMA, it)), LOOPFINDER_ERROR_CONFLICT);

    let it = &mut *loopfinder_options_new();
    loopfinder_options_set_proofs(Some(it), LOOPFINDER_PROOFS_LOOPS, None);
    loopfinder_options_set_engine(Some(it), LOOPFINDER_ENGINE_AUTOMATA, None);
    assert_eq!(status(search(TOYAMA, it)), LOOPFINDER_ERROR_CONFLICT);
}

#[test]
fn a_null_handle_is_refused() {
    let statuses = [
        loopfinder_options_set_timeout(None, 1.0, None),
        loopfinder_options_set_jobs(None, 1, None),
        loopfinder_options_set_memory(None, 1, None),
        loopfinder_options_set_engine(None, 0, None),
        loopfinder_options_set_proofs(None, 0, None),
        loopfinder_result_proof_kind(None),
        loopfinder_options_set_steps(None, 1, 1, None),
        loopfinder_options_set_depth(None, 1, 1, None),
        loopfinder_options_set_shard(None, 1, 1, None),
        loopfinder_options_set_strategy(None, 0, None),
        set_category(None, c"TRS_Standard"),
        loopfinder_cancel_request(None),
        loopfinder_event_kind(None),
        loopfinder_result_answer(None),
        loopfinder_result_reason(None),
        status(report(None, Some(c"text"))),
    ];
    assert_eq!(statuses, [LOOPFINDER_ERROR_NULL; 16]);
    let counts =
        [loopfinder_error_line(None), loopfinder_error_column(None), loopfinder_result_steps(None)];
    assert_eq!(counts, [i64::from(LOOPFINDER_ERROR_NULL); 3]);
    assert!(loopfinder_event_message(None).is_null());
    assert!(loopfinder_problem_warning(None, 0).is_null());
}

#[test]
fn a_missing_argument_is_named() {
    let problem = parse(TOYAMA, None).unwrap();
    let bytes = TOYAMA.as_ptr().cast();
    // SAFETY: each pointer is null or valid, and the absurd length is refused before any reading.
    let failures = unsafe {
        [
            make(|out, e| loopfinder_problem_parse(null(), 1, null(), null(), out, e)).err(),
            make(|out, e| loopfinder_problem_parse(bytes, usize::MAX, null(), null(), out, e))
                .err(),
            call(|e| loopfinder_problem_parse(bytes, 1, null(), null(), None, e)).err(),
            make(|out, e| loopfinder_search(None, None, None, None, null_mut(), out, e)).err(),
            call(|e| loopfinder_search(Some(&problem), None, None, None, null_mut(), None, e))
                .err(),
            call(|e| loopfinder_result_report(None, null(), None, e)).err(),
        ]
    };
    let names = ["bytes", "length", "problem", "problem", "result", "report"];
    for (failure, name) in failures.into_iter().zip(names) {
        assert!(failure.unwrap().message.contains(&format!("`{name}`")), "{name}");
    }
}

#[test]
fn a_panic_on_any_worker_ends_as_a_status() {
    let problem = parse(TOYAMA, None).unwrap();
    for jobs in [1, 3] {
        let options = &mut *loopfinder_options_new();
        loopfinder_options_set_jobs(Some(options), jobs, None);
        loopfinder_options_set_timeout(Some(options), 3600.0, None);
        let failure = watch(&problem, options, None, |_| panic!("a real one")).err().unwrap();
        assert_eq!(failure.status, LOOPFINDER_ERROR_PANIC);
        assert_eq!(failure.message, "a bug in loopfinder: a real one");

        let result = watch(&problem, options, None, |_| {}).unwrap();
        assert_eq!(loopfinder_result_answer(Some(&result)), LOOPFINDER_ANSWER_NO);
    }
}

#[test]
fn a_null_character_does_not_cut_a_string() {
    assert_eq!(c_string("a\0b").to_str(), Ok("a\u{fffd}b"));
}
