//! A goal, as a calculus and the oracle read it.

use std::cell::RefCell;
use std::rc::Rc;

use narrowcert_calculi::{Options, OwnedDescription, Target};
use narrowcert_kernel::{
    Claim, Dialect, Head, Logic, Problem, Role, Symbol, SymbolId, Terms, Type, TypeId, VariableId,
};
use narrowcert_syntax::limits::MAX_NODES;
use narrowcert_syntax::{
    Answer, Diagnostic, Format, Goal, Printer, Program, SimpleTypes, answer_text, intern_type,
};

use crate::oracle::{
    Bounds, Computed, Export, Import, Oracle, Substitution, System, Term, look_up,
};

/// The most symbols of a term in a message.
const SHOWN: usize = 500;

pub(crate) struct Subject<'a> {
    pub program: &'a Program,
    pub goal: &'a Goal,
    /// The answer that came with the goal. It settles the types that the goal leaves open, as `X == Y` does.
    answer: Option<&'a Answer>,
    pub problem: Rc<Problem>,
    pub oracle: Oracle,
    /// The bindings of the answer that came with the goal.
    pub given: Substitution,
    /// The variables of the goal that answers show.
    pub named: Vec<VariableId>,
    /// The symbol that stands for application, if `problem` is an applicative one made first-order.
    apply: Option<SymbolId>,
    simple_types: Option<SimpleTypes>,
}

