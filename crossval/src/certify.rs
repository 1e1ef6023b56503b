//! Finds a proof for an answer from elsewhere.

use std::cell::RefCell;
use std::rc::Rc;

use narrowcert_calculi::{
    Budget, Calculus, Event, Fault, Options, Search, Status, Stepper, Target, Tracer,
};
use narrowcert_certs::{Certificate, Piece, RunCertificate};
use narrowcert_kernel::{Claim, Dialect, Head, Logic, Problem, TermId, VariableId};
use narrowcert_syntax::{Answer, Diagnostic, Goal, Interner, Numerals, Printer, Program};

use crate::oracle::{Bounds, Export, Substitution, Term, Truth};
use crate::{Error, Subject};

/// The dead ends that are reported.
const DEAD_ENDS: usize = 5;
/// Heading for a term takes time quadratic in its size, so past this size the answer is put in first.
const LARGE: usize = 1000;

/// What came of looking for a proof.
#[derive(Debug)]
#[non_exhaustive]
pub enum Certified {
    /// The kernel has accepted this certificate for the answer, up to the names of its variables.
    Proved(Box<Certificate>),
    /// The same, as a run. There is one only if [`Options::runs`] allows it.
    Ran(Box<RunCertificate>),
    /// The kernel has accepted this one for a more general answer, given as text.
    Covered(Box<Certificate>, String),
    /// The calculus gave an answer that the kernel rejects.
    Rejected(Fault),
    /// No proof was found.
    Missing {
        /// How the search towards the answer ended.
        status: Status,
        /// Whether the answer is a solution, as far as the oracle can tell.
        oracle: Truth,
        /// Where the longest branches of that search died, the longest first.
        dead_ends: Vec<DeadEnd>,
    },
}

/// The end of a branch.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeadEnd {
    /// The length of the branch.
    pub steps: usize,
    /// Its last goal.
    pub goal: String,
    /// Why it ends there.
    pub cause: String,
}

/// Looks for a proof that `answer` solves `goal`.
///
/// It searches towards the answer first, which gives a certificate with a derivation if the calculus computes that
/// very answer. Otherwise it solves the goal with the answer put in. The searches share the time that `options` gives, and
/// each has its other limits.
pub fn certify(
    calculus: &dyn Calculus,
    program: &Program,
    goal: &Goal,
    answer: &Answer,
    options: &Options,
) -> Result<Certified, Error> {
    let clock = Budget::new(options);
    let description = calculus.owned_description();
    keeps_to_declarations(program, goal, answer, description.dialect)?;
    let mut subject = Subject::new(
        program,
        goal,
        Some(answer),
        description.dialect,
        description.logic,
        Bounds::PATIENT,
    )?;
    let given = subject.given.clone();
    let is_total = |binding: &(VariableId, Term)| subject.oracle.system.is_value(binding.1, false);
    if description.logic == Logic::Gorc && !given.iter().all(is_total) {
        let cause =
            "in gorc an answer binds variables to constructor terms, and this one has a call"
                .to_owned();
        let dead_ends = vec![DeadEnd {
            steps: 0,
            goal: subject.show_solution(&given),
            cause,
        }];
        return Ok(Certified::Missing {
            status: Status::Exhausted,
            oracle: Truth::No,
            dead_ends,
        });
    }
    let mut options = subject.options(options);
    options.no_check = false;
    let is_large = given
        .iter()
        .any(|binding| subject.oracle.system.pool.size(binding.1) > LARGE);
    // The instance gets an explicit proof, which a long run has no room for.
    let instance_first = is_large && !options.runs;
    // The first search leaves the second a quarter of the time.
    options.timeout = clock.time_left().map(|time| time - time / 4);
    if instance_first {
        if let Some(certificate) = prove_instance(calculus, &mut subject, &given, options.clone()) {
            return Ok(Certified::Proved(Box::new(certificate)));
        }
        options.timeout = clock.time_left();
    }
    options.towards = Some(subject.target(&given));
    let mut search = Search::new(calculus, subject.problem.clone(), &options)?;
    let dead_ends = Rc::new(RefCell::new(Vec::new()));
    let numerals = program.numerals().cloned();
    let noted = dead_ends.clone();
    search.observe(move |event, stepper| {
        note(&mut noted.borrow_mut(), event, stepper, numerals.as_ref())
    });
    let mut general = None;
    for found in search.by_ref() {
        let found = match found {
            Ok(found) => found,
            Err(fault) => return Ok(Certified::Rejected(fault)),
        };
        let run = found.run_certificate().map(Box::new);
        let certificate = Box::new(found.into_certificate());
        let computed = subject.computed(&certificate.claim);
        let shown = subject.show_whole(&computed);
        if shown
            .and_then(|text| program.parse_answer(goal, &text).ok())
            .is_some_and(|found| found.equals(answer))
        {
            return Ok(run.map_or(Certified::Proved(certificate), Certified::Ran));
        }
        if subject.oracle.covers(&computed, &given) == Truth::Yes {
            if run.is_some() {
                // All that may come of this is an explicit proof.
                options.runs = false;
                options.timeout = clock.time_left();
                return certify(calculus, program, goal, answer, &options);
            }
            general = Some(Certified::Covered(certificate, subject.show(&computed)));
            break;
        }
    }
    options.timeout = clock.time_left();
    if !instance_first
        && let Some(certificate) = prove_instance(calculus, &mut subject, &given, options)
    {
        return Ok(Certified::Proved(Box::new(certificate)));
    }
    let missing = || Certified::Missing {
        status: search.status(),
        oracle: subject.oracle.solves(&given),
        dead_ends: dead_ends.take(),
    };
    Ok(general.unwrap_or_else(missing))
}

