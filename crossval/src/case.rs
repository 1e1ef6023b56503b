//! A test case as text.

use std::cell::RefCell;

use narrowcert_kernel::{self as kernel, Dialect, Logic, Problem, Type, VariableId};
use narrowcert_syntax::{Diagnostic, Printer, Program, answer_text};

use crate::Subject;
use crate::oracle::{Bounds, Equation, Export, Rule, System, Term};

/// A program with one goal. Cases are tested as text, so that a saved one is exactly what was tested.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Case {
    /// Declarations, rules and the goal.
    pub text: String,
    /// A substitution that may solve the goal, as an expectation writes it.
    pub solution: String,
    pub has_declarations: bool,
    /// From 1 up. The oracle's bounds and the searches' limits grow with it.
    pub size: usize,
}

/// Gives variables short names in the order in which they are printed.
struct Namer<'a> {
    problem: &'a Problem,
    named: RefCell<Vec<(VariableId, bool)>>,
}

impl Namer<'_> {
    fn name(&self, variable: VariableId) -> String {
        let is_function = matches!(
            self.problem.types[self.problem.variables[variable.index()].ty.index()],
            Type::Arrow(..)
        );
        let mut named = self.named.borrow_mut();
        if !named.contains(&(variable, is_function)) {
            named.push((variable, is_function));
        }
        let position = named
            .iter()
            .take_while(|other| other.0 != variable)
            .filter(|other| other.1 == is_function)
            .count();
        let letters: &[&str] = if is_function {
            &["F", "G", "H"]
        } else {
            &["X", "Y", "Z", "U", "V", "W"]
        };
        match (letters[position % letters.len()], position / letters.len()) {
            (letter, 0) => letter.to_owned(),
            (letter, round) => format!("{letter}{round}"),
        }
    }
}

impl Case {
    /// A case without a known solution.
    pub fn of_text(text: String, size: usize) -> Case {
        Case {
            text,
            solution: "yes".to_owned(),
            has_declarations: false,
            size,
        }
    }

    pub fn write(
        system: &System,
        rules: &[Rule],
        goal: &[Equation],
        solution: &[(VariableId, Term)],
        has_declarations: bool,
    ) -> Case {
        let mut export = Export::new(system);
        let pool = &system.pool;
        let mut rule = |rule: &Rule| {
            let [left, right] = [rule.left, rule.right].map(|side| export.term(pool, side));
            kernel::Rule::new(
                Vec::new(),
                left,
                right,
                export.equations(pool, &rule.conditions),
            )
        };
        let rules: Vec<_> = rules.iter().map(&mut rule).collect();
        let variables = system.variables_of(
            goal.iter()
                .flat_map(|equation| [equation.left, equation.right]),
        );
        let bound = variables
            .iter()
            .filter_map(|&variable| solution.iter().find(|binding| binding.0 == variable));
        let solution: Vec<_> = bound
            .map(|&(variable, value)| (variable, export.term(pool, value)))
            .collect();
        let goal = export.equations(pool, goal);

        let namer = Namer {
            problem: &export.problem,
            named: RefCell::default(),
        };
        let names = |variable| namer.name(variable);
        let printer = Printer::new(&export.problem).names(&names);
        let mut text = String::with_capacity(512);
        if has_declarations {
            printer.write_declarations(&mut text);
        }
        for rule in &rules {
            printer.write_rule(&mut text, rule);
            text.push_str(".\n");
            namer.named.borrow_mut().clear();
        }
        text.push_str("?- ");
        printer.write_equations(&mut text, &goal);
        text.push_str(".\n");
        let solution = answer_text(
            solution
                .iter()
                .map(|&(variable, value)| (names(variable), printer.term(value))),
            [""; 0],
        );
        Case {
            text,
            solution,
            has_declarations,
            size: 1,
        }
    }

    /// Reads the case, and hands it to `action`.
    pub fn with_subject<T>(
        &self,
        dialect: Dialect,
        logic: Logic,
        action: impl FnOnce(&mut Subject<'_>) -> T,
    ) -> Result<T, Diagnostic> {
        let program = Program::parse("case", &self.text)?;
        let goal = program
            .goals()
            .first()
            .ok_or_else(|| Diagnostic::new("the case has no goal"))?;
        let solution = program.parse_answer(goal, &self.solution)?;
        Ok(action(&mut Subject::new(
            &program,
            goal,
            Some(&solution),
            dialect,
            logic,
            Bounds::QUICK.scaled(self.size),
        )?))
    }
}
