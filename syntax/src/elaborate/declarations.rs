//! Whether an answer keeps to a file's declarations.
//!
//! The kernel's types say less than the declarations do: applicative terms have none, type variables
//! are erased, and no sort is closed. So the answer is typed once more here, on the kernel's terms.

use narrowcert_kernel::{Claim, Dialect, Head, Problem, Role, Symbol, TermId, Type, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::unify::{Clash, Reading, Shape, Ty, Unifier};
use crate::Program;
use crate::ast::{Name, Scheme};
use crate::diagnostic::code;

/// How many nodes are typed, beyond the size of the claim's table, where terms are walked as trees.
const SPARE_NODES: usize = 10_000_000;

/// What a file declares of sorts and symbols.
#[derive(Clone, Debug)]
pub struct Declarations {
    schemes: FxHashMap<Name, Scheme>,
    /// The sorts of `data` clauses, which list all their constructors.
    data_sorts: FxHashSet<Name>,
}

impl Program {
    /// The file's declarations.
    pub fn declarations(&self) -> Declarations {
        let declared = self.declarations.iter();
        Declarations {
            schemes: declared
                .map(|declaration| (declaration.name.clone(), declaration.scheme.clone()))
                .collect(),
            data_sorts: self.sorts.iter().cloned().collect(),
        }
    }
}

impl Declarations {
    pub(crate) fn new(schemes: FxHashMap<Name, Scheme>, data_sorts: FxHashSet<Name>) -> Self {
        Declarations {
            schemes,
            data_sorts,
        }
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.schemes.contains_key(name)
    }

    /// Whether a term that the kernel takes in this dialect can be ill typed by the declarations.
    pub fn say_more_than(&self, dialect: Dialect) -> bool {
        match dialect {
            Dialect::Applicative => !self.schemes.is_empty(),
            _ => self.schemes.values().any(Scheme::is_polymorphic),
        }
    }

    /// Requires that the answer of a well-formed claim is well typed, and that it has no constructor
    /// of a `data` sort beyond the `known` symbols, which are those of the program and the goal.
    pub fn check(&self, claim: &Claim, known: &[Symbol]) -> Result<(), String> {
        let known: FxHashSet<&str> = known.iter().map(|symbol| symbol.name.as_str()).collect();
        let symbols = claim.problem.symbols.iter();
        let names = symbols.map(|symbol| symbol.name.as_str());
        self.check_with(claim, &names.filter(|name| !known.contains(name)).collect())
    }

    /// The same, for a claim that has no symbols beyond those of the program and the goal.
    pub fn check_own(&self, claim: &Claim) -> Result<(), String> {
        self.check_with(claim, &FxHashSet::default())
    }

    /// `foreign` has the names of the claim's symbols that the program and the goal lack.
    fn check_with(&self, claim: &Claim, foreign: &FxHashSet<&str>) -> Result<(), String> {
        if !self.say_more_than(claim.problem.dialect) {
            return self.check_by_kernel_types(claim, foreign);
        }
        // A shared term nearly always has one type, and then it is typed once. But `[[]]` may be a
        // list of lists of numbers in one place, and of truth values in another.
        let shared = AnswerTyping::new(self, claim, foreign, Sharing::OneType).run();
        shared.or_else(|_| AnswerTyping::new(self, claim, foreign, Sharing::AsTree).run())
    }

    fn check_by_kernel_types(
        &self,
        claim: &Claim,
        foreign: &FxHashSet<&str>,
    ) -> Result<(), String> {
        let problem = &claim.problem;
        let mut pending: Vec<TermId> = claim.answer.iter().map(|&(_, value)| value).collect();
        for hypothesis in &claim.hypotheses {
            pending.extend([hypothesis.equation.left, hypothesis.equation.right]);
        }
        let mut visited = FxHashSet::default();
        while let Some(term) = pending.pop() {
            let Some((head, arguments)) = problem.terms.get(term) else {
                continue;
            };
            if !visited.insert(term) {
                continue;
            }
            pending.extend_from_slice(arguments);
            if let Head::Symbol(symbol) = head {
                let symbol = &problem.symbols[symbol.index()];
                if is_stranger(symbol, foreign) {
                    self.require_open(symbol, result_sort(problem, symbol))?;
                }
            }
        }
        Ok(())
    }

    /// Requires that a constructor which the file does not know may be of this sort.
    fn require_open(&self, stranger: &Symbol, sort: &str) -> Result<(), String> {
        if self.data_sorts.contains(sort) {
            let name = code(&stranger.name);
            return Err(format!("{name} is no constructor of {}", code(sort)));
        }
        Ok(())
    }
}

fn is_stranger(symbol: &Symbol, foreign: &FxHashSet<&str>) -> bool {
    symbol.role == Role::Constructor && foreign.contains(symbol.name.as_str())
}

fn result_sort<'a>(problem: &'a Problem, symbol: &Symbol) -> &'a str {
    let mut ty = symbol.ty;
    loop {
        match &problem.types[ty.index()] {
            Type::Base(sort) => return sort,
            Type::Arrow(_, result) => ty = *result,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Sharing {
    /// A closed term with arguments has the same type wherever it stands.
    OneType,
    AsTree,
}

/// Infers the types of a claim's variables from its goal, and holds the answer against them. As in
/// a file, a symbol without a declaration fits anywhere.
struct AnswerTyping<'a> {
    declarations: &'a Declarations,
    claim: &'a Claim,
    foreign: &'a FxHashSet<&'a str>,
    sharing: Sharing,
    unifier: Unifier<'a>,
    variables: FxHashMap<VariableId, Ty>,
    typed: FxHashMap<TermId, Ty>,
    /// The types of the binders around the current term, the nearest last.
    binders: Vec<Ty>,
    /// Each occurrence of a constructor that the file does not know, with its type.
    strangers: Vec<(&'a Symbol, Ty)>,
    nodes_left: usize,
}

impl<'a> AnswerTyping<'a> {
    fn new(
        declarations: &'a Declarations,
        claim: &'a Claim,
        foreign: &'a FxHashSet<&'a str>,
        sharing: Sharing,
    ) -> AnswerTyping<'a> {
        AnswerTyping {
            declarations,
            claim,
            foreign,
            sharing,
            unifier: Unifier::default(),
            variables: FxHashMap::default(),
            typed: FxHashMap::default(),
            binders: Vec::new(),
            strangers: Vec::new(),
            nodes_left: SPARE_NODES + 2 * claim.problem.terms.len(),
        }
    }

    fn run(mut self) -> Result<(), String> {
        let problem = &self.claim.problem;
        let assumed = self.claim.hypotheses.iter().map(|open| &open.equation);
        for equation in problem.goal.iter().chain(assumed) {
            let left = self.infer(equation.left)?;
            let right = self.infer(equation.right)?;
            self.fit("a side of an equation", right, left)?;
        }
        for &(variable, value) in &self.claim.answer {
            let name = code(&problem.variables[variable.index()].name);
            let wanted = self.variable(variable);
            let found = self.infer(value)?;
            self.fit(&format!("the value of {name}"), found, wanted)?;
        }
        for (stranger, ty) in std::mem::take(&mut self.strangers) {
            if let Some(sort) = self.result_sort(ty) {
                self.declarations.require_open(stranger, sort)?;
            }
        }
        Ok(())
    }

    fn infer(&mut self, term: TermId) -> Result<Ty, String> {
        if let Some(&ty) = self.typed.get(&term) {
            return Ok(ty);
        }
        if self.nodes_left == 0 {
            return Err("it is too large to be typed".to_owned());
        }
        self.nodes_left -= 1;
        let Some((head, arguments)) = self.claim.problem.terms.get(term) else {
            return Ok(self.unifier.add(Shape::Unknown));
        };
        let ty = crate::deep(|| self.infer_node(head, arguments))?;
        if self.sharing == Sharing::OneType && self.binders.is_empty() && !arguments.is_empty() {
            self.typed.insert(term, ty);
        }
        Ok(ty)
    }

    fn infer_node(&mut self, head: Head, arguments: &[TermId]) -> Result<Ty, String> {
        let (mut ty, arguments) = match (head, arguments) {
            (Head::Lambda(_), &[body]) => {
                let binder = self.unifier.add(Shape::Unknown);
                self.binders.push(binder);
                let body = self.infer(body)?;
                self.binders.pop();
                return Ok(self.unifier.add(Shape::Arrow(binder, body)));
            }
            (Head::Apply, [function, rest @ ..]) => (self.infer(*function)?, rest),
            _ => (self.head(head), arguments),
        };
        for &argument in arguments {
            let Some((wanted, result)) = self.unifier.as_function(ty) else {
                let [ty] = self.unifier.show([ty]);
                return Err(format!("a term of type {ty} is given an argument"));
            };
            let found = self.infer(argument)?;
            self.fit("an argument", found, wanted)?;
            ty = result;
        }
        Ok(ty)
    }

    fn head(&mut self, head: Head) -> Ty {
        match head {
            Head::Variable(variable) => return self.variable(variable),
            Head::Bound(index, _) => {
                if let Some(&ty) = self.binders.iter().nth_back(index.into()) {
                    return ty;
                }
            }
            Head::Symbol(symbol) => {
                let symbol = &self.claim.problem.symbols[symbol.index()];
                if let Some(scheme) = self.declarations.schemes.get(symbol.name.as_str()) {
                    return self.unifier.read(scheme, Reading::Instance);
                }
                if is_stranger(symbol, self.foreign) {
                    let ty = self.unifier.add(Shape::Unknown);
                    self.strangers.push((symbol, ty));
                    return ty;
                }
            }
            Head::Lambda(_) | Head::Apply | Head::Bottom => {}
        }
        self.unifier.add(Shape::Unknown)
    }

    fn variable(&mut self, variable: VariableId) -> Ty {
        let entry = self.variables.entry(variable);
        *entry.or_insert_with(|| self.unifier.add(Shape::Unknown))
    }

    fn fit(&mut self, what: &str, found: Ty, wanted: Ty) -> Result<(), String> {
        match self.unifier.unify(found, wanted) {
            // An applicative function may be applied to itself.
            Ok(()) | Err(Clash::Infinite) => Ok(()),
            Err(Clash::Different) => {
                let [found, wanted] = self.unifier.show([found, wanted]);
                Err(format!("{what} has type {found}, and must have {wanted}"))
            }
        }
    }

    /// The `list` of `nat -> list(nat)`, if the type says so much.
    fn result_sort(&mut self, mut ty: Ty) -> Option<&'a str> {
        loop {
            match self.unifier.find(ty).1 {
                Shape::Arrow(_, inner) | Shape::Apply(inner, _) => ty = inner,
                Shape::Sort(sort) => return Some(sort),
                _ => return None,
            }
        }
    }
}
