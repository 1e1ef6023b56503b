//! The table of `survey --recorded`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use narrowcert::syntax::{Source, Span};

use crate::output::Failure;

const RESULTS: [&str; 3] = ["exists", "none", "unknown"];

struct Row {
    result: &'static str,
    /// The table's name and the line.
    place: String,
}

/// The recorded results, by a file's name or the end of its path.
#[derive(Default)]
pub struct Recorded {
    rows: BTreeMap<PathBuf, Row>,
    /// A first line without a result. It is a heading, unless it names a problem.
    heading: Option<(PathBuf, String)>,
}

/// The ends of a path, the longest first.
fn ends(path: &Path) -> impl Iterator<Item = PathBuf> {
    (0..path.iter().count()).map(|skipped| path.iter().skip(skipped).collect())
}

impl Recorded {
    /// Reads a table whose columns are separated by commas if its name ends in `.csv`, and else by tabs.
    pub fn read(path: &Path) -> Result<Recorded, Failure> {
        let source = Source::read(path)?;
        let is_csv = path
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("csv"));
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(if is_csv { b',' } else { b'\t' })
            .has_headers(false)
            .flexible(true)
            .trim(csv::Trim::All)
            .from_reader(source.text().as_bytes());
        let mut recorded = Recorded::default();
        for record in reader.records() {
            let record = record?;
            if record.iter().all(str::is_empty) {
                continue;
            }
            // The reader's position is before the line ends that it skips.
            let rest = &source.text()[record.position().map_or(0, |it| it.byte() as usize)..];
            let start = (source.text().len() - rest.trim_start().len()) as u32;
            let place = source.location(Span { start, end: start }).to_string();
            let file = PathBuf::from(&record[0]);
            let is_first = recorded.rows.is_empty() && recorded.heading.is_none();
            match RESULTS.into_iter().find(|&it| record.get(1) == Some(it)) {
                Some(result) => recorded.add(file, Row { result, place })?,
                None if is_first && record.len() > 1 && file.extension().is_none() => {
                    recorded.heading = Some((file, place));
                }
                None => {
                    let separator = if is_csv { "a comma" } else { "a tab" };
                    return Err(Failure(format!(
                        "{place}: expected a file's name, {separator}, and `exists`, `none` or `unknown`"
                    )));
                }
            }
        }
        Ok(recorded)
    }

    fn add(&mut self, file: PathBuf, row: Row) -> Result<(), Failure> {
        if let Some(earlier) = self.rows.get(&file).filter(|it| it.result != row.result) {
            return Err(Failure(format!(
                "{}: {} is recorded as `{}` at {}",
                row.place,
                file.display(),
                earlier.result,
                earlier.place
            )));
        }
        self.rows.insert(file, row);
        Ok(())
    }

    pub fn result(&self, path: &Path) -> Option<&'static str> {
        ends(path).find_map(|end| Some(self.rows.get(&end)?.result))
    }

    /// A warning for each line that says nothing about any of these files, though it seems to.
    pub fn unmatched<'a>(&self, files: impl Iterator<Item = &'a Path>) -> Vec<String> {
        let known: BTreeSet<PathBuf> = files.flat_map(ends).collect();
        let mut warnings = Vec::new();
        if let Some((_, place)) = self.heading.as_ref().filter(|it| known.contains(&it.0)) {
            warnings.push(format!(
                "{place}: this has no result, and is taken for a heading"
            ));
        }
        for (file, row) in self.rows.iter().filter(|it| !known.contains(it.0)) {
            warnings.push(format!("{}: {} matches no file", row.place, file.display()));
        }
        warnings
    }
}
