//! The judgement "this is a decision tree for these rules", and the code that the tree becomes.
//!
//! A tree says only what to look at next. Which rules go down which branch is worked out here, so no
//! tree can lose a rule, or apply one that does not match.

use std::collections::HashMap;

use super::heap::{Heap, no_such, position};
use super::meter::Meter;
use super::output::{Halt, Stop};
use super::template::{Build, Operand, Places, Register, Template, TemplateWriter};
use super::{Decision, DecisionTree};
use crate::reason::{Reason, entry, require};
use crate::{Equation, Head, Place, Problem, Rule, SymbolId, TermId, VariableId};

/// A position in [`Code::nodes`].
#[derive(Clone, Copy)]
pub(super) struct NodeId(u32);

/// The node of every symbol that has no rules.
const FAIL: NodeId = NodeId(0);

pub(super) struct Code {
    nodes: Vec<CodeNode>,
    /// For each symbol, the root of its tree.
    pub roots: Vec<NodeId>,
    pub goal: Body,
    /// The variables of the goal, each with its register there.
    pub unknowns: Vec<(VariableId, Register)>,
}

pub(super) enum CodeNode {
    /// The arguments of the constructor that is found go into the next registers.
    Inspect {
        register: Register,
        cases: Cases,
    },
    /// After the builds, `term` goes into the next register.
    Guard {
        builds: Vec<Build>,
        term: Operand,
        next: NodeId,
    },
    /// There are at least two alternatives.
    Choose(Vec<NodeId>),
    Apply(Body, Outcome),
    Fail,
}

#[derive(Clone, Copy)]
pub(super) struct Case {
    pub constructor: SymbolId,
    pub arity: usize,
    pub next: NodeId,
}

pub(super) struct Cases {
    /// As the rules first have them. A choice counts in this order.
    pub in_order: Vec<Case>,
    /// The same, by constructor.
    sorted: Vec<Case>,
}

/// The cells to build for a rule or for the goal, and the equations between them.
pub(super) struct Body {
    pub builds: Vec<Build>,
    pub equations: Vec<(Operand, Operand)>,
}

/// The root of a right-hand side.
pub(super) enum Outcome {
    New(Build),
    Existing(Operand),
}

/// A rule, as far as it has been matched.
struct Row<'a> {
    rule: &'a Rule,
    /// The constructor patterns that are left, from left to right, each with what it must match.
    pending: Vec<(Register, TermId)>,
    places: Places,
    /// The conditions that no guard has taken.
    conditions: &'a [Equation],
}

/// A node that has no code yet.
struct OpenNode<'a> {
    id: NodeId,
    /// There is at least one.
    rows: Vec<Row<'a>>,
    /// The first register that is not in use there.
    free: Register,
}

struct Compiler<'a, 'b, 'c> {
    writer: TemplateWriter<'a>,
    meter: &'b mut Meter<'c>,
    nodes: Vec<CodeNode>,
    /// The node that the next decision is for is last.
    open: Vec<OpenNode<'a>>,
    /// What is being checked, and so where a rejection points.
    place: Place,
}

impl Code {
    /// Compiles a well-formed problem of GORC, and puts its ground terms on the heap.
    pub fn new(
        problem: &Problem,
        trees: &[DecisionTree],
        heap: &mut Heap,
        meter: &mut Meter,
    ) -> Result<Code, Stop> {
        let mut compiler = Compiler {
            writer: TemplateWriter::new(problem, heap)
                .map_err(|halt| halt.at(Place::Claim, problem))?,
            meter,
            nodes: vec![CodeNode::Fail],
            open: Vec::new(),
            place: Place::Claim,
        };
        let code = compiler.program(trees);
        code.map_err(|halt| halt.at(compiler.place, problem))
    }

    #[inline(always)]
    pub fn node(&self, id: NodeId) -> Result<&CodeNode, Halt> {
        Ok(entry("node", &self.nodes, id.0 as usize)?)
    }
}

impl Cases {
    #[inline(always)]
    pub fn find(&self, constructor: SymbolId) -> Option<&Case> {
        if self.sorted.len() <= 8 {
            let mut cases = self.sorted.iter();
            return cases.find(|case| case.constructor == constructor);
        }
        let key = |case: &Case| case.constructor;
        let position = self.sorted.binary_search_by_key(&constructor, key).ok()?;
        self.sorted.get(position)
    }
}

