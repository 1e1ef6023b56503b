//! Resolves the names of one clause, and works out which of its sequences are equally long.

use narrowcert_kernel::Dialect;

use super::tokens::{Cursor, Parsed, Token};
use super::written::{WrittenCondition, WrittenForm, WrittenTerm, WrittenTest, is_capitalised};
use crate::rule_file::definition::Definition;
use crate::rule_file::rule::{
    Declared, Form, Length, Literal, MAX_NAMES, Name, Names, Notation, Number, Origin, Shape,
    SideCondition, Sort, Test,
};
use crate::rule_file::signs::Kind;
use crate::rule_file::statement::LENGTH_LETTERS;

/// The most sequences in one term. Every way to divide the arguments among them is tried.
const MAX_SEQUENCES: usize = 3;

pub(super) struct Scope<'c, 'a> {
    pub cursor: &'c Cursor<'a>,
    definition: &'c Definition,
    pub names: Names,
    /// The first pattern `f(…)` for each head, which says how many arguments that has.
    roots: Vec<Shape>,
}

/// The name and the letter of the length in `Ss_n`.
fn split_subscript(text: &str) -> (&str, Option<&str>) {
    match text.split_once('_') {
        Some((name, letter)) => (name, Some(letter)),
        None => (text, None),
    }
}

fn is_sequence(name: &str) -> bool {
    is_capitalised(name) && name.ends_with('s')
}

impl<'c, 'a> Scope<'c, 'a> {
    pub fn new(cursor: &'c Cursor<'a>, definition: &'c Definition) -> Scope<'c, 'a> {
        Scope {
            cursor,
            definition,
            names: Names::default(),
            roots: Vec::new(),
        }
    }

    pub fn find(&self, token: Token<'_>) -> Option<Name> {
        let (text, _) = split_subscript(token.text);
        let mut names = self.names.names.iter();
        names.position(|known| known.text == text).map(Name)
    }

    /// The first pattern `f(…)` with this head.
    pub fn root_pattern(&self, head: Name) -> Option<&Shape> {
        self.roots.iter().find(|shape| shape.head == head)
    }

    /// Adds a name that must be new.
    pub fn declare(&mut self, token: Token<'_>, sort: Sort, origin: Origin) -> Parsed<Name> {
        let (text, _) = split_subscript(token.text);
        if self.find(token).is_some() {
            let message = format!("`{text}` is already in use in this clause: choose another name");
            return Err(self.cursor.error(message, token.span));
        }
        if self.names.names.len() == MAX_NAMES {
            let message = format!("a clause has at most {MAX_NAMES} names");
            return Err(self.cursor.error(message, token.span));
        }
        self.names.names.push(Declared {
            text: text.to_owned(),
            sort,
            origin,
        });
        self.known(token)
    }

    /// The sort that a new name's spelling gives it. A sequence gets the length of its subscript, or else `implied`.
    pub fn spelled_sort(&mut self, token: Token<'_>, implied: Option<Length>) -> Sort {
        let (text, subscript) = split_subscript(token.text);
        if is_sequence(text) {
            let lettered = subscript.and_then(|letter| self.lettered(letter));
            let length = lettered.or(implied).unwrap_or_else(|| {
                self.names.lengths.push(None);
                Length(self.names.lengths.len() - 1)
            });
            Sort::Sequence(length)
        } else if text.starts_with(['X', 'Y', 'Z']) {
            Sort::Variable
        } else if is_capitalised(text) {
            Sort::Term
        } else if text.starts_with('c') {
            Sort::Constructor
        } else {
            Sort::Symbol
        }
    }

    fn lettered(&self, letter: &str) -> Option<Length> {
        let letter = letter.parse().ok()?;
        let mut lengths = self.names.lengths.iter();
        lengths.position(|&it| it == Some(letter)).map(Length)
    }

    /// A name that has a value. A subscript names its length, or must agree with the name that this has.
    pub fn known(&mut self, token: Token<'_>) -> Parsed<Name> {
        let (text, subscript) = split_subscript(token.text);
        let error = |message: String| self.cursor.error(message, token.span);
        let Some(name) = self.find(token) else {
            return Err(error(format!("`{text}` is not bound"))
                .note("a name is bound by the selected equation, by `for a rule`, or by `fresh`"));
        };
        let Some(subscript) = subscript else {
            return Ok(name);
        };
        let Some(length) = self.names.length(name) else {
            return Err(error(format!(
                "`{text}` is no sequence, and so has no length: the name of a sequence ends in `s`"
            )));
        };
        let mut letters = LENGTH_LETTERS.iter().map(|(letter, _)| *letter);
        let Some(letter) = letters.find(|&letter| subscript.parse() == Ok(letter)) else {
            return Err(error("a length is one of i, j, k, l, m, n, p".to_owned()));
        };
        match (self.lettered(subscript), self.names.lengths[length.0]) {
            (Some(same), _) if same == length => {}
            (None, None) => self.names.lengths[length.0] = Some(letter),
            _ => return Err(error(format!("`{text}` has another length than {letter}"))),
        }
        Ok(name)
    }

