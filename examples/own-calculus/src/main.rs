//! A three-rule calculus for `s |> t`, where `t` is a ground constructor term. `docs/external.md` walks through it.

use std::error::Error;
use std::rc::Rc;

use narrowcert_calculi::parts::{self, Root};
use narrowcert_calculi::{
    Calculus, Completeness, Description, Inference, Options, Program, Property, Refusal, Rule,
    Rules, Search, Side, Sign, Solutions, Steps, justify,
};
use narrowcert_crossval::{Campaign, Contender};
use narrowcert_kernel::{Logic, Operator, Relation};

static REDUCES: Sign = Sign::new("▷", Relation::Reduces);

static NARROW: Rule = Rule {
    inference: Inference::new(
        "[n]",
        "f(s̄) ▷ t ⇒ s̄ ▷ l̄, r ▷ t, for a rule f(l̄) → r",
        justify::narrowing,
    ),
    apply: |_, at, call, t| parts::narrow(at, call, t, &REDUCES),
};

static DECOMPOSE: Rule = Rule {
    inference: Inference::new("[d]", "c(s̄) ▷ c(t̄) ⇒ s̄ ▷ t̄", justify::congruence),
    apply: |_, at, s, t| parts::decompose(at, s, t),
};

/// A right side is ground, or a linear pattern over new variables, so no occurs check is needed.
static BIND: Rule = Rule {
    inference: Inference::new(
        "[b]",
        "s ▷ X ⇒ □ by {X ↦ s}; X ▷ t ⇒ □ by {X ↦ t}",
        justify::reflexivity,
    ),
    apply: |_, at, x, t| parts::eliminate(at, x.variable()?, t),
};

const RULES: &[&Inference] = &[&NARROW.inference, &DECOMPOSE.inference, &BIND.inference];

static DESCRIPTION: Description = {
    let mut own = Description::new(
        "tiny",
        "outermost narrowing",
        "this example",
        Logic::Rewriting,
        RULES,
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
        let cell: &[(&Rule, Side)] = match Root::of_sides(steps) {
            (_, Root::Flex) => &[(&BIND, Side::Right)],
            (Root::Flex, _) => &[(&BIND, Side::Left)],
            _ => &[(&DECOMPOSE, Side::Left), (&NARROW, Side::Left)],
        };
        steps.try_all(cell, &());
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
