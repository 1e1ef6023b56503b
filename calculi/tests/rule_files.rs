//! A damaged rule file is refused or runs within its limits. It never panics.

use narrowcert_calculi::{Input, Options, rule_file};
use narrowcert_syntax::{FileSystem, Program, Source};

const FIRST_ORDER: &str = "data n = 0 | s(n).  data l = nil | cons(n, l).
    add(0, Y) -> Y.  add(s(X), Y) -> s(add(X, Y)).  one -> cons(s(0), nil).
    ?- cons(add(X, X), Y) = one, Y = Z.  ?- add(X, s(Y)) == s(X).";
const APPLICATIVE: &str = "twice F X -> F (F X).  id X -> X.  ?- G s 0 = s (s 0).";

/// Each word of each example is replaced by some of the file's others, and by nothing.
#[test]
fn no_slip_of_one_word_panics() {
    let programs = [FIRST_ORDER, APPLICATIVE].map(|text| Program::parse("p", text).unwrap());
    let mut options = Options::default();
    options.max_steps = Some(60);
    let mut searched = 0;
    for name in ["lcnc", "lnc-d", "oinc", "nca", "lnca", "lnc-eager"] {
        let path = format!(
            "{}/../examples/calculi/{name}.calc",
            env!("CARGO_MANIFEST_DIR")
        );
        let text = std::fs::read_to_string(&path).unwrap();
        let spaced = text
            .replace('(', " ( ")
            .replace(')', " ) ")
            .replace(',', " , ");
        let words: Vec<&str> = spaced.split(' ').filter(|word| !word.is_empty()).collect();
        let mut replacements = vec![""];
        replacements.extend(words.iter().filter(|word| word.len() <= 4));
        replacements.sort();
        replacements.dedup();
        for position in 0..words.len() {
            for replacement in &replacements {
                let mut slipped = words.clone();
                slipped[position] = replacement;
                let source = Source::new(&path, slipped.join(" "));
                let Ok(calculus) = rule_file::read(&source, &FileSystem) else {
                    continue;
                };
                for program in &programs {
                    for goal in program.goals() {
                        let mut input = Input::new(program, Some(goal)).unwrap();
                        let task = input.task_with(&calculus, &options);
                        if let Some(search) = task.ok().and_then(|task| task.search().ok()) {
                            search.for_each(drop);
                            searched += 1;
                        }
                    }
                }
            }
        }
    }
    assert!(searched > 1000, "only {searched} slips were run");
}
