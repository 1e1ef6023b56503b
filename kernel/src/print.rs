//! The trusted printer. It has no sugar, and cannot confuse a binder, a variable and a constant.

use std::collections::{BTreeSet, HashMap};

use crate::{Fact, Head, Problem, Relation, StepId, TermId, VariableId};

/// A term in `.nar` syntax. If sharing would make that text huge, it is `(t where #7 = u; …)` instead, with an
/// entry for each shared subterm. `^k` is the bound variable `k` binders outside the text that it stands in.
pub(crate) fn print(problem: &Problem, root: TermId) -> String {
    let (mut uses, mut edges, mut stack) = (HashMap::<TermId, usize>::new(), 0, vec![root]);
    while let Some(term) = stack.pop() {
        let (count, arguments) = (
            uses.entry(term).or_default(),
            problem.terms.get(term).map(|node| node.1),
        );
        (*count, edges) = (*count + 1, edges + 1);
        stack.extend(arguments.filter(|_| *count == 1).unwrap_or_default());
    }
    write(problem, root, &BTreeSet::new(), 100_000 + 16 * edges).unwrap_or_else(|| {
        let shared: BTreeSet<_> = uses
            .into_iter()
            .filter(|used| used.1 > 1)
            .map(|used| used.0)
            .collect();
        let text = |term| write(problem, term, &shared, edges).unwrap_or_default();
        let table: Vec<_> = shared
            .iter()
            .rev()
            .map(|&t| format!("#{} = {}", t.0, text(t)))
            .collect();
        format!("({} where {})", text(root), table.join("; "))
    })
}

/// Writes `root` as a tree down to the `named` subterms, unless that takes more than `budget` nodes.
fn write(
    problem: &Problem,
    root: TermId,
    named: &BTreeSet<TermId>,
    mut budget: usize,
) -> Option<String> {
    // An item is a text, and then perhaps a term under so many binders.
    let (mut out, mut stack) = (String::new(), vec![("", Some((root, 0usize)))]);
    while let Some((text, item)) = stack.pop() {
        out += text;
        let Some((term, depth)) = item else { continue };
        budget = budget.checked_sub(1)?;
        let expanded = |t: TermId| {
            problem
                .terms
                .get(t)
                .filter(|_| t == root || !named.contains(&t))
        };
        let (mut term, mut last_first) = (term, Vec::new());
        while let Some((Head::Apply, &[function, argument])) = expanded(term) {
            last_first.push(argument);
            term = function;
        }
        let node = expanded(term);
        out += &match node {
            None => format!("#{}", term.0),
            Some((Head::Symbol(symbol), _)) => constant(&problem.symbols.get(symbol.index())?.name),
            Some((Head::Variable(variable), _)) => variable.show(problem),
            Some((Head::Bound(index, _), _)) => match usize::from(index).checked_sub(depth) {
                Some(outside) => format!("^{outside}"),
                None => format!("x{}", depth - usize::from(index)),
            },
            Some((Head::Lambda(_), &[body])) => {
                out += &format!("\\x{}. ", depth + 1);
                stack.push(("", Some((body, depth + 1))));
                continue;
            }
            Some(_) => "⊥".to_owned(),
        };
        last_first.extend(node.iter().flat_map(|node| node.1.iter().rev()));
        if let Some(first) = last_first.pop() {
            stack.push((")", None));
            stack.extend(
                last_first
                    .into_iter()
                    .map(|argument| (", ", Some((argument, depth)))),
            );
            stack.push(("(", Some((first, depth))));
        }
    }
    Some(out)
}

/// A symbol's name, quoted unless it is a plain word or number that no binder or keyword looks like.
fn constant(name: &str) -> String {
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|c| c.is_ascii_digit());
    let word = name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'_')
        && !name.strip_prefix('x').is_some_and(digits)
        && !["if", "where"].contains(&name);
    if word || digits(name) {
        name.to_owned()
    } else {
        format!("'{}'", name.escape_debug())
    }
}

/// How a part of a [`Reason`](crate::Reason) reads in a message.
pub(crate) trait Show {
    fn show(&self, problem: &Problem) -> String;
}

macro_rules! show {
    ($($ty:ty: |$value:ident, $problem:pat_param| $text:expr;)*) => {$(
        impl Show for $ty {
            fn show(&self, $problem: &Problem) -> String {
                let $value = self;
                $text
            }
        }
    )*};
}

show! {
    usize: |number, _| number.to_string();
    &str: |text, _| text.to_string();
    String: |name, _| format!("{name:?}");
    StepId: |step, _| step.0.to_string();
    Relation: |relation, _| format!("`{}`", relation.name());
    VariableId: |id, problem| problem.variables.get(id.index()).map_or("?", |found| &found.name).to_owned();
    Fact: |fact, at| format!("{} {} {}", fact.left.show(at), fact.relation.name(), fact.right.show(at));
    TermId: |term, problem| {
        let text = print(problem, *term);
        text.char_indices().nth(200).and_then(|(end, _)| text.get(..end)).map_or(text.clone(), |start| format!("{start}…"))
    };
}
