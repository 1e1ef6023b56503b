//! Names for the subterms that an answer shares, where it would be too large if they were written out.

use std::collections::{HashMap, HashSet};

use narrowcert_kernel::{Head, Problem, TermId, Terms, VariableId};
use narrowcert_syntax::is_binary_digit;

/// An answer with at most this many symbols is written out.
const WRITTEN_OUT: u64 = 1_000_000;
/// So is one that names would not make this many times shorter.
const GAIN: u64 = 10;
/// A subterm with fewer symbols gets no name.
const NAMED: u64 = 8;

/// The terms of a problem, with a new variable in place of each subterm that has a name.
pub(crate) struct Sharing {
    pub terms: Terms,
    /// For each term of the answer, the one in `terms`.
    images: HashMap<TermId, TermId>,
    /// The names with their values, each after those that its value has. They follow the problem's variables.
    pub definitions: Vec<(String, TermId)>,
}

/// What decides whether a term gets a name.
#[derive(Clone, Copy, Default)]
struct Measure {
    /// Its symbols as it is printed, where a tower `s^n` is one.
    size: u64,
    /// How many abstractions it must stand under.
    loose: u32,
    /// How often it is an argument or a value.
    uses: u32,
    /// Whether it is printed only as part of the term above it.
    is_part: bool,
}

fn parts(terms: &Terms, term: TermId) -> (Head, &[TermId]) {
    terms.get(term).unwrap_or((Head::Bottom, &[]))
}

/// The distinct subterms, each after its arguments.
fn subterms(terms: &Terms, values: &[TermId]) -> Vec<TermId> {
    let mut seen = HashSet::new();
    let mut pending = values.to_vec();
    while let Some(term) = pending.pop() {
        if seen.insert(term) {
            pending.extend(parts(terms, term).1);
        }
    }
    let mut subterms = Vec::from_iter(seen);
    subterms.sort_unstable();
    subterms
}

fn measures(problem: &Problem, subterms: &[TermId]) -> HashMap<TermId, Measure> {
    let mut measures: HashMap<TermId, Measure> = HashMap::new();
    for &term in subterms {
        let (head, arguments) = parts(&problem.terms, term);
        let mut own = Measure::default();
        if !matches!(arguments, &[below] if parts(&problem.terms, below).0 == head) {
            own.size = 1;
        }
        let is_digit = matches!(head, Head::Symbol(symbol) if is_binary_digit(problem, symbol));
        for (position, argument) in arguments.iter().enumerate() {
            let below = measures.entry(*argument).or_default();
            below.uses = below.uses.saturating_add(1);
            below.is_part |= is_digit || (head == Head::Apply && position == 0);
            own.size = own.size.saturating_add(below.size);
            own.loose = own.loose.max(below.loose);
        }
        match head {
            Head::Bound(index, _) => own.loose = own.loose.max(u32::from(index) + 1),
            Head::Lambda(_) => own.loose = own.loose.saturating_sub(1),
            _ => {}
        }
        measures.insert(term, own);
    }
    measures
}

impl Sharing {
    /// The sharing of these values, if they need it.
    pub fn of(problem: &Problem, values: &[TermId]) -> Option<Sharing> {
        // Most answers are small, and this look at them takes no table.
        let is_small =
            |&value: &TermId| narrowcert_syntax::tree_size(&problem.terms, value, 1000) < 1000;
        if values.iter().all(is_small) {
            return None;
        }
        let subterms = subterms(&problem.terms, values);
        let mut measures = measures(problem, &subterms);
        let mut size = 0_u64;
        for value in values {
            let measure = measures.get_mut(value)?;
            measure.uses = measure.uses.saturating_add(1);
            size = size.saturating_add(measure.size);
        }
        if size <= WRITTEN_OUT.max(GAIN * subterms.len() as u64) {
            return None;
        }

        let taken: HashSet<&str> = problem.variables.iter().map(|x| x.name.as_str()).collect();
        let mut names = (1..)
            .map(|n| format!("_t{n}"))
            .filter(|it| !taken.contains(it.as_str()));
        let mut sharing = Sharing {
            terms: Terms::default(),
            images: HashMap::new(),
            definitions: Vec::new(),
        };
        for term in subterms {
            let (head, arguments) = parts(&problem.terms, term);
            let arguments: Vec<TermId> = arguments.iter().map(|&it| sharing.image(it)).collect();
            let mut image = sharing.terms.push(head, &arguments);
            let measure = measures[&term];
            if measure.uses > 1 && measure.size >= NAMED && measure.loose == 0 && !measure.is_part {
                let variable =
                    VariableId((problem.variables.len() + sharing.definitions.len()) as u32);
                sharing.definitions.push((names.next()?, image));
                image = sharing.terms.push(Head::Variable(variable), &[]);
            }
            sharing.images.insert(term, image);
        }
        Some(sharing)
    }

    /// What stands for one of the values, or for a subterm.
    pub fn image(&self, term: TermId) -> TermId {
        self.images.get(&term).copied().unwrap_or(term)
    }
}
