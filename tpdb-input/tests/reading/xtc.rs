//! The XTC format.

use tpdb_input::limits::MAX_DEPTH;
use tpdb_input::{Cause, ConditionType, Goal, StartTerms, Strategy, Symbol, Theory, Unsupported};

use crate::{assert_refused, read, refusal, rules};

const X: &str = "<var>x</var>";

/// A problem over a unary `s` with these rules.
fn problem(rules: &str) -> String {
    format!(
        "<problem type='termination'><trs><rules>{rules}</rules><signature>\
         <funcsym><name>s</name><arity>1</arity></funcsym>\
         </signature></trs><strategy>FULL</strategy></problem>"
    )
}

fn rule(lhs: &str) -> String {
    format!("<rule><lhs>{lhs}</lhs><rhs>{X}</rhs></rule>")
}

fn tower(depth: usize) -> String {
    "<funapp><name>s</name><arg>".repeat(depth) + X + &"</arg></funapp>".repeat(depth)
}

pub fn sample() -> String {
    problem(&rule(&tower(1)))
}

pub fn with_entities() -> String {
    let body = sample().replace(X, "&x;").replace("termination", "&t;");
    format!("<!DOCTYPE problem [<!ENTITY x '<var>&#120;</var>'><!ENTITY t 'termination'>]>{body}")
}

#[test]
fn keeps_all_that_affects_the_answer_in_any_order() {
    let (one, two) = (rule(&tower(1)), rule(&tower(2)));
    let problem = read(format!(
        "<problem type='complexity'>
           <startterm><constructor-based/></startterm><strategy>INNERMOST</strategy>
           <status><yes><lowerbound>?</lowerbound><upperbound>POLY</upperbound></yes></status>
           <trs>
             <conditiontype>JOIN</conditiontype><comment author='a' date='2020-01-01'>c</comment>
             <signature>
               <funcsym><replacementmap/><arity>1</arity><name>s</name></funcsym>
               <funcsym><name>+</name><arity>2</arity><theory>C</theory>
                 <replacementmap><entry>2</entry><entry>1</entry></replacementmap></funcsym>
             </signature>
             <rules>{one}<relrules>{two}{one}</relrules>
               <rule><conditions><condition><lhs><var>y</var></lhs><rhs>{X}</rhs></condition>
                 </conditions><rhs>{X}</rhs>
                 <lhs><funapp><arg>{X}</arg><name>+</name><arg><var>y</var></arg></funapp></lhs>
               </rule>
             </rules>
           </trs>
         </problem>"
    ));
    assert_eq!(
        rules(&problem),
        ["s(x) -> x", "s(s(x)) ->= x", "s(x) ->= x", "+(x, y) -> x -> y -> x"]
    );
    assert_eq!((problem.goal(), problem.strategy()), (Goal::Complexity, Strategy::Innermost));
    assert_eq!(problem.start_terms(), &StartTerms::ConstructorBased);
    assert_eq!(problem.condition_type(), Some(ConditionType::Join));
    let ([s, plus], signature) = ([0, 1].map(Symbol::new), problem.signature());
    assert_eq!(signature.replacement_map(s), Some(&[][..]));
    assert_eq!(signature.replacement_map(plus), Some(&[0, 1][..]));
    assert_eq!(signature.theory(plus), Some(Theory::Commutative));
}

#[test]
fn keeps_start_terms() {
    for (element, start_terms) in [
        ("<full/>", StartTerms::All),
        (
            "<automaton><automatonstuff>q</automatonstuff></automaton>",
            StartTerms::Automaton("q".into()),
        ),
    ] {
        let text =
            problem("").replace("</trs>", &format!("</trs><startterm>{element}</startterm>"));
        assert_eq!(read(text).start_terms(), &start_terms);
    }
}

