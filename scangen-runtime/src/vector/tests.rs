//! Each operation of this processor's instruction sets gives what the portable one does.

use std::vec::Vec;

use fastrand::Rng;

use super::search::{by_bytes, by_vectors, closer_by_bytes, closer_by_vectors};
use super::*;
use crate::format::{
    ActionId, Cell, CellSize, ClassId, Column, Label, MIXED_CLASS, Pair, Row, SLIM_ROWS, Stops,
};

/// Runs `check` with each instruction set that there is, and many seeds.
macro_rules! for_seeds {
    (|$vector:ident, $random:ident| $check:block) => {
        for seed in 0..300 {
            let $random = &mut Rng::with_seed(seed);
            if let Some($vector) = detect() $check
            if let Some($vector) = detect_wide() $check
        }
    };
}

/// Bytes that are `common` with a chance that is itself random.
fn bytes<const N: usize>(random: &mut Rng, common: u8) -> [u8; N] {
    let chance = random.f32() * 1.2 - 0.1;
    core::array::from_fn(|_| {
        if random.f32() < chance {
            common
        } else {
            random.u8(..)
        }
    })
}

#[test]
fn translating() {
    for_seeds!(|vector, random| {
        let (mut table, mut chunk) = (bytes::<256>(random, 0xFF), bytes::<WIDTH>(random, b'a'));
        table[..128].fill_with(|| random.u8(..MIXED_CLASS));
        if random.bool() {
            chunk = chunk.map(|byte| byte % 128);
        }
        let (mut found, mut expected) = ([0; WIDTH], [0; WIDTH]);
        let mixed = vector.translate(&vector.lookup(&table), &chunk, &mut found);
        assert_eq!(mixed, Portable.translate(&&table, &chunk, &mut expected));
        assert_eq!(
            (found, expected),
            (chunk.map(|byte| table[usize::from(byte)]), found)
        );
    });
}

#[test]
fn listing_ends() {
    for_seeds!(|vector, random| {
        let labels = bytes(random, 0);
        let words = core::array::from_fn(|_| random.u16(..40_000).to_le_bytes());
        for origins in [Origins::From(random.u16(..40_000)), Origins::ByWord(&words)] {
            let [mut found, mut expected] = [(); 2].map(|()| InPlace::<End, WIDTH>::new());
            found.add_ends(vector, &labels, origins);
            expected.add_ends(Portable, &labels, origins);
            assert_eq!(*found, *expected);
        }
    });
}

#[test]
fn pairing_ends() {
    for_seeds!(|vector, random| {
        // An offset that looks like a skip is none.
        let mut number = || [ActionId::SKIP.0, random.u16(..)][random.usize(..2)].to_le_bytes();
        let ends: [End; 1 + 2 * GROUP] = core::array::from_fn(|_| [number(), number()]);
        let [mut found, mut expected] = [(); 2].map(|()| InPlace::<Slot, { 2 * GROUP }>::new());
        found.add_tokens(vector, &ends);
        expected.add_tokens(Portable, &ends);
        assert_eq!(*found, *expected);
    });
}

#[test]
fn comparing_three_chunks() {
    for_seeds!(|vector, random| {
        let wanted = [(); 3].map(|()| random.u8(..));
        let chunks = wanted.map(|byte| bytes(random, byte));
        let chunks = chunks.each_ref();
        assert_eq!(
            vector.all_equal(chunks, wanted),
            Portable.all_equal(chunks, wanted)
        );
    });
}

#[test]
fn dropping_words() {
    for_seeds!(|vector, random| {
        let window = bytes(random, b' ');
        assert_eq!(vector.idle_words(&window), Portable.idle_words(&window));
        let (chunk, first, mask) = (bytes(random, 0), random.u16(..40_000), random.u8(..));
        let [mut found, mut expected] = [([0; WIDTH], [[0; 2]; GROUP]); 2];
        vector.keep_words(&chunk, first, mask, &mut found.0, &mut found.1);
        Portable.keep_words(&chunk, first, mask, &mut expected.0, &mut expected.1);
        let count = mask.count_ones() as usize;
        assert_eq!(found.0[..WORD * count], expected.0[..WORD * count]);
        assert_eq!(found.1[..count], expected.1[..count]);
    });
}

