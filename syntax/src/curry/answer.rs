//! An answer to a goal, as PAKCS or KiCS2 print it: `{x=1, y=[]} True`. The form `x = 1, Value = True` will do too.

use std::sync::Arc;

use narrowcert_kernel::Operator;

use super::flat_curry::{Expression, ExpressionId, Literal, Variable};
use super::tokens::Read;
use super::values::ValueReader;
use super::{Modules, VALUE};
use crate::ast::{Clause, Equation, NodeHead, NodeId};
use crate::diagnostic::code;
use crate::{Answer, Goal, Source, Span};

type Binding = (Variable, ExpressionId);

#[derive(Debug)]
pub(crate) struct CurryAnswer {
    /// Each comes after its parts. The variables are those of the answer's clause.
    pub expressions: Vec<Expression>,
    pub bindings: Vec<Binding>,
}

impl Modules {
    pub(crate) fn answer(&self, goal: &Goal, text: &str) -> Read<Answer> {
        let source = Source::new("<answer>", text);
        let names: Vec<String> = goal.variable_names().map(str::to_owned).collect();
        let mut reader = ValueReader::new(&source, self, &names);
        let bindings = bindings(&mut reader, &names)?;
        reader.tokens.end()?;
        let whole = Span {
            start: 0,
            end: text.len() as u32,
        };
        for (position, (variable, _)) in bindings.iter().enumerate() {
            if bindings[..position].iter().any(|it| it.0 == *variable) {
                let name = code(&names[*variable as usize]);
                return Err(reader.tokens.error(format!("{name} is bound twice"), whole));
            }
        }

        let mut clause = Clause::new(source.clone());
        clause.span = whole;
        clause.variables = reader
            .variables
            .iter()
            .map(|it| it.as_str().into())
            .collect();
        let answer = CurryAnswer {
            expressions: reader.expressions,
            bindings,
        };
        Ok(Answer {
            bindings: answer.write(&mut clause),
            clause,
            goal_variables: names.len(),
            residual: Vec::new(),
            curry: Some(Arc::new(answer)),
        })
    }
}

fn bindings(reader: &mut ValueReader<'_>, names: &[String]) -> Read<Vec<Binding>> {
    let binding = |reader: &mut ValueReader<'_>| {
        let Some(position) = names.iter().position(|it| it == reader.tokens.peek_word()) else {
            return Err(reader.tokens.expected("a free variable of the goal"));
        };
        reader.tokens.word();
        reader.tokens.expect('=')?;
        Ok((position as Variable, reader.value()?))
    };
    let word = reader.tokens.peek_word();
    let after = reader.tokens.rest()[word.len()..].trim_start();
    if !word.is_empty() && after.starts_with('=') {
        let mut bindings = vec![binding(reader)?];
        while reader.tokens.eat(',') {
            bindings.push(binding(reader)?);
        }
        return Ok(bindings);
    }
    // That is how an answer without bindings is written for any program.
    if reader.tokens.rest() == "yes" {
        reader.tokens.word();
        return Ok(Vec::new());
    }
    let mut bindings = Vec::new();
    if reader.tokens.eat('{') {
        bindings = reader.items('}', binding)?;
    }
    let value = names.iter().position(|name| name == VALUE);
    let value = value.ok_or_else(|| reader.tokens.expected("an answer to this goal"))?;
    bindings.push((value as Variable, reader.value()?));
    Ok(bindings)
}

impl CurryAnswer {
    /// Writes the bindings into a clause, by which answers are compared with one another.
    fn write(&self, clause: &mut Clause) -> Vec<Equation> {
        let span = clause.span;
        for expression in &self.expressions {
            let name = match expression {
                Expression::Variable(variable) => {
                    clause.push(NodeHead::Variable(*variable), &[], span);
                    continue;
                }
                Expression::Literal(Literal::Integer(value)) => value.to_string(),
                Expression::Literal(Literal::Character(code)) => format!("'{code}"),
                Expression::Call(name, _) | Expression::Construct(name, _) => name.to_string(),
                _ => "a float".to_owned(),
            };
            clause.symbols.push(name.into());
            let head = NodeHead::Symbol(clause.symbols.len() as u32 - 1);
            let children = expression.children().into_iter();
            let arguments: Vec<NodeId> = children.map(|it| it as NodeId).collect();
            clause.push(head, &arguments, span);
        }
        let equation = |&(variable, value): &Binding| Equation {
            left: clause.push(NodeHead::Variable(variable), &[], span),
            operator: Operator::Equal,
            right: value as NodeId,
        };
        self.bindings.iter().map(equation).collect()
    }
}
