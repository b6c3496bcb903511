//! A fixed seed and damaged text, for the property tests here and for those within the library.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const PIECES: &[&str] = &[
    "",
    " ",
    "  ",
    "\t",
    "\n",
    "\r",
    ",",
    ";",
    ".",
    "\"",
    "'",
    "-",
    "−",
    "+",
    "=",
    "°",
    "′",
    "″",
    ":",
    "[",
    "]",
    "(",
    "#",
    "0",
    "9",
    "90",
    "00000000",
    "99999999999999999999",
    "e",
    "e30",
    "e-60",
    "E308",
    "N",
    "W",
    "é",
    "\u{1f}",
    "\u{feff}",
    "\u{301}",
    "𝟘",
];

/// One of `seeds`, with a few stretches replaced, or any text at all.
pub fn mutated(seeds: Vec<String>) -> impl Strategy<Value = String> {
    let edits = prop::collection::vec(
        (any::<prop::sample::Index>(), 0..4_usize, prop::sample::select(PIECES)),
        0..4,
    );
    let edited = (prop::sample::select(seeds), edits).prop_map(|(seed, edits)| {
        let mut chars: Vec<char> = seed.chars().collect();
        for (place, length, piece) in edits {
            let start = place.index(chars.len() + 1);
            chars.splice(start..(start + length).min(chars.len()), piece.chars());
        }
        chars.into_iter().collect()
    });
    prop_oneof![9 => edited, 1 => any::<String>()]
}

pub fn owned(seeds: &[&str]) -> Vec<String> {
    seeds.iter().map(|seed| (*seed).to_owned()).collect()
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1964), failure_persistence: None, ..Config::default() }
}
