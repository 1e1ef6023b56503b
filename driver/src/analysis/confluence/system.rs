//! A program as first-order rewrite rules, on which critical pairs and orders are computed.
//!
//! A higher-order rule fits if its functions are only passed along: `λx. F(x)` is the variable `F`.
//! Elsewhere `F(t)` is kept as an application, and a λ as a symbol. Terms that are equal in this form
//! are equal as λ-terms, and nothing else is concluded from such a rule.

use narrowcert_kernel::{self as kernel, Dialect, Head, Problem, TermId, VariableId};
use narrowcert_syntax::Printer;
use rustc_hash::FxHashMap;

/// The most symbols of a term. It also bounds the depth of every recursion here.
const MAX_SIZE: u32 = 1000;
/// The steps of work that one question may take.
const FUEL: u32 = 300_000;
/// How many symbols of a term a message shows.
const SHOWN: usize = 60;

/// A bound was reached, so the question stays open.
pub(super) struct TooHard;

pub(super) type Bounded<T> = Result<T, TooHard>;

/// A position in the table of terms. Terms are equal just if their positions are.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Tree(u32);

pub(super) type Substitution = FxHashMap<VariableId, Tree>;

/// A rule without its conditions. Its variables are numbered from 0, those of the left side first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct RewriteRule {
    pub left: Tree,
    pub right: Tree,
    pub is_conditional: bool,
    /// Whether the right side has a variable that the left side lacks.
    pub invents: bool,
}

struct Entry {
    head: Head,
    arguments: Vec<Tree>,
    size: u32,
    is_first_order: bool,
}

pub(super) struct RewriteSystem<'a> {
    problem: &'a Problem,
    entries: Vec<Entry>,
    positions: FxHashMap<(Head, Vec<Tree>), Tree>,
    /// The program's rules in order, and then any that follow from them.
    pub rules: Vec<RewriteRule>,
    /// Whether applicative terms are read as first-order ones. That keeps termination (Kennaway et al.
    /// 1996) and confluence (Kahrs 1995), and lets a path order see the symbols.
    is_uncurried: bool,
    fuel: u32,
}

