//! `narrowcert analyze`.

mod trees;

use std::path::PathBuf;
use std::rc::Rc;

use clap::Args;
use narrowcert::calculi::{
    self, Confluence, Input, Options, Property, call_graph, confluence, dialect_name, termination,
};
use narrowcert::kernel::{Dialect, Role, SymbolId};
use narrowcert::syntax::{Goal, Printer, Program, quote};
use narrowcert::wording::{count, one_line};

use crate::Outcome;
use crate::output::{Exit, Failure, say, show};
use crate::warnings::Warnings;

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
    #[command(flatten)]
    warnings: Warnings,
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
        self.warnings.review(&file, &goals)?;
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
            show(trees::Trees::of(&file, &program)?.dot());
        } else {
            classes(&program, file.assumes_confluence());
            calls(&program);
            match trees::Trees::of(&file, &program) {
                Ok(trees) => show(trees.text()),
                Err(Failure(why)) => say(format_args!("\n{why}")),
            }
            for goal in &goals {
                applicable(&file, goal)?;
            }
        }
        Ok(Exit::Success)
    }
}

fn classes(program: &calculi::Program, is_assumed: bool) {
    let problem = program.problem();
    let with_role = |role| {
        problem
            .symbols
            .iter()
            .filter(|symbol| symbol.role == role)
            .count()
    };
    let functions = count(with_role(Role::Defined), "function");
    let constructors = count(with_role(Role::Constructor), "constructor");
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
    let terminating = match termination(program) {
        Ok(order) => format!("yes, by {order}"),
        Err(why) => why.message,
    };
    line("terminating", terminating);
    let confluent = match confluence(program) {
        Confluence::Shown(criterion) => format!("yes, by {criterion}"),
        Confluence::Refuted(why) if is_assumed => format!("no, although it is assumed: {why}"),
        Confluence::Refuted(why) => format!("no: {why}"),
        _ if is_assumed => "assumed".to_owned(),
        Confluence::Unknown(why) => why.message,
        _ => "unknown".to_owned(),
    };
    line("confluent", confluent);
    if Property::Unconditional.check(program).is_err() {
        let verdict = match Property::LevelConfluent.check(program) {
            Ok(()) => "yes".to_owned(),
            Err(why) => why.message,
        };
        line("level-confluent", verdict);
    }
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
    let mut input = Input::new(file, Some(goal))?;
    let options = Options::default();
    say(format_args!("\n?- {}.", one_line(goal.text())));
    match input.task("auto", &options) {
        Ok(task) => say(format_args!(
            "  auto takes {}: {}",
            task.description().name,
            task.reason.unwrap_or_default()
        )),
        Err(unfit) => say(format_args!("  {unfit}")),
    }
    let tasks: Vec<_> = input
        .every_task(&options)
        .into_iter()
        .filter_map(|(_, task)| task.ok())
        .collect();
    let standing = |task: &calculi::Task| match (&task.covers, task.confluence().as_deref()) {
        (Ok(_), Some("assumed")) => "complete here, confluence assumed",
        (Ok(_), _) => "complete here",
        (Err(_), _) => "may miss answers",
    };
    let standings: Vec<&str> = tasks.iter().map(standing).collect();
    for heading in [
        "complete here",
        "complete here, confluence assumed",
        "may miss answers",
    ] {
        let names: Vec<&str> = tasks
            .iter()
            .zip(&standings)
            .filter(|(_, standing)| **standing == heading)
            .map(|(task, _)| task.description().name.as_str())
            .collect();
        if !names.is_empty() {
            say(format_args!("  {heading}: {}", names.join(", ")));
        }
    }
    Ok(())
}
