//! Overlaps between left-hand sides.

use narrowcert_kernel::{Dialect, Head, VariableId};

use crate::terms::Walk;
use crate::{Program, Property, Refusal, Store, Term};

/// Whether two patterns agree wherever neither has a variable. For linear, fully extended patterns that is
/// unifiability. For others it can only err towards an overlap.
fn compatible(s: &Term, t: &Term) -> bool {
    let mut pending = vec![(s, t)];
    while let Some((s, t)) = pending.pop() {
        if s.variable().is_some() || t.variable().is_some() || s.is(t) {
            continue;
        }
        if s.head() != t.head() || (s.is_ground() && t.is_ground() && s.hash() != t.hash()) {
            return false;
        }
        pending.extend(s.arguments().iter().zip(t.arguments()));
    }
    true
}

/// Whether a part of a rule, or a ground term, unifies with the left-hand side of a variant of `rule`.
fn unifies(program: &Program, part: &Term, rule: usize) -> bool {
    let rule = &program.rules()[rule];
    if !compatible(part, &rule.left) {
        return false;
    }
    let apart = |i: u32| Term::new(Head::Variable(VariableId(u32::MAX - i)), []);
    let values: Vec<Term> = (0..rule.variables.len() as u32).map(apart).collect();
    program.problem().dialect == Dialect::HigherOrder
        || Store::default()
            .unifier(part, &rule.left.instance(&values))
            .is_some()
}

/// The subterms that could become a redex, the term itself first, each with the rules that could apply there.
/// Such a subterm has a defined symbol, or it applies a variable: `F X` overlaps with `g a`.
fn candidates(program: &Program, term: &Term) -> Vec<(Term, Vec<usize>)> {
    let walk = Walk::new();
    let mut pending = vec![term.clone()];
    let mut found = Vec::new();
    while let Some(term) = pending.pop() {
        let may_apply_variable = term.head() == Head::Apply && !term.is_ground();
        if (term.has_call() || may_apply_variable) && walk.enters(&term) {
            pending.extend_from_slice(term.arguments());
            let rules = match Store::default().spine(&term).0.head() {
                Head::Symbol(symbol) => program
                    .rules_for(symbol)
                    .iter()
                    .map(|&rule| rule as usize)
                    .collect(),
                _ if term.head() == Head::Apply => (0..program.rules().len()).collect(),
                _ => Vec::new(),
            };
            found.push((term, rules));
        }
    }
    found
}

/// Finds the first overlap.
pub(super) fn first(program: &Program) -> Result<(), Refusal> {
    // A definitional tree shows at once what comparing all pairs of a large function takes long to.
    if program.problem().dialect != Dialect::Applicative
        && Property::InductivelySequential.check(program).is_ok()
    {
        return Ok(());
    }
    first_but(program, &|_, _| false)
}

/// Finds the first overlap between an outer and an inner rule that are not exempt.
pub(super) fn first_but(
    program: &Program,
    is_exempt: &dyn Fn(usize, usize) -> bool,
) -> Result<(), Refusal> {
    for (outer, rule) in program.rules().iter().enumerate() {
        for (part, rules) in candidates(program, &rule.left) {
            let at_root = part.is(&rule.left);
            for inner in rules {
                let is_new = !at_root || inner > outer;
                if is_new && !is_exempt(outer, inner) && unifies(program, &part, inner) {
                    return Err(Refusal::new(
                        in_words(outer, inner, at_root),
                        [outer, inner],
                    ));
                }
            }
        }
    }
    Ok(())
}

/// That the rules at two positions overlap.
pub(super) fn in_words(outer: usize, inner: usize, at_root: bool) -> String {
    if at_root {
        format!("rules {} and {} overlap", outer + 1, inner + 1)
    } else {
        format!("rule {} overlaps a part of rule {}", inner + 1, outer + 1)
    }
}

/// A rule whose left-hand side matches a subterm of a ground term.
pub(super) fn redex_in(program: &Program, term: &Term) -> Option<usize> {
    let mut parts = candidates(program, term).into_iter();
    parts.find_map(|(part, rules)| {
        rules
            .into_iter()
            .find(|&rule| unifies(program, &part, rule))
    })
}
