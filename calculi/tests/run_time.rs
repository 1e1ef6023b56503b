//! A calculus whose text, rules and justifications are all made at run time, as those of a rule file are.

use std::sync::Arc;

use narrowcert_calculi::{
    Applied, Attempt, Input, Justification, Options, OwnedCalculus, OwnedCompleteness,
    OwnedDescription, OwnedInference, Recorder, Registry, Rules, Side, Sign, Solutions, Status,
    Steps, Task, Term, justify, parts, registry, require,
};
use narrowcert_certs::{Export, Format};
use narrowcert_kernel::{Logic, Operator, Relation};
use narrowcert_syntax::{Printer, Program};

/// A rule on each line: its label, its move and its justification.
const SOUND: &str =
    "<down> decompose congruence\n<bind> eliminate reflexivity\n<step> narrow narrowing";

static REDUCES: Sign = Sign::new("▷", Relation::Reduces);

struct ReadRule {
    inference: OwnedInference,
    action: String,
}

impl ReadRule {
    fn apply(&self, at: &mut Attempt<'_, '_>, s: &Term, t: &Term) -> Applied {
        match (self.action.as_str(), s.variable(), t.variable()) {
            ("eliminate", _, Some(x)) => parts::eliminate(at, x, s),
            ("eliminate", Some(x), None) => parts::eliminate(at, x, t),
            ("decompose", None, None) => parts::decompose(at, s, t),
            ("narrow", None, None) => parts::narrow(at, s, t, &REDUCES),
            ("forget", None, None) => {
                require(!s.is_call())?;
                at.remove()
            }
            _ => None,
        }
    }
}

struct ReadRules(Arc<Vec<ReadRule>>);

impl Rules for ReadRules {
    fn sign(&self, _: Operator) -> &'static Sign {
        &REDUCES
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        for rule in self.0.iter() {
            steps.attempt(rule.inference.clone(), Side::Left, |at, s, t| {
                rule.apply(at, s, t)
            });
        }
    }
}

/// The calculus, and its rules, which it keeps alive.
fn read(name: &str, text: &str) -> (OwnedCalculus, Arc<Vec<ReadRule>>) {
    let mut rules = Vec::new();
    for line in text.lines() {
        let words: Vec<&str> = line.split(' ').collect();
        let justification: Justification = match words[2] {
            "congruence" => justify::congruence,
            "narrowing" => justify::narrowing,
            _ => justify::reflexivity,
        };
        rules.push(ReadRule {
            inference: OwnedInference::new(
                words[0],
                format!("by {}", words[1]),
                false,
                justification,
            ),
            action: words[1].to_owned(),
        });
    }
    let inferences = rules.iter().map(|rule| rule.inference.clone()).collect();
    let mut description = OwnedDescription::new(name, Logic::Rewriting, inferences);
    description.operators = vec![Operator::Reduces];
    description.completeness = Some(OwnedCompleteness {
        solutions: Solutions::Constructor,
        needs: Vec::new(),
        source: "a test".to_owned(),
    });
    let rules = Arc::new(rules);
    let shared = rules.clone();
    let calculus = OwnedCalculus::new(description, move |_, _| {
        Ok(Box::new(ReadRules(shared.clone())))
    });
    (calculus, rules)
}

fn registry_with(name: &str, text: &str) -> Registry {
    let mut extended = registry().clone();
    extended.add(read(name, text).0).unwrap();
    extended
}

fn task(registry: &Registry, name: &str, options: &Options) -> Result<Task, String> {
    let file = Program::parse("add.nar", "add(0, Y) -> Y.  add(s(X), Y) -> s(add(X, Y)).").unwrap();
    let goal = file.parse_goal("add(X, Y) |> s(0)").unwrap();
    let mut input = Input::new(&file, Some(&goal))
        .unwrap()
        .with_registry(registry);
    input.task(name, options).map_err(|unfit| unfit.to_string())
}

