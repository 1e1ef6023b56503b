//! Every public item of `narrowcert-kernel` 0.1.0.

fn check<'a>(
    claim: &'a kernel::Claim,
    proof: &kernel::Proof,
) -> Result<kernel::Verdict<'a>, kernel::Rejection> {
    kernel::check(claim, proof)
}

mod claim {
    fn fields(it: &mut kernel::Claim) {
        let _: &mut kernel::Logic = &mut it.logic;
        let _: &mut kernel::Problem = &mut it.problem;
        let _: &mut Vec<(kernel::VariableId, kernel::TermId)> = &mut it.answer;
        let _: &mut Vec<kernel::Hypothesis> = &mut it.hypotheses;
    }

    fn new(
        logic: kernel::Logic,
        problem: kernel::Problem,
        answer: Vec<(kernel::VariableId, kernel::TermId)>,
    ) -> kernel::Claim {
        kernel::Claim::new(logic, problem, answer)
    }

    fn traits(it: kernel::Claim) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod dialect {
    fn variants(it: kernel::Dialect) {
        match it {
            kernel::Dialect::FirstOrder => {}
            kernel::Dialect::Applicative => {}
            kernel::Dialect::HigherOrder => {}
            _ => {}
        }
    }

    fn traits(
        it: kernel::Dialect,
    ) -> impl Clone
    + Copy
    + Eq
    + Ord
    + PartialEq
    + PartialOrd
    + Send
    + Sync
    + std::fmt::Debug
    + std::hash::Hash {
        it
    }
}

mod equation {
    fn literal(
        left: kernel::TermId,
        operator: kernel::Operator,
        right: kernel::TermId,
    ) -> kernel::Equation {
        kernel::Equation {
            left,
            operator,
            right,
        }
    }

    fn traits(
        it: kernel::Equation,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash {
        it
    }
}

mod fact {
    fn literal(
        left: kernel::TermId,
        relation: kernel::Relation,
        right: kernel::TermId,
    ) -> kernel::Fact {
        kernel::Fact {
            left,
            relation,
            right,
        }
    }

    fn traits(
        it: kernel::Fact,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash {
        it
    }
}

mod head {
    fn variants(it: kernel::Head) {
        match it {
            kernel::Head::Symbol(a) => {
                let _: kernel::SymbolId = a;
            }
            kernel::Head::Variable(a) => {
                let _: kernel::VariableId = a;
            }
            kernel::Head::Bound(a, b) => {
                let _: u16 = a;
                let _: kernel::TypeId = b;
            }
            kernel::Head::Lambda(a) => {
                let _: kernel::TypeId = a;
            }
            kernel::Head::Apply => {}
            kernel::Head::Bottom => {}
        }
    }

    fn traits(
        it: kernel::Head,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash {
        it
    }
}

mod hypothesis {
    fn literal(equation: kernel::Equation, theory: Option<String>) -> kernel::Hypothesis {
        kernel::Hypothesis { equation, theory }
    }

    fn traits(
        it: kernel::Hypothesis,
    ) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod inference {
    fn variants(it: kernel::Inference) {
        match it {
            kernel::Inference::Reflexivity => {}
            kernel::Inference::Congruence => {}
            kernel::Inference::Abstraction => {}
            kernel::Inference::Application => {}
            kernel::Inference::Rule(a) => {
                let _: u32 = a;
            }
            kernel::Inference::Transitivity => {}
            kernel::Inference::Symmetry => {}
            kernel::Inference::Weakening => {}
            kernel::Inference::Hypothesis(a) => {
                let _: u32 = a;
            }
            kernel::Inference::Bottom => {}
            kernel::Inference::RestrictedReflexivity => {}
            kernel::Inference::Decomposition => {}
            kernel::Inference::OuterReduction(a) => {
                let _: u32 = a;
            }
            kernel::Inference::Join => {}
            _ => {}
        }
    }

    fn traits(
        it: kernel::Inference,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash {
        it
    }
}

mod logic {
    fn variants(it: kernel::Logic) {
        match it {
            kernel::Logic::Gorc => {}
            kernel::Logic::Rewriting => {}
            kernel::Logic::Conversion => {}
            _ => {}
        }
    }

    fn name(this: kernel::Logic) -> &'static str {
        kernel::Logic::name(this)
    }

    const _: &[kernel::Logic] = kernel::Logic::ALL;

    fn traits(
        it: kernel::Logic,
    ) -> impl Clone
    + Copy
    + Eq
    + Ord
    + PartialEq
    + PartialOrd
    + Send
    + Sync
    + std::fmt::Debug
    + std::hash::Hash {
        it
    }
}

mod operator {
    fn variants(it: kernel::Operator) {
        match it {
            kernel::Operator::Equal => {}
            kernel::Operator::Strict => {}
            kernel::Operator::Reduces => {}
            kernel::Operator::StrictlyReduces => {}
            _ => {}
        }
    }

