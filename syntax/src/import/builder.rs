//! Builds a program from the names of a foreign file, where case does not tell variables from symbols.

use std::sync::Arc;

use narrowcert_kernel::{Logic, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Parsed;
use super::scanner::{Scanner, Word};
use crate::ast::{
    Ascription, Clause, Declaration, Equation, Name, NodeHead, NodeId, Rule, Scheme, TypeNode,
};
use crate::diagnostic::{arguments, code};
use crate::limits::{MAX_ARGUMENTS, MAX_BINDERS, MAX_NESTING, MAX_NODES, MAX_TYPE_SIZE};
use crate::{DEFAULT_SORT, Diagnostic, Goal, Program, Source, Span};

/// A symbol or a variable, with the number of the last clause that had it and its position there.
struct Entry {
    name: Name,
    /// The arguments of a first-order symbol, once they are known.
    arity: Option<usize>,
    last: Option<(usize, u32)>,
}

impl Entry {
    fn new(name: &str, arity: Option<usize>) -> Entry {
        Entry {
            name: name.into(),
            arity,
            last: None,
        }
    }

    fn position(&mut self, clause: usize, table: &mut Vec<Name>) -> u32 {
        self.last
            .filter(|last| last.0 == clause)
            .map(|last| last.1)
            .unwrap_or_else(|| {
                table.push(self.name.clone());
                self.last.insert((clause, table.len() as u32 - 1)).1
            })
    }
}

/// A term whose arguments are still being read.
pub(super) struct Open {
    head: NodeHead,
    start: Span,
    first_argument: usize,
}

pub(super) struct Builder<'a> {
    /// Whether a term may have fewer or more arguments than a first-order one.
    pub is_higher_order: bool,
    program: Program,
    clause: Clause,
    clauses: usize,
    nodes: usize,
    symbols: FxHashMap<&'a str, Entry>,
    /// The symbols that are declared with a number of arguments, and no type.
    untyped: Vec<(Word<'a>, usize)>,
    variables: FxHashMap<&'a str, Entry>,
    variable_types: FxHashMap<&'a str, Arc<Scheme>>,
    has_ascriptions: bool,
    /// The `.nar` names of the variables, each with the number of times that it was wanted.
    spellings: FxHashMap<String, usize>,
    /// For each name, the abstractions in scope that bind it, the nearest last.
    bound: FxHashMap<&'a str, Vec<u32>>,
    binders: Vec<&'a str>,
    pending: Vec<NodeId>,
    nesting: usize,
}

impl<'a> Builder<'a> {
    pub fn new(source: &Arc<Source>) -> Builder<'a> {
        let (symbols, variables, spellings, bound, binders, pending) = Default::default();
        Builder {
            is_higher_order: false,
            program: Program::empty(source.clone()),
            clause: Clause::new(source.clone()),
            clauses: 0,
            nodes: 0,
            symbols,
            untyped: Vec::new(),
            variables,
            variable_types: FxHashMap::default(),
            has_ascriptions: false,
            spellings,
            bound,
            binders,
            pending,
            nesting: 0,
        }
    }

    /// The clauses from here on are in this source.
    pub fn enter(&mut self, source: &Arc<Source>) {
        self.clause.source = source.clone();
    }

    fn error(&self, message: String, span: Span) -> Diagnostic {
        Diagnostic::new(message).at(&self.clause.source, span, "")
    }

    fn within(&self, count: usize, limit: usize, what: &str, span: Span) -> Parsed<()> {
        if count > limit {
            Err(self.error(format!("there are more than {limit} {what}"), span))
        } else {
            Ok(())
        }
    }

    pub fn is_symbol(&self, name: &str) -> bool {
        self.symbols.contains_key(name)
    }

    pub fn is_bound(&self, name: &str) -> bool {
        self.bound
            .get(name)
            .is_some_and(|binders| !binders.is_empty())
    }

    /// Warns that a part of the file is not read.
    pub fn skip(&mut self, message: impl Into<String>, span: Span) {
        let warning = self.error(message.into(), span);
        self.program.skipped.push(warning);
    }

    /// The type of the free and the bound variables of this name, from here on.
    pub fn declare_variable(&mut self, name: &'a str, scheme: Arc<Scheme>) {
        self.variable_types.insert(name, scheme);
    }

    fn ascribe(&mut self, subject: NodeHead, scheme: Option<Arc<Scheme>>) {
        if let Some(scheme) = scheme {
            self.clause.ascriptions.push(Ascription { subject, scheme });
            self.has_ascriptions = true;
        }
    }

    pub fn declare(&mut self, name: Word<'a>, arity: usize) -> Parsed<()> {
        self.within(arity, MAX_ARGUMENTS, "arguments", name.span)?;
        self.untyped.push((name, arity));
        self.add_symbol(name, arity)
    }

    fn add_symbol(&mut self, name: Word<'a>, arity: usize) -> Parsed<()> {
        match self
            .symbols
            .insert(name.text, Entry::new(name.text, Some(arity)))
        {
            Some(_) => Err(self.error(format!("{} is declared twice", code(name.text)), name.span)),
            None => Ok(()),
        }
    }

    /// Declares a symbol with a type. Messages about the type point to `place`, in the main file.
    pub fn declare_typed(
        &mut self,
        name: Word<'a>,
        scheme: Scheme,
        role: Role,
        place: Span,
    ) -> Parsed<()> {
        self.add_symbol(name, scheme.arity())?;
        self.program.declarations.push(Declaration {
            name: name.text.into(),
            role,
            scheme,
            source: self.program.source.clone(),
            span: place,
        });
        Ok(())
    }

    /// Starts a term whose head is a bound variable, or else a free variable or a symbol.
    pub fn open(&mut self, name: Word<'a>, is_variable: bool) -> Open {
        let head =
            if let Some(&binder) = self.bound.get(name.text).and_then(|binders| binders.last()) {
                NodeHead::Bound(binder)
            } else if is_variable {
                let new = || Entry::new(&spelling(name.text, &mut self.spellings), Some(0));
                let entry = self.variables.entry(name.text).or_insert_with(new);
                let known = self.clause.variables.len();
                let position = entry.position(self.clauses, &mut self.clause.variables);
                let head = NodeHead::Variable(position);
                if position as usize == known {
                    self.ascribe(head, self.variable_types.get(name.text).cloned());
                }
                head
            } else {
                return self.open_symbol(name);
            };
        self.started(head, name.span)
    }

    /// Starts a term whose head is a symbol, whatever variables have its name.
    pub fn open_symbol(&mut self, name: Word<'a>) -> Open {
        let new = || Entry::new(name.text, None);
        let entry = self.symbols.entry(name.text).or_insert_with(new);
        let position = entry.position(self.clauses, &mut self.clause.symbols);
        self.started(NodeHead::Symbol(position), name.span)
    }

    fn started(&self, head: NodeHead, start: Span) -> Open {
        Open {
            head,
            start,
            first_argument: self.pending.len(),
        }
    }

    /// Takes back the term that was built last, to give it more arguments.
    pub fn reopen(&mut self) -> Open {
        let first_argument = self.pending.len();
        let node = self.clause.reopen(&mut self.pending);
        Open {
            head: node.head,
            start: node.span,
            first_argument,
        }
    }

    pub fn argument(&mut self, argument: NodeId) {
        self.pending.push(argument);
    }

    /// Reads arguments in parentheses, if any follow.
    pub fn listed_arguments(
        &mut self,
        s: &mut Scanner<'a>,
        separators: &[&str],
        term: impl Fn(&mut Scanner<'a>, &mut Self) -> Parsed<NodeId>,
    ) -> Parsed<()> {
        let start = s.mark();
        if !s.eat("(") || s.eat(")") {
            return Ok(());
        }
        loop {
            let argument = self.nested(start, |b| term(s, b))?;
            self.argument(argument);
            if !separators.iter().any(|separator| s.eat(separator)) {
                return s.close(start);
            }
        }
    }

    /// Ends a term at the scanner's position.
    pub fn close(&mut self, open: Open, scanner: &Scanner<'a>) -> Parsed<NodeId> {
        let span = scanner.since(open.start);
        self.close_at(open, span)
    }

    /// Ends a term that is written at `span`.
    pub fn close_at(&mut self, open: Open, span: Span) -> Parsed<NodeId> {
        let count = self.pending.len() - open.first_argument;
        self.within(count, MAX_ARGUMENTS, "arguments", span)?;
        self.within(
            self.nodes + self.clause.nodes.len(),
            MAX_NODES,
            "symbols and variables",
            span,
        )?;
        match open.head {
            _ if self.is_higher_order => {}
            NodeHead::Symbol(position) => {
                let name = &*self.clause.symbols[position as usize];
                let arity = self
                    .symbols
                    .get_mut(name)
                    .map_or(count, |entry| *entry.arity.get_or_insert(count));
                if arity != count {
                    let message = format!(
                        "{} takes {}, but has {count} here",
                        code(name),
                        arguments(arity)
                    );
                    return Err(self.error(message, span));
                }
            }
            _ if count > 0 => {
                let name = code(&self.clause.source.text()[open.start.range()]);
                return Err(self.error(
                    format!("{name} is a variable, so it takes no arguments"),
                    span,
                ));
            }
            _ => {}
        }
        let node = self
            .clause
            .push(open.head, &self.pending[open.first_argument..], span);
        self.pending.truncate(open.first_argument);
        Ok(node)
    }

    /// Reads a term inside another.
    pub fn nested<T>(
        &mut self,
        place: Span,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.within(self.nesting, MAX_NESTING, "levels of nesting", place)?;
        self.nesting += 1;
        let term = crate::deep(|| read(self));
        self.nesting -= 1;
        term
    }

    /// Opens the scope of a binder, which may come with its type.
    pub fn bind(&mut self, name: Word<'a>, scheme: Option<Scheme>) -> Parsed<()> {
        let binder = self.clause.add_binder(name.span);
        let declared = || self.variable_types.get(name.text).cloned();
        self.ascribe(
            NodeHead::Lambda(binder),
            scheme.map(Arc::new).or_else(declared),
        );
        self.binders.push(name.text);
        self.bound.entry(name.text).or_default().push(binder);
        self.within(
            self.binders.len(),
            MAX_BINDERS,
            "binders in scope",
            name.span,
        )
    }

    /// Abstracts a term over the last `count` binders.
    pub fn abstraction(&mut self, count: usize, mut body: NodeId, span: Span) -> NodeId {
        for name in self
            .binders
            .split_off(self.binders.len() - count)
            .into_iter()
            .rev()
        {
            let binder = self
                .bound
                .get_mut(name)
                .and_then(Vec::pop)
                .expect("it was bound");
            body = self.clause.push(NodeHead::Lambda(binder), &[body], span);
        }
        body
    }

    fn finish_clause(&mut self, span: Span) -> Clause {
        self.clauses += 1;
        self.nodes += self.clause.nodes.len();
        self.clause.take(span)
    }

    pub fn rule(
        &mut self,
        left: NodeId,
        right: NodeId,
        conditions: Vec<Equation>,
        span: Span,
    ) -> Parsed<()> {
        let node = self.clause.node(left);
        let what = match node.head {
            NodeHead::Symbol(_) => {
                let clause = self.finish_clause(span);
                self.program.rules.push(Rule {
                    clause,
                    left,
                    right,
                    conditions,
                });
                return Ok(());
            }
            NodeHead::Lambda(_) => "an abstraction",
            _ => "a variable",
        };
        Err(self.error(
            format!("the left side of a rule cannot start with {what}"),
            node.span,
        ))
    }

    pub fn goal(&mut self, equations: Vec<Equation>, span: Span) {
        let clause = self.finish_clause(span);
        let translation = Some(super::write::equations(&clause, &equations));
        self.program.goals.push(Goal {
            local_variables: Vec::new(),
            clause,
            equations,
            scopes: Vec::new(),
            translation,
            curry: None,
        });
    }

    /// A variable for the value of a ground term.
    pub fn value(&mut self, span: Span) -> NodeId {
        self.clause.variables.push("Value".into());
        self.clause.push(
            NodeHead::Variable(self.clause.variables.len() as u32 - 1),
            &[],
            span,
        )
    }

    /// A symbol that no clause has would be lost with its arity, so it becomes a constructor of the default sort.
    fn declare_unused(&mut self) {
        for &(name, arity) in &self.untyped {
            if self.symbols[name.text].last.is_some() {
                continue;
            }
            let mut scheme = Scheme::default();
            let sorts: Vec<u32> = (0..=arity)
                .map(|_| scheme.applied(DEFAULT_SORT, &[]))
                .collect();
            arrows(&mut scheme, &sorts[..arity], sorts[arity]);
            self.program.declarations.push(Declaration {
                name: name.text.into(),
                role: Role::Constructor,
                scheme,
                source: self.program.source.clone(),
                span: name.span,
            });
        }
    }

    /// The program. It states `logic` if it has a condition or a goal, which alone depend on it.
    pub fn finish(mut self, logic: Option<Logic>) -> Parsed<Program> {
        self.declare_unused();
        let program = &mut self.program;
        if !program.declarations.is_empty() {
            let head = |rule: &Rule| match rule.clause.node(rule.left).head {
                NodeHead::Symbol(position) => Some(rule.clause.symbols[position as usize].clone()),
                _ => None,
            };
            let defined: FxHashSet<Name> = program.rules.iter().filter_map(head).collect();
            for declaration in program
                .declarations
                .iter_mut()
                .filter(|d| defined.contains(&d.name))
            {
                declaration.role = Role::Defined;
            }
        }
        let matters =
            !program.goals.is_empty() || program.rules.iter().any(|r| !r.conditions.is_empty());
        program.semantics = logic.filter(|_| matters);
        // A program without simple types is otherwise read with polymorphic ones, which know no ascriptions.
        if self.has_ascriptions {
            self.program.check_types()?;
        }
        Ok(self.program)
    }
}

/// A `.nar` variable that looks like `name`, and that no other variable of the file has become.
fn spelling(name: &str, taken: &mut FxHashMap<String, usize>) -> String {
    let mut stem: String = name
        .chars()
        .filter(|&c| c.is_alphanumeric() || c == '_' || c == '\'')
        .collect();
    match stem.chars().next() {
        Some(first) if first.is_ascii_alphabetic() => stem[..1].make_ascii_uppercase(),
        _ => stem.insert(0, 'V'),
    }
    let mut spelling = stem.clone();
    while taken.contains_key(&spelling) {
        let count = taken.entry(stem.clone()).or_default();
        *count += 1;
        spelling = format!("{stem}_{count}");
    }
    taken.insert(spelling.clone(), 0);
    spelling
}

/// Adds a sort to a type, unless that is too large already.
pub(super) fn sort(scheme: &mut Scheme, name: Word<'_>, scanner: &Scanner<'_>) -> Parsed<u32> {
    type_fits(scheme.0.len(), name.span, scanner)?;
    Ok(scheme.push(TypeNode::Sort(name.text.into())))
}

/// Refuses a type with so many parts, or levels, that it could not be printed and read back.
pub(super) fn type_fits(parts: usize, place: Span, scanner: &Scanner<'_>) -> Parsed<()> {
    match parts < MAX_TYPE_SIZE / 2 {
        true => Ok(()),
        false => Err(scanner.error(
            format!("this type has more than {} parts", MAX_TYPE_SIZE / 2),
            place,
        )),
    }
}

/// Adds the type of functions from these arguments to this result.
pub(super) fn arrows(scheme: &mut Scheme, arguments: &[u32], result: u32) -> u32 {
    arguments.iter().rfold(result, |result, &argument| {
        scheme.push(TypeNode::Arrow(argument, result))
    })
}
