//! Every public item of `narrowcert-syntax` 0.1.0.

const _: &str = syntax::CONS;

const _: &str = syntax::DEFAULT_SORT;

const _: &str = syntax::NIL;

fn answer_text(
    bindings: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    residual: impl IntoIterator<Item = impl AsRef<str>>,
) -> String {
    syntax::answer_text(bindings, residual)
}

fn intern_type(types: &mut Vec<kernel::Type>, ty: kernel::Type) -> kernel::TypeId {
    syntax::intern_type(types, ty)
}

const _: usize = syntax::limits::MAX_ARGUMENTS;

const _: usize = syntax::limits::MAX_BINDERS;

const _: usize = syntax::limits::MAX_BRACES;

const _: usize = syntax::limits::MAX_NESTING;

const _: usize = syntax::limits::MAX_NODES;

const _: usize = syntax::limits::MAX_SOURCE_BYTES;

const _: usize = syntax::limits::MAX_TYPE_SIZE;

const _: usize = syntax::limits::NORMALISATION_FUEL;

fn quote(name: &str) -> std::borrow::Cow<'_, str> {
    syntax::quote(name)
}

fn tree_size(terms: &kernel::Terms, term: kernel::TermId, limit: usize) -> usize {
    syntax::tree_size(terms, term, limit)
}

fn tree_sizes(terms: &kernel::Terms) -> Vec<u64> {
    syntax::tree_sizes(terms)
}

mod answer {
    fn equals(this: &syntax::Answer, other: &syntax::Answer) -> bool {
        syntax::Answer::equals(this, other)
    }

    fn is_part_of(this: &syntax::Answer, other: &syntax::Answer) -> bool {
        syntax::Answer::is_part_of(this, other)
    }

    fn traits(it: syntax::Answer) -> impl Clone + Send + Sync + std::fmt::Debug {
        it
    }
}

mod diagnostic {
    fn new(message: impl Into<String>) -> syntax::Diagnostic {
        syntax::Diagnostic::new(message)
    }

    fn at(
        this: syntax::Diagnostic,
        source: &std::sync::Arc<syntax::Source>,
        span: syntax::Span,
        label: impl Into<String>,
    ) -> syntax::Diagnostic {
        syntax::Diagnostic::at(this, source, span, label)
    }

    fn note(this: syntax::Diagnostic, note: impl Into<String>) -> syntax::Diagnostic {
        syntax::Diagnostic::note(this, note)
    }

    fn message<'s>(this: &'s syntax::Diagnostic) -> &'s str {
        syntax::Diagnostic::message(this)
    }

    fn location(this: &syntax::Diagnostic) -> Option<syntax::Location> {
        syntax::Diagnostic::location(this)
    }

    fn traits(
        it: syntax::Diagnostic,
    ) -> impl Clone + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display {
        it
    }
}

mod elaborated {
    fn fields(it: &mut syntax::Elaborated) {
        let _: &mut kernel::Problem = &mut it.problem;
        let _: &mut Vec<syntax::GoalVariable> = &mut it.goal_variables;
        let _: &mut Option<syntax::SimpleTypes> = &mut it.simple_types;
        let _: &mut Vec<(kernel::VariableId, kernel::TermId)> = &mut it.answer;
        let _: &mut Vec<kernel::Equation> = &mut it.residual;
    }

    fn traits(it: syntax::Elaborated) -> impl Clone + Send + Sync + std::fmt::Debug {
        it
    }
}

mod expectation {
    fn fields(it: &mut syntax::Expectation) {
        let _: &mut syntax::Expected = &mut it.expected;
        let _: &mut syntax::Span = &mut it.span;
    }

    fn traits(it: syntax::Expectation) -> impl Clone + Send + Sync + std::fmt::Debug {
        it
    }
}

mod expected {
    fn variants(it: syntax::Expected) {
        match it {
            syntax::Expected::Answer(a, b) => {
                let _: syntax::Answer = a;
                let _: Option<u64> = b;
            }
            syntax::Expected::Not(a) => {
                let _: syntax::Answer = a;
            }
            syntax::Expected::Covers(a) => {
                let _: syntax::Answer = a;
            }
            syntax::Expected::Claim(a) => {
                let _: String = a;
            }
            syntax::Expected::Count(a) => {
                let _: u64 = a;
            }
            syntax::Expected::NoMore => {}
            syntax::Expected::None => {}
            syntax::Expected::Complete(a) => {
                let _: bool = a;
            }
            syntax::Expected::RejectedAt(a) => {
                let _: String = a;
            }
            syntax::Expected::Refused => {}
            syntax::Expected::Limit(a) => {
                let _: &'static str = a;
            }
            _ => {}
        }
    }