    fn symbol(this: kernel::Operator) -> &'static str {
        kernel::Operator::symbol(this)
    }

    fn traits(
        it: kernel::Operator,
    ) -> impl Clone
    + Copy
    + Eq
    + Ord
    + PartialEq
    + PartialOrd
    + Send
    + Sync
    + std::fmt::Debug
    + std::hash::Hash {
        it
    }
}

mod part {
    fn variants(it: kernel::Part) {
        match it {
            kernel::Part::Equation => {}
            kernel::Part::Open => {}
            kernel::Part::Or => {}
            kernel::Part::OrElse => {}
            kernel::Part::Close => {}
            kernel::Part::Solve => {}
            kernel::Part::False => {}
            _ => {}
        }
    }

    fn text(this: kernel::Part) -> &'static str {
        kernel::Part::text(this)
    }

    fn traits(
        it: kernel::Part,
    ) -> impl Clone
    + Copy
    + Eq
    + Ord
    + PartialEq
    + PartialOrd
    + Send
    + Sync
    + std::fmt::Debug
    + std::hash::Hash {
        it
    }
}

mod place {
    fn variants(it: kernel::Place) {
        match it {
            kernel::Place::Claim => {}
            kernel::Place::Term(a) => {
                let _: kernel::TermId = a;
            }
            kernel::Place::Rule(a) => {
                let _: usize = a;
            }
            kernel::Place::Step(a) => {
                let _: kernel::StepId = a;
            }
            kernel::Place::Goal(a) => {
                let _: usize = a;
            }
            _ => {}
        }
    }

