//! A solution of an oriented problem as a feasibility witness in CPF 3, the rewriting community's certificate format.
//!
//! A witness lists single rewrite steps, each with the whole term before and after it. So a congruence is
//! taken one argument at a time, from left to right.

use std::collections::HashSet;
use std::fmt;

use narrowcert_format::Certificate;
use narrowcert_kernel::{
    Equation, Head, Inference, Operator, Problem, Proof, Rejection, Rule, StepId, TermId,
    VariableId, check,
};

/// CPF writes terms out as trees, which can be far larger than the certificate.
const MOST_BYTES: usize = 1 << 28;

/// Why a certificate has no CPF export.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CpfError {
    /// The kernel rejects it.
    Rejected(Rejection),
    /// CPF has no place for this feature of it.
    Unfit(&'static str),
    /// The witness would be larger than 256 MiB.
    TooLarge,
}

impl fmt::Display for CpfError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            CpfError::Rejected(rejection) => {
                write!(f, "the certificate is rejected at {rejection}")
            }
            CpfError::Unfit(feature) => write!(
                f,
                "CPF takes first-order problems whose goal and conditions are all `|>`, and this one has {feature}"
            ),
            CpfError::TooLarge => {
                f.write_str("with its terms written out, it is larger than 256 MiB")
            }
        }
    }
}

impl std::error::Error for CpfError {}

/// The problem, the answer `no` to the question whether it is infeasible, and the witness.
pub fn export_cpf(certificate: &Certificate) -> Result<String, CpfError> {
    let claim = &certificate.claim;
    let problem = &claim.problem;
    let verdict = check(claim, &certificate.proof).map_err(CpfError::Rejected)?;
    if verdict.is_conditional() {
        return Err(CpfError::Unfit("constraints"));
    }
    if let Some(feature) = unfit_feature(problem) {
        return Err(CpfError::Unfit(feature));
    }
    let sides = claim
        .hypotheses
        .iter()
        .flat_map(|it| [it.equation.left, it.equation.right]);
    let merged: Vec<VariableId> = variables(problem, sides.collect());
    let mut writer = Writer {
        problem,
        proof: &certificate.proof,
        merged,
        xml: String::new(),
    };

    writer.put("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<certificationProblem>\n")?;
    writer.put("<cpfVersion>3.0</cpfVersion>\n<lookupTables/>\n<input><infeasibilityInput>\n")?;
    writer.put("<ctrs><conditionType><oriented/></conditionType><rules>\n")?;
    for rule in &problem.rules {
        writer.rule(rule)?;
    }
    writer.put("</rules></ctrs>\n<infeasibilityQuery>\n")?;
    for equation in &problem.goal {
        writer.pair("rule", equation)?;
    }
    writer.put("</infeasibilityQuery>\n</infeasibilityInput></input>\n")?;
    writer.put("<property><infeasibility/></property>\n<answer><no/></answer>\n")?;

    writer.put("<proof><feasibilityProof><substitutionAndSteps>\n<substitution>")?;
    for &(variable, value) in &claim.answer {
        writer.entry(variable, |writer| writer.term(value, Naming::Merged))?;
    }
    for variable in writer.merged.clone() {
        writer.entry(variable, |writer| writer.variable(variable, Naming::Merged))?;
    }
    writer.put("</substitution>\n")?;
    writer.sequences(&certificate.proof.conclusions)?;
    writer.put("</substitutionAndSteps></feasibilityProof></proof>\n")?;
    writer.put("<metaInformation><toolInfos><toolInfo>narrowcert</toolInfo></toolInfos></metaInformation>\n")?;
    writer.put("</certificationProblem>\n")?;
    Ok(writer.xml)
}

fn unfit_feature(problem: &Problem) -> Option<&'static str> {
    let conditions = problem.rules.iter().flat_map(|rule| &rule.conditions);
    let mut equations = problem.goal.iter().chain(conditions);
    let is_first_order = |(_, head, arguments): (TermId, Head, &[TermId])| {
        matches!(
            (head, arguments),
            (Head::Symbol(_), _) | (Head::Variable(_), [])
        )
    };
    if equations.any(|equation| equation.operator != Operator::Reduces) {
        Some("another relation")
    } else if !problem.terms.iter().all(is_first_order) {
        Some("applicative or higher-order terms")
    } else if !problem.shape.is_empty() || problem.rules.iter().any(|rule| !rule.shape.is_empty()) {
        Some("disjunctions")
    } else if problem
        .symbols
        .iter()
        .any(|symbol| symbol.name.contains(narrowcert_syntax::is_unprintable))
    {
        Some("a name that XML cannot hold")
    } else {
        None
    }
}

