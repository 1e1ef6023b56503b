//! `auto`: which calculus to take when the user names none. `docs/calculi.md` has this as a table.

use narrowcert_kernel::{Dialect, Logic, Role};

use super::{Input, Unfit};
use crate::{Options, OwnedCalculus, OwnedDescription, Property, Task};

/// The members of the LN_ff family, the most refined first.
const REFINED: [&str; 6] = ["ln3", "ln2", "ln4", "ln1", "lcn2", "lcn1"];

/// The name of a calculus, and why it is taken.
type Choice = (&'static str, &'static str);

impl<'a> Input<'a> {
    pub(super) fn auto(&mut self, options: &Options) -> Result<Task, Unfit> {
        let (name, reason) = self.choose(options)?;
        let calculus = self
            .registry
            .find(name)
            .map_err(|refusal| Unfit::Usage(refusal.message))?;
        let states_gorc = self.file.semantics() == Some(Logic::Gorc);
        let mut task = self
            .task_with(calculus, options)
            .map_err(|unfit| match unfit {
                Unfit::Refused(why) if states_gorc => Unfit::Refused(format!(
                    "`semantics gorc` does not cover this problem: {why}"
                )),
                Unfit::Refused(why) => Unfit::Refused(format!(
                    "no calculus takes this problem; as for {name}, {why}"
                )),
                other => other,
            })?;
        task.reason = Some(reason);
        if let Some(quicker) = self.by_rewriting(&task, options) {
            return Ok(quicker);
        }
        if self.dialect == Dialect::Applicative
            && let Some(warning) = self.file.warning(self.goal)
        {
            task.warnings.push(warning.to_string());
        }
        if let Some(warning) = self.choice_warning(calculus.description())? {
            task.warnings.push(warning);
        }
        Ok(task)
    }

    fn choose(&mut self, options: &Options) -> Result<Choice, Unfit> {
        // The engine has neither a selection of equations nor the rules of CLNC to take out.
        let engine = self.registry.find("demand");
        let suits_engine =
            engine.is_ok_and(|engine| engine.description().validate(options).is_ok());
        let call_time = if suits_engine { "demand" } else { "clnc" };

        // In these three cases no other calculus would do, so one that refuses the problem is still taken.
        let stated = self.file.semantics();
        if self.file.is_curry() {
            return Ok((call_time, "it is a Curry program"));
        }
        if self.file.has_prelude() {
            return Ok((call_time, "the file imports the prelude"));
        }
        if stated == Some(Logic::Gorc) {
            return Ok((call_time, "the file states call-time choice"));
        }
        let program = self.program().map_err(Unfit::Input)?;
        if program
            .problem()
            .symbols
            .iter()
            .any(|symbol| symbol.role == Role::External)
        {
            return Ok(("lncp", "the file has constraints"));
        }

        if self.dialect != Dialect::FirstOrder && self.is_constructor_program(call_time, options) {
            return Ok((call_time, "constructor rules and strict equations"));
        }

        let mut candidates = Vec::new();
        if self.dialect == Dialect::FirstOrder {
            if stated.is_none() {
                candidates.push((
                    call_time,
                    "first-order constructor rules and strict equations",
                ));
            }
            candidates.push(("lcnc", "first-order rules and `=` only"));
            candidates.push(("olnc", "first-order rules and `|>` only"));
        } else if self.dialect == Dialect::Applicative {
            candidates.push((
                "nca-s",
                "orthogonal applicative rules and a right-normal goal",
            ));
            candidates.push(("lnca", "applicative rules"));
        }
        for (name, reason) in candidates {
            if self.taker(name).is_some() {
                return Ok((name, reason));
            }
        }
        for name in REFINED {
            if self.fits(name) {
                return Ok((name, "the most refined of the LN_ff family that fits"));
            }
        }
        Ok(("clnff", "it takes every simply typed program"))
    }

    /// Whether all that the goal reaches can be lowered for this calculus, and functions are only applied there.
    fn is_constructor_program(&mut self, name: &str, options: &Options) -> bool {
        let Some(Ok(reading)) = self.lowered() else {
            return false;
        };
        let calculus = self.registry.find(name);
        let suits = calculus.is_ok_and(|it| it.description().validate(options).is_ok());
        let solves_for_functions = reading.lowering.is_some_and(|it| it.solves_for_functions);
        suits && !solves_for_functions || self.reading(self.dialect).is_err()
    }

    /// The calculus with this name, if it takes the input.
    fn taker(&mut self, name: &str) -> Option<&'a OwnedCalculus> {
        let calculus = self.registry.find(name).ok()?;
        self.task_with(calculus, &Options::default()).ok()?;
        Some(calculus)
    }

    /// Whether a calculus takes the input, and the program has all that its completeness needs, confluence aside.
    fn fits(&mut self, name: &str) -> bool {
        let Some(calculus) = self.taker(name) else {
            return false;
        };
        let description = calculus.description();
        let Ok(reading) = self.reading(description.dialect) else {
            return false;
        };
        let mut needs = description
            .completeness
            .iter()
            .flat_map(|claim| &claim.needs);
        needs.all(|&need| need == Property::Confluent || need.check(&reading.program).is_ok())
    }

    /// Overlapping rules mean something else under run-time choice, and the file has not said that it wants that.
    fn choice_warning(&mut self, calculus: &OwnedDescription) -> Result<Option<String>, Unfit> {
        if self.file.semantics().is_some() || calculus.logic == Logic::Gorc {
            return Ok(None);
        }
        let reading = self.reading(calculus.dialect).map_err(Unfit::Input)?;
        let Err(overlap) = Property::NonOverlapping.check(&reading.program) else {
            return Ok(None);
        };
        let name = &calculus.name;
        Ok(Some(format!(
            "{overlap}, and {name} has run-time choice: copies of an argument may take different values"
        )))
    }
}
