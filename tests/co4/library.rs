//! The library, as a program that depends on it sees it.

use std::collections::HashSet;
use std::thread;

use co4::{Allocator, Cancel, Error, Program, Source, StopReason, Value};

use crate::{CASES, root};

fn cases() -> Program {
    Program::compile(&[Source::read(root().join(CASES)).unwrap()]).unwrap()
}

#[test]
fn solutions_equal_the_values_that_rust_builds() {
    let program = cases();
    let query = program.query().parameter(12).unknown(Allocator::depth(4));
    let solutions: HashSet<Value> = query.solutions().unwrap().map(Result::unwrap).collect();
    assert_eq!(solutions, HashSet::from([(2, 6).into(), (3, 4).into()]));
    let value = program.eval(&Source::new("triple", "([1, 2], Just 3, True)")).unwrap();
    assert_eq!(value, Value::from(([1, 2], Some(3), true)));
}

#[test]
fn values_and_allocators_of_the_wrong_type_are_bad_input() {
    let program = cases();
    let query = program.query().parameter(12).unknown(Allocator::depth(4));
    for misfit in [
        query.clone().parameter(true),
        query.clone().unknown(Allocator::nat(4)),
        query.clone().unknown(Allocator::constructor("(,)", [Allocator::nat(4)])),
    ] {
        assert!(matches!(misfit.solve(), Err(Error::Input(_))));
    }
}

#[test]
fn another_thread_cancels_solving_and_evaluation() {
    let (program, cancel) = (cases(), Cancel::new());
    let product = Source::new("product", "1000000000000000003 * 2000000000000000057");
    let query = program
        .query()
        .parameter_expr(product)
        .unknown(Allocator::depth(62))
        .cancel(cancel.clone());
    thread::scope(|scope| {
        let solving = scope.spawn(|| query.solutions()?.next().unwrap());
        let evaluating = scope.spawn(|| query.eval(&Source::new("slow", "dawdle 100")));
        cancel.cancel();
        for work in [solving, evaluating] {
            assert!(matches!(work.join().unwrap(), Err(Error::GaveUp(StopReason::Cancelled))));
        }
    });
}
