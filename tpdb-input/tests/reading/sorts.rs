//! Many-sorted systems, in every notation.

use tpdb_input::{Problem, Unsupported};

use crate::{assert_refused, assert_unsupported, read, refusal, rules};

const COPS: &str = "(SIG (nil -> L) (cons N L -> L) (head L -> N)) (RULES head(cons(n, l)) -> n)";

pub const MSTRS: &str = "(format MSTRS) (sort N) (sort L)
(fun nil L) (fun cons (-> N L L)) (fun head :sort (L N)) (rule (head (cons n l)) n)";

pub const TCT: &str = "(VAR n l) (DATATYPES L = µX.< nil:0, cons(N(1,0), X):1 > N=<>)
(SIGNATURES head :: [L] -> N) (RULES head(cons(n, l)) -> n)";

pub const HRS: &str = "(FUN nil : L  cons : N -> (L -> L)  head:L->N  map : (N -> N) -> L -> L)
(VAR n : N  l : L  F : N -> N) (RULES head (cons n l) -> n)";

fn basic(sort: &str) -> String {
    format!("<type><basic>{sort}</basic></type>")
}

fn arrow(from: &str, to: &str) -> String {
    format!("<type><arrow>{from}{to}</arrow></type>")
}

pub fn xtc() -> String {
    let (n, l) = (basic("N"), basic("L"));
    let symbol = |(name, types)| {
        format!(
            "<funcDeclaration><name>{name}</name><typeDeclaration>{types}</typeDeclaration></funcDeclaration>"
        )
    };
    let symbols = [
        ("nil", l.clone()),
        ("cons", n.clone() + &arrow(&l, &l)),
        ("head", l.clone() + &n),
        ("map", arrow(&n, &n) + &l + &l),
    ];
    format!(
        "<problem type='termination'><trs><rules><rule><lhs><funapp><name>head</name><arg><funapp>\
         <name>cons</name><arg><var>n</var></arg><arg><var>l</var></arg></funapp></arg></funapp>\
         </lhs><rhs><var>n</var></rhs></rule></rules><higherOrderSignature><variableTypeInfo>\
         <varDeclaration><var>n</var>{n}</varDeclaration>\
         <varDeclaration><var>F</var>{}</varDeclaration></variableTypeInfo>\
         <functionSymbolTypeInfo>{}</functionSymbolTypeInfo></higherOrderSignature></trs>\
         <strategy>FULL</strategy></problem>",
        arrow(&n, &n),
        symbols.map(symbol).concat(),
    )
}

fn declarations(problem: &Problem) -> Vec<String> {
    let signature = problem.signature();
    let show = |symbol| {
        let arguments = signature.argument_sorts(symbol).unwrap().iter().copied();
        let sorts = arguments.chain(signature.result_sort(symbol));
        let sorts: Vec<_> = sorts.map(|sort| signature.sort_name(sort)).collect();
        format!("{}: {}", signature.name(symbol), sorts.join(" "))
    };
    let mut all: Vec<_> = signature.symbols().map(show).collect();
    all.sort();
    all
}

#[test]
fn every_notation_gives_the_same_system() {
    let others = [
        xtc(),
        HRS.replace("head (cons n l)", "head(cons(n, l))"),
        HRS.replace("head (cons n l) -> n", "(head (cons (n) l)) -> (n),"),
        COPS.replace("(RULES", "(VAR n : N  l : L) (RULES"),
        "(VAR n l) (SIGNATURES nil :: L  cons :: N x L -> L  head::[L]->N)
         (RULES head(cons(n, l)) -> n)"
            .into(),
    ];
    for text in [COPS, MSTRS, TCT, HRS].into_iter().chain(others.iter().map(String::as_str)) {
        let problem = read(text);
        assert_eq!(declarations(&problem), ["cons: N L L", "head: L N", "nil: L"], "{text}");
        assert_eq!(rules(&problem), ["head(cons(n, l)) -> n"], "{text}");
        assert_eq!(problem.variable_count(), 2, "{text}");
    }
}

#[test]
fn sorts_may_be_numerals_and_a_variable_has_a_sort_in_each_rule() {
    let problem = read("(SIG (f 0 -> 1) (g 1 -> 1)) (RULES f(x) -> f(x)  g(x) -> x  x ->= g(x))");
    assert_eq!(declarations(&problem), ["f: 0 1", "g: 1 1"]);
}

#[test]
fn ill_sorted_input_is_refused() {
    let signature = "(SIG (a -> A) (b -> B) (f A B -> A))";
    for (rest, cause) in [
        ("(RULES a ^-> b)", "`b` has the sort `B`, where `A` is needed"),
        ("(RULES f(b, b) ^-> a)", "`b` has the sort `B`"),
        ("(RULES f(x, x) ^-> a)", "`x` has the sort `A`"),
        ("(RULES f(x, y) ^-> y)", "`y` has the sort `B`"),
        ("(RULES f(x, y) ^-> a | x -> y)", "`y` has the sort `B`"),
        ("(VAR x : B) (RULES x ^-> a)", "`a` has the sort `A`"),
        ("(PAIRS a ^-> b)", "`b` has the sort `B`"),
        ("(RULES) (Q ^f(a, a))", "`a` has the sort `A`"),
        ("(SIG (^a -> B)) (RULES)", "with other sorts"),
        ("(SIG (g A B^)) (RULES)", "a sort or `->`"),
    ] {
        assert_refused(&format!("{signature} {rest}"), cause);
    }
    assert_refused("(format MSTRS) (fun a A) (fun b B) (^rule a b)", "ill-sorted");
    assert_refused("(format TRS) (^sort A)", "MSTRS");
    let error = refusal(xtc().replace("<rhs><var>n", "<rhs><var>l"));
    assert!(error.to_string().contains("ill-sorted"), "{error}");
}

#[test]
fn sorts_that_the_model_would_lose_are_unsupported() {
    let weak = "(FUN a : A  b : B) (VAR x : A  y : A) (RULES x ->= y)";
    assert_unsupported(weak, Unsupported::RuleWithoutSort);
    assert_unsupported(
        &TCT.replace("head :: [L] -> N", ""),
        Unsupported::PartlySorted("head".into()),
    );
    assert_unsupported(&TCT.replace("<>", "<nil>"), Unsupported::Overloading("nil".into()));
}

#[test]
fn a_rule_with_a_function_in_it_is_higher_order() {
    for rhs in ["F n", "head (map F l)", r"(\m. m) n", "cons n", "head"] {
        assert_unsupported(&HRS.replace("-> n)", &format!("-> {rhs})")), Unsupported::HigherOrder);
    }
    for rhs in
        ["<var>F</var>", "<funapp><name>map</name></funapp>", "<funapp><name>head</name></funapp>"]
    {
        let text = xtc().replace("<rhs><var>n</var>", &format!("<rhs>{rhs}"));
        assert_unsupported(&text, Unsupported::HigherOrder);
    }
    assert_unsupported(&xtc().replace("<basic>L</basic>", "<TYPE/>"), Unsupported::HigherOrder);
}
