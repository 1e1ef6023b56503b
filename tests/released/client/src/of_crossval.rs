//! Every public item of `narrowcert-crossval` 0.1.0.

const _: u64 = crossval::CAMPAIGN_CASES;

fn certify(
    calculus: &dyn calculi::Calculus,
    program: &syntax::Program,
    goal: &syntax::Goal,
    answer: &syntax::Answer,
    options: &calculi::Options,
) -> Result<crossval::Certified, crossval::Error> {
    crossval::certify(calculus, program, goal, answer, options)
}

fn claims(description: &calculi::Description) -> Vec<crossval::Claim> {
    crossval::claims(description)
}

fn claims_page(reports: &[crossval::Report], command: &str) -> String {
    crossval::claims_page(reports, command)
}

fn compare(
    calculi: &[&dyn calculi::Calculus],
    program: &syntax::Program,
    goal: &syntax::Goal,
    options: &calculi::Options,
    max_answers: usize,
) -> Result<crossval::Comparison, crossval::Error> {
    crossval::compare(calculi, program, goal, options, max_answers)
}

fn covers(
    calculus: &dyn calculi::Calculus,
    program: &syntax::Program,
    goal: &syntax::Goal,
    solution: &syntax::Answer,
    options: &calculi::Options,
) -> Result<crossval::Truth, crossval::Error> {
    crossval::covers(calculus, program, goal, solution, options)
}

fn refute(
    calculus: &dyn calculi::Calculus,
    program: &syntax::Program,
    goal: &syntax::Goal,
    name: &str,
    options: &calculi::Options,
) -> Result<Option<String>, crossval::Error> {
    crossval::refute(calculus, program, goal, name, options)
}

mod campaign {
    fn fields<'a>(it: &mut crossval::Campaign<'a>) {
        let _: &mut crossval::Contender<'a> = &mut it.contender;
        let _: &mut calculi::Options = &mut it.options;
        let _: &mut u64 = &mut it.seed;
        let _: &mut u64 = &mut it.cases;
        let _: &mut crossval::Shard = &mut it.shard;
        let _: &mut usize = &mut it.threads;
        let _: &mut bool = &mut it.first;
        let _: &mut Option<std::time::Duration> = &mut it.time_limit;
        let _: &mut Option<&'a std::sync::atomic::AtomicBool> = &mut it.interrupt;
        let _: &mut Option<&'a (dyn Fn() + Sync)> = &mut it.progress;
    }

    fn new<'a>(contender: crossval::Contender<'a>) -> crossval::Campaign<'a> {
        crossval::Campaign::new(contender)
    }

    fn run<'a>(this: &crossval::Campaign<'a>) -> Result<crossval::Report, String> {
        crossval::Campaign::run(this)
    }

    fn run_whole<'a>(
        this: &crossval::Campaign<'a>,
        on_trial: &dyn Fn(&str),
    ) -> Result<crossval::Report, String> {
        crossval::Campaign::run_whole(this, on_trial)
    }

    fn traits<'a>(it: crossval::Campaign<'a>) -> impl Clone + Send + Sync {
        it
    }
}

mod certified {
    fn variants(it: crossval::Certified) {
        match it {
            crossval::Certified::Proved(a) => {
                let _: Box<certs::Certificate> = a;
            }
            crossval::Certified::Covered(a, b) => {
                let _: Box<certs::Certificate> = a;
                let _: String = b;
            }
            crossval::Certified::Rejected(a) => {
                let _: calculi::Fault = a;
            }
            crossval::Certified::Missing {
                status,
                oracle,
                dead_ends,
            } => {
                let _: calculi::Status = status;
                let _: crossval::Truth = oracle;
                let _: Vec<crossval::DeadEnd> = dead_ends;
            }
            _ => {}
        }
    }

    fn traits(it: crossval::Certified) -> impl Send + Sync + std::fmt::Debug {
        it
    }
}

mod claim {
    fn fields(it: &mut crossval::Claim) {
        let _: &mut String = &mut it.name;
        let _: &mut String = &mut it.statement;
    }

    fn traits(it: crossval::Claim) -> impl Clone + Send + Sync + std::fmt::Debug {
        it
    }
}

