//! The SHA-256 digest of what is read or written.

use std::io::{Read, Result, Write};

use sha2::{Digest, Sha256};

pub struct Digesting<T> {
    stream: T,
    hasher: Sha256,
}

impl<T> Digesting<T> {
    pub fn new(stream: T) -> Self {
        Self { stream, hasher: Sha256::new() }
    }

    /// The digest of all that has passed, in hexadecimal.
    pub fn finish(self) -> String {
        format!("{:x}", self.hasher.finalize())
    }
}

impl<T: Read> Read for Digesting<T> {
    fn read(&mut self, bytes: &mut [u8]) -> Result<usize> {
        self.stream.read(bytes).inspect(|&count| self.hasher.update(&bytes[..count]))
    }
}

impl<T: Write> Write for Digesting<T> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize> {
        self.stream.write(bytes).inspect(|&count| self.hasher.update(&bytes[..count]))
    }

    fn flush(&mut self) -> Result<()> {
        self.stream.flush()
    }
}
