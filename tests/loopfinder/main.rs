//! End-to-end tests of the `loopfinder` command.

mod answers;
mod bounds;
mod convert;
mod engines;
mod formats;
mod process;
mod strategies;
mod usage;

use assert_cmd::Command;

const BINARY: &str = env!("CARGO_BIN_EXE_loopfinder");

/// `f(x) -> g(x, y)`, which loops through its extra variable.
const EXTRA_VARIABLE: &str = "(format TRS) (fun f 1) (fun g 2) (rule (f x) (g x y))";

/// `a -> y` in XTC, under a strategy.
fn xtc(strategy: &str) -> String {
    format!(
        "<problem type=\"termination\"><trs><rules><rule>\
         <lhs><funapp><name>a</name></funapp></lhs><rhs><var>y</var></rhs></rule></rules>\
         <signature><funcsym><name>a</name><arity>0</arity></funcsym></signature></trs>\
         <strategy>{strategy}</strategy></problem>"
    )
}

/// The command with these options, and `input` on standard input.
fn loopfinder(options: &str, input: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.args(options.split_whitespace()).write_stdin(input);
    command
}

/// The standard output of a run that must succeed.
fn answer(options: &str, input: &str) -> String {
    let run = loopfinder(options, input).assert().success();
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

/// The standard error of a run that must exit with 2 and print no answer.
fn refusal(options: &str, input: &str) -> String {
    let run = loopfinder(options, input).assert().code(2).stdout("");
    String::from_utf8(run.get_output().stderr.clone()).unwrap()
}