impl<'a> Compiler<'a, '_, '_> {
    fn program(&mut self, trees: &[DecisionTree]) -> Result<Code, Halt> {
        let problem = self.writer.problem;
        let mut rules_by_symbol: Vec<Vec<&Rule>> = vec![Vec::new(); problem.symbols.len()];
        for rule in &problem.rules {
            let (function, _) = self.application(rule.left)?;
            if let Some(rules) = rules_by_symbol.get_mut(function.index()) {
                rules.push(rule);
            }
        }
        let functions = rules_by_symbol.iter().filter(|rules| !rules.is_empty());
        let expected = functions.clone().count();
        let found = trees.len();
        require!(
            expected == found,
            Reason::WrongTreeCount { expected, found }.into()
        );

        let mut roots = Vec::new();
        let mut trees = trees.iter().enumerate();
        for rules in &rules_by_symbol {
            if rules.is_empty() {
                roots.push(FAIL);
            } else if let Some((position, tree)) = trees.next() {
                self.place = Place::DecisionTree(position);
                roots.push(self.function(rules, tree)?);
            }
        }

        self.place = Place::Claim;
        let mut places = Places::new();
        let mut template = Template::new(Register(0));
        let equations = self.equations(&problem.goal, &mut places, &mut template)?;
        let mut unknowns: Vec<(VariableId, Register)> = places.into_iter().collect();
        unknowns.sort_by_key(|&(variable, _)| variable);
        Ok(Code {
            nodes: std::mem::take(&mut self.nodes),
            roots,
            goal: Body {
                builds: template.builds,
                equations,
            },
            unknowns,
        })
    }

