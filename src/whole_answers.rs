//! Whether a list of answers from elsewhere has them all.

use narrowcert_calculi::{Status, Task, Unproved};
use narrowcert_certs::TreeCertificate;
use narrowcert_crossval::{Error, missing_answers};
use narrowcert_kernel::Logic;
use narrowcert_syntax::{Answer, Goal, Program};

use crate::prove_all;

/// How many missing answers are looked for.
const MISSING: usize = 10;

/// How a list of answers stands to the solutions of a goal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Wholeness {
    /// It covers every constructor solution, as this certificate proves.
    Proved(Box<TreeCertificate>),
    /// It covers the answers of an exhausted search, whose calculus claims these to be all.
    Claimed,
    /// It lacks a solution. These checked answers are some of them; the list may be empty.
    Lacks(Vec<String>),
    /// Neither is known, for this reason.
    Unknown(String),
}

/// Holds `listed` against the answers of the task's calculus. Whether they are solutions is another question.
pub fn wholeness(
    file: &Program,
    goal: &Goal,
    task: &Task,
    listed: &[Answer],
) -> Result<Wholeness, Error> {
    let options = task.options();
    let mut unproved = None;
    if task.description().logic == Logic::Gorc {
        match prove_all(file, goal, listed, options) {
            Ok(tree) => return Ok(Wholeness::Proved(Box::new(tree))),
            Err(why) => unproved = Some(why),
        }
    }

    let missing = missing_answers(&task.owned_calculus(), file, goal, listed, options, MISSING)?;
    if !missing.answers.is_empty() || unproved == Some(Unproved::Missing) {
        return Ok(Wholeness::Lacks(missing.answers));
    }
    let name = task.description().name.clone();
    let why = if missing.has_fault {
        format!("the kernel rejects an answer of {name}")
    } else if let Some(answer) = missing.undecided.first() {
        format!("the oracle cannot tell whether the answer {answer} is among them")
    } else if missing.status != Status::Exhausted {
        let limit = missing.status.name().replace('-', " ");
        format!("the search of {name} stopped at the {limit}")
    } else if let Err(why) = &task.covers {
        format!("the search of {name} is exhausted, but {why}")
    } else {
        return Ok(Wholeness::Claimed);
    };
    Ok(Wholeness::Unknown(why))
}
