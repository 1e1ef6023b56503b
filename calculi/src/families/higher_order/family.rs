//! The members of the LN_ff family, each as its difference from the one that it refines (Marin 2000, Fig. 5.12).

use narrowcert_kernel::{Dialect, Logic, Operator};

use super::constructor::C;
use super::lnff::{D, DEL, FFD, FFS, I, Lnff, ON, OV, P};
use super::redundant::RM;
use super::strict as s;
use crate::Property::{
    self, Confluent, ConstructorBased, FullyExtended, LeftLinear, NoExtraVariables, Unconditional,
};
use crate::families::Published;
use crate::{Completeness, Description, Inference, Selecting, Solutions};

/// What sets a member apart from LN_ff.
#[derive(Clone, Copy)]
pub(super) struct Refinements {
    /// §5.4: `[ov]` is not applied to a pattern without precursors.
    pub(super) spares_patterns: bool,
    /// §5.5: `[on]` is not applied to `f(s̄) ▶ X(ȳ)`.
    pub(super) eliminates_eagerly: bool,
    /// §5.7: `[rm]` removes redundant equations.
    pub(super) removes_redundant: bool,
    /// §5.8: `[c]` takes the place of `[ov]` and `[i]` on a parameter.
    pub(super) passes_parameters: bool,
}

const AS_LNFF: Refinements = Refinements {
    spares_patterns: false,
    eliminates_eagerly: false,
    removes_redundant: false,
    passes_parameters: false,
};
const AS_LN1: Refinements = Refinements {
    spares_patterns: true,
    ..AS_LNFF
};
const AS_LN1_EV: Refinements = Refinements {
    eliminates_eagerly: true,
    ..AS_LN1
};
const AS_LN2: Refinements = Refinements {
    removes_redundant: true,
    ..AS_LN1
};
const AS_LN3: Refinements = Refinements {
    passes_parameters: true,
    ..AS_LN2
};

macro_rules! member {
    ($description:expr, $refinements:expr) => {
        Published {
            description: &$description,
            rules: |_, options| Ok(Box::new(Lnff::new(&$description, $refinements, options))),
        }
    };
}

pub(super) static LNFF: Published = member!(OF_LNFF, AS_LNFF);
pub(super) static LN1: Published = member!(OF_LN1, AS_LN1);
pub(super) static LN1_EV: Published = member!(OF_LN1_EV, AS_LN1_EV);
pub(super) static LN2: Published = member!(OF_LN2, AS_LN2);
pub(super) static LN3: Published = member!(OF_LN3, AS_LN3);
// These four also take strict equations, which go to the rules of Fig. 5.9. The last three take conditions.
pub(super) static LN4: Published = member!(OF_LN4, AS_LN2);
pub(super) static CLNFF: Published = member!(OF_CLNFF, AS_LNFF);
pub(super) static LCN1: Published = member!(OF_LCN1, AS_LN1);
pub(super) static LCN2: Published = member!(OF_LCN2, AS_LN2);

const fn claim(needs: &'static [Property], source: &'static str) -> Option<Completeness> {
    Some(Completeness {
        solutions: Solutions::Normalised,
        needs,
        source,
    })
}

pub(in crate::families) const ALL_OPERATORS: &[Operator] = &[
    Operator::Equal,
    Operator::Strict,
    Operator::Reduces,
    Operator::StrictlyReduces,
];
const RULES: &[&Inference] = &[&DEL, &D, &I, &P, &ON, &OV, &FFS, &FFD];
const WITH_STRICT: &[&Inference] = &[
    &DEL,
    &D,
    &I,
    &P,
    &ON,
    &OV,
    &FFS,
    &FFD,
    &s::DEL,
    &s::D,
    &s::I,
    &s::P,
    &s::ON,
    &s::OV,
    &s::FFS,
    &s::FFD,
];
const WITH_STRICT_AND_RM: &[&Inference] = &[
    &DEL,
    &D,
    &I,
    &P,
    &ON,
    &OV,
    &FFS,
    &FFD,
    &RM,
    &s::DEL,
    &s::D,
    &s::I,
    &s::P,
    &s::ON,
    &s::OV,
    &s::FFS,
    &s::FFD,
];

const CROSS: &str =
    "[on] applies to a constructor against a defined symbol, where Figs 5.4 and 5.6 have ×";
