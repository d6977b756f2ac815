//! Hash-consed tuples of words, and the memo tables built on them.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

/// Numbers the distinct tuples that it is given, from 0, in one flat allocation.
pub(crate) struct Tuples {
    words: Vec<u32>,
    /// Tuple `n` is `words[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<usize>,
    /// A tuple's number beside half of its hash, so that growing reads no tuple.
    table: HashTable<(u32, u32)>,
}

impl Default for Tuples {
    fn default() -> Self {
        Tuples { words: Vec::new(), bounds: vec![0], table: HashTable::new() }
    }
}

impl Tuples {
    pub fn intern(&mut self, tuple: &[u32]) -> u32 {
        let Tuples { words, bounds, table } = self;
        let hash = FxBuildHasher.hash_one(tuple) as u32;
        let widen = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let same = |&(n, other): &(u32, u32)| {
            other == hash && words[bounds[n as usize]..bounds[n as usize + 1]] == *tuple
        };
        match table.entry(widen(hash), same, |&(_, hash)| widen(hash)) {
            Entry::Occupied(entry) => entry.get().0,
            Entry::Vacant(entry) => {
                let number = bounds.len() as u32 - 1;
                entry.insert((number, hash));
                words.extend_from_slice(tuple);
                bounds.push(words.len());
                number
            }
        }
    }

    pub fn get(&self, number: u32) -> &[u32] {
        &self.words[self.bounds[number as usize]..self.bounds[number as usize + 1]]
    }

    pub fn bytes(&self) -> usize {
        4 * self.words.capacity() + 8 * self.bounds.capacity() + self.table.allocation_size()
    }
}

/// Remembers a result for each tuple.
pub(crate) struct Memo<T> {
    keys: Tuples,
    results: Vec<Option<T>>,
}

/// Where the result for a key belongs.
#[derive(Clone, Copy)]
pub(crate) struct Vacancy(u32);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Memo { keys: Tuples::default(), results: Vec::new() }
    }
}

impl<T: Copy> Memo<T> {
    pub fn get(&mut self, key: &[u32]) -> Result<T, Vacancy> {
        let (vacancy, result) = self.entry(key);
        result.ok_or(vacancy)
    }

    /// The place for a key, and what it holds.
    pub fn entry(&mut self, key: &[u32]) -> (Vacancy, Option<T>) {
        let number = self.keys.intern(key);
        if number as usize == self.results.len() {
            self.results.push(None);
        }
        (Vacancy(number), self.results[number as usize])
    }

    pub fn put(&mut self, vacancy: Vacancy, result: T) -> T {
        self.results[vacancy.0 as usize] = Some(result);
        result
    }

    pub fn bytes(&self) -> usize {
        self.keys.bytes() + size_of::<Option<T>>() * self.results.capacity()
    }
}