/// Requires what `check --program` will require of the certificate.
fn keeps_to_declarations(
    program: &Program,
    goal: &Goal,
    answer: &Answer,
    dialect: Dialect,
) -> Result<(), Diagnostic> {
    let known = program
        .elaborate(Some(goal), Some(dialect))?
        .problem
        .symbols;
    let given = program.elaborate_answer(goal, answer, Some(dialect))?;
    let claim = Claim::new(Logic::Rewriting, given.problem, given.answer);
    let kept = match given.lowering {
        Some(lowering) => lowering.check(&claim, &known),
        None => program.declarations().check(&claim, &known),
    };
    kept.map_err(|why| {
        Diagnostic::new(format!(
            "the answer does not keep to the file's declarations: {why}"
        ))
    })
}

/// Solves the goal's instance without binding its variables. That proof is one of the goal under the answer.
fn prove_instance(
    calculus: &dyn Calculus,
    subject: &mut Subject<'_>,
    given: &Substitution,
    mut options: Options,
) -> Option<Certificate> {
    options.runs = false;
    let system = &mut subject.oracle.system;
    let instance: Vec<_> = system
        .goal
        .iter()
        .map(|equation| equation.map(|side| system.pool.instance(side, given)))
        .collect();
    let mut unknowns = system.variables_of(
        instance
            .iter()
            .flat_map(|equation| [equation.left, equation.right]),
    );
    unknowns.retain(|unknown| !system.anonymous.contains(unknown));
    let identity: Substitution = unknowns
        .iter()
        .map(|&unknown| (unknown, system.atom(Head::Variable(unknown))))
        .collect();
    let mut export = Export::onto(&subject.problem, system);
    export.problem.goal = export.equations(&system.pool, &instance);
    let [answer, bindings] =
        [given, &identity].map(|substitution| export.substitution(&system.pool, substitution));
    options.towards = Some(Target {
        problem: export.problem.clone(),
        bindings,
    });

    let mut search = Search::new(calculus, Rc::new(export.problem), &options).ok()?;
    search.find_map(|found| {
        let mut certificate = found.ok()?.into_certificate();
        let renaming = renaming(subject, &certificate, &unknowns)
            .filter(|_| certificate.claim.hypotheses.is_empty())?;
        let kept = |&(variable, _): &(VariableId, _)| {
            !given.iter().any(|binding| binding.0 == variable)
                && subject.oracle.system.goal_variables().contains(&variable)
        };
        let claim = &mut certificate.claim;
        claim.answer.retain(kept);
        claim
            .answer
            .extend(renamed(&mut claim.problem, &answer, &renaming));
        claim.problem.goal.clone_from(&subject.problem.goal);
        certificate.derivation = None;
        Fault::check(certificate).ok()
    })
}

