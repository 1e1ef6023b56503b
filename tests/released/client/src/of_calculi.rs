//! Every public item of `narrowcert-calculi` 0.1.0.

fn all() -> impl Iterator<Item = &'static dyn calculi::Calculus> + Clone {
    calculi::all()
}

fn call_graph(program: &calculi::Program) -> Vec<Vec<(kernel::SymbolId, Vec<kernel::SymbolId>)>> {
    calculi::call_graph(program)
}

fn definitional_trees(
    program: &calculi::Program,
) -> (
    Vec<(kernel::SymbolId, Result<Vec<calculi::TreeView>, Vec<u32>>)>,
    kernel::Problem,
) {
    calculi::definitional_trees(program)
}

fn dialect_name(dialect: kernel::Dialect) -> &'static str {
    calculi::dialect_name(dialect)
}

fn find(name: &str) -> Result<&'static dyn calculi::Calculus, calculi::Refusal> {
    calculi::find(name)
}

fn justify_congruence(
    fold: &mut calculi::Fold<'_>,
    argument_1: &calculi::Step,
    premises: &[calculi::Evidence],
) -> Result<calculi::Evidence, calculi::FoldError> {
    calculi::justify::congruence(fold, argument_1, premises)
}

fn justify_failure(
    argument_0: &mut calculi::Fold<'_>,
    argument_1: &calculi::Step,
    argument_2: &[calculi::Evidence],
) -> Result<calculi::Evidence, calculi::FoldError> {
    calculi::justify::failure(argument_0, argument_1, argument_2)
}

fn justify_identity(
    argument_0: &mut calculi::Fold<'_>,
    argument_1: &calculi::Step,
    premises: &[calculi::Evidence],
) -> Result<calculi::Evidence, calculi::FoldError> {
    calculi::justify::identity(argument_0, argument_1, premises)
}

fn justify_narrowing(
    fold: &mut calculi::Fold<'_>,
    step: &calculi::Step,
    premises: &[calculi::Evidence],
) -> Result<calculi::Evidence, calculi::FoldError> {
    calculi::justify::narrowing(fold, step, premises)
}

fn justify_narrowing_from(
    fold: &mut calculi::Fold<'_>,
    step: &calculi::Step,
    parameters: &[calculi::Evidence],
    conditions: &[calculi::Evidence],
    body: calculi::Evidence,
) -> Result<calculi::Evidence, calculi::FoldError> {
    calculi::justify::narrowing_from(fold, step, parameters, conditions, body)
}

fn justify_narrowing_premises<'p>(
    fold: &calculi::Fold<'_>,
    step: &calculi::Step,
    premises: &'p [calculi::Evidence],
) -> Result<
    (
        &'p [calculi::Evidence],
        &'p [calculi::Evidence],
        calculi::Evidence,
    ),
    calculi::FoldError,
> {
    calculi::justify::narrowing_premises(fold, step, premises)
}

fn justify_reflexivity(
    fold: &mut calculi::Fold<'_>,
    argument_1: &calculi::Step,
    argument_2: &[calculi::Evidence],
) -> Result<calculi::Evidence, calculi::FoldError> {
    calculi::justify::reflexivity(fold, argument_1, argument_2)
}

fn justify_spine_congruence(
    fold: &mut calculi::Fold<'_>,
    argument_1: &calculi::Step,
    premises: &[calculi::Evidence],
) -> Result<calculi::Evidence, calculi::FoldError> {
    calculi::justify::spine_congruence(fold, argument_1, premises)
}

fn justify_spine_narrowing(
    fold: &mut calculi::Fold<'_>,
    step: &calculi::Step,
    premises: &[calculi::Evidence],
) -> Result<calculi::Evidence, calculi::FoldError> {
    calculi::justify::spine_narrowing(fold, step, premises)
}

fn justify_variant(step: &calculi::Step) -> Result<&calculi::Variant, calculi::FoldError> {
    calculi::justify::variant(step)
}

fn transformed(program: calculi::Program) -> Result<kernel::Problem, calculi::Refusal> {
    calculi::transformed(program)
}

mod answer {
    fn claim<'s>(this: &'s calculi::Answer) -> &'s kernel::Claim {
        calculi::Answer::claim(this)
    }

    fn is_checked(this: &calculi::Answer) -> bool {
        calculi::Answer::is_checked(this)
    }

    fn findings<'s>(this: &'s calculi::Answer) -> &'s [constraints::Finding] {
        calculi::Answer::findings(this)
    }

    fn steps(this: &calculi::Answer) -> u64 {
        calculi::Answer::steps(this)
    }

    fn certificate<'s>(this: &'s calculi::Answer) -> &'s certs::Certificate {
        calculi::Answer::certificate(this)
    }

    fn into_certificate(this: calculi::Answer) -> certs::Certificate {
        calculi::Answer::into_certificate(this)
    }

    fn traits(it: calculi::Answer) -> impl Clone + Send + Sync + std::fmt::Debug {
        it
    }
}

mod budget {
    fn steps(this: &calculi::Budget) -> u64 {
        calculi::Budget::steps(this)
    }

    fn steps_left(this: &calculi::Budget) -> u64 {
        calculi::Budget::steps_left(this)
    }

    fn spend(
        this: &mut calculi::Budget,
        label: &'static str,
        count: u64,
    ) -> Result<(), calculi::Status> {
        calculi::Budget::spend(this, label, count)
    }

    fn poll(this: &mut calculi::Budget) -> Result<(), calculi::Status> {
        calculi::Budget::poll(this)
    }
}

mod calculus {
    struct Least;

    impl calculi::Calculus for Least {
        fn description(&self) -> &'static calculi::Description {
            unreachable!()
        }
        fn rules(
            &self,
            _: &mut calculi::Program,
            _: &calculi::Options,
        ) -> Result<Box<dyn calculi::Rules>, calculi::Refusal> {
            unreachable!()
        }
    }

    struct Most;

    impl calculi::Calculus for Most {
        fn description(&self) -> &'static calculi::Description {
            unreachable!()
        }
        fn rules(
            &self,
            _: &mut calculi::Program,
            _: &calculi::Options,
        ) -> Result<Box<dyn calculi::Rules>, calculi::Refusal> {
            unreachable!()
        }
        fn engine(
            &self,
            _: calculi::Program,
            _: &calculi::Options,
        ) -> Result<Box<dyn calculi::Engine>, calculi::Refusal> {
            unreachable!()
        }
        fn replay(
            &self,
            _: &certs::Certificate,
            _: Option<&mut certs::Trace>,
        ) -> Result<(), calculi::ReplayError> {
            unreachable!()
        }
    }

    fn as_object(it: &Least) -> &dyn calculi::Calculus {
        it
    }
}

mod completeness {
    fn literal(
        solutions: calculi::Solutions,
        needs: &'static [calculi::Property],
        source: &'static str,
    ) -> calculi::Completeness {
        calculi::Completeness {
            solutions,
            needs,
            source,
        }
    }

