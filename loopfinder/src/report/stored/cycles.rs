//! Proofs for cycle rewriting in JSON.

use serde::{Deserialize, Serialize};
use tpdb_input::{Problem, Symbol};

use super::CheckError;
use super::terms::{Ordinal, Reader, indices, ordinals};
use crate::proof::cycles::{Block, CycleClaim, Move, Rotation, Transport, Word};

#[derive(Serialize, Deserialize)]
#[serde(transparent)]
struct StoredWord(Vec<String>);

impl StoredWord {
    fn of(problem: &Problem, word: &[Symbol]) -> Self {
        Self(word.iter().map(|&it| problem.signature().name(it).into()).collect())
    }

    fn read(&self, reader: &Reader) -> Result<Word, CheckError> {
        self.0.iter().map(|name| reader.symbol(name, 1)).collect()
    }
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a step")]
struct StoredMove {
    rule: Ordinal,
    /// Where the left side begins.
    letter: Ordinal,
}

fn store(moves: &[Move]) -> Vec<StoredMove> {
    moves
        .iter()
        .map(|&(rule, offset)| StoredMove { rule: Ordinal::of(rule), letter: Ordinal::of(offset) })
        .collect()
}

fn read(moves: &[StoredMove]) -> Vec<Move> {
    moves.iter().map(|it| (it.rule.index(), it.letter.index())).collect()
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a loop up to rotation")]
pub(super) struct StoredRotation {
    start: StoredWord,
    steps: Vec<StoredMove>,
}

impl StoredRotation {
    pub fn of(problem: &Problem, Rotation { start, moves }: &Rotation) -> Self {
        Self { start: StoredWord::of(problem, start), steps: store(moves) }
    }

    pub fn read(self, reader: &Reader) -> Result<CycleClaim, CheckError> {
        Ok(CycleClaim::Rotation(Rotation {
            start: self.start.read(reader)?,
            moves: read(&self.steps),
        }))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a block")]
struct StoredBlock {
    word: StoredWord,
    steps: Vec<StoredMove>,
    image: Vec<Ordinal>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a transport system")]
pub(super) struct StoredTransport {
    pivot: StoredWord,
    blocks: Vec<StoredBlock>,
}

impl StoredTransport {
    pub fn of(problem: &Problem, Transport { pivot, blocks }: &Transport) -> Self {
        let block = |it: &Block| StoredBlock {
            word: StoredWord::of(problem, &it.word),
            steps: store(&it.moves),
            image: ordinals(&it.image),
        };
        Self { pivot: StoredWord::of(problem, pivot), blocks: blocks.iter().map(block).collect() }
    }

    pub fn read(self, reader: &Reader) -> Result<CycleClaim, CheckError> {
        let block = |it: &StoredBlock| {
            Ok(Block {
                word: it.word.read(reader)?,
                moves: read(&it.steps),
                image: indices(&it.image),
            })
        };
        let blocks = self.blocks.iter().map(block).collect::<Result<_, CheckError>>()?;
        Ok(CycleClaim::Transport(Transport { pivot: self.pivot.read(reader)?, blocks }))
    }
}
