//! Derivations, proofs and search trees for people to read.
//!
//! Terms are set once, as [lines](line::Line) that know their parts, and each format spells those out and escapes
//! them in one place.

mod dot;
mod html;
mod line;
mod setter;
mod shorten;
mod text;
mod tree;
