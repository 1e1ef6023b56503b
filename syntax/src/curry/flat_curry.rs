//! FlatCurry: a Curry module without classes, layout, nested patterns or local functions.

use std::collections::BTreeSet;
use std::sync::Arc;

use dashu_int::IBig;

use crate::{Source, Span};

pub(crate) const PRELUDE: &str = "Prelude";
/// What the name of a class's dictionary starts with, as a type and as a constructor.
pub(crate) const DICTIONARY: &str = "_Dict#";

/// The name of a type, a constructor or a function, with its module.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Qualified {
    pub module: Arc<str>,
    pub name: Arc<str>,
}

impl Qualified {
    pub fn new(module: &str, name: &str) -> Qualified {
        Qualified {
            module: module.into(),
            name: name.into(),
        }
    }

    /// The name, if it is one of the Prelude's.
    pub fn in_prelude(&self) -> Option<&str> {
        (&*self.module == PRELUDE).then_some(&self.name)
    }
}

impl std::fmt::Display for Qualified {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}.{}", self.module, self.name)
    }
}

/// The number of a variable within its function.
pub(crate) type Variable = u32;
/// A position in [`Function::expressions`].
pub(crate) type ExpressionId = usize;

#[derive(Clone, Debug)]
pub(crate) enum Literal {
    Integer(IBig),
    /// By its code.
    Character(u32),
    Float,
}

#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    Constructor(Qualified, Vec<Variable>),
    Literal(Literal),
}

#[derive(Clone, Debug)]
pub(crate) struct Branch {
    pub pattern: Pattern,
    pub body: ExpressionId,
}

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Variable(Variable),
    Literal(Literal),
    /// A function, with all its arguments or with fewer.
    Call(Qualified, Vec<ExpressionId>),
    /// The same for a constructor.
    Construct(Qualified, Vec<ExpressionId>),
    /// The bindings may be recursive.
    Let(Vec<(Variable, ExpressionId)>, ExpressionId),
    Free(Vec<Variable>, ExpressionId),
    Or(ExpressionId, ExpressionId),
    Case {
        /// Whether it waits for a free variable to be bound, in place of narrowing it.
        is_rigid: bool,
        subject: ExpressionId,
        branches: Vec<Branch>,
    },
}

impl Expression {
    pub fn children(&self) -> Vec<ExpressionId> {
        match self {
            Expression::Variable(_) | Expression::Literal(_) => Vec::new(),
            Expression::Call(_, arguments) | Expression::Construct(_, arguments) => {
                arguments.clone()
            }
            Expression::Let(bindings, body) => {
                let bound = bindings.iter().map(|&(_, bound)| bound);
                bound.chain([*body]).collect()
            }
            Expression::Free(_, body) => vec![*body],
            Expression::Or(left, right) => vec![*left, *right],
            Expression::Case {
                subject, branches, ..
            } => {
                let bodies = branches.iter().map(|branch| branch.body);
                [*subject].into_iter().chain(bodies).collect()
            }
        }
    }
}

/// What matters of the type of a function's argument.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Argument {
    /// The dictionary of this class.
    Dictionary(Qualified),
    Function,
    Data,
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    Rule(Vec<Variable>, ExpressionId),
    /// A Curry system supplies it.
    External,
}

#[derive(Clone, Debug)]
pub(crate) struct Function {
    pub name: Qualified,
    pub arity: usize,
    /// One for each arrow of its type, so there may be more than `arity`.
    pub arguments: Vec<Argument>,
    /// Whether what it gives in the end is an I/O action.
    pub is_action: bool,
    pub body: Body,
    /// Each comes after its parts.
    pub expressions: Vec<Expression>,
    pub source: Arc<Source>,
    /// Where its name is.
    pub span: Span,
}

impl Function {
    /// The variables that occur in an expression, whether or not it binds them.
    pub fn variables_in(&self, expression: ExpressionId) -> BTreeSet<Variable> {
        let mut variables = BTreeSet::new();
        let mut pending = vec![expression];
        while let Some(next) = pending.pop() {
            match &self.expressions[next] {
                Expression::Variable(variable) => {
                    variables.insert(*variable);
                }
                other => pending.extend(other.children()),
            }
        }
        variables
    }

    /// The classes whose dictionaries it takes before its own arguments.
    pub fn classes(&self) -> impl Iterator<Item = &Qualified> {
        self.arguments.iter().map_while(|argument| match argument {
            Argument::Dictionary(class) => Some(class),
            _ => None,
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Constructor {
    pub name: Qualified,
    pub arity: usize,
    /// To match the constructor of a `newtype` evaluates nothing.
    pub is_of_newtype: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub name: Arc<str>,
    pub imports: Vec<Arc<str>>,
    pub constructors: Vec<Constructor>,
    pub functions: Vec<Function>,
}
