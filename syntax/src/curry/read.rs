//! Reads a `.fcy` file, which is one term of the type `Prog` as Haskell shows it.

use std::sync::Arc;

use super::flat_curry::{
    Argument, Body, Branch, Constructor, DICTIONARY, Expression, ExpressionId, Function, Literal,
    Module, Pattern, Qualified, Variable,
};
use super::tokens::{Number, Read, Tokens};
use crate::Source;
use crate::limits::MAX_ARGUMENTS;

const ADVICE: &str =
    "this may be another version of FlatCurry than that of `curry-frontend --flat`, version 2 or 3";

pub(super) fn module(source: &Arc<Source>) -> Read<Module> {
    let tokens = &mut Tokens::new(source, ADVICE);
    tokens.one_of(&["Prog"])?;
    let module = Module {
        name: string(tokens)?,
        imports: list(tokens, string)?,
        constructors: list(tokens, type_declaration)?.concat(),
        functions: list(tokens, function)?,
    };
    list(tokens, fixity)?;
    tokens.end()?;
    Ok(module)
}

fn list<'a, T>(
    tokens: &mut Tokens<'a>,
    item: impl FnMut(&mut Tokens<'a>) -> Read<T>,
) -> Read<Vec<T>> {
    tokens.expect('[')?;
    tokens.until(']', item)
}

/// Reads something that may stand in parentheses.
fn bracketed<'a, T>(
    tokens: &mut Tokens<'a>,
    read: impl FnOnce(&mut Tokens<'a>) -> Read<T>,
) -> Read<T> {
    let is_bracketed = tokens.eat('(');
    let read = tokens.nested(read)?;
    if is_bracketed {
        tokens.expect(')')?;
    }
    Ok(read)
}

fn string(tokens: &mut Tokens<'_>) -> Read<Arc<str>> {
    let character = |code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
    let text: String = tokens.quoted('"')?.into_iter().map(character).collect();
    Ok(text.into())
}

fn qualified(tokens: &mut Tokens<'_>) -> Read<Qualified> {
    tokens.expect('(')?;
    let module = string(tokens)?;
    tokens.expect(',')?;
    let name = string(tokens)?;
    tokens.expect(')')?;
    Ok(Qualified { module, name })
}

fn natural(tokens: &mut Tokens<'_>) -> Read<u32> {
    match tokens.peek_word().parse() {
        Ok(number) => {
            tokens.word();
            Ok(number)
        }
        Err(_) => Err(tokens.expected("a number")),
    }
}

fn arity(tokens: &mut Tokens<'_>) -> Read<usize> {
    let span = tokens.here();
    let arity = natural(tokens)? as usize;
    if arity > MAX_ARGUMENTS {
        return Err(tokens.error(format!("this is more than {MAX_ARGUMENTS} arguments"), span));
    }
    Ok(arity)
}

fn visibility(tokens: &mut Tokens<'_>) -> Read<()> {
    tokens.one_of(&["Public", "Private"]).map(drop)
}

fn fixity(tokens: &mut Tokens<'_>) -> Read<()> {
    tokens.one_of(&["Op"])?;
    qualified(tokens)?;
    tokens.one_of(&["InfixOp", "InfixlOp", "InfixrOp"])?;
    bracketed(tokens, Tokens::number).map(drop)
}

fn kind(tokens: &mut Tokens<'_>) -> Read<()> {
    bracketed(tokens, |tokens| {
        if tokens.one_of(&["KStar", "KArrow"])? == "KArrow" {
            kind(tokens)?;
            kind(tokens)?;
        }
        Ok(())
    })
}

fn type_variable(tokens: &mut Tokens<'_>) -> Read<()> {
    tokens.expect('(')?;
    natural(tokens)?;
    tokens.expect(',')?;
    kind(tokens)?;
    tokens.expect(')')
}

/// A type, as far as it matters: its arguments, the last first, and the type constructor of its result.
#[derive(Default)]
struct Outline {
    arguments: Vec<Argument>,
    result: Option<Qualified>,
}

impl Outline {
    /// A dictionary is passed as a function of `()`.
    fn as_argument(&self) -> Argument {
        if let Some(result) = &self.result
            && let Some(class) = result.name.strip_prefix(DICTIONARY)
        {
            return Argument::Dictionary(Qualified::new(&result.module, class));
        }
        if self.arguments.is_empty() {
            Argument::Data
        } else {
            Argument::Function
        }
    }
}

fn type_expression(tokens: &mut Tokens<'_>) -> Read<Outline> {
    bracketed(tokens, |tokens| {
        match tokens.one_of(&["TVar", "TCons", "FuncType", "ForallType"])? {
            "TVar" => natural(tokens).map(|_| Outline::default()),
            "TCons" => {
                let result = Some(qualified(tokens)?);
                list(tokens, type_expression)?;
                Ok(Outline {
                    arguments: Vec::new(),
                    result,
                })
            }
            "FuncType" => {
                let argument = type_expression(tokens)?.as_argument();
                let mut rest = type_expression(tokens)?;
                rest.arguments.push(argument);
                Ok(rest)
            }
            _ => {
                list(tokens, type_variable)?;
                type_expression(tokens)
            }
        }
    })
}

fn type_declaration(tokens: &mut Tokens<'_>) -> Read<Vec<Constructor>> {
    let form = tokens.one_of(&["Type", "TypeSyn", "TypeNew"])?;
    qualified(tokens)?;
    visibility(tokens)?;
    list(tokens, type_variable)?;
    match form {
        "Type" => list(tokens, constructor),
        "TypeNew" => bracketed(tokens, newtype_constructor).map(|only| vec![only]),
        _ => type_expression(tokens).map(|_| Vec::new()),
    }
}

