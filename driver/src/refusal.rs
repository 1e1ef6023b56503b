//! Why a calculus says no.

use std::fmt;

/// Why a calculus does not take a problem or an option, or why it may miss answers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// The cause, such as "rule 3 is not left-linear: X occurs twice".
    pub message: String,
    /// The positions of the rules that it names, counted from 0.
    pub rules: Vec<usize>,
    /// Whether an option is at fault, and not the problem.
    pub is_usage: bool,
}

impl Refusal {
    /// A refusal that concerns these rules.
    pub fn new(message: impl Into<String>, rules: impl IntoIterator<Item = usize>) -> Refusal {
        Refusal {
            message: message.into(),
            rules: rules.into_iter().collect(),
            is_usage: false,
        }
    }

    /// A refusal for which an option is at fault.
    pub fn usage(message: String) -> Refusal {
        Refusal {
            message,
            rules: Vec::new(),
            is_usage: true,
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Refusal {}
