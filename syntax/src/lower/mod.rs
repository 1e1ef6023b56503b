//! Lowers a program with call-time choice to first-order constructor rules. `docs/programs.md` has the result.
//!
//! | stage | files |
//! |---|---|
//! | from clauses to a program without binders | `scopes`, `signature`, `lift`, `bindings`, `captions` |
//! | from FlatCurry to the same | `curry/` |
//! | that program, and its types | `flat`, `typing`, `ground` |
//! | from there to the kernel's rules | `emit`, `query`, `functions`, `cases`, `derived` |

mod bindings;
mod captions;
mod cases;
mod curry;
mod derived;
mod emit;
mod flat;
mod functions;
mod ground;
mod lift;
mod query;
mod scopes;
mod signature;
mod typing;

use std::sync::Arc;

use narrowcert_kernel::{Claim, Dialect, Symbol, SymbolId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{Name, Place, Scheme, TypeNode};
use crate::diagnostic::code;
use crate::notation::{self, MARK};
use crate::{Answer, Declarations, Diagnostic, Elaborated, Goal, Location, Program, Span, prelude};
use emit::Emitter;
use flat::{Flat, Kind, Origin, Query, SymbolIndex};
use ground::{Grounder, Unsettled};
pub(crate) use lift::sides;
pub(crate) use scopes::Scopes;
use signature::Signature;
use typing::{Lists, Types};

/// The first symbol of every flat program is [`notation::APPLIED`].
const APPLIED: SymbolIndex = 0;

/// What a trace shows of a step with some rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Visibility {
    /// The rule.
    Shown,
    /// The call and its value, as for `3 + 4`.
    Summarised,
    /// Nothing: it applies a function value, or works on binary digits.
    Hidden,
}

/// Where a rule of a lowered problem comes from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RuleOrigin {
    /// The rule, branch or binding in the user's text, or in the prelude.
    pub location: Location,
    /// What a trace shows of it.
    pub visibility: Visibility,
}

/// What is known of a lowered problem beyond its rules. All of it is about the part that the goal reaches.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lowering {
    /// For each rule, where it comes from.
    pub rules: Vec<RuleOrigin>,
    /// Whether an unknown can be a function, or an equation or a pattern can meet one. Other logics give such a goal
    /// other solutions, whatever they do with choices.
    pub solves_for_functions: bool,
    /// Whether the search may apply an unknown. It then tries only the user's partial applications, so it cannot
    /// show that its answers are all.
    pub narrows_functions: bool,
    /// The types of the problem's symbols, and of all constructors that an answer could bring in.
    pub declarations: Arc<Declarations>,
    /// For a Curry program, how the part that the goal reaches may differ from what a Curry system does.
    pub warnings: Vec<String>,
    /// The functions for which a Curry system would not narrow.
    watched: FxHashMap<SymbolId, curry::Narrowing>,
    /// The names that an answer cannot use for a constructor of its own.
    functions: FxHashSet<String>,
}

impl Lowering {
    /// Requires that a claim has no symbol beyond the `known` ones that reads as something which it is not, and
    /// that its answer is well typed.
    pub fn check(&self, claim: &Claim, known: &[Symbol]) -> Result<(), String> {
        let known_names: FxHashSet<&str> = known.iter().map(|it| it.name.as_str()).collect();
        for symbol in &claim.problem.symbols {
            let name = symbol.name.as_str();
            let is_made_up = name.starts_with(MARK) && !self.declarations.has(name);
            if !known_names.contains(name) && (is_made_up || self.functions.contains(name)) {
                let name = code(&notation::shown(name).escape_debug().to_string());
                return Err(format!("{name} is no value that the goal can have"));
            }
        }
        self.declarations.check(claim, known)
    }
}

impl Program {
    /// The same program, which [`elaborate`](Self::elaborate) lowers to first-order constructor rules with call-time
    /// choice. A program that imports the prelude is like that already.
    ///
    /// ```
    /// use narrowcert_syntax::{Printer, Program};
    ///
    /// let program = Program::parse("twice.nar", "twice(F, X) -> F(F(X)).  unused -> 0.")?;
    /// let goal = program.parse_goal(r"twice(\x. s(x), 0) == R")?;
    /// let problem = program.lowered().elaborate(Some(&goal), None)?.problem;
    /// assert_eq!(problem.rules.len(), 3);
    /// assert_eq!(Printer::new(&problem).goal(), r"twice(\x. s(x), 0) == R");
    /// # Ok::<(), narrowcert_syntax::Diagnostic>(())
    /// ```
    pub fn lowered(&self) -> Program {
        Program {
            is_lowered: true,
            ..self.clone()
        }
    }

