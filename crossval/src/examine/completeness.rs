//! Whether a search finds the solutions that the oracle knows.

use narrowcert_calculi::{Options, Selecting, Selection, Status};
use narrowcert_kernel::{Dialect, Logic};

use super::{Effort, Examiner, Objection, Weight};
use crate::claims::Test;
use crate::contender::{Found, Proof, Query, Run, Runner, Trouble};
use crate::oracle::{Kind, Substitution, Truth};
use crate::scope::Promise;

/// A search is suspect if another finds the solution in so many times fewer steps.
const DELAY: u64 = 100;
/// The steps that the other search gets.
const RIVAL_STEPS: u64 = 100;
/// A search that remembers its goals is slower, and gets so many times fewer steps.
const REMEMBERING: u64 = 4;

/// What has come of looking for an answer that covers one solution.
#[derive(Clone, Copy)]
pub(crate) enum Coverage {
    Covered {
        /// The length of the answer's derivation, and how many of its steps use a program rule.
        length: u64,
        narrowings: usize,
        /// The steps of the whole search.
        work: u64,
    },
    /// The search is exhausted.
    Exhausted,
    /// All that is left of the search repeats earlier goals.
    Diverges,
    /// A limit was reached, or the oracle cannot tell.
    Open,
}

impl Coverage {
    pub fn truth(self) -> Truth {
        match self {
            Coverage::Covered { .. } => Truth::Yes,
            Coverage::Exhausted | Coverage::Diverges => Truth::No,
            Coverage::Open => Truth::Unknown,
        }
    }

    /// The coverage by the answers of a run, given which of them cover.
    fn by(run: &Run, mut covers: impl FnMut(&Found) -> Truth) -> Coverage {
        let mut coverage = match run.status {
            Status::Exhausted => Coverage::Exhausted,
            _ => Coverage::Open,
        };
        for found in &run.answers {
            match (covers(found), &found.proof) {
                (Truth::No, _) => {}
                (Truth::Yes, Proof::Accepted | Proof::Absent) => {
                    return Coverage::Covered {
                        length: found.steps,
                        narrowings: found.narrowings,
                        work: run.steps,
                    };
                }
                _ => coverage = Coverage::Open,
            }
        }
        coverage
    }
}

