//! The lines of `infeasible --json`.

use serde::{Deserialize, Serialize};

use super::Bindings;

/// Whether one goal has a solution.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InfeasibleRecord {
    /// `YES` if there is no solution, `NO` if there is one, else `MAYBE`.
    pub result: String,
    /// The goal as it is written.
    pub goal: String,
    /// What stands behind `YES` or `NO`: `model`, `determinism` or `solution`.
    pub method: Option<String>,
    /// The logic in which that is proved.
    pub logic: Option<String>,
    /// The dialect in which the problem was read for it.
    pub dialect: Option<String>,
    /// With `NO`, each named variable of the goal. An unbound one is its own value.
    pub answer: Option<Bindings>,
    /// The proof for a reader, as it is printed without `--json`.
    pub proof: Option<String>,
    /// The file that holds the certificate.
    pub certificate: Option<String>,
    /// With `MAYBE`, how the two searches have ended.
    pub reason: Option<String>,
}
