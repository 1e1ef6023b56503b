//! A goal: a Curry expression, which may end in `where x, y free`.

use std::sync::Arc;

use super::flat_curry::{Argument, Body, Expression, Function, Qualified, Variable};
use super::modules::COMPILED;
use super::values::ValueReader;
use super::{Modules, VALUE, front_end, read};
use crate::ast::Clause;
use crate::diagnostic::code;
use crate::{Diagnostic, Goal, Source, Span};

pub(crate) const GOAL_MODULE: &str = "Goal_";
const GOAL_FUNCTION: &str = "goal_";

#[derive(Debug)]
pub(crate) struct CurryGoal {
    /// It takes the dictionaries that the expression leaves open, and then the free variables.
    pub function: Function,
    /// What the front end has lifted out of it.
    pub locals: Vec<Function>,
    pub variables: Vec<String>,
}

/// The expression, and the variables of a final `where … free`. PAKCS shows the bindings of just those.
fn split(text: &str) -> (&str, Vec<String>) {
    let parts = text
        .strip_suffix("free")
        .and_then(|it| it.rsplit_once("where"));
    let Some((expression, declared)) = parts else {
        return (text, Vec::new());
    };
    let is_in_name = |it: char| it.is_alphanumeric() || it == '_' || it == '\'';
    let is_name =
        |name: &str| name.starts_with(char::is_alphabetic) && name.chars().all(is_in_name);
    let names = || declared.split(',').map(str::trim);
    let is_declaration = !expression.ends_with(is_in_name)
        && declared.starts_with(char::is_whitespace)
        && declared.ends_with(char::is_whitespace)
        && names().all(is_name);
    if !is_declaration {
        return (text, Vec::new());
    }
    (expression.trim_end(), names().map(str::to_owned).collect())
}

impl Modules {
    pub(crate) fn goal(&self, text: &str) -> Result<Goal, Diagnostic> {
        let text = text.trim();
        let source = Source::new("<goal>", text);
        let span = Span {
            start: 0,
            end: text.len() as u32,
        };
        let refuse = |message: String| Diagnostic::new(message).at(&source, span, "");
        let (expression, variables) = split(text);
        for (position, name) in variables.iter().enumerate() {
            if name == VALUE || variables[..position].contains(name) {
                return Err(refuse(format!("the name {} is taken", code(name))));
            }
        }

        let mut goal = CurryGoal {
            function: Function {
                name: Qualified::new(GOAL_MODULE, GOAL_FUNCTION),
                arity: 0,
                arguments: Vec::new(),
                is_action: false,
                body: Body::External,
                expressions: Vec::new(),
                source: source.clone(),
                span,
            },
            locals: Vec::new(),
            variables,
        };
        match self.own_function(expression) {
            Some(function) if goal.variables.is_empty() => goal.name(function),
            _ if self.are_compiled => goal.compile(self, expression)?,
            _ => goal.read(self, expression)?,
        }
        let types = &goal.function.arguments[goal.function.classes().count()..];
        for (name, argument) in goal.variables.iter().zip(types) {
            if *argument == Argument::Function {
                let message = format!("the free variable {} is a function", code(name));
                return Err(refuse(message).note("in Curry, a free variable stands for data"));
            }
        }

        let mut clause = Clause::new(source);
        clause.span = span;
        let names = goal.variables.iter().map(String::as_str).chain([VALUE]);
        clause.variables = names.map(Into::into).collect();
        Ok(Goal {
            clause,
            equations: Vec::new(),
            scopes: Vec::new(),
            local_variables: Vec::new(),
            translation: Some(text.to_owned()),
            curry: Some(Arc::new(goal)),
        })
    }
}

impl CurryGoal {
    fn define(&mut self, arity: usize, expressions: Vec<Expression>, body: usize) {
        self.function.arity = arity;
        self.function.body = Body::Rule((0..arity as Variable).collect(), body);
        self.function.expressions = expressions;
    }

    /// The goal that is a function of the module, exported or not.
    fn name(&mut self, function: &Function) {
        let classes = function.classes().count();
        self.function.arguments = function.arguments[..classes].to_vec();
        let mut expressions = Vec::from_iter((0..classes as Variable).map(Expression::Variable));
        expressions.push(Expression::Call(
            function.name.clone(),
            (0..classes).collect(),
        ));
        self.define(classes, expressions, classes);
    }

    /// Reads the expression as if it were a value. No types are checked.
    fn read(&mut self, modules: &Modules, expression: &str) -> Result<(), Diagnostic> {
        let source = Source::new("<goal>", expression);
        let mut reader = ValueReader::new(&source, modules, &self.variables);
        let value = reader.value()?;
        reader.tokens.end()?;
        let anonymous = self.variables.len() as Variable..reader.variables.len() as Variable;
        let mut expressions = reader.expressions;
        expressions.push(Expression::Free(anonymous.collect(), value));
        let body = expressions.len() - 1;
        self.define(self.variables.len(), expressions, body);
        Ok(())
    }

    /// Has the front end compile the expression, as a module in a folder that is then removed.
    fn compile(&mut self, modules: &Modules, expression: &str) -> Result<(), Diagnostic> {
        let mut text = format!(
            "module {GOAL_MODULE} where\nimport {}\n",
            modules.own().name
        );
        text += &format!("{GOAL_FUNCTION} {} =\n", self.variables.join(" "));
        // With each line indented, the expression cannot start a declaration of its own.
        for line in expression.lines() {
            text += &format!("  {line}\n");
        }
        let cannot_write =
            |error| Diagnostic::new(format!("cannot write the goal's module: {error}"));
        let folder = tempfile::tempdir().map_err(cannot_write)?;
        let file = format!("{GOAL_MODULE}.curry");
        std::fs::write(folder.path().join(&file), text).map_err(cannot_write)?;
        front_end::compile(file.as_ref(), folder.path(), &modules.folders)?;

        let compiled = folder
            .path()
            .join(COMPILED)
            .join(file)
            .with_extension("fcy");
        for mut function in read::module(&Source::read(&compiled)?)?.functions {
            function.source = self.function.source.clone();
            function.span = self.function.span;
            if function.name == self.function.name {
                self.function = function;
            } else {
                self.locals.push(function);
            }
        }
        Ok(())
    }
}
