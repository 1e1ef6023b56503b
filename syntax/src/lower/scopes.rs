//! Finds out what each name in a clause refers to. A `where` comes after its uses, so the parser cannot.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{Clause, NodeHead, NodeId};
use crate::forms::Form;

/// What a name means, if it is no symbol of the top level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// A position in [`Scopes::variables`].
    Variable(usize),
    /// A local function, numbered within the clause.
    Function(usize),
}

pub(crate) struct Scopes<'a> {
    /// For each node, what its head means. At an abstraction, that is the variable that it binds.
    pub meanings: Vec<Option<Meaning>>,
    /// The names of the clause's own variables, and then one for each binding inside it.
    pub variables: Vec<&'a str>,
    /// For each local rule, the variables that nothing binds and that no rule around it has.
    pub unknowns: FxHashMap<NodeId, Vec<usize>>,
    pub functions: usize,
}

/// A name as the parser has read it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Symbol(u32),
    Variable(u32),
    Bound(u32),
}

/// The clause, or a rule of a local function.
struct RuleScope {
    /// The rule's node and the scope around it. The clause has neither.
    within: Option<(NodeId, usize)>,
    /// The variables that occur in it unbound, apart from its local rules.
    unbound: FxHashSet<u32>,
}

struct Walk<'a> {
    clause: &'a Clause,
    scopes: Scopes<'a>,
    /// For each name, what it is bound to, the nearest last.
    bound: FxHashMap<Key, Vec<Meaning>>,
    /// The names in the order in which they were bound.
    trail: Vec<Key>,
    rules: Vec<RuleScope>,
    current_rule: usize,
    /// Each occurrence of a variable that nothing binds, with its rule.
    unbound: Vec<(NodeId, u32, usize)>,
}

impl<'a> Scopes<'a> {
    /// `roots` are the sides of the clause's rule and equations.
    pub fn of(clause: &'a Clause, roots: &[NodeId]) -> Scopes<'a> {
        let mut walk = Walk {
            clause,
            scopes: Scopes {
                meanings: vec![None; clause.nodes.len()],
                variables: clause.variables.iter().map(|name| &**name).collect(),
                unknowns: FxHashMap::default(),
                functions: 0,
            },
            bound: FxHashMap::default(),
            trail: Vec::new(),
            rules: vec![RuleScope {
                within: None,
                unbound: FxHashSet::default(),
            }],
            current_rule: 0,
            unbound: Vec::new(),
        };
        walk.terms(roots);
        walk.place_unbound();
        walk.scopes
    }

    /// For each of the clause's own variables, whether it occurs outside the bindings of its name.
    pub fn occurring(&self, clause: &Clause) -> Vec<bool> {
        let mut occurs = vec![false; clause.variables.len()];
        for meaning in &self.meanings {
            if let &Some(Meaning::Variable(variable)) = meaning
                && variable < occurs.len()
            {
                occurs[variable] = true;
            }
        }
        occurs
    }
}

impl<'a> Walk<'a> {
    fn key(&self, node: NodeId) -> Key {
        match self.clause.node(node).head {
            NodeHead::Symbol(symbol) => Key::Symbol(symbol),
            NodeHead::Variable(variable) => Key::Variable(variable),
            NodeHead::Bound(binder) | NodeHead::Lambda(binder) => Key::Bound(binder),
        }
    }

    fn name(&self, key: Key) -> &'a str {
        match key {
            Key::Symbol(symbol) => &self.clause.symbols[symbol as usize],
            Key::Variable(variable) => &self.clause.variables[variable as usize],
            Key::Bound(binder) => self.clause.binder_name(binder),
        }
    }

    fn new_variable(&mut self, key: Key) -> usize {
        self.scopes.variables.push(self.name(key));
        self.scopes.variables.len() - 1
    }

    /// Binds the name at a node, unless it has been bound since the trail had the length `mark`.
    fn bind(&mut self, node: NodeId, mark: usize, is_function: bool) {
        let key = self.key(node);
        if !self.trail[mark..].contains(&key) {
            let meaning = if is_function {
                self.scopes.functions += 1;
                Meaning::Function(self.scopes.functions - 1)
            } else {
                Meaning::Variable(self.new_variable(key))
            };
            self.bound.entry(key).or_default().push(meaning);
            self.trail.push(key);
        }
        self.scopes.meanings[node as usize] = self.bound[&key].last().copied();
    }

