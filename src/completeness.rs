//! From the answers of a search to a proof that they are all.

use std::time::Instant;

use narrowcert_calculi::{Answer, Completion, Status, Task, Unproved};
use narrowcert_certs::TreeCertificate;
use narrowcert_kernel::{Dialect, Logic};
use narrowcert_syntax::Program;

/// Takes down the answers of a task, and then proves that they cover every constructor solution.
///
/// ```
/// use narrowcert::AllAnswers;
/// use narrowcert::calculi::{Input, Options};
/// use narrowcert::syntax::Program;
///
/// let file = Program::parse("coin.nar", "coin -> 0.  coin -> 1.  ?- coin == X.")?;
/// let task = Input::new(&file, file.goals().first())?.task("auto", &Options::default())?;
/// let mut all = AllAnswers::new(&file, &task);
/// let mut search = task.search()?;
/// for answer in &mut search {
///     all.add(&answer?);
/// }
/// let certificate = all.prove(search.status())?;
/// assert_eq!(certificate.claim.answers.len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct AllAnswers<'a> {
    file: &'a Program,
    task: &'a Task,
    completion: Result<Completion, Unproved>,
    start: Instant,
}

impl<'a> AllAnswers<'a> {
    /// Starts before the search does, since the two share the task's time limit.
    pub fn new(file: &'a Program, task: &'a Task) -> AllAnswers<'a> {
        let completion = match unfitness(file, task) {
            Some(why) => Err(Unproved::Unfit(why)),
            None => {
                let anonymous = &task.options().anonymous;
                Ok(Completion::new(task.problem.clone(), anonymous))
            }
        };
        AllAnswers {
            file,
            task,
            completion,
            start: Instant::now(),
        }
    }

    /// Takes down an answer of the task.
    pub fn add(&mut self, answer: &Answer) {
        if let Ok(completion) = &mut self.completion {
            completion.add(answer.claim());
        }
    }

    /// The tree of runs, which the kernel has accepted, for a search that has ended with this status.
    pub fn prove(self, status: Status) -> Result<TreeCertificate, Unproved> {
        let completion = self.completion?;
        if status != Status::Exhausted {
            return Err(Unproved::Limit(status));
        }
        let mut limits = self.task.options().clone();
        let spent = self.start.elapsed();
        limits.timeout = limits.timeout.map(|time| time.saturating_sub(spent));
        if self.task.owned_calculus().description().name == "demand" {
            // The tree is the one that the search has just got through. Its steps are more, since the
            // kernel keeps no result from one branch for the next.
            limits.max_steps = None;
        }
        let mut certificate = completion.prove(&limits)?;
        let numerals = self.file.numerals();
        certificate.numerals = numerals.map(|names| (names.zero.clone(), names.successor.clone()));
        Ok(certificate)
    }
}

/// Why a tree of runs would not say that the answers of this task are all.
fn unfitness(file: &Program, task: &Task) -> Option<String> {
    let calculus = task.owned_calculus();
    let calculus = calculus.description();
    if let Some(stated) = file.semantics().filter(|&logic| logic != Logic::Gorc) {
        let stated = stated.name();
        return Some(format!(
            "a tree of runs is about the logic gorc, and the file states `semantics {stated}`"
        ));
    }
    if calculus.logic != Logic::Gorc || task.problem.dialect != Dialect::FirstOrder {
        return Some(format!(
            "a tree of runs is about the logic gorc, and {} solves in the logic {}",
            calculus.name,
            calculus.logic.name()
        ));
    }
    None
}
