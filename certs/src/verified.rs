//! Runs the checker of `formal/`, which is proved sound in Lean.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fmt, thread};

use narrowcert_kernel::StepId;

use crate::{AnyCertificate, Certificate};

const PROGRAM: &str = "narrowcert-verified";

/// The installed Lean checker.
#[derive(Clone, Debug)]
pub struct VerifiedChecker(PathBuf);

/// What the Lean checker says of a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verified {
    /// The claim holds in the semantics of `formal/`.
    Accepted,
    /// A side condition fails at this place, such as `step 3` or `the goal`.
    Rejected(String),
    /// The certificate has this feature, which the theorem does not cover.
    Declined(String),
}

impl Verified {
    /// The step at fault, if the fault is in a step.
    pub fn step(&self) -> Option<StepId> {
        let Verified::Rejected(place) = self else {
            return None;
        };
        place.strip_prefix("step ")?.parse().ok().map(StepId)
    }

    fn parse(line: &str) -> Option<Verified> {
        let rejected = || {
            line.strip_prefix("rejected at ")
                .map(|place| Verified::Rejected(place.into()))
        };
        let declined = || {
            line.strip_prefix("declined: ")
                .map(|what| Verified::Declined(what.into()))
        };
        (line == "accepted")
            .then_some(Verified::Accepted)
            .or_else(rejected)
            .or_else(declined)
    }
}

impl fmt::Display for Verified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Verified::Accepted => write!(f, "accepted"),
            Verified::Rejected(place) => write!(f, "rejected at {place}"),
            Verified::Declined(what) => write!(f, "declined: {what}"),
        }
    }
}

impl VerifiedChecker {
    /// The program that `NARROWCERT_VERIFIED` names; else `narrowcert-verified` on the `PATH`, or as built in
    /// the source tree that this program came from. The error says how to build it.
    pub fn find() -> io::Result<VerifiedChecker> {
        let named = env::var_os("NARROWCERT_VERIFIED").map(PathBuf::from);
        let file = format!("{PROGRAM}{}", env::consts::EXE_SUFFIX);
        let path = env::var_os("PATH").unwrap_or_default();
        let built = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../formal/.lake/build/bin");
        let mut usual = env::split_paths(&path)
            .filter(|folder| folder.is_absolute())
            .chain([built]);
        let found = named.clone().or_else(|| {
            usual.find_map(|folder| Some(folder.join(&file)).filter(|at| at.is_file()))
        });
        found.and_then(|at| at.canonicalize().ok()).filter(|at| at.is_file()).map(VerifiedChecker).ok_or_else(|| {
            let problem = match named {
                Some(named) => format!("NARROWCERT_VERIFIED is {}, which is no file", named.display()),
                None => "the verified checker is not installed".into(),
            };
            let advice = format!(
                "install Lean 4.33 (the conda-forge package lean4), run `lake build` in formal/ of narrowcert's \
                 source, and put formal/.lake/build/bin/{PROGRAM} on the PATH or in NARROWCERT_VERIFIED"
            );
            io::Error::new(io::ErrorKind::NotFound, format!("{problem}: {advice}"))
        })
    }

    /// Checks the certificates in one process, and returns an outcome for each.
    pub fn check(&self, certificates: &[Certificate]) -> io::Result<Vec<Verified>> {
        self.check_as(certificates, Certificate::to_json)
    }

    /// The same, for certificates of any kind.
    pub fn check_any(&self, certificates: &[AnyCertificate]) -> io::Result<Vec<Verified>> {
        self.check_as(certificates, AnyCertificate::to_json)
    }

    fn check_as<C: Sync>(
        &self,
        certificates: &[C],
        to_json: fn(&C) -> Vec<u8>,
    ) -> io::Result<Vec<Verified>> {
        if certificates.is_empty() {
            return Ok(Vec::new());
        }
        let failed =
            |what: String| io::Error::other(format!("{} failed: {what}", self.0.display()));
        let mut command = Command::new(&self.0);
        command
            .arg("-")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().map_err(|error| failed(error.to_string()))?;
        let mut input = BufWriter::new(child.stdin.take().expect("the input is piped"));
        let output = thread::scope(|scope| {
            // If the checker stops reading, its missing answers show that below.
            scope.spawn(move || {
                certificates
                    .iter()
                    .try_for_each(|each| input.write_all(&to_json(each)))
            });
            child.wait_with_output()
        })?;
        let outcomes: Option<Vec<_>> = String::from_utf8_lossy(&output.stdout)
            .lines()
            .map(Verified::parse)
            .collect();
        let finished = matches!(output.status.code(), Some(0 | 1 | 3));
        outcomes
            .filter(|outcomes| finished && outcomes.len() == certificates.len())
            .ok_or_else(|| {
                failed(format!(
                    "no verdict ({}) {}",
                    output.status,
                    String::from_utf8_lossy(&output.stderr).trim_end()
                ))
            })
    }
}
