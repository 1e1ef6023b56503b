//! The judgements "this is a model of the rules" and "no assignment meets these equations".

use std::collections::HashMap;

use super::store::{parts, passed, subterms};
use super::{Fuel, Model};
use crate::reason::{Reason, entry, require};
use crate::{Claim, Dialect, Equation, Head, Logic, Operator, Problem, TermId, Terms, Type};

/// A set of elements is one machine word.
const MOST_ELEMENTS: usize = 64;

/// The number of arguments of each table of a model.
pub fn table_arities(problem: &Problem) -> Vec<usize> {
    if problem.dialect == Dialect::Applicative {
        let mut arities = vec![0; problem.symbols.len()];
        arities.push(2);
        return arities;
    }
    let mut of_types: Vec<usize> = Vec::new();
    for ty in &problem.types {
        of_types.push(match ty {
            Type::Arrow(_, result) => 1 + of_types.get(result.index()).unwrap_or(&0),
            Type::Base(_) => 0,
        });
    }
    let types = problem.symbols.iter().map(|symbol| symbol.ty.index());
    types.map(|ty| *of_types.get(ty).unwrap_or(&0)).collect()
}

/// Whether the claim has an equation that may go against the rules, so that a model's order must be symmetric.
pub fn needs_symmetry(claim: &Claim) -> bool {
    let problem = &claim.problem;
    let conditions = problem.rules.iter().flat_map(|rule| &rule.conditions);
    let mut equations = problem.goal.iter().chain(conditions);
    claim.logic == Logic::Conversion && equations.any(|it| it.operator == Operator::Equal)
}

/// A model that has been checked: a preorder, with monotone tables, in which the rules go down.
#[derive(Clone, Debug)]
pub struct Interpretation {
    /// For each element, the set of those that it is above, itself included.
    below: Vec<u64>,
    tables: Vec<Vec<u32>>,
}

/// Terms as a program that computes their values. A slot holds a value: first those of the variables,
/// then one for each operation.
struct Evaluator {
    variables: usize,
    /// A table, and the slots of its arguments. ⊥ has none, and is the element 0.
    operations: Vec<(Option<usize>, Vec<usize>)>,
    /// Each equation, over slots.
    equations: Vec<(usize, Operator, usize)>,
}

impl Interpretation {
    /// Checks that `model` is a model of the rules of a well-formed problem.
    pub fn new(
        problem: &Problem,
        model: &Model,
        fuel: &mut Fuel,
    ) -> Result<Interpretation, Reason> {
        let interpretation = Interpretation {
            below: preorder(&model.order)?,
            tables: model.tables.clone(),
        };
        let arities = table_arities(problem);
        require!(
            arities.len() == model.tables.len(),
            Reason::WrongTableCount {
                expected: arities.len(),
                found: model.tables.len(),
            }
        );
        for (position, (table, arity)) in model.tables.iter().zip(arities).enumerate() {
            interpretation.monotone(position, table, arity, fuel)?;
        }

        // All are paid for first, so that a model that is too large is refused at once.
        let mut evaluators = Vec::new();
        for rule in &problem.rules {
            let mut equations = rule.conditions.clone();
            equations.push(Equation {
                left: rule.left,
                operator: Operator::Reduces,
                right: rule.right,
            });
            evaluators.push(interpretation.evaluator(&problem.terms, &equations, fuel)?);
        }
        for (rule, evaluator) in evaluators.iter().enumerate() {
            let holds = interpretation.always(evaluator, |met| match met {
                [conditions @ .., goes_down] => *goes_down || conditions.contains(&false),
                [] => false,
            })?;
            require!(holds, Reason::RuleGoesUp { rule });
        }
        Ok(interpretation)
    }

    /// Whether no assignment meets all the equations. Their terms may be in a table of their own.
    pub fn refutes(
        &self,
        terms: &Terms,
        equations: &[Equation],
        fuel: &mut Fuel,
    ) -> Result<bool, Reason> {
        let evaluator = self.evaluator(terms, equations, fuel)?;
        self.always(&evaluator, |met| met.contains(&false))
    }

    pub(super) fn is_symmetric(&self) -> bool {
        let elements = 0..self.below.len();
        let is_mutual = |a| (elements.clone()).all(|b| self.is_above(a, b) == self.is_above(b, a));
        elements.clone().all(is_mutual)
    }

    fn below(&self, element: usize) -> u64 {
        self.below.get(element).copied().unwrap_or(0)
    }

    fn is_above(&self, upper: usize, lower: usize) -> bool {
        self.below(upper) >> lower & 1 == 1
    }