impl<'a> Subject<'a> {
    pub fn new(
        program: &'a Program,
        goal: &'a Goal,
        answer: Option<&'a Answer>,
        dialect: Dialect,
        logic: Logic,
        bounds: Bounds,
    ) -> Result<Subject<'a>, Diagnostic> {
        let elaborated = match answer {
            Some(answer) => program.elaborate_answer(goal, answer, Some(dialect))?,
            None => program.elaborate(Some(goal), Some(dialect))?,
        };
        let mut system = System::of(&elaborated);
        let given = Import::new(&elaborated.problem, elaborated.problem.variables.len())
            .substitution(&mut system, &elaborated.answer);
        let named = elaborated
            .goal_variables
            .iter()
            .filter(|variable| !variable.anonymous)
            .map(|variable| variable.id)
            .collect();
        let oracle = Oracle::new(system, logic, bounds);
        Ok(Subject {
            program,
            goal,
            answer,
            problem: Rc::new(elaborated.problem),
            oracle,
            given,
            named,
            apply: None,
            simple_types: elaborated.simple_types,
        })
    }

    /// The goal in the dialect and the logic of a calculus.
    pub fn read_by(
        calculus: &OwnedDescription,
        program: &'a Program,
        goal: &'a Goal,
        answer: Option<&'a Answer>,
        bounds: Bounds,
    ) -> Result<Subject<'a>, Diagnostic> {
        Subject::new(
            program,
            goal,
            answer,
            calculus.dialect,
            calculus.logic,
            bounds,
        )
    }

    /// The same goal for another calculus. A first-order one reads application as a binary symbol.
    pub fn for_calculus(&self, calculus: &OwnedDescription) -> Result<Subject<'a>, Diagnostic> {
        let dialect = calculus.dialect.max(self.problem.dialect);
        let mut subject = Subject::new(
            self.program,
            self.goal,
            self.answer,
            dialect,
            calculus.logic,
            self.oracle.bounds,
        )?;
        if (calculus.dialect, dialect) == (Dialect::FirstOrder, Dialect::Applicative) {
            subject.apply = Some(SymbolId(subject.problem.symbols.len() as u32));
            subject.problem = Rc::new(uncurried(Problem::clone(&subject.problem)));
        }
        Ok(subject)
    }

    /// The program and this goal alone, as a `.nar` file.
    pub fn text(&self) -> String {
        let source = self.program.source().text();
        let is_whole_file = matches!(self.program.goals(), [only] if only.text() == self.goal.text() && only.scopes().is_empty());
        if is_whole_file && Format::of(source) == Format::Nar {
            return source.to_owned();
        }
        Printer::new(&self.problem).program()
    }

    /// The options, with what they need to know of this problem.
    pub fn options(&self, options: &Options) -> Options {
        let mut options = options.clone();
        options.simple_types = self
            .simple_types
            .as_ref()
            .filter(|_| !options.with.is_empty())
            .cloned();
        options.assumes_confluence |= self.program.assumes_confluence();
        options
    }

    /// A substitution for a search to head for.
    /// A named variable that it does not bind stands for itself.
    pub fn target(&mut self, solution: &[(VariableId, Term)]) -> Target {
        let unbound = self
            .named
            .iter()
            .filter(|&&variable| look_up(solution, variable).is_none());
        let identity =
            unbound.map(|&variable| (variable, self.oracle.system.atom(Head::Variable(variable))));
        let solution = &identity
            .chain(solution.iter().copied())
            .collect::<Substitution>();
        let mut export = Export::onto(&self.problem, &self.oracle.system);
        let bindings = export.substitution(&self.oracle.system.pool, solution);
        if let Some(apply) = self.apply {
            export.problem.terms =
                with_head(&export.problem.terms, Head::Apply, Head::Symbol(apply));
        }
        Target {
            problem: export.problem,
            bindings,
        }
    }

    /// A substitution as an expectation writes it.
    pub fn show_solution(&self, solution: &[(VariableId, Term)]) -> String {
        self.show(&Computed {
            bindings: solution.to_vec(),
            residual: Vec::new(),
        })
    }

    /// The answer of a claim about this problem.
    pub fn computed(&mut self, claim: &Claim) -> Computed {
        let curried = self.apply.map(|apply| {
            let mut problem = claim.problem.clone();
            problem.terms = with_head(&problem.terms, Head::Symbol(apply), Head::Apply);
            problem
        });
        let system = &mut self.oracle.system;
        let mut import = Import::new(
            curried.as_ref().unwrap_or(&claim.problem),
            self.problem.variables.len(),
        );
        let bindings = import.substitution(system, &claim.answer);
        Computed {
            bindings,
            residual: claim
                .hypotheses
                .iter()
                .map(|open| import.equation(system, &open.equation))
                .collect(),
        }
    }

    /// An answer from text, whose other variables are its own.
    pub fn read(&mut self, text: &str) -> Result<Computed, Diagnostic> {
        self.import(&self.program.parse_answer(self.goal, text)?)
    }

    /// The same for an answer that has been parsed.
    pub fn import(&mut self, answer: &Answer) -> Result<Computed, Diagnostic> {
        let elaborated =
            self.program
                .elaborate_answer(self.goal, answer, Some(self.problem.dialect))?;
        let names = |problem: &Problem, at: usize| {
            problem.symbols.get(at).map(|symbol| symbol.name.clone())
        };
        if let Some(at) = (0..elaborated.problem.symbols.len())
            .find(|&at| names(&elaborated.problem, at) != names(&self.problem, at))
        {
            return Err(Diagnostic::new(format!(
                "the symbol `{}` is not in the problem",
                elaborated.problem.symbols[at].name
            )));
        }
        let shared = elaborated
            .goal_variables
            .last()
            .map_or(0, |last| last.id.index() + 1);
        let system = &mut self.oracle.system;
        let mut import = Import::new(&elaborated.problem, shared);
        let bindings = import.substitution(system, &elaborated.answer);
        Ok(Computed {
            bindings,
            residual: elaborated
                .residual
                .iter()
                .map(|open| import.equation(system, open))
                .collect(),
        })
    }

    /// An answer as an expectation writes it, cut if it is long.
    pub fn show(&self, answer: &Computed) -> String {
        self.print(answer, SHOWN)
    }

    /// The same uncut, unless it is larger than any text could be.
    pub fn show_whole(&self, answer: &Computed) -> Option<String> {
        answer
            .terms()
            .all(|term| self.oracle.system.pool.size(term) <= MAX_NODES)
            .then(|| self.print(answer, usize::MAX))
    }

    fn print(&self, answer: &Computed, budget: usize) -> String {
        let system = &self.oracle.system;
        let mut export = Export::new(&self.oracle.system);
        let bound = self
            .named
            .iter()
            .filter_map(|&variable| answer.bindings.iter().find(|binding| binding.0 == variable));
        let bindings: Vec<_> = bound
            .map(|&(variable, value)| (variable, export.term(&system.pool, value)))
            .collect();
        let residual = export.equations(&system.pool, &answer.residual);
        let own_name =
            |variable: VariableId| export.problem.variables[variable.index()].name.clone();
        let others = RefCell::new(Vec::new());
        let names = |variable| {
            if self.named.contains(&variable) {
                return own_name(variable);
            }
            let mut others = others.borrow_mut();
            let position = others
                .iter()
                .position(|&other| other == variable)
                .unwrap_or(others.len());
            if position == others.len() {
                others.push(variable);
            }
            let mut free = (1..)
                .map(|n| format!("_{n}"))
                .filter(|name| self.named.iter().all(|&named| own_name(named) != *name));
            free.nth(position).expect("there is no last name")
        };
        let printer = Printer::new(&export.problem)
            .names(&names)
            .numerals(self.program.numerals())
            .budget(budget);
        let bindings: Vec<_> = bindings
            .iter()
            .map(|&(variable, value)| (printer.variable(variable), printer.term(value)))
            .collect();
        answer_text(
            bindings,
            residual.iter().map(|equation| printer.equation(equation)),
        )
    }
}

