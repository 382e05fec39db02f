//! The assembler, the encoding and the file formats.

mod columns;
mod damage;
mod messages;
mod round_trips;
mod samples;
mod shared_facts;

use meshwright_isa::{AssemblyError, Image, assemble};
use proptest::test_runner::{Config, RngSeed};

fn assembled(text: &str) -> Result<Image, AssemblyError> {
    assemble("test.s", text, |stated| Ok(stated.unwrap_or_default()))
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// `bytes` with the checksum that ends an image file.
fn sealed(bytes: &[u8]) -> Vec<u8> {
    [bytes, &crc32fast::hash(bytes).to_le_bytes()].concat()
}
