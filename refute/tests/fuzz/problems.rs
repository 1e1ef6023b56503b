//! Small random problems, as trees.

use narrowcert_kernel::{
    Claim, Dialect, Equation, Head, Logic, Operator, Problem, Role, Rule, Symbol, SymbolId, TermId,
    Type, TypeId, Variable, VariableId,
};

use crate::support::mutate::Mutator;

/// Each symbol's name, its arity in a first-order problem, and whether it is a constructor.
pub const SYMBOLS: [(&str, usize, bool); 6] = [
    ("a", 0, true),
    ("b", 0, true),
    ("k", 0, false),
    ("f", 1, false),
    ("s", 1, true),
    ("g", 2, false),
];
/// An applicative problem has the first four symbols, as constants, and this one.
pub const APPLY: usize = SYMBOLS.len();
pub const VARIABLES: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Tree {
    Variable(usize),
    Node(usize, Vec<Tree>),
}

#[derive(Clone, Debug)]
pub struct Condition(pub Tree, pub Operator, pub Tree);

#[derive(Clone, Debug)]
pub struct Sample {
    pub logic: Logic,
    pub is_applicative: bool,
    pub rules: Vec<(Tree, Tree, Vec<Condition>)>,
    pub goal: Vec<Condition>,
}

fn constant(symbol: usize) -> Tree {
    Tree::Node(symbol, Vec::new())
}

impl Sample {
    pub fn new(random: &mut Mutator) -> Sample {
        let logic = [
            Logic::Gorc,
            Logic::Rewriting,
            Logic::Rewriting,
            Logic::Conversion,
        ][random.below(4)];
        let mut sample = Sample {
            logic,
            is_applicative: logic != Logic::Gorc && random.below(4) == 0,
            rules: Vec::new(),
            goal: Vec::new(),
        };
        for _ in 0..1 + random.below(4) {
            sample.rules.push(sample.rule(random));
        }
        sample.goal = sample.conditions(1 + random.below(2), random);
        if random.below(2) == 0 {
            // One term with two values is what determinism is about.
            let term = sample.term(2, random);
            sample.goal.truncate(random.below(2));
            for value in [constant(random.below(2)), sample.pattern(1, random)] {
                sample
                    .goal
                    .push(Condition(term.clone(), sample.operator(random), value));
            }
        }
        sample
    }

    /// Changes one thing.
    pub fn edit(&mut self, random: &mut Mutator) {
        let rule = random.below(self.rules.len());
        let equation = random.below(self.goal.len());
        match random.below(8) {
            0 | 1 => self.rules.push(self.rule(random)),
            2 => self.rules[rule].1 = self.term(2, random),
            3 => _ = self.rules[rule].2.pop(),
            4 => self.goal[equation].0 = self.term(2, random),
            5 => self.goal[equation].2 = self.term(1, random),
            6 => self.goal[equation].1 = self.operator(random),
            _ => self.logic = Logic::Conversion,
        }
    }

    fn operator(&self, random: &mut Mutator) -> Operator {
        match random.below(6) {
            _ if self.logic == Logic::Gorc => Operator::Strict,
            0 | 1 => Operator::Equal,
            2 => Operator::Strict,
            3 => Operator::StrictlyReduces,
            _ => Operator::Reduces,
        }
    }

    fn term(&self, depth: usize, random: &mut Mutator) -> Tree {
        if depth == 0 || random.below(2) == 0 {
            return match random.below(7) {
                0..=2 => Tree::Variable(random.below(2)),
                3 => Tree::Variable(random.below(VARIABLES)),
                leaf => constant(leaf - 4 + usize::from(self.is_applicative) * random.below(2)),
            };
        }
        let (symbol, arity) = match 3 + random.below(3) {
            _ if self.is_applicative => (APPLY, 2),
            symbol => (symbol, SYMBOLS[symbol].1),
        };
        Tree::Node(
            symbol,
            (0..arity).map(|_| self.term(depth - 1, random)).collect(),
        )
    }

