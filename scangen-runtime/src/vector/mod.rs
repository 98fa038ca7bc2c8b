//! The few operations that the fast loop needs from an instruction set.
//!
//! The passes over a block are written once, over [`Vector`].

#[cfg(all(
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little",
    not(feature = "forbid_unsafe")
))]
#[path = "neon.rs"]
mod native;
#[cfg(all(
    target_arch = "wasm32",
    target_feature = "simd128",
    not(feature = "forbid_unsafe")
))]
#[path = "wasm.rs"]
mod native;
#[cfg(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    target_pointer_width = "64",
    not(feature = "forbid_unsafe")
))]
#[path = "x86/mod.rs"]
mod native;
#[cfg(any(
    feature = "forbid_unsafe",
    not(any(
        all(
            target_arch = "aarch64",
            target_feature = "neon",
            target_endian = "little"
        ),
        all(target_arch = "wasm32", target_feature = "simd128"),
        all(
            target_arch = "x86_64",
            target_feature = "sse2",
            target_pointer_width = "64"
        ),
    ))
))]
#[path = "none.rs"]
mod native;

mod alone;
mod cells;
mod lanes;
mod list;
mod narrow;
pub(crate) mod number;
mod operations;
mod pairs;
mod place;
mod portable;
mod search;
mod sift;
#[cfg(test)]
mod tests;
mod unoptimized;

pub(crate) use alone::{ENOUGH_TOKENS, Lane, NearSlot, SLOTS, Slots, Steps};
pub(crate) use cells::Cells;
#[cfg(feature = "alloc")]
pub(crate) use lanes::LONG_LANE;
pub(crate) use lanes::{Detour, LANE_UNIT, LANES};
pub(crate) use list::InPlace;
#[cfg(feature = "alloc")]
pub(crate) use list::OnHeap;
pub(crate) use native::{NAME as NATIVE_NAME, detect, detect_wide, sprint, step_alone};
pub(crate) use number::Number;
pub(crate) use operations::{Chunk, End, GROUP, Origins, Slot, Vector, WIDTH, WORD};
pub(crate) use pairs::Pairs;
pub(crate) use portable::Portable;
pub(crate) use search::{find_stop, find_way_out, leading_spaces};
pub(crate) use unoptimized::Unoptimized;
