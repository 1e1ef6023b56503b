//! Why a claim or a proof is rejected: one reason for each side condition.

use crate::show::Show;
use crate::{Fact, Problem, Relation, StepId, TermId, VariableId};

/// Defines [`Reason`] from lines `Name { fields } = "message"`. The message is also the variant's
/// documentation, and each field is written into it as [`Show`] says.
macro_rules! reasons {
    ($($name:ident $({ $($field:ident: $ty:ty),* })? = $text:literal,)*) => {
        /// The side condition that failed.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        #[allow(missing_docs)]
        pub enum Reason {
            $(#[doc = $text] $name $({ $($field: $ty),* })?,)*
        }

        impl Reason {
            pub(crate) fn explain(&self, problem: &Problem) -> String {
                match self {
                    $(Reason::$name $({ $($field),* })? => format!($text $($(, $field = $field.show(problem))*)?),)*
                }
            }
        }
    };
}

reasons! {
    NoSuchEntry { table: &'static str, index: usize } = "there is no {table} {index} before this point",
    TypeStoredTwice { index: usize } = "type {index} repeats an earlier type",
    TermStoredTwice { term: TermId } = "{term} is stored twice in a higher-order claim",
    DuplicateName { name: String } = "the name {name} is used twice",
    BadVariableName { name: String } = "{name} is not the name of a variable",
    OutsideDialect = "the dialect has no term with this head and these arguments",
    BottomOutsideGorc = "only the logic gorc has ⊥",
    WrongArity { expected: usize, found: usize } = "the head takes {expected} argument(s), and has {found}",
    WrongType { term: TermId } = "{term} has the wrong type for its place",
    NoFunctionType { body: TermId } = "the table of types lacks the type of this abstraction over {body}",
    BoundTypesDiffer { index: usize } = "the bound variable with index {index} has two types",
    OutOfFuel = "typing and β-normalisation take more work than the size of the proof allows",
    TooManyBinders = "a bound variable ends up more than 65,535 binders from its own",
    NotClosed { term: TermId } = "a bound variable escapes from {term}",
    BottomInClaim { term: TermId } = "{term} contains ⊥, which only a proof may",
    SidesDifferInType { left: TermId, right: TermId } = "{left} and {right} differ in type",
    HeadNotDefined { left: TermId } = "the left-hand side {left} is not headed by a defined symbol",
    NotAPattern { left: TermId } = "in {left} a variable has arguments other than distinct bound variables",
    VariableNotListed { variable: VariableId } = "the rule does not list its variable {variable}",
    BoundTwice { variable: VariableId } = "{variable} is listed twice",
    NotFlexFlex { term: TermId } = "{term} has no free variable at its head",
    FlexFlexUntyped = "an applicative claim has no flex-flex hypotheses, since they may be unsolvable",
    HypothesisNotUpToDate { variable: VariableId } = "a hypothesis mentions {variable}, which the answer binds",
    ObligationHasCall { term: TermId } = "the theory obligation has a defined symbol in {term}",
    GorcNotFirstOrder = "the logic gorc needs first-order terms",
    GorcHypothesis = "the logic gorc has no hypotheses",
    GorcDisjunction = "the logic gorc has only conjunctions",
    GorcNotStrict { left: TermId, right: TermId } = "the logic gorc needs == between {left} and {right}",
    NotLinear { left: TermId } = "a variable occurs twice in the left-hand side {left}",
    NotConstructorTerm { term: TermId } = "{term} has a defined symbol, where gorc needs a constructor term",
    OutsideLogic = "the logic of the claim does not have this inference or relation",
    PremiseNotEarlier { premise: StepId } = "premise {premise} is not an earlier step",
    WrongPremiseCount { expected: usize, found: usize } = "{expected} premise(s) needed, {found} given",
    WrongTermCount { expected: usize, found: usize } = "{expected} term(s) needed, {found} given",
    WrongConclusionCount { expected: usize, found: usize } = "the goal has {expected} equation(s), {found} proved",
    BadShape = "the brackets of a disjunction do not match, or it lacks an equation",
    NoDisjunctProved = "the equations that have a step do not make the goal or the conditions true",
    TooWeak { fact: Fact, needed: Relation } = "{fact} does not give the relation {needed}",
    TermsDiffer { expected: TermId, found: TermId } = "expected {expected}, found {found}",
    NotAnInstance { pattern: TermId, found: TermId } = "{found} is not the required instance of {pattern}",
    HeadsDiffer { left: TermId, right: TermId } = "{left} and {right} differ at the head",
    WrongHead { term: TermId } = "this inference does not apply at the head of {term}",
    NotAValue { term: TermId } = "{term} is not a value",
    NotAValueHead { term: TermId } = "{term} is not headed by a saturated constructor or a variable",
    NotSymmetric { relation: Relation } = "the relation {relation} is not symmetric",
    StrictAtArgument { term: TermId } = "a fact that holds of values only cannot be applied to {term}",
    StrictUnderVariable { fact: Fact } = "{fact} holds of values only, and a variable could apply it to anything",
    ReducesToBottom = "OR may not conclude an approximation by ⊥",
    WitnessesDiffer { left: TermId, right: TermId } = "the two sides reach different terms, {left} and {right}",
    WitnessNotTotal { witness: TermId } = "the common term {witness} contains ⊥",
    OperationOnCalls { fact: Fact } = "in {fact} both sides have calls, so the external symbol may have no value",
    NotByValue { term: TermId } = "after a theory has replaced a function, functions take values only, and not {term}",
    RunOutsideGorc = "runs prove claims of the logic gorc only",
    RunWithExternal { name: String } = "runs know no theory, and the symbol {name} is external",
    WrongTreeCount { expected: usize, found: usize } = "{expected} function(s) have rules, and {found} decision tree(s) are given",
    TreeTooShort = "the tree ends before all its rules are applied",
    TreeTooLong = "the tree goes on after all its rules are applied",
    NotDemanded { left: TermId } = "the rule for {left} has no constructor at the position that is inspected",
    NoGuard { left: TermId } = "the rule for {left} has no next condition that compares a term with a constant",
    GuardNotMatched { term: TermId } = "the guard {term} has a variable that has not been matched",
    GuardsDiffer { term: TermId } = "the guard {term} is not that of the first rule",
    RulesLost { rules: usize } = "{rules} rule(s) remain at a node that provides for another number",
    IdleChoice = "a choice needs two alternatives or more, each with a rule",
    NotMatched { pattern: TermId } = "a rule is applied before its pattern {pattern} has been matched",
    RunOutOfFuel = "it takes more steps than its fuel allows",
    RunFails { choices: usize } = "it fails after {choices} choice(s)",
    ChoicesLeftOver = "it ends before its choices do",
    AnotherAnswer = "it computes another answer",
    NotCovered { branch: usize } = "after {branch} other(s), a branch solves the goal with no instance of the answer given for it",
    EndsLeftOver = "more ends are listed than there are branches to close",
    RefutationOfLambdaTerms = "refutations are about first-order and applicative problems, and this one is higher-order",
    RefutationOfConstraints = "refutations know no constraints and no disjunctions",
    RefutationTooLarge = "it is too large to enumerate: its check would take more than 2^28 operations",
    WrongModelSize { size: usize } = "a model has from 1 to 64 elements, and this one has {size}",
    NotTransitive { element: usize } = "the order is not transitive below the element {element}",
    OrderNotSymmetric = "the logic conversion needs a symmetric order for =",
    WrongTableCount { expected: usize, found: usize } = "{expected} table(s) needed, {found} given",
    BadTable { table: usize } = "table {table} does not have one element for each tuple of arguments",
    NotMonotone { table: usize } = "table {table} is not monotone",
    RuleGoesUp { rule: usize } = "under some assignment rule {rule} applies, and its left side is not above its right",
    NotRefuted = "some assignment meets the equations that the model should refute",
    ErasedRuleRemains { rule: usize } = "the left side of rule {rule} is erased, and its right side is not",
    RuleNotLinear { rule: usize } = "a variable occurs twice in the left side of rule {rule}",
    InnerOverlap { rule: usize } = "a rule may apply inside the left side of rule {rule}",
    RulesDisagree { first: usize, second: usize } = "rules {first} and {second} may apply to one term with different results",
    NoClash = "the goal asks no term for two shapes that clash, and no model refutes it",
}

/// Fails with `reason` unless the side condition holds.
macro_rules! require {
    ($condition:expr, $reason:expr) => {
        let holds: bool = $condition;
        if !holds {
            return Err($reason);
        }
    };
}
pub(crate) use require;

/// The entry of `entries` at `index`, where `table` is what an entry is called.
#[inline]
pub(crate) fn entry<'a, T>(
    table: &'static str,
    entries: &'a [T],
    index: usize,
) -> Result<&'a T, Reason> {
    match entries.get(index) {
        Some(entry) => Ok(entry),
        None => Err(Reason::NoSuchEntry { table, index }),
    }
}