#[test]
fn other_spellings_of_the_same_xml_read_alike() {
    let plain = sample();
    let prefixed = plain.replace('<', "<t:").replace("<t:/", "</t:");
    for variant in [
        format!("<?xml version='1.0'?><?xml-stylesheet href='a'?><!-- a -->{plain}<!-- b -->\n"),
        format!("<!DOCTYPE problem SYSTEM 'absent.dtd'>{plain}"),
        plain.replace('>', ">\n\t "),
        plain.replace(">s<", "><![CDATA[s]]><").replace("FULL", "FU<!-- c -->LL"),
        plain.replace(" type", " xmlns='urn:a' xmlns:b='urn:b' b:c='d' type"),
        prefixed.replace(" type", " xmlns:t='urn:a' type"),
        with_entities(),
    ] {
        assert_eq!(read(&variant), read(&plain), "{variant}");
    }
}

#[test]
fn names_stay_text() {
    for (written, name) in [("&lt;&amp;]]&gt;", "<&]]>"), ("a b", "a b"), ("&#x9b;é", "\u{9b}é")]
    {
        let problem = read(sample().replace(">s<", &format!(">{written}<")));
        assert_eq!(problem.signature().name(Symbol::new(0)), name);
        assert!(!rules(&problem)[0].contains(char::is_control));
    }
}

#[test]
fn errors_have_a_place_and_a_cause() {
    for (lhs, cause) in [
        ("^<funapp><name>s</name></funapp>", "`s` has two arities"),
        ("^<funapp><name>t</name></funapp>", "not in the signature"),
        ("^<funapp></funapp>", "lacks `<name>`"),
        ("<var>x^<arg/></var>", "`<arg>` cannot stand in `<var>`"),
        ("<var>x</var>^<var>y</var>", "only one"),
        ("^<var> </var>", "empty"),
        (" ^x", "text cannot stand"),
        ("<var ^sort='a'>x</var>", "attribute `sort`"),
        ("<var>x^</name>", "cannot close `<var>`"),
        ("<var>^&</var>", "&amp;"),
        ("<var>^&y;</var>", "not declared"),
    ] {
        assert_refused(&problem(&rule(lhs)), cause);
    }
    assert_refused(&problem("^<weakrules/>"), "`<weakrules>` cannot stand in `<rules>`");
    assert_refused(&sample().replace("<strategy>FULL", "^<strategy>LAZY"), "found `LAZY`");
    assert_refused(&format!("^{}", sample().replace(" type='termination'", "")), "lacks `type");
    assert_refused(&(sample() + "^junk"), "outside the root");
    assert_refused(&(sample() + "^<problem/>"), "outside the root");
    assert_refused("^<html/>", "`<html>` cannot stand in the document");
}

#[test]
fn every_truncation_is_refused() {
    let text = with_entities();
    for length in 0..text.len() {
        assert!(refusal(&text[..length]).place().is_some());
    }
}

#[test]
fn entities_are_internal_and_bounded() {
    let body = problem(&rule("<var>x^&e0;</var>"));
    let growing =
        (0..12).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n + 1).repeat(9)));
    for (declarations, cause) in [
        ("<!ENTITY e0 SYSTEM 'absent.txt'>".to_owned(), "external"),
        ("<!ENTITY e0 '&e0;'>".to_owned(), "nested deeper"),
        ("<!ENTITY e0 '</var>'>".to_owned(), "unbalanced"),
        (format!("{}<!ENTITY e12 '{}'>", growing.collect::<String>(), "x".repeat(999)), "16 MiB"),
    ] {
        assert_refused(&format!("<!DOCTYPE problem [{declarations}]>{body}"), cause);
    }
}

#[test]
fn higher_order_problems_are_told_from_bad_input() {
    let text = problem(&rule(&format!("<application>{X}{X}</application>")));
    assert_eq!(refusal(&text).unsupported(), Some(&Unsupported::HigherOrder));
    assert_eq!(refusal(&text[..text.len() - 3]).unsupported(), None);
}

#[test]
fn the_limit_on_depth_is_exact() {
    assert_eq!(read(problem(&rule(&tower(MAX_DEPTH)))).rules()[0].lhs().depth(), MAX_DEPTH);
    assert!(matches!(refusal(problem(&rule(&tower(MAX_DEPTH + 1)))).cause(), Cause::TooDeep));
}