    /// Usually a constructor term, whose only variable is the given one.
    fn pattern(&self, variable: usize, random: &mut Mutator) -> Tree {
        match random.below(8) {
            0 if self.logic != Logic::Gorc => self.term(1, random),
            0..=3 => Tree::Variable(variable),
            4 if !self.is_applicative => Tree::Node(4, vec![self.pattern(variable, random)]),
            _ => constant(random.below(2)),
        }
    }

    fn conditions(&self, count: usize, random: &mut Mutator) -> Vec<Condition> {
        let condition = |_| {
            let right = match random.below(3) {
                0 => self.term(1, random),
                _ => self.pattern(random.below(VARIABLES), random),
            };
            Condition(self.term(2, random), self.operator(random), right)
        };
        (0..count).map(condition).collect()
    }

    fn rule(&self, random: &mut Mutator) -> (Tree, Tree, Vec<Condition>) {
        let symbol = [2, 3, 3, 5][random.below(4)];
        let arguments = (0..SYMBOLS[symbol].1).map(|place| self.pattern(place, random));
        let left = if self.is_applicative {
            let head = constant(symbol.min(3));
            arguments.fold(head, |function, argument| {
                Tree::Node(APPLY, vec![function, argument])
            })
        } else {
            Tree::Node(symbol, arguments.collect())
        };
        let right = match random.below(2) {
            0 => constant(random.below(2)),
            _ => self.term(2, random),
        };
        let count = [0, 0, 1, 1, 2][random.below(5)];
        (left, right, self.conditions(count, random))
    }

    /// It stores a term anew for each occurrence.
    pub fn claim(&self) -> Claim {
        let mut problem = Problem::new(match self.is_applicative {
            true => Dialect::Applicative,
            false => Dialect::FirstOrder,
        });
        problem.types = vec![
            Type::Base("o".to_owned()),
            Type::Arrow(TypeId(0), TypeId(0)),
            Type::Arrow(TypeId(0), TypeId(1)),
        ];
        for (name, arity, is_constructor) in SYMBOLS {
            problem.symbols.push(Symbol {
                name: name.to_owned(),
                role: if is_constructor {
                    Role::Constructor
                } else {
                    Role::Defined
                },
                ty: TypeId(arity as u32),
            });
        }
        for name in ["X", "Y", "Z"] {
            problem.variables.push(Variable {
                name: name.to_owned(),
                ty: TypeId(0),
            });
        }
        for (left, right, conditions) in &self.rules {
            let left = store(&mut problem, left);
            let right = store(&mut problem, right);
            let conditions = equations(&mut problem, conditions);
            let variables = (0..VARIABLES as u32).map(VariableId).collect();
            problem
                .rules
                .push(Rule::new(variables, left, right, conditions));
        }
        problem.goal = equations(&mut problem, &self.goal);
        Claim::new(self.logic, problem, Vec::new())
    }
}

fn store(problem: &mut Problem, tree: &Tree) -> TermId {
    let (head, arguments) = match tree {
        Tree::Variable(variable) => (Head::Variable(VariableId(*variable as u32)), &[][..]),
        Tree::Node(APPLY, arguments) => (Head::Apply, &arguments[..]),
        Tree::Node(symbol, arguments) => (Head::Symbol(SymbolId(*symbol as u32)), &arguments[..]),
    };
    let arguments: Vec<TermId> = arguments.iter().map(|it| store(problem, it)).collect();
    problem.terms.push(head, &arguments)
}

fn equations(problem: &mut Problem, conditions: &[Condition]) -> Vec<Equation> {
    let equation = |Condition(left, operator, right): &Condition| Equation {
        left: store(problem, left),
        operator: *operator,
        right: store(problem, right),
    };
    conditions.iter().map(equation).collect()
}
