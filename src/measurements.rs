//! A paper's table: for each goal and each variant of a calculus, the answers, their derivations' lengths and the size of
//! the search.

use narrowcert_calculi::{Answer, Refusal, Task};
use narrowcert_certs::latex_table;
use serde::{Deserialize, Serialize};

const HEADER: [&str; 6] = ["goal", "calculus", "status", "answers", "lengths", "steps"];
/// How many of the columns hold words.
const WORDS: usize = 3;

/// One row of the table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measurement {
    /// The goal.
    pub goal: String,
    /// The calculus, with the flags of its variant.
    pub calculus: String,
    /// How the search ended, or `refused`.
    pub status: String,
    /// The answers that the kernel has accepted.
    pub answers: u64,
    /// The length of each one's derivation.
    pub lengths: Vec<u64>,
    /// The rule applications of the whole search.
    pub steps: u64,
    /// The answers that the kernel has rejected.
    pub rejected: u64,
}

impl Measurement {
    /// Searches until there are `max_answers`, accepted or not, or a limit of the task is reached. `each` sees the
    /// accepted ones.
    pub fn take(
        goal: &str,
        calculus: &str,
        task: &Task,
        max_answers: u64,
        mut each: impl FnMut(&Answer),
    ) -> Result<Measurement, Refusal> {
        let mut row = Measurement::refused(goal, calculus);
        let mut search = task.search()?;
        while row.answers + row.rejected < max_answers {
            match search.next() {
                Some(Ok(answer)) => {
                    each(&answer);
                    row.answers += 1;
                    row.lengths.push(answer.steps());
                }
                Some(Err(_)) => row.rejected += 1,
                None => break,
            }
        }
        row.status = search.status().name().to_owned();
        row.steps = search.steps();
        Ok(row)
    }

    /// The row of a calculus that does not take the goal.
    pub fn refused(goal: &str, calculus: &str) -> Measurement {
        Measurement {
            goal: goal.to_owned(),
            calculus: calculus.to_owned(),
            status: "refused".to_owned(),
            answers: 0,
            lengths: Vec::new(),
            steps: 0,
            rejected: 0,
        }
    }

    fn cells(&self) -> Vec<String> {
        let mut status = self.status.clone();
        if self.rejected > 0 {
            status += &format!(", {} REJECTED", self.rejected);
        }
        let lengths: Vec<String> = self.lengths.iter().map(u64::to_string).collect();
        vec![
            self.goal.clone(),
            self.calculus.clone(),
            status,
            self.answers.to_string(),
            lengths.join(" "),
            self.steps.to_string(),
        ]
    }

    /// The rows in columns. A goal stands only in its first row.
    pub fn to_text(rows: &[Measurement]) -> String {
        let mut lines = vec![HEADER.map(str::to_owned).to_vec()];
        for (position, row) in rows.iter().enumerate() {
            let mut cells = row.cells();
            if position > 0 && rows[position - 1].goal == row.goal {
                cells[0].clear();
            }
            lines.push(cells);
        }
        let width = |column: usize| lines.iter().map(|it| it[column].chars().count()).max();
        let widths: Vec<usize> = (0..HEADER.len()).filter_map(width).collect();
        let mut text = String::new();
        for line in &lines {
            for (column, (cell, &width)) in line.iter().zip(&widths).enumerate() {
                let padding = " ".repeat(width - cell.chars().count());
                text += &match column {
                    0 => format!("{cell}{padding}"),
                    1..WORDS => format!("  {cell}{padding}"),
                    _ => format!("  {padding}{cell}"),
                };
            }
            text.push('\n');
        }
        text
    }

    /// The rows as CSV, below a header.
    pub fn to_csv(rows: &[Measurement]) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let header = HEADER.map(str::to_owned).to_vec();
        for cells in [header]
            .into_iter()
            .chain(rows.iter().map(Measurement::cells))
        {
            writer
                .write_record(cells)
                .expect("memory takes rows of one length");
        }
        let bytes = writer.into_inner().expect("memory takes all bytes");
        String::from_utf8(bytes).expect("the cells are text")
    }

    /// The rows as a LaTeX table: a fragment, or a whole document.
    pub fn to_latex(rows: &[Measurement], standalone: bool) -> String {
        let cells: Vec<Vec<String>> = rows.iter().map(Measurement::cells).collect();
        latex_table(&HEADER, &cells, WORDS, standalone)
    }
}
