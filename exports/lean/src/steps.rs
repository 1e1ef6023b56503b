//! Each inference as a Lean term.

use narrowcert_kernel::{
    Dialect, Equation, Fact, Head, Inference, Logic, Relation, Step, StepId, TermId,
};

use super::{LeanFile, bindings, every, function, pointwise, terms};

fn relation(relation: Relation) -> &'static str {
    match relation {
        Relation::Reduces => ".reduces",
        Relation::Joins => ".joins",
        Relation::Converts => ".converts",
        Relation::StrictlyJoins => ".strictlyJoins",
        _ => ".strictlyReduces",
    }
}

pub(super) fn holds(stated: Relation) -> String {
    format!("Relation.Holds m.step program.Value {}", relation(stated))
}

fn weaken(proof: String, has: Relation, needed: Relation) -> String {
    let from = relation(has);
    let to = relation(needed);
    if has == needed {
        proof
    } else {
        format!("(Relation.Holds.weaken (r := {from}) (r' := {to}) {proof} rfl)")
    }
}

fn member(rule: u32) -> String {
    format!("(r := r{rule}) (List.mem_of_getElem? (i := {rule}) rfl)")
}

impl LeanFile<'_> {
    pub(super) fn step(&mut self, id: StepId) -> String {
        let step = self.proof.get(id).expect("the step is in the proof");
        let sides = format!("t{} t{}", step.fact.left.0, step.fact.right.0);
        if self.claim.logic == Logic::Gorc {
            let statement = if step.inference == Inference::Join {
                "join"
            } else {
                "approx"
            };
            format!(
                "theorem s{} : program.GORC (.{statement} {sides}) :=\n  {}",
                id.0,
                self.gorc(step)
            )
        } else {
            let statement = holds(step.fact.relation);
            format!(
                "theorem s{} (m : Model) : {statement} {sides} :=\n  {}",
                id.0,
                self.rewriting(step)
            )
        }
    }

    fn gorc(
        &mut self,
        Step {
            inference,
            fact,
            premises,
            ..
        }: Step,
    ) -> String {
        let names = |steps: &[StepId]| {
            steps
                .iter()
                .map(|step| format!("s{}", step.0))
                .collect::<Vec<_>>()
        };
        let (head, arguments) = self.node(fact.left);
        match (inference, head, premises) {
            (Inference::RestrictedReflexivity, ..) => ".RR".into(),
            (Inference::Join, _, &[left, right]) => {
                format!(
                    ".J s{} s{} {}",
                    left.0,
                    right.0,
                    self.value(self.fact(left).right)
                )
            }
            (Inference::Decomposition, Head::Symbol(c), _) => {
                let lists = format!(
                    "(es := {}) (ts := {})",
                    terms(arguments),
                    terms(self.node(fact.right).1)
                );
                format!(
                    "Program.GORC.decompose (c := {}) {lists} rfl {}",
                    c.0,
                    pointwise(names(premises))
                )
            }
            (Inference::OuterReduction(position), _, &[ref before @ .., body]) => {
                let rule = &self.claim.problem.rules[position as usize];
                let (passing, conditions) = before.split_at(arguments.len());
                let passed: Vec<TermId> =
                    passing.iter().map(|&step| self.fact(step).right).collect();
                let mut pairs = vec![(rule.right, self.fact(body).left)];
                pairs.extend(
                    self.node(rule.left)
                        .1
                        .iter()
                        .copied()
                        .zip(passed.iter().copied()),
                );
                pairs.extend(
                    rule.conditions
                        .iter()
                        .zip(conditions)
                        .flat_map(|(c, &step)| self.sides(c, step)),
                );
                let bound = |(term, image)| {
                    if let Head::Variable(x) = self.node(term).0 {
                        Some((x.0, image))
                    } else {
                        None
                    }
                };
                let instance: Vec<(u32, TermId)> =
                    self.images(pairs).into_iter().filter_map(bound).collect();
                format!(
                    "Program.GORC.reduce (f := {}) (es := {}) (ts := {}) {}\n    {} rfl {} (Every.all {}) s{}",
                    function(head),
                    terms(arguments),
                    terms(&passed),
                    member(position),
                    self.constructor_substitution(&instance, true),
                    pointwise(names(passing)),
                    every(names(conditions)),
                    body.0
                )
            }
            _ => ".B".into(),
        }
    }

    fn rewriting(
        &mut self,
        Step {
            inference,
            fact,
            premises,
            terms,
        }: Step,
    ) -> String {
        let stated = fact.relation;
        let r = relation(fact.relation);
        match (inference, premises) {
            (Inference::Congruence, _) => self.congruence(fact, premises),
            (Inference::Rule(position), _) => {
                let rule = &self.claim.problem.rules[position as usize];
                let instance: Vec<_> = rule
                    .variables
                    .iter()
                    .map(|x| x.0)
                    .zip(terms.iter().copied())
                    .collect();
                let conditions = every(
                    rule.conditions
                        .iter()
                        .zip(premises)
                        .map(|(c, &step)| self.proves(step, c)),
                );
                let rule = member(position);
                let instance = bindings(&instance);
                self.reduction(
                    &format!(
                        "(.single (m.closed.rule {rule} (.of {instance}) (Every.all {conditions})))"
                    ),
                    fact,
                )
            }
            (Inference::Transitivity, &[first, second]) => {
                let leading = if stated == Relation::Converts {
                    stated
                } else {
                    Relation::Reduces
                };
                let first = self.premise(first, leading);
                let second = self.premise(second, stated);
                format!("Relation.Holds.trans (r := {r}) {first} {second}")
            }
            (Inference::Symmetry, &[step]) => {
                format!(
                    "Relation.Holds.symm (r := {r}) rfl {}",
                    self.premise(step, stated)
                )
            }
            (Inference::Weakening, &[step]) if self.fact(step).relation.entails(stated) => {
                self.premise(step, stated)
            }
            (Inference::Weakening, &[step]) => {
                self.reduction(&self.premise(step, Relation::Reduces), fact)
            }
            (Inference::Hypothesis(at), _) => weaken(
                format!("m.h{at}"),
                self.required(&self.claim.hypotheses[at as usize].equation),
                stated,
            ),
            _ => self.reduction(".refl", fact),
        }
    }

    /// Proves `fact` from a proof that its left side reduces to its right.
    fn reduction(&mut self, proof: &str, fact: Fact) -> String {
        let value = if fact.relation.is_strict() {
            format!("fun _ => {}", self.value(fact.right))
        } else {
            "nofun".into()
        };
        format!(
            "Relation.Holds.ofReduces (r := {}) {proof} {value}",
            relation(fact.relation)
        )
    }

    fn congruence(&self, fact: Fact, premises: &[StepId]) -> String {
        let strict = fact.relation.is_strict();
        let parts = |term| {
            if strict {
                self.spine(term)
            } else {
                (self.node(term).0, self.node(term).1.to_vec())
            }
        };
        let (head, lefts) = parts(fact.left);
        let (_, rights) = parts(fact.right);
        let (lemma, head, side) = match head {
            Head::Variable(x) => ("flexible", x.0.to_string(), ""),
            Head::Symbol(c) if strict => (self.constructor(), c.0.to_string(), "rfl "),
            _ => ("plain", function(head), "rfl "),
        };
        let r = relation(fact.relation);
        let each = pointwise(premises.iter().map(|&p| self.premise(p, fact.relation)));
        format!(
            "m.closed.{lemma} (r := {r}) {head} {} {} {side}{each}",
            terms(&lefts),
            terms(&rights)
        )
    }

    /// That `term` is a value or, in GORC, a constructor term.
    pub(super) fn value_lemma(&mut self, term: TermId) -> String {
        let (head, parts) = self.spine(term);
        let gorc = self.claim.logic == Logic::Gorc;
        let partial = self.partial[term.index()];
        let each = format!(
            "(Every.all {})",
            every(parts.iter().map(|&part| self.value_as(part, partial)))
        );
        let proof = match head {
            Head::Symbol(c) if gorc => {
                format!(".app (c := {}) (ts := {}) rfl {each}", c.0, terms(&parts))
            }
            Head::Symbol(c) => {
                format!(
                    ".{} (c := {}) (args := {}) rfl {each}",
                    self.constructor(),
                    c.0,
                    terms(&parts)
                )
            }
            Head::Variable(_) if gorc => ".var".into(),
            Head::Variable(x) => format!(".var (x := {}) (args := {}) {each}", x.0, terms(&parts)),
            _ => ".bottom".into(),
        };
        let property = if !gorc {
            "Value"
        } else if partial {
            "CTerm .withBottom"
        } else {
            "CTerm .total"
        };
        format!("theorem v{0} : program.{property} t{0} := {proof}", term.0)
    }

    pub(super) fn constructor_substitution(
        &mut self,
        instance: &[(u32, TermId)],
        partial: bool,
    ) -> String {
        let each = every(
            instance
                .iter()
                .map(|&(_, value)| self.value_as(value, partial)),
        );
        format!("(Program.CTerm.of {} {each})", bindings(instance))
    }

    fn value(&mut self, term: TermId) -> String {
        self.values.insert(term);
        format!("v{}", term.0)
    }

    fn value_as(&mut self, term: TermId, partial: bool) -> String {
        self.value(term)
            + if partial && !self.partial[term.index()] {
                ".weaken"
            } else {
                ""
            }
    }

    fn constructor(&self) -> &'static str {
        if self.claim.problem.dialect == Dialect::Applicative {
            "curried"
        } else {
            "constructor"
        }
    }

    /// The head and the arguments of a term, seen through applications.
    fn spine(&self, mut term: TermId) -> (Head, Vec<TermId>) {
        let mut arguments = Vec::new();
        while let (Head::Apply, &[function, argument]) = self.node(term) {
            arguments.push(argument);
            term = function;
        }
        let (head, own) = self.node(term);
        (
            head,
            own.iter()
                .copied()
                .chain(arguments.into_iter().rev())
                .collect(),
        )
    }

    fn fact(&self, step: StepId) -> Fact {
        self.proof
            .fact(step)
            .expect("the kernel has checked the premises")
    }

    fn premise(&self, step: StepId, needed: Relation) -> String {
        match self.claim.logic {
            Logic::Gorc => format!("s{}", step.0),
            _ => weaken(format!("(s{} m)", step.0), self.fact(step).relation, needed),
        }
    }

    pub(super) fn required(&self, equation: &Equation) -> Relation {
        Relation::required(equation.operator, self.claim.logic)
    }

    pub(super) fn proves(&self, step: StepId, equation: &Equation) -> String {
        self.premise(step, self.required(equation))
    }

    /// The sides of `equation`, with the terms that `step` has for them.
    pub(super) fn sides(&self, equation: &Equation, step: StepId) -> [(TermId, TermId); 2] {
        [
            (equation.left, self.fact(step).left),
            (equation.right, self.fact(step).right),
        ]
    }
}
