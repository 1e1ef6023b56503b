//! A three-rule calculus for `s |> t`, where `t` is a ground constructor term. `docs/external.md` walks through it.

use std::error::Error;
use std::rc::Rc;

use narrowcert_calculi::{
    Calculus, Completeness, Description, Inference, Options, Program, Property, Refusal, Rules,
    Search, Side, Sign, Solutions, Steps, justify,
};
use narrowcert_crossval::{Campaign, Contender};
use narrowcert_kernel::{Logic, Operator, Relation};

static REDUCES: Sign = Sign::new("▷", Relation::Reduces);

static NARROW: Inference = Inference::new(
    "[n]",
    "f(s̄) ▷ t ⇒ s̄ ▷ l̄, r ▷ t, for a rule f(l̄) → r",
    justify::narrowing,
);
static DECOMPOSE: Inference = Inference::new("[d]", "c(s̄) ▷ c(t̄) ⇒ s̄ ▷ t̄", justify::congruence);
static BIND: Inference = Inference::new(
    "[b]",
    "s ▷ X ⇒ □ by {X ↦ s}; X ▷ t ⇒ □ by {X ↦ t}",
    justify::reflexivity,
);

static DESCRIPTION: Description = {
    let mut own = Description::new(
        "tiny",
        "outermost narrowing",
        "this example",
        Logic::Rewriting,
        &[&NARROW, &DECOMPOSE, &BIND],
    );
    own.operators = &[Operator::Reduces];
    own.requires = &[
        Property::Unconditional,
        Property::LeftLinear,
        Property::ConstructorBased,
        Property::GoalReducesToValues,
    ];
    own.completeness = Some(Completeness {
        solutions: Solutions::Constructor,
        needs: &[Property::NoExtraVariables],
        source: "our conjecture",
    });
    own
};

struct Tiny;

impl Calculus for Tiny {
    fn description(&self) -> &'static Description {
        &DESCRIPTION
    }

    fn rules(&self, _: &mut Program, _: &Options) -> Result<Box<dyn Rules>, Refusal> {
        Ok(Box::new(Tiny))
    }
}

impl Rules for Tiny {
    fn sign(&self, _: Operator) -> &'static Sign {
        &REDUCES
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        let (s, t) = steps.sides();
        // A right side is ground, or a linear pattern over new variables, so no occurs check is needed.
        if let Some((variable, value)) = t
            .variable()
            .map(|x| (x, &s))
            .or(s.variable().map(|x| (x, &t)))
        {
            let mut step = steps.draft(&BIND);
            step.bind(variable, value.clone());
            return steps.offer(step);
        }
        if s.head() == t.head() {
            let mut step = steps.draft(&DECOMPOSE);
            step.add_pairs(Side::Left, s.arguments(), &REDUCES, t.arguments());
            return steps.offer(step);
        }
        for &rule in s
            .symbol()
            .map_or(&[][..], |f| steps.goal.program().rules_for(f))
        {
            let mut step = steps.draft(&NARROW);
            let (l, r, _) = step.variant(rule);
            step.add_pairs(Side::Left, s.arguments(), &REDUCES, l.arguments());
            step.add(steps.equation.child(&r, &REDUCES, &t));
            steps.offer(step);
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = "add(0, Y) -> Y.  add(s(X), Y) -> s(add(X, Y)).  ?- add(X, Y) |> s(0).";
    let program = narrowcert_syntax::Program::parse("add.nar", text)?;
    let problem = program.elaborate(program.goals().first(), None)?.problem;
    for answer in Search::new(&Tiny, Rc::new(problem), &Options::default())? {
        let certificate = answer
            .map_err(|fault| fault.to_string())?
            .into_certificate();
        println!(
            "{:?}",
            narrowcert_kernel::check(&certificate.claim, &certificate.proof)?.answer()
        );
    }

    let mut campaign = Campaign::new(Contender::Calculus(&Tiny));
    campaign.cases = 2000;
    let report = campaign.run_whole(&|_| {})?;
    println!("\n{report}");
    let every_rule_is_needed = report
        .trials
        .iter()
        .all(|trial| trial.counterexample.is_some());
    if report.is_refuted() || !every_rule_is_needed {
        Err("the campaign failed".into())
    } else {
        Ok(())
    }
}
