//! The shape of the core that programs are lowered to.

use crate::frontend::Compiled;
use crate::ir::{Core, Expr};
use crate::source::Source;

fn show(core: &Core, expression: &Expr) -> String {
    let form = |head: &str, parts: &[Expr]| {
        let parts: String = parts.iter().map(|part| format!(" {}", show(core, part))).collect();
        if parts.is_empty() { head.into() } else { format!("({head}{parts})") }
    };
    match expression {
        Expr::Local(local) => format!("v{local}"),
        Expr::Number(number) => number.to_string(),
        Expr::Undefined(_) => "undefined".into(),
        Expr::Construct(id, fields) => form(&core.constructor(*id).name, fields),
        Expr::Call(id, arguments) => form(&core.function(*id).name, arguments),
        Expr::Closure(id, arguments) => form(&format!("&{}", core.function(*id).name), arguments),
        Expr::Primitive(primitive, operands) => form(&format!("{primitive:?}"), &operands[..]),
        Expr::Let(local, value, body) => {
            format!("let v{local} = {} in {}", show(core, value), show(core, body))
        }
        Expr::Case(case) => {
            let branches =
                case.branches.iter().map(|b| (&*core.constructor(b.constructor).name, &b.body));
            let branches = branches.chain(case.default.iter().map(|body| ("_", body)));
            let branches: Vec<_> =
                branches.map(|(name, body)| format!("{name} {}", show(core, body))).collect();
            format!("{}{{{}}}", show(core, &case.discriminant), branches.join("; "))
        }
        other => format!("{other:?}"),
    }
}

#[track_caller]
fn assert_lowers(text: &str, expected: &str) {
    let program = Compiled::new(&[Source::new("Test.hs", text)]).unwrap();
    let (core, root, _) = program.global("f").unwrap();
    let Expr::Closure(id, _) = core.function(root).body else { panic!("`f` takes no arguments") };
    assert_eq!(show(&core, &core.function(id).body), expected);
}

#[test]
fn no_value_is_tested_twice() {
    assert_lowers(
        "f (Just x) | x = 1\nf Nothing = 2\nf (Just _) = 3",
        "v0{Nothing 2; Just v1{False 3; True 1}}",
    );
    assert_lowers(
        "f a b = case (a, b) of { (LT, True) -> 1; _ -> 2 }",
        "v0{LT v1{True 1; _ 2}; _ 2}",
    );
}

#[test]
fn a_clause_that_must_fail_still_forces_its_earlier_patterns() {
    assert_lowers("f _ LT = 1\nf () GT = 2\nf _ _ = 3", "v1{LT 1; GT v0{() 2}; _ v0{() 3}}");
}

#[test]
fn a_body_with_several_leaves_is_shared() {
    assert_lowers("f LT LT _ = 1\nf _ _ xs = length xs", "v0{LT v1{LT 1; _ (f v2)}; _ (f v2)}");
}

#[test]
fn connectives_skip_their_right_side() {
    assert_lowers("f a b = (&&) a $ not b", "v0{False False; True (not v1)}");
    assert_lowers(
        "f a | a || False = 1 | otherwise = 2",
        "v0{False False; True True}{False 2; True 1}",
    );
}

#[test]
fn local_values_are_evaluated_where_they_are_used() {
    assert_lowers("f a b = let x = not a; y = f a b in (b, x)", "((,) v1 (not v0))");
    assert_lowers("f a b = let x = not b in (x, x)", "((,) (f.x v1) (f.x v1))");
    assert_lowers("f a b c = g where { x = not c; g y = h y; h y = x && y }", "(&f.g v2)");
    assert_lowers("f p = let (a, b) = p in b", "v0{(,) v2}");
    assert_lowers("f ~(Just x) = Just x", "(Just v0{Just v1; _ undefined})");
}

#[test]
fn a_newtype_is_strict_to_build_and_lazy_to_match() {
    assert_lowers(
        "newtype N = N Nat\nf (N _) = N 1",
        "let v1 = v0{N v1} in let v2 = 1 in (Seq v2 (N v2))",
    );
}

#[test]
fn methods_become_direct_calls_or_primitives() {
    assert_lowers("f :: Int -> Bool\nf n = n - 1 == 2", "(Equal (Arithmetic(Minus) v0 1) 2)");
    assert_lowers("f :: Nat -> Nat\nf n = n - 1", "(Arithmetic(NatMinus) v0 1)");
    assert_lowers("f :: [Maybe Int] -> Bool\nf xs = xs < xs", "(Less v0 v0)");
    assert_lowers(
        "class C a where m :: a -> a\ninstance C Bool where m = not\nf x = m (x && True)",
        "(not v0{False False; True True})",
    );
}

#[test]
fn comparing_needs_one_copy_for_all_plain_types() {
    let text = "same x y = x == y\nf = (same 'a' 'b', same [LT] [], same (Just ()) Nothing)";
    let copies = |text: &str| {
        let core = Compiled::new(&[Source::new("Test.hs", text)]).unwrap().core;
        core.functions.iter().filter(|function| &*function.name == "same").count()
    };
    // One more copy is made for the warnings.
    assert_eq!(copies(text), 2);
    assert_eq!(copies(&format!("{text}\ninstance Eq Ordering where _ == _ = True")), 3);
}
