//! The page's structure, marks, escaping and size.

use tpdb_input::{Rule, Term};

use super::markup::Name;
use crate::report::Format::Html;
use crate::report::tests::{GROWING, derived, one_step, outcome, report, walk};
use crate::rewriting::notation::System;
use crate::search::outcome::{Attempt, AttemptResult, Outcome, Reason};

/// Each piece of `text` from `opening` to `closing`, without them.
fn between<'a>(text: &'a str, opening: &str, closing: &str) -> Vec<&'a str> {
    text.split(opening).skip(1).map(|rest| rest.split(closing).next().unwrap()).collect()
}

fn figures(page: &str) -> Vec<&str> {
    between(page, "<figure>", "</figure>")
}

/// The texts in the groups of a tree, or the tiles of a word, that have this class.
fn labels(figure: &str, class: &str) -> String {
    let closing = if figure.contains("<title>") { "</g>" } else { "</svg>" };
    let groups = between(figure, &format!(r#"class="{class}""#), closing);
    let texts = groups.into_iter().flat_map(|group| between(group, "<text", "</text>"));
    let labels: Vec<_> = texts.map(|text| text.split_once('>').unwrap().1).collect();
    labels.join(" ").replace("&#x200e;", "")
}

fn roles(figure: &str) -> [String; 3] {
    ["context", "pattern", "matched"].map(|class| labels(figure, class))
}

/// The left, top, width and height of each rectangle.
fn rectangles(figure: &str) -> Vec<[i32; 4]> {
    let number = |tag, name| between(tag, &format!(r#" {name}=""#), "\"")[0].parse().unwrap();
    let tags = between(figure, "<rect", "/>").into_iter();
    tags.map(|tag| ["x", "y", "width", "height"].map(|name| number(tag, name))).collect()
}

#[test]
fn trees_mark_redex_contractum_and_return() {
    let page = report(&outcome(&System::new(&[GROWING]), &[&[], &[1]]), Html);
    let [first, second, last, start, end] = figures(&page)[..] else { panic!("{page}") };
    assert_eq!(roles(first), ["", "f", "x"]);
    // The first `x` of what is matched names the rule's variable.
    assert_eq!(roles(second), ["c a x", "f", "s x x"]);
    assert_eq!(roles(start), ["", "f", "x"]);
    assert_eq!(roles(end), ["c a c x a s x", "f", "s x s x"]);
    let shaded = |figure| between(figure, r#"class="contractum""#, "</g>").concat();
    assert_eq!([first, second, last].map(|it| rectangles(&shaded(it)).len()), [0, 6, 8]);
    assert!(page.contains(r##"<b>Step 2</b> <a href="#rule-1">rule 1</a> at position 2"##));
}

#[test]
fn words_mark_prefix_and_suffix() {
    let page = one_step("a(b(x)) -> e(a(b(c(d(x)))))", Html);
    assert_eq!(roles(figures(&page)[3]), ["e", "a b", "c d"]);
}

#[test]
fn weak_steps_and_empty_redexes_are_marked() {
    let mut system = System::new(&["x ->= a(x)", "a(x) -> x"]);
    let start = system.term("b(c(x))");
    let page = report(&derived(&system.problem(), start, [(0, vec![0]), (1, vec![0])]), Html);
    assert_eq!(roles(figures(&page)[0]), ["b c", "ε", ""]);
    assert!(page.contains(r#"<li id="step-1" class="weak">"#));
    assert!(page.contains(r#"<li id="step-2">"#));
}

fn random_term(system: &mut System, random: &mut fastrand::Rng, depth: usize) -> Term {
    let arity = random.usize(..=depth.min(4));
    let arguments: Vec<_> = (0..arity).map(|_| random_term(system, random, depth - 1)).collect();
    let name = format!("{}{arity}", "漢n".repeat(random.usize(..4)));
    system.0.apply(&name, arguments).unwrap()
}

#[test]
fn nodes_stay_apart_and_inside_their_figure() {
    for seed in 0..100 {
        let mut system = System::new(&[]);
        let term = random_term(&mut system, &mut fastrand::Rng::with_seed(seed), 8);
        system.0.rule(Rule::new(term.clone(), term.clone())).unwrap();
        let page = report(&outcome(&system, &[&[]]), Html);
        let figure = figures(&page)[0];
        let size = between(figure, "viewBox=\"0 0 ", "\"")[0].split_once(' ').unwrap();
        let nodes = rectangles(figure);
        assert!(nodes.len() == term.size() || figure.contains("(…)"), "seed {seed}");
        for (index, &[x, y, width, height]) in nodes.iter().enumerate() {
            assert!(x >= 0 && x + width <= size.0.parse().unwrap(), "seed {seed}");
            assert!(y >= 0 && y + height <= size.1.parse().unwrap(), "seed {seed}");
            let is_apart = |it: &[i32; 4]| it[1] != y || it[0] + it[2] < x || x + width < it[0];
            assert!(nodes[..index].iter().all(is_apart), "seed {seed}");
        }
    }
}

#[test]
fn names_stay_text() {
    let name = "</svg><script>&\u{1b}\u{202e}\u{200b}";
    let page = one_step(&format!("{name} -> {name}"), Html);
    let shown = r"&lt;/svg&gt;&lt;script&gt;&amp;\u{1b}\u{202e}\u{200b}";
    assert_eq!(labels(figures(&page)[0], "pattern"), shown);
    assert!(!page.contains("<script") && !page.contains(['\u{1b}', '\u{202e}', '\u{200b}']));
    assert_eq!(Name::new("a b").to_string(), "a␣b&#x200e;");
    assert_eq!(Name::new("漢e\u{301}").width(), Name::new("abc").width());
    assert!(one_step(&format!("{0} -> {0}", "n".repeat(100_000)), Html).len() < 20_000);
}

#[test]
fn a_long_loop_keeps_every_redex_and_counts_what_it_folds() {
    let page = report(&walk(900, "x"), Html);
    assert!(page.len() < 2_000_000, "{}", page.len());
    for figure in &figures(&page)[1..=900] {
        assert_eq!(labels(figure, "pattern"), "l a");
        let rest = labels(figure, "context").replace(" letters", "");
        let count = |label: &str| label.trim_matches('⋯').parse().unwrap_or(1);
        assert_eq!(rest.split(' ').map(count).sum::<usize>(), 900);
    }
    let links = between(&page, r##"href="#"##, "\"");
    assert!(links.contains(&"step-900"));
    let ids = between(&page, r#" id=""#, "\"");
    assert!(links.iter().all(|link| ids.contains(link)));
}

#[test]
fn a_very_long_loop_says_which_steps_it_leaves_out() {
    let page = report(&walk(2100, "e"), Html);
    assert!(page.len() < 10_000_000, "{}", page.len());
    assert!(page.contains("Steps 1025 to 1079 are left out."));
    assert!(figures(&page)[1..2046].iter().all(|figure| labels(figure, "pattern") == "l a"));
}

#[test]
fn maybe_gives_the_reason_and_the_formulas() {
    let attempt = Attempt {
        states: None,
        steps: 2,
        depth: 3,
        variables: 40,
        clauses: 50,
        encode_seconds: 0.25,
        solve_seconds: 0.5,
        result: AttemptResult::Unsat,
    };
    let (attempts, failures) = (vec![attempt], vec!["<b>".to_owned()]);
    let page = report(&Outcome { attempts, failures, ..Outcome::maybe(Reason::Timeout) }, Html);
    assert!(page.contains("Reason: no loop was found within the time limit."));
    assert!(page.contains("<tr><td>2<td>3<td>40<td>50<td>0.250<td>0.500<td>unsat"));
    assert!(page.contains("A worker failed: <code>&lt;b&gt;</code>"));
}
