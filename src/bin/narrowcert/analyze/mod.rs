//! `narrowcert analyze`.

mod trees;

use std::path::PathBuf;
use std::rc::Rc;

use clap::Args;
use narrowcert::calculi::{self, Input, Options, Property, call_graph, dialect_name};
use narrowcert::kernel::{Dialect, Role, SymbolId};
use narrowcert::syntax::{Goal, Printer, Program, quote};
use narrowcert::wording::{count, one_line};

use crate::Outcome;
use crate::output::{Exit, Failure, say, write};

/// Show a program's classes, call graph and definitional trees, and the calculi that take its goals
#[derive(Args)]
#[command(
    after_help = "Example:\n  narrowcert analyze papers-examples/hanus-prehofer/leq.nar --dot | dot -Tsvg > trees.svg"
)]
pub struct Analyze {
    /// The program, or - for standard input
    file: PathBuf,
    /// A goal to consider in place of the file's
    goal: Option<String>,
    /// Only draw the definitional trees, for Graphviz
    #[arg(long)]
    dot: bool,
    /// Only print the overlapping inductively sequential program that ins and irs run
    #[arg(long, conflicts_with = "dot")]
    transformed: bool,
}

const PROPERTIES: [Property; 7] = [
    Property::Unconditional,
    Property::LeftLinear,
    Property::ConstructorBased,
    Property::NonOverlapping,
    Property::NoExtraVariables,
    Property::InductivelySequential,
    Property::OverlappingSequential,
];

impl Analyze {
    pub fn run(&self) -> Outcome {
        let file = Program::load(&self.file)?;
        let goals = crate::input::goals(&file, self.goal.as_deref())?;
        let mut input = Input::new(&file, None)?;
        let program = input.program()?;
        if self.transformed {
            let problem = Rc::new(file.elaborate(None, Some(Dialect::FirstOrder))?.problem);
            let transformed =
                calculi::transformed(calculi::Program::new(problem, &Options::default()));
            let transformed = transformed.map_err(|refusal| input.located(&refusal))?;
            let printer = Printer::new(&transformed).numerals(file.numerals());
            transformed
                .rules
                .iter()
                .for_each(|rule| say(format_args!("{}.", printer.rule(rule))));
        } else if self.dot {
            write(trees::Trees::of(&file, &program)?.dot().as_bytes());
        } else {
            classes(&program);
            calls(&program);
            match trees::Trees::of(&file, &program) {
                Ok(trees) => write(trees.text().as_bytes()),
                Err(Failure(why)) => say(format_args!("\n{why}")),
            }
            for goal in &goals {
                applicable(&file, goal)?;
            }
        }
        Ok(Exit::Success)
    }
}

fn classes(program: &calculi::Program) {
    let problem = program.problem();
    let with_role = |role| {
        problem
            .symbols
            .iter()
            .filter(|symbol| symbol.role == role)
            .count()
    };
    let (functions, constructors) = (
        count(with_role(Role::Defined), "function"),
        count(with_role(Role::Constructor), "constructor"),
    );
    say(format_args!(
        "{} program: {}, {functions}, {constructors}",
        dialect_name(problem.dialect),
        count(problem.rules.len(), "rule")
    ));
    let line = |name: &str, verdict: String| say(format_args!("  {name:36}{verdict}"));
    let verdict = |result: Result<(), calculi::Refusal>| {
        result.map_or_else(|why| format!("no: {why}"), |()| "yes".to_owned())
    };
    if problem.dialect == Dialect::HigherOrder {
        // The front end refuses any other left-hand side.
        line("pattern rules", "yes".to_owned());
        line(
            Property::FullyExtended.name(),
            verdict(Property::FullyExtended.check(program)),
        );
    }
    PROPERTIES
        .iter()
        .for_each(|property| line(property.name(), verdict(property.check(program))));
    line(
        "orthogonal",
        verdict(
            Property::LeftLinear
                .check(program)
                .and_then(|()| Property::NonOverlapping.check(program)),
        ),
    );
    line(
        "confluent",
        Property::Confluent
            .check(program)
            .map_or_else(|why| why.message, |()| "yes, by orthogonality".to_owned()),
    );
}

fn calls(program: &calculi::Program) {
    say("\ncall graph, callees first");
    let name = |symbol: &SymbolId| quote(&program.symbol(*symbol).name).to_string();
    for group in call_graph(program) {
        for (function, called) in &group {
            let list = if called.is_empty() {
                "nothing".to_owned()
            } else {
                called.iter().map(name).collect::<Vec<_>>().join(", ")
            };
            let recursion = match group.len() {
                1 if called.contains(function) => " (recursive)",
                1 => "",
                _ => " (mutually recursive)",
            };
            say(format_args!("  {} calls {list}{recursion}", name(function)));
        }
    }
}

fn applicable(file: &Program, goal: &Goal) -> Result<(), Failure> {
    let (mut input, options) = (Input::new(file, Some(goal))?, Options::default());
    say(format_args!("\n?- {}.", one_line(goal.text())));
    match input.task("auto", &options) {
        Ok(task) => say(format_args!(
            "  auto takes {}: {}",
            task.calculus.description().name,
            task.reason.unwrap_or_default()
        )),
        Err(unfit) => say(format_args!("  {unfit}")),
    }
    let tasks: Vec<_> = input
        .every_task(&options)
        .into_iter()
        .filter_map(|(_, task)| task.ok())
        .collect();
    for (is_complete, heading) in [(true, "complete here"), (false, "may miss answers")] {
        let names: Vec<&str> = tasks
            .iter()
            .filter(|task| task.covers.is_ok() == is_complete)
            .map(|task| task.calculus.description().name)
            .collect();
        if !names.is_empty() {
            say(format_args!("  {heading}: {}", names.join(", ")));
        }
    }
    Ok(())
}
