//! The enlarged system of a proof by determinism: its rules, its side conditions and its overlaps.
//!
//! The *shape* of a term is the part that no rewriting changes, with ⊥ for the rest. A *demand* `s |> q`
//! asks that `s` reach a term of the shape `q`.

use std::collections::HashSet;

use super::Fuel;
use super::store::{Overlay, Store, Substitution};
use crate::reason::{Reason, entry, require};
use crate::{
    Equation, Head, Operator, Problem, Rule, SymbolId, TermId, Terms, TypeId, Variable, VariableId,
};

/// A system whose rules are linear and overlap only at the root. If it is confluent, then the sides of
/// every equation that holds by the program's rules join in it, whatever the operator and the logic.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Enlarged {
    /// What its models must satisfy. The conditions are demands, and it has no goal. A last rule
    /// `X -> ⊥` puts each term above the shapes that it has.
    pub problem: Problem,
    /// For each rule but the last, the position of the program's rule that it comes from.
    pub origins: Vec<usize>,
    /// The overlaps at which the right sides differ.
    pub overlaps: Vec<Overlap>,
    /// What the goal demands.
    pub goal: Demands,
}

/// Two rules, or two copies of one, that apply to one term with different results.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Overlap {
    /// Their positions in the program.
    pub rules: [usize; 2],
    /// The term.
    pub term: TermId,
    /// What the two demand there.
    pub demands: Demands,
}

/// Demands that are to be shown impossible together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Demands {
    /// All of them.
    pub equations: Vec<Equation>,
    /// Two that ask one term for shapes that clash.
    pub clash: Option<[Equation; 2]>,
}

impl Enlarged {
    /// Enlarges a well-formed problem, in which each term with an `erased` symbol at its root becomes ⊥.
    pub fn new(
        problem: &Problem,
        erased: &[SymbolId],
        fuel: &mut Fuel,
    ) -> Result<Enlarged, Reason> {
        let mut store = Store::new(fuel);
        let images = erase(problem, erased, &mut store)?;
        let image = |term: TermId| entry("term", &images, term.index()).copied();

        let mut origins = Vec::new();
        let mut rules = Vec::new();
        for (position, rule) in problem.rules.iter().enumerate() {
            let rule = map_rule(rule, image)?;
            if rule.left != rule.right {
                origins.push(position);
                rules.push(rule);
            }
        }
        let lefts = rules.iter().map(|rule| rule.left).collect();
        let mut system = System { store, lefts };
        for (rule, &origin) in rules.iter_mut().zip(&origins) {
            let matched = system.pattern(rule.left, origin)?;
            let definitions = system.definitions(&rule.conditions, &matched)?;
            rule.right = system.store.substitute(rule.right, &definitions)?;
            rule.conditions = system.demands(&rule.conditions, &definitions)?;
        }
        let goal = map_equations(&problem.goal, image)?;
        let definitions = system.definitions(&goal, &HashSet::new())?;
        let goal = system.demands(&goal, &definitions)?;
        let goal = system.with_clash(goal)?;

        let mut enlarged = Problem {
            terms: Terms::default(),
            goal: Vec::new(),
            ..problem.clone()
        };
        let mut renaming = Substitution::new();
        for (variable, original) in problem.variables.iter().zip(0..) {
            let name = format!("{}'", variable.name);
            let copy = add_variable(&mut enlarged, name, variable.ty);
            let copy = system.store.add(Head::Variable(copy), &[]);
            renaming.insert(VariableId(original), copy);
        }
        let overlaps = system.overlaps(&rules, &origins, &renaming)?;

        let anything = add_variable(&mut enlarged, "X".to_owned(), TypeId(0));
        let left = system.store.add(Head::Variable(anything), &[]);
        let right = system.store.add(Head::Bottom, &[]);
        rules.push(Rule::new(vec![anything], left, right, Vec::new()));
        enlarged.rules = rules;
        enlarged.terms = system.store.terms;
        Ok(Enlarged {
            problem: enlarged,
            origins,
            overlaps,
            goal,
        })
    }
}

/// The position in `store` of each term of the problem, after erasure.
fn erase(problem: &Problem, erased: &[SymbolId], store: &mut Store) -> Result<Vec<TermId>, Reason> {
    for symbol in erased {
        entry("symbol", &problem.symbols, symbol.index())?;
    }
    let erased: HashSet<&SymbolId> = erased.iter().collect();
    let mut images = Vec::new();
    for (_, head, arguments) in problem.terms.iter() {
        store.fuel.visit(arguments.len())?;
        let mut new_arguments = Vec::new();
        for argument in arguments {
            new_arguments.push(*entry("term", &images, argument.index())?);
        }
        images.push(match head {
            Head::Symbol(symbol) if erased.contains(&symbol) => store.add(Head::Bottom, &[]),
            _ => store.add(head, &new_arguments),
        });
    }
    Ok(images)
}

fn add_variable(problem: &mut Problem, name: String, ty: TypeId) -> VariableId {
    problem.variables.push(Variable { name, ty });
    VariableId(problem.variables.len() as u32 - 1)
}

