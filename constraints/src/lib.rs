//! Constraints over the reals.
