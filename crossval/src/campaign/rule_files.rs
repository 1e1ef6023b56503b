//! The rule files of `examples/calculi` against the built-in calculi, on the fuzzer's cases.
//!
//! Both search trees are walked in full to one depth, so the order of the rules does not matter. They must have equally
//! many goals at each depth, and the same answers at the same depths.

use narrowcert_calculi::{NoAnswer, Options, OwnedCalculus, Stepper, rule_file};

use super::Campaign;
use super::cases::Cases;
use crate::{Contender, Subject};

/// The depth is the greatest of these at which the built-in calculus has at most [`GOALS`] goals.
const DEPTHS: [usize; 9] = [2, 4, 6, 8, 11, 15, 20, 30, 60];
const GOALS: usize = 1500;

#[derive(Debug, Default, PartialEq)]
struct Tree {
    /// The number of goals at each depth.
    widths: Vec<usize>,
    /// Each answer with the length of its derivation, sorted.
    answers: Vec<(usize, String)>,
}

/// The search tree down to a depth, unless it has too many goals. With `checks`, the kernel must accept each answer.
fn tree(
    calculus: &OwnedCalculus,
    subject: &mut Subject<'_>,
    depth: usize,
    checks: bool,
) -> Option<Tree> {
    let options = subject.options(&Options::default());
    let mut stepper = calculus.stepper(subject.problem.clone(), &options).ok()?;
    let mut tree = Tree::default();
    tree.widths.resize(depth + 1, 0);
    walk(&mut stepper, subject, &mut tree, checks)?;
    tree.answers.sort();
    Some(tree)
}

fn walk(
    stepper: &mut Stepper,
    subject: &mut Subject<'_>,
    tree: &mut Tree,
    checks: bool,
) -> Option<()> {
    let depth = stepper.goal().depth();
    tree.widths[depth] += 1;
    if tree.widths.iter().sum::<usize>() > GOALS {
        return None;
    }
    let Some(selected) = stepper.selected() else {
        if checks && let Err(NoAnswer::Fault(fault)) = stepper.answer(true) {
            panic!("{fault}");
        }
        let answer = subject.computed(&stepper.claim());
        tree.answers.push((depth, subject.show(&answer)));
        return Some(());
    };
    if depth + 1 < tree.widths.len() {
        for step in stepper.steps(selected) {
            stepper.apply(step);
            walk(stepper, subject, tree, checks)?;
            stepper.undo();
        }
    }
    Some(())
}

fn agree(name: &str, count: usize) {
    let built_in = rule_file::find_or_load(name).unwrap();
    let path = format!(
        "{}/../examples/calculi/{name}.calc",
        env!("CARGO_MANIFEST_DIR")
    );
    let written = rule_file::find_or_load(&path).unwrap();
    let description = built_in.description();
    assert_eq!(written.description().requires, description.requires);
    let campaign = Campaign::new(Contender::Calculus(&built_in));
    let (cases, claims) = campaign.prepare().unwrap();

    let mut compared = std::collections::HashSet::new();
    let mut answers = 0;
    for number in 0..20 * count as u64 {
        let mut random = Cases::random(0, number);
        let plan = cases.plan(&claims, number, &mut random);
        let case = cases.draw(&plan, number, &mut random).unwrap();
        if compared.len() == count {
            break;
        }
        if compared.contains(&case.text) {
            continue;
        }
        let _ = case.with_subject(description.dialect, description.logic, |subject| {
            let trees = DEPTHS
                .iter()
                .map_while(|&depth| tree(&built_in, subject, depth, false));
            let Some(expected) = trees.last() else { return };
            let found = tree(&written, subject, expected.widths.len() - 1, true);
            assert_eq!(
                found.as_ref(),
                Some(&expected),
                "{name}.calc on\n{}",
                case.text
            );
            answers += expected.answers.len();
            compared.insert(case.text.clone());
        });
    }
    println!(
        "{name}.calc: {} distinct cases, {answers} derivations",
        compared.len()
    );
    assert_eq!(compared.len(), count);
    assert!(answers >= count / 2);
}

const NAMES: [&str; 6] = ["lnc", "lcnc", "lnc-d", "oinc", "nca", "lnca"];

#[test]
fn each_rule_file_has_the_search_tree_of_its_built_in_calculus() {
    for name in NAMES {
        agree(name, 100);
    }
}

/// `AGREEMENT_CASES` sets how many there are for each calculus.
#[test]
#[ignore = "takes as long as it is asked to"]
fn each_rule_file_agrees_on_many_cases() {
    let count = std::env::var("AGREEMENT_CASES").map_or(200, |count| count.parse().unwrap());
    for name in NAMES {
        agree(name, count);
    }
}