    fn traits(
        it: kernel::Place,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod problem {
    fn fields(it: &mut kernel::Problem) {
        let _: &mut kernel::Dialect = &mut it.dialect;
        let _: &mut Vec<kernel::Type> = &mut it.types;
        let _: &mut Vec<kernel::Symbol> = &mut it.symbols;
        let _: &mut Vec<kernel::Variable> = &mut it.variables;
        let _: &mut kernel::Terms = &mut it.terms;
        let _: &mut Vec<kernel::Rule> = &mut it.rules;
        let _: &mut Vec<kernel::Equation> = &mut it.goal;
        let _: &mut Vec<kernel::Part> = &mut it.shape;
    }

    fn new(dialect: kernel::Dialect) -> kernel::Problem {
        kernel::Problem::new(dialect)
    }

    fn traits(it: kernel::Problem) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod proof {
    fn fields(it: &mut kernel::Proof) {
        let _: &mut Vec<kernel::StepId> = &mut it.conclusions;
    }

    fn push(this: &mut kernel::Proof, step: kernel::Step<'_>) -> kernel::StepId {
        kernel::Proof::push(this, step)
    }

    fn reserve(this: &mut kernel::Proof, steps: usize, premises: usize) {
        kernel::Proof::reserve(this, steps, premises)
    }

    fn get<'s>(this: &'s kernel::Proof, step: kernel::StepId) -> Option<kernel::Step<'s>> {
        kernel::Proof::get(this, step)
    }

    fn fact(this: &kernel::Proof, step: kernel::StepId) -> Option<kernel::Fact> {
        kernel::Proof::fact(this, step)
    }

    fn len(this: &kernel::Proof) -> usize {
        kernel::Proof::len(this)
    }

    fn is_empty(this: &kernel::Proof) -> bool {
        kernel::Proof::is_empty(this)
    }

    fn traits(
        it: kernel::Proof,
    ) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod reason {
    fn variants(it: kernel::Reason) {
        match it {
            kernel::Reason::NoSuchEntry { table, index } => {
                let _: &'static str = table;
                let _: usize = index;
            }
            kernel::Reason::TypeStoredTwice { index } => {
                let _: usize = index;
            }
            kernel::Reason::TermStoredTwice { term } => {
                let _: kernel::TermId = term;
            }
            kernel::Reason::DuplicateName { name } => {
                let _: String = name;
            }
            kernel::Reason::BadVariableName { name } => {
                let _: String = name;
            }
            kernel::Reason::OutsideDialect => {}
            kernel::Reason::BottomOutsideGorc => {}
            kernel::Reason::WrongArity { expected, found } => {
                let _: usize = expected;
                let _: usize = found;
            }
            kernel::Reason::WrongType { term } => {
                let _: kernel::TermId = term;
            }
            kernel::Reason::NoFunctionType { body } => {
                let _: kernel::TermId = body;
            }
            kernel::Reason::BoundTypesDiffer { index } => {
                let _: usize = index;
            }
            kernel::Reason::OutOfFuel => {}
            kernel::Reason::TooManyBinders => {}
            kernel::Reason::NotClosed { term } => {
                let _: kernel::TermId = term;
            }
            kernel::Reason::BottomInClaim { term } => {
                let _: kernel::TermId = term;
            }
            kernel::Reason::SidesDifferInType { left, right } => {
                let _: kernel::TermId = left;
                let _: kernel::TermId = right;
            }
            kernel::Reason::HeadNotDefined { left } => {
                let _: kernel::TermId = left;
            }
            kernel::Reason::NotAPattern { left } => {
                let _: kernel::TermId = left;
            }
            kernel::Reason::VariableNotListed { variable } => {
                let _: kernel::VariableId = variable;
            }
            kernel::Reason::BoundTwice { variable } => {
                let _: kernel::VariableId = variable;
            }
            kernel::Reason::NotFlexFlex { term } => {
                let _: kernel::TermId = term;
            }
            kernel::Reason::FlexFlexUntyped => {}
            kernel::Reason::HypothesisNotUpToDate { variable } => {
                let _: kernel::VariableId = variable;
            }
            kernel::Reason::ObligationHasCall { term } => {
                let _: kernel::TermId = term;
            }
            kernel::Reason::GorcNotFirstOrder => {}
            kernel::Reason::GorcHypothesis => {}
            kernel::Reason::GorcDisjunction => {}
            kernel::Reason::GorcNotStrict { left, right } => {
                let _: kernel::TermId = left;
                let _: kernel::TermId = right;
            }
            kernel::Reason::NotLinear { left } => {
                let _: kernel::TermId = left;
            }
            kernel::Reason::NotConstructorTerm { term } => {
                let _: kernel::TermId = term;
            }
            kernel::Reason::OutsideLogic => {}
            kernel::Reason::PremiseNotEarlier { premise } => {
                let _: kernel::StepId = premise;
            }
            kernel::Reason::WrongPremiseCount { expected, found } => {
                let _: usize = expected;
                let _: usize = found;
            }
            kernel::Reason::WrongTermCount { expected, found } => {
                let _: usize = expected;
                let _: usize = found;
            }
            kernel::Reason::WrongConclusionCount { expected, found } => {
                let _: usize = expected;
                let _: usize = found;
            }
            kernel::Reason::BadShape => {}
            kernel::Reason::NoDisjunctProved => {}
            kernel::Reason::TooWeak { fact, needed } => {
                let _: kernel::Fact = fact;
                let _: kernel::Relation = needed;
            }
            kernel::Reason::TermsDiffer { expected, found } => {
                let _: kernel::TermId = expected;
                let _: kernel::TermId = found;
            }
            kernel::Reason::NotAnInstance { pattern, found } => {
                let _: kernel::TermId = pattern;
                let _: kernel::TermId = found;
            }
            kernel::Reason::HeadsDiffer { left, right } => {
                let _: kernel::TermId = left;
                let _: kernel::TermId = right;
            }
            kernel::Reason::WrongHead { term } => {
                let _: kernel::TermId = term;
            }
            kernel::Reason::NotAValue { term } => {
                let _: kernel::TermId = term;
            }
            kernel::Reason::NotAValueHead { term } => {
                let _: kernel::TermId = term;
            }
            kernel::Reason::NotSymmetric { relation } => {
                let _: kernel::Relation = relation;
            }
            kernel::Reason::StrictAtArgument { term } => {
                let _: kernel::TermId = term;
            }
            kernel::Reason::StrictUnderVariable { fact } => {
                let _: kernel::Fact = fact;
            }
            kernel::Reason::ReducesToBottom => {}
            kernel::Reason::WitnessesDiffer { left, right } => {
                let _: kernel::TermId = left;
                let _: kernel::TermId = right;
            }
            kernel::Reason::WitnessNotTotal { witness } => {
                let _: kernel::TermId = witness;
            }
            _ => {}
        }
    }

    fn traits(it: kernel::Reason) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod rejection {
    fn place(this: &kernel::Rejection) -> kernel::Place {
        kernel::Rejection::place(this)
    }

    fn step(this: &kernel::Rejection) -> Option<kernel::StepId> {
        kernel::Rejection::step(this)
    }

    fn reason<'s>(this: &'s kernel::Rejection) -> &'s kernel::Reason {
        kernel::Rejection::reason(this)
    }

    fn message<'s>(this: &'s kernel::Rejection) -> &'s str {
        kernel::Rejection::message(this)
    }