fn parts(problem: &Problem, term: TermId) -> (Head, &[TermId]) {
    problem.terms.get(term).expect("the kernel has checked it")
}

/// The variables among some terms, sorted.
fn variables(problem: &Problem, terms: Vec<TermId>) -> Vec<VariableId> {
    let mut found = HashSet::new();
    for term in terms {
        if let (Head::Variable(variable), _) = parts(problem, term) {
            found.insert(variable);
        }
    }
    let mut sorted = Vec::from_iter(found);
    sorted.sort_unstable();
    sorted
}

#[derive(Clone, Copy, PartialEq)]
enum Naming {
    /// As in the problem.
    Own,
    /// As in the witness, where the variables of the flex-flex pairs are one, which solves those.
    Merged,
}

/// A congruence, and the argument that is being rewritten. Those before it are done.
#[derive(Clone, Copy)]
struct Hole {
    congruence: StepId,
    argument: usize,
}

enum Job {
    Put(&'static str),
    /// The rewrite steps of a proof step. Its context is the holes from `base` on, which end at `depth`,
    /// and then `hole`.
    Rewrite {
        step: StepId,
        base: usize,
        depth: usize,
        hole: Option<Hole>,
    },
}

struct Writer<'a> {
    problem: &'a Problem,
    proof: &'a Proof,
    merged: Vec<VariableId>,
    xml: String,
}

type Written = Result<(), CpfError>;

