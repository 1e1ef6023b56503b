//! The goals and the compiled program of the tree calculi, as their papers write them.

use std::rc::Rc;

use narrowcert_certs::Piece;
use narrowcert_driver::Table;
use narrowcert_kernel::{Head, Problem, Rule, Variable, VariableId};

use super::PLAIN;
use super::compile::{Compiled, Meaning, Style};
use crate::{Equation, Goal, Program, Refusal, Store, Term};

/// How many patterns of a `case`, and how many statements of a conjunction, are shown.
const SHOWN: usize = 6;

impl Compiled {
    /// A term, with `&&` and equality at its top between their arguments.
    pub(super) fn show_statement(&self, term: &Term) -> Vec<Piece<Term>> {
        let mut pieces = Vec::new();
        let mut pending = vec![Piece::Term(term.clone())];
        while let Some(piece) = pending.pop() {
            match &piece {
                Piece::Term(t)
                    if pieces.len() < 4 * SHOWN
                        && [Some(self.and), Some(self.equal)].contains(&t.symbol()) =>
                {
                    let sign = if t.symbol() == Some(self.and) {
                        "&&"
                    } else {
                        self.equality
                    };
                    let [s, t] = [0, 1].map(|i| Piece::Term(t.arguments()[i].clone()));
                    pending.extend([t, Piece::Sign(sign), s]);
                }
                Piece::Term(t)
                    if pieces.len() < 4 * SHOWN
                        && self.guards.values().any(|&guard| t.symbol() == Some(guard)) =>
                {
                    let [condition, result] = [0, 1].map(|i| Piece::Term(t.arguments()[i].clone()));
                    pending.extend([
                        Piece::Text(")"),
                        result,
                        Piece::Text(", "),
                        condition,
                        Piece::Text("if("),
                    ]);
                }
                _ => pieces.push(piece),
            }
        }
        pieces
    }

    /// `Eval(t, branch)` with the subterm that the branch inspects, `Eval(t, rule)`, or a plain term.
    pub(super) fn show_eval(self: &Rc<Self>, goal: &Goal, equation: &Equation) -> Vec<Piece<Term>> {
        let term = self.show_statement(&goal.store().root(&equation.left));
        let tree = match self.inspection(goal, equation) {
            _ if equation.state == PLAIN => return term,
            Some(at) => [
                vec![Piece::Text(", branch on ")],
                self.show_statement(&at.subterm),
                vec![Piece::Text(")")],
            ]
            .concat(),
            None => vec![Piece::Text(", rule)")],
        };
        [vec![Piece::Text("Eval(")], term, tree].concat()
    }

    /// `case t of c | d →? X`, with the head of each pattern, or `e →? X`.
    pub(super) fn show_case(self: &Rc<Self>, goal: &Goal, equation: &Equation) -> Vec<Piece<Term>> {
        let closed = |term: &Term| goal.store().root(term).abstracted(equation.binders());
        let mut pieces = match self.inspection(goal, equation) {
            None => self.show_statement(&closed(&equation.left)),
            Some(at) => {
                let mut pieces = [
                    vec![Piece::Text("case ")],
                    self.show_statement(&closed(&at.subterm.abstracted(&at.binders))),
                ]
                .concat();
                for (number, &(head, _)) in at.children().iter().take(SHOWN).enumerate() {
                    let binders = if matches!(head, Head::Bound(..)) {
                        &at.binders[..]
                    } else {
                        &[]
                    };
                    pieces.push(Piece::Text(if number == 0 { " of " } else { " | " }));
                    pieces.push(Piece::Term(
                        goal.program().term(head, []).abstracted(binders),
                    ));
                }
                if at.children().len() > SHOWN {
                    pieces.push(Piece::Text(" | …"));
                }
                pieces
            }
        };
        let result = if equation.right.is_ground() {
            Piece::Text("T")
        } else {
            Piece::Term(closed(&equation.right))
        };
        pieces.extend([Piece::Sign("→?"), result]);
        pieces
    }
}

/// The overlapping inductively sequential program that INS and IRS run for a first-order constructor program
/// (Marin, Kutsia and Dundua 2016, §2), without the rules for `≈` and `&&`.
pub fn transformed(mut program: Program) -> Result<Problem, Refusal> {
    crate::OwnedDescription::from(super::ins::INS.description)
        .takes(&program, &crate::Options::default())?;
    let compiled = Compiled::new(
        &mut program,
        Style {
            equality: "≈",
            starts_with_case: false,
        },
    )?;
    let mut table = Table::for_display(&program);
    let mut rules = Vec::new();
    for rule in compiled
        .rules
        .iter()
        .filter(|rule| matches!(rule.meaning, Meaning::User { .. } | Meaning::Silent))
    {
        let template = &rule.template;
        let mut store = Store::default();
        for &(ty, namesake) in &template.variables {
            store.add_variable(ty, namesake);
        }
        let own = if let Meaning::User { position, .. } = rule.meaning {
            program.rules()[position as usize].variables.len()
        } else {
            0
        };
        table.forget();
        let mut variables = Vec::new();
        for (number, &(ty, namesake)) in template.variables.iter().enumerate() {
            let stem = namesake.map_or("X", |x| &program.problem().variables[x.index()].name);
            let name = if number < own {
                stem.to_owned()
            } else {
                format!("{stem}_{}", number + 1 - own)
            };
            table.problem.variables.push(Variable { name, ty });
            variables.push(VariableId(table.problem.variables.len() as u32 - 1));
            table.assign(VariableId(number as u32), variables[number]);
        }
        let [left, right] =
            [&template.left, &template.right].map(|t| table.intern(&program, &store, t));
        rules.push(Rule::new(variables, left, right, Vec::new()));
    }
    table.problem.rules = rules;
    table.problem.types = program.types();
    table.problem.goal = Vec::new();
    Ok(table.problem)
}
