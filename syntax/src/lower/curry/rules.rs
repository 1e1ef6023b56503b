//! From the body of a FlatCurry function to rules.
//!
//! The `case`s on parameters at the top of a body become patterns, and `Or` there gives several rules. Any other
//! `case`, `Or` or `let` becomes a function of the variables that it uses.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::differences::{self, Narrowing};
use super::primitives::{self, STRICT_APPLICATIONS};
use super::symbols::{Translated, Translator, plain_name};
use crate::ast::Place;
use crate::curry::flat_curry::{
    Body, Branch, DICTIONARY, Expression, ExpressionId, Function, Pattern, Qualified, Variable,
};
use crate::diagnostic::{arguments, code};
use crate::lower::flat::{Head, Kind, SymbolIndex, TermIndex, VariableIndex};

type Bindings<'a> = &'a [(Variable, ExpressionId)];

/// What a `case` has found a variable to be.
#[derive(Clone)]
enum Known {
    Constructor(SymbolIndex, Vec<VariableIndex>),
    Literal(TermIndex),
}

/// A rule that is being written.
#[derive(Clone)]
pub(super) struct Scope<'a> {
    function: &'a Function,
    symbol: SymbolIndex,
    /// Whether its patterns come from rigid `case`s. The two kinds are kept apart, to tell where Curry would wait.
    is_rigid: bool,
    parameters: Vec<VariableIndex>,
    variables: FxHashMap<Variable, VariableIndex>,
    /// The variables of the patterns, and what is known of each.
    patterns: FxHashMap<VariableIndex, Option<Known>>,
}

/// A field of a dictionary. It is translated only if some rule takes that field out of a dictionary of its class,
/// or else `Integral Int` would reach the floats.
pub(super) struct Method<'a> {
    field: (SymbolIndex, usize),
    dictionary: TermIndex,
    expression: ExpressionId,
    scope: Scope<'a>,
}

impl<'a> Translator<'a> {
    /// Writes the rules of all functions that have been mentioned, and of those that these mention.
    pub fn close(&mut self) -> Translated<()> {
        loop {
            while let Some((function, symbol)) = self.waiting.pop_front() {
                self.visit(function);
                if let Body::Rule(parameters, body) = &function.body {
                    let scope = self.scope(function, symbol, parameters);
                    self.rules(scope, *body)?;
                }
            }
            let is_used = |method: &mut Method<'_>| self.used_methods.contains(&method.field);
            let used: Vec<Method<'a>> = self.methods.extract_if(.., is_used).collect();
            if used.is_empty() {
                return Ok(());
            }
            for mut method in used {
                self.visit(method.scope.function);
                let term = self.term(&mut method.scope, method.expression)?;
                self.flat.terms[method.dictionary].arguments[method.field.1] = term;
            }
        }
    }

    fn visit(&mut self, function: &'a Function) {
        self.current = Some(function);
        self.place = Place {
            source: &function.source,
            span: function.span,
        };
    }