    fn traits(it: syntax::Expected) -> impl Clone + Send + Sync + std::fmt::Debug {
        it
    }
}

mod format {
    fn variants(it: syntax::Format) {
        match it {
            syntax::Format::Nar => {}
            syntax::Format::Ari => {}
            syntax::Format::Cops => {}
            syntax::Format::Rec => {}
            _ => {}
        }
    }

    fn of(text: &str) -> syntax::Format {
        syntax::Format::of(text)
    }

    fn traits(
        it: syntax::Format,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod goal {
    fn span(this: &syntax::Goal) -> syntax::Span {
        syntax::Goal::span(this)
    }

    fn location(this: &syntax::Goal) -> syntax::Location {
        syntax::Goal::location(this)
    }

    fn text<'s>(this: &'s syntax::Goal) -> &'s str {
        syntax::Goal::text(this)
    }

    fn operators(this: &syntax::Goal) -> impl Iterator<Item = kernel::Operator> {
        syntax::Goal::operators(this)
    }

    fn variable_names<'s>(this: &'s syntax::Goal) -> impl Iterator<Item = &'s str> {
        syntax::Goal::variable_names(this)
    }

    fn scopes<'s>(this: &'s syntax::Goal) -> &'s [syntax::Scope] {
        syntax::Goal::scopes(this)
    }

    fn traits(it: syntax::Goal) -> impl Clone + Send + Sync + std::fmt::Debug {
        it
    }
}

mod goal_variable {
    fn literal(id: kernel::VariableId, anonymous: bool) -> syntax::GoalVariable {
        syntax::GoalVariable { id, anonymous }
    }

    fn traits(
        it: syntax::GoalVariable,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod interner {
    fn over(terms: &kernel::Terms) -> syntax::Interner {
        syntax::Interner::over(terms)
    }

    fn intern(
        this: &mut syntax::Interner,
        terms: &mut kernel::Terms,
        head: kernel::Head,
        arguments: &[kernel::TermId],
    ) -> kernel::TermId {
        syntax::Interner::intern(this, terms, head, arguments)
    }

    fn traits(it: syntax::Interner) -> impl Clone + Default + Send + Sync + std::fmt::Debug {
        it
    }
}

mod location {
    fn literal(file: String, line: usize) -> syntax::Location {
        syntax::Location { file, line }
    }

    fn traits(
        it: syntax::Location,
    ) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display {
        it
    }
}

mod numerals {
    fn literal(zero: String, successor: String) -> syntax::Numerals {
        syntax::Numerals { zero, successor }
    }

    fn traits(it: syntax::Numerals) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod printer {
    fn write_equations<'t>(
        this: &syntax::Printer<'t>,
        sink: &mut dyn syntax::Sink,
        equations: &[kernel::Equation],
    ) {
        syntax::Printer::write_equations(this, sink, equations)
    }

    fn write_formula<'t>(
        this: &syntax::Printer<'t>,
        sink: &mut dyn syntax::Sink,
        shape: &[kernel::Part],
        equations: &[kernel::Equation],
    ) {
        syntax::Printer::write_formula(this, sink, shape, equations)
    }

    fn write_rule<'t>(
        this: &syntax::Printer<'t>,
        sink: &mut dyn syntax::Sink,
        rule: &kernel::Rule,
    ) {
        syntax::Printer::write_rule(this, sink, rule)
    }

