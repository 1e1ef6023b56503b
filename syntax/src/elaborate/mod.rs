//! From a parsed program and goal to the kernel's [`Problem`].

mod build;
mod declarations;
mod infer;
mod survey;
pub(crate) mod unify;

use std::sync::Arc;

use narrowcert_kernel::{
    Dialect, Equation, Head, Problem, Symbol, TermId, Type, TypeId, Variable, VariableId,
};
use rustc_hash::FxHashSet;

use crate::ast::{self, Clause, NodeId};
use crate::{Answer, Diagnostic, Goal, Lowering, Program};
use build::Builder;
pub use declarations::Declarations;
use survey::Survey;

/// The base type of whatever no declaration gives a sort.
pub const DEFAULT_SORT: &str = "term";

/// A problem, and what only the source knows about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Elaborated {
    /// Unless it is lowered, its rules are the file's, in order. Each has variables of its own, and the terms are
    /// maximally shared.
    pub problem: Problem,
    /// In order of first occurrence, with distinct names.
    pub goal_variables: Vec<GoalVariable>,
    /// The types of an applicative problem that is simply typable.
    pub simple_types: Option<SimpleTypes>,
    /// The bindings of the answer given to [`Program::elaborate_answer`]. None binds a variable to itself.
    pub answer: Vec<(VariableId, TermId)>,
    /// The residual equations of that answer.
    pub residual: Vec<Equation>,
    /// There is one if the program is [lowered](Program::lowered).
    pub lowering: Option<Arc<Lowering>>,
}

/// A variable of a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GoalVariable {
    /// Its position in the problem.
    pub id: VariableId,
    /// Whether it is written `_`, so that answers leave it out.
    pub anonymous: bool,
}

/// A simple type for each symbol and each variable of a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SimpleTypes {
    /// The table that the other fields refer to.
    pub types: Vec<Type>,
    /// By position in the signature.
    pub symbols: Vec<TypeId>,
    /// By position among the problem's variables.
    pub variables: Vec<TypeId>,
}

impl Program {
    /// The dialect that the program and the goal are written in.
    pub fn dialect(&self, goal: Option<&Goal>) -> Result<Dialect, Diagnostic> {
        let written = self.written_dialect(goal)?;
        Ok(if self.is_lowered {
            Dialect::FirstOrder
        } else {
            written
        })
    }

    pub(crate) fn written_dialect(&self, goal: Option<&Goal>) -> Result<Dialect, Diagnostic> {
        Ok(Input::new(self, goal)?.survey.dialect())
    }

    /// Checks that the rules and each goal have simple types.
    pub(crate) fn check_types(&self) -> Result<(), Diagnostic> {
        infer::infer(&self.with_all_goals()?).map(drop)
    }

    /// Checks that the rules and all goals together are first-order, and keep to the declarations.
    pub(crate) fn check_first_order(&self) -> Result<(), Diagnostic> {
        self.with_all_goals()?.survey.check(Dialect::FirstOrder)?;
        if self.declares_sorts() {
            self.check_types()?;
        }
        Ok(())
    }

