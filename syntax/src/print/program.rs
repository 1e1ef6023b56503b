//! Equations, rules, types and whole programs.

use narrowcert_kernel::{Dialect, Equation, Part, Role, Rule, SymbolId, Type, TypeId};

use super::{Notation, Printer, Sink, Token};
use crate::lexer::{CONS, quote};
use crate::limits::MAX_TYPE_SIZE;

fn text(sink: &mut dyn Sink, text: &str) {
    sink.token(Token::Punctuation, text);
}

fn spaced(sink: &mut dyn Sink, token: Token, word: &str) {
    text(sink, " ");
    sink.token(token, word);
    text(sink, " ");
}

fn keyword(sink: &mut dyn Sink, word: &str) {
    sink.token(Token::Keyword, word);
    text(sink, " ");
}

impl Printer<'_> {
    /// Sends equations, between commas, to a sink.
    pub fn write_equations(&self, sink: &mut dyn Sink, equations: &[Equation]) {
        for (position, equation) in equations.iter().enumerate() {
            if position > 0 {
                text(sink, ", ");
            }
            self.write_side(sink, equation.left);
            spaced(sink, Token::Relation, equation.operator.symbol());
            self.write_side(sink, equation.right);
        }
    }

    /// Sends a goal or conditions, with the connectives of their shape, to a sink.
    pub fn write_formula(&self, sink: &mut dyn Sink, shape: &[Part], equations: &[Equation]) {
        let divides = |part| matches!(part, Part::Or | Part::OrElse);
        let mut equations = equations.iter();
        let mut previous = Part::Open;
        for part in shape
            .iter()
            .copied()
            .chain(std::iter::repeat(Part::Equation))
        {
            let equation = if part == Part::Equation {
                equations.next()
            } else {
                None
            };
            if part == Part::Equation && equation.is_none() {
                break;
            }
            if !(previous == Part::Open
                || divides(previous)
                || divides(part)
                || part == Part::Close)
            {
                text(sink, ", ");
            }
            match equation {
                Some(equation) => self.write_equations(sink, std::slice::from_ref(equation)),
                None => text(sink, part.text()),
            }
            previous = part;
        }
    }

    /// Sends a rule, without a final dot, to a sink.
    pub fn write_rule(&self, sink: &mut dyn Sink, rule: &Rule) {
        self.write_side(sink, rule.left);
        spaced(sink, Token::Arrow, "->");
        self.write_side(sink, rule.right);
        if !rule.conditions.is_empty() || !rule.shape.is_empty() {
            spaced(sink, Token::Keyword, "if");
            self.write_formula(sink, &rule.shape, &rule.conditions);
        }
    }

    /// Sends a type to a sink. One too large to be read back is cut.
    pub fn write_type(&self, sink: &mut dyn Sink, ty: TypeId) {
        enum TypePiece {
            Type(TypeId),
            Arrow,
            Close,
        }
        let mut tasks = vec![TypePiece::Type(ty)];
        let mut budget = MAX_TYPE_SIZE;
        while let Some(task) = tasks.pop() {
            match task {
                TypePiece::Arrow => spaced(sink, Token::Arrow, "->"),
                TypePiece::Close => text(sink, ")"),
                TypePiece::Type(ty) => match self.problem.types.get(ty.index()) {
                    Some(Type::Base(name)) => sink.token(Token::Sort, &quote(name)),
                    Some(&Type::Arrow(argument, result)) if budget > 0 => {
                        budget -= 1;
                        tasks.extend([TypePiece::Type(result), TypePiece::Arrow]);
                        if matches!(
                            self.problem.types.get(argument.index()),
                            Some(Type::Arrow(..))
                        ) {
                            text(sink, "(");
                            tasks.push(TypePiece::Close);
                        }
                        tasks.push(TypePiece::Type(argument));
                    }
                    _ => sink.token(Token::Ellipsis, "…"),
                },
            }
        }
    }

    /// Sends the problem to a sink as a `.nar` file: numerals, declarations, rules, and the goal if it has one.
    ///
    /// An applicative problem is untyped, so it gets no declarations. A lowered one is written as the
    /// first-order program that it is, with the names that the lowering has made up.
    pub fn write_program(&self, sink: &mut dyn Sink) {
        if self.notation != Notation::Plain {
            let mut problem = self.problem.clone();
            problem.types[0] = Type::Base(crate::DEFAULT_SORT.to_owned());
            keyword(sink, "semantics");
            text(sink, "gorc.\n");
            let plain = Printer {
                problem: &problem,
                notation: Notation::Plain,
                ..*self
            };
            return plain.write_program(sink);
        }
        if self.has_arithmetic() {
            sink.token(Token::Keyword, "constraints");
            text(sink, ".\n");
        }
        if let Some(numerals) = self.numerals {
            keyword(sink, "numerals");
            text(
                sink,
                &format!(
                    "{}, {}.\n",
                    quote(&numerals.zero),
                    quote(&numerals.successor)
                ),
            );
        }
        if self.problem.dialect != Dialect::Applicative && !self.problem.symbols.is_empty() {
            self.write_declarations(sink);
            text(sink, "\n");
        }
        for rule in &self.problem.rules {
            self.write_rule(sink, rule);
            text(sink, ".\n");
        }
        if !self.problem.goal.is_empty() || !self.problem.shape.is_empty() {
            text(
                sink,
                if self.problem.rules.is_empty() {
                    "?- "
                } else {
                    "\n?- "
                },
            );
            self.write_formula(sink, &self.problem.shape, &self.problem.goal);
            text(sink, ".\n");
        }
    }

    /// Sends a `data` clause for each sort that has constructors, and a signature for each other symbol.
    pub fn write_declarations(&self, sink: &mut dyn Sink) {
        let symbols = || self.problem.symbols.iter().zip((0..).map(SymbolId));
        let constructors = symbols().filter(|(symbol, _)| symbol.role == Role::Constructor);
        let mut constructors: Vec<_> = constructors
            .map(|(symbol, id)| (self.split(symbol.ty), id))
            .collect();
        constructors.sort_by_key(|((_, sort), _)| *sort);
        for group in constructors.chunk_by(|a, b| a.0.1 == b.0.1) {
            keyword(sink, "data");
            self.write_type(sink, group[0].0.1);
            for (position, ((arguments, _), symbol)) in group.iter().enumerate() {
                text(sink, if position == 0 { " = " } else { " | " });
                let is_cons = self.symbol_name(*symbol) == CONS && arguments.len() == 2;
                let [open, between, close] = if is_cons {
                    ["[", " | ", "]"]
                } else {
                    ["(", ", ", ")"]
                };
                if !is_cons {
                    self.write_symbol(sink, *symbol);
                }
                for (position, &argument) in arguments.iter().enumerate() {
                    text(sink, if position == 0 { open } else { between });
                    self.write_type(sink, argument);
                }
                text(sink, if arguments.is_empty() { "" } else { close });
            }
            text(sink, ".\n");
        }
        for (symbol, id) in symbols().filter(|(symbol, _)| symbol.role != Role::Constructor) {
            if symbol.role == Role::External {
                keyword(sink, "external");
            }
            self.write_symbol(sink, id);
            text(sink, " : ");
            self.write_type(sink, symbol.ty);
            text(sink, ".\n");
        }
    }

    /// The argument types and the result sort.
    fn split(&self, mut ty: TypeId) -> (Vec<TypeId>, TypeId) {
        let mut arguments = Vec::new();
        while let Some(&Type::Arrow(argument, result)) = self.problem.types.get(ty.index())
            && result < ty
        {
            arguments.push(argument);
            ty = result;
        }
        (arguments, ty)
    }
}
