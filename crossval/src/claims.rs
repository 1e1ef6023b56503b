//! The claims under test. Most follow from a calculus's description; the theorems that go beyond it are listed here.

use narrowcert_calculi::{Description, Selecting};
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
    Complete,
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
}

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
    let own = [
        (Test::Runs, ""),
        (Test::Sound, ""),
        (Test::OracleAgrees, ""),
    ]
    .into_iter();
    let own = own.chain(
        description
            .completeness
            .map(|claim| (Test::Complete, claim.source)),
    );
    let own = own.chain(
        (description.logic == Logic::Gorc)
            .then_some((Test::BrcAgrees, "González-Moreno et al. 1999, Prop. 4.1")),
    );
    let theorems = THEOREMS
        .iter()
        .filter(|theorem| theorem.0 == description.name)
        .map(|theorem| (theorem.1, theorem.2));
    let claim = |(test, source): (Test, &str)| {
        let (name, statement) = words(test, description);
        Claim {
            name,
            statement: if source.is_empty() {
                statement
            } else {
                format!("{statement} ({source})")
            },
            test,
        }
    };
    own.chain(theorems).map(claim).collect()
}

fn words(test: Test, description: &Description) -> (String, String) {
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
        Test::Complete => plain("complete", &completeness(description)),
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

fn completeness(description: &Description) -> String {
    let Some(claim) = description.completeness else {
        return String::new();
    };
    let class: Vec<&str> = description
        .requires
        .iter()
        .chain(claim.needs)
        .map(|property| property.name())
        .collect();
    let class = if class.is_empty() {
        String::new()
    } else {
        format!(", on the class: {}", class.join(", "))
    };
    let selection = match description.selecting {
        Selecting::Any => "any selection",
        Selecting::WithinStrategy => "any selection within its strategy",
        _ => "leftmost selection",
    };
    format!(
        "every {} solution is covered under {selection}{class}",
        claim.solutions.name()
    )
}