    fn unbind(&mut self, mark: usize) {
        for key in self.trail.split_off(mark) {
            self.bound.entry(key).or_default().pop();
        }
    }

    fn terms(&mut self, nodes: &[NodeId]) {
        for &node in nodes {
            crate::deep(|| self.term(node));
        }
    }

    fn term(&mut self, node: NodeId) {
        let clause = self.clause;
        let arguments = clause.arguments(node);
        let mark = self.trail.len();
        match clause.form(node) {
            Some(Form::Case) => {
                self.terms(&arguments[..1]);
                for &alternative in &arguments[1..] {
                    let sides = clause.arguments(alternative);
                    self.under_patterns(&sides[..1], sides[1]);
                }
            }
            Some(Form::Abstraction) => self.under_patterns(&arguments[1..], arguments[0]),
            Some(Form::Let) => {
                for &binding in &arguments[1..] {
                    self.declare(binding, mark);
                }
                for &binding in &arguments[1..] {
                    self.binding(binding);
                }
                self.terms(&arguments[..1]);
                self.unbind(mark);
            }
            Some(_) => self.terms(arguments),
            None if matches!(clause.node(node).head, NodeHead::Lambda(_)) => {
                self.bind(node, mark, false);
                self.terms(&arguments[..1]);
                self.unbind(mark);
                self.terms(&arguments[1..]);
            }
            None => {
                self.look_up(node);
                self.terms(arguments);
            }
        }
    }

    fn look_up(&mut self, node: NodeId) {
        let key = self.key(node);
        let nearest = self.bound.get(&key).and_then(|meanings| meanings.last());
        self.scopes.meanings[node as usize] = nearest.copied();
        if let (None, Key::Variable(variable)) = (nearest, key) {
            self.rules[self.current_rule].unbound.insert(variable);
            self.unbound.push((node, variable, self.current_rule));
        }
    }

    fn under_patterns(&mut self, patterns: &[NodeId], body: NodeId) {
        let mark = self.trail.len();
        for &pattern in patterns {
            self.pattern(pattern, mark);
        }
        self.terms(&[body]);
        self.unbind(mark);
    }

    fn pattern(&mut self, node: NodeId, mark: usize) {
        let arguments = self.clause.arguments(node);
        match self.clause.node(node).head {
            NodeHead::Variable(_) | NodeHead::Bound(_) if arguments.is_empty() => {
                self.bind(node, mark, false);
            }
            NodeHead::Symbol(_) if self.clause.form(node).is_none() => {
                if !arguments.is_empty() {
                    self.look_up(node);
                }
                for &argument in arguments {
                    crate::deep(|| self.pattern(argument, mark));
                }
            }
            _ => self.term(node),
        }
    }

    /// Brings the names that a binding of a `let` defines into scope.
    fn declare(&mut self, binding: NodeId, mark: usize) {
        let left = self.clause.arguments(binding)[0];
        if self.clause.form(binding) == Some(Form::Rule) {
            self.bind(left, mark, true);
        } else if self.clause.arguments(left).is_empty() {
            self.bind(left, mark, false);
        } else {
            self.pattern(left, mark);
        }
    }

    fn binding(&mut self, binding: NodeId) {
        let sides = self.clause.arguments(binding);
        if self.clause.form(binding) != Some(Form::Rule) {
            return self.terms(&sides[1..]);
        }
        let outer = self.current_rule;
        self.current_rule = self.rules.len();
        self.rules.push(RuleScope {
            within: Some((binding, outer)),
            unbound: FxHashSet::default(),
        });
        self.under_patterns(self.clause.arguments(sides[0]), sides[1]);
        self.current_rule = outer;
    }

    /// A variable that nothing binds belongs to the outermost rule in which it occurs.
    fn place_unbound(&mut self) {
        let mut renamed = FxHashMap::default();
        for (node, variable, mut rule) in std::mem::take(&mut self.unbound) {
            let mut owner = rule;
            while let Some((_, outer)) = self.rules[rule].within {
                rule = outer;
                if self.rules[rule].unbound.contains(&variable) {
                    owner = rule;
                }
            }
            let position = match self.rules[owner].within {
                None => variable as usize,
                Some((binding, _)) => *renamed.entry((owner, variable)).or_insert_with(|| {
                    let new = self.new_variable(Key::Variable(variable));
                    self.scopes.unknowns.entry(binding).or_default().push(new);
                    new
                }),
            };
            self.scopes.meanings[node as usize] = Some(Meaning::Variable(position));
        }
    }
}
