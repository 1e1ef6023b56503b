//! The part of a proof that an export shows. Steps keep the numbers that `check` gives them.

use std::borrow::Cow;

use narrowcert_format::Certificate;
use narrowcert_kernel::{Inference, Logic, Problem, Proof, Relation, StepId};
use narrowcert_syntax::Numerals;

use crate::line::{Kind, Line};
use crate::setter::Setter;
use crate::{Export, ExportError, Format, Part};

/// The level of a step that is not shown.
const HIDDEN: u32 = u32::MAX;

/// A whole proof: the kernel's, or its translation to BRC.
pub(crate) struct Inferences<'a> {
    pub(crate) logic: Logic,
    pub(crate) problem: Cow<'a, Problem>,
    pub(crate) proof: Cow<'a, Proof>,
    /// For each step, the position of the derivation's step that it comes from.
    pub(crate) origins: Cow<'a, [u32]>,
}

impl Inferences<'_> {
    pub(crate) fn of(certificate: &Certificate) -> Inferences<'_> {
        Inferences {
            logic: certificate.claim.logic,
            problem: Cow::Borrowed(&certificate.claim.problem),
            proof: Cow::Borrowed(&certificate.proof),
            origins: Cow::Borrowed(
                certificate
                    .derivation
                    .as_ref()
                    .map_or(&[], |derivation| &derivation.origins),
            ),
        }
    }
}

/// Where a step stands in the proof.
#[derive(Clone, Copy)]
struct Place {
    /// Its least distance from a root.
    level: u32,
    /// The abstraction steps around it, where it is first used.
    binders: u16,
}

pub(crate) struct SetProof<'a> {
    pub(crate) setter: Setter<'a>,
    pub(crate) title: String,
    /// In the order of the proof, so that premises come first.
    pub(crate) shown: Vec<StepId>,
    pub(crate) rejected: Option<StepId>,
    all: &'a Inferences<'a>,
    places: Vec<Place>,
    folding: Option<Vec<Option<StepId>>>,
    depth: u32,
    is_brc: bool,
}

/// A rejected proof may cite later steps.
fn premises(proof: &Proof, step: StepId) -> impl Iterator<Item = StepId> {
    proof
        .get(step)
        .into_iter()
        .flat_map(|step| step.premises)
        .copied()
        .filter(move |&premise| premise < step)
}

/// What a tree shows for each step as a premise: itself, another that says the same, or nothing if it is `t → t` and
/// uses no rule.
fn folded(proof: &Proof) -> Vec<Option<StepId>> {
    let mut shown: Vec<Option<StepId>> = Vec::with_capacity(proof.len());
    for id in (0..proof.len() as u32).map(StepId) {
        let step = proof.get(id).expect("it is a step of the proof");
        let kept: Vec<StepId> = premises(proof, id)
            .filter_map(|it| shown[it.index()])
            .collect();
        let uses_program = matches!(
            step.inference,
            Inference::Rule(_) | Inference::OuterReduction(_) | Inference::Hypothesis(_)
        );
        let is_reflexive = step.fact.left == step.fact.right
            && matches!(
                step.fact.relation,
                Relation::Reduces | Relation::Approximates
            );
        shown.push(match kept[..] {
            [] if is_reflexive && !uses_program => None,
            [only] if !uses_program && proof.fact(only) == Some(step.fact) => Some(only),
            _ => Some(id),
        });
    }
    shown
}

/// The premises that are shown. Without `folding`, all are.
fn shown_premises(
    proof: &Proof,
    folding: Option<&[Option<StepId>]>,
    step: StepId,
) -> impl Iterator<Item = StepId> {
    premises(proof, step).filter_map(move |it| folding.map_or(Some(it), |shown| shown[it.index()]))
}

fn places(
    proof: &Proof,
    folding: Option<&[Option<StepId>]>,
    roots: impl Iterator<Item = StepId>,
    depth: u32,
) -> Vec<Place> {
    let mut places = vec![
        Place {
            level: HIDDEN,
            binders: 0
        };
        proof.len()
    ];
    roots
        .filter(|root| root.index() < proof.len())
        .for_each(|root| places[root.index()].level = 0);
    for step in (0..proof.len() as u32).rev().map(StepId) {
        let Place { level, binders } = places[step.index()];
        let binds = proof
            .get(step)
            .is_some_and(|step| step.inference == Inference::Abstraction);
        for premise in shown_premises(proof, folding, step) {
            let below = &mut places[premise.index()];
            // Hidden steps pass on their binders too, for a root that lies under them.
            if below.level == HIDDEN || below.level == 0 {
                below.binders = binders.saturating_add(binds.into());
            }
            if level.saturating_add(1) < depth {
                below.level = below.level.min(level + 1);
            }
        }
    }
    places
}

