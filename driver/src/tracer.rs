//! Takes down goals and steps for reading, with short names and with large terms cut.

use narrowcert_certs::{Piece, Snapshot, TraceStep};
use narrowcert_kernel::{Head, Part, Problem, Role, Symbol, SymbolId, TermId, TypeId, VariableId};
use rustc_hash::FxHashMap;

use crate::table::Table;
use crate::{EquationId, Goal, Step, Stepper, Term, Variant};

/// How many equations of a goal are shown.
const EQUATIONS: usize = 12;
/// How many nodes of a term are shown, its ground subterms aside: the printer abbreviates those.
const NODES: usize = 120;

/// Collects the terms of the goals that it is shown in one table.
pub struct Tracer {
    table: Table,
    ellipsis: Head,
    /// How many variables have been named after each stem.
    counts: FxHashMap<String, usize>,
    /// Each variable that has been named, with its stem and that stem's count before.
    named: Vec<(VariableId, String, usize)>,
}

impl Tracer {
    /// A tracer for the goals of this stepper.
    pub fn new(stepper: &Stepper) -> Tracer {
        let mut table = Table::for_display(stepper.goal.program());
        let ellipsis = Head::Symbol(SymbolId(table.problem.symbols.len() as u32));
        let ty = stepper.goal.program().split(TypeId(0)).1;
        table.problem.symbols.push(Symbol {
            name: "…".to_owned(),
            role: Role::Constructor,
            ty,
        });
        Tracer {
            table,
            ellipsis,
            counts: FxHashMap::default(),
            named: Vec::new(),
        }
    }

    /// The tables that the terms so far are in.
    pub fn problem(&mut self, stepper: &Stepper) -> &Problem {
        self.table.problem.types = stepper.goal.program().types();
        &self.table.problem
    }

    /// The same, for keeping.
    pub fn finish(mut self, stepper: &Stepper) -> Problem {
        self.problem(stepper);
        self.table.problem
    }

    /// Says that the stepper has gone back, so that the names of the variables which are gone are free again.
    pub fn went_back(&mut self, stepper: &Stepper) {
        let left = stepper.goal.store().slots.len();
        self.table.forget_variables(left);
        while let Some((_, stem, count)) = self.named.pop_if(|named| named.0.index() >= left) {
            self.counts.insert(stem, count);
        }
    }

    /// The variables of the initial goal that are bound by now, each with its value.
    pub fn answer(&mut self, stepper: &Stepper) -> Vec<(String, TermId)> {
        let goal = &stepper.goal;
        let program = stepper.goal.program();
        let bound = program
            .unknowns()
            .iter()
            .zip(&goal.store().slots)
            .filter_map(|(unknown, slot)| {
                Some((
                    program.problem().variables[unknown.index()].name.clone(),
                    slot.value.as_ref()?,
                ))
            });
        bound
            .map(|(name, value)| (name, self.term(goal, value)))
            .collect()
    }

    /// The stepper's goal, with an equation marked as selected.
    pub fn snapshot(&mut self, stepper: &Stepper, selected: Option<EquationId>) -> Snapshot {
        let goal = &stepper.goal;
        let mut shown: Vec<EquationId> = goal.open().take(EQUATIONS + 1).collect();
        let mut snapshot = Snapshot::default();
        snapshot.is_cut = shown.len() > EQUATIONS;
        shown.truncate(EQUATIONS);
        if let Some(selected) = selected
            && !shown.contains(&selected)
        {
            shown.push(selected);
        }
        snapshot.selected = shown.iter().position(|&id| Some(id) == selected);
        for id in shown {
            let pieces = stepper
                .rules
                .show(goal, goal.equation(id))
                .into_iter()
                .filter_map(|piece| match piece {
                    Piece::Term(term) => Some(Piece::Term(self.term(goal, &term))),
                    Piece::Sign(sign) => Some(Piece::Sign(sign)),
                    Piece::Text(text) => Some(Piece::Text(text)),
                    _ => None,
                });
            snapshot.equations.push(pieces.collect());
        }
        snapshot
    }

    /// Applies a step and takes it down.
    pub fn apply(&mut self, stepper: &mut Stepper, step: Step) -> TraceStep {
        let goal = self.snapshot(stepper, Some(step.selected));
        stepper.apply(step);
        let mut taken = self.last_step(stepper);
        taken.goal = goal;
        taken
    }