    fn traits(it: calculi::Completeness) -> impl Clone + Copy + Send + Sync + std::fmt::Debug {
        it
    }
}

mod condition {
    fn literal(
        left: calculi::Term,
        operator: kernel::Operator,
        right: calculi::Term,
    ) -> calculi::Condition {
        calculi::Condition {
            left,
            operator,
            right,
        }
    }

    fn traits(it: calculi::Condition) -> impl Clone {
        it
    }
}

mod description {
    fn fields(it: &mut calculi::Description) {
        let _: &mut &'static str = &mut it.name;
        let _: &mut &'static str = &mut it.title;
        let _: &mut &'static str = &mut it.source;
        let _: &mut kernel::Dialect = &mut it.dialect;
        let _: &mut kernel::Logic = &mut it.logic;
        let _: &mut &'static [&'static calculi::Inference] = &mut it.inferences;
        let _: &mut &'static [kernel::Operator] = &mut it.operators;
        let _: &mut &'static [calculi::Property] = &mut it.requires;
        let _: &mut Option<calculi::Completeness> = &mut it.completeness;
        let _: &mut calculi::Selecting = &mut it.selecting;
        let _: &mut &'static [&'static str] = &mut it.strategies;
        let _: &mut &'static [&'static str] = &mut it.also_complete_within;
        let _: &mut &'static [calculi::Extension] = &mut it.extensions;
        let _: &mut &'static [&'static str] = &mut it.repairs;
        let _: &mut bool = &mut it.planted;
        let _: &mut bool = &mut it.takes_constraints;
    }

    fn covers(
        this: &calculi::Description,
        program: &calculi::Program,
        options: &calculi::Options,
    ) -> Result<calculi::Solutions, calculi::Refusal> {
        calculi::Description::covers(this, program, options)
    }

    const fn new(
        name: &'static str,
        title: &'static str,
        source: &'static str,
        logic: kernel::Logic,
        inferences: &'static [&'static calculi::Inference],
    ) -> calculi::Description {
        calculi::Description::new(name, title, source, logic, inferences)
    }

    fn admit(
        this: &calculi::Description,
        problem: std::rc::Rc<kernel::Problem>,
        options: &calculi::Options,
    ) -> Result<calculi::Program, calculi::Refusal> {
        calculi::Description::admit(this, problem, options)
    }

    fn traits(it: calculi::Description) -> impl Clone + Copy + Send + Sync + std::fmt::Debug {
        it
    }
}

mod draft {
    fn on<'t>(this: calculi::Draft<'t>, side: calculi::Side) -> calculi::Draft<'t> {
        calculi::Draft::on(this, side)
    }

    fn guessing<'t>(this: calculi::Draft<'t>, guesses: bool) -> calculi::Draft<'t> {
        calculi::Draft::guessing(this, guesses)
    }

    fn pruned<'t>(this: calculi::Draft<'t>, is_pruned: bool) -> calculi::Draft<'t> {
        calculi::Draft::pruned(this, is_pruned)
    }

    fn bind_partially<'t>(
        this: &mut calculi::Draft<'t>,
        variable: kernel::VariableId,
        head: kernel::Head,
    ) -> calculi::Term {
        calculi::Draft::bind_partially(this, variable, head)
    }

    fn at<'t>(this: &mut calculi::Draft<'t>, path: &[u32]) {
        calculi::Draft::at(this, path)
    }

    fn variable<'t>(
        this: &mut calculi::Draft<'t>,
        ty: kernel::TypeId,
        namesake: Option<kernel::VariableId>,
    ) -> kernel::VariableId {
        calculi::Draft::variable(this, ty, namesake)
    }

    fn fresh<'t>(
        this: &mut calculi::Draft<'t>,
        binders: &[kernel::TypeId],
        ty: kernel::TypeId,
        namesake: Option<kernel::VariableId>,
    ) -> calculi::Term {
        calculi::Draft::fresh(this, binders, ty, namesake)
    }

    fn variant<'t>(
        this: &mut calculi::Draft<'t>,
        rule: u32,
    ) -> (calculi::Term, calculi::Term, Vec<calculi::Condition>) {
        calculi::Draft::variant(this, rule)
    }

    fn add<'t>(this: &mut calculi::Draft<'t>, equation: calculi::Equation) -> calculi::EquationId {
        calculi::Draft::add(this, equation)
    }

    fn add_at<'t>(
        this: &mut calculi::Draft<'t>,
        place: calculi::Place,
        equation: calculi::Equation,
    ) -> calculi::EquationId {
        calculi::Draft::add_at(this, place, equation)
    }

    fn add_pairs<'t>(
        this: &mut calculi::Draft<'t>,
        side: calculi::Side,
        s: &[calculi::Term],
        sign: &'static calculi::Sign,
        t: &[calculi::Term],
    ) {
        calculi::Draft::add_pairs(this, side, s, sign, t)
    }

    fn promote<'t>(this: &mut calculi::Draft<'t>, equation: calculi::EquationId) {
        calculi::Draft::promote(this, equation)
    }

    fn note<'t>(this: &mut calculi::Draft<'t>, variable: kernel::VariableId, note: Option<u32>) {
        calculi::Draft::note(this, variable, note)
    }

    fn bind<'t>(this: &mut calculi::Draft<'t>, variable: kernel::VariableId, value: calculi::Term) {
        calculi::Draft::bind(this, variable, value)
    }

    fn bind_hidden<'t>(
        this: &mut calculi::Draft<'t>,
        variable: kernel::VariableId,
        value: calculi::Term,
    ) {
        calculi::Draft::bind_hidden(this, variable, value)
    }

    fn require_value<'t>(this: &mut calculi::Draft<'t>, term: &calculi::Term, applied: usize) {
        calculi::Draft::require_value(this, term, applied)
    }
}

mod engine {
    struct Least;

    impl calculi::Engine for Least {
        fn advance(&mut self, _: &mut calculi::Budget) -> Result<(), calculi::Status> {
            unreachable!()
        }
        fn length(&self) -> u64 {
            unreachable!()
        }
        fn claim(&mut self) -> kernel::Claim {
            unreachable!()
        }
        fn certificate(
            &mut self,
            _: &mut calculi::Budget,
        ) -> Result<Result<certs::Certificate, calculi::Fault>, calculi::Status> {
            unreachable!()
        }
    }

    struct Most;

    impl calculi::Engine for Most {
        fn advance(&mut self, _: &mut calculi::Budget) -> Result<(), calculi::Status> {
            unreachable!()
        }
        fn length(&self) -> u64 {
            unreachable!()
        }
        fn claim(&mut self) -> kernel::Claim {
            unreachable!()
        }
        fn certificate(
            &mut self,
            _: &mut calculi::Budget,
        ) -> Result<Result<certs::Certificate, calculi::Fault>, calculi::Status> {
            unreachable!()
        }
        fn observe(&mut self, _: calculi::Observer) {
            unreachable!()
        }
    }