fn with_head(terms: &Terms, old: Head, new: Head) -> Terms {
    let mut changed = Terms::default();
    terms.iter().for_each(|(_, head, arguments)| {
        _ = changed.push(if head == old { new } else { head }, arguments)
    });
    changed
}

/// An applicative problem as a first-order one, in which a last, defined symbol stands for application.
fn uncurried(mut problem: Problem) -> Problem {
    let sort = TypeId(0);
    let apply = SymbolId(problem.symbols.len() as u32);
    problem.dialect = Dialect::FirstOrder;
    problem.terms = with_head(&problem.terms, Head::Apply, Head::Symbol(apply));
    // Only a symbol without arguments still heads its rules.
    for symbol in problem
        .symbols
        .iter_mut()
        .filter(|symbol| symbol.ty != sort)
    {
        symbol.role = Role::Constructor;
        symbol.ty = sort;
    }
    let unary = intern_type(&mut problem.types, Type::Arrow(sort, sort));
    let ty = intern_type(&mut problem.types, Type::Arrow(sort, unary));
    problem.symbols.push(Symbol {
        name: "@".to_owned(),
        role: Role::Defined,
        ty,
    });
    problem
}

#[cfg(test)]
mod tests {
    use narrowcert_kernel::Type;

    use crate::Case;

    #[test]
    fn another_calculus_reads_the_goal_at_the_types_of_its_solution() {
        let [ours, theirs] = ["needed", "lnt"]
            .map(|name| narrowcert_calculi::find(name).unwrap().owned_description());
        for (solution, sort) in [("X = a, Y = a", "t"), ("X = b, Y = b", "u")] {
            let text = "data t = a.\ndata u = b.\n?- X == Y.\n".to_owned();
            let case = Case {
                text,
                solution: solution.to_owned(),
                has_declarations: true,
                size: 1,
            };
            let ty = case.with_subject(ours.dialect, ours.logic, |subject| {
                let other = subject.for_calculus(&theirs).unwrap();
                other.problem.types[other.problem.variables[other.named[0].index()].ty.index()]
                    .clone()
            });
            assert!(
                matches!(ty.unwrap(), Type::Base(name) if name == sort),
                "{solution}"
            );
        }
    }
}
