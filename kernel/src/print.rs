//! The trusted printer. It has no sugar, and cannot confuse a binder, a variable and a constant.

use std::collections::{BTreeSet, HashMap};

use crate::show::Show;
use crate::{Head, Problem, TermId};

/// A term is written as a tree if that takes at most this many nodes, and `NODES_PER_EDGE` more for
/// each edge of its graph.
const BASE_NODES: usize = 100_000;
const NODES_PER_EDGE: usize = 16;

/// A term in `.nar` syntax. If sharing would make that text huge, it is `(t where #7 = u; …)`
/// instead, with an entry for each shared subterm. `^k` is the bound variable `k` binders outside
/// the text that it stands in.
pub(crate) fn print(problem: &Problem, root: TermId) -> String {
    let uses = count_uses(problem, root);
    let edges: usize = uses.values().sum();
    let budget = BASE_NODES + NODES_PER_EDGE * edges;
    if let Some(text) = write(problem, root, &BTreeSet::new(), budget) {
        return text;
    }

    let mut shared = BTreeSet::new();
    for (term, count) in uses {
        if count > 1 {
            shared.insert(term);
        }
    }
    // With the shared subterms named, a text has no more nodes than the graph has edges.
    let text = |term: TermId| write(problem, term, &shared, edges).unwrap_or_default();
    let definitions: Vec<String> = shared
        .iter()
        .rev()
        .map(|&term| format!("#{} = {}", term.0, text(term)))
        .collect();
    format!("({} where {})", text(root), definitions.join("; "))
}

/// For each subterm of `root`, the number of edges that lead to it. The root counts as used once.
fn count_uses(problem: &Problem, root: TermId) -> HashMap<TermId, usize> {
    let mut uses = HashMap::new();
    let mut pending = vec![root];
    while let Some(term) = pending.pop() {
        let count = uses.entry(term).or_insert(0);
        *count += 1;
        if *count == 1
            && let Some((_, arguments)) = problem.terms.get(term)
        {
            pending.extend_from_slice(arguments);
        }
    }
    uses
}

/// Something that remains to be written.
enum Piece {
    Text(&'static str),
    Term { term: TermId, binders: usize },
}

/// Writes `root` as a tree down to the `named` subterms, unless that takes more than `budget` nodes.
fn write(
    problem: &Problem,
    root: TermId,
    named: &BTreeSet<TermId>,
    mut budget: usize,
) -> Option<String> {
    // The head and the arguments of a term that is written out, and not by its number.
    let expanded = |term: TermId| {
        if term != root && named.contains(&term) {
            return None;
        }
        problem.terms.get(term)
    };
    let mut out = String::new();
    let mut pending = vec![Piece::Term {
        term: root,
        binders: 0,
    }];
    while let Some(piece) = pending.pop() {
        let (mut term, binders) = match piece {
            Piece::Term { term, binders } => (term, binders),
            Piece::Text(text) => {
                out += text;
                continue;
            }
        };
        budget = budget.checked_sub(1)?;

        // An applicative `h s₁ … sₙ` is written `h(s₁, …, sₙ)`.
        let mut last_first = Vec::new();
        while let Some((Head::Apply, &[function, argument])) = expanded(term) {
            last_first.push(argument);
            term = function;
        }
        match expanded(term) {
            None => out += &format!("#{}", term.0),
            Some((Head::Lambda(_), &[body])) => {
                out += &format!("\\x{}. ", binders + 1);
                pending.push(Piece::Term {
                    term: body,
                    binders: binders + 1,
                });
            }
            Some((head, arguments)) => {
                out += &head_text(problem, head, binders)?;
                last_first.extend(arguments.iter().rev());
            }
        }

        if !last_first.is_empty() {
            out += "(";
            pending.push(Piece::Text(")"));
        }
        for (position, term) in last_first.into_iter().enumerate() {
            if position > 0 {
                pending.push(Piece::Text(", "));
            }
            pending.push(Piece::Term { term, binders });
        }
    }
    Some(out)
}

/// A head under so many binders, which are called `x1`, `x2`, … from the outside.
fn head_text(problem: &Problem, head: Head, binders: usize) -> Option<String> {
    Some(match head {
        Head::Symbol(symbol) => constant(&problem.symbols.get(symbol.index())?.name),
        Head::Variable(variable) => variable.show(problem),
        Head::Bound(index, _) => match usize::from(index).checked_sub(binders) {
            Some(outside) => format!("^{outside}"),
            None => format!("x{}", binders - usize::from(index)),
        },
        Head::Bottom | Head::Apply | Head::Lambda(_) => "⊥".to_owned(),
    })
}

/// A symbol's name, quoted unless it is a plain word or number that no binder or keyword looks like.
fn constant(name: &str) -> String {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|c| c.is_ascii_digit());
    let is_word = name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'_');
    let is_like_binder = name.strip_prefix('x').is_some_and(is_number);
    let is_keyword = name == "if" || name == "where";
    if is_number(name) || (is_word && !is_like_binder && !is_keyword) {
        name.to_owned()
    } else {
        format!("'{}'", name.escape_debug())
    }
}