    /// Requires a value for each tuple, which goes down when one argument does.
    fn monotone(
        &self,
        position: usize,
        table: &[u32],
        arity: usize,
        fuel: &mut Fuel,
    ) -> Result<(), Reason> {
        let size = self.below.len();
        let are_elements = table.iter().all(|&value| (value as usize) < size);
        require!(
            table.len() as u64 == power(size, arity) && are_elements,
            Reason::BadTable { table: position }
        );
        fuel.spend((table.len() as u64 * size as u64).saturating_mul(arity as u64))?;
        // The distance between two entries whose tuples differ by 1 in the argument at hand.
        let mut stride = 1;
        for _ in 0..arity {
            for (index, &value) in table.iter().enumerate() {
                let argument = index / stride % size;
                for lower in (0..size).filter(|&lower| self.is_above(argument, lower)) {
                    let other = entry("entry", table, index - argument * stride + lower * stride)?;
                    require!(
                        self.is_above(value as usize, *other as usize),
                        Reason::NotMonotone { table: position }
                    );
                }
            }
            stride *= size;
        }
        Ok(())
    }

    /// Compiles some equations, and pays for running them under every assignment.
    fn evaluator(
        &self,
        terms: &Terms,
        equations: &[Equation],
        fuel: &mut Fuel,
    ) -> Result<Evaluator, Reason> {
        let sides: Vec<TermId> = equations.iter().flat_map(Equation::sides).collect();
        let subterms = subterms(terms, &sides, fuel)?;

        // A variable may be stored twice, and has one slot all the same.
        let mut variables = HashMap::new();
        let mut slots = HashMap::new();
        for &term in &subterms {
            if let (Head::Variable(variable), _) = parts(terms, term)? {
                let next = variables.len();
                slots.insert(term, *variables.entry(variable).or_insert(next));
            }
        }
        let mut operations = Vec::new();
        let mut work = 1 + equations.len();
        for &term in &subterms {
            let (head, arguments) = parts(terms, term)?;
            let table = match head {
                Head::Variable(_) => continue,
                Head::Symbol(symbol) => Some(symbol.index()),
                Head::Apply => self.tables.len().checked_sub(1),
                Head::Bottom => None,
                Head::Bound(..) | Head::Lambda(_) => return Err(Reason::OutsideDialect),
            };
            work += 1 + arguments.len();
            let arguments = arguments.iter().map(|&argument| passed(&slots, argument));
            let arguments = arguments.collect::<Result<_, _>>()?;
            slots.insert(term, variables.len() + operations.len());
            operations.push((table, arguments));
        }
        fuel.spend(power(self.below.len(), variables.len()).saturating_mul(work as u64))?;

        let mut over_slots = Vec::new();
        for equation in equations {
            let left = passed(&slots, equation.left)?;
            over_slots.push((left, equation.operator, passed(&slots, equation.right)?));
        }
        Ok(Evaluator {
            variables: variables.len(),
            operations,
            equations: over_slots,
        })
    }

    /// Whether `test` passes under every assignment. It is told which equations are met.
    fn always(&self, code: &Evaluator, test: impl Fn(&[bool]) -> bool) -> Result<bool, Reason> {
        let size = self.below.len();
        let mut slots = vec![0; code.variables];
        let mut met = Vec::new();
        loop {
            for (table, arguments) in &code.operations {
                let mut index = 0;
                for &argument in arguments {
                    index = index * size + entry("slot", &slots, argument)?;
                }
                slots.push(match table {
                    Some(table) => {
                        *entry("entry", entry("table", &self.tables, *table)?, index)? as usize
                    }
                    None => 0,
                });
            }
            met.clear();
            for &(left, operator, right) in &code.equations {
                let left = *entry("slot", &slots, left)?;
                let right = *entry("slot", &slots, right)?;
                met.push(match operator {
                    Operator::Reduces | Operator::StrictlyReduces => self.is_above(left, right),
                    Operator::Equal | Operator::Strict => self.below(left) & self.below(right) != 0,
                });
            }
            if !test(&met) {
                return Ok(false);
            }
            slots.truncate(code.variables);
            if !count_up(&mut slots, size) {
                return Ok(true);
            }
        }
    }
}

/// For each element, the set of those below it, if that is transitive.
fn preorder(order: &[Vec<u32>]) -> Result<Vec<u64>, Reason> {
    require!(
        (1..=MOST_ELEMENTS).contains(&order.len()),
        Reason::WrongModelSize { size: order.len() }
    );
    let mut below = Vec::new();
    for (element, others) in order.iter().enumerate() {
        let mut set = 1 << element;
        for &other in others {
            entry("element", order, other as usize)?;
            set |= 1 << other;
        }
        below.push(set);
    }
    for (element, (set, others)) in below.iter().zip(order).enumerate() {
        for &other in others {
            let further = entry("element", &below, other as usize)?;
            require!(further & !set == 0, Reason::NotTransitive { element });
        }
    }
    Ok(below)
}

/// `base` to the power `exponent`, or the greatest number if that is less.
fn power(base: usize, exponent: usize) -> u64 {
    (base as u64).saturating_pow(u32::try_from(exponent).unwrap_or(u32::MAX))
}

/// Goes to the next assignment, unless this is the last.
fn count_up(digits: &mut [usize], base: usize) -> bool {
    for digit in digits {
        *digit += 1;
        if *digit < base {
            return true;
        }
        *digit = 0;
    }
    false
}
