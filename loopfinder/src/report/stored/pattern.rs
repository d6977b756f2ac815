//! Families of patterns in JSON.

use serde::{Deserialize, Serialize};
use tpdb_input::Problem;

use super::CheckError;
use super::terms::{Ordinal, Reader};
use crate::proof::Rejection;
use crate::proof::pattern::{
    By, COUNTERS, Embedding, Family, HOLE, Images, Lemma, Letter, Linear, Node, Pattern, Step,
};

/// A few bytes can ask for a high tower, so the nodes of all towers in a proof are limited.
const MOST_TOWER_NODES: usize = 2_000_000;

/// The constant, and then the factor of each counter.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
struct StoredLinear(Vec<u16>);

impl StoredLinear {
    fn of(linear: &Linear) -> Self {
        let used = linear.summands().last().map_or(0, |(counter, _)| counter + 1);
        Self([&[linear.constant], &linear.factors[..used]].concat())
    }

    fn read(&self) -> Result<Linear, CheckError> {
        let (&constant, factors) = self.0.split_first().unwrap_or((&0, &[]));
        let mut linear = Linear::constant(constant);
        linear
            .factors
            .get_mut(..factors.len())
            .ok_or(Rejection::TooLarge)?
            .copy_from_slice(factors);
        Ok(linear)
    }
}

#[derive(Serialize, Deserialize)]
struct StoredLetter {
    symbol: String,
    /// `null` is the letter's hole.
    arguments: Vec<Option<StoredPattern>>,
}

#[derive(Serialize, Deserialize)]
#[serde(
    untagged,
    expecting = "expected a variable's name, a symbol as [name, arity], a tower, or null for a hole"
)]
enum StoredNode {
    Variable(String),
    Symbol(String, usize),
    /// Its base follows.
    Tower {
        word: Vec<StoredLetter>,
        height: StoredLinear,
    },
    Hole,
}

/// The nodes in prefix order, as for a term.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
struct StoredPattern(Vec<StoredNode>);

impl StoredPattern {
    fn of(problem: &Problem, pattern: &Pattern) -> Self {
        let name = |symbol| problem.signature().name(symbol).to_owned();
        let letter = |letter: &Letter| StoredLetter {
            symbol: name(letter.symbol()),
            arguments: letter
                .arguments()
                .iter()
                .map(|it| it.as_ref().map(|it| Self::of(problem, it)))
                .collect(),
        };
        let (mut nodes, mut open) = (Vec::new(), vec![pattern]);
        while let Some(pattern) = open.pop() {
            open.extend(
                pattern.arguments().iter().rev().chain(pattern.as_tower().map(|it| &it.base)),
            );
            nodes.push(match pattern.node() {
                Node::Variable(HOLE) => StoredNode::Hole,
                Node::Variable(variable) => {
                    StoredNode::Variable(problem.variable_name(*variable).into())
                }
                Node::Apply(symbol, arguments) => {
                    StoredNode::Symbol(name(*symbol), arguments.len())
                }
                Node::Tower(tower) => StoredNode::Tower {
                    word: tower.word.iter().map(letter).collect(),
                    height: StoredLinear::of(&tower.height),
                },
            });
        }
        Self(nodes)
    }

    fn read(&self, reader: &mut Reader) -> Result<Pattern, CheckError> {
        let malformed =
            || CheckError::Malformed("the nodes of a pattern do not fit its arities".into());
        // Read backwards, the arguments of a symbol are on top of the stack, the first one uppermost.
        let mut stack: Vec<Pattern> = Vec::new();
        for node in self.0.iter().rev() {
            let pattern = match node {
                StoredNode::Variable(name) => Some(Pattern::variable(reader.variable(name))),
                StoredNode::Hole => Some(Pattern::variable(HOLE)),
                StoredNode::Symbol(name, arity) => {
                    let first = stack.len().checked_sub(*arity).ok_or_else(malformed)?;
                    Pattern::apply(
                        reader.symbol(name, *arity)?,
                        stack.drain(first..).rev().collect(),
                    )
                }
                StoredNode::Tower { word, height } => {
                    let word: Vec<_> =
                        word.iter().map(|it| it.read(reader)).collect::<Result<_, _>>()?;
                    let tower =
                        Pattern::tower(&word, height.read()?, stack.pop().ok_or_else(malformed)?);
                    reader.tower_nodes += tower.as_ref().map_or(0, Pattern::size);
                    tower.filter(|_| reader.tower_nodes <= MOST_TOWER_NODES)
                }
            };
            stack.push(pattern.ok_or(Rejection::TooLarge)?);
        }
        stack.pop().filter(|_| stack.is_empty()).ok_or_else(malformed)
    }
}

