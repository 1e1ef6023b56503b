//! The calculi, one folder for each family.

mod applicative;
mod constraints;
mod crwl;
mod demand;
mod first_order;
mod higher_order;
mod trees;

pub(crate) use constraints::{Change, tidied};
pub(crate) use higher_order::solution_for;
use narrowcert_kernel::Relation;
pub use trees::transformed;
pub(crate) use trees::{Move, matched};

use crate::{Calculus, Description, Options, Program, Refusal, Rules, Sign, Term};

/// `≈`, proved as convertibility.
static CONVERTS: Sign = Sign::new("≈", Relation::Converts);
/// `≈`, proved as joinability.
static JOINS: Sign = Sign::new("≈", Relation::Joins);
/// `▷`.
static REDUCES: Sign = Sign::new("▷", Relation::Reduces);
/// `≐`.
static STRICT: Sign = Sign::new("≐", Relation::StrictlyJoins);

type Prepared = Result<Box<dyn Rules>, Refusal>;

/// A calculus that is no more than its description and its rules.
struct Published {
    description: &'static Description,
    rules: fn(&mut Program, &Options) -> Prepared,
}

impl Calculus for Published {
    fn description(&self) -> &'static Description {
        self.description
    }

    fn rules(&self, program: &mut Program, options: &Options) -> Prepared {
        (self.rules)(program, options)
    }
}

/// Every calculus that comes with narrowcert, in the order of the manual.
pub fn all() -> impl Iterator<Item = &'static dyn Calculus> + Clone {
    let families = [
        first_order::CALCULI,
        applicative::CALCULI,
        crwl::CALCULI,
        demand::CALCULI,
        trees::CALCULI,
        higher_order::CALCULI,
        constraints::CALCULI,
    ];
    families.into_iter().flatten().copied()
}

/// The calculus with this name, or a message that suggests the nearest.
pub fn find(name: &str) -> Result<&'static dyn Calculus, Refusal> {
    let spelled = name.to_lowercase().replace('_', "-");
    all().find(|calculus| calculus.description().name == spelled).ok_or_else(|| {
        let names = all().map(|calculus| calculus.description().name).chain(["auto"]);
        let nearest =
            names.min_by_key(|known| strsim::damerau_levenshtein(known, &spelled)).unwrap_or_default();
        Refusal::usage(format!(
            "there is no calculus `{name}`; did you mean `{nearest}`? `narrowcert calculi` lists them"
        ))
    })
}

/// The subterm at a position. `root` reads each term on the way through a substitution.
pub(crate) fn subterm(term: &Term, path: &[u32], root: impl Fn(&Term) -> Term) -> Term {
    path.iter().fold(root(term), |term, &position| {
        root(&term.arguments()[position as usize])
    })
}

/// The term with another subterm at a position.
pub(crate) fn replaced(term: &Term, path: &[u32], new: Term, root: impl Fn(&Term) -> Term) -> Term {
    let (mut around, mut inner) = (Vec::with_capacity(path.len()), term.clone());
    for &position in path {
        let here = root(&inner);
        inner = here.arguments()[position as usize].clone();
        around.push(here);
    }
    around
        .iter()
        .zip(path)
        .rev()
        .fold(new, |new, (term, &position)| {
            term.with_argument(position as usize, &new)
        })
}
