//! The goal under search, with the derivation that led to it. Steps are applied and undone in place.

use std::ops::Range;
use std::rc::Rc;

use crate::step::Edit;
use crate::terms::Slot;
use crate::{Equation, EquationId, Place, Program, Step, Store, Term};

/// The end of the ring of open equations. Entry `i + 1` of `links` belongs to equation `i`.
const END: u32 = 0;

/// The neighbours of an entry in the ring.
#[derive(Clone, Copy)]
struct Links {
    previous: u32,
    next: u32,
}

impl Links {
    const DETACHED: Links = Links {
        previous: END,
        next: END,
    };
}

/// A goal of the search tree: the step that led to it, and the goal before.
pub(crate) struct Ancestor {
    parent: Option<Rc<Ancestor>>,
    depth: u32,
    /// How many steps had been applied, anywhere in the tree, when this one was.
    serial: u32,
    pub(crate) step: Step,
}

impl Drop for Ancestor {
    /// Without recursion, since derivations are millions of steps long.
    fn drop(&mut self) {
        let mut parent = self.parent.take();
        while let Some(mut node) = parent.and_then(Rc::into_inner) {
            parent = node.parent.take();
        }
    }
}

/// A place in the search tree, to which a goal can return.
#[derive(Clone, Default)]
pub(crate) struct Bookmark(Option<Rc<Ancestor>>);

impl Bookmark {
    pub(crate) fn depth(&self) -> usize {
        self.0.as_ref().map_or(0, |node| node.depth as usize)
    }
}

struct Entry {
    /// The depth of the goal in which it arose.
    depth: u32,
    /// Its position in the initial goal, or else among the edits of the step that led there.
    position: u32,
    /// The equations that replaced it, once it has been selected.
    children: Option<Range<u32>>,
}

/// A sequence of equations, and the substitution computed on the way to it.
pub struct Goal {
    program: Rc<Program>,
    store: Store,
    initial_equations: Vec<Equation>,
    /// Every equation that has arisen on the way here, by number.
    entries: Vec<Entry>,
    /// An entry that is taken out keeps its own, which is how it gets back in.
    links: Vec<Links>,
    derivation: Vec<Rc<Ancestor>>,
    /// What the edits `Promote`, `Note` and `Strict` overwrote, a number for each. Undoing takes them off in reverse.
    trail: Vec<u32>,
    version: u64,
    /// How many steps have been applied, those that were undone included.
    applied: u32,
    /// The number of equations of the initial goal.
    pub(crate) initial: u32,
}

impl Goal {
    pub(crate) fn new(program: Rc<Program>, equations: Vec<Equation>) -> Goal {
        let slot = |&x: &narrowcert_kernel::VariableId| {
            Slot::new(program.problem().variables[x.index()].ty, Some(x))
        };
        let store = Store {
            slots: program.unknowns().iter().map(slot).collect(),
        };
        let initial = equations.len() as u32;
        let mut goal = Goal {
            program,
            store,
            initial_equations: equations,
            entries: Vec::new(),
            links: vec![Links::DETACHED],
            derivation: Vec::new(),
            trail: Vec::new(),
            version: 0,
            applied: 0,
            initial,
        };
        for position in 0..initial {
            goal.insert(0, position, END);
        }
        goal
    }

    /// The program.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The variables and their values.
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// An equation that is in the goal or once was.
    pub fn equation(&self, id: EquationId) -> &Equation {
        let Entry {
            depth, position, ..
        } = self.entries[id.0 as usize];
        if depth == 0 {
            return &self.initial_equations[position as usize];
        }
        match &self.step(depth as usize - 1).edits[position as usize] {
            Edit::Add(equation, _) => equation,
            _ => unreachable!("an entry names the edit that has added it"),
        }
    }

    /// The sides of an equation, each with no bound variable at its root.
    #[inline]
    pub fn sides(&self, id: EquationId) -> (Term, Term) {
        let equation = self.equation(id);
        (
            self.store.root(&equation.left),
            self.store.root(&equation.right),
        )
    }

    /// Whether an equation is in the goal.
    pub fn is_open(&self, id: EquationId) -> bool {
        self.entries
            .get(id.0 as usize)
            .is_some_and(|entry| entry.children.is_none())
    }

