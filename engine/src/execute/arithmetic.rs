//! The instructions for packed integers.

use super::{Flow, Processor};
use crate::code::{Arithmetic, Label, Operand, Register};
use crate::integers::packed;
use crate::machine::{Resolved, Stop};
use crate::word::{Address, Header, Word};

impl<const FEW: bool> Processor<'_, FEW> {
    #[inline(always)]
    pub(super) fn number(&self, node: Address) -> i64 {
        let [_, high, low] = *self.words(node);
        Word::number(high, low)
    }

    #[inline(always)]
    fn new_node<const N: usize>(&mut self, words: [Word; N]) -> Result<Address, Stop> {
        let node = self.allocate(N)?;
        self.heap[node.index()..node.index() + N].copy_from_slice(&words);
        Ok(node)
    }

    /// Puts into a register the constructor that a packed node stands for. The instruction then runs again.
    #[inline(always)]
    pub(super) fn unpack(&mut self, register: Register, term: Resolved) -> Flow {
        let integers = self.integers.expect("the code packs integers");
        let (root, digits) = integers.unfold(term.header, self.number(term.node));
        let root = Header::constructor(root).with_ground().word();
        let node = match digits {
            None => self.new_node([root])?,
            Some(digits) => {
                let [header, high, low] = packed(Header::DIGITS, digits);
                self.new_node([root, self.top.plus(2).word(), header, high, low])?
            }
        };
        self.set(register, node.word());
        Ok(())
    }

    #[inline(always)]
    pub(super) fn operand(&mut self, register: Register, site: Header, rules: Label) -> Flow {
        let term = self.resolve(self.get(register).address());
        if term.header.is_call() {
            // The frame comes back to this instruction.
            self.push_frame(site, term.node)?;
            return self.enter(term);
        }
        if term.header != Header::INTEGER {
            self.next = rules;
            return Ok(());
        }
        self.set(register, term.node.word());
        self.advance()
    }

    /// The node for the result, if the operands are packed and the result can be.
    #[inline(always)]
    fn result(&mut self, arithmetic: &Arithmetic) -> Result<Option<Address>, Stop> {
        let left = self.resolve(self.address(arithmetic.operands[0]));
        let right = self.resolve(self.address(arithmetic.operands[1]));
        if left.header != Header::INTEGER || right.header != Header::INTEGER {
            return Ok(None);
        }
        let operation = arithmetic.operation;
        match operation.apply(self.number(left.node), self.number(right.node)) {
            None => Ok(None),
            Some(order) if operation.is_comparison() => {
                Ok(Some(arithmetic.verdicts[order as usize]))
            }
            Some(number) => self.new_node(packed(Header::INTEGER, number)).map(Some),
        }
    }

    #[inline(always)]
    pub(super) fn calculate(&mut self, arithmetic: &Arithmetic) -> Flow {
        match self.result(arithmetic)? {
            Some(result) => self.give(result),
            None => self.advance(),
        }
    }

    #[inline(always)]
    pub(super) fn foresee(
        &mut self,
        register: Register,
        function: Header,
        arithmetic: &Arithmetic,
    ) -> Flow {
        let node = match self.result(arithmetic)? {
            Some(result) => result,
            None => {
                // A call with one operand leaves a word that nothing refers to.
                let [left, right] = arithmetic.operands.map(|operand| self.value(operand));
                self.new_node([function.word(), left, right])?
            }
        };
        self.set(register, node.word());
        self.advance()
    }

    #[inline(always)]
    pub(super) fn look_up(
        &mut self,
        register: Register,
        function: Header,
        operand: Operand,
        rows: &[(Header, Address)],
    ) -> Flow {
        let argument = self.resolve(self.address(operand));
        let node = match rows
            .iter()
            .find(|row| row.0 == argument.header.with_ground())
        {
            Some(&(_, result)) => result,
            None => self.new_node([function.word(), argument.node.word()])?,
        };
        self.set(register, node.word());
        self.advance()
    }
}
