//! Imports of sibling files and of bundled modules.

use co4::{Error, Program, Source};

/// Writes the files, and evaluates `expression` in the program that `given` names.
fn eval(files: &[(&str, &str)], given: &[&str], expression: &str) -> Result<String, Error> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let sources: Vec<_> =
        given.iter().map(|name| Source::read(folder.path().join(name)).unwrap()).collect();
    Ok(Program::compile(&sources)?.eval(&Source::new("--expr", expression))?.to_string())
}

const STACK: (&str, &str) = (
    "Stack.hs",
    "module Stack (Stack, Sized (..), new, insert) where\n\
     newtype Stack = Stack [Int]\n\
     class Sized a where size :: a -> Int\n\
     instance Sized Stack where size (Stack xs) = length xs\n\
     new = Stack hidden\nhidden = []\n\
     insert x (Stack xs) = Stack (x : xs)",
);

fn with_stack(main: &str) -> Result<String, Error> {
    let other = ("Other.hs", "module Other where\nnew = 'o'");
    eval(&[STACK, other, ("Main.hs", main)], &["Main.hs"], "x")
}

#[test]
fn an_import_loads_the_file_beside() {
    for (main, expected) in [
        ("import Stack\nx = size (insert 1 new)", "1"),
        (
            "import qualified Stack as S\nx = (S.size (S.insert 1 S.new), insert 2 [1, 3])",
            "(1,[1,2,3])",
        ),
        ("import Stack hiding (new, insert)\nimport Other\nx = insert new \"z\"", "\"oz\""),
        ("import Stack (Sized (size))\ninstance Sized Bool where size _ = 2\nx = size True", "2"),
        ("import Stack\nimport Other\nx = (size Stack.new, Other.new)", "(0,'o')"),
        ("module Main where\nmap = 1\nx = Prelude.map (+ Main.map) [1] where map = 5", "[2]"),
        ("import Data.Nowhere\nimport Data.Ord (Down (..))\nx = sortOn Down [1, 2]", "[2,1]"),
    ] {
        assert_eq!(with_stack(main).unwrap_or_else(|error| panic!("{error}")), expected, "{main}");
    }
}

#[test]
fn a_name_means_its_module_or_is_an_error() {
    for (main, expected) in [
        ("import Stack\nx = hidden", "cannot find the variable `hidden`"),
        ("import Stack\nx = Stack []", "cannot find the constructor `Stack`"),
        ("import qualified Stack\nx = Stack.length", "`Stack` does not export `length`"),
        ("import qualified Stack\nx = new", "cannot find the variable `new`"),
        ("import Stack\nimport Other\nx = new", "`new` is ambiguous"),
        ("import qualified Data.Nowhere as N\nx = N.insert 1 []", "a module that co4 lacks"),
        ("import Prelude.Builtin (coerce)\nx = coerce 1", "a module that co4 lacks"),
        ("x = Down 1", "cannot find the constructor `Down`"),
    ] {
        let error = with_stack(main).expect_err(main).to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_module_is_loaded_once_however_it_is_reached() {
    let files = [
        STACK,
        (
            "Use/Push.hs",
            "module Use.Push (module Stack, one) where\nimport Stack\none = insert 1 new",
        ),
        ("Main.hs", "import Use.Push\nimport Stack\nx = size (insert 2 one)"),
    ];
    for given in [&["Main.hs"][..], &["Stack.hs", "Main.hs"], &["Main.hs", "Stack.hs"]] {
        assert_eq!(eval(&files, given, "(x, size (insert 3 one))").unwrap(), "(2,2)");
    }
}

#[test]
fn a_cycle_or_a_misnamed_file_is_an_error() {
    let files = [
        ("A.hs", "module A where\nimport B"),
        ("B.hs", "module B where\nimport A"),
        ("C.hs", "import D"),
        ("D.hs", "module E where"),
    ];
    let error = |given| eval(&files, &[given], "1").unwrap_err().to_string();
    assert!(error("A.hs").contains("`A` imports `B` imports `A`"));
    assert!(error("C.hs").contains("does not hold the module `D`"));
}
