//! A certificate as both encodings lay it out. The order of fields here is the order in a file.

use std::borrow::Cow;

use narrowcert_kernel as kernel;
use narrowcert_kernel::{
    Claim, Dialect, Logic, Operator, Part, Problem, Role, StepId, TermId, TypeId, VariableId,
};
use serde::{Deserialize, Serialize};

use crate::names::Word;
use crate::read::{FORMAT, VERSION};
use crate::rows::{StepTable, TermTable};
use crate::{Application, Certificate};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a certificate")]
pub(crate) struct Document<'a> {
    pub format: String,
    pub version: u64,
    pub logic: Word<Logic>,
    pub dialect: Word<Dialect>,
    pub types: Vec<Type<'a>>,
    pub symbols: Vec<Symbol<'a>>,
    pub variables: Vec<Variable<'a>>,
    pub terms: TermTable<'a>,
    pub rules: Vec<Rule>,
    pub goal: Vec<Formula>,
    pub answer: Vec<(u32, u32)>,
    pub hypotheses: Vec<Hypothesis<'a>>,
    pub steps: StepTable<'a>,
    pub conclusions: Vec<u32>,
    pub derivation: Option<Derivation<'a>>,
    pub numerals: Option<(String, String)>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Type<'a> {
    Base(Cow<'a, str>),
    Arrow(u32, u32),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Symbol<'a> {
    name: Cow<'a, str>,
    role: Word<Role>,
    r#type: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Variable<'a> {
    name: Cow<'a, str>,
    r#type: u32,
}

/// A member of a goal or of a rule's conditions.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Formula {
    Equation(Equation),
    Connective(Word<Part>),
}

/// The equations with the connectives between them.
fn interleaved(shape: &[Part], equations: impl IntoIterator<Item = Equation>) -> Vec<Formula> {
    let mut equations = equations.into_iter().map(Formula::Equation);
    let member = |&part| {
        if part == Part::Equation {
            equations.next()
        } else {
            Some(Formula::Connective(Word(part)))
        }
    };
    let mut members: Vec<Formula> = shape.iter().filter_map(member).collect();
    members.extend(equations);
    members
}

/// The equations, and their shape, which is empty if there is no connective.
fn separated(members: Vec<Formula>) -> (Vec<Equation>, Vec<Part>) {
    let mut equations = Vec::new();
    let mut shape = Vec::new();
    for member in members {
        shape.push(match member {
            Formula::Connective(Word(part)) => part,
            Formula::Equation(equation) => {
                equations.push(equation);
                Part::Equation
            }
        });
    }
    if shape.len() == equations.len() {
        shape = Vec::new();
    }
    (equations, shape)
}

