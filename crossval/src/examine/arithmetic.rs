//! Holds the answers of a calculus with constraints against exact arithmetic.

use narrowcert_calculi::Search;
use narrowcert_constraints::Finding;
use narrowcert_kernel::Claim;
use narrowcert_syntax::{Printer, answer_text};

use super::Examiner;
use crate::contender::{Runner, Trouble, guarded, narrowings};
use crate::oracle::holds_over_rationals;

/// A search with constraints takes many steps to its first answer, and gets so many times the usual.
const PATIENCE: u64 = 8;

impl Examiner<'_, '_, '_> {
    pub(super) fn soundness_over_rationals(&mut self) -> Result<(), Trouble> {
        let Runner::Calculus(calculus) = *self.runner else {
            return Ok(());
        };
        let file = self.subject.program;
        let mut options = self.subject.options(self.options);
        options.max_steps = Some(PATIENCE * self.effort.blind_steps);
        if let (None, Some(clause)) = (&options.strategy, file.strategy()) {
            options.strategy = file.source().text()[clause.range()].parse().ok();
        }
        guarded(|| {
            let problem = self.subject.problem.clone();
            let mut search = Search::new(calculus, problem, &options).map_err(Trouble::Refused)?;
            for found in search.by_ref().take(2 * self.effort.answers) {
                match found {
                    Ok(answer) => {
                        let claim = answer.claim();
                        let mut open: Vec<usize> = (0..claim.hypotheses.len()).collect();
                        open.retain(|&position| answer.findings()[position] != Finding::Proved);
                        let oracle = holds_over_rationals(claim, &open);
                        self.findings
                            .confirm(answer.is_checked(), oracle, || shown(claim));
                        let narrowings = narrowings(answer.certificate());
                        self.findings.narrowings = self.findings.narrowings.max(narrowings);
                    }
                    Err(fault) => {
                        let claim = &fault.certificate.claim;
                        let oracle = holds_over_rationals(claim, &[]);
                        self.findings
                            .reject(&shown(claim), &fault.to_string(), oracle);
                    }
                }
            }
            self.findings.fired.extend(crate::contender::fired(&search));
            Ok(())
        })
    }
}

fn shown(claim: &Claim) -> String {
    let printer = Printer::new(&claim.problem).budget(200);
    let bindings = claim.answer.iter().map(|&(variable, value)| {
        (
            &claim.problem.variables[variable.index()].name,
            printer.term(value),
        )
    });
    answer_text(bindings, [""; 0])
}

#[cfg(test)]
#[path = "../../../kernel/tests/kernel/support/mod.rs"]
mod support;

#[cfg(test)]
mod tests {
    use narrowcert_calculi::{Input, Options};
    use narrowcert_certs::{Certificate, verify_proof};
    use narrowcert_kernel::{Inference, Logic};
    use narrowcert_syntax::Program;

    use super::support::mutate::Mutator;
    use super::*;
    use crate::Truth;
    use crate::generate::arithmetic_case;

    fn certificates(text: &str, options: &Options) -> Vec<Certificate> {
        let file = Program::parse("case", text).unwrap();
        let task = Input::new(&file, file.goals().first())
            .unwrap()
            .task("lncp", options)
            .unwrap();
        let answers = task.search().unwrap().take(4);
        answers
            .map(|answer| answer.unwrap().into_certificate())
            .collect()
    }

    #[test]
    fn the_oracle_knows_the_values_of_a_square_at_a_choice() {
        let mut options = Options::default();
        options.as_printed = true;
        options.no_check = true;
        let text =
            "constraints. coin -> 0. coin -> 1. at(F) -> F(coin) if !. ?- at(\\t. (t + 1)^2) == Y.";
        let mut verdicts = Vec::new();
        for certificate in certificates(text, &options) {
            verdicts.push((
                shown(&certificate.claim),
                holds_over_rationals(&certificate.claim, &[]),
            ));
        }
        verdicts.sort();
        let expected = [
            ("Y = 1", Truth::Yes),
            ("Y = 2", Truth::No),
            ("Y = 3", Truth::No),
            ("Y = 4", Truth::Yes),
        ];
        assert_eq!(
            verdicts,
            expected.map(|(answer, truth)| (answer.to_owned(), truth))
        );
    }

    /// Walks from certificates with obligations by random edits, and goes on from those that are accepted.
    #[test]
    fn what_survives_mutation_is_true() {
        let mut options = Options::default();
        options.max_steps = Some(300);
        let mut random = fastrand::Rng::with_seed(1);
        let mut mutator = Mutator(1);
        let mut rejected = 0;
        let mut confirmed = 0;
        for _ in 0..150 {
            for mut current in certificates(&arithmetic_case(&mut random).text, &options)
                .into_iter()
                .take(1)
            {
                let mut steps =
                    (0..).map_while(|id| current.proof.get(narrowcert_kernel::StepId(id)));
                if !steps.any(|step| matches!(step.inference, Inference::Hypothesis(_))) {
                    continue;
                }
                for _ in 0..200 {
                    let mut next = current.clone();
                    mutator.mutate(&mut next.claim, &mut next.proof);
                    let Ok(accepted) = verify_proof(&next) else {
                        rejected += 1;
                        continue;
                    };
                    // The kernel passes over a dangling type that no term has, and the oracle does not.
                    let problem = &next.claim.problem;
                    let symbols = problem.symbols.iter().map(|symbol| symbol.ty);
                    let mut types = symbols.chain(problem.variables.iter().map(|it| it.ty));
                    if types.any(|ty| ty.index() >= problem.types.len())
                        || accepted.is_conditional()
                        || next.claim.logic != Logic::Rewriting
                        || next.claim == current.claim
                    {
                        continue;
                    }
                    let truth = holds_over_rationals(&next.claim, &[]);
                    assert_ne!(
                        truth,
                        Truth::No,
                        "{}",
                        String::from_utf8_lossy(&next.to_json())
                    );
                    confirmed += usize::from(truth == Truth::Yes);
                    current = next;
                }
            }
        }
        assert!(rejected > 5000 && confirmed > 200, "{rejected} {confirmed}");
    }
}