    fn as_object(it: &Least) -> &dyn calculi::Engine {
        it
    }
}

mod equation {
    fn fields(it: &mut calculi::Equation) {
        let _: &mut calculi::Term = &mut it.left;
        let _: &mut &'static calculi::Sign = &mut it.sign;
        let _: &mut calculi::Term = &mut it.right;
        let _: &mut u32 = &mut it.state;
    }

    fn child(
        this: &calculi::Equation,
        left: &calculi::Term,
        sign: &'static calculi::Sign,
        right: &calculi::Term,
    ) -> calculi::Equation {
        calculi::Equation::child(this, left, sign, right)
    }

    fn child_from(
        this: &calculi::Equation,
        side: calculi::Side,
        near: &calculi::Term,
        far: &calculi::Term,
    ) -> calculi::Equation {
        calculi::Equation::child_from(this, side, near, far)
    }

    fn in_state(this: calculi::Equation, state: u32) -> calculi::Equation {
        calculi::Equation::in_state(this, state)
    }

    fn binders<'s>(this: &'s calculi::Equation) -> &'s [kernel::TypeId] {
        calculi::Equation::binders(this)
    }

    fn traits(it: calculi::Equation) -> impl Clone {
        it
    }
}

mod equation_id {
    fn literal(field_0: u32) -> calculi::EquationId {
        calculi::EquationId(field_0)
    }

    fn traits(
        it: calculi::EquationId,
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

mod event {
    fn variants(it: calculi::Event) {
        match it {
            calculi::Event::Reached => {}
            calculi::Event::Failed => {}
            calculi::Event::Cut => {}
            calculi::Event::Solved => {}
            _ => {}
        }
    }

    fn traits(
        it: calculi::Event,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod evidence {
    fn traits(
        it: calculi::Evidence,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod extension {
    fn literal(
        name: &'static str,
        about: &'static str,
        covers: Option<calculi::Solutions>,
    ) -> calculi::Extension {
        calculi::Extension {
            name,
            about,
            covers,
        }
    }

    fn traits(it: calculi::Extension) -> impl Clone + Copy + Send + Sync + std::fmt::Debug {
        it
    }
}

mod fault {
    fn fields(it: &mut calculi::Fault) {
        let _: &mut Box<certs::Certificate> = &mut it.certificate;
        let _: &mut Option<(usize, String)> = &mut it.step;
        let _: &mut String = &mut it.reason;
    }

    fn check(certificate: certs::Certificate) -> Result<certs::Certificate, calculi::Fault> {
        calculi::Fault::check(certificate)
    }

    fn traits(
        it: calculi::Fault,
    ) -> impl Clone + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display {
        it
    }
}

mod fold {
    fn bottom<'t>(this: &mut calculi::Fold<'t>, term: kernel::TermId) -> calculi::Evidence {
        calculi::Fold::bottom(this, term)
    }

    fn approximates_itself<'t>(
        this: &mut calculi::Fold<'t>,
        root: kernel::TermId,
    ) -> calculi::Evidence {
        calculi::Fold::approximates_itself(this, root)
    }

    fn decomposition<'t>(
        this: &mut calculi::Fold<'t>,
        term: kernel::TermId,
        premises: &[calculi::Evidence],
    ) -> Result<calculi::Evidence, calculi::FoldError> {
        calculi::Fold::decomposition(this, term, premises)
    }

    fn outer_reduction<'t>(
        this: &mut calculi::Fold<'t>,
        call: kernel::TermId,
        rule: u32,
        before: &[calculi::Evidence],
        body: calculi::Evidence,
    ) -> Result<calculi::Evidence, calculi::FoldError> {
        calculi::Fold::outer_reduction(this, call, rule, before, body)
    }

    fn join<'t>(
        this: &mut calculi::Fold<'t>,
        a: calculi::Evidence,
        b: calculi::Evidence,
    ) -> Result<calculi::Evidence, calculi::FoldError> {
        calculi::Fold::join(this, a, b)
    }

    fn halves<'t>(
        this: &calculi::Fold<'t>,
        joined: calculi::Evidence,
    ) -> Result<(calculi::Evidence, calculi::Evidence), calculi::FoldError> {
        calculi::Fold::halves(this, joined)
    }

    fn reflexivity<'t>(
        this: &mut calculi::Fold<'t>,
        term: kernel::TermId,
        relation: kernel::Relation,
    ) -> calculi::Evidence {
        calculi::Fold::reflexivity(this, term, relation)
    }

    fn fit<'t>(
        this: &mut calculi::Fold<'t>,
        proof: calculi::Evidence,
        fact: kernel::Fact,
    ) -> Result<calculi::Evidence, calculi::FoldError> {
        calculi::Fold::fit(this, proof, fact)
    }

    fn congruence<'t>(
        this: &mut calculi::Fold<'t>,
        fact: kernel::Fact,
        premises: &[calculi::Evidence],
    ) -> Result<calculi::Evidence, calculi::FoldError> {
        calculi::Fold::congruence(this, fact, premises)
    }

    fn peel<'t>(
        this: &calculi::Fold<'t>,
        term: kernel::TermId,
        count: usize,
    ) -> (kernel::TermId, Vec<kernel::TermId>) {
        calculi::Fold::peel(this, term, count)
    }

    fn spine_congruence<'t>(
        this: &mut calculi::Fold<'t>,
        fact: kernel::Fact,
        premises: &[calculi::Evidence],
    ) -> Result<calculi::Evidence, calculi::FoldError> {
        calculi::Fold::spine_congruence(this, fact, premises)
    }

    fn combine<'t>(
        this: &mut calculi::Fold<'t>,
        head: kernel::Head,
        relation: kernel::Relation,
        premises: &[calculi::Evidence],
    ) -> Result<calculi::Evidence, calculi::FoldError> {
        calculi::Fold::combine(this, head, relation, premises)
    }

    fn abstraction<'t>(
        this: &mut calculi::Fold<'t>,
        binders: &[kernel::TypeId],
        proof: calculi::Evidence,
    ) -> Result<calculi::Evidence, calculi::FoldError> {
        calculi::Fold::abstraction(this, binders, proof)
    }

    fn application<'t>(
        this: &mut calculi::Fold<'t>,
        proof: calculi::Evidence,
        arguments: &[kernel::TermId],
        fact: kernel::Fact,
    ) -> Result<calculi::Evidence, calculi::FoldError> {
        calculi::Fold::application(this, proof, arguments, fact)
    }

    fn in_context<'t>(
        this: &mut calculi::Fold<'t>,
        term: kernel::TermId,
        path: &[u32],
        proof: calculi::Evidence,
    ) -> Result<calculi::Evidence, calculi::FoldError> {
        calculi::Fold::in_context(this, term, path, proof)
    }

    fn rewrite<'t>(
        this: &mut calculi::Fold<'t>,
        variant: &calculi::Variant,
        conditions: &[calculi::Evidence],
    ) -> Result<calculi::Evidence, calculi::FoldError> {
        calculi::Fold::rewrite(this, variant, conditions)
    }

    fn transitivity<'t>(
        this: &mut calculi::Fold<'t>,
        first: calculi::Evidence,
        second: calculi::Evidence,
    ) -> Result<calculi::Evidence, calculi::FoldError> {
        calculi::Fold::transitivity(this, first, second)
    }

    fn then<'t>(
        this: &mut calculi::Fold<'t>,
        side: calculi::Side,
        first: calculi::Evidence,
        rest: calculi::Evidence,
    ) -> Result<calculi::Evidence, calculi::FoldError> {
        calculi::Fold::then(this, side, first, rest)
    }

    fn program<'a>(this: &calculi::Fold<'a>) -> &'a calculi::Program {
        calculi::Fold::program(this)
    }

    fn selected<'a>(this: &calculi::Fold<'a>) -> &'a calculi::Equation {
        calculi::Fold::selected(this)
    }

    fn store<'a, 's>(this: &'s calculi::Fold<'a>) -> &'s calculi::Store {
        calculi::Fold::store(this)
    }

    fn term<'a>(this: &mut calculi::Fold<'a>, term: &calculi::Term) -> kernel::TermId {
        calculi::Fold::term(this, term)
    }

    fn fact<'a>(this: &mut calculi::Fold<'a>) -> Result<kernel::Fact, calculi::FoldError> {
        calculi::Fold::fact(this)
    }

    fn parts<'a, 's>(
        this: &'s calculi::Fold<'a>,
        term: kernel::TermId,
    ) -> (kernel::Head, &'s [kernel::TermId]) {
        calculi::Fold::parts(this, term)
    }

    fn infer<'a>(
        this: &mut calculi::Fold<'a>,
        inference: kernel::Inference,
        fact: kernel::Fact,
        premises: &[kernel::StepId],
        terms: &[kernel::TermId],
    ) -> calculi::Evidence {
        calculi::Fold::infer(this, inference, fact, premises, terms)
    }

    fn shown<'a>(
        this: &calculi::Fold<'a>,
        evidence: calculi::Evidence,
    ) -> Result<kernel::Fact, calculi::FoldError> {
        calculi::Fold::shown(this, evidence)
    }

    fn premise<'a>(
        this: &mut calculi::Fold<'a>,
        evidence: calculi::Evidence,
    ) -> Result<kernel::StepId, calculi::FoldError> {
        calculi::Fold::premise(this, evidence)
    }
}