    fn follow(&self, direction: fn(Links) -> u32) -> impl Iterator<Item = EquationId> {
        let next = move |&link: &u32| {
            Some(direction(self.links[link as usize])).filter(|&next| next != END)
        };
        std::iter::successors(next(&END), next).map(|link| EquationId(link - 1))
    }

    /// The equations from left to right.
    pub fn open(&self) -> impl Iterator<Item = EquationId> {
        self.follow(|links| links.next)
    }

    /// The equations from right to left.
    pub fn open_reversed(&self) -> impl Iterator<Item = EquationId> {
        self.follow(|links| links.previous)
    }

    /// The steps from the initial goal to this one.
    pub fn derivation(&self) -> impl DoubleEndedIterator<Item = &Step> + ExactSizeIterator {
        self.derivation.iter().map(|node| &node.step)
    }

    /// The step at a position of the derivation, counted from 0.
    pub fn step(&self, position: usize) -> &Step {
        &self.derivation[position].step
    }

    /// The number of steps from the initial goal.
    pub fn depth(&self) -> usize {
        self.derivation.len()
    }

    /// The number in the search tree of this goal's ancestor at a depth. The initial goal's is 0.
    pub fn serial(&self, depth: usize) -> u32 {
        self.derivation
            .get(depth.wrapping_sub(1))
            .map_or(0, |node| node.serial)
    }

    /// The number of equations that have arisen.
    pub(crate) fn created(&self) -> u32 {
        self.entries.len() as u32
    }

    /// The equations that replaced one that has been selected.
    pub fn children(&self, id: EquationId) -> Range<u32> {
        self.entries[id.0 as usize]
            .children
            .clone()
            .unwrap_or_default()
    }

    /// Whether any of these equations, or a descendant, is in the goal.
    pub fn has_descendant_of(&self, equations: Range<u32>) -> bool {
        let mut pending = vec![equations];
        while let Some(range) = pending.pop() {
            for entry in &self.entries[range.start as usize..range.end as usize] {
                let Some(children) = &entry.children else {
                    return true;
                };
                pending.push(children.clone());
            }
        }
        false
    }

    /// A number that stays the same for as long as steps only remove equations.
    pub fn version(&self) -> u64 {
        self.version
    }

    fn unlink(&mut self, link: u32) {
        let Links { previous, next } = self.links[link as usize];
        self.links[previous as usize].next = next;
        self.links[next as usize].previous = previous;
    }

    fn relink(&mut self, link: u32) {
        let Links { previous, next } = self.links[link as usize];
        self.links[previous as usize].next = link;
        self.links[next as usize].previous = link;
    }

    fn link_before(&mut self, link: u32, next: u32) {
        self.links[link as usize] = Links {
            previous: self.links[next as usize].previous,
            next,
        };
        self.relink(link);
    }

    fn insert(&mut self, depth: u32, position: u32, next: u32) {
        self.entries.push(Entry {
            depth,
            position,
            children: None,
        });
        self.links.push(Links::DETACHED);
        self.link_before(self.entries.len() as u32, next);
    }

    /// Applies a step that was offered for this goal.
    pub(crate) fn apply(&mut self, step: Step) {
        let depth = self.derivation.len() as u32 + 1;
        self.applied = self.applied.wrapping_add(1);
        self.enter(Rc::new(Ancestor {
            parent: self.derivation.last().cloned(),
            depth,
            serial: self.applied,
            step,
        }));
    }