#[test]
fn sifting() {
    for_seeds!(|vector, random| {
        let labels: Vec<_> = (0..random.usize(..5)).map(|_| bytes(random, 0)).collect();
        let [mut found, mut expected] = [(); 2].map(|()| (labels.clone(), [[[0; 2]; GROUP]; 5]));
        let count = vector.sift(&mut found.0, &mut found.1);
        assert_eq!(count, Portable.sift(&mut expected.0, &mut expected.1));
        let [found, expected] = [&found, &expected].map(|(words, origins)| {
            (
                &words.as_flattened()[..WORD * count],
                &origins.as_flattened()[..count],
            )
        });
        assert_eq!(found, expected);
    });
}

/// Random rows of either size, which may lie at any address.
struct RandomTable {
    size: CellSize,
    stored: Vec<u8>,
    skew: usize,
}

impl RandomTable {
    const WIDE_CELLS: u32 = 512;

    /// With `forged`, that many rows beyond the last wide one may be named.
    fn new(random: &mut Rng, size: CellSize, forged: u32) -> RandomTable {
        let skew = random.usize(..4);
        let mut stored = std::vec![0; skew];
        while stored.len() < skew + size.readable_bytes(4 * Self::WIDE_CELLS as usize) {
            stored.extend(&Self::cell(random, size, forged).0.to_le_bytes()[..size.bytes()]);
        }
        RandomTable { size, stored, skew }
    }

    fn cell(random: &mut Rng, size: CellSize, forged: u32) -> Cell {
        let rows = match size {
            CellSize::Wide => Self::WIDE_CELLS + forged,
            CellSize::Slim => SLIM_ROWS as u32,
        };
        let label = [0, 1, 2, random.u16(..256)][random.usize(..4)];
        size.cell(Row(random.u32(..rows)), Label(label))
    }

    fn cells(&self) -> Cells<'_> {
        Cells::new(
            self.size,
            &self.stored[self.skew..],
            4 * Self::WIDE_CELLS as usize,
        )
        .unwrap()
    }
}

#[test]
fn stepping_lanes() {
    let random = &mut Rng::with_seed(0);
    let tables = [CellSize::Wide, CellSize::Slim].repeat(6);
    let tables: Vec<_> = tables
        .into_iter()
        .map(|size| RandomTable::new(random, size, 0))
        .collect();
    for_seeds!(|vector, random| {
        let table = tables[random.usize(..tables.len())].cells();
        let mut cell = || RandomTable::cell(random, table.size(), 0);
        let (starts, detour) = (core::array::from_fn(|_| cell()), Detour(Label(2), cell()));
        let stride = LANE_UNIT * random.usize(1..5);
        let classes: Vec<_> = (0..LANES * stride).map(|_| random.u8(..)).collect();
        let [mut found, mut expected] = [(); 2].map(|()| (classes.clone(), starts));
        let part = random.usize(..stride)..stride;
        vector.rehearse(table, &classes, part.clone(), detour, &mut found.1);
        Portable.rehearse(table, &classes, part, detour, &mut expected.1);
        vector.label(table, &mut found.0, &mut found.1);
        Portable.label(table, &mut expected.0, &mut expected.1);
        assert_eq!(found, expected);
        let (last, class) = (starts[0], Column(classes[0]));
        assert_eq!(
            step_alone(Steps::new(table, 8, Row(0)), last, class),
            table.step(last, class)
        );
    });
}

/// Some moves lead out of a wide table, as a forger's might.
#[test]
fn a_sprint_takes_the_steps_of_safe_code() {
    sprints_agree(CellSize::Wide);
    sprints_agree(CellSize::Slim);
}

