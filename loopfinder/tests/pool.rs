//! Searches in the caller's pool.

use std::sync::mpsc;
use std::thread;

use loopfinder::{Cancel, Problem, Search, ThreadPoolBuilder};

#[test]
fn an_endless_search_does_not_hold_up_another_in_its_pool() {
    let parse = |text| Problem::parse(text, "test", None).unwrap();
    let (endless, easy) =
        (parse("(RULES a a -> b c, b b -> a c, c c -> a b)"), parse("(RULES a -> a a)"));
    let pool =
        ThreadPoolBuilder::new().num_threads(1).thread_name(|_| "lent".into()).build().unwrap();
    let (cancel, (report, reports)) = (Cancel::new(), mpsc::channel());
    let observer =
        |_: loopfinder::Event| _ = report.send(thread::current().name().map(String::from));
    thread::scope(|scope| {
        scope.spawn(|| Search::new(&endless).pool(&pool).cancel(&cancel).observe(observer).run());
        let worker = reports.recv().unwrap();
        let answer = Search::new(&easy).pool(&pool).run().verdict.answer();
        cancel.cancel();
        assert_eq!((worker.as_deref(), answer), (Some("lent"), "NO"));
    });
}
