//! What a search for proofs of any kind ends with.

use super::outcome::{Attempt, AttemptResult, LEFT_OUT, Outcome, Reason, Verdict};
use crate::proof::Proof;

const UNDECIDED: &str =
    "a loop of full rewriting was too large to decide whether it respects the strategy";

/// The answer to "does this system terminate?", with a proof of any kind.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Answer {
    /// It does not, as this proof shows.
    No(Proof),
    /// No proof was found.
    Maybe(Reason),
}

impl Answer {
    /// `NO` or `MAYBE`.
    pub fn word(&self) -> &'static str {
        match self {
            Self::No(_) => "NO",
            Self::Maybe(_) => "MAYBE",
        }
    }
}

/// The result of [`Search::prove`](crate::Search::prove). It is to a [`Proof`] what an [`Outcome`] is
/// to a loop.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conclusion {
    /// The proof, or why there is none.
    pub answer: Answer,
    /// The engine that found the proof, if one did.
    pub engine: Option<&'static str>,
    /// The wall-clock time of the search.
    pub seconds: f64,
    /// The formulas tried, in the order in which they ended.
    pub attempts: Vec<Attempt>,
    /// The message of each worker that panicked.
    pub failures: Vec<String>,
    /// The loops of full rewriting that were too large to decide whether they respect the strategy.
    pub undecided: usize,
    /// Whether only plain loops were sought.
    pub is_about_loops: bool,
    /// What to try after a `MAYBE`. Reports add it to the reason.
    pub advice: Option<String>,
}

impl Conclusion {
    /// The conclusion with this answer, when there was no search.
    pub fn new(answer: Answer) -> Self {
        let (engine, seconds, attempts, failures, undecided, is_about_loops, advice) =
            Default::default();
        Self { answer, engine, seconds, attempts, failures, undecided, is_about_loops, advice }
    }

    /// The proof, if the answer is `NO`.
    pub fn proof(&self) -> Option<&Proof> {
        if let Answer::No(proof) = &self.answer { Some(proof) } else { None }
    }

    /// In a few words, what the proof is or why there is none.
    pub fn summary(&self) -> String {
        let reason = match &self.answer {
            Answer::No(proof) => return proof.summary(),
            Answer::Maybe(reason) => reason,
        };
        let has_left_out = matches!(reason, Reason::Timeout | Reason::Cancelled)
            && self.attempts.iter().any(|attempt| attempt.result == AttemptResult::Skipped);
        let words = reason.in_words(self.sought());
        let clauses = [
            Some(words.as_str()),
            has_left_out.then_some(LEFT_OUT),
            (self.undecided > 0).then_some(UNDECIDED),
            self.advice.as_deref(),
        ];
        Vec::from_iter(clauses.into_iter().flatten()).join("; ")
    }

    /// The noun for what the search was after.
    pub(crate) fn sought(&self) -> &'static str {
        if self.is_about_loops { "loop" } else { "proof" }
    }

    /// The same as an outcome. Only a search for plain loops has one.
    pub(super) fn into_outcome(self) -> Outcome {
        let Self { answer, engine, seconds, attempts, failures, undecided, .. } = self;
        let verdict = match answer {
            Answer::No(proof) => {
                Verdict::No(proof.as_loop().expect("only loops were sought").clone())
            }
            Answer::Maybe(reason) => Verdict::Maybe(reason),
        };
        Outcome { verdict, engine, seconds, attempts, failures, undecided }
    }
}

impl From<Outcome> for Conclusion {
    fn from(Outcome { verdict, engine, seconds, attempts, failures, undecided }: Outcome) -> Self {
        let answer = match verdict {
            Verdict::No(witness) => Answer::No(witness.into()),
            Verdict::Maybe(reason) => Answer::Maybe(reason),
        };
        Self {
            answer,
            engine,
            seconds,
            attempts,
            failures,
            undecided,
            is_about_loops: true,
            advice: None,
        }
    }
}
