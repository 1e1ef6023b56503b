//! Whether a certificate is about the program and the goal that the user has in mind.

use std::collections::{HashMap, HashSet};

use narrowcert::certs::Certificate;
use narrowcert::constraints;
use narrowcert::kernel::{Equation, Head, Problem, Role, Symbol, TermId, Type, TypeId, VariableId};
use narrowcert::syntax::{Goal, Printer, Program};

use crate::output::Failure;

/// Compares parts of two problems: symbols by name, and variables up to one renaming.
struct Comparison<'a> {
    claimed: &'a Problem,
    wanted: &'a Problem,
    renaming: HashMap<VariableId, VariableId>,
    images: HashSet<VariableId>,
    seen: HashSet<(TermId, TermId)>,
    /// Whether variables must keep their names, as a goal's must: the answer speaks of them.
    by_name: bool,
}

impl<'a> Comparison<'a> {
    fn new(claimed: &'a Problem, wanted: &'a Problem, by_name: bool) -> Comparison<'a> {
        let (renaming, images, seen) = Default::default();
        Comparison {
            claimed,
            wanted,
            renaming,
            images,
            seen,
            by_name,
        }
    }

    fn types(&self, a: TypeId, b: TypeId) -> bool {
        let (mut pending, mut seen) = (vec![(a, b)], HashSet::new());
        while let Some((a, b)) = pending.pop() {
            match (
                &self.claimed.types[a.index()],
                &self.wanted.types[b.index()],
            ) {
                _ if !seen.insert((a, b)) => {}
                (&Type::Arrow(s, t), &Type::Arrow(u, v)) => pending.extend([(s, u), (t, v)]),
                (a, b) if a == b => {}
                _ => return false,
            }
        }
        true
    }

    fn variables(&mut self, x: VariableId, y: VariableId) -> bool {
        if let Some(&image) = self.renaming.get(&x) {
            return image == y;
        }
        let (a, b) = (
            &self.claimed.variables[x.index()],
            &self.wanted.variables[y.index()],
        );
        self.renaming.insert(x, y);
        self.images.insert(y) && self.types(a.ty, b.ty) && (!self.by_name || a.name == b.name)
    }

    fn terms(&mut self, s: TermId, t: TermId) -> bool {
        let (claimed, wanted, mut pending) = (self.claimed, self.wanted, vec![(s, t)]);
        while let Some((s, t)) = pending.pop() {
            let (Some((f, xs)), Some((g, ys))) = (claimed.terms.get(s), wanted.terms.get(t)) else {
                return false;
            };
            let heads_agree = match (f, g) {
                _ if !self.seen.insert((s, t)) => continue,
                (Head::Symbol(f), Head::Symbol(g)) => {
                    claimed.symbols[f.index()].name == wanted.symbols[g.index()].name
                }
                (Head::Variable(x), Head::Variable(y)) => self.variables(x, y),
                (Head::Bound(i, _), Head::Bound(j, _)) => i == j,
                (Head::Lambda(a), Head::Lambda(b)) => self.types(a, b),
                _ => f == g,
            };
            if !heads_agree || xs.len() != ys.len() {
                return false;
            }
            pending.extend(xs.iter().copied().zip(ys.iter().copied()));
        }
        true
    }

    fn equations(&mut self, claimed: &[Equation], wanted: &[Equation]) -> bool {
        let mut same = |(a, b): (&Equation, &Equation)| {
            a.operator == b.operator && self.terms(a.left, b.left) && self.terms(a.right, b.right)
        };
        claimed.len() == wanted.len() && claimed.iter().zip(wanted).all(&mut same)
    }
}

fn rule_difference(claimed: &Problem, wanted: &Problem) -> Option<String> {
    if claimed.rules.len() != wanted.rules.len() {
        return Some(format!(
            "it has {} rules, not {}",
            claimed.rules.len(),
            wanted.rules.len()
        ));
    }
    for (number, (a, b)) in (1..).zip(claimed.rules.iter().zip(&wanted.rules)) {
        let mut comparison = Comparison::new(claimed, wanted, false);
        if !(comparison.terms(a.left, b.left)
            && comparison.terms(a.right, b.right)
            && a.shape == b.shape
            && comparison.equations(&a.conditions, &b.conditions))
        {
            return Some(format!(
                "its rule {number} is `{}`",
                Printer::new(claimed).budget(60).rule(a)
            ));
        }
    }
    None
}