impl Writer<'_> {
    fn put(&mut self, text: &str) -> Written {
        self.xml.push_str(text);
        if self.xml.len() > MOST_BYTES {
            return Err(CpfError::TooLarge);
        }
        Ok(())
    }

    fn variable(&mut self, variable: VariableId, naming: Naming) -> Written {
        let is_merged = naming == Naming::Merged && self.merged.binary_search(&variable).is_ok();
        let shown = if is_merged { self.merged[0] } else { variable };
        self.put(&format!(
            "<var>{}</var>",
            self.problem.variables[shown.index()].name
        ))
    }

    /// Writes the start of a term, and says whether it must be closed after its arguments.
    fn open(&mut self, head: Head, naming: Naming) -> Result<bool, CpfError> {
        match head {
            Head::Variable(variable) => self.variable(variable, naming).map(|()| false),
            Head::Symbol(symbol) => {
                let name = &self.problem.symbols[symbol.index()].name;
                let name = name
                    .replace('&', "&amp;")
                    .replace('<', "&lt;")
                    .replace('>', "&gt;");
                self.put(&format!("<funapp><name>{name}</name>"))
                    .map(|()| true)
            }
            _ => unreachable!("the terms are first-order"),
        }
    }

    fn term(&mut self, term: TermId, naming: Naming) -> Written {
        // `None` closes a term.
        let mut pending = vec![Some(term)];
        while let Some(next) = pending.pop() {
            let Some(term) = next else {
                self.put("</funapp>")?;
                continue;
            };
            let (head, arguments) = parts(self.problem, term);
            if self.open(head, naming)? {
                pending.push(None);
                pending.extend(arguments.iter().rev().copied().map(Some));
            }
        }
        Ok(())
    }

    fn pair(&mut self, tag: &str, equation: &Equation) -> Written {
        self.put(&format!("<{tag}>"))?;
        self.term(equation.left, Naming::Own)?;
        self.term(equation.right, Naming::Own)?;
        self.put(&format!("</{tag}>\n"))
    }

    fn rule(&mut self, rule: &Rule) -> Written {
        self.put("<rule>")?;
        self.term(rule.left, Naming::Own)?;
        self.term(rule.right, Naming::Own)?;
        self.put("<conditions>")?;
        for condition in &rule.conditions {
            self.pair("condition", condition)?;
        }
        self.put("</conditions></rule>\n")
    }

    fn entry(&mut self, variable: VariableId, value: impl FnOnce(&mut Self) -> Written) -> Written {
        self.put("<substEntry>")?;
        self.variable(variable, Naming::Own)?;
        value(self)?;
        self.put("</substEntry>")
    }

    /// A term inside its context.
    fn plugged(&mut self, holes: &[Hole], term: TermId) -> Written {
        let fact = |hole: &Hole| {
            self.proof
                .fact(hole.congruence)
                .expect("the kernel has checked it")
        };
        let facts: Vec<_> = holes.iter().map(fact).collect();
        for (hole, fact) in holes.iter().zip(&facts) {
            let (head, done) = parts(self.problem, fact.right);
            self.open(head, Naming::Merged)?;
            for &argument in &done[..hole.argument] {
                self.term(argument, Naming::Merged)?;
            }
        }
        self.term(term, Naming::Merged)?;
        for (hole, fact) in holes.iter().zip(&facts).rev() {
            let (_, waiting) = parts(self.problem, fact.left);
            for &argument in &waiting[hole.argument + 1..] {
                self.term(argument, Naming::Merged)?;
            }
            self.put("</funapp>")?;
        }
        Ok(())
    }

    /// Writes a rewriting sequence for each of these steps, which all say that one term reduces to another.
    fn sequences(&mut self, roots: &[StepId]) -> Written {
        let proof = self.proof;
        let step_at = |id: StepId| proof.get(id).expect("the kernel has checked it");
        // A step without a rule beneath it writes nothing, however often it is shared.
        let mut rewrites: Vec<bool> = Vec::new();
        for step in (0..proof.len() as u32).map(StepId).map(step_at) {
            let has_rule = step
                .premises
                .iter()
                .any(|premise| rewrites[premise.index()]);
            rewrites.push(has_rule || matches!(step.inference, Inference::Rule(_)));
        }

        let mut holes: Vec<Hole> = Vec::new();
        let mut jobs = Vec::new();
        push_sequences(&mut jobs, roots, 0);
        while let Some(job) = jobs.pop() {
            let (id, base) = match job {
                Job::Put(text) => {
                    self.put(text)?;
                    continue;
                }
                Job::Rewrite { step, .. } if !rewrites[step.index()] => continue,
                Job::Rewrite {
                    step,
                    base,
                    depth,
                    hole,
                } => {
                    holes.truncate(depth);
                    holes.extend(hole);
                    (step, base)
                }
            };
            let step = step_at(id);
            let depth = holes.len();
            if let Inference::Rule(position) = step.inference {
                let rule = &self.problem.rules[position as usize];
                self.put("<conditionalRewriteStep>\n")?;
                self.rule(rule)?;
                self.put("<positionInTerm>")?;
                for hole in &holes[base..] {
                    self.put(&format!("<position>{}</position>", hole.argument + 1))?;
                }
                self.put("</positionInTerm>\n<substitution>")?;
                for (&variable, &value) in rule.variables.iter().zip(step.terms) {
                    self.entry(variable, |writer| writer.term(value, Naming::Merged))?;
                }
                self.put("</substitution>\n<source>")?;
                self.plugged(&holes[base..], step.fact.left)?;
                self.put("</source>\n<target>")?;
                self.plugged(&holes[base..], step.fact.right)?;
                self.put("</target>\n<conditions>")?;
                jobs.push(Job::Put("</conditions>\n</conditionalRewriteStep>\n"));
                push_sequences(&mut jobs, step.premises, depth);
                continue;
            }
            // The premises of a transitivity or a weakening have its own context.
            for (argument, &premise) in step.premises.iter().enumerate().rev() {
                let is_congruence = step.inference == Inference::Congruence;
                let hole = is_congruence.then_some(Hole {
                    congruence: id,
                    argument,
                });
                jobs.push(Job::Rewrite {
                    step: premise,
                    base,
                    depth,
                    hole,
                });
            }
        }
        Ok(())
    }
}

/// Each sequence has an empty context, which starts after `depth` holes that belong to others.
fn push_sequences(jobs: &mut Vec<Job>, steps: &[StepId], depth: usize) {
    for &step in steps.iter().rev() {
        jobs.push(Job::Put("</conditionalRewritingSequence>\n"));
        jobs.push(Job::Rewrite {
            step,
            base: depth,
            depth,
            hole: None,
        });
        jobs.push(Job::Put("<conditionalRewritingSequence>\n"));
    }
}