    pub(crate) fn lower(
        &self,
        goal: Option<&Goal>,
        answer: Option<&Answer>,
    ) -> Result<Elaborated, Diagnostic> {
        let start = Place {
            source: goal.map_or(&self.source, |goal| &goal.clause.source),
            span: goal.map_or(Span::default(), Goal::span),
        };
        if let Some(modules) = &self.curry {
            return self.lower_curry(modules, goal, answer, start);
        }
        if self.has_constraints() {
            return Err(Diagnostic::new("call-time choice has no constraints"));
        }
        let dialect = self.written_dialect(goal)?;
        let (flat, answer) = self.flatten(goal, answer, start)?;
        let task = Task {
            program: self,
            flat: &flat,
            goal,
            answer: answer.as_ref(),
            start,
        };
        let all: Vec<bool> = (0..flat.symbols.len())
            .map(|symbol| symbol != APPLIED && symbol < flat.before_answer)
            .collect();
        if self.has_prelude {
            let types = Types::infer(&flat, &all, Lists::Polymorphic)?;
            return task.emit(Some(Grounder::new(types, Unsettled::Merged)));
        }

        // The program must be right as it is written, or else have polymorphic types.
        if let Err(error) = self.elaborate_as_written(goal, None) {
            if dialect == Dialect::FirstOrder && !self.states_gorc() {
                return Err(error);
            }
            infer(&flat, &all)?;
        }
        // A rule that the goal cannot reach has no say, unless an unknown function may stand for it.
        let types = infer(&flat, &flat.reached()).ok();
        let reached = task.emit(types.map(|types| Grounder::new(types, Unsettled::Apart)))?;
        if !reached
            .lowering
            .as_ref()
            .is_some_and(|it| it.narrows_functions)
        {
            return Ok(reached);
        }
        let types = infer(&flat, &all).ok();
        task.emit(types.map(|types| Grounder::new(types, Unsettled::Merged)))
    }

    /// The most general type of the left side of a goal's first equation.
    pub(crate) fn polymorphic_type(&self, goal: &Goal) -> Result<String, Diagnostic> {
        let (flat, _) = self.flatten(Some(goal), None, goal.clause.whole())?;
        let all: Vec<bool> = (0..flat.symbols.len())
            .map(|symbol| symbol != APPLIED)
            .collect();
        let mut types = infer(&flat, &all)?;
        let ty = types.sides[flat.goal.equations[0].left];
        Ok(types.unifier.declared(ty))
    }

    fn prelude_parts(&self) -> Vec<(Origin, &'static Program)> {
        let mut parts = vec![
            (Origin::Prelude, prelude::public()),
            (Origin::Private, prelude::private()),
        ];
        if self.is_curry() {
            parts.push((Origin::Private, prelude::curry()));
        }
        parts
    }

    /// A flat program with the symbols of this one, and the rules of the prelude if it has that.
    fn flat_prelude<'a>(
        &'a self,
        start: Place<'a>,
    ) -> Result<(Flat<'a>, Signature<'a>), Diagnostic> {
        let mut flat = Flat::default();
        let name = notation::APPLIED.to_owned();
        let mut applied = flat::Symbol::new(name, Kind::Constructor, Origin::Private, start);
        applied.arity = 2;
        flat.symbols.push(applied);

        let mut signature = Signature::new(self, &mut flat)?;
        if self.has_prelude {
            for (origin, part) in self.prelude_parts() {
                for rule in &part.rules {
                    flat.add_rule(&mut signature, rule, origin)?;
                }
            }
        }
        Ok((flat, signature))
    }

    fn flatten<'a>(
        &'a self,
        goal: Option<&'a Goal>,
        answer: Option<&'a Answer>,
        start: Place<'a>,
    ) -> Result<(Flat<'a>, Option<Query>), Diagnostic> {
        let (mut flat, mut signature) = self.flat_prelude(start)?;
        for rule in &self.rules {
            flat.add_rule(&mut signature, rule, Origin::User)?;
        }
        if let Some(goal) = goal {
            let (query, uses) = flat.add_query(&mut signature, &goal.clause, &goal.equations)?;
            flat.goal = query;
            flat.roots = uses;
        } else {
            let is_own = |it: &flat::Symbol<'_>| it.origin == Origin::User && it.local.is_none();
            let own = (0..flat.symbols.len()).filter(|&symbol| is_own(&flat.symbols[symbol]));
            flat.roots = own.collect();
        }

        flat.before_answer = flat.symbols.len();
        let Some(answer) = answer else {
            return Ok((flat, None));
        };
        if let Some(residual) = answer.residual.first() {
            let message = "under call-time choice an answer has no conditions";
            return Err(Diagnostic::new(message).on(answer.clause.place(residual.left), ""));
        }
        // An answer must not change the program.
        let arities: Vec<usize> = flat.symbols.iter().map(|symbol| symbol.arity).collect();
        let (query, _) = flat.add_query(&mut signature, &answer.clause, &answer.bindings)?;
        for (symbol, arity) in flat.symbols.iter_mut().zip(arities) {
            symbol.arity = arity;
        }
        Ok((flat, Some(query)))
    }
}

