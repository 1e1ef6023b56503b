//! From the answers of a search to a proof that they are all.

use std::rc::Rc;

use narrowcert_calculi::{Answer, Budget, Completion, Options, Status, Task, Unproved};
use narrowcert_certs::TreeCertificate;
use narrowcert_kernel::{Claim, Dialect, Head, Logic, Problem, Role};
use narrowcert_syntax::{self as syntax, Goal, Program};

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
    /// It only keeps the time.
    budget: Budget,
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
            budget: Budget::new(task.options()),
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
        limits.timeout = self.budget.time_left();
        if self.task.owned_calculus().description().name == "demand" {
            // The tree is the one that the search has just got through. Its steps are more, since the
            // kernel keeps no result from one branch for the next.
            limits.max_steps = None;
        }
        Ok(with_numerals(completion.prove(&limits)?, self.file))
    }
}

/// Proves that some answers from elsewhere cover every solution of a goal in GORC, within the limits that
/// `limits` has on steps, time and memory. Whether they are solutions is another question.
///
/// ```
/// use narrowcert::calculi::{Options, Unproved};
/// use narrowcert::prove_all;
/// use narrowcert::syntax::Program;
///
/// let file = Program::parse("p.nar", "coin -> 0.  coin -> 1.  ?- p(coin, Y) == X.")?;
/// let goal = &file.goals()[0];
/// let prove = |texts: &[&str]| {
///     let answers = texts.iter().map(|text| file.parse_answer(goal, text).unwrap());
///     prove_all(&file, goal, &Vec::from_iter(answers), &Options::default()).map(drop)
/// };
/// assert_eq!(prove(&["X = p(1, Y)", "X = p(0, Z), Y = Z"]), Ok(()));
/// assert_eq!(prove(&["X = p(Z, Y)", "X = other", "X = p(coin, Y)"]), Ok(()));
/// assert_eq!(prove(&["X = p(1, Y)", "X = p(0, 0), Y = 0"]), Err(Unproved::Missing));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn prove_all(
    file: &Program,
    goal: &Goal,
    answers: &[syntax::Answer],
    limits: &Options,
) -> Result<TreeCertificate, Unproved> {
    if let Some(why) = other_semantics(file) {
        return Err(Unproved::Unfit(why));
    }
    let dialect = Some(Dialect::FirstOrder);
    let elaborated = file.elaborate(Some(goal), dialect);
    let elaborated = elaborated.map_err(|diagnostic| Unproved::Unfit(diagnostic.to_string()))?;
    let variables = elaborated.goal_variables.iter();
    let anonymous: Vec<_> = variables.filter(|x| x.anonymous).map(|x| x.id).collect();
    let problem = Rc::new(elaborated.problem);

    let mut completion = Completion::new(problem.clone(), &anonymous);
    for answer in answers {
        // Leaving an answer out can only make the proof fail.
        let Ok(read) = file.elaborate_answer(goal, answer, dialect) else {
            continue;
        };
        let claim = Claim::new(Logic::Gorc, read.problem, read.answer);
        if read.residual.is_empty() && is_constructor_answer(&claim, &problem) {
            completion.add(&claim);
        }
    }
    Ok(with_numerals(completion.prove(limits)?, file))
}

/// Whether an answer is built from variables and from the constructors of `problem`, with their numbers there.
fn is_constructor_answer(claim: &Claim, problem: &Problem) -> bool {
    let mut is_fit: Vec<bool> = Vec::new();
    for (_, head, arguments) in claim.problem.terms.iter() {
        let fits_at_root = match head {
            Head::Symbol(symbol) => {
                let own = &claim.problem.symbols[symbol.index()];
                own.role == Role::Constructor && problem.symbols.get(symbol.index()) == Some(own)
            }
            _ => true,
        };
        is_fit.push(fits_at_root && arguments.iter().all(|part| is_fit[part.index()]));
    }
    claim.answer.iter().all(|(_, value)| is_fit[value.index()])
}

fn with_numerals(mut certificate: TreeCertificate, file: &Program) -> TreeCertificate {
    let numerals = file.numerals();
    certificate.numerals = numerals.map(|names| (names.zero.clone(), names.successor.clone()));
    certificate
}

fn other_semantics(file: &Program) -> Option<String> {
    let stated = file.semantics().filter(|&logic| logic != Logic::Gorc)?;
    Some(format!(
        "a tree of runs is about the logic gorc, and the file states `semantics {}`",
        stated.name()
    ))
}

/// Why a tree of runs would not say that the answers of this task are all.
fn unfitness(file: &Program, task: &Task) -> Option<String> {
    let calculus = task.owned_calculus();
    let calculus = calculus.description();
    if calculus.logic != Logic::Gorc || task.problem.dialect != Dialect::FirstOrder {
        return Some(format!(
            "a tree of runs is about the logic gorc, and {} solves in the logic {}",
            calculus.name,
            calculus.logic.name()
        ));
    }
    other_semantics(file)
}
