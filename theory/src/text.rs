//! Constraints in the syntax of a `.nar` file, for messages.

use crate::{Constraint, Expr, Head, Op};

const COMPARISON: u8 = 1;
const SUM: u8 = 2;
const PRODUCT: u8 = 3;
const POWER: u8 = 4;
const ATOM: u8 = 5;

type Names<'a> = &'a dyn Fn(u32) -> String;

impl Constraint {
    /// The constraint as it would stand in a goal, with these names for its variables.
    pub fn text(&self, names: &dyn Fn(u32) -> String) -> String {
        let [left, right] = self
            .0
            .each_ref()
            .map(|side| write(side, names, 0, COMPARISON));
        let is_bare = self.0[0].is_comparison() && self.0[1].as_truth() == Some(true);
        if is_bare {
            left
        } else {
            format!("{left} = {right}")
        }
    }
}

fn quoted(name: &str) -> String {
    let is_word = name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_word || name == "[]" {
        name.to_owned()
    } else {
        format!("'{}'", name.escape_debug())
    }
}

/// A tree under `depth` binders, in a place where what binds less than `place` needs parentheses.
fn write(tree: &Expr, names: Names<'_>, depth: u16, place: u8) -> String {
    let part = |tree: &Expr, place: u8| write(tree, names, depth, place);
    let call = |name: String| {
        let arguments: Vec<String> = tree
            .arguments()
            .iter()
            .map(|argument| part(argument, 0))
            .collect();
        (
            if arguments.is_empty() {
                name
            } else {
                format!("{name}({})", arguments.join(", "))
            },
            ATOM,
        )
    };
    let (text, binds) = match (tree.head(), tree.arguments()) {
        (Head::Number(n), _) if !n.is_int() => {
            (format!("{} / {}", n.numerator(), n.denominator()), PRODUCT)
        }
        (Head::Number(n), _) => (n.to_string(), if *n < 0.into() { PRODUCT } else { ATOM }),
        (Head::Op(Op::Add), [first, rest @ ..]) => {
            let summand = |tree: &Expr| match (tree.head(), tree.arguments()) {
                (Head::Op(Op::Negate), [negated]) => format!(" - {}", part(negated, PRODUCT)),
                _ => format!(" + {}", part(tree, PRODUCT)),
            };
            (
                part(first, SUM) + &rest.iter().map(summand).collect::<String>(),
                SUM,
            )
        }
        (&Head::Op(op @ (Op::Multiply | Op::Divide)), [first, rest @ ..]) => {
            let factors = rest
                .iter()
                .map(|factor| format!(" {} {}", op.name(), part(factor, POWER)));
            (part(first, PRODUCT) + &factors.collect::<String>(), PRODUCT)
        }
        (Head::Op(Op::Negate), [negated]) => (format!("-{}", part(negated, POWER)), PRODUCT),
        (Head::Op(Op::Power), [s, t]) => (format!("{} ^ {}", part(s, ATOM), part(t, POWER)), POWER),
        (Head::Op(op), [s, t]) if op.is_comparison() => (
            format!("{} {} {}", part(s, SUM), op.name(), part(t, SUM)),
            COMPARISON,
        ),
        (Head::Op(op), _) => call(op.name().to_owned()),
        (Head::Parameter(name) | Head::Constructor(name), _) => call(quoted(name)),
        (&Head::Variable(variable), _) => call(names(variable)),
        (&Head::Bound(index), _) => call(format!("x{}", depth.saturating_sub(index))),
        (Head::Lambda, [body]) => (
            format!("\\x{}. {}", depth + 1, write(body, names, depth + 1, 0)),
            0,
        ),
        _ => ("…".to_owned(), ATOM),
    };
    if binds < place {
        format!("({text})")
    } else {
        text
    }
}
