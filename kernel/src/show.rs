//! How the parts of a [`Reason`](crate::Reason) read in a message.

use crate::print::print;
use crate::{Fact, Problem, Relation, StepId, TermId, VariableId};

/// How many characters of a term a message shows.
const TERM_LENGTH: usize = 200;

pub(crate) trait Show {
    fn show(&self, problem: &Problem) -> String;
}

impl Show for usize {
    fn show(&self, _: &Problem) -> String {
        self.to_string()
    }
}

/// A word of the kernel's own.
impl Show for &str {
    fn show(&self, _: &Problem) -> String {
        self.to_string()
    }
}

/// A name from the claim, which may be any text.
impl Show for String {
    fn show(&self, _: &Problem) -> String {
        format!("{self:?}")
    }
}

impl Show for StepId {
    fn show(&self, _: &Problem) -> String {
        self.0.to_string()
    }
}

impl Show for Relation {
    fn show(&self, _: &Problem) -> String {
        format!("`{}`", self.name())
    }
}

impl Show for VariableId {
    fn show(&self, problem: &Problem) -> String {
        match problem.variables.get(self.index()) {
            Some(variable) => variable.name.clone(),
            None => "?".to_owned(),
        }
    }
}

impl Show for Fact {
    fn show(&self, problem: &Problem) -> String {
        let left = self.left.show(problem);
        let right = self.right.show(problem);
        format!("{left} {} {right}", self.relation.name())
    }
}

impl Show for TermId {
    fn show(&self, problem: &Problem) -> String {
        let mut text = print(problem, *self);
        if let Some((end, _)) = text.char_indices().nth(TERM_LENGTH) {
            text.truncate(end);
            text.push('…');
        }
        text
    }
}
