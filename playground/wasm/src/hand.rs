//! A derivation that the user builds step by step. The page keeps the moves, and sends them all each time.

use narrowcert::calculi::{EquationId, NoAnswer, Step, Stepper, Tracer};
use narrowcert::certs::Snapshot;
use narrowcert::syntax::{Numerals, Printer};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::solve::send_answer;
use crate::workspace::Workspace;
use crate::{Outcome, send};

/// The most forced steps that are taken at once. They may go on for ever.
const MAX_FORCED: usize = 100;
/// The most steps that are offered on one equation.
const MAX_CHOICES: usize = 200;
/// The most symbols that are printed of one term.
const SYMBOLS: usize = 300;

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Move {
    /// Selects the equation at this position of the goal.
    Select(usize),
    /// Takes the step at this position among those on the selected equation.
    Take(usize),
}

struct Derivation<'a> {
    stepper: Stepper,
    tracer: Tracer,
    numerals: Option<&'a Numerals>,
    /// The equation that the user has selected in place of the calculus's.
    chosen: Option<EquationId>,
    /// Each step so far, with the goal that it was applied to.
    history: Vec<Value>,
}

pub fn derive(workspace: &Workspace, mut moves: Vec<Move>, takes_forced: bool) -> Outcome {
    let problem = workspace.problem()?;
    let task = workspace.task_with_goals(&problem)?;
    let stepper = task
        .owned_calculus()
        .stepper(task.problem.clone(), task.options())?;
    let mut derivation = Derivation {
        tracer: Tracer::new(&stepper),
        stepper,
        numerals: problem.file.numerals(),
        chosen: None,
        history: Vec::new(),
    };
    // A link may have moves that do not fit its program.
    let fitting = moves
        .iter()
        .take_while(|&&it| derivation.make(it).is_some())
        .count();
    moves.truncate(fitting);
    while takes_forced && moves.len() < fitting + MAX_FORCED && derivation.steps().len() == 1 {
        derivation.make(Move::Take(0));
        moves.push(Move::Take(0));
    }

    let has_failed = derivation.stepper.has_failed();
    let is_solved = !has_failed && derivation.stepper.selected().is_none();
    send(json!({
        "kind": "derivation",
        "calculus": task.description().name,
        "moves": moves,
        "goal": derivation.goal(),
        "choices": derivation.choices(),
        "history": derivation.history,
        "isSolved": is_solved,
    }));
    if is_solved {
        match derivation.stepper.answer(true) {
            Ok(answer) => send_answer(&problem.file, &task, Ok(answer)),
            Err(NoAnswer::Fault(fault)) => send_answer(&problem.file, &task, Err(fault)),
            Err(other) => return Err(format!("This gives no answer: {other}").into()),
        }
    }
    Ok(())
}

impl Derivation<'_> {
    fn selected(&self) -> Option<EquationId> {
        let selected = self.chosen.or_else(|| self.stepper.selected());
        selected.filter(|_| !self.stepper.has_failed())
    }

    fn steps(&self) -> Vec<Step> {
        self.selected()
            .map_or_else(Vec::new, |it| self.stepper.steps(it))
    }

    fn make(&mut self, made: Move) -> Option<()> {
        match made {
            Move::Select(position) => self.chosen = Some(self.stepper.goal().open().nth(position)?),
            Move::Take(position) => {
                let step = self.steps().into_iter().nth(position)?;
                let goal = self.goal();
                let mut entry = self.apply(step);
                entry["goal"] = goal;
                self.history.push(entry);
                self.chosen = None;
            }
        }
        Some(())
    }

    /// Takes a step, and describes it.
    fn apply(&mut self, step: Step) -> Value {
        self.stepper.apply(step);
        let step = self.tracer.last_step(&self.stepper);
        json!({"step": step.to_text(&self.printer()), "statement": step.statement()})
    }

    fn printer(&mut self) -> Printer<'_> {
        let printer = Printer::new(self.tracer.problem(&self.stepper));
        printer.numerals(self.numerals).budget(SYMBOLS)
    }

    fn goal(&mut self) -> Value {
        let snapshot = self.tracer.snapshot(&self.stepper, self.selected());
        let has_failed = self.stepper.has_failed();
        let printer = self.printer();
        let equations = snapshot.equations.iter().map(|equation| {
            let mut alone = Snapshot::default();
            alone.equations.push(equation.clone());
            alone.to_text(&printer)
        });
        let equations: Vec<String> = equations.collect();
        json!({"equations": equations, "selected": snapshot.selected, "isCut": snapshot.is_cut, "hasFailed": has_failed})
    }

    /// Each step on the selected equation, with the goal that it leads to.
    fn choices(&mut self) -> Vec<Value> {
        let steps = self.steps();
        self.chosen = None;
        let mut choices = Vec::new();
        for step in steps.into_iter().take(MAX_CHOICES) {
            let mut choice = self.apply(step);
            choice["goal"] = self.goal();
            choices.push(choice);
            self.stepper.undo();
            self.tracer.went_back(&self.stepper);
        }
        choices
    }
}
