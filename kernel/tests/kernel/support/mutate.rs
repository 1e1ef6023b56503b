//! Seeded random edits of a claim or its proof.

use narrowcert_kernel::Relation::*;
use narrowcert_kernel::*;

const RELATIONS: [Relation; 6] = [
    Reduces,
    Joins,
    Converts,
    StrictlyJoins,
    StrictlyReduces,
    Approximates,
];
const OPERATORS: [Operator; 4] = [
    Operator::Equal,
    Operator::Strict,
    Operator::Reduces,
    Operator::StrictlyReduces,
];

/// SplitMix64, with the seed as its state.
pub struct Mutator(pub u64);

type OwnedStep = (Inference, Fact, Vec<StepId>, Vec<TermId>);

impl Mutator {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound.max(1) as u64) as usize
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    fn some<'a, T>(&mut self, items: &'a mut [T]) -> Option<&'a mut T> {
        items.get_mut(self.below(items.len()))
    }

    /// A position in a table of this length or, rarely, just past it.
    fn position(&mut self, length: usize) -> u32 {
        (if self.below(40) == 0 {
            length
        } else {
            self.below(length)
        }) as u32
    }

    /// Makes one edit.
    pub fn mutate(&mut self, claim: &mut Claim, proof: &mut Proof) {
        let steps = (0..).map_while(|id| proof.get(StepId(id)));
        let mut steps: Vec<OwnedStep> = steps
            .map(|s| (s.inference, s.fact, s.premises.into(), s.terms.into()))
            .collect();
        let mut conclusions = std::mem::take(&mut proof.conclusions);
        match self.below(10) {
            0..=2 => self.edit_claim(claim),
            3..=5 => self.edit_step(claim, &mut steps),
            6 if self.below(2) == 0 => self.edit_list(&mut conclusions, steps.len(), StepId),
            _ => self.add_step(claim, &mut steps),
        };
        *proof = Proof::default();
        for (inference, fact, premises, terms) in &steps {
            proof.push(Step {
                inference: *inference,
                fact: *fact,
                premises,
                terms,
            });
        }
        proof.conclusions = conclusions;
    }

    fn edit_list<T>(&mut self, list: &mut Vec<T>, bound: usize, id: fn(u32) -> T) -> Option<()> {
        let item = id(self.position(bound));
        match self.below(5) {
            0 => list.push(item),
            1 => drop(list.pop()),
            2 => list.reverse(),
            _ => *self.some(list)? = item,
        }
        Some(())
    }

    fn edit_equation(&mut self, equation: &mut Equation, term: TermId) {
        match self.below(3) {
            0 => equation.left = term,
            1 => equation.right = term,
            _ => equation.operator = self.pick(&OPERATORS),
        }
    }

    fn edit_claim(&mut self, claim: &mut Claim) -> Option<()> {
        let problem = &mut claim.problem;
        let term = TermId(self.position(problem.terms.len()));
        let variable = VariableId(self.position(problem.variables.len()));
        let ty = self.position(problem.types.len());
        match self.below(20) {
            0 => claim.logic = self.pick(Logic::ALL),
            1 => {
                problem.dialect = self.pick(&[
                    Dialect::FirstOrder,
                    Dialect::Applicative,
                    Dialect::HigherOrder,
                ])
            }
            2 => {
                self.some(&mut problem.symbols)?.role =
                    self.pick(&[Role::Constructor, Role::Defined, Role::External])
            }
            3 => self.some(&mut problem.symbols)?.ty = TypeId(ty),
            4 => self.some(&mut problem.variables)?.ty = TypeId(ty),
            5 => {
                self.some(&mut problem.variables)?.name =
                    self.pick(&["X", "Y", "_", "_1", "x", "X y"]).into()
            }
            6 => self.some(&mut problem.rules)?.left = term,
            7 => self.some(&mut problem.rules)?.right = term,
            8 => self
                .some(&mut problem.rules)?
                .conditions
                .extend(problem.goal.first()),
            9 => {
                let rule = self.some(&mut problem.rules)?;
                self.edit_list(&mut rule.variables, problem.variables.len(), VariableId)?;
            }
            10 => {
                let rule = self.some(&mut problem.rules)?;
                self.some(&mut rule.conditions)
                    .map(|condition| self.edit_equation(condition, term))?;
            }
            11 | 12 => self
                .some(&mut problem.goal)
                .map(|equation| self.edit_equation(equation, term))?,
            13 => self.some(&mut claim.answer)?.1 = term,
            14 if self.below(2) == 0 => claim.answer.push((variable, term)),
            14 => drop(claim.answer.pop()),
            15 => self
                .some(&mut claim.hypotheses)
                .map(|open| self.edit_equation(&mut open.equation, term))?,
            16 => {
                let theory = self.pick(&[None, Some("theory")]).map(String::from);
                claim.hypotheses.push(Hypothesis {
                    equation: *problem.goal.first()?,
                    theory,
                });
            }
            _ => self.edit_term(problem, term),
        }
        Some(())
    }

    /// Changes an entry in place, and so everywhere that it is used.
    fn edit_term(&mut self, problem: &mut Problem, victim: TermId) {
        let other = problem
            .terms
            .get(TermId(self.position(problem.terms.len())))
            .map_or(Head::Bottom, |node| node.0);
        let mut edited = Terms::default();
        for (term, mut head, arguments) in problem.terms.iter() {
            let mut arguments = arguments.to_vec();
            match (term == victim).then(|| (self.below(3), head)) {
                Some((0, _)) => drop(self.edit_list(&mut arguments, term.index(), TermId)),
                Some((1, Head::Bound(_, ty))) => head = Head::Bound(self.below(3) as u16, ty),
                Some(_) => head = other,
                None => {}
            }
            edited.push(head, &arguments);
        }
        problem.terms = edited;
    }

    fn inference(&mut self, claim: &Claim) -> (Inference, usize) {
        use Inference::*;
        let rule = self.position(claim.problem.rules.len());
        let premises = self.below(4);
        if (claim.logic == Logic::Gorc) != (self.below(30) == 0) {
            let rules = [
                (Bottom, 0),
                (RestrictedReflexivity, 0),
                (Decomposition, premises),
                (Join, 2),
            ];
            return if self.below(4) == 0 {
                (OuterReduction(rule), premises)
            } else {
                self.pick(&rules)
            };
        }
        let hypothesis = Hypothesis(self.position(claim.hypotheses.len()));
        let unary = self.pick(&[Abstraction, Application, Symmetry, Weakening]);
        let rules = [
            (Reflexivity, 0),
            (Congruence, premises),
            (Rule(rule), premises / 2),
            (hypothesis, 0),
        ];
        self.pick(
            &[
                &rules[..],
                &[(unary, 1), (unary, 1), (Transitivity, 2), (Transitivity, 2)],
            ]
            .concat(),
        )
    }

    fn edit_step(&mut self, claim: &Claim, steps: &mut [OwnedStep]) -> Option<()> {
        let count = steps.len();
        let terms = claim.problem.terms.len();
        let step = self.some(steps)?;
        match self.below(7) {
            0 => step.0 = self.inference(claim).0,
            1 => step.1.left = TermId(self.position(terms)),
            2 => step.1.right = TermId(self.position(terms)),
            3 => self.edit_list(&mut step.2, count, StepId)?,
            4 => self.edit_list(&mut step.3, terms, TermId)?,
            _ => step.1.relation = self.pick(&RELATIONS),
        }
        Some(())
    }

    /// Adds a step whose sides mostly come from its premises, so that a missing side condition would let it pass.
    fn add_step(&mut self, claim: &Claim, steps: &mut Vec<OwnedStep>) -> Option<()> {
        let (inference, count) = self.inference(claim);
        let premises: Vec<StepId> = (0..count)
            .map(|_| StepId(self.below(steps.len()) as u32))
            .collect();
        let mut sides = vec![TermId(self.position(claim.problem.terms.len()))];
        for premise in &premises {
            let fact = steps.get(premise.index())?.1;
            sides.extend([fact.left, fact.right]);
        }
        if matches!(
            inference,
            Inference::Congruence | Inference::Abstraction | Inference::Decomposition
        ) {
            let above = claim
                .problem
                .terms
                .iter()
                .filter(|node| node.2.iter().any(|part| sides.contains(part)));
            sides = above.map(|node| node.0).chain([sides[0]]).collect();
        }
        let wanted = match inference {
            Inference::Rule(rule) => claim.problem.rules.get(rule as usize)?.variables.len(),
            Inference::Application => 1,
            _ => 0,
        };
        let terms = (0..wanted)
            .map(|_| TermId(self.position(claim.problem.terms.len())))
            .collect();
        let relation = match claim.logic {
            Logic::Gorc if inference == Inference::Join => StrictlyJoins,
            Logic::Gorc => Approximates,
            _ => self.pick(&RELATIONS),
        };
        steps.push((
            inference,
            Fact {
                left: self.pick(&sides),
                relation,
                right: self.pick(&sides),
            },
            premises,
            terms,
        ));
        Some(())
    }
}
