//! A stack that can go back to an earlier state, in time proportional to what has changed.

use super::output::Halt;
use crate::reason::entry;

pub(super) struct Stack<T> {
    items: Vec<T>,
    /// The items below this position have been there since the last mark.
    floor: usize,
    /// The items that were popped from below the floor, in the order in which they went.
    popped: Vec<T>,
}

#[derive(Clone, Copy)]
pub(super) struct StackMark {
    floor: usize,
    popped: usize,
}

impl<T: Copy> Stack<T> {
    pub fn new() -> Stack<T> {
        Stack {
            items: Vec::new(),
            floor: 0,
            popped: Vec::new(),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub fn get(&self, position: usize) -> Result<T, Halt> {
        Ok(*entry("register", &self.items, position)?)
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let item = self.items.pop()?;
        if self.items.len() < self.floor {
            self.floor = self.items.len();
            self.popped.push(item);
        }
        Some(item)
    }

    #[inline]
    pub fn truncate(&mut self, length: usize) {
        while self.floor > length {
            self.pop();
        }
        self.items.truncate(length);
    }

    /// The items that have been pushed since the last mark.
    pub fn recent(&mut self) -> &mut [T] {
        self.items.get_mut(self.floor..).unwrap_or_default()
    }

    pub fn mark(&mut self) -> StackMark {
        let mark = StackMark {
            floor: self.floor,
            popped: self.popped.len(),
        };
        self.floor = self.items.len();
        mark
    }

    /// Goes back to the state just before the last mark, which is `mark`.
    pub fn restore(&mut self, mark: StackMark) {
        self.items.truncate(self.floor);
        while self.popped.len() > mark.popped {
            self.items.extend(self.popped.pop());
        }
        self.floor = mark.floor;
    }
}