    fn write_type<'t>(this: &syntax::Printer<'t>, sink: &mut dyn syntax::Sink, ty: kernel::TypeId) {
        syntax::Printer::write_type(this, sink, ty)
    }

    fn write_program<'t>(this: &syntax::Printer<'t>, sink: &mut dyn syntax::Sink) {
        syntax::Printer::write_program(this, sink)
    }

    fn write_declarations<'t>(this: &syntax::Printer<'t>, sink: &mut dyn syntax::Sink) {
        syntax::Printer::write_declarations(this, sink)
    }

    fn write_term<'t>(
        this: &syntax::Printer<'t>,
        sink: &mut dyn syntax::Sink,
        term: kernel::TermId,
    ) {
        syntax::Printer::write_term(this, sink, term)
    }

    fn new<'a>(problem: &'a kernel::Problem) -> syntax::Printer<'a> {
        syntax::Printer::new(problem)
    }

    fn over<'a>(this: syntax::Printer<'a>, terms: &'a kernel::Terms) -> syntax::Printer<'a> {
        syntax::Printer::over(this, terms)
    }

    fn numerals<'a>(
        this: syntax::Printer<'a>,
        numerals: Option<&'a syntax::Numerals>,
    ) -> syntax::Printer<'a> {
        syntax::Printer::numerals(this, numerals)
    }

    fn names<'a>(
        this: syntax::Printer<'a>,
        names: &'a dyn Fn(kernel::VariableId) -> String,
    ) -> syntax::Printer<'a> {
        syntax::Printer::names(this, names)
    }

    fn budget<'a>(this: syntax::Printer<'a>, budget: usize) -> syntax::Printer<'a> {
        syntax::Printer::budget(this, budget)
    }

    fn under<'a>(this: syntax::Printer<'a>, binders: usize) -> syntax::Printer<'a> {
        syntax::Printer::under(this, binders)
    }

    fn term<'a>(this: &syntax::Printer<'a>, term: kernel::TermId) -> String {
        syntax::Printer::term(this, term)
    }

    fn equation<'a>(this: &syntax::Printer<'a>, equation: &kernel::Equation) -> String {
        syntax::Printer::equation(this, equation)
    }

    fn equations<'a>(this: &syntax::Printer<'a>, equations: &[kernel::Equation]) -> String {
        syntax::Printer::equations(this, equations)
    }

    fn goal<'a>(this: &syntax::Printer<'a>) -> String {
        syntax::Printer::goal(this)
    }

    fn rule<'a>(this: &syntax::Printer<'a>, rule: &kernel::Rule) -> String {
        syntax::Printer::rule(this, rule)
    }

    fn ty<'a>(this: &syntax::Printer<'a>, ty: kernel::TypeId) -> String {
        syntax::Printer::ty(this, ty)
    }

    fn program<'a>(this: &syntax::Printer<'a>) -> String {
        syntax::Printer::program(this)
    }

    fn traits<'a>(it: syntax::Printer<'a>) -> impl Clone + Copy {
        it
    }
}

mod program {
    fn dialect(
        this: &syntax::Program,
        goal: Option<&syntax::Goal>,
    ) -> Result<kernel::Dialect, syntax::Diagnostic> {
        syntax::Program::dialect(this, goal)
    }

    fn warning(this: &syntax::Program, goal: Option<&syntax::Goal>) -> Option<syntax::Diagnostic> {
        syntax::Program::warning(this, goal)
    }

    fn elaborate(
        this: &syntax::Program,
        goal: Option<&syntax::Goal>,
        dialect: Option<kernel::Dialect>,
    ) -> Result<syntax::Elaborated, syntax::Diagnostic> {
        syntax::Program::elaborate(this, goal, dialect)
    }

    fn elaborate_answer(
        this: &syntax::Program,
        goal: &syntax::Goal,
        answer: &syntax::Answer,
        dialect: Option<kernel::Dialect>,
    ) -> Result<syntax::Elaborated, syntax::Diagnostic> {
        syntax::Program::elaborate_answer(this, goal, answer, dialect)
    }

    fn to_nar(this: &syntax::Program) -> String {
        syntax::Program::to_nar(this)
    }

    fn load(path: impl AsRef<std::path::Path>) -> Result<syntax::Program, syntax::Diagnostic> {
        syntax::Program::load(path)
    }

    fn parse(name: &str, text: &str) -> Result<syntax::Program, syntax::Diagnostic> {
        syntax::Program::parse(name, text)
    }

    fn from_source(
        source: &std::sync::Arc<syntax::Source>,
    ) -> Result<syntax::Program, syntax::Diagnostic> {
        syntax::Program::from_source(source)
    }

    fn parse_goal(this: &syntax::Program, text: &str) -> Result<syntax::Goal, syntax::Diagnostic> {
        syntax::Program::parse_goal(this, text)
    }

    fn parse_answer(
        this: &syntax::Program,
        goal: &syntax::Goal,
        text: &str,
    ) -> Result<syntax::Answer, syntax::Diagnostic> {
        syntax::Program::parse_answer(this, goal, text)
    }

