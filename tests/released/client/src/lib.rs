//! A program written against version 0.1.0, which uses every public item of its seven packages. It must keep compiling.
//!
//! Each type has a module. A function or a method is called from one with the same signature. `literal` builds a struct
//! that a program could build, `fields` reaches into one that it could not, `variants` matches an enum, and `traits`
//! lists what the type implements. A trait is implemented twice: with its required methods, and with all of them.

#![allow(dead_code, unused_imports)]

mod of_calculi;
mod of_certs;
mod of_constraints;
mod of_crossval;
mod of_kernel;
mod of_root;
mod of_syntax;
