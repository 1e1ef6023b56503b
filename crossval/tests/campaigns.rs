//! Short seeded campaigns: the sound calculi pass, and damaged ones are found out.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use narrowcert_calculi::{Calculus, Description, Options, Refusal, Rules, Selection, find};
use narrowcert_crossval::{Campaign, Contender, Report, Truth, claims_page, covers, refute};
use narrowcert_syntax::{Expected, Program};

fn campaign(name: &str, cases: u64) -> Campaign<'static> {
    let mut campaign = Campaign::new(Contender::Calculus(find(name).unwrap()));
    campaign.cases = cases;
    campaign
}

fn timeless(mut report: Report) -> Report {
    report.seconds = 0.0;
    report
}

#[test]
fn lnc_lcnc_and_clnc_pass_a_short_campaign() {
    for name in ["lnc", "lcnc", "clnc"] {
        let report = campaign(name, 1500).run().unwrap();
        assert!(
            report
                .claims
                .iter()
                .all(|tally| tally.verdict() == "confirmed" && tally.conclusive() > 0.8),
            "{report}"
        );
        assert!(
            report.fired.iter().all(|fired| fired.1 > 0)
                && report.deep_share() > 0.5
                && report.distinct > 1450,
            "{report}"
        );
    }
}

#[test]
fn no_claim_of_a_complete_calculus_is_refuted() {
    for calculus in
        narrowcert_calculi::all().filter(|calculus| calculus.description().completeness.is_some())
    {
        let report = campaign(calculus.description().name, 200).run().unwrap();
        let is_tested = report
            .claims
            .iter()
            .any(|tally| tally.claim == "complete" && tally.confirmed > 50);
        assert!(is_tested && !report.is_refuted(), "{report}");
    }
}

/// Marin 2000, Figs 5.4 and 5.9, and González-Moreno et al. 1999, §8. Only Fig. 5.9 has strict equations.
#[test]
fn faults_of_printed_rules_are_found() {
    for (name, relation) in [("lnff", " = "), ("ln4", " == "), ("clnc-demand", " == ")] {
        let mut campaign = campaign(name, 200);
        campaign.options.as_printed = true;
        let report = campaign.run().unwrap();
        assert!(
            report
                .counterexamples
                .iter()
                .any(|found| found.problem.contains(relation)),
            "{report}"
        );
    }
}

#[test]
fn clnc_is_complete_under_random_selection() {
    let mut campaign = campaign("clnc", 500);
    campaign.seed = 1;
    campaign.options.selection = Selection::Random(7);
    let report = campaign.run().unwrap();
    assert!(
        !report.is_refuted()
            && report
                .claims
                .iter()
                .any(|tally| tally.claim == "complete" && tally.confirmed > 500),
        "{report}"
    );
}

#[test]
fn eager_elimination_is_found_with_a_false_answer() {
    let report = campaign("clnc-eager", 12_000).run().unwrap();
    let found = &report.counterexamples[0];
    assert!(
        found.explanation.contains("rejected at EVE")
            && found.explanation.ends_with("solution: no"),
        "{report}"
    );
    let program = Program::parse("saved", &found.file).unwrap();
    let verdict = |name| {
        refute(
            find(name).unwrap(),
            &program,
            &program.goals()[0],
            "sound",
            &Options::default(),
        )
        .unwrap()
    };
    assert!(verdict("clnc-eager").is_some() && verdict("clnc").is_none());
}