    fn traits(
        it: kernel::Rejection,
    ) -> impl Clone
    + Eq
    + PartialEq
    + Send
    + Sync
    + std::error::Error
    + std::fmt::Debug
    + std::fmt::Display {
        it
    }
}

mod relation {
    fn variants(it: kernel::Relation) {
        match it {
            kernel::Relation::Reduces => {}
            kernel::Relation::Joins => {}
            kernel::Relation::Converts => {}
            kernel::Relation::StrictlyJoins => {}
            kernel::Relation::StrictlyReduces => {}
            kernel::Relation::Approximates => {}
            _ => {}
        }
    }

    fn name(this: kernel::Relation) -> &'static str {
        kernel::Relation::name(this)
    }

    fn required(operator: kernel::Operator, logic: kernel::Logic) -> kernel::Relation {
        kernel::Relation::required(operator, logic)
    }

    fn entails(this: kernel::Relation, other: kernel::Relation) -> bool {
        kernel::Relation::entails(this, other)
    }

    fn is_strict(this: kernel::Relation) -> bool {
        kernel::Relation::is_strict(this)
    }

    fn traits(
        it: kernel::Relation,
    ) -> impl Clone
    + Copy
    + Eq
    + Ord
    + PartialEq
    + PartialOrd
    + Send
    + Sync
    + std::fmt::Debug
    + std::hash::Hash {
        it
    }
}

mod role {
    fn variants(it: kernel::Role) {
        match it {
            kernel::Role::Constructor => {}
            kernel::Role::Defined => {}
            kernel::Role::External => {}
            _ => {}
        }
    }

    fn traits(
        it: kernel::Role,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash {
        it
    }
}

mod rule {
    fn fields(it: &mut kernel::Rule) {
        let _: &mut Vec<kernel::VariableId> = &mut it.variables;
        let _: &mut kernel::TermId = &mut it.left;
        let _: &mut kernel::TermId = &mut it.right;
        let _: &mut Vec<kernel::Equation> = &mut it.conditions;
        let _: &mut Vec<kernel::Part> = &mut it.shape;
    }

    fn new(
        variables: Vec<kernel::VariableId>,
        left: kernel::TermId,
        right: kernel::TermId,
        conditions: Vec<kernel::Equation>,
    ) -> kernel::Rule {
        kernel::Rule::new(variables, left, right, conditions)
    }

    fn traits(it: kernel::Rule) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod step {
    fn literal<'a>(
        inference: kernel::Inference,
        fact: kernel::Fact,
        premises: &'a [kernel::StepId],
        terms: &'a [kernel::TermId],
    ) -> kernel::Step<'a> {
        kernel::Step {
            inference,
            fact,
            premises,
            terms,
        }
    }

    fn traits<'a>(
        it: kernel::Step<'a>,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash {
        it
    }
}

mod step_id {
    fn literal(field_0: u32) -> kernel::StepId {
        kernel::StepId(field_0)
    }

    const _: kernel::StepId = kernel::StepId::UNPROVED;

    fn index(this: kernel::StepId) -> usize {
        kernel::StepId::index(this)
    }

    fn traits(
        it: kernel::StepId,
    ) -> impl Clone
    + Copy
    + Eq
    + Ord
    + PartialEq
    + PartialOrd
    + Send
    + Sync
    + std::fmt::Debug
    + std::hash::Hash {
        it
    }
}

mod symbol {
    fn literal(name: String, role: kernel::Role, ty: kernel::TypeId) -> kernel::Symbol {
        kernel::Symbol { name, role, ty }
    }

    fn traits(it: kernel::Symbol) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod symbol_id {
    fn literal(field_0: u32) -> kernel::SymbolId {
        kernel::SymbolId(field_0)
    }

    fn index(this: kernel::SymbolId) -> usize {
        kernel::SymbolId::index(this)
    }

    fn traits(
        it: kernel::SymbolId,
    ) -> impl Clone
    + Copy
    + Eq
    + Ord
    + PartialEq
    + PartialOrd
    + Send
    + Sync
    + std::fmt::Debug
    + std::hash::Hash {
        it
    }
}

mod term_id {
    fn literal(field_0: u32) -> kernel::TermId {
        kernel::TermId(field_0)
    }