    /// A term that is matched, and so gives values to its new names.
    pub fn pattern(&mut self, term: &WrittenTerm<'_>, origin: Origin) -> Parsed<Shape> {
        let head = self.bind(term.head, None, origin)?;
        let mut implied = None;
        if let (Notation::Root, [_], Some(earlier)) =
            (term.notation, &term.arguments[..], self.root_pattern(head))
            && let [only] = earlier.arguments[..]
        {
            implied = self.names.length(only);
        }
        let mut arguments = Vec::new();
        for &argument in &term.arguments {
            if origin == Origin::ProgramRule {
                let sort = self.spelled_sort(argument, implied);
                arguments.push(self.declare(argument, sort, origin)?);
            } else {
                arguments.push(self.bind(argument, implied, origin)?);
            }
        }
        let shape = self.shape(term, head, arguments)?;
        let problem = match (self.names.sort(head), shape.notation) {
            (Sort::Sequence(_), _) => "a side of the selected equation is one term, not a sequence",
            (Sort::Term, Notation::Root | Notation::Spine) => {
                "the head of a pattern is a symbol such as `f`, or a variable such as `X`"
            }
            _ if self.lengths(&shape).iter().flatten().count() > MAX_SEQUENCES => {
                "a pattern has at most three sequences"
            }
            _ => {
                if shape.notation == Notation::Root {
                    self.roots.push(shape.clone());
                }
                return Ok(shape);
            }
        };
        Err(self.cursor.error(problem, term.span))
    }

    fn bind(&mut self, token: Token<'_>, implied: Option<Length>, origin: Origin) -> Parsed<Name> {
        if self.find(token).is_some() {
            return self.known(token);
        }
        let sort = self.spelled_sort(token, implied);
        self.declare(token, sort, origin)
    }

    fn shape(&self, term: &WrittenTerm<'_>, head: Name, arguments: Vec<Name>) -> Parsed<Shape> {
        let dialect = self.definition.description.dialect;
        let is_symbol = matches!(self.names.sort(head), Sort::Symbol | Sort::Constructor);
        let problem = match term.notation {
            Notation::Spine if dialect != Dialect::Applicative => {
                "only an applicative calculus writes arguments side by side: write `f(Ss)`, or add the clause `applicative.`"
            }
            Notation::Root if !is_symbol && dialect != Dialect::HigherOrder => {
                "only a symbol, such as `f`, has arguments in parentheses"
            }
            notation => {
                return Ok(Shape {
                    head,
                    notation,
                    arguments,
                });
            }
        };
        Err(self.cursor.error(problem, term.span))
    }

    /// The lengths of a term's arguments in a fixed order, with `None` for a single term.
    fn lengths(&self, shape: &Shape) -> Vec<Option<Length>> {
        let each = shape.arguments.iter().map(|&name| self.names.length(name));
        let mut lengths: Vec<_> = each.collect();
        lengths.sort();
        lengths
    }

    /// A term or a sequence that a side condition looks at.
    fn inspected(&mut self, term: &WrittenTerm<'_>) -> Parsed<Shape> {
        let head = self.known(term.head)?;
        let arguments = term.arguments.iter().map(|&argument| self.known(argument));
        let arguments = arguments.collect::<Parsed<_>>()?;
        let shape = self.shape(term, head, arguments)?;
        let error = |message: String| Err(self.cursor.error(message, term.span));
        let text = self.names.text(head);
        if shape
            .names()
            .any(|it| self.names.sort(it) == Sort::Conditions)
        {
            return error("the conditions of a program rule are equations, not terms".to_owned());
        }
        if shape.bare().is_none() && self.names.length(head).is_some() {
            return error(format!("the sequence `{text}` cannot have arguments"));
        }
        let matched = self.root_pattern(head).map(|it| self.lengths(it));
        if shape.notation == Notation::Root && matched != Some(self.lengths(&shape)) {
            return error(format!(
                "these arguments may be more or fewer than `{text}` takes"
            ));
        }
        Ok(shape)
    }

    /// A term or a sequence that a rule builds.
    pub fn built(&mut self, term: &WrittenTerm<'_>) -> Parsed<Shape> {
        let shape = self.inspected(term)?;
        if let Some(matched) = self.root_pattern(shape.head)
            && shape.notation != Notation::Root
            && !matched.arguments.is_empty()
        {
            let text = self.names.text(shape.head);
            let message = format!("`{text}` needs its arguments, in parentheses");
            return Err(self.cursor.error(message, term.span));
        }
        Ok(shape)
    }

    /// One term that a rule builds.
    pub fn single(&mut self, term: &WrittenTerm<'_>) -> Parsed<Shape> {
        let shape = self.built(term)?;
        self.refuse_sequence(shape, term)
    }

