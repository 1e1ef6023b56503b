//! One goal under several calculi.

use std::time::Duration;

use narrowcert::calculi::{Input, Options, OwnedCalculus, Unfit, all};
use narrowcert::flags::CalculusFlags;
use narrowcert::wording::one_line;
use narrowcert::{Measurement, Printed};
use serde_json::json;

use crate::solve::ANSWERS;
use crate::workspace::{Problem, Workspace};
use crate::{Outcome, send, send_file};

/// The limits of each search, as in `narrowcert compare`.
const STEPS: u64 = 100_000;
const TIME: Duration = Duration::from_secs(2);

struct Variant {
    name: String,
    calculus: OwnedCalculus,
    options: Options,
}

/// The variants of a list such as `lnc, lnc --without i`, or if that is empty, every sound calculus.
fn variants(workspace: &Workspace, problem: &Problem, list: &str) -> Outcome<Vec<Variant>> {
    let mut common = Options::default();
    common.host.clone_from(&problem.options.host);
    common.max_memory = problem.options.max_memory;
    common.max_steps = Some(STEPS);
    common.timeout = Some(TIME);
    let mut entries: Vec<&str> = list
        .split(',')
        .map(str::trim)
        .filter(|it| !it.is_empty())
        .collect();
    if entries.is_empty() {
        let has_constraints = problem.file.has_constraints();
        let descriptions = all().map(|calculus| calculus.description());
        let own = descriptions.filter(|it| !it.planted && it.takes_constraints == has_constraints);
        entries.extend(own.map(|it| it.name));
    }
    let mut variants = Vec::new();
    for entry in entries {
        let (name, flags) = entry.split_at(entry.find(' ').unwrap_or(entry.len()));
        let calculus = match name {
            "auto" => workspace.task(problem, name)?.owned_calculus(),
            _ => workspace.calculus_called(name)?,
        };
        let mut options = common.clone();
        CalculusFlags::from_text(flags)?.add_to(&mut options);
        variants.push(Variant {
            name: format!("{}{flags}", calculus.description().name),
            calculus,
            options,
        });
    }
    Ok(variants)
}

pub fn compare(workspace: &Workspace, list: &str) -> Outcome {
    let problem = workspace.problem()?;
    let goal = one_line(problem.goal.text());
    let wanted = problem.flags.answers().unwrap_or(ANSWERS);
    let mut input = Input::new(&problem.file, Some(&problem.goal))?;
    let mut rows = Vec::new();
    for Variant {
        name,
        calculus,
        options,
    } in variants(workspace, &problem, list)?
    {
        let mut answers = Vec::new();
        let mut refusal = None;
        let row = match input.task_with(&calculus, &options) {
            Ok(task) => Measurement::take(&goal, &name, &task, wanted, |answer| {
                if answers.len() < ANSWERS as usize {
                    answers.push(Printed::of(&task, answer, problem.file.numerals()).text());
                }
            })?,
            Err(_) if list.trim().is_empty() => continue,
            Err(Unfit::Refused(why)) => {
                refusal = Some(why);
                Measurement::refused(&goal, &name)
            }
            Err(unfit) => return Err(unfit.into()),
        };
        let logic = calculus.description().logic.name();
        send(
            json!({"kind": "row", "row": row, "logic": logic, "answers": answers, "refusal": refusal}),
        );
        rows.push(row);
    }
    send_file("CSV", "table.csv", Measurement::to_csv(&rows));
    send_file("LaTeX", "table.tex", Measurement::to_latex(&rows, true));
    Ok(())
}