/// The variable that the certificate's answer puts for each of `unknowns`, if it only renames them.
fn renaming(
    subject: &mut Subject<'_>,
    certificate: &Certificate,
    unknowns: &[VariableId],
) -> Option<Vec<(VariableId, VariableId)>> {
    let claim = &certificate.claim;
    let mut renaming = Vec::new();
    let computed = subject.computed(claim).bindings;
    for &unknown in unknowns {
        let mut name = unknown;
        if let Some(position) = claim.answer.iter().position(|binding| binding.0 == unknown) {
            let system = &mut subject.oracle.system;
            let value = computed[position].1;
            let only = *system
                .variables_of([value])
                .first()
                .filter(|_| system.pool.size(value) < 1000)?;
            (system.atom(Head::Variable(only)) == value).then_some(())?;
            name = head_variable(&claim.problem, claim.answer[position].1)?;
        }
        renaming
            .iter()
            .all(|&(_, other)| other != name)
            .then(|| renaming.push((unknown, name)))?;
    }
    Some(renaming)
}

fn head_variable(problem: &Problem, term: TermId) -> Option<VariableId> {
    match problem.terms.get(term)? {
        (Head::Variable(variable), _) => Some(variable),
        (_, arguments) => head_variable(problem, *arguments.first()?),
    }
}

/// The bindings with their terms' variables renamed.
fn renamed(
    problem: &mut Problem,
    bindings: &[(VariableId, TermId)],
    renaming: &[(VariableId, VariableId)],
) -> Vec<(VariableId, TermId)> {
    let mut interner = Interner::over(&problem.terms);
    let mut copies = Vec::<TermId>::new();
    for term in (0..bindings
        .iter()
        .map(|binding| binding.1.0 + 1)
        .max()
        .unwrap_or(0))
        .map(TermId)
    {
        let Some((head, arguments)) = problem.terms.get(term) else {
            return Vec::new();
        };
        let head = renaming
            .iter()
            .find(|pair| head == Head::Variable(pair.0))
            .map_or(head, |pair| Head::Variable(pair.1));
        let arguments: Vec<TermId> = arguments
            .iter()
            .map(|argument| copies[argument.index()])
            .collect();
        copies.push(interner.intern(&mut problem.terms, head, &arguments));
    }
    bindings
        .iter()
        .map(|&(variable, value)| (variable, copies[value.index()]))
        .collect()
}

fn note(
    dead_ends: &mut Vec<DeadEnd>,
    event: Event,
    stepper: &Stepper,
    numerals: Option<&Numerals>,
) {
    let steps = stepper.goal().depth();
    // Printing is dear, so once the list is full a branch must be clearly longer to get in.
    let is_short = dead_ends
        .get(DEAD_ENDS - 1)
        .is_some_and(|last| steps <= last.steps + last.steps / 16);
    if !matches!(event, Event::Failed | Event::Cut) || is_short {
        return;
    }
    let mut tracer = Tracer::new(stepper);
    let selected = stepper
        .selected()
        .filter(|_| event == Event::Failed && !stepper.has_failed());
    let snapshot = tracer.snapshot(stepper, selected);
    let last = tracer.last_step(stepper);
    let printer = Printer::new(tracer.problem(stepper))
        .numerals(numerals)
        .budget(60);
    let piece = |piece: &Piece<TermId>| match piece {
        Piece::Term(term) => printer.term(*term),
        Piece::Sign(sign) => format!(" {sign} "),
        Piece::Text(text) => text.to_string(),
        _ => String::new(),
    };
    let equations: Vec<String> = snapshot
        .equations
        .iter()
        .map(|pieces| pieces.iter().map(piece).collect())
        .collect();
    let bindings: Vec<String> = last
        .bindings
        .iter()
        .map(|(name, value)| format!("{name} = {}", printer.term(*value)))
        .collect();
    let cause = match (event, snapshot.selected) {
        (Event::Cut, _) => {
            format!(
                "{} binds {}, which leads away from the answer",
                last.label,
                bindings.join(", ")
            )
        }
        (_, Some(position)) => format!("no rule applies to {}", equations[position]),
        (_, None) => format!("the failure rule {} applies", last.label),
    };
    let dead_end = DeadEnd {
        steps,
        goal: equations.join(", ") + if snapshot.is_cut { ", …" } else { "" },
        cause,
    };
    if !dead_ends.contains(&dead_end) {
        dead_ends.insert(
            dead_ends.partition_point(|longer| longer.steps >= steps),
            dead_end,
        );
        dead_ends.truncate(DEAD_ENDS);
    }
}
