//! A refutation as a theorem. Lean's kernel runs the tests of `formal/` on it, so no compiled code is trusted.

use std::fmt::Write;

use narrowcert_kernel::refutation::{Model, Refutation, check_refutation, table_arities};
use narrowcert_kernel::{Claim, Dialect, Problem};

use crate::{DECLARATIONS, LeanError, list, problem_definitions};

/// A Lean 4 file whose theorem `no_solution` says that no substitution solves the goal.
pub fn refutation_theorem(claim: &Claim, refutation: &Refutation) -> Result<String, LeanError> {
    let verdict = check_refutation(claim, refutation).map_err(LeanError::Rejected)?;
    let problem = &claim.problem;
    if problem.terms.len() > DECLARATIONS {
        return Err(LeanError::TooLarge(problem.terms.len()));
    }
    let logic = claim.logic.name();
    let mut out = String::from("import Narrowcert.Refutation.Soundness\n\n");
    out += "-- Check this file in formal/, after `lake build`, with `lake env lean FILE`.\n";
    _ = writeln!(out, "-- logic: {logic}");
    for equation in verdict.goal() {
        _ = writeln!(out, "-- goal: {equation}");
    }
    out += "\nset_option maxRecDepth 100000\nopen Narrowcert\n\n";
    _ = problem_definitions(problem, &mut out);

    let (models, method) = match refutation {
        Refutation::Model(model) => (std::slice::from_ref(model), "model model0".to_owned()),
        Refutation::Determinism(proof) => {
            let erased = list(proof.erased.iter().map(|symbol| symbol.0.to_string()));
            let names = list((0..proof.models.len()).map(|position| format!("model{position}")));
            (
                proof.models.as_slice(),
                format!("determinism {erased} {names}"),
            )
        }
        other => unreachable!("the export has a lemma for every method, but none for {other:?}"),
    };
    for (position, model) in models.iter().enumerate() {
        _ = writeln!(
            out,
            "\ndef model{position} : Model where\n{}",
            fields(problem, model)
        );
    }
    _ = writeln!(
        out,
        "\ntheorem no_solution : program.Infeasible .{logic} goal :=\n  \
         Program.infeasible_by_{method} (by decide +kernel)"
    );
    Ok(out)
}

fn fields(problem: &Problem, model: &Model) -> String {
    let numbers = |numbers: &Vec<u32>| list(numbers.iter().map(u32::to_string));
    let tables = model.tables.iter().zip(table_arities(problem));
    let mut tables: Vec<String> = tables
        .map(|(table, arity)| format!("⟨{arity}, #{}⟩", numbers(table)))
        .collect();
    let apply = tables.pop_if(|_| problem.dialect == Dialect::Applicative);
    format!(
        "  order := #{}\n  symbols := #{}\n  apply := {}",
        list(model.order.iter().map(numbers)),
        list(tables),
        apply.as_deref().unwrap_or("{}")
    )
}