    fn read_answer(
        this: &syntax::Program,
        goal: &syntax::Goal,
        bindings: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
        residual: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<syntax::Answer, syntax::Diagnostic> {
        syntax::Program::read_answer(this, goal, bindings, residual)
    }

    fn source<'s>(this: &'s syntax::Program) -> &'s std::sync::Arc<syntax::Source> {
        syntax::Program::source(this)
    }

    fn semantics(this: &syntax::Program) -> Option<kernel::Logic> {
        syntax::Program::semantics(this)
    }

    fn numerals<'s>(this: &'s syntax::Program) -> Option<&'s syntax::Numerals> {
        syntax::Program::numerals(this)
    }

    fn has_constraints(this: &syntax::Program) -> bool {
        syntax::Program::has_constraints(this)
    }

    fn strategy(this: &syntax::Program) -> Option<syntax::Span> {
        syntax::Program::strategy(this)
    }

    fn constraint_variables<'s>(this: &'s syntax::Program) -> &'s [String] {
        syntax::Program::constraint_variables(this)
    }

    fn goals<'s>(this: &'s syntax::Program) -> &'s [syntax::Goal] {
        syntax::Program::goals(this)
    }

    fn declares_sorts(this: &syntax::Program) -> bool {
        syntax::Program::declares_sorts(this)
    }

    fn rule_count(this: &syntax::Program) -> usize {
        syntax::Program::rule_count(this)
    }

    fn rule_location(this: &syntax::Program, rule: usize) -> Option<syntax::Location> {
        syntax::Program::rule_location(this, rule)
    }

    fn traits(it: syntax::Program) -> impl Clone + Send + Sync + std::fmt::Debug {
        it
    }
}

mod scope {
    fn fields(it: &mut syntax::Scope) {
        let _: &mut syntax::Using = &mut it.using;
        let _: &mut Vec<String> = &mut it.flags;
        let _: &mut Option<syntax::Span> = &mut it.span;
        let _: &mut Vec<syntax::Expectation> = &mut it.expectations;
    }

    fn traits(it: syntax::Scope) -> impl Clone + Send + Sync + std::fmt::Debug {
        it
    }
}

mod simple_types {
    fn literal(
        types: Vec<kernel::Type>,
        symbols: Vec<kernel::TypeId>,
        variables: Vec<kernel::TypeId>,
    ) -> syntax::SimpleTypes {
        syntax::SimpleTypes {
            types,
            symbols,
            variables,
        }
    }

    fn traits(
        it: syntax::SimpleTypes,
    ) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod sink {
    struct Least;

    impl syntax::Sink for Least {
        fn token(&mut self, _: syntax::Token, _: &str) {
            unreachable!()
        }
    }

    fn as_object(it: &Least) -> &dyn syntax::Sink {
        it
    }
}

mod source {
    fn new(name: impl Into<String>, text: impl Into<String>) -> std::sync::Arc<syntax::Source> {
        syntax::Source::new(name, text)
    }

    fn read(path: &std::path::Path) -> Result<std::sync::Arc<syntax::Source>, syntax::Diagnostic> {
        syntax::Source::read(path)
    }

    fn from_bytes(
        name: impl Into<String>,
        bytes: Vec<u8>,
    ) -> Result<std::sync::Arc<syntax::Source>, syntax::Diagnostic> {
        syntax::Source::from_bytes(name, bytes)
    }

    fn encode(this: &syntax::Source, text: &str) -> Vec<u8> {
        syntax::Source::encode(this, text)
    }

    fn name<'s>(this: &'s syntax::Source) -> &'s str {
        syntax::Source::name(this)
    }

    fn text<'s>(this: &'s syntax::Source) -> &'s str {
        syntax::Source::text(this)
    }

    fn location(this: &syntax::Source, span: syntax::Span) -> syntax::Location {
        syntax::Source::location(this, span)
    }

    fn traits(it: syntax::Source) -> impl Send + Sync + std::fmt::Debug {
        it
    }
}

mod span {
    fn literal(start: u32, end: u32) -> syntax::Span {
        syntax::Span { start, end }
    }

    fn range(this: syntax::Span) -> std::ops::Range<usize> {
        syntax::Span::range(this)
    }

    fn traits(
        it: syntax::Span,
    ) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod token {
    fn variants(it: syntax::Token) {
        match it {
            syntax::Token::Symbol(a) => {
                let _: kernel::SymbolId = a;
            }
            syntax::Token::Infix(a) => {
                let _: kernel::SymbolId = a;
            }
            syntax::Token::Variable(a) => {
                let _: kernel::VariableId = a;
            }
            syntax::Token::Bound => {}
            syntax::Token::Numeral => {}
            syntax::Token::Power => {}
            syntax::Token::Lambda => {}
            syntax::Token::Bottom => {}
            syntax::Token::Relation => {}
            syntax::Token::Arrow => {}
            syntax::Token::Keyword => {}
            syntax::Token::Sort => {}
            syntax::Token::Punctuation => {}
            syntax::Token::Ellipsis => {}
            _ => {}
        }
    }

    fn traits(
        it: syntax::Token,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod using {
    fn variants(it: syntax::Using) {
        match it {
            syntax::Using::Auto => {}
            syntax::Using::All => {}
            syntax::Using::Named(a) => {
                let _: Vec<String> = a;
            }
        }
    }

    fn traits(it: syntax::Using) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}