/// Types for a program without the prelude, in which lists may be of any kind.
fn infer<'f>(flat: &'f Flat<'f>, is_wanted: &[bool]) -> Result<Types<'f>, Diagnostic> {
    Types::infer(flat, is_wanted, Lists::Polymorphic)
        .or_else(|error| Types::infer(flat, is_wanted, Lists::Simple).map_err(|_| error))
}

/// A flat program that is ready to be written as a problem.
struct Task<'f> {
    program: &'f Program,
    flat: &'f Flat<'f>,
    goal: Option<&'f Goal>,
    answer: Option<&'f Query>,
    start: Place<'f>,
}

impl<'f> Task<'f> {
    fn emit(&self, grounder: Option<Grounder<'f>>) -> Result<Elaborated, Diagnostic> {
        Ok(self.emit_with_sources(grounder)?.0)
    }

    /// Also gives the flat symbol that each of the problem's stands for.
    fn emit_with_sources(
        &self,
        grounder: Option<Grounder<'f>>,
    ) -> Result<(Elaborated, Vec<Option<SymbolIndex>>), Diagnostic> {
        let mut emitter = Emitter::new(self.flat, grounder, self.start);
        let (goal_variables, frame) = match self.goal {
            Some(goal) => emitter.goal(goal)?,
            None => {
                emitter.all_functions();
                (Vec::new(), emitter.frame(None))
            }
        };
        emitter.close()?;
        let findings = &emitter.findings;
        let are_applied = emitter.functions.are_applied();
        let has_unknown_function =
            !findings.unknown_functions.is_empty() || findings.has_untyped_unknown && are_applied;
        let solves_for_functions = has_unknown_function || findings.compares_functions;
        let declarations = Arc::new(self.declarations(&mut emitter));

        let mut answer = Vec::new();
        if let Some(query) = self.answer {
            answer = emitter.answer(query, &goal_variables, frame)?;
        }
        let symbols = self.flat.symbols.iter();
        let functions = symbols.filter(|symbol| symbol.kind != Kind::Constructor);
        let elaborated = Elaborated {
            problem: emitter.problem,
            goal_variables,
            simple_types: None,
            answer,
            residual: Vec::new(),
            lowering: Some(Arc::new(Lowering {
                rules: emitter.origins,
                solves_for_functions,
                narrows_functions: has_unknown_function && are_applied,
                declarations,
                warnings: Vec::new(),
                watched: FxHashMap::default(),
                functions: functions.map(|symbol| symbol.name.clone()).collect(),
            })),
        };
        Ok((elaborated, emitter.sources))
    }

    fn declarations(&self, emitter: &mut Emitter<'f>) -> Declarations {
        let mut schemes: FxHashMap<Name, Scheme> = FxHashMap::default();
        for symbol in &self.flat.symbols {
            if let (Kind::Constructor, Some(scheme)) = (symbol.kind, &symbol.scheme) {
                schemes.insert(symbol.name.as_str().into(), scheme.clone());
            }
        }
        for (symbol, &source) in emitter.problem.symbols.iter().zip(&emitter.sources) {
            let scheme = match (source, &mut emitter.grounder) {
                (Some(source), Some(grounder)) => grounder.scheme(source),
                (Some(source), None) => self.flat.symbols[source].scheme.clone(),
                (None, _) => Some(identity()),
            };
            if let Some(scheme) = scheme {
                schemes.insert(symbol.name.as_str().into(), scheme);
            }
        }
        let mut sorts: FxHashSet<Name> = self.program.sorts.iter().cloned().collect();
        if self.program.has_prelude {
            for (_, part) in self.program.prelude_parts() {
                sorts.extend(part.sorts.iter().cloned());
            }
        }
        Declarations::new(schemes, sorts)
    }
}

/// `A -> A`, of which the type of each application function is an instance.
fn identity() -> Scheme {
    let mut scheme = Scheme::default();
    let parameter = scheme.push(TypeNode::Parameter("A".into()));
    scheme.push(TypeNode::Arrow(parameter, parameter));
    scheme
}
