//! From the answers of a search to a proof that they are all.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use narrowcert_calculi::{Answer, Budget, Completion, Options, Search, Status, Task, Unproved};
use narrowcert_certs::{AnyCertificate, TreeCertificate};
use narrowcert_kernel::{Claim, Dialect, Head, Logic, Problem, Role};
use narrowcert_syntax::{self as syntax, Goal, Program};

use crate::refuting::{Refuting, numerals_of, with_time};

/// A search is left alone until it has made so many steps or had so many slices of time, so that a short one
/// ends in the same way on any machine.
const STEPS_ALONE: u64 = 10_000;
const SLICES_ALONE: u32 = 50;

/// Takes down the answers of a task, and proves that they are all: by a tree of runs, which says that they cover
/// every constructor solution, or by a refutation, which says that there is no solution.
///
/// ```
/// use narrowcert::AllAnswers;
/// use narrowcert::calculi::{Input, Options};
/// use narrowcert::syntax::Program;
///
/// let file = Program::parse("coin.nar", "coin -> 0.  coin -> 1.  ?- coin == X.")?;
/// let goal = &file.goals()[0];
/// let task = Input::new(&file, Some(goal))?.task("auto", &Options::default())?;
/// let mut all = AllAnswers::new(&file, goal, &task);
/// let mut search = task.search()?;
/// all.watch(&mut search);
/// for answer in &mut search {
///     all.add(&answer?);
/// }
/// assert_eq!(all.prove(search.status())?.claim_name(), "all-solutions");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct AllAnswers<'a> {
    file: &'a Program,
    task: &'a Task,
    attempts: Rc<RefCell<Attempts>>,
    clock: Budget,
}

/// What is shared with the search's companion.
struct Attempts {
    completion: Result<Completion, Unproved>,
    /// A tree in which models close the branches that the search would never leave.
    early_tree: Option<TreeCertificate>,
    /// There is none once there is an answer.
    refuting: Option<Refuting>,
    /// How often the companion has been called since it started to work.
    rounds: u32,
}

impl Attempts {
    /// Says whether there is a proof.
    fn round(&mut self, options: &Options) -> bool {
        self.rounds += 1;
        // After a second the refuter has found what it usually finds, and gets a tenth of the time.
        if (self.rounds < 100 || self.rounds.is_multiple_of(10))
            && let Some(refuting) = &mut self.refuting
            && refuting.slice(options)
        {
            return true;
        }
        // A tree starts from its root each time, so the attempts get rarer and longer. Together they take a
        // quarter of the time at most.
        if self.rounds.is_power_of_two()
            && let Ok(completion) = &mut self.completion
        {
            let time = Duration::from_millis(20) + Duration::from_micros(1_250) * self.rounds;
            self.early_tree = completion
                .prove_with_models(&with_time(options, Some(time)))
                .ok();
        }
        self.early_tree.is_some()
    }
}

impl<'a> AllAnswers<'a> {
    /// Starts before the search does, since the two share the task's time limit.
    pub fn new(file: &'a Program, goal: &Goal, task: &'a Task) -> AllAnswers<'a> {
        let options = task.options();
        let completion = match unfitness(file, task) {
            Some(why) => Err(Unproved::Unfit(why)),
            None => Ok(Completion::new(task.problem.clone(), &options.anonymous)),
        };
        let attempts = Attempts {
            completion,
            early_tree: None,
            refuting: Some(Refuting::new(file, goal, Some(task))),
            rounds: 0,
        };
        AllAnswers {
            file,
            task,
            attempts: Rc::new(RefCell::new(attempts)),
            clock: Budget::new(&with_time(options, options.timeout)),
        }
    }

    /// Looks for a proof while the task's search runs, and ends the search if there is one.
    pub fn watch(&self, search: &mut Search) {
        let attempts = self.attempts.clone();
        let options = self.task.options().clone();
        let mut slices = 0;
        search.alongside(move |steps| {
            slices += 1;
            (steps >= STEPS_ALONE || slices > SLICES_ALONE) && attempts.borrow_mut().round(&options)
        });
    }

    /// Takes down an answer of the task.
    pub fn add(&mut self, answer: &Answer) {
        let mut attempts = self.attempts.borrow_mut();
        attempts.refuting = None;
        if let Ok(completion) = &mut attempts.completion {
            completion.add(answer.claim());
        }
    }

    /// The tree of runs or the refutation, which the kernel has accepted, for a search that has ended with
    /// this status.
    pub fn prove(mut self, status: Status) -> Result<AnyCertificate, Unproved> {
        let mut attempts = self.attempts.borrow_mut();
        let finished = Err(Unproved::Limit(status));
        let completion = std::mem::replace(&mut attempts.completion, finished);
        let mut refuting = attempts.refuting.take();
        if let Some(tree) = attempts.early_tree.take() {
            return Ok(AnyCertificate::Tree(with_numerals(tree, self.file)));
        }
        if let (Err(_), Some(refuting), Status::Exhausted) = (&completion, &mut refuting, status) {
            refuting.run(&mut self.clock).map_err(Unproved::Limit)?;
        }
        let completion = match (refuting, completion) {
            (Some(Refuting::Found(mut certificate)), _) => {
                certificate.numerals = numerals_of(self.file);
                return Ok(AnyCertificate::Refutation(certificate));
            }
            (Some(Refuting::Failed(why)), Err(unfit)) => {
                return Err(Unproved::Unfit(format!("{unfit}; {why}")));
            }
            (Some(_), Err(_)) => return Err(Unproved::Limit(status)),
            (_, completion) => completion?,
        };
        if status != Status::Exhausted {
            return Err(Unproved::Limit(status));
        }
        let mut limits = self.task.options().clone();
        limits.timeout = self.clock.time_left();
        if self.task.owned_calculus().description().name == "demand" {
            // The tree is the one that the search has just got through. Its steps are more, since the
            // kernel keeps no result from one branch for the next.
            limits.max_steps = None;
        }
        let tree = completion.prove(&limits)?;
        Ok(AnyCertificate::Tree(with_numerals(tree, self.file)))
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
    if elaborated.lowering.is_some_and(|it| it.narrows_functions) {
        return Err(Unproved::Unfit(UNKNOWN_FUNCTION.to_owned()));
    }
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
    certificate.numerals = numerals_of(file);
    certificate
}

const UNKNOWN_FUNCTION: &str =
    "an unknown function is narrowed only over the program's partial applications";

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
    if task
        .lowering
        .as_ref()
        .is_some_and(|it| it.narrows_functions)
    {
        return Some(UNKNOWN_FUNCTION.to_owned());
    }
    other_semantics(file)
}