#[test]
fn it_is_found_searched_proved_and_replayed() {
    let extended = registry_with("read", SOUND);
    let task = task(&extended, "READ", &Options::default()).unwrap();
    assert_eq!(task.owned_calculus().description().name, "read");
    assert_eq!(task.covers, Ok(Solutions::Constructor));

    let mut search = task.search().unwrap();
    let mut answers = Vec::new();
    for answer in &mut search {
        let certificate = answer.unwrap().into_certificate();
        let printer = Printer::new(&certificate.claim.problem);
        let values = certificate
            .claim
            .answer
            .iter()
            .map(|&(_, value)| printer.term(value));
        answers.push(values.collect::<Vec<_>>().join(" + "));

        extended.replay(&certificate, None).unwrap();
        let unknown = registry().replay(&certificate, None).unwrap_err();
        assert_eq!(unknown.message, "the calculus \"read\" is not known");
    }
    answers.sort();
    assert_eq!(answers, ["0 + s(0)", "s(0) + 0"]);
    assert_eq!(search.status(), Status::Exhausted);
    assert_eq!(
        search.all_fired().map(|(_, count)| count).sum::<u64>(),
        search.steps()
    );
    assert!(search.all_fired().any(|(label, _)| label == "<step>"));
}

#[test]
fn traces_and_trees_have_its_own_names() {
    let extended = registry_with("read", SOUND);
    let task = task(&extended, "read", &Options::default()).unwrap();
    let mut search = task.search().unwrap();
    let recorder = Recorder::new(&mut search, 100);
    let certificate = search.next().unwrap().unwrap().into_certificate();
    let replay = |trace: &mut _| {
        extended
            .replay(&certificate, Some(trace))
            .map_err(|error| error.message)
    };
    let (text, _) = Export::new(Format::Text)
        .write(&certificate, replay)
        .unwrap();
    assert!(
        text.contains("<step>, rule") && !text.contains("[?]"),
        "{text}"
    );

    let tree = recorder.tree(&task).unwrap();
    assert_eq!(tree.name(), "read");
    let (_, first) = tree.nodes[1].from.as_ref().unwrap();
    assert_eq!((first.label(), first.statement()), ("<step>", "by narrow"));
}

#[test]
fn its_rules_can_be_taken_out() {
    let extended = registry_with("read", SOUND);
    let mut options = Options::default();
    options.without = vec!["<step>".to_owned()];
    assert_eq!(
        task(&extended, "read", &options)
            .unwrap()
            .search()
            .unwrap()
            .count(),
        0
    );

    options.without = vec!["<up>".to_owned()];
    let message = task(&extended, "read", &options).err().unwrap();
    assert_eq!(
        message,
        "read has no rule `<up>`; it has <down>, <bind>, <step>"
    );
}

#[test]
fn an_unsound_rule_is_named() {
    let extended = registry_with("read", &format!("{SOUND}\n<drop> forget reflexivity"));
    let mut options = Options::default();
    options.max_steps = Some(200);
    let mut search = task(&extended, "read", &options).unwrap().search().unwrap();
    let fault = search.find_map(Result::err).unwrap();
    assert_eq!(fault.step.unwrap().1, "<drop>");
}

#[test]
fn auto_chooses_from_the_registry() {
    let mut own = Registry::default();
    own.add(read("olnc", SOUND).0).unwrap();
    let task = task(&own, "auto", &Options::default()).unwrap();
    assert!(task.owned_calculus().as_static().is_none());
    assert_eq!(task.search().unwrap().count(), 2);
}

#[test]
fn names_are_distinct_and_suggested() {
    let mut extended = registry_with("read", SOUND);
    for taken in ["read", "lnc", "auto"] {
        let refusal = extended.add(read(taken, SOUND).0).unwrap_err();
        assert_eq!(refusal.message, format!("the name `{taken}` is taken"));
    }
    let refusal = extended.add(read("My_own", SOUND).0).unwrap_err();
    assert_eq!(
        refusal.message,
        "the name `My_own` must be written `my-own`"
    );
    assert!(
        extended
            .find("raed")
            .err()
            .unwrap()
            .message
            .contains("did you mean `read`?")
    );
}

#[test]
fn nothing_of_it_outlives_its_use() {
    let (calculus, rules) = read("read", SOUND);
    let mut own = Registry::default();
    own.add(calculus).unwrap();
    assert_eq!(
        task(&own, "read", &Options::default())
            .unwrap()
            .search()
            .unwrap()
            .count(),
        2
    );
    drop(own);
    assert_eq!(Arc::strong_count(&rules), 1);
}