    fn with_all_goals(&self) -> Result<Input<'_>, Diagnostic> {
        let mut input = Input::new(self, None)?;
        for goal in &self.goals {
            input.add(&goal.clause, None, [&goal.equations, &[]], Vec::new())?;
        }
        Ok(input)
    }

    /// Whether it needs saying that the program and the goal are read in this dialect: it is not their
    /// own, or they can be read both as applicative and as higher-order, and so have other solutions.
    pub fn is_one_reading_of_several(&self, goal: Option<&Goal>, dialect: Dialect) -> bool {
        let Ok(input) = Input::new(self, goal) else {
            return false;
        };
        match input.survey.dialect() {
            // Only lowering reads a richer input as first-order, and that has the one logic.
            _ if dialect == Dialect::FirstOrder => false,
            own if own != dialect => true,
            Dialect::Applicative => true,
            Dialect::HigherOrder => {
                !self.has_constraints() && input.survey.check(Dialect::Applicative).is_ok()
            }
            _ => false,
        }
    }

    /// What is legal in the program and the goal, but is most likely a slip.
    pub fn warning(&self, goal: Option<&Goal>) -> Option<Diagnostic> {
        if self.has_prelude {
            return None;
        }
        Input::new(self, goal)
            .ok()?
            .survey
            .idle_partial_application()
    }

    /// The program and the goal as a problem in the given dialect, or else in the one they are written in.
    ///
    /// A poorer input is curried or η-expanded. For a richer one, the error shows what does not fit.
    pub fn elaborate(
        &self,
        goal: Option<&Goal>,
        dialect: Option<Dialect>,
    ) -> Result<Elaborated, Diagnostic> {
        if self.is_lowered {
            require_first_order(dialect)?;
            return self.lower(goal, None);
        }
        self.elaborate_as_written(goal, dialect)
    }

    pub(crate) fn elaborate_as_written(
        &self,
        goal: Option<&Goal>,
        dialect: Option<Dialect>,
    ) -> Result<Elaborated, Diagnostic> {
        let input = Input::new(self, goal)?;
        input.elaborate(dialect.unwrap_or(input.survey.dialect()))
    }

    /// Like [`Program::elaborate`], with the terms of an answer to the goal in the same problem.
    pub fn elaborate_answer(
        &self,
        goal: &Goal,
        answer: &Answer,
        dialect: Option<Dialect>,
    ) -> Result<Elaborated, Diagnostic> {
        if !goal
            .variable_names()
            .eq(answer.clause.variables[..answer.goal_variables]
                .iter()
                .map(|name| &**name))
        {
            return Err(Diagnostic::new("the answer was read for another goal"));
        }
        if self.is_lowered {
            require_first_order(dialect)?;
            return self.lower(Some(goal), Some(answer));
        }
        let mut input = Input::new(self, Some(goal))?;
        let dialect = dialect.unwrap_or(input.survey.dialect());
        let shared = input
            .goal_variables
            .iter()
            .filter(|variable| !variable.anonymous);
        let shared = shared.map(|variable| variable.id).collect();
        input.add(
            &answer.clause,
            None,
            [&answer.bindings, &answer.residual],
            shared,
        )?;
        input.elaborate(dialect)
    }
}

fn require_first_order(dialect: Option<Dialect>) -> Result<(), Diagnostic> {
    match dialect {
        None | Some(Dialect::FirstOrder) => Ok(()),
        Some(_) => Err(Diagnostic::new(
            "the program is lowered to first-order rules",
        )),
    }
}

/// A clause, with its place in the problem.
struct Unit<'a> {
    clause: &'a Clause,
    rule: Option<&'a ast::Rule>,
    /// Conditions, a goal or bindings; and residual equations.
    equations: [&'a [ast::Equation]; 2],
    first_symbol: usize,
    /// The clause's first variables, if they are those of an earlier unit.
    shared: Vec<VariableId>,
    /// The others are numbered from here on.
    first_variable: usize,
}

impl Unit<'_> {
    fn variable(&self, local: u32) -> VariableId {
        let own = || VariableId((self.first_variable + local as usize - self.shared.len()) as u32);
        self.shared.get(local as usize).copied().unwrap_or_else(own)
    }

    fn variables_end(&self) -> usize {
        self.first_variable + self.clause.variables.len() - self.shared.len()
    }

    /// The pairs of terms that must have one type, in the order in which they are built.
    fn sides(&self) -> impl Iterator<Item = (NodeId, NodeId)> {
        let equations = self
            .equations
            .into_iter()
            .flatten()
            .map(|equation| (equation.left, equation.right));
        self.rule
            .map(|rule| (rule.left, rule.right))
            .into_iter()
            .chain(equations)
    }
}

struct Input<'a> {
    program: &'a Program,
    survey: Survey<'a>,
    /// The rules, then the goal, then an answer.
    units: Vec<Unit<'a>>,
    variables: Vec<&'a str>,
    goal_variables: Vec<GoalVariable>,
}

