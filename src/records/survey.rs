//! The lines of `survey --json`.

use serde::{Deserialize, Serialize};

/// What became of one goal of a collection, or of a file without one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SurveyRecord {
    /// The file's name, and the goal's number if it has several.
    pub problem: String,
    /// `answer`, `exhausted`, `timeout`, `memory`, `rejected`, `refused` or `no-goal`. With `--complete`, a goal
    /// without an answer is `refuted` or `open`.
    pub outcome: String,
    /// What the table of recorded results says, or `-`.
    pub recorded: String,
    /// Whether there is an answer where the table says that there is none, or a refutation where it says that one exists.
    pub contradicts: bool,
    /// The time that it took.
    pub seconds: f64,
    /// The calculus, or `-`.
    pub calculus: String,
    /// The answer, or the cause.
    pub detail: String,
}
