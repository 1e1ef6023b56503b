//! The claims under test. Most follow from a calculus's description; the theorems that go beyond it are listed here.

use narrowcert_calculi::{
    Description, Options, OwnedCompleteness, OwnedDescription, Property, Selecting, Selection,
    Solutions,
};
use narrowcert_kernel::Logic;

/// How a claim is tested.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    /// The contender answers the question at all.
    Runs,
    /// The kernel accepts each answer or, if it has no proof, the oracle does.
    Sound,
    /// The oracle agrees with each answer that the kernel accepts.
    OracleAgrees,
    /// The completeness claim of its description.
    Complete,
    /// A further one, for solutions that are not normalised.
    CompleteModuloRules,
    BrcAgrees,
    /// An exhausted search has a tree of runs, and the oracle agrees with that.
    TreeOfRuns,
    /// Each answer of either calculus is covered by one of the other, which runs with these extensions.
    SameAnswers(&'static str, &'static [&'static str]),
    /// Each refutation of the other calculus has a counterpart that is no longer.
    NoLonger(&'static str),
    /// No goal admits two inference rules.
    Deterministic,
    /// Different derivations give answers without a common instance.
    Independent,
    /// On weakly higher-order rules and a quasi first-order goal, no step guesses a function.
    NoSynthesis,
}

/// A checkable statement about a calculus.
#[derive(Clone, Debug)]
pub struct Claim {
    /// One word, as in `expect claim sound.`
    pub name: String,
    /// What is claimed, with its source.
    pub statement: String,
    pub(crate) test: Test,
    /// If it is a claim to completeness, what it covers and needs.
    pub(crate) completeness: Option<OwnedCompleteness>,
    /// The properties of the problems on which it is tested.
    pub(crate) hypotheses: Vec<Property>,
}

/// The calculi that a theorem calls complete modulo the rules, with what it needs and its source.
const MODULO_RULES: &[(&str, &[Property], &str)] = &[
    (
        "lcnc",
        &[Property::Terminating, Property::LevelConfluent],
        "Marin 2000, §3.3.1",
    ),
    (
        "oinc",
        &[Property::NoExtraVariables],
        "Nakahara et al. 1995, Thm 7",
    ),
    (
        "nca",
        &[Property::NoExtraVariables],
        "Nakahara et al. 1995, Thm 23",
    ),
    (
        "nca-s",
        &[Property::NoExtraVariables],
        "Nakahara et al. 1995, Thm 25",
    ),
];

/// A calculus, a theorem about it, and the theorem's source.
const THEOREMS: &[(&str, Test, &str)] = &[
    ("lnc-d", Test::Deterministic, "Marin 2000, §3.2"),
    (
        "nca",
        Test::SameAnswers("oinc", &[]),
        "Nakahara et al. 1995",
    ),
    ("nca", Test::NoLonger("oinc"), "Nakahara et al. 1995"),
    ("lnca", Test::SameAnswers("lnc", &[]), "Marin 2000, ch. 4"),
    ("lnca", Test::NoLonger("lnc"), "Marin 2000, ch. 4"),
    (
        "clnc-demand",
        Test::SameAnswers("clnc", &[]),
        "conjectured in González-Moreno et al. 1999, §8",
    ),
    ("clnc", Test::TreeOfRuns, ""),
    ("clnc-demand", Test::TreeOfRuns, ""),
    ("demand", Test::TreeOfRuns, ""),
    ("demand", Test::SameAnswers("clnc", &[]), ""),
    ("demand", Test::SameAnswers("demand", &["collect"]), ""),
    (
        "needed",
        Test::SameAnswers("needed", &["case"]),
        "Hanus and Prehofer 1999, Thm 3.3",
    ),
    (
        "needed",
        Test::Independent,
        "Hanus and Prehofer 1999, Thm 7.1",
    ),
    (
        "lnt",
        Test::SameAnswers("needed", &["case"]),
        "Hanus and Prehofer 1999, Thm 3.5",
    ),
    (
        "lnt",
        Test::SameAnswers("lnt-ho", &[]),
        "Hanus and Prehofer 1999, Prop. 5.3",
    ),
    ("lnt", Test::Independent, "Hanus and Prehofer 1999, Thm 7.1"),
    (
        "lnt-ho",
        Test::Independent,
        "Hanus and Prehofer 1999, Thm 7.1",
    ),
    (
        "lnt-ho",
        Test::NoSynthesis,
        "Hanus and Prehofer 1999, Thm 8.1",
    ),
    (
        "irs",
        Test::SameAnswers("ins", &[]),
        "Marin et al. 2016, Thm 1",
    ),
];

/// What is claimed of a calculus.
pub fn claims(description: &Description) -> Vec<Claim> {
    claims_under(&description.into(), &Options::default())
}

/// The claims as they are tested with these options: under their selection, and without what they drop.
pub(crate) fn claims_under(description: &OwnedDescription, options: &Options) -> Vec<Claim> {
    let mut listed = vec![
        (Test::Runs, None, ""),
        (Test::Sound, None, ""),
        (Test::OracleAgrees, None, ""),
    ];
    if let Some(claim) = &description.completeness {
        listed.push((Test::Complete, Some(claim.clone()), &claim.source));
    }
    for &(_, needs, source) in MODULO_RULES.iter().filter(|it| it.0 == description.name) {
        let claim = OwnedCompleteness {
            solutions: Solutions::Normalisable,
            needs: needs.to_vec(),
            source: source.to_owned(),
        };
        listed.push((Test::CompleteModuloRules, Some(claim), source));
    }
    if description.logic == Logic::Gorc {
        listed.push((
            Test::BrcAgrees,
            None,
            "González-Moreno et al. 1999, Prop. 4.1",
        ));
    }
    for &(_, test, source) in THEOREMS.iter().filter(|it| it.0 == description.name) {
        listed.push((test, None, source));
    }

    let mut claims = Vec::new();
    for (test, completeness, source) in listed {
        let mut hypotheses = description.requires.to_vec();
        // Two calculi are compared where both are complete.
        let needing = match test {
            Test::SameAnswers(..) | Test::NoLonger(_) => &description.completeness,
            _ => &completeness,
        };
        hypotheses.extend(needing.iter().flat_map(|claim| &claim.needs));
        hypotheses.retain(|property| !options.dropped.contains(property));
        if hypotheses.contains(&Property::NoExtraVariables) {
            hypotheses.retain(|&property| property != Property::DeterminedRightSides);
        }

        let (name, mut statement) = words(test, description);
        if let Some(claim) = &completeness {
            statement = coverage(
                claim.solutions,
                &selection(description, options),
                &hypotheses,
            );
        }
        if !source.is_empty() {
            statement += &format!(" ({source})");
        }
        claims.push(Claim {
            name,
            statement,
            test,
            completeness,
            hypotheses,
        });
    }
    claims
}

/// The name of a test, and what it states if it is no claim to completeness.
fn words(test: Test, description: &OwnedDescription) -> (String, String) {
    let plain = |name: &str, statement: &str| (name.to_owned(), statement.to_owned());
    match test {
        Test::Runs => plain("runs", "it does not crash, hang or write rubbish"),
        Test::Sound => plain(
            "sound",
            &format!("every answer holds in `{}`", description.logic.name()),
        ),
        Test::OracleAgrees => plain(
            "oracle-agrees",
            "the oracle confirms what the kernel accepts",
        ),
        Test::Complete => plain("complete", ""),
        Test::CompleteModuloRules => plain("complete-modulo-rules", ""),
        Test::BrcAgrees => plain("brc-is-gorc", "BRC and GORC prove the same statements"),
        Test::TreeOfRuns => plain(
            "tree-of-runs",
            "the kernel proves the answers of an exhausted search to be all, and the oracle agrees",
        ),
        Test::SameAnswers(other, with) => {
            let flags: String = with.iter().map(|with| format!(" --with {with}")).collect();
            let name = [&["same-as", other], with].concat().join("-");
            (
                name,
                format!("it and `{other}{flags}` cover each other's answers"),
            )
        }
        Test::NoLonger(other) => (
            format!("no-longer-than-{other}"),
            format!("its refutations are no longer than those of `{other}`"),
        ),
        Test::Deterministic => plain(
            "deterministic",
            "it never has two inference rules to choose from",
        ),
        Test::Independent => plain(
            "independent",
            "different derivations give answers with no common instance",
        ),
        Test::NoSynthesis => plain(
            "no-synthesis",
            "on weakly higher-order rules and a quasi first-order goal it synthesises no function",
        ),
    }
}

fn selection(description: &OwnedDescription, options: &Options) -> String {
    match (&options.selection, description.selecting) {
        (Selection::Default, Selecting::Any) => "any selection".to_owned(),
        (Selection::Default, Selecting::WithinStrategy) => {
            "any selection within its strategy".to_owned()
        }
        (Selection::Rightmost, _) => "rightmost selection".to_owned(),
        (Selection::Random(_), _) => "random selection".to_owned(),
        (Selection::Positions(_), _) => "the given selection".to_owned(),
        (Selection::Named(strategy), _) => format!("the strategy {strategy}"),
        _ => "leftmost selection".to_owned(),
    }
}

fn coverage(solutions: Solutions, selection: &str, hypotheses: &[Property]) -> String {
    let mut statement = format!("every {} solution is covered", solutions.name());
    if solutions == Solutions::Normalisable {
        statement += " modulo the rules";
    }
    statement += &format!(" under {selection}");
    if !hypotheses.is_empty() {
        let names: Vec<&str> = hypotheses.iter().map(|property| property.name()).collect();
        statement += &format!(", on the class: {}", names.join(", "));
    }
    statement
}
