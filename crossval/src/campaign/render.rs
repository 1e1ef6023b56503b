//! Reports as text: the summary of one, and the page of all.

use std::fmt;

use super::report::{Report, Tally, Trial, share};

/// Rows of cells, as columns that are padded to one width. Numbers are set flush right.
pub(crate) fn columns(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.chars().count())
            .max()
            .unwrap_or(0)
    };
    let is_numeric = |column: usize| {
        let mut cells = rows.iter().skip(1).filter_map(|row| row.get(column));
        column > 0
            && cells.all(|cell| cell.is_empty() || cell.starts_with(|c: char| c.is_ascii_digit()))
    };
    let layout: Vec<(usize, bool)> = (0..rows.iter().map(Vec::len).max().unwrap_or(0))
        .map(|column| (width(column), is_numeric(column)))
        .collect();
    let line = |row: &Vec<String>| {
        let cell = |(cell, &(width, right)): (&String, _)| {
            if right {
                format!("{cell:>width$}  ")
            } else {
                format!("{cell:width$}  ")
            }
        };
        row.iter()
            .zip(&layout)
            .map(cell)
            .collect::<String>()
            .trim_end()
            .to_owned()
            + "\n"
    };
    rows.iter().map(line).collect()
}

fn markdown(rows: &[Vec<String>]) -> String {
    let line = |row: &Vec<String>| {
        format!(
            "| {} |\n",
            row.iter()
                .map(|cell| cell.replace('|', "\\|"))
                .collect::<Vec<_>>()
                .join(" | ")
        )
    };
    line(&rows[0])
        + &"|---".repeat(rows[0].len())
        + "|\n"
        + &rows[1..].iter().map(line).collect::<String>()
}

pub(crate) fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(str::to_owned).into()
}

fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

fn claim_rows(report: &Report) -> Vec<Vec<String>> {
    let line = |tally: &Tally| {
        let counts =
            [tally.confirmed, tally.refuted, tally.inconclusive].map(|count| count.to_string());
        row([
            &tally.claim,
            tally.verdict(),
            &counts[0],
            &counts[1],
            &counts[2],
            &tally.statement,
        ])
    };
    [row([
        "claim",
        "result",
        "confirmed",
        "refuted",
        "inconclusive",
        "statement",
    ])]
    .into_iter()
    .chain(report.claims.iter().map(line))
    .collect()
}

/// For each subclass, its share of each claim's conclusive checks. A dash stands outside a claim's class.
fn subclass_rows(report: &Report) -> Vec<Vec<String>> {
    let is_shown = |tally: &&Tally| tally.claim != "runs" && !tally.subclasses.is_empty();
    let tallies: Vec<&Tally> = report.claims.iter().filter(is_shown).collect();
    // Soundness is claimed on all that the calculus takes, so it has every subclass.
    let Some(widest) = tallies.first() else {
        return Vec::new();
    };
    let mut heading = row(["conclusive checks on"]);
    heading.extend(tallies.iter().map(|tally| tally.claim.clone()));
    let mut rows = vec![heading];
    for name in widest.subclasses.iter().map(|part| &part.subclass) {
        let mut cells = row([name]);
        for tally in &tallies {
            let part = tally.subclasses.iter().find(|part| part.subclass == *name);
            cells.push(match part.map(|part| part.conclusive) {
                None => "–".to_owned(),
                Some(0) => "untested".to_owned(),
                Some(count) => format!(
                    "{} ({count})",
                    percent(share(count, tally.confirmed + tally.refuted))
                ),
            });
        }
        rows.push(cells);
    }
    rows
}

fn drop_rows(report: &Report, quote: &str) -> Vec<Vec<String>> {
    let mut rows = vec![row(["hypothesis", "without it"])];
    for trial in &report.drops {
        let outcome = match &trial.counterexample {
            Some(found) => format!(
                "{quote}{}{quote} is {}",
                found.claim,
                trial_cell(trial, quote)
            ),
            None => format!("no counterexample found in {} cases", trial.cases),
        };
        rows.push(row([&trial.rule, &outcome]));
    }
    rows
}

/// A sentence on the suspects, if there are any.
fn suspects_line(report: &Report) -> Option<String> {
    let count: u64 = report.claims.iter().map(|tally| tally.suspects).sum();
    (count > 0).then(|| format!("Suspects, which refute nothing: {count}.\n"))
}

/// What happened without a rule. Problems stand between these quotes.
fn trial_cell(trial: &Trial, quote: &str) -> String {
    match (&trial.counterexample, &trial.redundant) {
        (Some(found), _) => format!(
            "refuted in {:.1} s: {quote}{}{quote}",
            trial.seconds,
            found.problem.trim_end().replace('\n', " ")
        ),
        (None, Some(reason)) => {
            format!("nothing lost in {} cases; redundant: {reason}", trial.cases)
        }
        (None, None) => format!("nothing lost in {} cases", trial.cases),
    }
}

