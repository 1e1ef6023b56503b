//! Every public item of `narrowcert-constraints` 0.1.0.

const _: &str = constraints::THEORY;

fn discharge(claim: &kernel::Claim) -> Vec<constraints::Finding> {
    constraints::discharge(claim)
}

mod ask {
    fn work(this: &constraints::Ask, patience: std::time::Duration) {
        constraints::Ask::work(this, patience)
    }

    fn reply<'s>(this: &'s constraints::Ask) -> Option<&'s constraints::Reply> {
        constraints::Ask::reply(this)
    }

    fn wait<'s>(this: &'s constraints::Ask) -> Option<&'s constraints::Reply> {
        constraints::Ask::wait(this)
    }

    fn traits(it: constraints::Ask) -> impl Clone + Send + Sync {
        it
    }
}

mod branch {
    fn bindings<'s>(
        this: &'s constraints::Branch,
    ) -> impl Iterator<Item = (u32, &'s constraints::Expr)> {
        constraints::Branch::bindings(this)
    }

    fn constraints<'s>(this: &'s constraints::Branch) -> &'s [constraints::Constraint] {
        constraints::Branch::constraints(this)
    }

    fn to_json(this: &constraints::Branch) -> String {
        constraints::Branch::to_json(this)
    }

    fn from_json(
        text: &str,
        asked: &[constraints::Constraint],
    ) -> Result<constraints::Branch, String> {
        constraints::Branch::from_json(text, asked)
    }

    fn traits(
        it: constraints::Branch,
    ) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod constraint {
    fn literal(field_0: [constraints::Expr; 2]) -> constraints::Constraint {
        constraints::Constraint(field_0)
    }

    fn is_unreadable(this: &constraints::Constraint) -> bool {
        constraints::Constraint::is_unreadable(this)
    }

    fn text(this: &constraints::Constraint, names: &dyn Fn(u32) -> String) -> String {
        constraints::Constraint::text(this, names)
    }

    fn traits(
        it: constraints::Constraint,
    ) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash {
        it
    }
}

mod expr {
    fn read<T>(
        root: &T,
        view: &mut dyn FnMut(&T) -> (constraints::Head, Vec<T>),
    ) -> constraints::Expr {
        constraints::Expr::read(root, view)
    }

    fn head<'s>(this: &'s constraints::Expr) -> &'s constraints::Head {
        constraints::Expr::head(this)
    }

    fn arguments<'s>(this: &'s constraints::Expr) -> &'s [constraints::Expr] {
        constraints::Expr::arguments(this)
    }

    fn is_unreadable(this: &constraints::Expr) -> bool {
        constraints::Expr::is_unreadable(this)
    }

    fn simplified(this: &constraints::Expr) -> constraints::Expr {
        constraints::Expr::simplified(this)
    }

    fn traits(
        it: constraints::Expr,
    ) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash {
        it
    }
}

mod finding {
    fn variants(it: constraints::Finding) {
        match it {
            constraints::Finding::Proved => {}
            constraints::Finding::Provided(a) => {
                let _: Vec<constraints::Constraint> = a;
            }
            constraints::Finding::Open => {}
            constraints::Finding::Refuted => {}
            constraints::Finding::Undefined(a) => {
                let _: &'static str = a;
            }
            constraints::Finding::NoObligation => {}
            _ => {}
        }
    }

    fn is_unproved(this: &constraints::Finding) -> bool {
        constraints::Finding::is_unproved(this)
    }

    fn fault(this: &constraints::Finding) -> Option<String> {
        constraints::Finding::fault(this)
    }

    fn traits(
        it: constraints::Finding,
    ) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod head {
    fn variants(it: constraints::Head) {
        match it {
            constraints::Head::Number(a) => {
                let _: dashu_ratio::RBig = a;
            }
            constraints::Head::Op(a) => {
                let _: constraints::Op = a;
            }
            constraints::Head::Parameter(a) => {
                let _: std::sync::Arc<str> = a;
            }
            constraints::Head::Constructor(a) => {
                let _: std::sync::Arc<str> = a;
            }
            constraints::Head::Variable(a) => {
                let _: u32 = a;
            }
            constraints::Head::Bound(a) => {
                let _: u16 = a;
            }
            constraints::Head::Lambda => {}
            constraints::Head::Unreadable => {}
            _ => {}
        }
    }

    fn external(name: &str, arity: usize) -> constraints::Head {
        constraints::Head::external(name, arity)
    }

    fn traits(
        it: constraints::Head,
    ) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash {
        it
    }
}

mod notice {
    fn variants(it: constraints::Notice) {
        match it {
            constraints::Notice::Unavailable(a) => {
                let _: String = a;
            }
            constraints::Notice::Failed(a) => {
                let _: String = a;
            }
            constraints::Notice::Warning(a) => {
                let _: String = a;
            }
            _ => {}
        }
    }