fn sprints_agree(size: CellSize) {
    let (random, mut ends) = (&mut Rng::with_seed(1), [0; 4]);
    let cells = RandomTable::new(random, size, 4);
    for _ in 0..300 {
        let table = Steps::new(cells.cells(), 256, Row(random.u32(..8)));
        let classes = core::array::from_fn(|byte| byte as u8);
        let bytes: Vec<_> = (0..random.usize(..120)).map(|_| random.u8(..)).collect();
        let start = Lane::new(RandomTable::cell(random, size, 4));
        let [mut found, mut expected] = [(); 2].map(|()| (start, Slots::new()));
        sprint::<ENOUGH_TOKENS>(table, &classes, &bytes, &mut found.0, &mut found.1);
        alone::sprint::<ENOUGH_TOKENS>(table, &classes, &bytes, &mut expected.0, &mut expected.1);
        let place = |lane: Lane| (lane.at, lane.start, size.row(lane.cell));
        assert_eq!(
            (place(found.0), &*found.1),
            (place(expected.0), &*expected.1)
        );
        let reasons = [
            found.0.at == bytes.len(),
            found.1.len() >= ENOUGH_TOKENS,
            bytes.get(found.0.at) == Some(&MIXED_CLASS),
            !table.plain_moves().contains(&found.0.cell.0),
        ];
        ends[reasons.iter().position(|&reason| reason).unwrap()] += 1;
    }
    assert!(!ends.contains(&0));
}

/// The table and the classes are as a forger might make them.
#[test]
fn stepping_lanes_by_pairs() {
    for_seeds!(|vector, random| {
        let table: Vec<_> = (0..random.usize(65..900))
            .map(|_| random.u16(..).to_le_bytes())
            .collect();
        let pairs = Pairs::new(&table, ClassId(random.u32(1..12))).unwrap();
        let (stride, highest) = (
            Pairs::LANE_UNIT * random.usize(1..4),
            [5, 255][random.usize(..2)],
        );
        let classes: Vec<_> = (0..LANES * stride).map(|_| random.u8(..=highest)).collect();
        let starts = core::array::from_fn(|_| Pair(random.u16(..)));
        let [mut found, mut expected] = [(); 2].map(|()| (classes.clone(), starts));
        vector.label_by_pairs(pairs, &mut found.0, &mut found.1);
        Portable.label_by_pairs(pairs, &mut expected.0, &mut expected.1);
        assert_eq!(found, expected);
    });
}

#[test]
fn a_search_finds_the_first_stop() {
    let stops = Stops {
        bytes: [b'"', b'\\', 0xE2],
        up_to: b'\n',
    };
    for (length, stop) in
        (0..50).flat_map(|length| [b'"', b'\\', 0xE2, b'\n', 0].map(|stop| (length, stop)))
    {
        for place in 0..=length {
            let byte = |at: usize| {
                if at < place {
                    [11, b'a', 0xFF][at % 3]
                } else {
                    stop
                }
            };
            let text: Vec<_> = (0..length).map(byte).collect();
            assert_eq!(
                (by_vectors(&text, stops), by_bytes(&text, stops)),
                (place, place)
            );
        }
    }
}

#[test]
fn a_search_finds_the_first_closer_or_its_start_at_the_end() {
    let random = &mut Rng::with_seed(1);
    for (length, closer) in (0..5000).map(|round| (round % 70, [*b"*/", *b"--"][round / 70 % 2])) {
        let mut byte = || closer.get(random.usize(..7)).copied().unwrap_or(b'x');
        let text: Vec<_> = (0..length).map(|_| byte()).collect();
        let closed = [&text[..], &closer[1..]].concat();
        let expected = closed.windows(2).position(|two| two == closer);
        assert_eq!(
            [
                closer_by_vectors(&text, closer),
                closer_by_bytes(&text, closer)
            ],
            [expected.unwrap_or(length); 2]
        );
    }
}

#[test]
fn leading_spaces_are_never_too_many() {
    for length in 0..24 {
        for spaces in 0..=length {
            let text: Vec<_> = (0..length)
                .map(|at| if at == spaces { b'x' } else { b' ' })
                .collect();
            assert_eq!(
                leading_spaces(&text),
                if length < 8 { 0 } else { spaces.min(16) }
            );
        }
    }
}