impl<'a> SetProof<'a> {
    pub(crate) fn new(
        all: &'a Inferences<'a>,
        export: &Export,
        numerals: Option<&'a Numerals>,
        rejected: Option<StepId>,
    ) -> Result<SetProof<'a>, ExportError> {
        let proof = &*all.proof;
        if export.root.is_some_and(|root| root.index() >= proof.len()) {
            return Err(ExportError::NoSuchStep {
                part: Part::Proof,
                steps: proof.len(),
            });
        }
        let roots = if export.root.is_some() {
            export.root.as_slice()
        } else {
            &proof.conclusions
        };
        let is_tree = matches!(export.format, Format::Latex | Format::Dot);
        // A wrong step may well look trivial.
        let folding = (is_tree && !export.unfold && rejected.is_none()).then(|| folded(proof));
        let places = places(
            proof,
            folding.as_deref(),
            roots.iter().copied(),
            export.depth,
        );
        let steps = (0..proof.len() as u32).map(StepId);
        let shown: Vec<StepId> = steps
            .filter(|step| places[step.index()].level != HIDDEN)
            .collect();
        export.admit(Part::Proof, shown.len())?;
        let terms = shown
            .iter()
            .filter_map(|&step| proof.fact(step))
            .flat_map(|fact| [fact.left, fact.right]);
        let setter = Setter::new('e', &all.problem, numerals, terms);
        let title = match all.logic {
            _ if export.brc => "Proof in BRC".to_owned(),
            Logic::Gorc => "Proof in GORC".to_owned(),
            logic => format!("Proof by {}", logic.name()),
        };
        Ok(SetProof {
            setter,
            title,
            shown,
            rejected,
            all,
            places,
            folding,
            depth: export.depth,
            is_brc: export.brc,
        })
    }

    pub(crate) fn premises(&self, step: StepId) -> impl Iterator<Item = StepId> {
        shown_premises(&self.all.proof, self.folding.as_deref(), step)
    }

    /// The remark that premises are left out, if some are.
    pub(crate) fn folding_note(&self) -> Option<Line> {
        let has_fewer =
            |&step: &StepId| self.premises(step).count() < premises(&self.all.proof, step).count();
        self.shown.iter().any(has_fewer).then(|| {
            let mut line = Line::of("Premises ");
            line.push(Kind::Variable, "t");
            line.sign(if self.all.logic == Logic::Gorc {
                "→"
            } else {
                "→*"
            });
            line.push(Kind::Variable, "t");
            line.notation(" are left out");
            line
        })
    }

    /// The positions of the program rules that the steps shown use.
    pub(crate) fn rules(&self) -> impl Iterator<Item = u32> {
        self.shown
            .iter()
            .filter_map(|&step| match self.all.proof.get(step)?.inference {
                Inference::Rule(rule) | Inference::OuterReduction(rule) => Some(rule),
                _ => None,
            })
    }

    pub(crate) fn is_root(&self, step: StepId) -> bool {
        self.places[step.index()].level == 0
    }

    /// Whether the step has premises below the last level that is shown.
    pub(crate) fn is_cut(&self, step: StepId) -> bool {
        self.places[step.index()].level + 1 >= self.depth && self.premises(step).next().is_some()
    }

    pub(crate) fn origin(&self, step: StepId) -> Option<u32> {
        self.all.origins.get(step.index()).copied()
    }

    pub(crate) fn fact(&self, step: StepId) -> Line {
        let mut line = Line::default();
        let Some(fact) = self.all.proof.fact(step) else {
            return line;
        };
        let binders = self.places[step.index()].binders.into();
        self.setter.print(&mut line, |printer, sink| {
            printer.under(binders).write_term(sink, fact.left)
        });
        line.sign(match fact.relation {
            Relation::Reduces => "→*",
            Relation::Joins => "↓",
            Relation::Converts => "↔*",
            Relation::StrictlyJoins if self.all.logic == Logic::Gorc => "⋈",
            Relation::StrictlyJoins => "≐",
            Relation::StrictlyReduces => "≫",
            Relation::Approximates => "→",
            other => other.name(),
        });
        self.setter.print(&mut line, |printer, sink| {
            printer.under(binders).write_term(sink, fact.right)
        });
        line
    }

    /// The inference's name, with the number of its program rule or hypothesis, counted from 1.
    pub(crate) fn label(&self, step: StepId) -> String {
        let Some(step) = self.all.proof.get(step) else {
            return String::new();
        };
        let numbered = |name: &str, position: u32| format!("{name} {}", u64::from(position) + 1);
        let name = match (step.inference, self.is_brc) {
            (Inference::Rule(rule), true) => return numbered("R, rule", rule),
            (Inference::Rule(rule), false) => return numbered("rule", rule),
            (Inference::OuterReduction(rule), _) => return numbered("OR, rule", rule),
            (Inference::Hypothesis(position), _) => return numbered("hyp", position),
            (Inference::Reflexivity, true) => "RF",
            (Inference::Congruence, true) => "MN",
            (Inference::Transitivity, true) => "TR",
            (Inference::Reflexivity, _) => "refl",
            (Inference::Congruence, _) => "cong",
            (Inference::Transitivity, _) => "trans",
            (Inference::Abstraction, _) => "abs",
            (Inference::Application, _) => "app",
            (Inference::Symmetry, _) => "sym",
            (Inference::Weakening, _) => "weak",
            (other, _) => narrowcert_format::inference_word(other),
        };
        name.to_owned()
    }
}