#[test]
fn a_rule_taken_out_gives_a_short_counterexample_that_the_whole_calculus_passes() {
    for (name, rule) in [
        ("lnc", "[o]"),
        ("lnc", "[d]"),
        ("lnc", "[i]"),
        ("clnc", "NR2"),
        ("nca", "[onv]"),
        ("lnff", "[p]"),
    ] {
        let mut campaign = campaign(name, 20_000);
        campaign.first = true;
        campaign.options.without = vec![rule.to_owned()];
        let report = campaign.run().unwrap();
        let found = report
            .counterexamples
            .first()
            .unwrap_or_else(|| panic!("{report}"));
        assert!(found.problem.lines().count() <= 4, "{report}");
        let program = Program::parse("saved", &found.file).unwrap();
        let goal = &program.goals()[0];
        let Expected::Covers(solution) = &goal.scopes()[0].expectations[0].expected else {
            panic!("{report}")
        };
        let verdict =
            |options| covers(find(name).unwrap(), &program, goal, solution, options).unwrap();
        assert_eq!(
            (verdict(&campaign.options), verdict(&Options::default())),
            (Truth::No, Truth::Yes),
            "{report}"
        );
    }
}

#[test]
fn shards_and_threads_do_not_change_the_result() {
    let mut whole = campaign("lnc", 301);
    whole.threads = 1;
    whole.options.without = vec!["[t]".to_owned()];
    let shard = |shard: &str| {
        let mut part = whole.clone();
        part.shard = shard.parse().unwrap();
        part.threads = 3;
        Report::from_json(&serde_json::to_vec(&part.run().unwrap()).unwrap()).unwrap()
    };
    let mut merged = shard("2/3");
    merged.merge(shard("3/3")).unwrap();
    assert!(
        merged
            .to_string()
            .starts_with("lnc --without [t], seed 0, shard 2, 3 of 3")
    );
    assert!(
        merged
            .merge(shard("3/3"))
            .unwrap_err()
            .contains("there already")
    );
    assert!(
        merged
            .merge(shard("1/2"))
            .unwrap_err()
            .contains("another campaign")
    );
    merged.merge(shard("1/3")).unwrap();
    let merged = timeless(merged);
    let whole = timeless(whole.run().unwrap());
    assert_eq!(
        (merged.cases, merged.deep, &merged.claims, &merged.fired),
        (301, whole.deep, &whole.claims, &whole.fired)
    );
}

#[test]
fn an_interrupt_keeps_the_findings() {
    let stop = AtomicBool::new(false);
    let count = AtomicU64::new(0);
    let progress = || stop.store(count.fetch_add(1, Relaxed) >= 100, Relaxed);
    let mut campaign = campaign("clnc-eager", u64::MAX);
    campaign.threads = 1;
    campaign.interrupt = Some(&stop);
    campaign.progress = Some(&progress);
    let report = campaign.run().unwrap();
    assert!(
        report.interrupted && report.cases == 100 && !report.counterexamples.is_empty(),
        "{report}"
    );
}

#[test]
fn a_whole_campaign_says_what_it_lacks() {
    let report = campaign("unify", 300).run_whole(&|_| {}).unwrap();
    assert!(
        report.distinct >= 300 && report.trials.len() == report.fired.len(),
        "{report}"
    );
    assert_eq!(
        report.shortfalls()[0],
        format!("only {} distinct cases", report.distinct)
    );
    assert!(claims_page(&[report], "command").contains("**not passed**"));
}

#[test]
fn a_panic_is_a_finding() {
    struct Fragile;
    impl Calculus for Fragile {
        fn description(&self) -> &'static Description {
            find("lnc").unwrap().description()
        }
        fn rules(
            &self,
            program: &mut narrowcert_calculi::Program,
            options: &Options,
        ) -> Result<Box<dyn Rules>, Refusal> {
            if program.rules().len() >= 2 {
                std::panic::resume_unwind(Box::new("two rules are too many"));
            }
            find("lnc")?.rules(program, options)
        }
    }
    let mut campaign = Campaign::new(Contender::Calculus(&Fragile));
    campaign.cases = 20;
    let report = campaign.run().unwrap();
    let found = &report.counterexamples[0];
    assert_eq!(
        (
            report.cases,
            &*found.explanation,
            found.problem.lines().count()
        ),
        (20, "it panicked: two rules are too many", 3)
    );
}
