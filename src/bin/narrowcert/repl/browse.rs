//! The commands that only look: `:list`, `:help RULE` and `:tree`.

use std::path::Path;

use narrowcert::calculi::{OwnedDescription, Recorder, Status, Task};
use narrowcert::syntax::{Printer, Program};
use narrowcert::wording::count;

use crate::output::{Failure, say, show};
use crate::search_tree::Drawing;

/// How many goals of a search tree go to the screen.
pub const SHOWN_GOALS: u64 = 100;

pub fn list(file: &Program, wanted: Option<&str>) -> Result<(), Failure> {
    let wanted = wanted.map(|name| name.trim_matches(['\'', '(', ')']));
    let mut listed = 0;
    for (number, (name, text)) in (1..).zip((0..).map_while(|position| file.rule_text(position))) {
        if wanted.is_none_or(|wanted| wanted == name) {
            say(format_args!(
                "{number:3}  {}",
                Vec::from_iter(text.lines()).join("\n     ")
            ));
            listed += 1;
        }
    }
    match wanted {
        _ if listed > 0 => {}
        _ if file.is_curry() => return Err("`convert` lists the rules of a Curry program".into()),
        Some(name) => return Err(Failure(format!("the file has no rule for `{name}`"))),
        None => say("% the program has no rule"),
    }
    Ok(())
}

/// Lists the rules that the lowering has made for a task.
pub fn list_lowered(file: &Program, task: &Task) {
    say("% the rules as they are lowered for this goal");
    let printer = Printer::new(&task.problem).numerals(file.numerals());
    for (number, rule) in (1..).zip(&task.problem.rules) {
        say(format_args!("{number:3}  {}.", printer.rule(rule)));
    }
}

/// Prints the inference rule with this label, as each of these calculi has it.
pub fn explain(label: &str, calculi: &[&OwnedDescription]) -> Result<(), Failure> {
    let mut statements: Vec<(String, Vec<&str>)> = Vec::new();
    for calculus in calculi {
        for rule in calculus
            .inferences
            .iter()
            .filter(|rule| rule.is_called(label))
        {
            let statement = format!("{}  {}", rule.label(), rule.statement());
            match statements.iter_mut().find(|known| known.0 == statement) {
                Some((_, names)) => names.push(&calculus.name),
                None => statements.push((statement, vec![&calculus.name])),
            }
        }
    }
    match calculi {
        [only] if statements.is_empty() => {
            let labels = Vec::from_iter(only.inferences.iter().map(|rule| rule.label())).join(" ");
            return Err(Failure(format!(
                "{} has no rule `{label}`; it has {labels}",
                only.name
            )));
        }
        [only] => statements
            .iter()
            .for_each(|it| say(format_args!("{}    % {}: {}", it.0, only.name, only.source))),
        _ if statements.is_empty() => {
            return Err(Failure(format!("no calculus has a rule `{label}`")));
        }
        _ => statements
            .iter()
            .for_each(|it| say(format_args!("{}    % {}", it.0, it.1.join(", ")))),
    }
    Ok(())
}

/// Searches for so many answers, and draws the tree in a file or on the screen.
pub fn tree(
    file: &Program,
    task: &Task,
    answers: usize,
    path: Option<&Path>,
) -> Result<(), Failure> {
    let mut search = task.search()?;
    let Some(path) = path else {
        let recorder = Recorder::new(&mut search, SHOWN_GOALS as usize);
        search.by_ref().take(answers).for_each(drop);
        if recorder.goals() == 0 && search.steps() > 0 {
            return Err("this calculus keeps no search tree; `:calculus clnc` has one".into());
        }
        show(recorder.tree(task)?.to_text(file.numerals()));
        if search.status() != Status::Exhausted || recorder.goals() as u64 > SHOWN_GOALS {
            say("% the tree goes on; :tree FILE draws a larger part");
        }
        return Ok(());
    };
    let mut drawing = Drawing::parse(&path.to_string_lossy())?;
    let recorder = drawing.watch(&mut search);
    search.by_ref().take(answers).for_each(drop);
    drawing.add(&recorder, task, search.steps())?;
    drawing.write(1, file.numerals())?;
    say(format_args!(
        "% {}: {}",
        path.display(),
        count(recorder.goals(), "goal")
    ));
    Ok(())
}