    fn scope(
        &mut self,
        function: &'a Function,
        symbol: SymbolIndex,
        own: &[Variable],
    ) -> Scope<'a> {
        let mut scope = Scope {
            function,
            symbol,
            is_rigid: false,
            parameters: Vec::new(),
            variables: FxHashMap::default(),
            patterns: FxHashMap::default(),
        };
        scope.parameters = self.pattern_variables(&mut scope, own);
        scope
    }

    fn pattern_variables(&mut self, scope: &mut Scope<'a>, own: &[Variable]) -> Vec<VariableIndex> {
        let mut new = Vec::new();
        for &variable in own {
            let index = self.new_variable();
            scope.variables.insert(variable, index);
            scope.patterns.insert(index, None);
            new.push(index);
        }
        new
    }

    fn free_variables(&mut self, scope: &mut Scope<'a>, own: &[Variable]) {
        for &variable in own {
            self.has_free_variable = true;
            scope.variables.insert(variable, self.new_variable());
        }
    }

    /// Adds the rules that give the scope's left side the values of an expression.
    fn rules(&mut self, mut scope: Scope<'a>, expression: ExpressionId) -> Translated<()> {
        crate::deep(|| {
            let function = scope.function;
            match &function.expressions[expression] {
                Expression::Or(left, right) => {
                    self.rules(scope.clone(), *left)?;
                    return self.rules(scope, *right);
                }
                Expression::Free(variables, body) => {
                    self.free_variables(&mut scope, variables);
                    return self.rules(scope, *body);
                }
                Expression::Case {
                    is_rigid,
                    subject,
                    branches,
                } if *is_rigid == scope.is_rigid && self.newtype(branches).is_none() => {
                    if let Expression::Variable(variable) = &function.expressions[*subject]
                        && let Some(&index) = scope.variables.get(variable)
                        && matches!(scope.patterns.get(&index), Some(None))
                    {
                        return self.branches(&scope, index, branches);
                    }
                }
                _ => {}
            }
            let right = self.term(&mut scope, expression)?;
            self.finish(&scope, right);
            Ok(())
        })
    }

    fn finish(&mut self, scope: &Scope<'a>, right: TermIndex) {
        let parameters = scope.parameters.iter();
        let patterns = parameters.map(|&it| self.known_term(scope, it)).collect();
        self.add_rule(scope.symbol, patterns, right);
    }

    fn branches(
        &mut self,
        scope: &Scope<'a>,
        subject: VariableIndex,
        branches: &'a [Branch],
    ) -> Translated<()> {
        for branch in branches {
            let mut scope = scope.clone();
            let known = match &branch.pattern {
                Pattern::Literal(literal) => Known::Literal(self.literal(literal)?),
                Pattern::Constructor(name, fields) => {
                    let constructor = self.constructor(name)?;
                    let arity = self.flat.symbols[constructor].arity;
                    if fields.len() != arity {
                        return Err(self.wrong_arity(name, arity));
                    }
                    if name.name.starts_with(DICTIONARY) {
                        let used = scope.function.variables_in(branch.body);
                        let taken = (0..arity).filter(|&it| used.contains(&fields[it]));
                        self.used_methods.extend(taken.map(|it| (constructor, it)));
                    }
                    Known::Constructor(constructor, self.pattern_variables(&mut scope, fields))
                }
            };
            scope.patterns.insert(subject, Some(known));
            self.rules(scope, branch.body)?;
        }
        Ok(())
    }

    fn wrong_arity(&self, constructor: &Qualified, arity: usize) -> crate::Diagnostic {
        let name = code(&constructor.to_string().escape_debug().to_string());
        self.error(format!(
            "this does not give {name} its {}",
            arguments(arity)
        ))
    }

    /// A variable, or the pattern that it has been found to match. The parts of that are still shared.
    fn known_term(&mut self, scope: &Scope<'a>, variable: VariableIndex) -> TermIndex {
        match scope.patterns.get(&variable) {
            None | Some(None) => self.node(Head::Variable(variable), Vec::new()),
            Some(Some(Known::Literal(term))) => *term,
            Some(Some(Known::Constructor(constructor, fields))) => {
                let field = |&it| crate::deep(|| self.known_term(scope, it));
                let fields = fields.iter().map(field).collect();
                self.call(*constructor, fields)
            }
        }
    }

    fn variable(&mut self, scope: &Scope<'a>, variable: Variable) -> Translated<TermIndex> {
        match scope.variables.get(&variable) {
            Some(&index) => Ok(self.known_term(scope, index)),
            None => Err(self.error(format!(
                "nothing binds the variable {variable} of this function"
            ))),
        }
    }

    fn variables(&mut self, scope: &Scope<'a>, all: &[Variable]) -> Translated<Vec<TermIndex>> {
        all.iter().map(|&it| self.variable(scope, it)).collect()
    }

    fn terms(&mut self, scope: &mut Scope<'a>, all: &[ExpressionId]) -> Translated<Vec<TermIndex>> {
        all.iter().map(|&it| self.term(scope, it)).collect()
    }

    fn term(&mut self, scope: &mut Scope<'a>, expression: ExpressionId) -> Translated<TermIndex> {
        crate::deep(|| match &scope.function.expressions[expression] {
            Expression::Variable(variable) => self.variable(scope, *variable),
            Expression::Literal(literal) => self.literal(literal),
            Expression::Call(..) => self.application(scope, expression),
            Expression::Construct(name, fields) => self.construction(scope, name, fields),
            Expression::Free(variables, body) => {
                self.free_variables(scope, variables);
                self.term(scope, *body)
            }
            Expression::Or(..) => self.lift(scope, "or", &[], Vec::new(), expression),
            Expression::Let(bindings, body) => self.let_in(scope, bindings, *body),
            Expression::Case {
                is_rigid,
                subject,
                branches,
            } => self.case(scope, *is_rigid, *subject, branches),
        })
    }

    fn construction(
        &mut self,
        scope: &mut Scope<'a>,
        name: &Qualified,
        fields: &[ExpressionId],
    ) -> Translated<TermIndex> {
        let constructor = self.constructor(name)?;
        let arity = self.flat.symbols[constructor].arity;
        if fields.len() > arity {
            return Err(self.wrong_arity(name, arity));
        }
        if !name.name.starts_with(DICTIONARY) {
            let fields = self.terms(scope, fields)?;
            return Ok(self.call(constructor, fields));
        }
        let unit = self.signature.tuple(0, self.place, &mut self.flat);
        let blank = self.call(unit, Vec::new());
        let dictionary = self.call(constructor, vec![blank; fields.len()]);
        for (position, &expression) in fields.iter().enumerate() {
            self.methods.push(Method {
                field: (constructor, position),
                dictionary,
                expression,
                scope: scope.clone(),
            });
        }
        Ok(dictionary)
    }

    /// What is applied in the end, and the operands that these operators give it one after another.
    fn spine(
        function: &Function,
        mut expression: ExpressionId,
        operators: &[&str],
    ) -> (ExpressionId, Vec<ExpressionId>) {
        let mut operands = Vec::new();
        while let Expression::Call(name, arguments) = &function.expressions[expression]
            && name.in_prelude().is_some_and(|it| operators.contains(&it))
            && let [applied, operand] = arguments[..]
        {
            operands.push(operand);
            expression = applied;
        }
        operands.reverse();
        (expression, operands)
    }

    fn application(&mut self, scope: &mut Scope<'a>, call: ExpressionId) -> Translated<TermIndex> {
        let function = scope.function;
        // The Prelude evaluates the operands of a primitive before it calls that. Our rules need no such help.
        let (mut head, mut operands) = Self::spine(function, call, &STRICT_APPLICATIONS);
        let is_strict_primitive = match &function.expressions[head] {
            Expression::Call(name, _) => primitives::primitive(name).is_some_and(|it| it.is_strict),
            _ => false,
        };
        if !is_strict_primitive {
            (head, operands) = Self::spine(function, call, &["apply"]);
        }
        let applied = match &function.expressions[head] {
            Expression::Call(name, arguments) => {
                let symbol = self.named_function(name)?;
                let arguments = self.terms(scope, arguments)?;
                self.call(symbol, arguments)
            }
            _ => self.term(scope, head)?,
        };
        if operands.is_empty() {
            return Ok(applied);
        }
        // The term may be shared with a pattern, so the further arguments go to a copy.
        let mut arguments = self.flat.terms[applied].arguments.clone();
        arguments.extend(self.terms(scope, &operands)?);
        Ok(self.node(self.flat.terms[applied].head, arguments))
    }

    /// The variables of the scope that these expressions use, but for the `bound` ones.
    fn captured(
        scope: &Scope<'a>,
        expressions: impl IntoIterator<Item = ExpressionId>,
        bound: &[Variable],
    ) -> Vec<Variable> {
        let mut used = BTreeSet::new();
        for expression in expressions {
            used.append(&mut scope.function.variables_in(expression));
        }
        used.retain(|it| scope.variables.contains_key(it) && !bound.contains(it));
        Vec::from_iter(used)
    }

    /// A new function of these variables, and the scope for its rules.
    fn local(&mut self, outer: &Scope<'a>, kind: &str, parameters: &[Variable]) -> Scope<'a> {
        let function = outer.function;
        let count = self.lifted.entry(&function.name).or_default();
        *count += 1;
        let name = format!("{}._#{kind}{count}", plain_name(&function.name));
        let symbol = self.new_symbol(&name, Kind::Function, parameters.len());
        self.flat.symbols[symbol].origin = self.flat.symbols[outer.symbol].origin;
        if let Some(owner) = self.owners.get(&outer.symbol) {
            self.owners.insert(symbol, owner.clone());
        }
        self.scope(function, symbol, parameters)
    }

    /// Makes `body` a function of what it uses, and calls that with these values for the `bound` variables.
    fn lift(
        &mut self,
        scope: &Scope<'a>,
        kind: &str,
        bound: &[Variable],
        values: Vec<TermIndex>,
        body: ExpressionId,
    ) -> Translated<TermIndex> {
        let captured = Self::captured(scope, [body], bound);
        let inner = self.local(scope, kind, &[&captured, bound].concat());
        let symbol = inner.symbol;
        self.rules(inner, body)?;
        let mut arguments = self.variables(scope, &captured)?;
        arguments.extend(values);
        Ok(self.call(symbol, arguments))
    }

    /// The constructor, the variable and the body of the one branch, if this is a `case` on a `newtype`.
    fn newtype(&self, branches: &'a [Branch]) -> Option<(&'a Qualified, Variable, ExpressionId)> {
        let [Branch { pattern, body }] = branches else {
            return None;
        };
        let Pattern::Constructor(name, fields) = pattern else {
            return None;
        };
        let is_of_newtype = self.modules.constructor(name)?.is_of_newtype;
        is_of_newtype.then_some((name, *fields.first()?, *body))
    }

    /// The function that takes the constructor of a `newtype` off.
    fn selector(&mut self, name: &Qualified) -> Translated<SymbolIndex> {
        let constructor = self.constructor(name)?;
        if let Some(&known) = self.selectors.get(&constructor) {
            return Ok(known);
        }
        let selector = self.new_symbol(&format!("un{}", name.name), Kind::Function, 1);
        let variable = self.new_variable();
        let field = self.node(Head::Variable(variable), Vec::new());
        let pattern = self.call(constructor, vec![field]);
        self.add_rule(selector, vec![pattern], field);
        self.owners.insert(selector, name.to_string());
        self.selectors.insert(constructor, selector);
        Ok(selector)
    }

    fn case(
        &mut self,
        scope: &mut Scope<'a>,
        is_rigid: bool,
        subject: ExpressionId,
        branches: &'a [Branch],
    ) -> Translated<TermIndex> {
        let value = self.term(scope, subject)?;
        if let Some((name, field, body)) = self.newtype(branches) {
            let selector = self.selector(name)?;
            let selected = self.call(selector, vec![value]);
            return self.lift(scope, "case", &[field], vec![selected], body);
        }
        // A subject that is no variable gets a number that no variable has.
        let variable = match scope.function.expressions[subject] {
            Expression::Variable(variable) => variable,
            _ => Variable::MAX,
        };
        let bodies = branches.iter().map(|branch| branch.body);
        let captured = Self::captured(scope, bodies, &[variable]);
        // With the subject first, the engine evaluates it before whatever the branches match.
        let mut inner = self.local(scope, "case", &[&[variable], &captured[..]].concat());
        inner.is_rigid = is_rigid;
        if is_rigid {
            let narrowing = Narrowing::Rigid(self.current_shown());
            self.watched.insert(inner.symbol, narrowing);
        }
        self.branches(&inner, inner.parameters[0], branches)?;
        let mut arguments = vec![value];
        arguments.extend(self.variables(scope, &captured)?);
        Ok(self.call(inner.symbol, arguments))
    }

    fn let_in(
        &mut self,
        scope: &mut Scope<'a>,
        bindings: Bindings<'_>,
        body: ExpressionId,
    ) -> Translated<TermIndex> {
        let function = scope.function;
        let bound: Vec<Variable> = bindings.iter().map(|binding| binding.0).collect();
        let is_closed = |binding: &(Variable, ExpressionId)| {
            let used = function.variables_in(binding.1);
            !bound.iter().any(|it| used.contains(it))
        };
        let (closed, rest): (Vec<_>, Vec<_>) = bindings.iter().copied().partition(is_closed);
        if closed.is_empty() && !rest.is_empty() {
            return self.recursive_let(scope, bindings, body);
        }
        let (bound, expressions): (Vec<_>, Vec<_>) = closed.into_iter().unzip();
        let values = self.terms(scope, &expressions)?;
        if rest.is_empty() {
            return self.lift(scope, "let", &bound, values, body);
        }
        // The others may use these, and so are bound further in.
        let inside = rest.iter().map(|binding| binding.1).chain([body]);
        let captured = Self::captured(scope, inside, &bound);
        let mut inner = self.local(scope, "let", &[&captured[..], &bound].concat());
        let right = crate::deep(|| self.let_in(&mut inner, &rest, body))?;
        self.finish(&inner, right);
        let mut arguments = self.variables(scope, &captured)?;
        arguments.extend(values);
        Ok(self.call(inner.symbol, arguments))
    }

    /// Each variable becomes a function. Its body calls each of them once, however often it mentions the variable.
    fn recursive_let(
        &mut self,
        scope: &Scope<'a>,
        bindings: Bindings<'_>,
        body: ExpressionId,
    ) -> Translated<TermIndex> {
        self.warn(differences::recursive_let(&self.current_shown()));
        let (bound, expressions): (Vec<_>, Vec<_>) = bindings.iter().copied().unzip();
        let captured = Self::captured(scope, expressions.iter().copied(), &bound);
        let mut functions = Vec::new();
        for _ in bindings {
            functions.push(self.local(scope, "rec", &captured));
        }
        let symbols: Vec<SymbolIndex> = functions.iter().map(|it| it.symbol).collect();
        let lift = |this: &mut Self, scope: &Scope<'a>, expression| {
            let arguments = this.variables(scope, &captured)?;
            let calls = symbols.iter().map(|&it| this.call(it, arguments.clone()));
            let calls = calls.collect();
            this.lift(scope, "let", &bound, calls, expression)
        };
        for (inner, expression) in functions.iter().zip(expressions) {
            let right = lift(self, inner, expression)?;
            self.finish(inner, right);
        }
        lift(self, scope, body)
    }
}
