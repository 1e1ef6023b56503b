//! Writes the values of variables from the heap into the kernel's tables.

use narrowcert_driver::{Program, invented_name};
use narrowcert_kernel::{Head, TermId, TypeId, Variable, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::machine::{Machine, Resolved};
use crate::table::TermTable;
use crate::word::{Address, Header};

pub(crate) struct Exporter<'a> {
    program: &'a Program,
    machine: &'a Machine,
    pub table: TermTable,
    /// The term for each node that has been written.
    written: FxHashMap<Address, TermId>,
    /// For each constructor that has been met, the types of its arguments.
    argument_types: FxHashMap<Header, Vec<TypeId>>,
    /// The names of the goal's variables.
    taken: FxHashSet<&'a str>,
    /// How many names have been made up.
    invented: usize,
}

impl<'a> Exporter<'a> {
    pub fn new(program: &'a Program, machine: &'a Machine) -> Exporter<'a> {
        Exporter::into_table(program, machine, TermTable::new(program.problem().clone()))
    }

    /// Writes into a table that has the program's problem.
    pub fn into_table(
        program: &'a Program,
        machine: &'a Machine,
        table: TermTable,
    ) -> Exporter<'a> {
        let problem = program.problem();
        let names = program
            .unknowns()
            .iter()
            .map(|x| problem.variables[x.index()].name.as_str());
        let mut exporter = Exporter {
            program,
            machine,
            table,
            written: FxHashMap::default(),
            argument_types: FxHashMap::default(),
            taken: names.collect(),
            invented: 0,
        };
        // Variables of the goal that have become one go by the name of the last.
        for (&unknown, &root) in program.unknowns().iter().zip(&machine.roots) {
            let value = machine.resolve(root);
            if value.header == Header::VARIABLE {
                let term = exporter.table.intern(Head::Variable(unknown), &[]);
                exporter.written.insert(value.node, term);
            }
        }
        exporter
    }

    /// The variables of the goal that are bound, with their values.
    pub fn answer(&mut self) -> Vec<(VariableId, TermId)> {
        let mut answer = Vec::new();
        for (root, &unknown) in self.program.unknowns().iter().enumerate() {
            let value = self.value(root, self.program.problem().variables[unknown.index()].ty);
            let (head, _) = self.table.get(value);
            if head != Head::Variable(unknown) {
                answer.push((unknown, value));
            }
        }
        answer
    }

    /// The value of the variable at this position among the machine's roots. It holds no call.
    pub fn value(&mut self, root: usize, ty: TypeId) -> TermId {
        let machine = self.machine;
        let mut pending = vec![(machine.roots[root], ty)];
        let mut arguments = Vec::new();
        while let Some(&(field, ty)) = pending.last() {
            let Resolved { node, header } = machine.resolve(field);
            if self.written.contains_key(&node) {
                pending.pop();
                continue;
            }
            if header.is_packed() {
                let numeral = self.numeral(header, machine.number(node));
                self.written.insert(node, numeral);
                continue;
            }
            arguments.clear();
            arguments.extend(
                machine
                    .arguments(node)
                    .map_while(|argument| self.term_at(argument)),
            );
            if arguments.len() < machine.arguments(node).len() {
                // The node stays pending, and has its turn again once its arguments are written.
                let types = self.argument_types(header).iter().copied();
                pending.extend(machine.arguments(node).zip(types).rev());
                continue;
            }
            let head = if header == Header::VARIABLE {
                self.new_variable(ty)
            } else {
                Head::Symbol(header.symbol())
            };
            self.written
                .insert(node, self.table.intern(head, &arguments));
        }
        self.term_at(machine.roots[root])
            .expect("the root has been written")
    }

    /// The term for a packed node. It is as deep as a word has bits.
    fn numeral(&mut self, header: Header, number: i64) -> TermId {
        let integers = self.machine.code.integers.as_ref();
        let (root, digits) = integers
            .expect("the code packs integers")
            .unfold(header, number);
        let digits = digits.map(|digits| self.numeral(Header::DIGITS, digits));
        self.table.intern(Head::Symbol(root), digits.as_slice())
    }

    fn term_at(&self, node: Address) -> Option<TermId> {
        self.written.get(&self.machine.resolve(node).node).copied()
    }

    fn argument_types(&mut self, constructor: Header) -> &[TypeId] {
        self.argument_types.entry(constructor).or_insert_with(|| {
            let (arguments, _) = self
                .program
                .split(self.program.symbol(constructor.symbol()).ty);
            arguments
        })
    }

    fn new_variable(&mut self, ty: TypeId) -> Head {
        let mut name = invented_name(&mut self.invented);
        while self.taken.contains(name.as_str()) {
            name = invented_name(&mut self.invented);
        }
        let variables = &mut self.table.problem.variables;
        variables.push(Variable { name, ty });
        Head::Variable(VariableId(variables.len() as u32 - 1))
    }
}
