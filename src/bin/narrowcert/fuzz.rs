//! `narrowcert fuzz`.

use std::path::{Path, PathBuf};
use std::sync::Once;
use std::time::Duration;

use clap::{ArgGroup, Args};
use indicatif::{ProgressBar, ProgressStyle};
use narrowcert::calculi::rule_file;
use narrowcert::crossval::{
    CAMPAIGN_CASES, Campaign, Contender, Counterexample, External, ProgramCampaign, Report, Shard,
    claims_page,
};
use narrowcert::flags::{CalculusFlags, seconds};
use narrowcert::syntax::{Program, quote};

use crate::Outcome;
use crate::files::{protect, require_replaceable};
use crate::input::{calculus, files_under};
use crate::output::{
    Exit, Failure, create_folder, read_file, say, say_json, show, tell, write_file,
};
use crate::process::interrupt;

/// The largest report that is read.
const MAX_REPORT: usize = 64 << 20;
/// The commit from which this program was built, or nothing if it was built outside a repository.
const COMMIT: &str =
    git_version::git_version!(args = ["--always", "--dirty", "--exclude=*"], fallback = "");

/// Test a calculus's claims on random programs, against an oracle
#[derive(Args)]
#[command(
    after_help = "Example:\n  narrowcert fuzz --calculus lnc --without '[d]' --first    # exits 1",
    group = ArgGroup::new("what").required(true).multiple(true).args(["calculus", "external", "merge", "campaign"])
)]
pub struct Fuzz {
    /// The calculus or rule file; `narrowcert calculi` lists them
    #[arg(long, value_name = "NAME")]
    calculus: Option<String>,
    /// A shell command that speaks the protocol of docs/external.md
    #[arg(long, value_name = "CMD", conflicts_with_all = ["calculus", "CalculusFlags"])]
    external: Option<String>,
    /// How long the external command may take for one problem
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    patience: Duration,
    /// The same seed gives the same cases
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
    /// The cases of all shards together [default: 10000, or 100000 for --campaign]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    cases: Option<u64>,
    /// Scale the generated programs, their solutions and their derivations
    #[arg(long, value_name = "N", default_value = "1", value_parser = clap::value_parser!(u8).range(1..=8), conflicts_with_all = ["corpus", "exhaustive"])]
    size: u8,
    /// Mutate the problems of this file, or of the files in this folder, in place of generating them
    #[arg(long, value_name = "PATH", conflicts_with = "campaign")]
    corpus: Vec<PathBuf>,
    /// Test every first-order problem of at most N symbols over a small signature
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(2..=16), conflicts_with_all = ["corpus", "cases", "campaign"])]
    exhaustive: Option<u8>,
    /// Draw higher-order programs, with and without the prelude, for a calculus with call-time choice or for `auto`
    #[arg(long, requires = "calculus", conflicts_with_all = ["size", "corpus", "exhaustive", "shard", "jobs", "report", "campaign"])]
    programs: bool,
    /// Run only this part of the cases, with I from 1 to N
    #[arg(long, value_name = "I/N", conflicts_with = "campaign")]
    shard: Option<Shard>,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    /// Stop at the first counterexample
    #[arg(long, conflicts_with = "campaign")]
    first: bool,
    /// Where counterexamples are saved; suspects go to DIR/suspects
    #[arg(long, value_name = "DIR", default_value = "counterexamples")]
    out: PathBuf,
    /// Also store the report in this file
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Sum up the stored reports of shards
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["calculus", "external", "campaign", "shard"])]
    merge: Vec<PathBuf>,
    /// Run a whole campaign, with each rule and hypothesis taken out in turn; store it in DIR, and write DIR.md from all there
    #[arg(long, value_name = "DIR", conflicts_with = "CalculusFlags")]
    campaign: Option<PathBuf>,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten, next_help_heading = "Calculus")]
    flags: CalculusFlags,
}

