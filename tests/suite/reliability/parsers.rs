//! Seeded property tests: the fuzz targets' checks, on their seed inputs with random damage.

use moltid_tests::binaries::checkout;
use moltid_tests::parsers;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

const PIECES: [&str; 22] = [
    "", "\"", "\\", "\\u0000", "\\ud800", "[", "{", "}", ",", "null", "-0", "1e999", ".", "@", "=",
    " ", "\r\n", "\u{feff}", "é", "İ", "\u{202e}", "Bearer ",
];

/// Where, how many bytes to cut, and what to put there.
type Edit = (Index, usize, Vec<u8>);

fn check_property(target: &str, check: fn(&[u8])) {
    let mut seeds: Vec<_> = checkout()
        .join("fuzz/seeds")
        .join(target)
        .read_dir()
        .unwrap()
        .map(|file| std::fs::read(file.unwrap().path()).unwrap())
        .collect();
    seeds.sort();
    let piece = prop_oneof![
        select(&PIECES[..]).prop_map(Vec::from),
        prop::collection::vec(any::<u8>(), 0..4)
    ];
    let edits = prop::collection::vec((any::<Index>(), 0..4_usize, piece), 0..4);
    let config = Config {
        cases: 3_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let damaged = |(mut bytes, edits): (Vec<u8>, Vec<Edit>)| {
        for (at, cut, piece) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..(at + cut).min(bytes.len()), piece);
        }
        check(&bytes);
        Ok(())
    };
    TestRunner::new(config)
        .run(&(select(seeds), edits), damaged)
        .unwrap();
}

macro_rules! properties {
    ($($target:ident)*) => {$(
        #[test]
        fn $target() {
            check_property(stringify!($target), parsers::$target);
        }
    )*};
}

properties!(request text token update event identity form jws signature log webhook ban_list);