fn symbol_difference(claimed: &Problem, wanted: &Problem) -> Option<String> {
    let known: HashMap<&str, _> = wanted
        .symbols
        .iter()
        .map(|symbol| (symbol.name.as_str(), symbol))
        .collect();
    let differs = claimed
        .symbols
        .iter()
        .find(|a| match known.get(a.name.as_str()) {
            Some(b) => {
                a.role != b.role || !Comparison::new(claimed, wanted, false).types(a.ty, b.ty)
            }
            // Solvers bring in numbers.
            None if a.role == Role::External => {
                let is_number = matches!(
                    constraints::Head::external(&a.name, 0),
                    constraints::Head::Number(_)
                );
                !(is_number
                    && known.get("pi").is_some_and(|pi| {
                        pi.role == a.role
                            && Comparison::new(claimed, wanted, false).types(a.ty, pi.ty)
                    }))
            }
            None => a.role != Role::Constructor,
        });
    differs.map(|symbol| {
        format!(
            "its symbol `{}` has another type or role",
            symbol.name.escape_debug()
        )
    })
}

/// What `check --program` and `--goal` ask for.
pub struct Wanted<'a> {
    pub program: Option<&'a Program>,
    pub goal: Option<&'a str>,
}

impl Wanted<'_> {
    /// How a certificate that the kernel has accepted differs from what is wanted, if it does.
    pub fn difference(&self, certificate: &Certificate) -> Result<Option<String>, Failure> {
        let claimed = &certificate.claim.problem;
        let own;
        let program = match (self.program, self.goal) {
            (Some(program), _) => program,
            (None, None) => return Ok(None),
            (None, Some(_)) => {
                let numerals = certificate.numeral_names();
                own = Program::parse(
                    "the certificate's program",
                    &Printer::new(claimed).numerals(numerals.as_ref()).program(),
                )?;
                &own
            }
        };
        let stated = Printer::new(claimed).numerals(program.numerals());
        let goals: Vec<Goal> = match self.goal {
            Some(text) => vec![program.parse_goal(text)?],
            None if program.goals().is_empty() => program
                .parse_goal(&stated.budget(1 << 22).goal())
                .into_iter()
                .collect(),
            None => program.goals().to_vec(),
        };
        let mut last = None;
        for wanted in goals
            .iter()
            .filter_map(|goal| program.elaborate(Some(goal), Some(claimed.dialect)).ok())
        {
            let mut comparison = Comparison::new(claimed, &wanted.problem, true);
            if claimed.shape == wanted.problem.shape
                && comparison.equations(&claimed.goal, &wanted.problem.goal)
            {
                last = Some(
                    rule_difference(claimed, &wanted.problem)
                        .or_else(|| symbol_difference(claimed, &wanted.problem)),
                );
            }
            if last == Some(None) {
                return Ok(None);
            }
        }
        // If no goal fits, the program is still the likelier cause.
        let in_program = || {
            let is_pi = |symbol: &Symbol| symbol.name == "pi" && symbol.role == Role::External;
            if claimed.symbols.iter().any(is_pi) && !program.has_constraints() {
                return Some("it has constraints, and the file has none".to_owned());
            }
            rule_difference(
                claimed,
                &program
                    .elaborate(goals.first(), Some(claimed.dialect))
                    .ok()?
                    .problem,
            )
        };
        Ok(Some(match last.flatten().or_else(in_program) {
            Some(difference) => format!("it is about another program: {difference}"),
            None => {
                goals
                    .iter()
                    .try_for_each(|goal| program.elaborate(Some(goal), None).map(drop))?;
                let hint = if self.goal.is_none() {
                    "; to accept a goal that is not in the file, name it with --goal"
                } else {
                    ""
                };
                format!(
                    "it is about another goal, `{}`{hint}",
                    stated.budget(60).goal()
                )
            }
        }))
    }
}