    fn refuse_sequence(&self, shape: Shape, term: &WrittenTerm<'_>) -> Parsed<Shape> {
        if self.names.length(shape.head).is_some() {
            return Err(self
                .cursor
                .error("expected one term, found a sequence", term.span));
        }
        Ok(shape)
    }

    /// The form of the selected equation.
    pub fn selected(&mut self, form: &WrittenForm<'_>) -> Parsed<Form> {
        Ok(Form {
            left: self.pattern(&form.left, Origin::Equation)?,
            kind: form.kind.unwrap_or(Kind::EQUAL),
            either_way: form.either_way,
            right: self.pattern(&form.right, Origin::Equation)?,
        })
    }

    /// New equations.
    pub fn premise(&mut self, form: &WrittenForm<'_>) -> Parsed<Form> {
        let left = self.built(&form.left)?;
        let right = self.built(&form.right)?;
        let s = self.names.text(left.head);
        let t = self.names.text(right.head);
        match (self.names.length(left.head), self.names.length(right.head)) {
            (Some(m), Some(n)) if m != n => {
                let message = format!("the sequences `{s}` and `{t}` may have different lengths");
                let help = format!(
                    "they are equally long if they are all the arguments of one symbol, or are bound as `{s}_n` and `{t}_n`"
                );
                Err(self.cursor.error(message, form.span).note(help))
            }
            (Some(_), None) | (None, Some(_)) => {
                let message = "one side is a sequence, and the other is a single term";
                Err(self.cursor.error(message, form.span))
            }
            _ => Ok(Form {
                left,
                kind: form.kind.unwrap_or(Kind::EQUAL),
                either_way: form.either_way,
                right,
            }),
        }
    }

    pub fn conditions(&mut self, written: &[WrittenCondition<'_>]) -> Parsed<Vec<SideCondition>> {
        let mut conditions = Vec::new();
        for alternatives in written {
            let mut literals = Vec::new();
            for literal in alternatives {
                literals.push(Literal {
                    test: self.test(&literal.test)?,
                    is_negated: literal.is_negated,
                });
            }
            let is_late = literals.iter().any(|literal| self.is_late(&literal.test));
            conditions.push(SideCondition { literals, is_late });
        }
        Ok(conditions)
    }

    fn test(&mut self, test: &WrittenTest<'_>) -> Parsed<Test> {
        Ok(match test {
            WrittenTest::Occurs(variable, term) => {
                Test::Occurs(self.variable(variable)?, self.inspected(term)?)
            }
            WrittenTest::Has(term, quality) => Test::Has(self.inspected(term)?, *quality),
            WrittenTest::Same(s, t) => {
                let left = self.inspected(s)?;
                let right = self.inspected(t)?;
                Test::Same(
                    self.refuse_sequence(left, s)?,
                    self.refuse_sequence(right, t)?,
                )
            }
            WrittenTest::Greater(m, n) => Test::Greater(self.number(*m)?, self.number(*n)?),
            WrittenTest::Equal(m, n) => Test::Equal(self.number(*m)?, self.number(*n)?),
            WrittenTest::Marked(mark) => {
                let words = super::refinement::marked(mark.text);
                let mut marks = self.definition.marks.iter();
                let Some(bit) = marks.position(|known| *known == words) else {
                    let message = format!("no `mark` clause above sets the mark `{}`", mark.text);
                    return Err(self.cursor.error(message, mark.span));
                };
                Test::Marked(1 << bit, mark.text.to_owned())
            }
        })
    }

    pub fn variable(&mut self, term: &WrittenTerm<'_>) -> Parsed<Name> {
        let name = self.known(term.head)?;
        if term.notation != Notation::Bare || self.names.sort(name) != Sort::Variable {
            let message = "expected a variable, whose name starts with X, Y or Z";
            return Err(self.cursor.error(message, term.span));
        }
        Ok(name)
    }

    fn number(&self, token: Token<'_>) -> Parsed<Number> {
        if let Ok(value) = token.text.parse() {
            return Ok(Number::Literal(value));
        }
        self.lettered(token.text)
            .map(Number::Length)
            .ok_or_else(|| {
                let message = format!("`{}` is not the length of any sequence", token.text);
                let help = "`Ss_n` has the length `n`. To compare terms, write `S is T`";
                self.cursor.error(message, token.span).note(help)
            })
    }

    fn is_late(&self, test: &Test) -> bool {
        let is_late = |name: Name| self.names.origin(name) != Origin::Equation;
        let is_late_number =
            |number: &Number| match *number {
                Number::Length(length) => !self.names.names.iter().any(|name| {
                    name.sort == Sort::Sequence(length) && name.origin == Origin::Equation
                }),
                Number::Literal(_) => false,
            };
        match test {
            Test::Occurs(x, term) => is_late(*x) || term.names().any(is_late),
            Test::Has(term, _) => term.names().any(is_late),
            Test::Same(s, t) => s.names().chain(t.names()).any(is_late),
            Test::Greater(m, n) | Test::Equal(m, n) => is_late_number(m) || is_late_number(n),
            Test::Marked(..) => false,
        }
    }
}
