//! On `wasm32-unknown-unknown` there is no process, thread or file, and to read the clock is a panic.

use narrowcert::calculi::{Input, Options};
use narrowcert::certs::{AnyCertificate, Certificate, Export, Format};
use narrowcert::syntax::Program;
use narrowcert::{AllAnswers, Policy, Report};

const ADD: &str = "add(0, Y) -> Y.  add(s(X), Y) -> s(add(X, Y)).  ?- add(X, Y) == s(0).";
const LINEAR: &str = "constraints.  ?- X + Y = 3, X - Y = 1.";

/// The answers that are checked again and exported in every format.
fn answers(text: &str, calculus: &str) -> u32 {
    let file = Program::parse("test.nar", text).unwrap();
    let mut input = Input::new(&file, file.goals().first()).unwrap();
    let task = input.task(calculus, &Options::default()).unwrap();
    let mut count = 0;
    for answer in task.search().unwrap() {
        let certificate = Certificate::read(&answer.unwrap().into_certificate().to_json()).unwrap();
        let report = narrowcert::verify(&certificate, &Policy::of(&file)).unwrap();
        assert!(matches!(report, Report::Accepted(_)));
        for format in [Format::Text, Format::Latex, Format::Dot, Format::Html] {
            narrowcert::export(&certificate, &Export::new(format)).unwrap();
        }
        count += 1;
    }
    if let Some(scheduler) = task.scheduler() {
        scheduler.cancel();
    }
    count
}

/// The answers that are proved to be all.
fn all_answers(text: &str) -> u32 {
    let file = Program::parse("test.nar", text).unwrap();
    let mut input = Input::new(&file, file.goals().first()).unwrap();
    let task = input.task("auto", &Options::default()).unwrap();
    let mut all = AllAnswers::new(&file, &file.goals()[0], &task);
    let mut search = task.search().unwrap();
    for answer in &mut search {
        all.add(&answer.unwrap());
    }
    let Ok(AnyCertificate::Tree(tree)) = all.prove(search.status()) else {
        panic!("there is no tree of runs");
    };
    tree.claim.answers.len() as u32
}

/// A wrong result is a trap.
#[unsafe(no_mangle)]
pub extern "C" fn run() {
    assert_eq!(answers(ADD, "demand"), 2);
    assert_eq!(answers(ADD, "clnc"), 2);
    assert_eq!(answers(LINEAR, "lncp"), 1);
    assert_eq!(all_answers(ADD), 2);
}
