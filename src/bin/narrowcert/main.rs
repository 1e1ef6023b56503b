//! The command line.

mod analyze;
mod calculi;
mod certify;
mod check;
mod compare;
mod completions;
mod convert;
mod curry;
mod export;
mod external;
mod files;
mod fuzz;
mod infeasible;
mod input;
mod limits;
mod output;
mod process;
mod recorded;
mod repl;
mod search_tree;
mod solve;
mod solve_external;
mod stopping;
mod survey;
mod test;
mod warnings;
mod watchdog;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use output::{Exit, Failure};

/// A search makes and frees millions of small terms, which this allocator is built for.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Solves equations by lazy narrowing and proves every answer.
#[derive(Parser)]
#[command(version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Solve),
    Infeasible(infeasible::Infeasible),
    Check(check::Check),
    Export(export::Export),
    Test(test::Test),
    Analyze(analyze::Analyze),
    Calculi(calculi::Calculi),
    Compare(compare::Compare),
    Fuzz(fuzz::Fuzz),
    Certify(certify::Certify),
    Repl(repl::Repl),
    Convert(convert::Convert),
    Survey(survey::Survey),
    Completions(completions::Completions),
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    // A session goes on after Ctrl-C, and a campaign still has its report to write.
    if !matches!(command, Command::Repl(_) | Command::Fuzz(_)) {
        process::become_impatient();
    }
    let outcome = match command {
        Command::Solve(command) => command.run(),
        Command::Infeasible(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Export(command) => command.run(),
        Command::Test(command) => command.run(),
        Command::Analyze(command) => command.run(),
        Command::Calculi(command) => command.run(),
        Command::Compare(command) => command.run(),
        Command::Fuzz(command) => command.run(),
        Command::Certify(command) => command.run(),
        Command::Repl(command) => command.run(),
        Command::Completions(command) => command.run(),
        Command::Convert(command) => command.run(),
        Command::Survey(command) => command.run(),
    };
    process::shut_down();
    outcome.unwrap_or_else(Failure::report).into()
}

/// What a subcommand ends with.
type Outcome = Result<Exit, Failure>;