mod compared {
    fn fields(it: &mut crossval::Compared) {
        let _: &mut String = &mut it.answer;
        let _: &mut Vec<(&'static str, &'static str)> = &mut it.oracle;
        let _: &mut Vec<crossval::Mark> = &mut it.marks;
    }

    fn traits(
        it: crossval::Compared,
    ) -> impl Clone + Send + Sync + serde::Serialize + std::fmt::Debug {
        it
    }
}

mod comparison {
    fn fields(it: &mut crossval::Comparison) {
        let _: &mut Vec<crossval::Searched> = &mut it.searches;
        let _: &mut Vec<(&'static str, String)> = &mut it.refusals;
        let _: &mut Vec<crossval::Compared> = &mut it.answers;
    }

    fn has(this: &crossval::Comparison, mark: crossval::Mark) -> bool {
        crossval::Comparison::has(this, mark)
    }

    fn traits(
        it: crossval::Comparison,
    ) -> impl Clone + Send + Sync + serde::Serialize + std::fmt::Debug + std::fmt::Display {
        it
    }
}

mod contender {
    fn variants<'a>(it: crossval::Contender<'a>) {
        match it {
            crossval::Contender::Calculus(a) => {
                let _: &'a dyn calculi::Calculus = a;
            }
            crossval::Contender::External(a) => {
                let _: &'a crossval::External = a;
            }
            _ => {}
        }
    }

    fn description<'t>(this: &crossval::Contender<'t>) -> &'static calculi::Description {
        crossval::Contender::description(this)
    }

    fn traits<'a>(it: crossval::Contender<'a>) -> impl Clone + Copy + Send + Sync {
        it
    }
}

mod counterexample {
    fn fields(it: &mut crossval::Counterexample) {
        let _: &mut String = &mut it.claim;
        let _: &mut u64 = &mut it.case;
        let _: &mut String = &mut it.explanation;
        let _: &mut bool = &mut it.technical;
        let _: &mut String = &mut it.problem;
        let _: &mut String = &mut it.file;
    }

    fn traits(
        it: crossval::Counterexample,
    ) -> impl Clone
    + PartialEq
    + Send
    + Sync
    + serde::Serialize
    + serde::de::DeserializeOwned
    + std::fmt::Debug {
        it
    }
}

mod dead_end {
    fn fields(it: &mut crossval::DeadEnd) {
        let _: &mut usize = &mut it.steps;
        let _: &mut String = &mut it.goal;
        let _: &mut String = &mut it.cause;
    }

    fn traits(
        it: crossval::DeadEnd,
    ) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod error {
    fn variants(it: crossval::Error) {
        match it {
            crossval::Error::Input(a) => {
                let _: syntax::Diagnostic = a;
            }
            crossval::Error::Refused(a) => {
                let _: calculi::Refusal = a;
            }
            _ => {}
        }
    }

    fn traits(
        it: crossval::Error,
    ) -> impl From<calculi::Refusal>
    + From<syntax::Diagnostic>
    + Send
    + Sync
    + std::error::Error
    + std::fmt::Debug
    + std::fmt::Display {
        it
    }
}

mod external {
    fn new(command: &str, patience: std::time::Duration) -> Result<crossval::External, String> {
        crossval::External::new(command, patience)
    }

    fn description(this: &crossval::External) -> &'static calculi::Description {
        crossval::External::description(this)
    }

    fn traits(it: crossval::External) -> impl Send + Sync {
        it
    }
}

mod mark {
    fn variants(it: crossval::Mark) {
        match it {
            crossval::Mark::Found => {}
            crossval::Mark::Covered => {}
            crossval::Mark::OtherSemantics => {}
            crossval::Mark::NotWithinLimit => {}
            crossval::Mark::NotPromised => {}
            crossval::Mark::Missed => {}
            crossval::Mark::Rejected => {}
            _ => {}
        }
    }

    fn traits(
        it: crossval::Mark,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug {
        it
    }
}

mod report {
    fn fields(it: &mut crossval::Report) {
        let _: &mut u32 = &mut it.version;
        let _: &mut String = &mut it.calculus;
        let _: &mut Vec<String> = &mut it.flags;
        let _: &mut u64 = &mut it.seed;
        let _: &mut Vec<crossval::Shard> = &mut it.shards;
        let _: &mut u64 = &mut it.cases;
        let _: &mut u64 = &mut it.distinct;
        let _: &mut u64 = &mut it.narrowing;
        let _: &mut u64 = &mut it.deep;
        let _: &mut f64 = &mut it.seconds;
        let _: &mut bool = &mut it.interrupted;
        let _: &mut Vec<crossval::Tally> = &mut it.claims;
        let _: &mut Vec<(String, u64)> = &mut it.fired;
        let _: &mut Vec<crossval::Counterexample> = &mut it.counterexamples;
        let _: &mut Vec<crossval::Trial> = &mut it.trials;
    }

