//! Ranges of numbers and characters, parameters from files, and the hints for missing bounds.

use std::fs;

use co4::{Allocator, FlagCode, Program, Source, Value};

use crate::co4;

/// A program whose constraint holds for every value of a type.
fn anything(ty: &str) -> String {
    format!(
        "data Rose a = Rose a [Rose a]\ndata Sum = One Int | Add Product Sum\n\
         data Product = Unit | Times Sum Product\n\
         constraint :: {ty} -> Bool\nconstraint _ = True"
    )
}

/// The values of an allocator, as they are shown. Counting them must agree with listing them.
fn values(ty: &str, allocator: &Allocator) -> Vec<String> {
    let program = Program::compile(&[Source::new("any.hs", &anything(ty))]).unwrap();
    let [one_hot, prefix] = [FlagCode::OneHot, FlagCode::Prefix].map(|code| {
        let query = program.query().unknown(allocator.clone()).flag_code(code);
        let mut found: Vec<_> =
            query.solutions().unwrap().map(|it| it.unwrap().to_string()).collect();
        assert_eq!(query.encode().unwrap().count(100_000).unwrap(), (found.len() as u64).into());
        found.sort();
        found
    });
    assert_eq!(one_hot, prefix);
    one_hot
}

#[test]
fn ranges_and_their_unions_have_exactly_their_values() {
    let mut rng = fastrand::Rng::with_seed(0);
    for _ in 0..30 {
        let origin = [0, 0, i64::from(i32::MIN), 1 << 40][rng.usize(..4)];
        let ranges = [(); 2].map(|()| {
            let low = origin + rng.i64(-70..70);
            low..=low + rng.i64(-2..50)
        });
        let between = |it: &std::ops::RangeInclusive<i64>| {
            Allocator::between(Value::integer(*it.start()), Value::integer(*it.end()))
        };
        let numbers = Allocator::unions(ranges.iter().map(between));
        // In a list, there is also a place that the value does not reach.
        let lists = Allocator::list_up_to(1, numbers);
        let mut expected: Vec<_> = ranges.into_iter().flatten().map(|n| format!("[{n}]")).collect();
        expected.push("[]".into());
        expected.sort();
        expected.dedup();
        assert_eq!(values("[Int]", &lists), expected);
    }
}

#[test]
fn the_type_decides_what_a_number_is() {
    assert_eq!(values("Int", &Allocator::depth(1)), ["-1", "-2", "0", "1"]);
    assert_eq!(values("Nat", &Allocator::depth(1)), ["0", "1"]);
    assert_eq!(values("Integer", &Allocator::nat(1)), ["0", "1"]);
    assert_eq!(values("Char", &Allocator::between('a', 'b')), ["'a'", "'b'"]);
    assert_eq!(values("[Char]", &Allocator::one_of(["", "a\n"])), [r#""""#, r#""a\n""#]);
    for (ty, allocator, reason) in [
        ("Nat", Allocator::between(Value::integer(-1), 1), "a negative number"),
        ("Int", Allocator::known('a'), "a character"),
        ("Char", Allocator::nat(21), "no code point"),
        ("Bool", Allocator::between(false, true), "numbers or characters"),
    ] {
        let program = Program::compile(&[Source::new("any.hs", &anything(ty))]).unwrap();
        let error = program.query().unknown(allocator).solve().unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}

#[test]
fn the_hint_for_missing_or_mistyped_bounds_can_be_followed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("any.hs");
    let solve = format!("solve '{}'", path.display());
    for ty in ["Nat", "[(Bool, Maybe Int)]", "Rose String", "Sum"] {
        fs::write(&path, anything(ty)).unwrap();
        let error = co4(2, &solve).err;
        let options: Vec<_> = error.split('`').filter(|it| it.starts_with("--")).collect();
        assert_eq!(options.len(), 2, "{error}");
        options.iter().for_each(|option| drop(co4(0, &format!("{solve} {option}"))));

        let error = co4(2, &format!("{solve} --unknown knownUnit")).err;
        let whole = error.split("fits is `").nth(1).and_then(|it| it.split('`').next()).unwrap();
        co4(0, &format!("{solve} --unknown '{whole}'"));

        fs::write(&path, anything(&format!("[{ty}]"))).unwrap();
        let error = co4(2, &format!("{solve} --unknown 'kList 2 complete'")).err;
        let element = error.split("write `").nth(1).and_then(|it| it.split('`').next()).unwrap();
        co4(0, &format!("{solve} --unknown 'kList 2 {element}'"));
    }
}

#[test]
fn a_parameter_comes_from_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, bytes: &[u8]| {
        fs::write(folder.path().join(name), bytes).unwrap();
        format!("'{}'", folder.path().join(name).display())
    };
    let program = file("a.hs", b"constraint :: [Char] -> [Char] -> Bool\nconstraint = (==)");
    let solve = format!("solve {program} --depth 6");
    let text = file("data.txt", "\u{feff}e\u{301}1\r\n".as_bytes());
    assert_eq!(co4(0, &format!("{solve} --param-text {text}")).out, "\"e\\769\\&1\\r\\n\"\n");
    let both = format!("{solve} --param-text {text} --param 'take 1 text ++ \"!\"'");
    assert_eq!(co4(0, &both).out, "\"e!\"\n");
    let expression = file("empty.txt", b"-- nothing\ndrop 1\n  []\n");
    assert_eq!(co4(0, &format!("{solve} --param-file {expression}")).out, "\"\"\n");

    co4(2, &format!("{solve} --param-file {}", file("bad.txt", b"\n[True]")))
        .says_only("bad.txt:2");
    co4(2, &format!("{solve} --param-text {}", file("bad.txt", b"\n\xff"))).says_only("line 2");
    co4(2, &format!("{solve} --param-text missing.txt")).says_only("cannot read `missing.txt`");
    co4(2, &solve).says_only("--param-text FILE");
}

#[test]
fn counting_a_signed_unknown_down_to_zero_ends() {
    for step in ["n - 1", "pred n", "id (subtract 1) (id n)", "n + (-1)"] {
        let text = format!(
            "total :: Int -> Int\ntotal 0 = 0\ntotal n = n + total ({step})\n\
             constraint n = total n == 10"
        );
        let program = Program::compile(&[Source::new("total.hs", &text)]).unwrap();
        for allocator in [Allocator::between(0, 9), Allocator::nat(4)] {
            let found = program.query().unknown(allocator).solutions().unwrap();
            assert_eq!(found.collect::<Result<Vec<_>, _>>().unwrap(), [4.into()], "{step}");
        }
    }
}