mod fold_error {
    fn literal(field_0: &'static str) -> calculi::FoldError {
        calculi::FoldError(field_0)
    }

    fn traits(
        it: calculi::FoldError,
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

mod goal {
    fn program<'s>(this: &'s calculi::Goal) -> &'s calculi::Program {
        calculi::Goal::program(this)
    }

    fn store<'s>(this: &'s calculi::Goal) -> &'s calculi::Store {
        calculi::Goal::store(this)
    }

    fn equation<'s>(this: &'s calculi::Goal, id: calculi::EquationId) -> &'s calculi::Equation {
        calculi::Goal::equation(this, id)
    }

    fn sides(this: &calculi::Goal, id: calculi::EquationId) -> (calculi::Term, calculi::Term) {
        calculi::Goal::sides(this, id)
    }

    fn is_open(this: &calculi::Goal, id: calculi::EquationId) -> bool {
        calculi::Goal::is_open(this, id)
    }

    fn open(this: &calculi::Goal) -> impl Iterator<Item = calculi::EquationId> {
        calculi::Goal::open(this)
    }

    fn open_reversed(this: &calculi::Goal) -> impl Iterator<Item = calculi::EquationId> {
        calculi::Goal::open_reversed(this)
    }

    fn derivation<'s>(
        this: &'s calculi::Goal,
    ) -> impl DoubleEndedIterator<Item = &'s calculi::Step> + ExactSizeIterator {
        calculi::Goal::derivation(this)
    }

    fn depth(this: &calculi::Goal) -> usize {
        calculi::Goal::depth(this)
    }

    fn serial(this: &calculi::Goal, depth: usize) -> u32 {
        calculi::Goal::serial(this, depth)
    }
}

mod inference {
    fn fields(it: &mut calculi::Inference) {
        let _: &mut &'static str = &mut it.label;
        let _: &mut &'static str = &mut it.statement;
        let _: &mut bool = &mut it.guesses;
        let _: &mut Option<&'static str> = &mut it.redundant;
    }

    const fn new(
        label: &'static str,
        statement: &'static str,
        justify: calculi::Justification,
    ) -> calculi::Inference {
        calculi::Inference::new(label, statement, justify)
    }

    const fn guessing(this: calculi::Inference) -> calculi::Inference {
        calculi::Inference::guessing(this)
    }

    const fn redundant(this: calculi::Inference, reason: &'static str) -> calculi::Inference {
        calculi::Inference::redundant(this, reason)
    }

    fn is_called(this: &calculi::Inference, name: &str) -> bool {
        calculi::Inference::is_called(this, name)
    }

    fn traits(it: calculi::Inference) -> impl Send + Sync + std::fmt::Debug {
        it
    }
}

mod input {
    fn new<'a>(
        file: &'a syntax::Program,
        goal: Option<&'a syntax::Goal>,
    ) -> Result<calculi::Input<'a>, syntax::Diagnostic> {
        calculi::Input::new(file, goal)
    }

    fn program<'a>(
        this: &mut calculi::Input<'a>,
    ) -> Result<std::rc::Rc<calculi::Program>, syntax::Diagnostic> {
        calculi::Input::program(this)
    }

    fn task<'a>(
        this: &mut calculi::Input<'a>,
        name: &str,
        options: &calculi::Options,
    ) -> Result<calculi::Task, calculi::Unfit> {
        calculi::Input::task(this, name, options)
    }

    fn task_for<'a>(
        this: &mut calculi::Input<'a>,
        calculus: &'static dyn calculi::Calculus,
        options: &calculi::Options,
    ) -> Result<calculi::Task, calculi::Unfit> {
        calculi::Input::task_for(this, calculus, options)
    }

    fn located<'a>(this: &calculi::Input<'a>, refusal: &calculi::Refusal) -> String {
        calculi::Input::located(this, refusal)
    }

    fn every_task<'a>(
        this: &mut calculi::Input<'a>,
        options: &calculi::Options,
    ) -> Vec<(
        &'static dyn calculi::Calculus,
        Result<calculi::Task, calculi::Unfit>,
    )> {
        calculi::Input::every_task(this, options)
    }
}

fn justification_alias(
    it: calculi::Justification,
) -> fn(
    &mut calculi::Fold<'_>,
    &calculi::Step,
    &[calculi::Evidence],
) -> Result<calculi::Evidence, calculi::FoldError> {
    it
}

mod no_answer {
    fn variants(it: calculi::NoAnswer) {
        match it {
            calculi::NoAnswer::Fault(a) => {
                let _: calculi::Fault = a;
            }
            calculi::NoAnswer::Undefined(a) => {
                let _: String = a;
            }
            _ => {}
        }
    }