impl Fuzz {
    pub fn run(&self) -> Outcome {
        if let Some(path) = &self.report {
            self.merge.iter().for_each(|report| protect(report));
            require_replaceable(path)?;
        }
        if let Some(name) = self.calculus.as_ref().filter(|_| self.programs) {
            return self.fuzz_programs(name);
        }
        let report = match (&self.calculus, &self.external, &self.campaign) {
            (Some(name), ..) => self.fuzz(Contender::Calculus(&calculus(name)?))?,
            (_, Some(command), _) => {
                self.fuzz(Contender::External(&External::new(command, self.patience)?))?
            }
            (.., Some(folder)) => return write_page(folder).map(|()| Exit::Success),
            _ => merged(&self.merge)?,
        };
        let saved = self.save(&report);
        if self.json {
            say_json(&report)
        } else {
            show(&report)
        }
        for path in saved? {
            tell("note", format_args!("saved {}", path.display()));
        }
        let mut shortfalls = Vec::new();
        if self.campaign.is_some() {
            shortfalls = report.shortfalls();
        }
        for shortfall in &shortfalls {
            tell("not passed", shortfall);
        }
        if report.is_refuted() {
            Ok(Exit::Negative)
        } else if report.interrupted {
            Ok(Exit::Limit)
        } else if !shortfalls.is_empty() {
            Ok(Exit::Negative)
        } else if report.is_untested() {
            tell("untested", "no check of a main claim was conclusive");
            Ok(Exit::Limit)
        } else {
            Ok(Exit::Success)
        }
    }

    fn fuzz_programs(&self, calculus: &str) -> Outcome {
        let mut campaign = ProgramCampaign::new(calculus);
        campaign.options = self.flags.options();
        campaign.options.interrupt = Some(interrupt().clone());
        campaign.cases = self.cases.unwrap_or(campaign.cases);
        campaign.seed = self.seed;
        campaign.first = self.first;
        let report = campaign.run()?;
        if self.json {
            say(serde_json::to_string(&report)?);
        } else {
            show(&report);
        }
        for (case, file) in &report.counterexamples {
            let stem = format!("{calculus}-programs-{}-{case}", self.seed);
            let path = save_new(
                &self.out,
                &stem,
                &self.naming_rule_file(file, calculus, &self.out)?,
            )?;
            tell("note", format_args!("saved {}", path.display()));
        }
        Ok(if report.refuted > 0 {
            Exit::Negative
        } else if report.interrupted || report.confirmed == 0 {
            Exit::Limit
        } else {
            Exit::Success
        })
    }

    /// The files of `--corpus`. In a folder, one that cannot be read is passed over with a warning.
    fn read_corpus(&self) -> Result<Vec<Program>, Failure> {
        let mut programs = Vec::new();
        for path in &self.corpus {
            if !path.is_dir() {
                programs.push(Program::load(path)?);
                continue;
            }
            let files = files_under(path, &["nar", "ari", "trs", "rec"])?;
            if files.is_empty() {
                let folder = path.display();
                return Err(Failure(format!(
                    "{folder} holds no .nar, .ari, .trs or .rec file"
                )));
            }
            for file in files {
                match Program::load(&file) {
                    Ok(program) => programs.push(program),
                    Err(why) => tell(
                        "warning",
                        format_args!("{} is left out: {}", file.display(), why.message()),
                    ),
                }
            }
        }
        if programs.is_empty() && !self.corpus.is_empty() {
            return Err("no file of the corpus can be read".into());
        }
        Ok(programs)
    }

    fn fuzz(&self, contender: Contender<'_>) -> Result<Report, Failure> {
        let corpus = self.read_corpus()?;
        let mut campaign = Campaign::new(contender);
        campaign.options = self.flags.options();
        if self.campaign.is_some() {
            campaign.cases = CAMPAIGN_CASES;
        }
        campaign.cases = self.cases.unwrap_or(campaign.cases);
        campaign.seed = self.seed;
        campaign.first = self.first;
        campaign.size = self.size.into();
        campaign.corpus = &corpus;
        campaign.exhaustive = self.exhaustive.map(usize::from);
        campaign.shard = self.shard.unwrap_or(Shard::WHOLE);
        campaign.threads = self.jobs.map_or(campaign.threads, usize::from);
        campaign.interrupt = Some(interrupt());

        let style = ProgressStyle::with_template(
            "{bar:30} {human_pos}/{human_len} cases, {eta} left {msg}",
        )?;
        let bar = ProgressBar::new(campaign.planned()?).with_style(style);
        let advance = || bar.inc(1);
        let mut campaign = campaign.clone();
        campaign.progress = Some(&advance);
        // A calculus that panics does so again and again while the case is shrunk.
        let show_panic = std::panic::take_hook();
        let once = Once::new();
        std::panic::set_hook(Box::new(move |panic| once.call_once(|| show_panic(panic))));
        let report = match self.campaign {
            Some(_) => campaign.run_whole(&|rule| bar.set_message(format!("(without {rule})"))),
            None => campaign.run(),
        };
        bar.finish_and_clear();
        let mut report = report?;
        if !COMMIT.is_empty() {
            report.commit = Some(COMMIT.to_owned());
        }
        Ok(report)
    }

