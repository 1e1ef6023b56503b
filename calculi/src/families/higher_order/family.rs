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
const RULES: &[&Inference] = &[
    &DEL.inference,
    &D.inference,
    &I.inference,
    &P.inference,
    &ON.inference,
    &OV.inference,
    &FFS.inference,
    &FFD.inference,
];
const WITH_STRICT: &[&Inference] = &[
    &DEL.inference,
    &D.inference,
    &I.inference,
    &P.inference,
    &ON.inference,
    &OV.inference,
    &FFS.inference,
    &FFD.inference,
    &s::DEL.inference,
    &s::D.inference,
    &s::I.inference,
    &s::P.inference,
    &s::ON.inference,
    &s::OV.inference,
    &s::FFS.inference,
    &s::FFD.inference,
];
const WITH_STRICT_AND_RM: &[&Inference] = &[
    &DEL.inference,
    &D.inference,
    &I.inference,
    &P.inference,
    &ON.inference,
    &OV.inference,
    &FFS.inference,
    &FFD.inference,
    &RM.inference,
    &s::DEL.inference,
    &s::D.inference,
    &s::I.inference,
    &s::P.inference,
    &s::ON.inference,
    &s::OV.inference,
    &s::FFS.inference,
    &s::FFD.inference,
];

const CROSS: &str =
    "[on] applies to a constructor against a defined symbol, where Figs 5.4 and 5.6 have ×";
const OV_2: &str = "[ov] applies to a defined symbol against a variable, which Fig. 5.6 leaves out";
const KEEPS: &str = "[d]ˢ keeps ≐, where Fig. 5.9 turns it into ≫";
const SAME: &str = "[del]ˢ takes X ≐ X, for which Fig. 5.9 has no rule";
pub(in crate::families) const VALUES: &str =
    "a variable that a strict equation lets pass as a value may afterwards be bound to values only";

const OF_LNFF: Description = {
    let mut it = Description::new(
        "lnff",
        "higher-order lazy narrowing with flex-flex rules",
        "Marin 2000, Figs 5.2 to 5.5",
        Logic::Rewriting,
        RULES,
    );
    it.dialect = Dialect::HigherOrder;
    it.operators = &[Operator::Equal, Operator::Reduces];
    it.requires = &[Unconditional];
    it.completeness = claim(&[NoExtraVariables, Confluent], "Marin 2000, Lemma 28");
    it.selecting = Selecting::WithinStrategy;
    it.strategies = &["sn", "s0", "sc"];
    // Without [rm], S_c is Sₙ.
    it.also_complete_within = &["s0", "sc"];
    it.repairs = &[CROSS];
    it
};

const OF_LN1: Description = {
    let mut it = OF_LNFF;
    it.name = "ln1";
    it.title = "LN_ff with less narrowing at variables";
    it.source = "Marin 2000, §5.4";
    it.completeness = claim(&[NoExtraVariables, Confluent], "Marin 2000, Lemma 30");
    it
};

const OF_LN1_EV: Description = {
    let mut it = OF_LN1;
    it.name = "ln1-ev";
    it.title = "LN₁ with eager variable elimination";
    it.source = "Marin 2000, §5.5";
    it.completeness = claim(
        &[
            NoExtraVariables,
            LeftLinear,
            Property::NonOverlapping,
            FullyExtended,
        ],
        "Marin 2000, Lemma 32",
    );
    it.also_complete_within = &["sc"];
    it
};

const OF_LN2: Description = {
    let mut it = OF_LN1;
    it.name = "ln2";
    it.title = "LN₁ that removes redundant equations";
    it.source = "Marin 2000, §5.7";
    it.inferences = const {
        &[
            &DEL.inference,
            &D.inference,
            &I.inference,
            &P.inference,
            &ON.inference,
            &OV.inference,
            &FFS.inference,
            &FFD.inference,
            &RM.inference,
        ]
    };
    it.requires = &[Unconditional, LeftLinear];
    it.completeness = claim(
        &[NoExtraVariables, Confluent],
        "Marin 2000, Lemmas 34 and 35",
    );
    it.strategies = &["sc", "sn", "s0"];
    it.also_complete_within = &[];
    it.repairs = &[CROSS, OV_2];
    it
};

const OF_LN3: Description = {
    let mut it = OF_LN2;
    it.name = "ln3";
    it.title = "LN₂ for constructor systems";
    it.source = "Marin 2000, §5.8";
    it.inferences = const {
        &[
            &DEL.inference,
            &D.inference,
            &I.inference,
            &P.inference,
            &ON.inference,
            &OV.inference,
            &FFS.inference,
            &FFD.inference,
            &RM.inference,
            &C.inference,
        ]
    };
    it.completeness = claim(
        &[NoExtraVariables, ConstructorBased, FullyExtended, Confluent],
        "Marin 2000, Lemma 40",
    );
    it
};

const OF_LN4: Description = {
    let mut it = OF_LN2;
    it.name = "ln4";
    it.title = "LN₂ with strict equations";
    it.source = "Marin 2000, §5.9";
    it.inferences = WITH_STRICT_AND_RM;
    it.operators = ALL_OPERATORS;
    it.completeness = claim(&[NoExtraVariables, Confluent], "Marin 2000, Lemma 41");
    it.repairs = &[CROSS, OV_2, KEEPS, SAME, VALUES];
    it
};

const OF_CLNFF: Description = {
    let mut it = OF_LNFF;
    it.name = "clnff";
    it.title = "LN_ff for conditional systems";
    it.source = "Marin 2000, §5.10";
    it.inferences = WITH_STRICT;
    it.operators = ALL_OPERATORS;
    it.requires = &[];
    it.completeness = claim(
        // The conditions of Def. 51 are not strict, and the strict rules take a variable for a normal form.
        &[
            Property::DeterminedRightSides,
            Property::NoStrictnessWithExtraVariables,
            Confluent,
        ],
        "Marin 2000, §5.10",
    );
    it.repairs = &[CROSS, KEEPS, SAME, VALUES];
    it
};

const OF_LCN1: Description = {
    let mut it = OF_CLNFF;
    it.name = "lcn1";
    it.title = "LN₁ for conditional systems";
    it.completeness = claim(
        &[
            Property::DeterminedRightSides,
            Property::NoExtraVariables,
            Confluent,
        ],
        "claimed without proof in Marin 2000, §5.10, and false with extra variables",
    );
    it.also_complete_within = &["sc"];
    it
};

const OF_LCN2: Description = {
    let mut it = OF_LCN1;
    it.name = "lcn2";
    it.title = "LN₂ for conditional systems";
    it.inferences = WITH_STRICT_AND_RM;
    it.requires = &[LeftLinear];
    it.strategies = OF_LN2.strategies;
    it.also_complete_within = &[];
    it.repairs = OF_LN4.repairs;
    it
};
