//! `narrowcert test`.

mod bless;
mod junit;

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;
use narrowcert::expectations::{Externals, TestRun, run_file};
use narrowcert::syntax::Program;
use narrowcert::wording::count;

use crate::Outcome;
use crate::external::ExternalFlags;
use crate::files::{protect, require_replaceable};
use crate::input::files_under;
use crate::output::{Exit, Failure, say, tell, write_file};
use crate::process::{self, is_interrupted};
use crate::warnings::Warnings;

/// Run the expectations in .nar files
#[derive(Args)]
#[command(after_help = "Example:\n  narrowcert test papers-examples")]
pub struct Test {
    /// Files, and folders to search for .nar files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Also list the runs that pass
    #[arg(long, short)]
    verbose: bool,
    /// First record what each goal gives now as its expectations
    #[arg(long)]
    bless: bool,
    /// Also write the results to a file, in JUnit's XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Run the commands that the files name in `using external --command 'CMD'.`
    #[arg(long, conflicts_with = "external")]
    allow_external: bool,
    #[command(flatten)]
    warnings: Warnings,
    #[command(flatten)]
    external: ExternalFlags,
}

/// The results so far.
#[derive(Default)]
struct Tally {
    exit: Exit,
    passed: u64,
    failed: u64,
    /// For each run that lacked a solver, what to install.
    skipped: Vec<String>,
}

impl Test {
    pub fn run(&self) -> Outcome {
        let files = self.files()?;
        if let Some(path) = &self.junit {
            files.iter().for_each(|file| protect(file));
            require_replaceable(path)?;
        }
        let given = self.external.start()?;
        let externals = match &given {
            Some(external) => Externals::Given(external),
            None if self.allow_external => Externals::AsNamed(self.external.patience),
            None => Externals::Forbidden,
        };
        let mut tally = Tally::default();
        let mut suites = Vec::new();
        for path in files.iter().take_while(|_| !is_interrupted()) {
            let name = path.display().to_string();
            let mut cases = Vec::new();
            if let Err(failure) = self.test_file(path, externals, &mut tally, &mut cases) {
                cases.push(junit::Case {
                    name: name.clone(),
                    seconds: 0.0,
                    problem: Some(("error", failure.0.clone())),
                });
                tally.exit = tally.exit.max(failure.report());
            }
            suites.push((name, cases));
        }
        if let Some(path) = &self.junit {
            write_file(path, &junit::document(&suites)?)?;
        }
        tally.finish(files.len())
    }

    fn files(&self) -> Result<Vec<PathBuf>, Failure> {
        let mut files = Vec::new();
        for path in &self.paths {
            if path.is_dir() {
                files.extend(files_under(path, &["nar"])?);
            } else {
                files.push(path.clone());
            }
        }
        Ok(files)
    }

    fn test_file(
        &self,
        path: &Path,
        externals: Externals<'_>,
        tally: &mut Tally,
        cases: &mut Vec<junit::Case>,
    ) -> Result<(), Failure> {
        if self.bless {
            bless::bless_file(path)?;
        }
        let file = Program::load(path)?;
        self.warnings.review(&file, file.goals())?;
        let mut started = Instant::now();
        run_file(&file, &process::options, externals, |run| {
            let problem = tally.add(&run, self.verbose);
            cases.push(junit::Case {
                name: run.name,
                seconds: started.elapsed().as_secs_f64(),
                problem,
            });
            started = Instant::now();
        })?;
        Ok(())
    }
}

impl Tally {
    /// Counts and shows a run, and returns what a JUnit file says is wrong with it.
    fn add(&mut self, run: &TestRun, is_verbose: bool) -> Option<(&'static str, String)> {
        for failure in &run.troubles.failures {
            tell("warning", failure);
        }
        if let Some(advice) = &run.troubles.missing {
            say(format_args!("SKIP   {}", run.name));
            self.skipped.push(advice.clone());
            return Some(("skipped", advice.clone()));
        }
        if run.failures.is_empty() {
            if is_verbose {
                say(format_args!("ok     {}", run.name));
            }
            self.passed += 1;
            return None;
        }
        say(format_args!(
            "FAILED {}\n  {}",
            run.name,
            run.failures.join("\n  ")
        ));
        self.failed += 1;
        let exit = if run.is_unsound {
            Exit::Unsound
        } else {
            Exit::Negative
        };
        self.exit = self.exit.max(exit);
        Some(("failure", run.failures.join("\n")))
    }

    fn finish(mut self, files: usize) -> Outcome {
        let mut summary = format!("{} passed, {} failed", self.passed, self.failed);
        if !self.skipped.is_empty() {
            summary += &format!(", {} skipped", self.skipped.len());
        }
        say(format_args!("{summary}, in {}", count(files, "file")));

        let has_run = self.passed + self.failed > 0;
        if let Some(advice) = self.skipped.pop() {
            if !has_run {
                return Err(Failure(advice));
            }
            tell("warning", advice);
        }
        if !has_run && self.exit == Exit::Success {
            return Err("there is no `expect` clause to test".into());
        }
        if is_interrupted() {
            return Ok(self.exit.max(Exit::Negative));
        }
        Ok(self.exit)
    }
}
