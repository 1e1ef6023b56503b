//! Pairs a goal of a `.nar` file with a calculus: a named one, or the one that `auto` takes.

mod auto;
mod readings;
mod rewriting;

use std::rc::Rc;
use std::sync::Arc;

use narrowcert_constraints::Scheduler;
use narrowcert_kernel::{Dialect, Logic, Operator, Role, Type};
use narrowcert_syntax::{self as syntax, DEFAULT_SORT, Diagnostic};

use self::readings::Reading;

use crate::{
    Calculus, Options, OwnedCalculus, OwnedDescription, Program, Refusal, Registry, Solutions,
    Task, all, registry, rule_file,
};

/// Why a goal cannot be run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Unfit {
    /// The input is wrong whatever the calculus.
    Input(Diagnostic),
    /// An option or a name is wrong.
    Usage(String),
    /// The program or the goal is outside the calculus's class. The message names a calculus that takes it.
    Refused(String),
}

impl std::fmt::Display for Unfit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Unfit::Input(diagnostic) => diagnostic.fmt(f),
            Unfit::Usage(message) | Unfit::Refused(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Unfit {}

/// A program and a goal, elaborated once for each dialect that is asked for.
pub struct Input<'a> {
    registry: &'a Registry,
    file: &'a syntax::Program,
    goal: Option<&'a syntax::Goal>,
    dialect: Dialect,
    readings: Vec<(Dialect, Result<Reading, Diagnostic>)>,
    lowered: Option<Result<Reading, Diagnostic>>,
    /// Whether a calculus with call-time choice gets the lowered program, where it cannot take the written one.
    lowers: bool,
}