    fn index(this: kernel::TermId) -> usize {
        kernel::TermId::index(this)
    }

    fn traits(
        it: kernel::TermId,
    ) -> impl Clone
    + Copy
    + Eq
    + Ord
    + PartialEq
    + PartialOrd
    + Send
    + Sync
    + std::fmt::Debug
    + std::hash::Hash {
        it
    }
}

mod terms {
    fn push(
        this: &mut kernel::Terms,
        head: kernel::Head,
        arguments: &[kernel::TermId],
    ) -> kernel::TermId {
        kernel::Terms::push(this, head, arguments)
    }

    fn reserve(this: &mut kernel::Terms, entries: usize, arguments: usize) {
        kernel::Terms::reserve(this, entries, arguments)
    }

    fn get<'s>(
        this: &'s kernel::Terms,
        term: kernel::TermId,
    ) -> Option<(kernel::Head, &'s [kernel::TermId])> {
        kernel::Terms::get(this, term)
    }

    fn len(this: &kernel::Terms) -> usize {
        kernel::Terms::len(this)
    }

    fn is_empty(this: &kernel::Terms) -> bool {
        kernel::Terms::is_empty(this)
    }

    fn iter<'s>(
        this: &'s kernel::Terms,
    ) -> impl DoubleEndedIterator<Item = (kernel::TermId, kernel::Head, &'s [kernel::TermId])> {
        kernel::Terms::iter(this)
    }

    fn traits(
        it: kernel::Terms,
    ) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod type_type {
    fn variants(it: kernel::Type) {
        match it {
            kernel::Type::Base(a) => {
                let _: String = a;
            }
            kernel::Type::Arrow(a, b) => {
                let _: kernel::TypeId = a;
                let _: kernel::TypeId = b;
            }
        }
    }

    fn traits(
        it: kernel::Type,
    ) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash {
        it
    }
}

mod type_id {
    fn literal(field_0: u32) -> kernel::TypeId {
        kernel::TypeId(field_0)
    }

    fn index(this: kernel::TypeId) -> usize {
        kernel::TypeId::index(this)
    }

    fn traits(
        it: kernel::TypeId,
    ) -> impl Clone
    + Copy
    + Eq
    + Ord
    + PartialEq
    + PartialOrd
    + Send
    + Sync
    + std::fmt::Debug
    + std::hash::Hash {
        it
    }
}

mod variable {
    fn literal(name: String, ty: kernel::TypeId) -> kernel::Variable {
        kernel::Variable { name, ty }
    }

    fn traits(it: kernel::Variable) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod variable_id {
    fn literal(field_0: u32) -> kernel::VariableId {
        kernel::VariableId(field_0)
    }

    fn index(this: kernel::VariableId) -> usize {
        kernel::VariableId::index(this)
    }

    fn traits(
        it: kernel::VariableId,
    ) -> impl Clone
    + Copy
    + Eq
    + Ord
    + PartialEq
    + PartialOrd
    + Send
    + Sync
    + std::fmt::Debug
    + std::hash::Hash {
        it
    }
}

mod verdict {
    fn claim<'a>(this: &kernel::Verdict<'a>) -> &'a kernel::Claim {
        kernel::Verdict::claim(this)
    }

    fn logic<'a>(this: &kernel::Verdict<'a>) -> kernel::Logic {
        kernel::Verdict::logic(this)
    }

    fn goal<'a>(this: &kernel::Verdict<'a>) -> Vec<String> {
        kernel::Verdict::goal(this)
    }

    fn answer<'a>(this: &kernel::Verdict<'a>) -> Vec<(String, String)> {
        kernel::Verdict::answer(this)
    }

    fn hypotheses<'a>(this: &kernel::Verdict<'a>) -> Vec<String> {
        kernel::Verdict::hypotheses(this)
    }

    fn proof_steps<'a>(this: &kernel::Verdict<'a>) -> usize {
        kernel::Verdict::proof_steps(this)
    }

    fn is_strict<'a>(this: &kernel::Verdict<'a>) -> bool {
        kernel::Verdict::is_strict(this)
    }

    fn is_conditional<'a>(this: &kernel::Verdict<'a>) -> bool {
        kernel::Verdict::is_conditional(this)
    }

    fn traits<'a>(it: kernel::Verdict<'a>) -> impl Clone + Copy + Send + Sync + std::fmt::Debug {
        it
    }
}