fn constructor(tokens: &mut Tokens<'_>) -> Read<Constructor> {
    tokens.one_of(&["Cons"])?;
    let name = qualified(tokens)?;
    let arity = arity(tokens)?;
    visibility(tokens)?;
    list(tokens, type_expression)?;
    Ok(Constructor {
        name,
        arity,
        is_of_newtype: false,
    })
}

fn newtype_constructor(tokens: &mut Tokens<'_>) -> Read<Constructor> {
    tokens.one_of(&["NewCons"])?;
    let name = qualified(tokens)?;
    visibility(tokens)?;
    type_expression(tokens)?;
    Ok(Constructor {
        name,
        arity: 1,
        is_of_newtype: true,
    })
}

fn function(tokens: &mut Tokens<'_>) -> Read<Function> {
    tokens.one_of(&["Func"])?;
    let span = tokens.here();
    let name = qualified(tokens)?;
    let arity = arity(tokens)?;
    visibility(tokens)?;
    let mut outline = type_expression(tokens)?;
    outline.arguments.reverse();
    let mut expressions = Vec::new();
    let body = bracketed(tokens, |tokens| {
        if tokens.one_of(&["Rule", "External"])? == "External" {
            return string(tokens).map(|_| Body::External);
        }
        let parameters = list(tokens, natural)?;
        if parameters.len() != arity {
            let message = format!("this function's rule does not have its {arity} parameters");
            return Err(tokens.error(message, span));
        }
        let body = expression(tokens, &mut expressions)?;
        Ok(Body::Rule(parameters, body))
    })?;
    Ok(Function {
        name,
        arity,
        arguments: outline.arguments,
        is_action: outline.result.as_ref().and_then(Qualified::in_prelude) == Some("IO"),
        body,
        expressions,
        source: tokens.source.clone(),
        span,
    })
}

fn literal(tokens: &mut Tokens<'_>) -> Read<Literal> {
    bracketed(tokens, |tokens| {
        if tokens.one_of(&["Intc", "Floatc", "Charc"])? == "Charc" {
            return tokens.character().map(Literal::Character);
        }
        Ok(match bracketed(tokens, Tokens::number)? {
            Number::Integer(value) => Literal::Integer(value),
            Number::Float => Literal::Float,
        })
    })
}

fn expression(tokens: &mut Tokens<'_>, table: &mut Vec<Expression>) -> Read<ExpressionId> {
    const FORMS: [&str; 8] = ["Var", "Lit", "Comb", "Let", "Free", "Or", "Case", "Typed"];
    bracketed(tokens, |tokens| {
        let read = match tokens.one_of(&FORMS)? {
            "Var" => Expression::Variable(natural(tokens)?),
            "Lit" => Expression::Literal(literal(tokens)?),
            "Comb" => combination(tokens, table)?,
            "Let" => {
                let bindings = list(tokens, |tokens| binding(tokens, table))?;
                Expression::Let(bindings, expression(tokens, table)?)
            }
            "Free" => Expression::Free(list(tokens, free_variable)?, expression(tokens, table)?),
            "Or" => Expression::Or(expression(tokens, table)?, expression(tokens, table)?),
            "Case" => Expression::Case {
                is_rigid: tokens.one_of(&["Rigid", "Flex"])? == "Rigid",
                subject: expression(tokens, table)?,
                branches: list(tokens, |tokens| branch(tokens, table))?,
            },
            _ => {
                let annotated = expression(tokens, table)?;
                type_expression(tokens)?;
                return Ok(annotated);
            }
        };
        table.push(read);
        Ok(table.len() - 1)
    })
}

fn combination(tokens: &mut Tokens<'_>, table: &mut Vec<Expression>) -> Read<Expression> {
    let form = bracketed(tokens, |tokens| {
        let form = tokens.one_of(&["FuncCall", "ConsCall", "FuncPartCall", "ConsPartCall"])?;
        if form.contains("Part") {
            natural(tokens)?;
        }
        Ok(form)
    })?;
    let name = qualified(tokens)?;
    let arguments = list(tokens, |tokens| expression(tokens, table))?;
    Ok(if form.starts_with("Func") {
        Expression::Call(name, arguments)
    } else {
        Expression::Construct(name, arguments)
    })
}

/// Later front ends give a local variable its type.
fn free_variable(tokens: &mut Tokens<'_>) -> Read<Variable> {
    if !tokens.eat('(') {
        return natural(tokens);
    }
    let variable = natural(tokens)?;
    tokens.expect(',')?;
    type_expression(tokens)?;
    tokens.expect(')')?;
    Ok(variable)
}

fn binding(tokens: &mut Tokens<'_>, table: &mut Vec<Expression>) -> Read<(Variable, ExpressionId)> {
    tokens.expect('(')?;
    let variable = natural(tokens)?;
    tokens.expect(',')?;
    if ["TVar", "TCons", "FuncType", "ForallType"].contains(&tokens.peek_word()) {
        type_expression(tokens)?;
        tokens.expect(',')?;
    }
    let bound = expression(tokens, table)?;
    tokens.expect(')')?;
    Ok((variable, bound))
}

fn branch(tokens: &mut Tokens<'_>, table: &mut Vec<Expression>) -> Read<Branch> {
    tokens.one_of(&["Branch"])?;
    let pattern = bracketed(tokens, |tokens| {
        Ok(match tokens.one_of(&["Pattern", "LPattern"])? {
            "Pattern" => Pattern::Constructor(qualified(tokens)?, list(tokens, natural)?),
            _ => Pattern::Literal(literal(tokens)?),
        })
    })?;
    let body = expression(tokens, table)?;
    Ok(Branch { pattern, body })
}