const OV_2: &str = "[ov] applies to a defined symbol against a variable, which Fig. 5.6 leaves out";
const KEEPS: &str = "[d]ˢ keeps ≐, where Fig. 5.9 turns it into ≫";
const SAME: &str = "[del]ˢ takes X ≐ X, for which Fig. 5.9 has no rule";
pub(in crate::families) const VALUES: &str =
    "a variable that a strict equation lets pass as a value may afterwards be bound to values only";

const OF_LNFF: Description = Description {
    dialect: Dialect::HigherOrder,
    operators: &[Operator::Equal, Operator::Reduces],
    requires: &[Unconditional],
    completeness: claim(&[NoExtraVariables, Confluent], "Marin 2000, Lemma 28"),
    selecting: Selecting::WithinStrategy,
    strategies: &["sn", "s0", "sc"],
    // Without [rm], S_c is Sₙ.
    also_complete_within: &["s0", "sc"],
    repairs: &[CROSS],
    ..Description::new(
        "lnff",
        "higher-order lazy narrowing with flex-flex rules",
        "Marin 2000, Figs 5.2 to 5.5",
        Logic::Rewriting,
        RULES,
    )
};

const OF_LN1: Description = Description {
    name: "ln1",
    title: "LN_ff with less narrowing at variables",
    source: "Marin 2000, §5.4",
    completeness: claim(&[NoExtraVariables, Confluent], "Marin 2000, Lemma 30"),
    ..OF_LNFF
};

const OF_LN1_EV: Description = Description {
    name: "ln1-ev",
    title: "LN₁ with eager variable elimination",
    source: "Marin 2000, §5.5",
    completeness: claim(
        &[
            NoExtraVariables,
            LeftLinear,
            Property::NonOverlapping,
            FullyExtended,
        ],
        "Marin 2000, Lemma 32",
    ),
    also_complete_within: &["sc"],
    ..OF_LN1
};

const OF_LN2: Description = Description {
    name: "ln2",
    title: "LN₁ that removes redundant equations",
    source: "Marin 2000, §5.7",
    inferences: &[&DEL, &D, &I, &P, &ON, &OV, &FFS, &FFD, &RM],
    requires: &[Unconditional, LeftLinear],
    completeness: claim(
        &[NoExtraVariables, Confluent],
        "Marin 2000, Lemmas 34 and 35",
    ),
    strategies: &["sc", "sn", "s0"],
    also_complete_within: &[],
    repairs: &[CROSS, OV_2],
    ..OF_LN1
};

const OF_LN3: Description = Description {
    name: "ln3",
    title: "LN₂ for constructor systems",
    source: "Marin 2000, §5.8",
    inferences: &[&DEL, &D, &I, &P, &ON, &OV, &FFS, &FFD, &RM, &C],
    completeness: claim(
        &[NoExtraVariables, ConstructorBased, FullyExtended, Confluent],
        "Marin 2000, Lemma 40",
    ),
    ..OF_LN2
};

const OF_LN4: Description = Description {
    name: "ln4",
    title: "LN₂ with strict equations",
    source: "Marin 2000, §5.9",
    inferences: WITH_STRICT_AND_RM,
    operators: ALL_OPERATORS,
    completeness: claim(&[NoExtraVariables, Confluent], "Marin 2000, Lemma 41"),
    repairs: &[CROSS, OV_2, KEEPS, SAME, VALUES],
    ..OF_LN2
};

const OF_CLNFF: Description = Description {
    name: "clnff",
    title: "LN_ff for conditional systems",
    source: "Marin 2000, §5.10",
    inferences: WITH_STRICT,
    operators: ALL_OPERATORS,
    requires: &[],
    completeness: claim(
        &[Property::DeterminedRightSides, Confluent],
        "Marin 2000, §5.10",
    ),
    repairs: &[CROSS, KEEPS, SAME, VALUES],
    ..OF_LNFF
};

const OF_LCN1: Description = Description {
    name: "lcn1",
    title: "LN₁ for conditional systems",
    completeness: claim(
        &[Property::DeterminedRightSides, Confluent],
        "claimed without proof in Marin 2000, §5.10",
    ),
    also_complete_within: &["sc"],
    ..OF_CLNFF
};

const OF_LCN2: Description = Description {
    name: "lcn2",
    title: "LN₂ for conditional systems",
    inferences: WITH_STRICT_AND_RM,
    requires: &[LeftLinear],
    strategies: OF_LN2.strategies,
    also_complete_within: &[],
    repairs: OF_LN4.repairs,
    ..OF_LCN1
};
