//! Stands in where the build has no vector instructions that it may use.

pub(crate) use super::alone::{sprint, step_alone};
use super::portable::Portable;
pub(crate) use super::portable::detect_wide;
pub(super) use super::portable::{first_closer, first_stop};

pub(crate) const NAME: &str = "none";

#[inline]
pub(crate) fn detect() -> Option<Portable> {
    None
}