    fn traits(
        it: calculi::NoAnswer,
    ) -> impl Clone + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display {
        it
    }
}

fn observer_alias(it: calculi::Observer) -> Box<dyn FnMut(calculi::Event, &calculi::Stepper)> {
    it
}

mod options {
    fn fields(it: &mut calculi::Options) {
        let _: &mut calculi::Order = &mut it.order;
        let _: &mut calculi::Selection = &mut it.selection;
        let _: &mut bool = &mut it.as_printed;
        let _: &mut Vec<String> = &mut it.with;
        let _: &mut Option<syntax::SimpleTypes> = &mut it.simple_types;
        let _: &mut Vec<String> = &mut it.without;
        let _: &mut bool = &mut it.duplicates;
        let _: &mut Vec<kernel::VariableId> = &mut it.anonymous;
        let _: &mut bool = &mut it.no_check;
        let _: &mut bool = &mut it.keep_derivations;
        let _: &mut bool = &mut it.proof_only;
        let _: &mut Option<u64> = &mut it.max_steps;
        let _: &mut Option<std::time::Duration> = &mut it.timeout;
        let _: &mut Option<u64> = &mut it.max_memory;
        let _: &mut Option<std::sync::Arc<std::sync::atomic::AtomicBool>> = &mut it.interrupt;
        let _: &mut Option<calculi::Target> = &mut it.towards;
        let _: &mut constraints::Pool = &mut it.pool;
        let _: &mut Option<constraints::Strategy> = &mut it.strategy;
    }

    fn has(this: &calculi::Options, name: &str) -> bool {
        calculi::Options::has(this, name)
    }

    fn validate(
        this: &calculi::Options,
        calculus: &calculi::Description,
    ) -> Result<(), calculi::Refusal> {
        calculi::Options::validate(this, calculus)
    }

    fn traits(it: calculi::Options) -> impl Clone + Default + Send + Sync + std::fmt::Debug {
        it
    }
}

mod order {
    fn variants(it: calculi::Order) {
        match it {
            calculi::Order::Fair => {}
            calculi::Order::DepthFirst => {}
            calculi::Order::BreadthFirst => {}
            _ => {}
        }
    }

    fn traits(
        it: calculi::Order,
    ) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod place {
    fn variants(it: calculi::Place) {
        match it {
            calculi::Place::Here => {}
            calculi::Place::Front => {}
            calculi::Place::Back => {}
            _ => {}
        }
    }

    fn traits(
        it: calculi::Place,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod program {
    fn new(problem: std::rc::Rc<kernel::Problem>, options: &calculi::Options) -> calculi::Program {
        calculi::Program::new(problem, options)
    }

    fn problem<'s>(this: &'s calculi::Program) -> &'s kernel::Problem {
        calculi::Program::problem(this)
    }

    fn rules<'s>(this: &'s calculi::Program) -> &'s [calculi::Template] {
        calculi::Program::rules(this)
    }

    fn rules_for<'s>(this: &'s calculi::Program, symbol: kernel::SymbolId) -> &'s [u32] {
        calculi::Program::rules_for(this, symbol)
    }

    fn goal<'s>(this: &'s calculi::Program) -> &'s [calculi::Condition] {
        calculi::Program::goal(this)
    }

    fn unknowns<'s>(this: &'s calculi::Program) -> &'s [kernel::VariableId] {
        calculi::Program::unknowns(this)
    }

    fn uses(this: &calculi::Program, inference: &calculi::Inference) -> bool {
        calculi::Program::uses(this, inference)
    }

    fn symbol<'s>(this: &'s calculi::Program, symbol: kernel::SymbolId) -> &'s kernel::Symbol {
        calculi::Program::symbol(this, symbol)
    }

    fn symbols(this: &calculi::Program) -> impl Iterator<Item = kernel::SymbolId> + use<> {
        calculi::Program::symbols(this)
    }

    fn arity(this: &calculi::Program, symbol: kernel::SymbolId) -> usize {
        calculi::Program::arity(this, symbol)
    }

    fn term(
        this: &calculi::Program,
        head: kernel::Head,
        arguments: impl IntoIterator<Item = calculi::Term>,
    ) -> calculi::Term {
        calculi::Program::term(this, head, arguments)
    }

    fn split(this: &calculi::Program, ty: kernel::TypeId) -> (Vec<kernel::TypeId>, kernel::TypeId) {
        calculi::Program::split(this, ty)
    }

    fn type_of(
        this: &calculi::Program,
        store: &calculi::Store,
        head: kernel::Head,
    ) -> kernel::TypeId {
        calculi::Program::type_of(this, store, head)
    }

    fn sort_of(
        this: &calculi::Program,
        store: &calculi::Store,
        head: kernel::Head,
    ) -> kernel::TypeId {
        calculi::Program::sort_of(this, store, head)
    }

    fn sort(this: &calculi::Program, ty: kernel::TypeId) -> kernel::TypeId {
        calculi::Program::sort(this, ty)
    }

    fn arrow(
        this: &calculi::Program,
        arguments: &[kernel::TypeId],
        result: kernel::TypeId,
    ) -> kernel::TypeId {
        calculi::Program::arrow(this, arguments, result)
    }

    fn expand(
        this: &calculi::Program,
        head: kernel::Head,
        given: &[calculi::Term],
        ty: kernel::TypeId,
    ) -> calculi::Term {
        calculi::Program::expand(this, head, given, ty)
    }

    fn bound_variables(this: &calculi::Program, binders: &[kernel::TypeId]) -> Vec<calculi::Term> {
        calculi::Program::bound_variables(this, binders)
    }
}

mod property {
    fn variants(it: calculi::Property) {
        match it {
            calculi::Property::NoRules => {}
            calculi::Property::Unconditional => {}
            calculi::Property::LeftLinear => {}
            calculi::Property::ConstructorBased => {}
            calculi::Property::NonOverlapping => {}
            calculi::Property::NoExtraVariables => {}
            calculi::Property::DeterminedRightSides => {}
            calculi::Property::FullyExtended => {}
            calculi::Property::NoAppliedPatternVariables => {}
            calculi::Property::InductivelySequential => {}
            calculi::Property::OverlappingSequential => {}
            calculi::Property::Confluent => {}
            calculi::Property::RightNormalGoal => {}
            calculi::Property::GoalReducesToValues => {}
            _ => {}
        }
    }

    const _: &[calculi::Property] = calculi::Property::ALL;

    fn name(this: calculi::Property) -> &'static str {
        calculi::Property::name(this)
    }

    fn check(this: calculi::Property, program: &calculi::Program) -> Result<(), calculi::Refusal> {
        calculi::Property::check(this, program)
    }

    fn traits(
        it: calculi::Property,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash {
        it
    }
}

mod recorder {
    fn new(search: &mut calculi::Search, limit: usize) -> calculi::Recorder {
        calculi::Recorder::new(search, limit)
    }