    fn from_json(bytes: &[u8]) -> Result<crossval::Report, String> {
        crossval::Report::from_json(bytes)
    }

    fn is_refuted(this: &crossval::Report) -> bool {
        crossval::Report::is_refuted(this)
    }

    fn deep_share(this: &crossval::Report) -> f64 {
        crossval::Report::deep_share(this)
    }

    fn merge(this: &mut crossval::Report, other: crossval::Report) -> Result<(), String> {
        crossval::Report::merge(this, other)
    }

    fn shortfalls(this: &crossval::Report) -> Vec<String> {
        crossval::Report::shortfalls(this)
    }

    fn traits(
        it: crossval::Report,
    ) -> impl Clone
    + Default
    + PartialEq
    + Send
    + Sync
    + serde::Serialize
    + serde::de::DeserializeOwned
    + std::fmt::Debug
    + std::fmt::Display {
        it
    }
}

mod searched {
    fn fields(it: &mut crossval::Searched) {
        let _: &mut &'static str = &mut it.calculus;
        let _: &mut &'static str = &mut it.logic;
        let _: &mut &'static str = &mut it.status;
        let _: &mut usize = &mut it.answers;
        let _: &mut u64 = &mut it.steps;
        let _: &mut f64 = &mut it.seconds;
    }

    fn traits(
        it: crossval::Searched,
    ) -> impl Clone + Send + Sync + serde::Serialize + std::fmt::Debug {
        it
    }
}

mod shard {
    const _: crossval::Shard = crossval::Shard::WHOLE;

    fn share(this: crossval::Shard, cases: u64) -> u64 {
        crossval::Shard::share(this, cases)
    }

    fn traits(
        it: crossval::Shard,
    ) -> impl Clone
    + Copy
    + Eq
    + PartialEq
    + Send
    + Sync
    + serde::Serialize
    + serde::de::DeserializeOwned
    + std::fmt::Debug
    + std::fmt::Display
    + std::str::FromStr {
        it
    }
}

mod tally {
    fn fields(it: &mut crossval::Tally) {
        let _: &mut String = &mut it.claim;
        let _: &mut String = &mut it.statement;
        let _: &mut u64 = &mut it.confirmed;
        let _: &mut u64 = &mut it.refuted;
        let _: &mut u64 = &mut it.inconclusive;
    }

    fn conclusive(this: &crossval::Tally) -> f64 {
        crossval::Tally::conclusive(this)
    }

    fn verdict(this: &crossval::Tally) -> &'static str {
        crossval::Tally::verdict(this)
    }

    fn traits(
        it: crossval::Tally,
    ) -> impl Clone
    + Default
    + PartialEq
    + Send
    + Sync
    + serde::Serialize
    + serde::de::DeserializeOwned
    + std::fmt::Debug {
        it
    }
}

mod trial {
    fn fields(it: &mut crossval::Trial) {
        let _: &mut String = &mut it.rule;
        let _: &mut Option<String> = &mut it.redundant;
        let _: &mut u64 = &mut it.cases;
        let _: &mut f64 = &mut it.seconds;
        let _: &mut Option<crossval::Counterexample> = &mut it.counterexample;
    }

    fn traits(
        it: crossval::Trial,
    ) -> impl Clone
    + PartialEq
    + Send
    + Sync
    + serde::Serialize
    + serde::de::DeserializeOwned
    + std::fmt::Debug {
        it
    }
}

mod truth {
    fn variants(it: crossval::Truth) {
        match it {
            crossval::Truth::No => {}
            crossval::Truth::Unknown => {}
            crossval::Truth::Yes => {}
        }
    }

    fn name(this: crossval::Truth) -> &'static str {
        crossval::Truth::name(this)
    }

    fn traits(
        it: crossval::Truth,
    ) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + std::fmt::Debug {
        it
    }
}
