//! Whether a goal has a solution: the search for one and the search for a refutation, side by side.

use std::cell::RefCell;
use std::rc::Rc;

use narrowcert_calculi::{Answer, Budget, Fault, Input, Options, Status, Task, Unfit};
use narrowcert_certs::RefutationCertificate;
use narrowcert_kernel::{Dialect, Logic};
use narrowcert_syntax::{Goal, Program};

use crate::Troubles;
use crate::refuting::{Refuting, numerals_of, with_time};

/// What is known of a goal's solutions.
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "there is one for each goal")]
pub enum Feasibility {
    /// There is none, and the kernel has accepted this proof of that.
    Infeasible(RefutationCertificate),
    /// This task has found this checked answer, which rests on no open obligation.
    Feasible(Box<Task>, Answer),
    /// The kernel has rejected an answer of a calculus.
    Unsound(Fault),
    /// Neither is known. These say how the two searches have ended.
    Unknown {
        /// Of the search for a solution.
        solving: String,
        /// Of the search for a refutation.
        refuting: String,
    },
}

/// Looks for a solution with the named calculus, or `auto`, and for a refutation, within the limits of
/// `options`. The two take turns by the clock. Without one, the refuter starts when the other search has ended.
///
/// ```
/// use narrowcert::calculi::Options;
/// use narrowcert::syntax::Program;
/// use narrowcert::{Feasibility, feasibility};
///
/// let text = "even(0) -> true.  even(s(X)) -> odd(X).  odd(s(X)) -> even(X).
///             ?- even(X) == true, odd(X) == true.";
/// let file = Program::parse("parity.nar", text)?;
/// let known = feasibility(&file, &file.goals()[0], "auto", &Options::default())?;
/// assert!(matches!(known, Feasibility::Infeasible(_)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn feasibility(
    file: &Program,
    goal: &Goal,
    calculus: &str,
    options: &Options,
) -> Result<Feasibility, Unfit> {
    let mut clock = Budget::new(&with_time(options, options.timeout));
    let mut options = options.clone();
    options.no_check = false;
    let mut input = Input::new(file, Some(goal)).map_err(Unfit::Input)?;
    let task = match input.task(calculus, &options) {
        Ok(task) => Ok(task),
        Err(Unfit::Refused(why)) if calculus == "auto" => Err(why),
        Err(unfit) => return Err(unfit),
    };
    let refuting = Refuting::new(file, goal, task.as_ref().ok());
    let refuting = Rc::new(RefCell::new(refuting));

    // `clnff` finds more than the others. `double(coin) == 1` has no solution with call-time choice, and holds by
    // rewriting. `X |> 0, X |> 1` has only the solution `coin`, which is not normalised.
    let finds_less = |task: &Task| {
        let description = task.description();
        let is_meant = description.logic == Logic::Gorc && file.semantics().is_some();
        task.problem.dialect == Dialect::FirstOrder
            && description.name != "clnff"
            && !file.has_constraints()
            && !is_meant
    };
    let tries_rewriting = calculus == "auto" && task.as_ref().is_ok_and(finds_less);
    let mut solving = match task.and_then(|task| solve(task, &refuting)) {
        Ok(known) => return Ok(known),
        Err(ending) => ending,
    };
    options.timeout = clock.time_left();
    if tries_rewriting
        && clock.poll().is_ok()
        && !matches!(*refuting.borrow(), Refuting::Found(_))
        && let Ok(task) = input.task("clnff", &options)
    {
        match solve(task, &refuting) {
            Ok(known) => return Ok(known),
            Err(ending) => solving = format!("{solving}; {ending}"),
        }
    }

    // A new budget, since memory that the other search has freed may still count as taken.
    let mut rest = Budget::new(&with_time(&options, clock.time_left()));
    let limit = refuting.borrow_mut().run(&mut rest).err();
    let refuting = match refuting.replace(Refuting::Failed(String::new())) {
        Refuting::Found(mut certificate) => {
            certificate.numerals = numerals_of(file);
            return Ok(Feasibility::Infeasible(certificate));
        }
        Refuting::Failed(why) => why,
        Refuting::Searching(..) => stopped_at(limit.unwrap_or(Status::Timeout)),
    };
    Ok(Feasibility::Unknown { solving, refuting })
}

/// Runs a search beside the refuter. The error says how it has ended without a solution.
fn solve(task: Task, refuting: &Rc<RefCell<Refuting>>) -> Result<Feasibility, String> {
    let mut search = task.search().map_err(|refusal| refusal.message)?;
    let companion = refuting.clone();
    let limits = task.options().clone();
    search.alongside(move |_| companion.borrow_mut().slice(&limits));

    let mut has_conditional = false;
    for found in &mut search {
        match found {
            Err(fault) => return Ok(Feasibility::Unsound(fault)),
            Ok(answer) if answer.findings().iter().any(|it| it.is_unproved()) => {
                has_conditional = true;
            }
            Ok(answer) => return Ok(Feasibility::Feasible(Box::new(task), answer)),
        }
    }
    let mut troubles = Troubles::default();
    troubles.collect(&task);
    let calculus = task.owned_calculus();
    let name = &calculus.description().name;
    let logic = calculus.description().logic.name();
    Err(match (troubles.missing, search.status()) {
        (Some(advice), _) => advice,
        _ if has_conditional => {
            format!("each answer of {name} rests on obligations that are not proved")
        }
        (_, Status::Exhausted) => format!("{name} finds none in the logic {logic}"),
        (_, limit) => format!("{name} {}", stopped_at(limit)),
    })
}

fn stopped_at(limit: Status) -> String {
    format!("stopped at the {}", limit.name().replace('-', " "))
}