impl StoredLetter {
    fn read(&self, reader: &mut Reader) -> Result<Letter, CheckError> {
        let symbol = reader.symbol(&self.symbol, self.arguments.len())?;
        let arguments =
            self.arguments.iter().map(|it| it.as_ref().map(|it| it.read(reader)).transpose());
        Letter::new(symbol, arguments.collect::<Result<_, _>>()?)
            .ok_or(CheckError::Malformed("a letter of a tower has no hole".into()))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "the image of a variable")]
struct VariableImage {
    variable: String,
    pattern: StoredPattern,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "the image of a counter")]
struct CounterImage {
    counter: Ordinal,
    height: StoredLinear,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "an embedding")]
struct StoredEmbedding {
    context: StoredPattern,
    variables: Vec<VariableImage>,
    counters: Vec<CounterImage>,
}

impl StoredEmbedding {
    fn of(problem: &Problem, Embedding { context, images }: &Embedding) -> Self {
        let variables = images.variables.iter().map(|(variable, image)| VariableImage {
            variable: problem.variable_name(*variable).into(),
            pattern: StoredPattern::of(problem, image),
        });
        let counters = images.counters.iter().map(|(counter, image)| CounterImage {
            counter: Ordinal::of(*counter),
            height: StoredLinear::of(image),
        });
        Self {
            context: StoredPattern::of(problem, context),
            variables: variables.collect(),
            counters: counters.collect(),
        }
    }

    fn read(&self, reader: &mut Reader) -> Result<Embedding, CheckError> {
        let mut images = Images::default();
        for VariableImage { variable, pattern } in &self.variables {
            images.variables.push((reader.variable(variable), pattern.read(reader)?));
        }
        for CounterImage { counter, height } in &self.counters {
            let counter =
                Some(counter.index()).filter(|&it| it < COUNTERS).ok_or(Rejection::TooLarge)?;
            images.counters.push((counter, height.read()?));
        }
        Ok(Embedding { context: self.context.read(reader)?, images })
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredBy {
    Rule(Ordinal),
    Lemma(Ordinal),
    Rotation,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a step")]
struct StoredStep {
    by: StoredBy,
    at: StoredEmbedding,
}

fn store_steps(problem: &Problem, steps: &[Step]) -> Vec<StoredStep> {
    let store = |Step { by, at }: &Step| StoredStep {
        by: match *by {
            By::Rule(number) => StoredBy::Rule(Ordinal::of(number)),
            By::Lemma(number) => StoredBy::Lemma(Ordinal::of(number)),
            By::Rotation => StoredBy::Rotation,
        },
        at: StoredEmbedding::of(problem, at),
    };
    steps.iter().map(store).collect()
}

fn read_steps(steps: &[StoredStep], reader: &mut Reader) -> Result<Vec<Step>, CheckError> {
    let read = |StoredStep { by, at }: &StoredStep| {
        let by = match by {
            StoredBy::Rule(number) => By::Rule(number.index()),
            StoredBy::Lemma(number) => By::Lemma(number.index()),
            StoredBy::Rotation => By::Rotation,
        };
        Ok(Step { by, at: at.read(reader)? })
    };
    steps.iter().map(read).collect()
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a lemma")]
struct StoredLemma {
    lhs: StoredPattern,
    rhs: StoredPattern,
    steps: Vec<StoredStep>,
    hypothesis: StoredEmbedding,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a family of patterns")]
pub(super) struct StoredFamily {
    lemmas: Vec<StoredLemma>,
    start: StoredPattern,
    steps: Vec<StoredStep>,
    recurrence: StoredEmbedding,
}

impl StoredFamily {
    pub fn of(problem: &Problem, family: &Family) -> Self {
        let lemma = |it: &Lemma| StoredLemma {
            lhs: StoredPattern::of(problem, &it.lhs),
            rhs: StoredPattern::of(problem, &it.rhs),
            steps: store_steps(problem, &it.steps),
            hypothesis: StoredEmbedding::of(problem, &it.hypothesis),
        };
        Self {
            lemmas: family.lemmas.iter().map(lemma).collect(),
            start: StoredPattern::of(problem, &family.start),
            steps: store_steps(problem, &family.steps),
            recurrence: StoredEmbedding::of(problem, &family.recurrence),
        }
    }

    pub fn read(self, reader: &mut Reader) -> Result<Family, CheckError> {
        let lemma = |it: &StoredLemma| {
            Ok(Lemma {
                lhs: it.lhs.read(reader)?,
                rhs: it.rhs.read(reader)?,
                steps: read_steps(&it.steps, reader)?,
                hypothesis: it.hypothesis.read(reader)?,
            })
        };
        Ok(Family {
            lemmas: self.lemmas.iter().map(lemma).collect::<Result<_, CheckError>>()?,
            start: self.start.read(reader)?,
            steps: read_steps(&self.steps, reader)?,
            recurrence: self.recurrence.read(reader)?,
        })
    }
}