    fn goals(this: &calculi::Recorder) -> usize {
        calculi::Recorder::goals(this)
    }

    fn tree(
        this: &calculi::Recorder,
        task: &calculi::Task,
    ) -> Result<certs::SearchTree, calculi::Refusal> {
        calculi::Recorder::tree(this, task)
    }
}

mod refusal {
    fn fields(it: &mut calculi::Refusal) {
        let _: &mut String = &mut it.message;
        let _: &mut Vec<usize> = &mut it.rules;
        let _: &mut bool = &mut it.is_usage;
    }

    fn new(message: impl Into<String>, rules: impl IntoIterator<Item = usize>) -> calculi::Refusal {
        calculi::Refusal::new(message, rules)
    }

    fn traits(
        it: calculi::Refusal,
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

mod replay_error {
    fn fields(it: &mut calculi::ReplayError) {
        let _: &mut Option<usize> = &mut it.step;
        let _: &mut String = &mut it.message;
    }

    fn new(step: Option<usize>, message: impl Into<String>) -> calculi::ReplayError {
        calculi::ReplayError::new(step, message)
    }

    fn traits(
        it: calculi::ReplayError,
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

mod rules {
    struct Least;

    impl calculi::Rules for Least {
        fn sign(&self, _: kernel::Operator) -> &'static calculi::Sign {
            unreachable!()
        }
        fn steps(&self, _: &mut calculi::Steps<'_>) {
            unreachable!()
        }
    }

    struct Most;

    impl calculi::Rules for Most {
        fn sign(&self, _: kernel::Operator) -> &'static calculi::Sign {
            unreachable!()
        }
        fn steps(&self, _: &mut calculi::Steps<'_>) {
            unreachable!()
        }
        fn selectable(&self, _: &calculi::Goal, _: calculi::EquationId) -> bool {
            unreachable!()
        }
        fn select(&self, _: &calculi::Goal) -> Option<calculi::EquationId> {
            unreachable!()
        }
        fn initial(&self, _: usize, _: &calculi::Condition) -> calculi::Equation {
            unreachable!()
        }
        fn start(&self, _: &calculi::Program) -> Vec<calculi::Equation> {
            unreachable!()
        }
        fn awaited(&self, _: &calculi::Goal, _: calculi::EquationId) -> Option<constraints::Ask> {
            unreachable!()
        }
        fn conclude(
            &self,
            _: &mut calculi::Fold<'_>,
            _: usize,
            _: calculi::Evidence,
        ) -> Result<calculi::Evidence, calculi::FoldError> {
            unreachable!()
        }
        fn show(
            &self,
            _: &calculi::Goal,
            _: &calculi::Equation,
        ) -> Vec<certs::Piece<calculi::Term>> {
            unreachable!()
        }
    }

    fn as_object(it: &Least) -> &dyn calculi::Rules {
        it
    }
}

mod search {
    fn new(
        calculus: &dyn calculi::Calculus,
        problem: std::rc::Rc<kernel::Problem>,
        options: &calculi::Options,
    ) -> Result<calculi::Search, calculi::Refusal> {
        calculi::Search::new(calculus, problem, options)
    }

    fn status(this: &calculi::Search) -> calculi::Status {
        calculi::Search::status(this)
    }

    fn steps(this: &calculi::Search) -> u64 {
        calculi::Search::steps(this)
    }

    fn fired<'s>(this: &'s calculi::Search) -> &'s [(&'static str, u64)] {
        calculi::Search::fired(this)
    }

    fn widest_choice(this: &calculi::Search) -> usize {
        calculi::Search::widest_choice(this)
    }

    fn on_progress(this: &mut calculi::Search, progress: impl FnMut(u64) + 'static) {
        calculi::Search::on_progress(this, progress)
    }

    fn renew_timeout(this: &mut calculi::Search, timeout: std::time::Duration) {
        calculi::Search::renew_timeout(this, timeout)
    }

    fn observe(
        this: &mut calculi::Search,
        observer: impl FnMut(calculi::Event, &calculi::Stepper) + 'static,
    ) {
        calculi::Search::observe(this, observer)
    }

    fn traits(it: calculi::Search) -> impl Iterator {
        it
    }
}

mod selecting {
    fn variants(it: calculi::Selecting) {
        match it {
            calculi::Selecting::Fixed => {}
            calculi::Selecting::Leftmost => {}
            calculi::Selecting::WithinStrategy => {}
            calculi::Selecting::Any => {}
            _ => {}
        }
    }

    fn traits(
        it: calculi::Selecting,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod selection {
    fn variants(it: calculi::Selection) {
        match it {
            calculi::Selection::Default => {}
            calculi::Selection::Leftmost => {}
            calculi::Selection::Rightmost => {}
            calculi::Selection::Random(a) => {
                let _: u64 = a;
            }
            calculi::Selection::Positions(a) => {
                let _: Vec<usize> = a;
            }
            calculi::Selection::Named(a) => {
                let _: String = a;
            }
            _ => {}
        }
    }

    fn traits(
        it: calculi::Selection,
    ) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::str::FromStr
    {
        it
    }
}

mod side {
    fn variants(it: calculi::Side) {
        match it {
            calculi::Side::Left => {}
            calculi::Side::Right => {}
        }
    }

    const _: [calculi::Side; 2] = calculi::Side::BOTH;

    fn first<T>(this: calculi::Side, argument_1: (T, T)) -> (T, T) {
        calculi::Side::first(this, argument_1)
    }

    fn traits(
        it: calculi::Side,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod sign {
    fn fields(it: &mut calculi::Sign) {
        let _: &mut &'static str = &mut it.text;
        let _: &mut Option<kernel::Relation> = &mut it.relation;
    }

    const fn new(text: &'static str, relation: kernel::Relation) -> calculi::Sign {
        calculi::Sign::new(text, relation)
    }

    fn is_strict(this: &calculi::Sign) -> bool {
        calculi::Sign::is_strict(this)
    }

    fn is_oriented(this: &calculi::Sign) -> bool {
        calculi::Sign::is_oriented(this)
    }

    fn traits(it: calculi::Sign) -> impl Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod solutions {
    fn variants(it: calculi::Solutions) {
        match it {
            calculi::Solutions::Normalised => {}
            calculi::Solutions::Constructor => {}
            calculi::Solutions::Ground => {}
            calculi::Solutions::GroundNormalised => {}
            _ => {}
        }
    }

    fn name(this: calculi::Solutions) -> &'static str {
        calculi::Solutions::name(this)
    }

    fn traits(
        it: calculi::Solutions,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod status {
    fn variants(it: calculi::Status) {
        match it {
            calculi::Status::Exhausted => {}
            calculi::Status::AnswerLimit => {}
            calculi::Status::StepLimit => {}
            calculi::Status::Timeout => {}
            calculi::Status::MemoryLimit => {}
            _ => {}
        }
    }

    fn name(this: calculi::Status) -> &'static str {
        calculi::Status::name(this)
    }

    fn traits(
        it: calculi::Status,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod step {
    fn inference(this: &calculi::Step) -> &'static calculi::Inference {
        calculi::Step::inference(this)
    }

    fn selected(this: &calculi::Step) -> calculi::EquationId {
        calculi::Step::selected(this)
    }

    fn side(this: &calculi::Step) -> calculi::Side {
        calculi::Step::side(this)
    }

    fn fails(this: &calculi::Step) -> bool {
        calculi::Step::fails(this)
    }

    fn variant<'s>(this: &'s calculi::Step) -> Option<&'s calculi::Variant> {
        calculi::Step::variant(this)
    }

    fn path<'s>(this: &'s calculi::Step) -> &'s [u32] {
        calculi::Step::path(this)
    }

    fn bindings<'s>(
        this: &'s calculi::Step,
    ) -> impl Iterator<Item = (kernel::VariableId, &'s calculi::Term)> {
        calculi::Step::bindings(this)
    }

    fn equations<'s>(this: &'s calculi::Step) -> impl Iterator<Item = &'s calculi::Equation> {
        calculi::Step::equations(this)
    }
}