    fn function(&mut self, rules: &[&'a Rule], tree: &[Decision]) -> Result<NodeId, Halt> {
        let mut rows = Vec::new();
        let mut arity = 0;
        for &rule in rules {
            let (_, patterns) = self.application(rule.left)?;
            arity = patterns.len();
            let mut row = Row {
                rule,
                pending: Vec::new(),
                places: Places::new(),
                conditions: &rule.conditions,
            };
            self.assign(&mut row, 0, patterns, Register(0))?;
            rows.push(row);
        }
        let root = self.open(rows, Register(0).after(arity)?)?;

        for decision in tree {
            let Some(node) = self.open.pop() else {
                return Err(Reason::TreeTooLong.into());
            };
            self.meter.work(8 * node.rows.len())?;
            let id = node.id;
            let first_subtree = self.open.len();
            let code = match decision {
                Decision::Inspect(pattern) => self.inspect(node, *pattern as usize)?,
                Decision::Guard => self.guard(node)?,
                Decision::Choose(lengths) => self.choose(node, lengths)?,
                Decision::Apply => self.apply(node)?,
            };
            if let Some(subtrees) = self.open.get_mut(first_subtree..) {
                subtrees.reverse();
            }
            if let Some(place) = self.nodes.get_mut(id.0 as usize) {
                *place = code;
            }
        }
        // An open node would fail, and so lose its rules.
        require!(self.open.is_empty(), Reason::TreeTooShort.into());
        Ok(root)
    }

    fn open(&mut self, rows: Vec<Row<'a>>, free: Register) -> Result<NodeId, Halt> {
        let id = NodeId(position(self.nodes.len())?);
        self.nodes.push(CodeNode::Fail);
        self.open.push(OpenNode { id, rows, free });
        Ok(id)
    }

    fn inspect(&mut self, node: OpenNode<'a>, pattern: usize) -> Result<CodeNode, Halt> {
        let first = entry("rule", &node.rows, 0)?;
        let &(register, _) = entry("constructor pattern", &first.pending, pattern)?;

        let mut groups: Vec<(SymbolId, usize, Vec<Row>)> = Vec::new();
        let mut group_of: HashMap<SymbolId, usize> = HashMap::new();
        for mut row in node.rows {
            self.meter.work(row.pending.len())?;
            // A rule with a variable here applies even if the argument has no value, and to every
            // constructor. Evaluating or narrowing the argument would lose solutions.
            let Some(position) = row.pending.iter().position(|&(own, _)| own == register) else {
                let left = row.rule.left;
                return Err(Reason::NotDemanded { left }.into());
            };
            let (_, pattern) = row.pending.remove(position);
            let (constructor, parts) = self.application(pattern)?;
            self.assign(&mut row, position, parts, node.free)?;

            let group = *group_of.entry(constructor).or_insert(groups.len());
            match groups.get_mut(group) {
                Some((_, _, rows)) => rows.push(row),
                None => groups.push((constructor, parts.len(), vec![row])),
            }
        }

        let mut in_order = Vec::new();
        for (constructor, arity, rows) in groups {
            in_order.push(Case {
                constructor,
                arity,
                next: self.open(rows, node.free.after(arity)?)?,
            });
        }
        let mut sorted = in_order.clone();
        sorted.sort_by_key(|case| case.constructor);
        let cases = Cases { in_order, sorted };
        Ok(CodeNode::Inspect { register, cases })
    }

    /// Notes that `patterns` must match the registers from `first` on. The constructor patterns go at
    /// `position` among those that are pending.
    fn assign(
        &self,
        row: &mut Row,
        position: usize,
        patterns: &[TermId],
        first: Register,
    ) -> Result<(), Halt> {
        let mut later = row.pending.split_off(position.min(row.pending.len()));
        for (offset, &pattern) in patterns.iter().enumerate() {
            let register = first.after(offset)?;
            match self.writer.parts(pattern)? {
                // Patterns are linear, so the variable has no place yet.
                (Head::Variable(variable), _) => _ = row.places.insert(variable, register),
                _ => row.pending.push((register, pattern)),
            }
        }
        row.pending.append(&mut later);
        Ok(())
    }

    fn guard(&mut self, mut node: OpenNode<'a>) -> Result<CodeNode, Halt> {
        let mut common: Option<(Template, Operand)> = None;
        for row in &mut node.rows {
            let left = row.rule.left;
            let Some((term, constant)) = self.take_guard(row) else {
                return Err(Reason::NoGuard { left }.into());
            };
            let mut template = Template::new(node.free);
            let operand = self.write(term, &mut row.places, &mut template)?;
            // Such a variable would be another unknown here than in the rest of its rule.
            require!(
                !template.builds.contains(&Build::Unknown),
                Reason::GuardNotMatched { term }.into()
            );
            row.pending.insert(0, (template.free, constant));
            match &common {
                None => common = Some((template, operand)),
                Some((first, first_operand)) => {
                    require!(
                        first.builds == template.builds && *first_operand == operand,
                        Reason::GuardsDiffer { term }.into()
                    );
                }
            }
        }
        let (template, term) = common.ok_or_else(|| no_such("rule", 0))?;
        Ok(CodeNode::Guard {
            builds: template.builds,
            term,
            next: self.open(node.rows, template.free.after(1)?)?,
        })
    }

    /// Takes the next condition if it compares a term with a constant, and returns those two. If both
    /// sides are constants, the left one is the term.
    fn take_guard(&self, row: &mut Row<'a>) -> Option<(TermId, TermId)> {
        let (condition, others) = row.conditions.split_first()?;
        row.conditions = others;
        if self.is_constant(condition.right) {
            Some((condition.left, condition.right))
        } else if self.is_constant(condition.left) {
            Some((condition.right, condition.left))
        } else {
            None
        }
    }

    fn is_constant(&self, term: TermId) -> bool {
        self.writer.ground(term).is_some() && matches!(self.writer.parts(term), Ok((_, [])))
    }

    fn choose(&mut self, node: OpenNode<'a>, lengths: &[u32]) -> Result<CodeNode, Halt> {
        let total: u64 = lengths.iter().copied().map(u64::from).sum();
        let rules = node.rows.len();
        require!(total == rules as u64, Reason::RulesLost { rules }.into());
        // So each node has fewer rules than the one above, and at least one.
        require!(
            lengths.len() >= 2 && !lengths.contains(&0),
            Reason::IdleChoice.into()
        );
        let mut rows = node.rows.into_iter();
        let mut alternatives = Vec::new();
        for &length in lengths {
            let run = rows.by_ref().take(length as usize).collect();
            alternatives.push(self.open(run, node.free)?);
        }
        Ok(CodeNode::Choose(alternatives))
    }

    fn apply(&mut self, mut node: OpenNode<'a>) -> Result<CodeNode, Halt> {
        let rules = node.rows.len();
        require!(rules == 1, Reason::RulesLost { rules }.into());
        let mut row = node.rows.pop().ok_or_else(|| no_such("rule", 0))?;
        if let Some(&(_, pattern)) = row.pending.first() {
            return Err(Reason::NotMatched { pattern }.into());
        }

        let mut template = Template::new(node.free);
        let equations = self.equations(row.conditions, &mut row.places, &mut template)?;
        let right = row.rule.right;
        let operand = self.write(right, &mut row.places, &mut template)?;
        let is_variable = matches!(self.writer.parts(right)?, (Head::Variable(_), _));
        let outcome = if is_variable || self.writer.ground(right).is_some() {
            Outcome::Existing(operand)
        } else {
            // The root was written last. It needs no cell of its own, since it takes the call's.
            let root = template.builds.pop();
            Outcome::New(root.ok_or_else(|| no_such("term", right.index()))?)
        };
        let builds = template.builds;
        Ok(CodeNode::Apply(Body { builds, equations }, outcome))
    }

    fn equations(
        &mut self,
        equations: &[Equation],
        places: &mut Places,
        template: &mut Template,
    ) -> Result<Vec<(Operand, Operand)>, Halt> {
        let mut operands = Vec::new();
        for equation in equations {
            let left = self.write(equation.left, places, template)?;
            let right = self.write(equation.right, places, template)?;
            operands.push((left, right));
        }
        Ok(operands)
    }

    fn write(
        &mut self,
        term: TermId,
        places: &mut Places,
        template: &mut Template,
    ) -> Result<Operand, Halt> {
        self.writer.write(term, places, template, self.meter)
    }

    /// The symbol and the arguments of a term that is no variable.
    fn application(&self, term: TermId) -> Result<(SymbolId, &'a [TermId]), Halt> {
        match self.writer.parts(term)? {
            (Head::Symbol(symbol), arguments) => Ok((symbol, arguments)),
            _ => Err(Reason::WrongHead { term }.into()),
        }
    }
}
