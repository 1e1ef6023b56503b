//! Recursion on terms that are a million deep.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

/// With less stack left than this, the next level gets a new segment.
const RED_ZONE: usize = 128 << 10;
const SEGMENT: usize = 8 << 20;

/// Runs one level of a recursion, on a new segment of stack if this one is nearly full.
///
/// ```
/// fn count(n: u64) -> u64 {
///     if n == 0 { 0 } else { 1 + narrowcert_deep::deep(|| count(std::hint::black_box(n - 1))) }
/// }
/// assert_eq!(count(1_000_000), 1_000_000);
/// ```
#[inline]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}
