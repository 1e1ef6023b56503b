//! Tests narrowing calculi against an oracle that shares no code with them.
//!
//! The kernel shows that an answer is right. This crate looks for answers that are missing:
//!
//! ```
//! use narrowcert_crossval::{Campaign, Contender};
//!
//! let lnc = narrowcert_calculi::find("lnc").expect("it is built in");
//! let mut campaign = Campaign::new(Contender::Calculus(lnc));
//! campaign.cases = 200;
//! assert!(!campaign.run()?.is_refuted());
//! campaign.options.without.push("[d]".to_owned());
//! assert!(campaign.run()?.is_refuted());
//! # Ok::<(), String>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod campaign;
mod case;
mod certify;
mod claims;
mod compare;
mod contender;
mod examine;
mod expect;
mod external;
mod generate;
mod oracle;
mod programs;
#[cfg(test)]
mod properties;
mod scope;
mod shrink;
mod subject;
mod tree_of_runs;
mod whole;

use std::fmt;
#[cfg(not(feature = "web"))]
use std::time::Instant;

pub use campaign::{
    CAMPAIGN_CASES, Campaign, Counterexample, Report, Shard, SubclassTally, Tally, Trial,
    claims_page,
};
use case::Case;
pub use certify::{Certified, DeadEnd, certify};
pub use claims::{Claim, claims};
pub use compare::{
    Compared, Comparison, Mark, Searched, Variant, compare, compare_contenders, compare_variants,
};
pub use contender::Contender;
pub use expect::{covers, refute};
pub use external::{External, ExternalAnswer, ExternalProof, ExternalRun};
use narrowcert_calculi::Refusal;
use narrowcert_syntax::Diagnostic;
pub use oracle::Truth;
pub use programs::{ProgramCampaign, ProgramReport};
use subject::Subject;
#[cfg(feature = "web")]
use web_time::Instant;
pub use whole::{Missing, missing_answers};

/// Why a goal could not be examined.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The program, the goal or the answer is not well formed in the calculus's dialect.
    Input(Diagnostic),
    /// The calculus does not take the problem or the options.
    Refused(Refusal),
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error::Input(diagnostic)
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Error {
        Error::Refused(refusal)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Input(diagnostic) => diagnostic.fmt(f),
            Error::Refused(refusal) => refusal.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

use narrowcert_deep::deep;
