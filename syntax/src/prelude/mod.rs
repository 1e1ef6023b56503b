//! The prelude, which is built in.

use std::sync::LazyLock;

use crate::parser::Parser;
use crate::{Program, Source};

fn parse(name: &str, text: &str) -> Program {
    let parsed = Parser::prelude(&Source::new(name, text));
    parsed.expect("the prelude is well formed")
}

/// What `import prelude.` brings into scope.
pub(crate) fn public() -> &'static Program {
    static PARSED: LazyLock<Program> =
        LazyLock::new(|| parse("prelude", include_str!("prelude.nar")));
    &PARSED
}

/// What that is made of. A program reaches it only as `prelude.name`.
pub(crate) fn private() -> &'static Program {
    static PARSED: LazyLock<Program> =
        LazyLock::new(|| parse("prelude/numerals", include_str!("numerals.nar")));
    &PARSED
}

/// The rules for the external functions of Curry's Prelude.
pub(crate) fn curry() -> &'static Program {
    static PARSED: LazyLock<Program> =
        LazyLock::new(|| parse("prelude/curry", include_str!("curry.nar")));
    &PARSED
}