    /// Stores the report, the counterexamples and the suspects, and returns the paths of the last two.
    fn save(&self, report: &Report) -> Result<Vec<PathBuf>, Failure> {
        let json = serde_json::to_string_pretty(report)? + "\n";
        if let Some(path) = &self.report {
            write_file(path, json.as_bytes())?;
        }
        if let Some(folder) = self.campaign.as_ref().filter(|_| !report.interrupted) {
            create_folder(folder)?;
            write_file(
                &folder.join(format!("{}.json", report.calculus)),
                json.as_bytes(),
            )?;
            write_page(folder)?;
        }
        let mut saved = Vec::new();
        for found in &report.counterexamples {
            saved.push(self.save_case(&self.out, report, found)?);
        }
        for found in &report.suspects {
            saved.push(self.save_case(&self.out.join("suspects"), report, found)?);
        }
        Ok(saved)
    }

    /// Writes a counterexample or a suspect to a file in `folder`.
    fn save_case(
        &self,
        folder: &Path,
        report: &Report,
        found: &Counterexample,
    ) -> Result<PathBuf, Failure> {
        let stem = format!(
            "{}-{}-{}-{}",
            report.calculus, found.claim, report.seed, found.case
        );
        let file = self.naming_rule_file(&found.file, &report.calculus, folder)?;
        save_new(folder, &stem, &file)
    }

    /// A finding that is `using NAME`, with the path from `folder` to the rule file in place of the name. It then passes
    /// once that file is repaired.
    fn naming_rule_file(&self, text: &str, name: &str, folder: &Path) -> Result<String, Failure> {
        let Some(path) = self.calculus.as_ref().filter(|it| rule_file::is_path(it)) else {
            return Ok(text.to_owned());
        };
        create_folder(folder)?;
        let file = std::fs::canonicalize(path)?;
        let relative = pathdiff::diff_paths(&file, folder.canonicalize()?).unwrap_or(file);
        let word = quote(&relative.to_string_lossy()).into_owned();
        Ok(text.replacen(&format!("\nusing {name}"), &format!("\nusing {word}"), 1))
    }
}

/// Writes a `.nar` file. Another run's finding by the same name stays.
fn save_new(folder: &Path, stem: &str, text: &str) -> Result<PathBuf, Failure> {
    create_folder(folder)?;
    let stem = stem.replace(|c: char| !c.is_alphanumeric(), "-");
    let mut path = folder.join(format!("{stem}.nar"));
    let mut number = 1;
    while std::fs::read(&path).is_ok_and(|old| old != text.as_bytes()) {
        number += 1;
        path = folder.join(format!("{stem}.{number}.nar"));
    }
    write_file(&path, text.as_bytes())?;
    Ok(path)
}

fn read_report(path: &Path) -> Result<Report, Failure> {
    Report::from_json(&read_file(path, MAX_REPORT)?)
        .map_err(|why| Failure(format!("{}: {why}", path.display())))
}

fn merged(paths: &[PathBuf]) -> Result<Report, Failure> {
    let mut whole = read_report(&paths[0])?;
    for path in &paths[1..] {
        whole
            .merge(read_report(path)?)
            .map_err(|why| format!("cannot merge {}: {why}", path.display()))?;
    }
    Ok(whole)
}

/// Writes `folder.md` from the reports in the folder, in the order of `narrowcert calculi`, external ones last.
fn write_page(folder: &Path) -> Result<(), Failure> {
    let name = folder
        .file_name()
        .ok_or_else(|| format!("{} has no name to give the page", folder.display()))?;
    let mut reports = Vec::new();
    for path in files_under(folder, &["json"])? {
        match read_report(&path) {
            Ok(report) => reports.push(report),
            Err(Failure(why)) => tell("warning", why),
        }
    }
    reports.sort_by_key(|report| {
        let mut built_in = narrowcert::calculi::all();
        let position = built_in.position(|it| it.description().name == report.calculus);
        position.unwrap_or(usize::MAX)
    });
    if reports.is_empty() {
        return Err(Failure(format!(
            "{} holds no report; --calculus NAME runs a campaign",
            folder.display()
        )));
    }
    let page = claims_page(
        &reports,
        &format!(
            "narrowcert fuzz --calculus NAME --campaign {}",
            folder.display()
        ),
    );
    write_file(
        &folder.with_file_name(format!("{}.md", name.display())),
        page.as_bytes(),
    )
}
