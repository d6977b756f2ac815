//! Automata in JSON.

use serde::{Deserialize, Serialize};
use tpdb_input::Problem;

use super::CheckError;
use super::derivation::StoredDerivation;
use super::terms::{Ordinal, Reader, indices, ordinals};
use crate::proof::automaton::{Automaton, Language, Transition};

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a transition")]
struct StoredTransition {
    /// `null` is the new constant.
    symbol: Option<String>,
    arguments: Vec<Ordinal>,
    target: Ordinal,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "an automaton")]
pub(super) struct StoredLanguage {
    states: usize,
    accepting: Ordinal,
    transitions: Vec<StoredTransition>,
    moves: Vec<[Ordinal; 2]>,
    rules: Vec<Ordinal>,
    lemmas: Vec<StoredDerivation>,
}

impl StoredLanguage {
    pub fn of(problem: &Problem, Language { automaton, rules, lemmas }: &Language) -> Self {
        let transition = |it: &Transition| StoredTransition {
            symbol: it.symbol.map(|symbol| problem.signature().name(symbol).into()),
            arguments: ordinals(&it.arguments),
            target: Ordinal::of(it.target),
        };
        Self {
            states: automaton.states,
            accepting: Ordinal::of(automaton.accepting),
            transitions: automaton.transitions.iter().map(transition).collect(),
            moves: automaton.moves.iter().map(|&(from, to)| [from, to].map(Ordinal::of)).collect(),
            rules: ordinals(rules),
            lemmas: lemmas.iter().map(|it| StoredDerivation::of(problem, it)).collect(),
        }
    }

    pub fn read(self, reader: &mut Reader) -> Result<Language, CheckError> {
        let transition = |it: &StoredTransition| {
            let symbol = it
                .symbol
                .as_ref()
                .map(|name| reader.symbol(name, it.arguments.len()))
                .transpose()?;
            Ok(Transition { symbol, arguments: indices(&it.arguments), target: it.target.index() })
        };
        let automaton = Automaton {
            states: self.states,
            transitions: self
                .transitions
                .iter()
                .map(transition)
                .collect::<Result<_, CheckError>>()?,
            moves: self.moves.iter().map(|[from, to]| (from.index(), to.index())).collect(),
            accepting: self.accepting.index(),
        };
        let lemmas = self.lemmas.iter().map(|it| it.read(reader)).collect::<Result<_, _>>()?;
        Ok(Language { automaton, rules: indices(&self.rules), lemmas })
    }
}
