//! The calculi, one folder for each family.

mod applicative;
mod constraints;
mod crwl;

mod first_order;
mod higher_order;
mod trees;

use std::sync::LazyLock;

use narrowcert_driver::Standalone;
use narrowcert_engine::Demand;
use narrowcert_kernel::Relation;

pub use self::trees::transformed;
use crate::{Calculus, Description, Options, Program, Refusal, Registry, Rules, Sign};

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

static REGISTRY: LazyLock<Registry> = LazyLock::new(|| {
    let families = [
        first_order::CALCULI,
        applicative::CALCULI,
        crwl::CALCULI,
        ENGINE,
        trees::CALCULI,
        higher_order::CALCULI,
        constraints::CALCULI,
        &[&first_order::REWRITE],
    ];
    let mut registry = Registry::default();
    for &calculus in families.into_iter().flatten() {
        registry
            .add(calculus.into())
            .expect("the calculi have distinct names");
    }
    registry
});

/// The calculi that come with narrowcert, in the order of the manual. To have others too, add them to a clone.
pub fn registry() -> &'static Registry {
    &REGISTRY
}

/// Every calculus of the [`registry`] but `rewrite`, which does not narrow, and so is compared with no other.
pub fn all() -> impl Iterator<Item = &'static dyn Calculus> + Clone {
    REGISTRY
        .calculi()
        .iter()
        .filter_map(|calculus| calculus.as_static())
        .filter(|calculus| calculus.description().name != first_order::REWRITE.description.name)
}

/// The calculus of the [`registry`] with this name, or a message that suggests the nearest.
pub fn find(name: &str) -> Result<&'static dyn Calculus, Refusal> {
    let calculus = REGISTRY.find(name)?;
    Ok(calculus
        .as_static()
        .expect("the calculi that come with narrowcert are static"))
}