    /// The step that led to the stepper's goal, without the goal that it was applied to.
    pub fn last_step(&mut self, stepper: &Stepper) -> TraceStep {
        let goal = &stepper.goal;
        let mut taken = TraceStep::default();
        let Some(step) = goal.derivation().next_back() else {
            return taken;
        };
        taken.label = step.inference().label;
        taken.statement = step.inference().statement;
        if step.inference.as_static().is_none() {
            taken.set_rule(step.label(), step.inference.statement());
        }
        let binders = goal.equation(step.selected).binders();
        taken.variant = step.variant().map(|variant| {
            let [left, right] =
                [&variant.left, &variant.right].map(|t| self.term(goal, &t.abstracted(binders)));
            (variant.rule, left, right)
        });
        if let Some(variant) = step.variant() {
            taken.conditions = self.conditions(stepper, variant, binders);
        }
        for (variable, value) in step.bindings() {
            let named = self.variable(goal, variable);
            taken.bindings.push((
                self.table.problem.variables[named.index()].name.clone(),
                self.term(goal, value),
            ));
        }
        taken
    }

    /// The conditions of a variant, each with the calculus's sign, and the connectives between them.
    fn conditions(
        &mut self,
        stepper: &Stepper,
        variant: &Variant,
        binders: &[TypeId],
    ) -> Vec<Piece> {
        let goal = &stepper.goal;
        let Some(rule) = goal.program().problem().rules.get(variant.rule as usize) else {
            return Vec::new();
        };
        let mut conditions = goal.program().rules()[variant.rule as usize]
            .conditions
            .iter();
        let plain = vec![Part::Equation; conditions.len()];
        let shape = if rule.shape.is_empty() {
            &plain
        } else {
            &rule.shape
        };
        let divides = |part| matches!(part, Part::Or | Part::OrElse);
        let mut pieces = Vec::new();
        let mut previous = Part::Open;
        let mut shown = 0;
        for &part in shape {
            if !(previous == Part::Open
                || divides(previous)
                || divides(part)
                || part == Part::Close)
            {
                pieces.push(Piece::Text(", "));
            }
            previous = part;
            if part != Part::Equation {
                pieces.push(Piece::Text(part.text()));
            } else if shown == EQUATIONS {
                pieces.push(Piece::Text("…"));
                break;
            } else if let Some(condition) = conditions.next() {
                let [left, right] = [&condition.left, &condition.right].map(|side| {
                    self.term(goal, &side.instance(&variant.values).abstracted(binders))
                });
                let sign = stepper.rules.sign(condition.operator).text;
                pieces.extend([Piece::Term(left), Piece::Sign(sign), Piece::Term(right)]);
                shown += 1;
            }
        }
        pieces
    }

    /// A rule's variable `X` gives `X1`, `X2` and so on; one that an inference rule invents, `H1`, `H2`.
    fn variable(&mut self, goal: &Goal, variable: VariableId) -> VariableId {
        self.table.known(variable).unwrap_or_else(|| {
            let namesake = goal.store().slots[variable.index()].namesake;
            let name = namesake.map_or("", |x| &goal.program().problem().variables[x.index()].name);
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'' || c == '_');
            let stem = if stem.is_empty() { "H" } else { stem };
            let count = self.counts.entry(stem.to_owned()).or_insert(0);
            self.named.push((variable, stem.to_owned(), *count));
            self.table.add_variable(goal.store(), variable, || {
                *count += 1;
                format!("{stem}{count}")
            })
        })
    }

    fn term(&mut self, goal: &Goal, term: &Term) -> TermId {
        self.copy(goal, term, &mut { NODES })
    }

    fn copy(&mut self, goal: &Goal, term: &Term, nodes: &mut usize) -> TermId {
        let term = goal.store().root(term);
        if term.is_ground() {
            return self.table.intern(goal.program(), goal.store(), &term);
        }
        if *nodes == 0 && !term.arguments().is_empty() {
            return self.table.node(self.ellipsis, &[]);
        }
        *nodes = nodes.saturating_sub(1);
        let head = term
            .variable()
            .map_or(term.head(), |x| Head::Variable(self.variable(goal, x)));
        let arguments: Vec<TermId> = term
            .arguments()
            .iter()
            .map(|t| self.copy(goal, t, nodes))
            .collect();
        self.table.node(head, &arguments)
    }
}
