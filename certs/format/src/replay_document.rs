//! Version 2 as both encodings lay it out. The order of fields and of variants here is that in a file.

use std::borrow::Cow;

use narrowcert_kernel::machine::{self, AllSolutions, Bindings, Run, RunTree};
use narrowcert_kernel::refutation::{self, Determinism, Refutation};
use narrowcert_kernel::{self as kernel, Dialect, Logic, SymbolId, TermId, VariableId};
use serde::{Deserialize, Serialize};

use crate::document::{Document, Formula, Rule, Symbol, Type, Variable};
use crate::names::Word;
use crate::read::FORMAT;
use crate::rows::{StepTable, TermTable};
use crate::{
    AnyCertificate, Certificate, ReadError, RefutationCertificate, RunCertificate, TreeCertificate,
};

pub(crate) const REPLAY_VERSION: u64 = 2;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a certificate")]
pub(crate) struct ReplayDocument<'a> {
    pub format: String,
    version: u64,
    logic: Word<Logic>,
    dialect: Word<Dialect>,
    types: Vec<Type<'a>>,
    symbols: Vec<Symbol<'a>>,
    variables: Vec<Variable<'a>>,
    terms: TermTable<'a>,
    rules: Vec<Rule>,
    goal: Vec<Formula>,
    claim: Claim,
    proof: Proof,
    numerals: Option<(String, String)>,
}