    fn traits(
        it: constraints::Notice,
    ) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod op {
    fn variants(it: constraints::Op) {
        match it {
            constraints::Op::Add => {}
            constraints::Op::Subtract => {}
            constraints::Op::Multiply => {}
            constraints::Op::Divide => {}
            constraints::Op::Power => {}
            constraints::Op::Negate => {}
            constraints::Op::Sqrt => {}
            constraints::Op::Exp => {}
            constraints::Op::Log => {}
            constraints::Op::Sin => {}
            constraints::Op::Cos => {}
            constraints::Op::Asin => {}
            constraints::Op::Acos => {}
            constraints::Op::Atan => {}
            constraints::Op::Pi => {}
            constraints::Op::Derivative => {}
            constraints::Op::Less => {}
            constraints::Op::AtMost => {}
            constraints::Op::Greater => {}
            constraints::Op::AtLeast => {}
            constraints::Op::Unequal => {}
            _ => {}
        }
    }

    fn name(this: constraints::Op) -> &'static str {
        constraints::Op::name(this)
    }

    fn is_comparison(this: constraints::Op) -> bool {
        constraints::Op::is_comparison(this)
    }

    fn traits(
        it: constraints::Op,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash {
        it
    }
}

mod pool {
    fn new(settings: constraints::Settings) -> constraints::Pool {
        constraints::Pool::new(settings)
    }

    fn shut_down(this: &constraints::Pool) {
        constraints::Pool::shut_down(this)
    }

    fn traits(it: constraints::Pool) -> impl Clone + Default + Send + Sync + std::fmt::Debug {
        it
    }
}

mod reply {
    fn fields(it: &mut constraints::Reply) {
        let _: &mut Vec<constraints::Branch> = &mut it.branches;
        let _: &mut Vec<(&'static str, constraints::Constraint)> = &mut it.undefined;
    }

    fn traits(it: constraints::Reply) -> impl Clone + Default + Send + Sync + std::fmt::Debug {
        it
    }
}

mod scheduler {
    fn new(
        pool: constraints::Pool,
        strategy: constraints::Strategy,
    ) -> Result<constraints::Scheduler, String> {
        constraints::Scheduler::new(pool, strategy)
    }

    fn until(
        this: constraints::Scheduler,
        interrupt: Option<std::sync::Arc<std::sync::atomic::AtomicBool>>,
    ) -> constraints::Scheduler {
        constraints::Scheduler::until(this, interrupt)
    }

    fn set_deadline(this: &constraints::Scheduler, deadline: Option<std::time::Instant>) {
        constraints::Scheduler::set_deadline(this, deadline)
    }

    fn ask(
        this: &constraints::Scheduler,
        constraints: &[constraints::Constraint],
    ) -> constraints::Ask {
        constraints::Scheduler::ask(this, constraints)
    }

    fn cancel(this: &constraints::Scheduler) {
        constraints::Scheduler::cancel(this)
    }

    fn calls(this: &constraints::Scheduler) -> std::collections::BTreeMap<String, u64> {
        constraints::Scheduler::calls(this)
    }

    fn note(this: &constraints::Scheduler, notice: constraints::Notice) {
        constraints::Scheduler::note(this, notice)
    }

    fn notices(this: &constraints::Scheduler) -> Vec<constraints::Notice> {
        constraints::Scheduler::notices(this)
    }

    fn traits(it: constraints::Scheduler) -> impl Clone + Send + Sync + std::fmt::Debug {
        it
    }
}

mod settings {
    fn fields(it: &mut constraints::Settings) {
        let _: &mut Option<usize> = &mut it.workers;
        let _: &mut std::time::Duration = &mut it.timeout;
        let _: &mut Option<Vec<String>> = &mut it.command;
        let _: &mut Option<String> = &mut it.cluster;
    }

    fn traits(
        it: constraints::Settings,
    ) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod strategy {
    fn traits(
        it: constraints::Strategy,
    ) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::str::FromStr
    {
        it
    }
}