fn map_equations(
    equations: &[Equation],
    mut image: impl FnMut(TermId) -> Result<TermId, Reason>,
) -> Result<Vec<Equation>, Reason> {
    let mut images = Vec::new();
    for equation in equations {
        images.push(Equation {
            left: image(equation.left)?,
            operator: equation.operator,
            right: image(equation.right)?,
        });
    }
    Ok(images)
}

fn map_rule(
    rule: &Rule,
    mut image: impl FnMut(TermId) -> Result<TermId, Reason>,
) -> Result<Rule, Reason> {
    Ok(Rule::new(
        rule.variables.clone(),
        image(rule.left)?,
        image(rule.right)?,
        map_equations(&rule.conditions, image)?,
    ))
}

struct System<'a> {
    store: Store<'a>,
    /// The left sides of the rules that are kept.
    lefts: Vec<TermId>,
}

impl System<'_> {
    /// Requires a linear left side, below whose root no rule applies at a symbol. Returns its variables.
    fn pattern(&mut self, left: TermId, rule: usize) -> Result<HashSet<VariableId>, Reason> {
        require!(
            self.store.head(left)? != Head::Bottom,
            Reason::ErasedRuleRemains { rule }
        );
        // With `eq(X, X) -> yes`, a step in one argument destroys the step at the root.
        let (variables, is_linear) = self.store.variables(left)?;
        require!(is_linear, Reason::RuleNotLinear { rule });
        for term in self.store.subterms(left)? {
            let has_symbol = matches!(self.store.head(term)?, Head::Symbol(_) | Head::Apply);
            require!(
                term == left || !has_symbol || self.store.clashes_with_all(term, &self.lefts)?,
                Reason::InnerOverlap { rule }
            );
        }
        Ok(variables)
    }

    /// Reads each equation with a variable for a side as a definition of that, unless it is `matched` or
    /// has one. Under any solution of the equations, a variable joins with its definition.
    fn definitions(
        &mut self,
        equations: &[Equation],
        matched: &HashSet<VariableId>,
    ) -> Result<Substitution, Reason> {
        let mut definitions = Substitution::new();
        for &Equation { left, right, .. } in equations {
            for (side, other) in [(right, left), (left, right)] {
                if let Head::Variable(variable) = self.store.head(side)?
                    && !matched.contains(&variable)
                    && !definitions.contains_key(&variable)
                {
                    let value = self.store.substitute(other, &definitions)?;
                    definitions.insert(variable, value);
                    break;
                }
            }
        }
        Ok(definitions)
    }

    /// Two terms that join each reach the shape of the other.
    fn demands(
        &mut self,
        equations: &[Equation],
        definitions: &Substitution,
    ) -> Result<Vec<Equation>, Reason> {
        let mut demands = Vec::new();
        let inlined = map_equations(equations, |term| self.store.substitute(term, definitions))?;
        for Equation { left, right, .. } in inlined {
            for (side, other) in [(left, right), (right, left)] {
                let shape = self.shape(other)?;
                if self.store.head(shape)? != Head::Bottom {
                    demands.push(Equation {
                        left: side,
                        operator: Operator::Reduces,
                        right: shape,
                    });
                }
            }
        }
        Ok(demands)
    }

    fn shape(&mut self, term: TermId) -> Result<TermId, Reason> {
        self.store.rebuild(term, |store, part| {
            let has_symbol = matches!(store.head(part)?, Head::Symbol(_) | Head::Apply);
            if has_symbol && store.clashes_with_all(part, &self.lefts)? {
                Ok(part)
            } else {
                Ok(store.add(Head::Bottom, &[]))
            }
        })
    }

    /// Shapes have no variables, so a failed occurs check is no clash: with `inf -> s(inf)`, the term
    /// `inf` reaches both `Y` and `s(Y)`.
    fn with_clash(&mut self, equations: Vec<Equation>) -> Result<Demands, Reason> {
        for (position, &first) in equations.iter().enumerate() {
            self.store.fuel.spend(equations.len() as u64)?;
            for &second in equations.iter().skip(position + 1) {
                if first.left == second.left && self.store.clash(first.right, second.right)? {
                    let clash = Some([first, second]);
                    return Ok(Demands { equations, clash });
                }
            }
        }
        let clash = None;
        Ok(Demands { equations, clash })
    }

    /// Each rule meets a copy of itself too, which finds an extra variable on its right side.
    fn overlaps(
        &mut self,
        rules: &[Rule],
        origins: &[usize],
        renaming: &Substitution,
    ) -> Result<Vec<Overlap>, Reason> {
        let mut overlaps = Vec::new();
        for (position, (rule, &later)) in rules.iter().zip(origins).enumerate() {
            let copy = map_rule(rule, |term| self.store.substitute(term, renaming))?;
            for (other, &earlier) in rules.iter().zip(origins).take(position + 1) {
                let Overlay::Unifier(unifier) = self.store.overlay(copy.left, other.left)? else {
                    continue;
                };
                let mut first = map_rule(other, |term| self.store.substitute(term, &unifier))?;
                let second = map_rule(&copy, |term| self.store.substitute(term, &unifier))?;
                if first.right != second.right {
                    first.conditions.extend(second.conditions);
                    overlaps.push(Overlap {
                        rules: [earlier, later],
                        term: first.left,
                        demands: self.with_clash(first.conditions)?,
                    });
                }
            }
        }
        Ok(overlaps)
    }
}