type Answer = Vec<(u32, u32)>;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Claim {
    Solution(Answer),
    AllSolutions(Vec<Answer>),
    NoSolution,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
enum Proof {
    Run {
        trees: Vec<Vec<Decision>>,
        fuel: u64,
        choices: Vec<u32>,
    },
    TreeOfRuns {
        trees: Vec<Vec<Decision>>,
        fuel: u64,
        ends: Vec<End>,
        #[serde(default)]
        models: Vec<Model>,
    },
    Model(Model),
    Determinism {
        erased: Vec<u32>,
        models: Vec<Model>,
    },
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Model {
    order: Vec<Vec<u32>>,
    tables: Vec<Vec<u32>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Decision {
    Inspect(u32),
    Guard,
    Choose(Vec<u32>),
    Apply,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
enum End {
    Answer(u32),
    Refuted { calls: u64, model: u32 },
}

impl<'a> ReplayDocument<'a> {
    pub fn of_run(certificate: &'a RunCertificate) -> ReplayDocument<'a> {
        let run = &certificate.run;
        let claim = Claim::Solution(written_answer(&certificate.claim.answer));
        let proof = Proof::Run {
            trees: written_trees(&run.trees),
            fuel: run.fuel,
            choices: run.choices.clone(),
        };
        ReplayDocument::new(&certificate.claim, claim, proof, &certificate.numerals)
    }

    pub fn of_tree(certificate: &'a TreeCertificate) -> ReplayDocument<'a> {
        let tree = &certificate.tree;
        let answers = certificate.claim.answers.iter();
        let claim = Claim::AllSolutions(answers.map(|answer| written_answer(answer)).collect());
        let proof = Proof::TreeOfRuns {
            trees: written_trees(&tree.trees),
            fuel: tree.fuel,
            ends: tree.ends.iter().map(written_end).collect(),
            models: tree.models.iter().map(written_model).collect(),
        };
        ReplayDocument::new(
            &certificate.claim.claim,
            claim,
            proof,
            &certificate.numerals,
        )
    }

    pub fn of_refutation(certificate: &'a RefutationCertificate) -> ReplayDocument<'a> {
        let proof = match &certificate.refutation {
            Refutation::Model(model) => Proof::Model(written_model(model)),
            Refutation::Determinism(proof) => Proof::Determinism {
                erased: proof.erased.iter().map(|symbol| symbol.0).collect(),
                models: proof.models.iter().map(written_model).collect(),
            },
            other => unreachable!("the format has a word for every method, but none for {other:?}"),
        };
        ReplayDocument::new(
            &certificate.claim,
            Claim::NoSolution,
            proof,
            &certificate.numerals,
        )
    }

    /// The tables are those of version 1.
    fn new(
        about: &'a kernel::Claim,
        claim: Claim,
        proof: Proof,
        numerals: &Option<(String, String)>,
    ) -> ReplayDocument<'a> {
        let tables = Document::of_claim(about);
        ReplayDocument {
            format: FORMAT.to_owned(),
            version: REPLAY_VERSION,
            logic: tables.logic,
            dialect: tables.dialect,
            types: tables.types,
            symbols: tables.symbols,
            variables: tables.variables,
            terms: tables.terms,
            rules: tables.rules,
            goal: tables.goal,
            claim,
            proof,
            numerals: numerals.clone(),
        }
    }

    pub fn into_certificate(self) -> Result<AnyCertificate, ReadError> {
        let malformed = |field: &str, cause: &str| ReadError::Malformed {
            place: format!("the field `{field}`"),
            cause: cause.to_owned(),
        };
        if self.version != REPLAY_VERSION {
            return Err(malformed("version", "it is not the version in the header"));
        }
        let tables = Document {
            format: self.format,
            version: self.version,
            logic: self.logic,
            dialect: self.dialect,
            types: self.types,
            symbols: self.symbols,
            variables: self.variables,
            terms: self.terms,
            rules: self.rules,
            goal: self.goal,
            answer: Vec::new(),
            hypotheses: Vec::new(),
            steps: StepTable(Cow::default()),
            conclusions: Vec::new(),
            derivation: None,
            numerals: None,
        };
        let mut claim = Certificate::from(tables).claim;
        let numerals = self.numerals;
        match (self.claim, self.proof) {
            (
                Claim::Solution(answer),
                Proof::Run {
                    trees,
                    fuel,
                    choices,
                },
            ) => {
                claim.answer = read_answer(answer);
                let run = Run {
                    trees: read_trees(trees),
                    fuel,
                    choices,
                };
                Ok(AnyCertificate::Run(RunCertificate {
                    claim,
                    run,
                    numerals,
                }))
            }
            (
                Claim::AllSolutions(answers),
                Proof::TreeOfRuns {
                    trees,
                    fuel,
                    ends,
                    models,
                },
            ) => {
                let answers = answers.into_iter().map(read_answer).collect();
                let tree = RunTree {
                    trees: read_trees(trees),
                    fuel,
                    ends: ends.into_iter().map(read_end).collect(),
                    models: models.into_iter().map(read_model).collect(),
                };
                Ok(AnyCertificate::Tree(TreeCertificate {
                    claim: AllSolutions { claim, answers },
                    tree,
                    numerals,
                }))
            }
            (Claim::NoSolution, Proof::Model(model)) => {
                let refutation = Refutation::Model(read_model(model));
                Ok(AnyCertificate::Refutation(RefutationCertificate {
                    claim,
                    refutation,
                    numerals,
                }))
            }
            (Claim::NoSolution, Proof::Determinism { erased, models }) => {
                let refutation = Refutation::Determinism(Determinism {
                    erased: erased.into_iter().map(SymbolId).collect(),
                    models: models.into_iter().map(read_model).collect(),
                });
                Ok(AnyCertificate::Refutation(RefutationCertificate {
                    claim,
                    refutation,
                    numerals,
                }))
            }
            _ => Err(malformed("proof", "it is a proof of another kind of claim")),
        }
    }
}

fn written_answer(answer: &[(VariableId, TermId)]) -> Answer {
    let bindings = answer.iter();
    bindings.map(|(name, value)| (name.0, value.0)).collect()
}

fn read_answer(answer: Answer) -> Bindings {
    let bindings = answer.into_iter();
    bindings
        .map(|(name, value)| (VariableId(name), TermId(value)))
        .collect()
}

fn written_trees(trees: &[machine::DecisionTree]) -> Vec<Vec<Decision>> {
    let written = |decision: &machine::Decision| match decision {
        machine::Decision::Inspect(pattern) => Decision::Inspect(*pattern),
        machine::Decision::Guard => Decision::Guard,
        machine::Decision::Choose(lengths) => Decision::Choose(lengths.clone()),
        machine::Decision::Apply => Decision::Apply,
        other => unreachable!("the format has a word for every decision, but none for {other:?}"),
    };
    let tree = |tree: &machine::DecisionTree| tree.iter().map(written).collect();
    trees.iter().map(tree).collect()
}

fn read_trees(trees: Vec<Vec<Decision>>) -> Vec<machine::DecisionTree> {
    let read = |decision| match decision {
        Decision::Inspect(pattern) => machine::Decision::Inspect(pattern),
        Decision::Guard => machine::Decision::Guard,
        Decision::Choose(lengths) => machine::Decision::Choose(lengths),
        Decision::Apply => machine::Decision::Apply,
    };
    let tree = |tree: Vec<Decision>| tree.into_iter().map(read).collect();
    trees.into_iter().map(tree).collect()
}

fn written_end(end: &machine::End) -> End {
    match end {
        machine::End::Answer(position) => End::Answer(*position),
        &machine::End::Refuted { calls, model } => End::Refuted { calls, model },
        other => unreachable!("the format has a word for every end, but none for {other:?}"),
    }
}

fn read_end(end: End) -> machine::End {
    match end {
        End::Answer(position) => machine::End::Answer(position),
        End::Refuted { calls, model } => machine::End::Refuted { calls, model },
    }
}

fn written_model(model: &refutation::Model) -> Model {
    let refutation::Model { order, tables } = model.clone();
    Model { order, tables }
}

fn read_model(Model { order, tables }: Model) -> refutation::Model {
    refutation::Model { order, tables }
}
