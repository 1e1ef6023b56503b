//! A separate evaluator: terms as trees, and the relations by exhaustive search from their definitions.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use narrowcert_kernel::*;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tree(Head, Vec<Tree>);

type Substitution = HashMap<VariableId, Tree>;

impl Tree {
    fn map(&self, depth: u16, each: &dyn Fn(Head, Vec<Tree>, u16) -> Option<Tree>) -> Option<Tree> {
        let inner = depth + u16::from(matches!(self.0, Head::Lambda(_)));
        each(
            self.0,
            self.1
                .iter()
                .map(|part| part.map(inner, each))
                .collect::<Option<_>>()?,
            depth,
        )
    }

    /// Renumbers the loose variables, or fails if one has no new number.
    fn rename(&self, new: &dyn Fn(u16) -> Option<u16>) -> Option<Tree> {
        self.map(0, &|head, parts, depth| match head {
            Head::Bound(index, ty) if index >= depth => {
                Some(Tree(Head::Bound(new(index - depth)? + depth, ty), parts))
            }
            _ => Some(Tree(head, parts)),
        })
    }

    /// One β-step at a time, after moving the function under `depth` binders.
    fn apply(&self, depth: u16, arguments: Vec<Tree>) -> Option<Tree> {
        arguments.iter().try_fold(
            self.rename(&|index| Some(index + depth))?,
            |function, argument| {
                function
                    .1
                    .first()?
                    .map(0, &|head, parts, depth| match head {
                        Head::Bound(index, _) if index == depth => argument.apply(depth, parts),
                        Head::Bound(index, ty) if index > depth => {
                            Some(Tree(Head::Bound(index - 1, ty), parts))
                        }
                        _ => Some(Tree(head, parts)),
                    })
            },
        )
    }

    fn under(&self, substitution: &Substitution) -> Tree {
        let result = self.map(0, &|head, parts, depth| match head {
            Head::Variable(x) if substitution.contains_key(&x) => {
                substitution[&x].apply(depth, parts)
            }
            _ => Some(Tree(head, parts)),
        });
        result.expect("the kernel accepted an ill-typed substitution")
    }

    fn any(&self, test: &dyn Fn(Head) -> bool) -> bool {
        test(self.0) || self.1.iter().any(|part| part.any(test))
    }

    /// The head under the abstractions, and their types.
    fn core(&self) -> (Head, Vec<TypeId>) {
        let Head::Lambda(ty) = self.0 else {
            return (self.0, Vec::new());
        };
        let (head, inner) = self.1[0].core();
        (head, [vec![ty], inner].concat())
    }

    fn abstracted(self, binders: &[TypeId]) -> Tree {
        binders
            .iter()
            .rfold(self, |body, &ty| Tree(Head::Lambda(ty), vec![body]))
    }

    /// Matches this pattern, `depth` binders down, in Miller's way.
    fn matches(&self, term: &Tree, depth: u16, substitution: &mut Substitution) -> bool {
        let Head::Variable(variable) = self.0 else {
            let depth = depth + u16::from(matches!(self.0, Head::Lambda(_)));
            return self.0 == term.0
                && self
                    .1
                    .iter()
                    .zip(&term.1)
                    .all(|(l, t)| l.matches(t, depth, substitution));
        };
        let bound = self.1.iter().map(|argument| match argument.core() {
            (Head::Bound(index, ty), binders) => (index - binders.len() as u16, ty),
            _ => panic!("the kernel accepted a left-hand side that is no pattern"),
        });
        let (indices, types): (Vec<u16>, Vec<TypeId>) = bound.unzip();
        let body = term.rename(&|index| match index.checked_sub(depth) {
            Some(outside) => Some(outside + indices.len() as u16),
            None => indices
                .iter()
                .rev()
                .position(|&own| own == index)
                .map(|at| at as u16),
        });
        let value = body.map(|body| body.abstracted(&types));
        value.is_some_and(|value| *substitution.entry(variable).or_insert(value.clone()) == value)
    }
}

pub struct Naive<'a> {
    claim: &'a Claim,
    /// The claim's terms. Extra variables range over them, since a proof can use no others.
    trees: Vec<Tree>,
    /// A class for each of `trees`, under the conversions found so far.
    classes: Vec<usize>,
    /// A solution of the flex-flex hypotheses.
    solution: Substitution,
    work: Cell<usize>,
    /// Whether a search was cut short, so that "not found" proves nothing.
    cut: Cell<bool>,
}