fn rule_rows(report: &Report, quote: &str) -> Vec<Vec<String>> {
    let untried = if report.trials.is_empty() || report.interrupted {
        ""
    } else {
        "belongs to an extension"
    };
    let line = |(label, count): &(String, u64)| {
        let trial = report.trials.iter().find(|trial| trial.rule == *label);
        row([
            &format!("{quote}{label}{quote}"),
            &count.to_string(),
            &trial.map_or(untried.to_owned(), |trial| trial_cell(trial, quote)),
        ])
    };
    let heading = row([
        "rule",
        "fired",
        if report.trials.is_empty() {
            ""
        } else {
            "without it"
        },
    ]);
    [heading]
        .into_iter()
        .chain(report.fired.iter().map(line))
        .collect()
}

impl Report {
    fn title(&self) -> String {
        [std::slice::from_ref(&self.calculus), &self.flags]
            .concat()
            .join(" ")
    }

    fn rate(&self) -> String {
        format!("{:.0}", self.cases as f64 / self.seconds.max(1e-6))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, seed {}", self.title(), self.seed)?;
        if let [first, ..] = self.shards[..]
            && self.shards.len() < first.count as usize
        {
            let indices: Vec<String> = self
                .shards
                .iter()
                .map(|shard| shard.index.to_string())
                .collect();
            write!(f, ", shard {} of {}", indices.join(", "), first.count)?;
        }
        writeln!(
            f,
            "{}",
            if self.interrupted {
                ", interrupted"
            } else {
                ""
            }
        )?;
        write!(f, "{} cases, {} distinct, ", self.cases, self.distinct)?;
        if !self.fired.is_empty() {
            write!(
                f,
                "{} with two narrowing steps or more, ",
                percent(self.deep_share())
            )?;
        }
        write!(
            f,
            "{} a second per core\n\n{}",
            self.rate(),
            columns(&claim_rows(self))
        )?;
        let subclasses = subclass_rows(self);
        if !subclasses.is_empty() {
            write!(f, "\n{}", columns(&subclasses))?;
        }
        if !self.fired.is_empty() {
            write!(f, "\n{}", columns(&rule_rows(self, "")))?;
        }
        if !self.drops.is_empty() {
            write!(f, "\n{}", columns(&drop_rows(self, "")))?;
        }
        for found in &self.counterexamples {
            write!(f, "\n{}", found.file)?;
        }
        if let Some(line) = suspects_line(self) {
            write!(f, "\n{line}")?;
        }
        for suspect in &self.suspects {
            write!(f, "\n{}", suspect.file)?;
        }
        Ok(())
    }
}

/// The Markdown page of claims and results, from one report for each calculus.
pub fn claims_page(reports: &[Report], command: &str) -> String {
    let mut page = format!(
        "# Claims and results\n\n`{command}` runs one campaign and writes this page again from the stored reports.\n\
         The manual's page on cross-validation says what a campaign is and what it takes to pass one. *Confirmed* means that no check\n\
         within the bounds failed. The rate is cases a second of processor time, on the machine that ran the campaign.\n\n"
    );
    let mut rows = vec![row([
        "calculus",
        "distinct cases",
        "with two narrowing steps",
        "completeness checks conclusive",
        "rate",
        "campaign",
    ])];
    for report in reports {
        let complete = report.claims.iter().find(|tally| tally.claim == "complete");
        let shortfalls = report.shortfalls();
        rows.push(row([
            &format!(
                "[`{}`](#{})",
                report.title(),
                report.title().replace(' ', "-")
            ),
            &report.distinct.to_string(),
            &if report.narrowing == 0 {
                "does not narrow".to_owned()
            } else {
                percent(report.deep_share())
            },
            &complete.map_or("no claim".to_owned(), |tally| percent(tally.conclusive())),
            &report.rate(),
            &if shortfalls.is_empty() {
                "passed".to_owned()
            } else {
                format!("**not passed**: {}", shortfalls.join("; "))
            },
        ]));
    }
    page += &markdown(&rows);
    for report in reports {
        page += &section(report);
    }
    page
}

fn section(report: &Report) -> String {
    let mut text = format!("\n## {}\n\nSeed {}", report.title(), report.seed);
    if let Some(commit) = &report.commit {
        text += &format!(", commit `{commit}`");
    }
    text += ".";
    if report.longest > 0 {
        text += &format!(
            " The longest derivation has {} narrowing steps.",
            report.longest
        );
    }
    text += "\n";
    for rows in [
        claim_rows(report),
        subclass_rows(report),
        rule_rows(report, "`"),
        drop_rows(report, "`"),
    ] {
        if rows.len() > 1 {
            text += &format!("\n{}", markdown(&rows));
        }
    }
    for found in &report.counterexamples {
        text += &format!("\n```prolog\n{}```\n", found.file);
    }
    if let Some(line) = suspects_line(report) {
        text += &format!("\n{line}");
    }
    for suspect in &report.suspects {
        text += &format!("\n```prolog\n{}```\n", suspect.file);
    }
    text
}
