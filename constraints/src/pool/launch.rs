//! What to run as a worker.

use std::ffi::OsString;
use std::process::Command;
use std::time::Duration;

/// The SymPy worker is part of the binary. Each module comes after those that it imports.
const MODULES: [(&str, &str); 4] = [
    (
        "narrowcert_trees",
        include_str!("../../python/narrowcert_trees.py"),
    ),
    (
        "narrowcert_solvers",
        include_str!("../../python/narrowcert_solvers.py"),
    ),
    (
        "narrowcert_worker",
        include_str!("../../python/narrowcert_worker.py"),
    ),
    (
        "narrowcert_cluster",
        include_str!("../../python/narrowcert_cluster.py"),
    ),
];
const LOADER: &str = include_str!("../../python/narrowcert_loader.py");
/// The first statement keeps the working directory from standing in for a package.
const START: &str = "import sys; sys.path[:] = filter(None, sys.path); import os; exec(os.environ['NARROWCERT_LOADER'])";

/// Where the solvers that are not built in run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// The most worker processes. The default is one for each core, up to 8.
    pub workers: Option<usize>,
    /// How long one task may take.
    pub timeout: Duration,
    /// A program and its arguments, to run in place of the SymPy worker.
    pub command: Option<Vec<String>>,
    /// The address of a Dask scheduler, whose workers get the tasks.
    pub cluster: Option<String>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            workers: None,
            timeout: Duration::from_secs(20),
            command: None,
            cluster: None,
        }
    }
}

fn python() -> OsString {
    let usual = if cfg!(windows) { "python" } else { "python3" };
    std::env::var_os("NARROWCERT_PYTHON")
        .filter(|name| !name.is_empty())
        .unwrap_or(usual.into())
}

impl Settings {
    pub(super) fn processes(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, |cores| cores.get().min(8));
        if self.cluster.is_some() {
            1
        } else {
            self.workers.unwrap_or_else(cores).max(1)
        }
    }

    pub(super) fn launcher(&self) -> Command {
        if let Some([program, arguments @ ..]) = self.command.as_deref() {
            let mut command = Command::new(program);
            command.args(arguments);
            return command;
        }
        let mut command = Command::new(python());
        command
            .args(["-c", START])
            .args(&self.cluster)
            .env("NARROWCERT_LOADER", LOADER);
        // A fixed hash seed keeps SymPy's choices, and so the certificates, the same from run to run.
        command
            .env("NARROWCERT_MODULES", serde_json::json!(MODULES).to_string())
            .env("PYTHONHASHSEED", "0");
        command
    }

    /// What to tell a user whose worker does not start.
    pub(super) fn advice(&self, cause: &str) -> String {
        if let Some([program, ..]) = self.command.as_deref() {
            return format!("the solver command `{program}` does not start: {cause}");
        }
        let packages = if self.cluster.is_some() {
            "distributed"
        } else {
            "sympy"
        };
        format!(
            "this goal needs Python 3.10 or later and the package {packages}, and `{}` does not start ({cause}): \
             install Python, run `pip install {packages}`, or name another interpreter in NARROWCERT_PYTHON",
            python().display()
        )
    }
}
