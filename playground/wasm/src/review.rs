//! What is said of a text while it is typed: its errors at their places, and what it offers.

use narrowcert::calculi::{Input, registry};
use narrowcert::figures;
use narrowcert::records::CalculusRecord;
use narrowcert::syntax::{Diagnostic, Expected, Goal, Program, Scope, Source, Using};
use narrowcert::wording::one_line;
use serde_json::{Value, json};

use crate::workspace::Workspace;
use crate::{Outcome, send, send_file};

/// A diagnostic for the editor that has `source`, which counts in UTF-16. One about another text has no place.
fn remark(diagnostic: &Diagnostic, source: &Source, severity: &str) -> Value {
    let place = diagnostic
        .place()
        .filter(|(own, _)| own.name() == source.name());
    let offset = |byte: u32| source.text()[..byte as usize].encode_utf16().count();
    json!({
        "severity": severity,
        "message": diagnostic.message(),
        "detail": diagnostic.to_string(),
        "place": place.map(|(_, span)| [offset(span.start), offset(span.end)]),
    })
}

/// Whether a file names a calculus, but neither expects its search to end nor limits it. Many of the papers'
/// searches would go on until the memory is full.
fn may_be_endless(scope: &Scope) -> bool {
    let is_limited = scope.flags.iter().any(|flag| {
        ["--timeout", "--max-steps", "--answers"]
            .iter()
            .any(|limit| flag.starts_with(limit))
    });
    let ends = scope.expectations.iter().any(|it| {
        matches!(
            it.expected,
            Expected::NoMore | Expected::None | Expected::NoMoreProved | Expected::NoneProved
        )
    });
    scope.using != Using::Auto && !is_limited && !ends
}

/// A goal of the file, with the calculus and the flags of its first `using` clause.
fn offered_goal(goal: &Goal) -> Value {
    let scope = goal.scopes().first();
    let calculus = match scope.map(|scope| &scope.using) {
        Some(Using::Named(names)) => names[0].as_str(),
        _ => "auto",
    };
    let own_flags = scope.into_iter().flat_map(|scope| &scope.flags);
    let mut flags: Vec<&str> = own_flags.map(String::as_str).collect();
    if scope.is_some_and(may_be_endless) {
        flags.extend(["--timeout", "3"]);
    }
    let mut expectations = scope.into_iter().flat_map(|scope| &scope.expectations);
    json!({
        // It may be only the proof that ends such a search.
        "proves": expectations.any(|it| matches!(it.expected, Expected::NoneProved | Expected::NoMoreProved)),
        "goal": one_line(goal.text()),
        "calculus": calculus,
        "flags": shlex::try_join(flags).unwrap_or_default(),
    })
}

/// The warnings about a program and the typed goal, unless either has an error.
fn warnings(workspace: &Workspace, file: &Program) -> Result<Vec<Diagnostic>, Diagnostic> {
    let goal = match workspace.goal.trim() {
        "" => file.goals().first().cloned(),
        text => Some(file.parse_goal(text)?),
    };
    Input::new(file, goal.as_ref())?;
    Ok(file.mistakes(goal.as_slice()))
}

pub fn program(workspace: &Workspace) -> Outcome {
    let source = workspace.program_source();
    let file = workspace.file();
    let goals = file.iter().flat_map(Program::goals).map(offered_goal);
    let goals: Vec<Value> = goals.collect();
    let remarks: Vec<Value> = match file.and_then(|file| warnings(workspace, &file)) {
        Ok(found) => found
            .iter()
            .map(|it| remark(it, &source, "warning"))
            .collect(),
        Err(error) => vec![remark(&error, &source, "error")],
    };
    let calculi = registry().calculi().iter().map(|calculus| {
        let description = calculus.description();
        json!({"name": description.name, "title": description.title})
    });
    let calculi: Vec<Value> = calculi.collect();
    send(json!({"kind": "review", "remarks": remarks, "goals": goals, "calculi": calculi}));
    Ok(())
}

pub fn rules(workspace: &Workspace) -> Outcome {
    match workspace.own_calculus() {
        Ok(calculus) => {
            let description = calculus.description();
            send(
                json!({"kind": "rules", "remarks": [], "calculus": CalculusRecord::new(description)}),
            );
            send_file(
                "The figure in LaTeX",
                "figure.tex",
                figures(&[description], true),
            );
        }
        Err(error) => {
            let remarks = [remark(&error, &workspace.rules_source(), "error")];
            send(json!({"kind": "rules", "remarks": remarks, "calculus": null}));
        }
    }
    Ok(())
}