impl Examiner<'_, '_, '_> {
    pub(super) fn completeness(
        &mut self,
        test: Test,
        promise: &Promise,
        blind: &Run,
    ) -> Result<(), Trouble> {
        let (kind, is_certain) = match promise {
            Promise::Certain(kind) => (*kind, true),
            Promise::IfConfluent(kind, _) => (*kind, false),
            Promise::Nothing(_) => return Ok(()),
        };
        let solutions = self.solutions(kind);
        if !solutions.is_empty() && test == Test::Complete {
            self.findings.narrowings = 0;
        }
        for solution in &solutions {
            let mut coverage = match kind {
                Kind::Normalisable => self.cover_modulo_rules(solution)?,
                _ => self.cover(solution, blind)?,
            };
            let may_be_suspect = self.effort.looks_for_suspects && kind != Kind::Normalisable;
            if matches!(coverage, Coverage::Open) && is_certain && may_be_suspect {
                coverage = self.hold_against_rivals(test, solution)?;
            }
            if let Coverage::Covered { narrowings, .. } = coverage {
                self.findings.narrowings = self.findings.narrowings.max(narrowings);
            }
            if is_certain {
                self.findings.checks.push((test, coverage.truth()));
            }
            let how = match coverage {
                Coverage::Exhausted => "the search is exhausted",
                Coverage::Diverges => "all that is left of the search repeats earlier goals",
                Coverage::Covered { .. } | Coverage::Open => continue,
            };
            if is_certain {
                self.object(test, Weight::Refutes, how, solution);
            } else if !self.subject.oracle.sees_two_normal_forms(solution) {
                let how = format!("confluence is neither shown nor refuted; {how}");
                self.object(test, Weight::SuspectIfConfluent, &how, solution);
            }
        }
        Ok(())
    }

    fn object(&mut self, test: Test, weight: Weight, how: &str, solution: &Substitution) {
        let shown = self.subject.show_solution(solution);
        self.findings.objections.push(Objection {
            test,
            weight,
            explanation: format!("{how}, and no answer covers the solution {shown}"),
            solution: Some(shown),
        });
    }

    /// The solution that came with the goal, if it is one of this kind, and the smallest others.
    fn solutions(&mut self, kind: Kind) -> Vec<Substitution> {
        let given = self.subject.given.clone();
        let oracle = &mut self.subject.oracle;
        let Effort {
            substitutions,
            solutions: wanted,
            ..
        } = self.effort;
        let mut solutions =
            oracle.solutions(kind, substitutions, &mut |found| found.len() < wanted);
        let is_whole = kind.has_variables() || given.len() == oracle.system.goal_variables().len();
        if is_whole
            && !solutions.contains(&given)
            && given
                .iter()
                .all(|&(_, value)| oracle.is_of_kind(value, kind))
            && oracle.solves(&given) == Truth::Yes
        {
            solutions.insert(0, given);
        }
        solutions
    }

    fn cover(&mut self, solution: &Substitution, blind: &Run) -> Result<Coverage, Trouble> {
        let oracle = &mut self.subject.oracle;
        match Coverage::by(blind, |found| oracle.covers(&found.answer, solution)) {
            Coverage::Open if blind.status != Status::Exhausted => {
                self.head_for(solution, self.options)
            }
            settled => Ok(settled),
        }
    }

    /// Searches towards a solution: a branch is cut as soon as it can no longer cover it.
    pub fn head_for(
        &mut self,
        solution: &Substitution,
        options: &Options,
    ) -> Result<Coverage, Trouble> {
        let steps = self.effort.guided_steps;
        let coverage = self.guided(solution, options, steps)?;
        // An extension may look at how a goal was reached, so that equal goals need not fare alike.
        let can_skip = matches!(self.runner, Runner::Calculus(_)) && options.with.is_empty();
        if !matches!(coverage, Coverage::Open) || !can_skip {
            return Ok(coverage);
        }
        let mut skipping = options.clone();
        skipping.skips_repeats = true;
        Ok(
            match self.guided(solution, &skipping, steps / REMEMBERING)? {
                Coverage::Exhausted => Coverage::Diverges,
                other => other,
            },
        )
    }

    fn guided(
        &mut self,
        solution: &Substitution,
        options: &Options,
        steps: u64,
    ) -> Result<Coverage, Trouble> {
        let query = Query {
            options,
            towards: Some(solution),
            max_steps: Some(steps),
            max_answers: 4 * self.effort.answers,
            watch: None,
        };
        let run = self.run(&query, &mut |subject, found| {
            subject.oracle.covers(&found.answer, solution) == Truth::Yes
        })?;
        let oracle = &mut self.subject.oracle;
        Ok(Coverage::by(&run, |found| {
            oracle.covers(&found.answer, solution)
        }))
    }

    /// Looks for an answer `σ` with `σ ≤_R θ`. One that covers the normal form of `θ` will do. Failing that
    /// no branch may be cut, since a binding that leads away from a term may still convert to it.
    fn cover_modulo_rules(&mut self, solution: &Substitution) -> Result<Coverage, Trouble> {
        let mut normal = solution.clone();
        for (_, value) in &mut normal {
            let Some(&normal_form) = self.subject.oracle.normal_forms(*value, 1).first() else {
                return Ok(Coverage::Open);
            };
            *value = normal_form;
        }
        let steps = self.effort.guided_steps;
        if let covered @ Coverage::Covered { .. } = self.guided(&normal, self.options, steps)? {
            return Ok(covered);
        }
        let query = Query {
            options: self.options,
            towards: None,
            max_steps: Some(steps),
            max_answers: 4 * self.effort.answers,
            watch: None,
        };
        let run = self.run(&query, &mut |_, _| false)?;
        // Different constructors tell two terms apart only where the rules are confluent.
        let least = if self.options.dropped.is_empty() {
            Truth::No
        } else {
            Truth::Unknown
        };
        let oracle = &mut self.subject.oracle;
        Ok(Coverage::by(&run, |found| {
            oracle
                .covers_modulo_rules(&found.answer, &normal)
                .max(least)
        }))
    }

    /// If a rival finds the solution quickly, gives the contender a hundred times the rival's steps, and
    /// objects if those are not enough.
    fn hold_against_rivals(
        &mut self,
        test: Test,
        solution: &Substitution,
    ) -> Result<Coverage, Trouble> {
        let Some((rival, work)) = self.quickest_rival(solution) else {
            return Ok(Coverage::Open);
        };
        let steps = (DELAY * work.max(1)).max(self.effort.guided_steps);
        let coverage = self.guided(solution, self.options, steps)?;
        if matches!(coverage, Coverage::Open) && self.reaches_limit(solution, steps)? {
            let how =
                format!("`{rival}` finds it in {work} steps, but this search goes on for {steps}");
            self.object(test, Weight::SuspectByDelay, &how, solution);
        }
        Ok(coverage)
    }

    /// Whether the search towards a solution is still going after so many steps, with no answer that may
    /// cover it. Otherwise it is the oracle that has left the check open.
    fn reaches_limit(&mut self, solution: &Substitution, steps: u64) -> Result<bool, Trouble> {
        let query = Query {
            options: self.options,
            towards: Some(solution),
            max_steps: Some(steps),
            max_answers: usize::MAX,
            watch: None,
        };
        let run = self
            .runner
            .run(self.subject, &query, &mut |subject, found| {
                subject.oracle.covers(&found.answer, solution) != Truth::No
            })?;
        Ok(run.status == Status::StepLimit)
    }

    /// The other selection or calculus that covers a solution in the fewest steps, and those steps.
    fn quickest_rival(&mut self, solution: &Substitution) -> Option<(String, u64)> {
        let description = self.runner.description();
        let mut rivals = Vec::new();
        if description.selecting != Selecting::Fixed {
            for (word, selection) in [
                ("leftmost", Selection::Leftmost),
                ("rightmost", Selection::Rightmost),
            ] {
                if let Runner::Calculus(calculus) = *self.runner {
                    rivals.push((format!("--select {word}"), calculus, selection));
                }
            }
        }
        let others: &[&str] = match (description.logic, description.dialect) {
            (Logic::Gorc, _) => &["clnc-demand"],
            (_, Dialect::FirstOrder) => &["nc", "lcnc", "olnc"],
            (_, Dialect::Applicative) => &["nca-s", "lnca"],
            _ => &["ln3", "lcn2"],
        };
        for &name in others.iter().filter(|&&name| name != description.name) {
            rivals.push((
                name.to_owned(),
                narrowcert_calculi::find(name).ok()?,
                Selection::Default,
            ));
        }

        let mut found = Vec::new();
        for (name, calculus, selection) in rivals {
            let mut options = Options::default();
            options.selection = selection;
            // Its findings belong in its own campaign, and are dropped with this examiner.
            let mut runner = Runner::Calculus(calculus);
            let mut rival = Examiner::new(&mut runner, self.subject, &options, self.effort);
            if let Ok(Coverage::Covered { work, .. }) =
                rival.guided(solution, &options, RIVAL_STEPS)
            {
                found.push((name, work));
            }
        }
        found.into_iter().min_by_key(|&(_, work)| work)
    }
}
