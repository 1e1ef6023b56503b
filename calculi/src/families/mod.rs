//! The calculi, one folder for each family.

mod applicative;
mod constraints;
mod crwl;

mod first_order;
mod higher_order;
mod trees;

use narrowcert_driver::Standalone;
use narrowcert_engine::Demand;
use narrowcert_kernel::Relation;
pub use trees::transformed;

use crate::{Calculus, Description, Options, Program, Refusal, Rules, Sign};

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

const ENGINE: &[&dyn Calculus] = &[&DEMAND];

static DEMAND: Standalone<Demand> = Standalone {
    evaluator: Demand,
    no_stepping: "demand runs compiled code, and has no goals to step through; clnc-demand has its strategy",
};

/// Every calculus that comes with narrowcert, in the order of the manual.
pub fn all() -> impl Iterator<Item = &'static dyn Calculus> + Clone {
    let families = [
        first_order::CALCULI,
        applicative::CALCULI,
        crwl::CALCULI,
        ENGINE,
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
