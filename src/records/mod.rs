//! The lines that `--json` writes, as types. `docs/command-line.md` describes their fields.
//!
//! Later releases may add fields. `compare` and `fuzz` write [`Comparison`](crate::crossval::Comparison)
//! and [`Report`](crate::crossval::Report).

mod calculi;
mod certify;
mod check;
mod infeasible;
mod solve;
mod survey;

pub use calculi::{CalculusRecord, CompletenessRecord, RuleRecord};
pub use certify::{CertifyRecord, DeadEndRecord, MissingRecord, WholenessRecord};
pub use check::{
    AcceptedRecord, AllSolutionsRecord, CheckRecord, NoSolutionRecord, RejectedRecord,
    StoppedRecord, UnreadableRecord,
};
pub use infeasible::InfeasibleRecord;
pub use solve::{AnswerRecord, GoalRecord, SolversRecord};
pub use survey::SurveyRecord;

/// The value of each variable, in the order of the goal.
pub type Bindings = indexmap::IndexMap<String, String>;