type Equation = (u32, Word<Operator>, u32);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Rule {
    variables: Vec<u32>,
    left: u32,
    right: u32,
    conditions: Vec<Formula>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Hypothesis<'a> {
    equation: Equation,
    theory: Option<Cow<'a, str>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Derivation<'a> {
    calculus: Cow<'a, str>,
    options: Cow<'a, [String]>,
    labels: Cow<'a, [String]>,
    steps: Vec<(u16, u32, Option<u32>, u32, u32)>,
    bindings: Vec<(u32, u32)>,
    origins: Cow<'a, [u32]>,
}

fn each<A, B>(items: impl IntoIterator<Item = A>, convert: impl FnMut(A) -> B) -> Vec<B> {
    items.into_iter().map(convert).collect()
}

impl<'a> Document<'a> {
    /// A document with no steps.
    pub fn of_claim(claim: &'a Claim) -> Document<'a> {
        let problem = &claim.problem;
        let equation = |e: &kernel::Equation| (e.left.0, Word(e.operator), e.right.0);
        let formulas = |shape, equations: &[kernel::Equation]| {
            interleaved(shape, equations.iter().map(equation))
        };
        Document {
            format: FORMAT.to_owned(),
            version: VERSION,
            logic: Word(claim.logic),
            dialect: Word(problem.dialect),
            types: each(&problem.types, |ty| match ty {
                kernel::Type::Base(name) => Type::Base(name.into()),
                kernel::Type::Arrow(from, to) => Type::Arrow(from.0, to.0),
            }),
            symbols: each(&problem.symbols, |s| Symbol {
                name: (&s.name).into(),
                role: Word(s.role),
                r#type: s.ty.0,
            }),
            variables: each(&problem.variables, |v| Variable {
                name: (&v.name).into(),
                r#type: v.ty.0,
            }),
            terms: TermTable(Cow::Borrowed(&problem.terms)),
            rules: each(&problem.rules, |rule| Rule {
                variables: each(&rule.variables, |variable| variable.0),
                left: rule.left.0,
                right: rule.right.0,
                conditions: formulas(&rule.shape, &rule.conditions),
            }),
            goal: formulas(&problem.shape, &problem.goal),
            answer: each(&claim.answer, |(variable, value)| (variable.0, value.0)),
            hypotheses: each(&claim.hypotheses, |hypothesis| Hypothesis {
                equation: equation(&hypothesis.equation),
                theory: hypothesis.theory.as_ref().map(Cow::from),
            }),
            steps: StepTable(Cow::default()),
            conclusions: Vec::new(),
            derivation: None,
            numerals: None,
        }
    }
}

impl<'a> From<&'a Certificate> for Document<'a> {
    fn from(certificate: &'a Certificate) -> Document<'a> {
        let proof = &certificate.proof;
        Document {
            steps: StepTable(Cow::Borrowed(proof)),
            conclusions: each(&proof.conclusions, |step| step.0),
            derivation: certificate
                .derivation
                .as_ref()
                .map(|derivation| Derivation {
                    calculus: (&derivation.calculus).into(),
                    options: (&derivation.options).into(),
                    labels: (&derivation.labels).into(),
                    steps: each(&derivation.steps, |s| {
                        (s.label, s.equation, s.rule, s.choice, s.bindings)
                    }),
                    bindings: each(&derivation.bindings, |(variable, value)| {
                        (*variable, value.0)
                    }),
                    origins: (&derivation.origins).into(),
                }),
            numerals: certificate.numerals.clone(),
            ..Document::of_claim(&certificate.claim)
        }
    }
}

impl From<Document<'_>> for Certificate {
    fn from(document: Document<'_>) -> Certificate {
        let equation = |(left, Word(operator), right): Equation| kernel::Equation {
            left: TermId(left),
            operator,
            right: TermId(right),
        };
        let mut problem = Problem::new(document.dialect.0);
        problem.types = each(document.types, |ty| match ty {
            Type::Base(name) => kernel::Type::Base(name.into()),
            Type::Arrow(from, to) => kernel::Type::Arrow(TypeId(from), TypeId(to)),
        });
        problem.symbols = each(document.symbols, |s| kernel::Symbol {
            name: s.name.into(),
            role: s.role.0,
            ty: TypeId(s.r#type),
        });
        problem.variables = each(document.variables, |v| kernel::Variable {
            name: v.name.into(),
            ty: TypeId(v.r#type),
        });
        problem.terms = document.terms.0.into_owned();
        problem.rules = each(
            document.rules,
            |Rule {
                 variables,
                 left,
                 right,
                 conditions,
             }| {
                let variables = each(variables, VariableId);
                let (conditions, shape) = separated(conditions);
                let mut rule = kernel::Rule::new(
                    variables,
                    TermId(left),
                    TermId(right),
                    each(conditions, equation),
                );
                rule.shape = shape;
                rule
            },
        );
        let (goal, shape) = separated(document.goal);
        problem.goal = each(goal, equation);
        problem.shape = shape;
        let answer = each(document.answer, |(variable, value)| {
            (VariableId(variable), TermId(value))
        });
        let mut claim = Claim::new(document.logic.0, problem, answer);
        claim.hypotheses = each(document.hypotheses, |hypothesis| kernel::Hypothesis {
            equation: equation(hypothesis.equation),
            theory: hypothesis.theory.map(String::from),
        });
        let mut proof = document.steps.0.into_owned();
        proof.conclusions = each(document.conclusions, StepId);
        let derivation = document.derivation.map(|derivation| crate::Derivation {
            calculus: derivation.calculus.into(),
            options: derivation.options.into(),
            labels: derivation.labels.into(),
            steps: each(
                derivation.steps,
                |(label, equation, rule, choice, bindings)| Application {
                    label,
                    equation,
                    rule,
                    choice,
                    bindings,
                },
            ),
            bindings: each(derivation.bindings, |(variable, value)| {
                (variable, TermId(value))
            }),
            origins: derivation.origins.into(),
        });
        Certificate {
            claim,
            proof,
            derivation,
            numerals: document.numerals,
        }
    }
}