impl<'a> Naive<'a> {
    pub fn new(claim: &'a Claim) -> Naive<'a> {
        let mut trees: Vec<Tree> = Vec::new();
        for (_, head, parts) in claim.problem.terms.iter() {
            trees.push(Tree(
                head,
                parts
                    .iter()
                    .map(|part| trees[part.index()].clone())
                    .collect(),
            ));
        }
        let mut solution = Substitution::new();
        for side in claim
            .hypotheses
            .iter()
            .flat_map(|open| [open.equation.left, open.equation.right])
        {
            let (Head::Variable(variable), _) = trees[side.index()].core() else {
                continue;
            };
            let mut ty = claim.problem.variables[variable.index()].ty;
            let mut binders = Vec::new();
            while let Type::Arrow(from, to) = claim.problem.types[ty.index()] {
                binders.push(from);
                ty = to;
            }
            let constant = Tree(Head::Variable(VariableId(u32::MAX - ty.0)), Vec::new());
            solution.insert(variable, constant.abstracted(&binders));
        }
        let classes = (0..trees.len()).collect();
        let mut naive = Naive {
            claim,
            trees,
            classes,
            solution,
            work: Cell::new(0),
            cut: Cell::new(false),
        };
        while claim.logic == Logic::Conversion && naive.merge_classes() {}
        naive
    }

    /// Whether the goal holds under the answer, and every fact of the proof too. `None` if the search gave up.
    pub fn confirms(&self, proof: &Proof) -> Option<bool> {
        let answer = self
            .claim
            .answer
            .iter()
            .map(|&(x, value)| (x, self.tree(value).clone()))
            .collect();
        let holds = |(s, relation, t): (Tree, Relation, Tree)| {
            self.work.set(0);
            self.holds(
                &s.under(&self.solution),
                relation,
                &t.under(&self.solution),
                6,
            )
        };
        let mut goal = self.claim.problem.goal.iter().map(|e| {
            holds((
                self.tree(e.left).under(&answer),
                self.relation(e.operator),
                self.tree(e.right).under(&answer),
            ))
        });
        let facts = (0..).map_while(|id| proof.fact(StepId(id)));
        let facts = facts.map(|fact| {
            (
                self.tree(fact.left).clone(),
                fact.relation,
                self.tree(fact.right).clone(),
            )
        });
        // Outside `conversion` no goal can rest on a fact of that relation.
        let mut facts =
            facts.filter(|f| f.1 != Relation::Converts || self.claim.logic == Logic::Conversion);
        let found = formula(&mut self.claim.problem.shape.iter(), &mut goal)
            && goal.all(|is| is)
            && facts.all(holds);
        (found || !self.cut.get()).then_some(found)
    }

    fn tree(&self, term: TermId) -> &Tree {
        &self.trees[term.index()]
    }

    fn relation(&self, operator: Operator) -> Relation {
        match operator.symbol() {
            "=" if self.claim.logic == Logic::Conversion => Relation::Converts,
            "=" => Relation::Joins,
            "==" => Relation::StrictlyJoins,
            "|>" => Relation::Reduces,
            _ => Relation::StrictlyReduces,
        }
    }

    fn gives_up(&self, depth: usize) -> bool {
        self.work.set(self.work.get() + 1);
        let over = depth == 0 || self.work.get() > 600;
        self.cut.set(self.cut.get() || over);
        over
    }

    fn is_call(&self, head: Head) -> bool {
        matches!(head, Head::Symbol(f) if self.claim.problem.symbols[f.index()].role == Role::Defined)
    }

    fn is_value(&self, term: &Tree) -> bool {
        let mut head = term;
        let mut arguments = Vec::new();
        while head.0 == Head::Apply {
            arguments.push(&head.1[1]);
            head = &head.1[0];
        }
        arguments.extend(&head.1);
        let saturated = match head.0 {
            Head::Symbol(symbol) => {
                let result = |ty: &TypeId| match self.claim.problem.types[ty.index()] {
                    Type::Arrow(_, to) => Some(to),
                    Type::Base(_) => None,
                };
                let types = std::iter::successors(
                    Some(self.claim.problem.symbols[symbol.index()].ty),
                    result,
                );
                types.count() == arguments.len() + 1
            }
            other => other != Head::Bottom,
        };
        saturated
            && !self.is_call(head.0)
            && arguments.iter().all(|argument| self.is_value(argument))
    }

    fn holds(&self, s: &Tree, relation: Relation, t: &Tree, depth: usize) -> bool {
        let gorc = self.claim.logic == Logic::Gorc;
        let reach = |term| {
            if gorc {
                self.approximations(term, depth)
            } else {
                self.reducts(term, depth)
            }
        };
        match relation {
            Relation::Reduces | Relation::Approximates => reach(s).contains(t),
            Relation::StrictlyReduces => self.is_value(t) && reach(s).contains(t),
            Relation::Joins => !reach(s).is_disjoint(&reach(t)),
            Relation::StrictlyJoins => reach(s)
                .intersection(&reach(t))
                .any(|common| self.is_value(common)),
            _ => {
                let class = |term| {
                    self.trees
                        .iter()
                        .position(|known| known == term)
                        .map(|at| self.classes[at])
                };
                (class(s).is_some() && class(s) == class(t))
                    || (s.0 == t.0
                        && s.1
                            .iter()
                            .zip(&t.1)
                            .all(|(a, b)| self.holds(a, relation, b, depth)))
                    || self.holds(s, Relation::Joins, t, depth)
            }
        }
    }

    /// Merges the classes of terms that convert, and says whether there were any.
    fn merge_classes(&mut self) -> bool {
        let before = self.classes.clone();
        for (a, b) in (0..self.trees.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let from = self.classes[a];
            let to = self.classes[b];
            self.work.set(0);
            if from != to && self.holds(&self.trees[a], Relation::Converts, &self.trees[b], 6) {
                self.classes
                    .iter_mut()
                    .filter(|class| **class == from)
                    .for_each(|class| *class = to);
            }
        }
        before != self.classes
    }

    /// The right-hand sides of the rule instances that have `term` on the left and whose conditions hold.
    fn contracta(&self, term: &Tree, depth: usize) -> Vec<Tree> {
        let mut found = Vec::new();
        for rule in &self.claim.problem.rules {
            let mut matched = Substitution::new();
            if !self.tree(rule.left).matches(term, 0, &mut matched) || self.gives_up(depth) {
                continue;
            }
            let mut instances = vec![matched.clone()];
            for &extra in rule
                .variables
                .iter()
                .filter(|variable| !matched.contains_key(variable))
            {
                self.cut
                    .set(self.cut.get() || self.claim.problem.dialect == Dialect::HigherOrder);
                let allowed = |value: &&Tree| match self.claim.logic {
                    Logic::Gorc => !value.any(&|head| self.is_call(head)),
                    _ => self.claim.problem.dialect != Dialect::HigherOrder,
                };
                let bind = |base: &Substitution, value: &Tree| {
                    base.clone()
                        .into_iter()
                        .chain([(extra, value.clone())])
                        .collect()
                };
                let extended = instances
                    .iter()
                    .flat_map(|base| self.trees.iter().filter(allowed).map(|v| bind(base, v)));
                instances = extended.take_while(|_| !self.gives_up(depth)).collect();
            }
            for instance in &instances {
                let side = |term| self.tree(term).under(instance);
                let holds = |c: &Equation| {
                    self.holds(
                        &side(c.left),
                        self.relation(c.operator),
                        &side(c.right),
                        depth - 1,
                    )
                };
                let mut conditions = rule.conditions.iter().map(holds);
                let applies =
                    formula(&mut rule.shape.iter(), &mut conditions) && conditions.all(|is| is);
                if applies {
                    found.push(side(rule.right));
                }
            }
        }
        found
    }

    fn one_step(&self, term: &Tree, depth: usize) -> Vec<Tree> {
        let mut found = self.contracta(term, depth);
        for (at, part) in term.1.iter().enumerate() {
            for reduct in self
                .one_step(part, depth)
                .into_iter()
                .take_while(|_| !self.gives_up(1))
            {
                found.push(Tree(
                    term.0,
                    [&term.1[..at], &[reduct], &term.1[at + 1..]].concat(),
                ));
            }
        }
        found
    }

    fn reducts(&self, term: &Tree, depth: usize) -> HashSet<Tree> {
        let mut seen = HashSet::from([term.clone()]);
        let mut level = vec![term.clone()];
        for remaining in (0..8).rev() {
            let next = level.iter().flat_map(|term| self.one_step(term, depth));
            level = next.filter(|reduct| seen.insert(reduct.clone())).collect();
            if level.is_empty() || self.gives_up(remaining) {
                break;
            }
        }
        seen
    }

    /// The denotation of `term`: each argument is evaluated once, before the call.
    fn approximations(&self, term: &Tree, depth: usize) -> HashSet<Tree> {
        let mut calls = vec![Vec::new()];
        for part in &term.1 {
            let values = self.approximations(part, depth);
            let longer = calls.iter().flat_map(|before| {
                values
                    .iter()
                    .map(|v| [&before[..], std::slice::from_ref(v)].concat())
            });
            calls = longer.take_while(|_| !self.gives_up(1)).collect();
        }
        let mut found = HashSet::from([Tree(Head::Bottom, Vec::new())]);
        for call in calls.into_iter().map(|arguments| Tree(term.0, arguments)) {
            if self.is_call(term.0) {
                found.extend(
                    self.contracta(&call, depth)
                        .iter()
                        .flat_map(|body| self.approximations(body, depth - 1)),
                );
            } else {
                found.insert(call);
            }
        }
        found
    }
}

/// The truth of a well-formed shape up to its closing bracket, by recursive descent.
fn formula(shape: &mut std::slice::Iter<Part>, equations: &mut dyn Iterator<Item = bool>) -> bool {
    let mut all = true;
    loop {
        match shape.next() {
            None | Some(Part::Close) => return all,
            Some(Part::Or | Part::OrElse) => return formula(shape, equations) || all,
            Some(Part::Open) => all &= formula(shape, equations),
            Some(Part::Equation) => all &= equations.next().unwrap(),
            Some(part) => all &= *part != Part::False,
        }
    }
}