impl<'a> RewriteSystem<'a> {
    pub fn of(problem: &'a Problem) -> Bounded<RewriteSystem<'a>> {
        let mut system = RewriteSystem {
            problem,
            entries: Vec::new(),
            positions: FxHashMap::default(),
            rules: Vec::new(),
            is_uncurried: problem.dialect == Dialect::Applicative && can_uncurry(problem),
            fuel: FUEL,
        };
        for rule in &problem.rules {
            let left = system.read(rule.left, MAX_SIZE)?;
            let right = system.read(rule.right, MAX_SIZE)?;
            let rule = RewriteRule {
                is_conditional: !rule.conditions.is_empty() || !rule.shape.is_empty(),
                ..system.rule(left, right)?
            };
            system.rules.push(rule);
        }
        Ok(system)
    }

    fn read(&mut self, term: TermId, depth_left: u32) -> Bounded<Tree> {
        let depth_left = depth_left.checked_sub(1).ok_or(TooHard)?;
        if let Some(variable) = contracted(self.problem, term) {
            return self.make(Head::Variable(variable), Vec::new());
        }
        let (mut head, parts) = match self.is_uncurried {
            true => spine(self.problem, term),
            false => node(self.problem, term),
        };
        let mut arguments = Vec::new();
        if let Head::Variable(_) = head {
            arguments.push(self.make(head, Vec::new())?);
            head = Head::Apply;
        }
        for part in parts {
            arguments.push(self.read(part, depth_left)?);
        }
        self.make(head, arguments)
    }

    /// The unconditional rule with these sides.
    pub fn rule(&mut self, left: Tree, right: Tree) -> Bounded<RewriteRule> {
        let mut variables = self.occurrences(left);
        let on_the_left = variables.clone();
        variables.extend(self.occurrences(right));
        let mut renaming = Substitution::default();
        for &variable in &variables {
            if !renaming.contains_key(&variable) {
                let number = VariableId(renaming.len() as u32);
                renaming.insert(variable, self.make(Head::Variable(number), Vec::new())?);
            }
        }
        Ok(RewriteRule {
            left: self.instance(left, &renaming)?,
            right: self.instance(right, &renaming)?,
            is_conditional: false,
            invents: variables.iter().any(|x| !on_the_left.contains(x)),
        })
    }

    /// Starts a question.
    pub fn refuel(&mut self) {
        self.fuel = FUEL;
    }

    pub fn spend(&mut self, work: u32) -> Bounded<()> {
        self.fuel = self.fuel.checked_sub(work).ok_or(TooHard)?;
        Ok(())
    }

    pub fn make(&mut self, head: Head, arguments: Vec<Tree>) -> Bounded<Tree> {
        self.spend(1)?;
        let key = (head, arguments);
        if let Some(&known) = self.positions.get(&key) {
            return Ok(known);
        }
        let arguments = key.1.clone();
        let size = 1 + arguments.iter().map(|&part| self.size(part)).sum::<u32>();
        if size > MAX_SIZE {
            return Err(TooHard);
        }
        let has_first_order_head = match head {
            Head::Symbol(_) | Head::Variable(_) => true,
            Head::Apply => self.problem.dialect == Dialect::Applicative,
            _ => false,
        };
        let is_first_order =
            has_first_order_head && arguments.iter().all(|&part| self.is_first_order(part));
        let tree = Tree(self.entries.len() as u32);
        self.entries.push(Entry {
            head,
            arguments,
            size,
            is_first_order,
        });
        self.positions.insert(key, tree);
        Ok(tree)
    }

    pub fn head(&self, tree: Tree) -> Head {
        self.entries[tree.0 as usize].head
    }

    pub fn arguments(&self, tree: Tree) -> &[Tree] {
        &self.entries[tree.0 as usize].arguments
    }

    pub fn size(&self, tree: Tree) -> u32 {
        self.entries[tree.0 as usize].size
    }

    pub fn variable(&self, tree: Tree) -> Option<VariableId> {
        match self.head(tree) {
            Head::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    /// Whether matching and substitution treat the term as they do a first-order one.
    pub fn is_first_order(&self, tree: Tree) -> bool {
        self.entries[tree.0 as usize].is_first_order
    }

    /// Whether that is so of both sides of every rule.
    pub fn has_first_order_rules(&self) -> bool {
        let mut sides = self.rules.iter().flat_map(|rule| [rule.left, rule.right]);
        sides.all(|side| self.is_first_order(side))
    }

    /// Each subterm with its position, the term itself first.
    pub fn subterms(&self, tree: Tree) -> Vec<(Vec<usize>, Tree)> {
        let mut found = Vec::new();
        let mut pending = vec![(Vec::new(), tree)];
        while let Some((path, part)) = pending.pop() {
            for (position, &argument) in self.arguments(part).iter().enumerate().rev() {
                pending.push(([&path[..], &[position]].concat(), argument));
            }
            found.push((path, part));
        }
        found
    }

    /// The variables of a term from left to right, each as often as it occurs.
    pub fn occurrences(&self, tree: Tree) -> Vec<VariableId> {
        let mut found = Vec::new();
        let mut pending = vec![tree];
        while let Some(part) = pending.pop() {
            found.extend(self.variable(part));
            pending.extend(self.arguments(part).iter().rev());
        }
        found
    }

    pub fn is_linear(&self, tree: Tree) -> bool {
        let mut variables = self.occurrences(tree);
        variables.sort_unstable();
        variables.windows(2).all(|pair| pair[0] != pair[1])
    }

    /// The term with `new` at a position.
    pub fn replaced(&mut self, tree: Tree, path: &[usize], new: Tree) -> Bounded<Tree> {
        let Some((&position, rest)) = path.split_first() else {
            return Ok(new);
        };
        let mut arguments = self.arguments(tree).to_vec();
        arguments[position] = self.replaced(arguments[position], rest, new)?;
        self.make(self.head(tree), arguments)
    }

    /// Applies a substitution, once and simultaneously.
    pub fn instance(&mut self, tree: Tree, substitution: &Substitution) -> Bounded<Tree> {
        if let Some(variable) = self.variable(tree) {
            return Ok(substitution.get(&variable).copied().unwrap_or(tree));
        }
        let mut arguments = self.arguments(tree).to_vec();
        for argument in &mut arguments {
            *argument = self.instance(*argument, substitution)?;
        }
        self.make(self.head(tree), arguments)
    }

    /// The rule with variables that no rule has.
    pub fn variant(&mut self, rule: RewriteRule) -> Bounded<RewriteRule> {
        let mut renaming = Substitution::default();
        for variable in [self.occurrences(rule.left), self.occurrences(rule.right)].concat() {
            // A rule has fewer variables than its two sides have symbols.
            let apart = VariableId(variable.0 + 2 * MAX_SIZE);
            renaming.insert(variable, self.make(Head::Variable(apart), Vec::new())?);
        }
        Ok(RewriteRule {
            left: self.instance(rule.left, &renaming)?,
            right: self.instance(rule.right, &renaming)?,
            ..rule
        })
    }

    /// The substitution that takes `pattern` to `tree`, whose variables count as constants.
    pub fn matcher(&self, pattern: Tree, tree: Tree) -> Option<Substitution> {
        if self.variable(pattern).is_none() && self.head(pattern) != self.head(tree) {
            return None;
        }
        let mut found = Substitution::default();
        let mut pending = vec![(pattern, tree)];
        while let Some((pattern, tree)) = pending.pop() {
            if let Some(variable) = self.variable(pattern) {
                if *found.entry(variable).or_insert(tree) != tree {
                    return None;
                }
            } else {
                pending.extend(self.decomposed(pattern, tree)?);
            }
        }
        Some(found)
    }

    /// The most general unifier, in which no variable that is bound occurs in a value.
    pub fn unifier(&mut self, s: Tree, t: Tree) -> Bounded<Option<Substitution>> {
        self.spend(1)?;
        let mut found = Substitution::default();
        let mut pending = vec![(s, t)];
        while let Some((mut s, mut t)) = pending.pop() {
            if !found.is_empty() {
                s = self.instance(s, &found)?;
                t = self.instance(t, &found)?;
            }
            let (variable, value) = match (self.variable(s), self.variable(t)) {
                _ if s == t => continue,
                (_, Some(variable)) => (variable, s),
                (Some(variable), None) => (variable, t),
                (None, None) => match self.decomposed(s, t) {
                    Some(pairs) => {
                        pending.extend(pairs);
                        continue;
                    }
                    None => return Ok(None),
                },
            };
            if self.occurrences(value).contains(&variable) {
                return Ok(None);
            }
            let binding = Substitution::from_iter([(variable, value)]);
            for earlier in found.values_mut() {
                *earlier = self.instance(*earlier, &binding)?;
            }
            found.insert(variable, value);
        }
        Ok(Some(found))
    }

    /// The pairs of arguments of two terms with one head.
    pub fn decomposed(&self, s: Tree, t: Tree) -> Option<Vec<(Tree, Tree)>> {
        let lefts = self.arguments(s);
        let rights = self.arguments(t);
        if self.head(s) != self.head(t) || lefts.len() != rights.len() {
            return None;
        }
        Some(lefts.iter().copied().zip(rights.iter().copied()).collect())
    }

    /// Whether no rule applies at the root of the term, whatever becomes of its arguments.
    pub fn has_stable_root(&self, tree: Tree) -> bool {
        let head = self.head(tree);
        head != Head::Apply && self.rules.iter().all(|rule| self.head(rule.left) != head)
    }

    /// First-order terms as text, with one naming of their variables.
    pub fn texts<const N: usize>(&self, trees: [Tree; N]) -> [String; N] {
        let mut problem = Problem::new(Dialect::FirstOrder);
        problem.types.clone_from(&self.problem.types);
        problem.symbols.clone_from(&self.problem.symbols);
        if self.problem.dialect == Dialect::Applicative && !self.is_uncurried {
            problem.dialect = Dialect::Applicative;
        }
        let mut variables = Vec::new();
        let terms = trees.map(|tree| self.write(tree, &mut problem, &mut variables));
        terms.map(|term| Printer::new(&problem).budget(SHOWN).term(term))
    }

    fn write(&self, tree: Tree, problem: &mut Problem, variables: &mut Vec<VariableId>) -> TermId {
        let mut head = self.head(tree);
        if let Head::Variable(variable) = head {
            if !variables.contains(&variable) {
                variables.push(variable);
                problem.variables.push(kernel::Variable {
                    name: format!("X{}", variables.len()),
                    ty: kernel::TypeId(0),
                });
            }
            let position = variables.iter().position(|&known| known == variable);
            head = Head::Variable(VariableId(position.unwrap_or(0) as u32));
        }
        let mut arguments = Vec::new();
        for &argument in self.arguments(tree) {
            arguments.push(self.write(argument, problem, variables));
        }
        problem.terms.push(head, &arguments)
    }
}

fn node(problem: &Problem, term: TermId) -> (Head, Vec<TermId>) {
    let (head, arguments) = problem.terms.get(term).unwrap_or((Head::Bottom, &[]));
    (head, arguments.to_vec())
}

/// The head and all the arguments of an applicative term.
fn spine(problem: &Problem, mut term: TermId) -> (Head, Vec<TermId>) {
    let mut arguments = Vec::new();
    while let Some((Head::Apply, &[function, argument])) = problem.terms.get(term) {
        arguments.push(argument);
        term = function;
    }
    arguments.reverse();
    (node(problem, term).0, arguments)
}

/// The variable `F`, if the term is `λx̄. F(x̄)` and the `x̄` are of base types.
fn contracted(problem: &Problem, mut term: TermId) -> Option<VariableId> {
    let mut binders = 0;
    while let Some((Head::Lambda(_), &[body])) = problem.terms.get(term) {
        binders += 1;
        term = body;
    }
    let (Head::Variable(variable), arguments) = problem.terms.get(term)? else {
        return None;
    };
    let is_passed = |(index, &argument): (usize, &TermId)| matches!(problem.terms.get(argument), Some((Head::Bound(own, _), [])) if usize::from(own) == index);
    let passes_all =
        arguments.len() == binders && arguments.iter().rev().enumerate().all(is_passed);
    passes_all.then_some(variable)
}

/// Whether the rules apply no variable, and give each symbol the same number of arguments everywhere.
fn can_uncurry(problem: &Problem) -> bool {
    let mut arities = FxHashMap::default();
    let mut visited = rustc_hash::FxHashSet::default();
    let mut pending = Vec::new();
    for rule in &problem.rules {
        pending.extend([rule.left, rule.right]);
    }
    while let Some(term) = pending.pop() {
        if !visited.insert(term) {
            continue;
        }
        let (head, arguments) = spine(problem, term);
        let wanted = match head {
            Head::Symbol(symbol) => *arities.entry(symbol).or_insert(arguments.len()),
            _ => 0,
        };
        if arguments.len() != wanted {
            return false;
        }
        pending.extend(arguments);
    }
    true
}
