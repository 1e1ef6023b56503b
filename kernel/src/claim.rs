//! What is claimed: every equation of a goal holds under an answer, for a program, in a logic.

use crate::{Part, TermId, Terms, Type, TypeId, VariableId};

worded! {
    /// The three logics, each proving less than the next.
    Logic,
    /// The name in files, flags and certificates.
    name {
        /// Call-time choice (González-Moreno et al. 1999, Def. 4.2).
        Gorc = "gorc",
        /// Run-time choice, with `=` as joinability (Marin 2000, Defs 21, 50, 51).
        Rewriting = "rewriting",
        /// Run-time choice, with `=` as convertibility.
        Conversion = "conversion",
    }
}

impl Logic {
    /// Every logic, the strictest first.
    pub const ALL: &[Logic] = &[Logic::Gorc, Logic::Rewriting, Logic::Conversion];
}

/// The kind of terms that a problem uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Many-sorted terms, with no abstraction and no applied variable.
    FirstOrder,
    /// Untyped terms over constants and [`Head::Apply`](crate::Head::Apply).
    Applicative,
    /// Simply typed λ-terms in η-long β-normal form.
    HigherOrder,
}

/// What a symbol is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// It builds values.
    Constructor,
    /// It may head rules.
    Defined,
    /// A theory interprets it (Marin 2000, §7.1). It builds values where the theory gives them one.
    External,
}

/// An entry of the signature.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// Any text, unique in the signature.
    pub name: String,
    /// Constructor, defined or external.
    pub role: Role,
    /// Of an applicative symbol's type only the number of arguments counts: it is the symbol's arity.
    pub ty: TypeId,
}

/// A free variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    /// A capital letter or `_`, then letters, digits, `_` and `'`.
    pub name: String,
    /// Ignored in an applicative problem.
    pub ty: TypeId,
}

worded! {
    /// How an equation of a goal or a condition relates its sides.
    Operator,
    /// The ASCII spelling.
    symbol {
        /// `=`: the sides join or, in the logic `conversion`, convert.
        Equal = "=",
        /// `==`: the sides join in a value.
        Strict = "==",
        /// `|>`: the left side reduces to the right.
        Reduces = "|>",
        /// `>>`: the left side reduces to the right, which is a value.
        StrictlyReduces = ">>",
    }
}

/// Two closed terms of one type, and how they are to be related.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Equation {
    /// The left side.
    pub left: TermId,
    /// The relation.
    pub operator: Operator,
    /// The right side.
    pub right: TermId,
}

impl Equation {
    /// The left side and the right.
    pub(crate) fn sides(&self) -> [TermId; 2] {
        [self.left, self.right]
    }
}

/// `left -> right if conditions`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// Every variable of the rule, once. A proof's substitution follows this order.
    pub variables: Vec<VariableId>,
    /// A pattern with a defined symbol at its head.
    pub left: TermId,
    /// It may have variables that the left side lacks.
    pub right: TermId,
    /// All must hold, unless the shape says otherwise.
    pub conditions: Vec<Equation>,
    /// How the conditions combine. It is empty for a plain conjunction.
    pub shape: Vec<Part>,
}

impl Rule {
    /// The rule with these parts.
    pub fn new(
        variables: Vec<VariableId>,
        left: TermId,
        right: TermId,
        conditions: Vec<Equation>,
    ) -> Rule {
        Rule {
            variables,
            left,
            right,
            conditions,
            shape: Vec::new(),
        }
    }

    /// The sides of the rule and of its conditions.
    pub(crate) fn terms(&self) -> Vec<TermId> {
        let mut terms = vec![self.left, self.right];
        for condition in &self.conditions {
            terms.extend(condition.sides());
        }
        terms
    }
}

/// A signature, a program and a goal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The kind of terms.
    pub dialect: Dialect,
    /// The types, each once.
    pub types: Vec<Type>,
    /// The signature.
    pub symbols: Vec<Symbol>,
    /// The variables of the rules and the goal and, in a claim, of the answer and the proof.
    pub variables: Vec<Variable>,
    /// The terms of the rules and the goal and, in a claim, of the answer and the proof.
    pub terms: Terms,
    /// The program.
    pub rules: Vec<Rule>,
    /// All must hold, unless the shape says otherwise.
    pub goal: Vec<Equation>,
    /// How the equations of the goal combine. It is empty for a plain conjunction.
    pub shape: Vec<Part>,
}

impl Problem {
    /// A problem with nothing in it.
    pub fn new(dialect: Dialect) -> Problem {
        Problem {
            dialect,
            types: Vec::new(),
            symbols: Vec::new(),
            variables: Vec::new(),
            terms: Terms::default(),
            rules: Vec::new(),
            goal: Vec::new(),
            shape: Vec::new(),
        }
    }
}

/// What an answer leaves open. It is stated as it reads after the answer is applied.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hypothesis {
    /// The equation that is assumed.
    pub equation: Equation,
    /// The theory that must discharge it, or `None` for a flex-flex pair, which always has a solution.
    pub theory: Option<String>,
}

/// The statement that the goal holds under the answer, applied once and simultaneously.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// What "holds" means.
    pub logic: Logic,
    /// The user's program and goal.
    pub problem: Problem,
    /// A variable that is not listed stands for itself.
    pub answer: Vec<(VariableId, TermId)>,
    /// What the proof may assume.
    pub hypotheses: Vec<Hypothesis>,
}

impl Claim {
    /// A claim without hypotheses.
    pub fn new(logic: Logic, problem: Problem, answer: Vec<(VariableId, TermId)>) -> Claim {
        Claim {
            logic,
            problem,
            answer,
            hypotheses: Vec::new(),
        }
    }
}
