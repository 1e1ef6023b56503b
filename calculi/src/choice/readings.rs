//! The ways in which a file can be read: in each dialect, and lowered.

use std::rc::Rc;
use std::sync::Arc;

use narrowcert_kernel::{Dialect, Logic, Problem};
use narrowcert_syntax::{Diagnostic, Elaborated, GoalVariable, Lowering, SimpleTypes};

use super::{Input, Unfit};
use crate::{Options, OwnedDescription, Program};

#[derive(Clone)]
pub(super) struct Reading {
    pub program: Rc<Program>,
    pub problem: Rc<Problem>,
    pub variables: Vec<GoalVariable>,
    pub simple_types: Option<SimpleTypes>,
    pub lowering: Option<Arc<Lowering>>,
}

impl Reading {
    fn new(elaborated: Elaborated) -> Reading {
        let problem = Rc::new(elaborated.problem);
        Reading {
            program: Rc::new(Program::new(problem.clone(), &Options::default())),
            problem,
            variables: elaborated.goal_variables,
            simple_types: elaborated.simple_types,
            lowering: elaborated.lowering,
        }
    }

    pub fn narrows_functions(&self) -> bool {
        self.lowering
            .as_ref()
            .is_some_and(|it| it.narrows_functions)
    }
}

impl Input<'_> {
    pub(super) fn reading(&mut self, dialect: Dialect) -> Result<Reading, Diagnostic> {
        if let Some((_, reading)) = self.readings.iter().find(|known| known.0 == dialect) {
            return reading.clone();
        }
        let reading = self.file.elaborate(self.goal, Some(dialect));
        let reading = reading.map(Reading::new);
        self.readings.push((dialect, reading.clone()));
        reading
    }

    /// The lowered input, if that is a further reading.
    pub(super) fn lowered(&mut self) -> Option<Result<Reading, Diagnostic>> {
        if !self.lowers || self.file.has_constraints() {
            return None;
        }
        let lower = || self.file.lowered().elaborate(self.goal, None);
        let reading = self
            .lowered
            .get_or_insert_with(|| lower().map(Reading::new));
        Some(reading.clone())
    }

    /// The reading that a calculus takes. One with call-time choice gets the lowered input if it must.
    pub(super) fn reading_for(
        &mut self,
        calculus: &OwnedDescription,
        options: &Options,
    ) -> Result<Reading, Unfit> {
        let why = match self.reading(calculus.dialect) {
            Ok(reading) => match calculus.takes(&reading.program, options) {
                Ok(()) => return Ok(reading),
                Err(refusal) => self.located(&refusal),
            },
            Err(diagnostic) => {
                let dialect = crate::dialect_name(calculus.dialect);
                format!("it reads {dialect} terms, and {diagnostic}")
            }
        };
        if calculus.logic != Logic::Gorc {
            return Err(Unfit::Refused(why));
        }
        match self.lowered() {
            Some(Ok(reading)) if calculus.takes(&reading.program, options).is_ok() => Ok(reading),
            Some(Err(diagnostic)) if self.dialect != Dialect::FirstOrder => {
                Err(Unfit::Refused(diagnostic.to_string()))
            }
            _ => Err(Unfit::Refused(why)),
        }
    }
}