mod stepper {
    fn new(
        calculus: &dyn calculi::Calculus,
        problem: std::rc::Rc<kernel::Problem>,
        options: &calculi::Options,
    ) -> Result<calculi::Stepper, calculi::Refusal> {
        calculi::Stepper::new(calculus, problem, options)
    }

    fn goal<'s>(this: &'s calculi::Stepper) -> &'s calculi::Goal {
        calculi::Stepper::goal(this)
    }

    fn selected(this: &calculi::Stepper) -> Option<calculi::EquationId> {
        calculi::Stepper::selected(this)
    }

    fn steps(this: &calculi::Stepper, equation: calculi::EquationId) -> Vec<calculi::Step> {
        calculi::Stepper::steps(this, equation)
    }

    fn apply(this: &mut calculi::Stepper, step: calculi::Step) {
        calculi::Stepper::apply(this, step)
    }

    fn undo(this: &mut calculi::Stepper) {
        calculi::Stepper::undo(this)
    }

    fn has_failed(this: &calculi::Stepper) -> bool {
        calculi::Stepper::has_failed(this)
    }

    fn claim(this: &calculi::Stepper) -> kernel::Claim {
        calculi::Stepper::claim(this)
    }

    fn answer(this: &calculi::Stepper, checks: bool) -> Result<calculi::Answer, calculi::NoAnswer> {
        calculi::Stepper::answer(this, checks)
    }

    fn certificate(this: &calculi::Stepper) -> Result<certs::Certificate, calculi::Fault> {
        calculi::Stepper::certificate(this)
    }
}

mod steps {
    fn fields<'a>(it: &mut calculi::Steps<'a>) {
        let _: &mut &'a calculi::Goal = &mut it.goal;
        let _: &mut &'a calculi::Equation = &mut it.equation;
        let _: &mut calculi::EquationId = &mut it.selected;
    }

    fn sides<'a>(this: &calculi::Steps<'a>) -> (calculi::Term, calculi::Term) {
        calculi::Steps::sides(this)
    }

    fn draft<'a>(
        this: &calculi::Steps<'a>,
        inference: &'static calculi::Inference,
    ) -> calculi::Draft<'a> {
        calculi::Steps::draft(this, inference)
    }

    fn offer<'a>(this: &mut calculi::Steps<'a>, draft: calculi::Draft<'_>) {
        calculi::Steps::offer(this, draft)
    }

    fn remove<'a>(this: &mut calculi::Steps<'a>, inference: &'static calculi::Inference) {
        calculi::Steps::remove(this, inference)
    }

    fn fail<'a>(this: &mut calculi::Steps<'a>, inference: &'static calculi::Inference) {
        calculi::Steps::fail(this, inference)
    }

    fn is_empty<'a>(this: &calculi::Steps<'a>) -> bool {
        calculi::Steps::is_empty(this)
    }
}

mod store {
    fn ty(this: &calculi::Store, variable: kernel::VariableId) -> kernel::TypeId {
        calculi::Store::ty(this, variable)
    }

    fn note(this: &calculi::Store, variable: kernel::VariableId) -> Option<u32> {
        calculi::Store::note(this, variable)
    }

    fn root(this: &calculi::Store, term: &calculi::Term) -> calculi::Term {
        calculi::Store::root(this, term)
    }

    fn spine(this: &calculi::Store, term: &calculi::Term) -> (calculi::Term, Vec<calculi::Term>) {
        calculi::Store::spine(this, term)
    }

    fn resolve(this: &calculi::Store, term: &calculi::Term) -> calculi::Term {
        calculi::Store::resolve(this, term)
    }

    fn any(
        this: &calculi::Store,
        term: &calculi::Term,
        open: impl Fn(&calculi::Term) -> bool,
        test: impl FnMut(&calculi::Term) -> bool,
    ) -> bool {
        calculi::Store::any(this, term, open, test)
    }

    fn occurs(this: &calculi::Store, variable: kernel::VariableId, term: &calculi::Term) -> bool {
        calculi::Store::occurs(this, variable, term)
    }

    fn has_call(this: &calculi::Store, term: &calculi::Term) -> bool {
        calculi::Store::has_call(this, term)
    }

    fn variables(this: &calculi::Store, term: &calculi::Term) -> Vec<kernel::VariableId> {
        calculi::Store::variables(this, term)
    }

    fn equal(this: &calculi::Store, s: &calculi::Term, t: &calculi::Term) -> bool {
        calculi::Store::equal(this, s, t)
    }

    fn pattern_arguments(this: &calculi::Store, term: &calculi::Term) -> Option<Vec<u16>> {
        calculi::Store::pattern_arguments(this, term)
    }

    fn unifier(
        this: &calculi::Store,
        s: &calculi::Term,
        t: &calculi::Term,
    ) -> Option<Vec<(kernel::VariableId, calculi::Term)>> {
        calculi::Store::unifier(this, s, t)
    }

    fn traits(it: calculi::Store) -> impl Clone + Default {
        it
    }
}

mod target {
    fn literal(
        problem: kernel::Problem,
        bindings: Vec<(kernel::VariableId, kernel::TermId)>,
    ) -> calculi::Target {
        calculi::Target { problem, bindings }
    }

    fn traits(it: calculi::Target) -> impl Clone + Send + Sync + std::fmt::Debug {
        it
    }
}

mod task {
    fn fields(it: &mut calculi::Task) {
        let _: &mut &'static dyn calculi::Calculus = &mut it.calculus;
        let _: &mut std::rc::Rc<kernel::Problem> = &mut it.problem;
        let _: &mut Vec<syntax::GoalVariable> = &mut it.variables;
        let _: &mut Option<&'static str> = &mut it.reason;
        let _: &mut Vec<String> = &mut it.warnings;
        let _: &mut Result<calculi::Solutions, calculi::Refusal> = &mut it.covers;
    }