    fn enter(&mut self, node: Rc<Ancestor>) {
        let selected = node.step.selected.0;
        let first = self.created();
        // The last equation that this step has put in front.
        let mut front = END;
        for (position, edit) in (0..).zip(&node.step.edits) {
            if !matches!(edit, Edit::Bind { hidden: true, .. }) {
                self.version += 1;
            }
            match *edit {
                Edit::Variable(ty, namesake) => self.store.slots.push(Slot::new(ty, namesake)),
                Edit::Bind {
                    variable,
                    ref value,
                    ..
                }
                | Edit::Shorten {
                    variable,
                    new: ref value,
                    ..
                } => {
                    self.store.slots[variable.index()].value = Some(value.clone());
                }
                Edit::Add(_, Place::Here) => self.insert(node.depth, position, selected + 1),
                Edit::Add(_, Place::Back) => self.insert(node.depth, position, END),
                Edit::Add(_, Place::Front) => {
                    self.insert(node.depth, position, self.links[front as usize].next);
                    front = self.created();
                }
                Edit::Promote(EquationId(id)) => {
                    self.trail.push(self.links[id as usize + 1].next);
                    self.unlink(id + 1);
                    self.link_before(id + 1, self.links[END as usize].next);
                }
                Edit::Note(variable, note) => {
                    let old = std::mem::replace(&mut self.store.slots[variable.index()].note, note);
                    self.trail.push(old.unwrap_or(u32::MAX));
                }
                Edit::Strict(variable, bits) => {
                    let strict = &mut self.store.slots[variable.index()].strict;
                    self.trail.push(*strict);
                    *strict |= bits;
                }
            }
        }
        self.unlink(selected + 1);
        self.entries[selected as usize].children = Some(first..self.created());
        self.derivation.push(node);
    }

    /// Takes back the last step, if there is one.
    pub(crate) fn undo(&mut self) {
        let Some(node) = self.derivation.pop() else {
            return;
        };
        self.version += 1;
        self.entries[node.step.selected.0 as usize].children = None;
        self.relink(node.step.selected.0 + 1);
        for edit in node.step.edits.iter().rev() {
            match *edit {
                Edit::Variable(..) => {
                    self.store.slots.pop();
                }
                Edit::Bind { variable, .. } => self.store.slots[variable.index()].value = None,
                Edit::Shorten {
                    variable, ref old, ..
                } => self.store.slots[variable.index()].value = Some(old.clone()),
                Edit::Add(..) => {
                    self.unlink(self.created());
                    self.links.pop();
                    self.entries.pop();
                }
                Edit::Promote(EquationId(id)) => {
                    let next = self.trail.pop().unwrap_or(END);
                    self.unlink(id + 1);
                    self.link_before(id + 1, next);
                }
                Edit::Note(variable, _) => {
                    self.store.slots[variable.index()].note =
                        self.trail.pop().filter(|&old| old != u32::MAX);
                }
                Edit::Strict(variable, _) => {
                    self.store.slots[variable.index()].strict = self.trail.pop().unwrap_or(0);
                }
            }
        }
    }

    pub(crate) fn rewind(&mut self, depth: usize) {
        while self.depth() > depth {
            self.undo();
        }
    }

    pub(crate) fn bookmark(&self) -> Bookmark {
        Bookmark(self.derivation.last().cloned())
    }

    /// Goes back to the last goal on the way here that has a bookmark at it or below it.
    pub(crate) fn retreat(&mut self) {
        while self
            .derivation
            .last()
            .is_some_and(|node| Rc::strong_count(node) == 1)
        {
            self.undo();
        }
    }

    /// After a [`retreat`](Self::retreat), whether no other bookmark is at this one or below it.
    pub(crate) fn is_deserted(&self, bookmark: &Bookmark) -> bool {
        let is_here = |node| {
            self.derivation
                .last()
                .is_some_and(|last| Rc::ptr_eq(last, node))
        };
        bookmark
            .0
            .as_ref()
            .is_some_and(|node| Rc::strong_count(node) == 1 + usize::from(is_here(node)))
    }

    /// Moves through the search tree to a bookmark, and returns the number of steps undone and redone.
    pub(crate) fn go_to(&mut self, bookmark: &Bookmark) -> usize {
        let on_path = |node: &Rc<Ancestor>| {
            self.derivation
                .get(node.depth as usize - 1)
                .is_some_and(|here| Rc::ptr_eq(here, node))
        };
        let ancestors = std::iter::successors(bookmark.0.as_ref(), |node| node.parent.as_ref());
        let missing: Vec<&Rc<Ancestor>> = ancestors.take_while(|node| !on_path(node)).collect();
        let common = bookmark.depth() - missing.len();
        let distance = self.depth() - common + missing.len();
        self.rewind(common);
        for node in missing.into_iter().rev() {
            self.enter(node.clone());
        }
        distance
    }
}