impl<'a> Input<'a> {
    fn new(program: &'a Program, goal: Option<&'a Goal>) -> Result<Input<'a>, Diagnostic> {
        let survey = Survey::of_declarations(program)?;
        let units = Vec::with_capacity(program.rules.len() + 2);
        let mut input = Input {
            program,
            survey,
            units,
            variables: Vec::new(),
            goal_variables: Vec::new(),
        };
        for rule in &program.rules {
            input.add(
                &rule.clause,
                Some(rule),
                [&rule.conditions, &[]],
                Vec::new(),
            )?;
        }
        if let Some(goal) = goal {
            let numbered = goal
                .clause
                .variables
                .iter()
                .zip(input.variables.len() as u32..);
            let describe = |(name, id): (&ast::Name, _)| GoalVariable {
                id: VariableId(id),
                anonymous: &**name == "_",
            };
            input.goal_variables = numbered.map(describe).collect();
            input.add(&goal.clause, None, [&goal.equations, &[]], Vec::new())?;
        }
        Ok(input)
    }

    fn add(
        &mut self,
        clause: &'a Clause,
        rule: Option<&'a ast::Rule>,
        equations: [&'a [ast::Equation]; 2],
        shared: Vec<VariableId>,
    ) -> Result<(), Diagnostic> {
        let first_variable = self.variables.len();
        self.variables
            .extend(clause.variables[shared.len()..].iter().map(|name| &**name));
        let mut unit = Unit {
            clause,
            rule,
            equations,
            first_symbol: 0,
            shared,
            first_variable,
        };
        self.survey.add(&mut unit)?;
        self.units.push(unit);
        Ok(())
    }

    fn elaborate(&self, dialect: Dialect) -> Result<Elaborated, Diagnostic> {
        self.survey.check(dialect)?;
        let mut simple_types = None;
        let mut equation_types = Vec::new();
        let types = match dialect {
            Dialect::FirstOrder if !self.program.declares_sorts() => self.arities(),
            Dialect::Applicative => {
                infer::check_declared(self)?;
                simple_types = infer::infer(self).ok().map(|(types, _)| types);
                self.arities()
            }
            _ => {
                let types;
                (types, equation_types) = infer::infer(self)?;
                types
            }
        };
        let mut problem = Problem::new(dialect);
        problem.types = types.types;
        let symbols = self.survey.symbols.iter().zip(types.symbols);
        problem.symbols = symbols
            .map(|(symbol, ty)| Symbol {
                name: symbol.name.into(),
                role: symbol.role,
                ty,
            })
            .collect();
        problem.variables = self
            .names()
            .into_iter()
            .zip(types.variables)
            .map(|(name, ty)| Variable { name, ty })
            .collect();

        let mut builder = Builder::new(problem, &self.survey, equation_types);
        let mut others = Vec::new();
        for unit in &self.units {
            if let Some(rule) = unit.rule {
                let mut rule = builder.rule(unit, rule)?;
                rule.shape.clone_from(&unit.clause.shape);
                builder.problem.rules.push(rule);
            } else {
                builder.problem.shape.extend_from_slice(&unit.clause.shape);
                builder.enter(unit);
                for equations in unit.equations {
                    others.push(builder.equations(unit, equations)?);
                }
            }
        }
        others.resize(4, Vec::new());
        let [goal, _, bindings, residual] = others.try_into().expect("there are four");
        let mut problem = builder.problem;
        problem.goal = goal;
        let bindings = bindings
            .into_iter()
            .filter(|binding| binding.left != binding.right);
        let answer = bindings
            .filter_map(|binding| Some((variable_of(&problem, binding.left)?, binding.right)))
            .collect();
        Ok(Elaborated {
            problem,
            goal_variables: self.goal_variables.clone(),
            simple_types,
            answer,
            residual,
            lowering: None,
        })
    }

    /// Types over one sort that only count arguments.
    fn arities(&self) -> SimpleTypes {
        let symbols: Vec<TypeId> = self
            .survey
            .symbols
            .iter()
            .map(|symbol| TypeId(symbol.arity() as u32))
            .collect();
        let arrows = (0..symbols.iter().max().map_or(0, |most| most.0))
            .map(|n| Type::Arrow(TypeId(0), TypeId(n)));
        let types = std::iter::once(Type::Base(DEFAULT_SORT.to_owned()))
            .chain(arrows)
            .collect();
        SimpleTypes {
            types,
            symbols,
            variables: vec![TypeId(0); self.variables.len()],
        }
    }

    /// The names of the variables. Each `_` gets one that is new in its rule, or in the goal and the answer.
    fn names(&self) -> Vec<String> {
        let mut names = Vec::with_capacity(self.variables.len());
        let ends = self
            .units
            .iter()
            .filter(|unit| unit.rule.is_some())
            .map(Unit::variables_end);
        for end in ends.chain([self.variables.len()]) {
            let written = &self.variables[names.len()..end];
            let taken: FxHashSet<&str> = written
                .iter()
                .copied()
                .filter(|name| name.starts_with('_'))
                .collect();
            let mut fresh = (1..)
                .map(|n| format!("_{n}"))
                .filter(|name| !taken.contains(name.as_str()));
            names.extend(written.iter().filter_map(|&name| {
                if name == "_" {
                    fresh.next()
                } else {
                    Some(name.into())
                }
            }));
        }
        names
    }
}

/// The variable whose η-long form a term is.
fn variable_of(problem: &Problem, mut term: TermId) -> Option<VariableId> {
    loop {
        match problem.terms.get(term)? {
            (Head::Variable(variable), _) => return Some(variable),
            (_, arguments) => term = *arguments.first()?,
        }
    }
}