impl<'a> Input<'a> {
    /// Checks the program and the goal in the dialect that they are written in, or else with polymorphic types.
    pub fn new(
        file: &'a syntax::Program,
        goal: Option<&'a syntax::Goal>,
    ) -> Result<Input<'a>, Diagnostic> {
        let mut input = Input {
            registry: registry(),
            file,
            goal,
            dialect: file.dialect(goal)?,
            readings: Vec::new(),
            lowered: None,
            lowers: !file.has_prelude() && file.semantics().is_none_or(|it| it == Logic::Gorc),
        };
        input.program()?;
        Ok(input)
    }

    /// Looks names up, those that `auto` chooses included, in another registry than [`registry()`].
    pub fn with_registry(self, registry: &'a Registry) -> Input<'a> {
        Input { registry, ..self }
    }

    /// The input in the dialect that it is written in, or lowered if it has no simple types.
    pub fn program(&mut self) -> Result<Rc<Program>, Diagnostic> {
        let written = self.reading(self.dialect);
        let reading = written.or_else(|error| self.lowered().and_then(Result::ok).ok_or(error))?;
        Ok(reading.program)
    }

    /// The task that `auto` would give if nothing were lowered, as in version 0.1.0.
    pub fn auto_as_written(&mut self, options: &Options) -> Result<Task, Unfit> {
        self.as_written(|input| input.auto(options))
    }

    fn as_written<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let lowers = std::mem::replace(&mut self.lowers, false);
        let outcome = work(self);
        self.lowers = lowers;
        outcome
    }

    /// The task for a calculus by name, for `auto`, or for the rule file at a path that ends in `.calc`.
    pub fn task(&mut self, name: &str, options: &Options) -> Result<Task, Unfit> {
        if name == "auto" {
            return self.auto(options);
        }
        let calculus = match self.registry.find(name) {
            Ok(calculus) => calculus.clone(),
            Err(_) if rule_file::is_path(name) => {
                rule_file::find_or_load(name).map_err(Unfit::Input)?
            }
            Err(refusal) => return Err(Unfit::Usage(refusal.message)),
        };
        self.task_with(&calculus, options)
            .map_err(|unfit| match unfit {
                Unfit::Refused(why) => {
                    let other = self
                        .auto(&Options::default())
                        .map(|task| task.description().name.clone());
                    let help = other.map_or(String::new(), |other| {
                        format!("\n  help: --calculus {other} takes it")
                    });
                    Unfit::Refused(format!(
                        "{} does not take this problem: {why}{help}",
                        calculus.description().name
                    ))
                }
                other => other,
            })
    }

    /// The task for a calculus, which may be the user's own.
    pub fn task_for(
        &mut self,
        calculus: &'static dyn Calculus,
        options: &Options,
    ) -> Result<Task, Unfit> {
        self.task_with(&calculus.into(), options)
    }

    /// The same for a calculus that may have been made at run time.
    pub fn task_with(
        &mut self,
        calculus: &OwnedCalculus,
        options: &Options,
    ) -> Result<Task, Unfit> {
        let description = calculus.description();
        description
            .validate(options)
            .map_err(|refusal| Unfit::Usage(refusal.message))?;
        if let Some(stated) = self
            .file
            .semantics()
            .filter(|&stated| stated < description.logic)
        {
            let own = description.logic.name();
            let stated = stated.name();
            return Err(Unfit::Refused(format!(
                "it proves in the logic {own}, and the file states `semantics {stated}`"
            )));
        }
        if self.file.has_constraints() && !description.takes_constraints {
            return Err(Unfit::Refused(
                "the file has the clause `constraints.`, and it takes neither constraints nor disjunctions"
                    .to_owned(),
            ));
        }
        let reading = self.reading_for(description, options)?;
        if options.has("types") && reading.simple_types.is_none() {
            return Err(Unfit::Refused(
                "--with types needs a program and goal that have simple types".to_owned(),
            ));
        }
        let mut options = options.clone();
        options.assumes_confluence |= self.file.assumes_confluence();
        let covers = match self.file.semantics() {
            Some(stated) if stated > description.logic => {
                let own = description.logic.name();
                let stated = stated.name();
                let why =
                    format!("the file states `semantics {stated}`, which proves more than {own}");
                Err(Refusal::new(why, []))
            }
            _ if reading.narrows_functions() => Err(Refusal::new(
                "an unknown function is narrowed only over the program's partial applications",
                [],
            )),
            _ => description.covers(&reading.program, &options),
        };
        let anonymous = reading
            .variables
            .iter()
            .filter(|x| x.anonymous)
            .map(|x| x.id)
            .collect();
        options.simple_types = reading.simple_types;
        options.anonymous = anonymous;
        options.declarations = match &reading.lowering {
            // Its constructor rules keep to the types. Only its application functions do not.
            Some(lowering) if lowering.narrows_functions => Some(lowering.declarations.clone()),
            Some(_) => None,
            None => Some(Arc::new(self.file.declarations()))
                .filter(|declarations| declarations.say_more_than(description.dialect)),
        };
        if description.takes_constraints {
            let scheduler = self.scheduler(&options)?.until(options.interrupt.clone());
            options.set_solvers(scheduler, self.file.constraint_variables().to_vec());
        }
        let mut task = Task::new(
            calculus,
            reading.problem,
            reading.variables,
            covers,
            options,
        );
        if let Some(lowering) = &reading.lowering {
            task.warnings.extend_from_slice(&lowering.warnings);
        }
        task.lowering = reading.lowering;
        if let Some(warning) = Input::assumed_sorts(description, task.options(), &reading.program) {
            task.warnings.push(warning);
        }
        Ok(task)
    }

    /// A scheduler for the strategy that the options give, or else the file.
    fn scheduler(&self, options: &Options) -> Result<Scheduler, Unfit> {
        let source = self.file.source();
        let pool = options.pool.clone();
        match (&options.strategy, self.file.strategy()) {
            (None, Some(span)) => {
                let scheduler = source.text()[span.range()]
                    .parse()
                    .and_then(|stated| Scheduler::new(pool, stated));
                scheduler.map_err(|why| Unfit::Input(Diagnostic::new(why).at(source, span, "")))
            }
            (given, _) => {
                Scheduler::new(pool, given.clone().unwrap_or_default()).map_err(Unfit::Usage)
            }
        }
    }

    /// A refusal, with the place of each rule that it names.
    pub fn located(&self, refusal: &Refusal) -> String {
        let mut message = refusal.message.clone();
        let own = self.readings.first().and_then(|it| it.1.as_ref().ok());
        let lowering = own.and_then(|reading| reading.lowering.as_ref());
        for &rule in &refusal.rules {
            let location = match lowering {
                Some(lowering) => lowering.rules.get(rule).map(|it| it.location.clone()),
                None => self.file.rule_location(rule),
            };
            if let Some(location) = location {
                message += &format!("\n  rule {} is at {location}", rule + 1);
            }
        }
        message
    }

    /// Ground equality enumerates the constructors of a sort, so it matters what the sorts are.
    fn assumed_sorts(
        calculus: &OwnedDescription,
        options: &Options,
        program: &Program,
    ) -> Option<String> {
        let claimed = calculus.completeness.as_ref()?.solutions;
        let is_ground = matches!(claimed, Solutions::Ground | Solutions::GroundNormalised)
            || options.has("ground");
        let problem = program.problem();
        let is_undeclared =
            |ty| problem.types[program.split(ty).1.index()] == Type::Base(DEFAULT_SORT.to_owned());
        let mut types = problem
            .symbols
            .iter()
            .map(|f| f.ty)
            .chain(problem.variables.iter().map(|x| x.ty));
        if !(is_ground
            && problem.goal.iter().any(|e| e.operator == Operator::Strict)
            && types.any(is_undeclared))
        {
            return None;
        }
        let constructors = problem
            .symbols
            .iter()
            .filter(|c| c.role == Role::Constructor && is_undeclared(c.ty));
        let mut names: Vec<&str> = constructors.map(|c| c.name.as_str()).take(9).collect();
        if let Some(last) = names.get_mut(8) {
            *last = "…";
        }
        let values = if names.is_empty() {
            "no values".to_owned()
        } else {
            format!("the constructors {}", names.join(", "))
        };
        Some(format!(
            "ground equality needs sorts; whatever has no declared sort is taken to be of one, with {values}"
        ))
    }

    /// The calculi that take the input, each with its task, and those that do not, each with the reason. The
    /// input is lowered only if it has no other reading.
    pub fn every_task(
        &mut self,
        options: &Options,
    ) -> Vec<(&'static dyn Calculus, Result<Task, Unfit>)> {
        // Without constraints, a calculus for them has nothing to add.
        let is_wanted = |it: &crate::Description| {
            !it.planted && (self.file.has_constraints() || !it.takes_constraints)
        };
        let sound: Vec<_> = all()
            .filter(|calculus| is_wanted(calculus.description()))
            .collect();
        let tasks = |input: &mut Self| {
            let task = |calculus| (calculus, input.task_for(calculus, options));
            sound.into_iter().map(task).collect()
        };
        // The lowered program is another than the one that the others solve.
        if self.file.semantics() == Some(Logic::Gorc) || self.reading(self.dialect).is_err() {
            tasks(self)
        } else {
            self.as_written(tasks)
        }
    }
}