    fn options<'s>(this: &'s calculi::Task) -> &'s calculi::Options {
        calculi::Task::options(this)
    }

    fn scheduler<'s>(this: &'s calculi::Task) -> Option<&'s constraints::Scheduler> {
        calculi::Task::scheduler(this)
    }

    fn search(this: &calculi::Task) -> Result<calculi::Search, calculi::Refusal> {
        calculi::Task::search(this)
    }

    fn traits(it: calculi::Task) -> impl Clone {
        it
    }
}

mod template {
    fn fields(it: &mut calculi::Template) {
        let _: &mut Vec<(kernel::TypeId, Option<kernel::VariableId>)> = &mut it.variables;
        let _: &mut calculi::Term = &mut it.left;
        let _: &mut calculi::Term = &mut it.right;
        let _: &mut Vec<calculi::Condition> = &mut it.conditions;
    }

    fn symbol(this: &calculi::Template) -> Option<kernel::SymbolId> {
        calculi::Template::symbol(this)
    }

    fn traits(it: calculi::Template) -> impl Clone {
        it
    }
}

mod term {
    fn shifted(this: &calculi::Term, binders: u16) -> calculi::Term {
        calculi::Term::shifted(this, binders)
    }

    fn beta(this: &calculi::Term, arguments: &[calculi::Term]) -> calculi::Term {
        calculi::Term::beta(this, arguments)
    }

    fn as_bound(this: &calculi::Term) -> Option<u16> {
        calculi::Term::as_bound(this)
    }

    fn passes_on(this: &calculi::Term, binders: usize) -> bool {
        calculi::Term::passes_on(this, binders)
    }

    fn renumbered(
        this: &calculi::Term,
        number: &dyn Fn(u16) -> Option<u16>,
    ) -> Option<calculi::Term> {
        calculi::Term::renumbered(this, number)
    }

    fn instance(this: &calculi::Term, values: &[calculi::Term]) -> calculi::Term {
        calculi::Term::instance(this, values)
    }

    fn with_arguments(
        this: &calculi::Term,
        arguments: impl IntoIterator<Item = calculi::Term>,
    ) -> calculi::Term {
        calculi::Term::with_arguments(this, arguments)
    }

    fn with_argument(
        this: &calculi::Term,
        position: usize,
        argument: &calculi::Term,
    ) -> calculi::Term {
        calculi::Term::with_argument(this, position, argument)
    }

    fn applied_to(this: &calculi::Term, arguments: &[calculi::Term]) -> calculi::Term {
        calculi::Term::applied_to(this, arguments)
    }

    fn abstracted(this: &calculi::Term, binders: &[kernel::TypeId]) -> calculi::Term {
        calculi::Term::abstracted(this, binders)
    }

    fn head(this: &calculi::Term) -> kernel::Head {
        calculi::Term::head(this)
    }

    fn arguments<'s>(this: &'s calculi::Term) -> &'s [calculi::Term] {
        calculi::Term::arguments(this)
    }

    fn symbol(this: &calculi::Term) -> Option<kernel::SymbolId> {
        calculi::Term::symbol(this)
    }

    fn variable(this: &calculi::Term) -> Option<kernel::VariableId> {
        calculi::Term::variable(this)
    }

    fn is_call(this: &calculi::Term) -> bool {
        calculi::Term::is_call(this)
    }

    fn has_call(this: &calculi::Term) -> bool {
        calculi::Term::has_call(this)
    }

    fn is_ground(this: &calculi::Term) -> bool {
        calculi::Term::is_ground(this)
    }

    fn loose(this: &calculi::Term) -> u16 {
        calculi::Term::loose(this)
    }

    fn is(this: &calculi::Term, other: &calculi::Term) -> bool {
        calculi::Term::is(this, other)
    }

    fn body<'s>(this: &'s calculi::Term) -> (usize, &'s calculi::Term) {
        calculi::Term::body(this)
    }

    fn traits(it: calculi::Term) -> impl Clone {
        it
    }
}

mod tracer {
    fn new(stepper: &calculi::Stepper) -> calculi::Tracer {
        calculi::Tracer::new(stepper)
    }

    fn problem<'s>(
        this: &'s mut calculi::Tracer,
        stepper: &calculi::Stepper,
    ) -> &'s kernel::Problem {
        calculi::Tracer::problem(this, stepper)
    }

    fn finish(this: calculi::Tracer, stepper: &calculi::Stepper) -> kernel::Problem {
        calculi::Tracer::finish(this, stepper)
    }

    fn went_back(this: &mut calculi::Tracer, stepper: &calculi::Stepper) {
        calculi::Tracer::went_back(this, stepper)
    }

    fn answer(
        this: &mut calculi::Tracer,
        stepper: &calculi::Stepper,
    ) -> Vec<(String, kernel::TermId)> {
        calculi::Tracer::answer(this, stepper)
    }

    fn snapshot(
        this: &mut calculi::Tracer,
        stepper: &calculi::Stepper,
        selected: Option<calculi::EquationId>,
    ) -> certs::Snapshot {
        calculi::Tracer::snapshot(this, stepper, selected)
    }

    fn apply(
        this: &mut calculi::Tracer,
        stepper: &mut calculi::Stepper,
        step: calculi::Step,
    ) -> certs::TraceStep {
        calculi::Tracer::apply(this, stepper, step)
    }

    fn last_step(this: &mut calculi::Tracer, stepper: &calculi::Stepper) -> certs::TraceStep {
        calculi::Tracer::last_step(this, stepper)
    }
}

mod tree_view {
    fn fields(it: &mut calculi::TreeView) {
        let _: &mut usize = &mut it.depth;
        let _: &mut kernel::TermId = &mut it.pattern;
        let _: &mut Option<kernel::TermId> = &mut it.selector;
        let _: &mut Option<kernel::TermId> = &mut it.inspects;
        let _: &mut Vec<(usize, kernel::TermId)> = &mut it.rules;
    }

    fn traits(it: calculi::TreeView) -> impl Clone + Send + Sync + std::fmt::Debug {
        it
    }
}

mod unfit {
    fn variants(it: calculi::Unfit) {
        match it {
            calculi::Unfit::Input(a) => {
                let _: syntax::Diagnostic = a;
            }
            calculi::Unfit::Usage(a) => {
                let _: String = a;
            }
            calculi::Unfit::Refused(a) => {
                let _: String = a;
            }
            _ => {}
        }
    }

    fn traits(
        it: calculi::Unfit,
    ) -> impl Clone + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display {
        it
    }
}

mod variant {
    fn fields(it: &mut calculi::Variant) {
        let _: &mut u32 = &mut it.rule;
        let _: &mut Box<[calculi::Term]> = &mut it.values;
        let _: &mut calculi::Term = &mut it.left;
        let _: &mut calculi::Term = &mut it.right;
    }

    fn traits(it: calculi::Variant) -> impl Clone {
        it
    }
}
