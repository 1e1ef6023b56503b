//! Writes the values of variables from the heap into the kernel's tables.

use narrowcert_kernel::{Head, TermId, TypeId, Variable, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::machine::Machine;
use crate::table::Table;
use crate::word::{self, VARIABLE};
use narrowcert_driver::Program;
use narrowcert_driver::invented_name;

pub(crate) struct Exporter<'a> {
    program: &'a Program,
    machine: &'a Machine,
    pub table: Table,
    /// The term for each node that has been written.
    written: FxHashMap<u32, TermId>,
    argument_types: FxHashMap<u32, Vec<TypeId>>,
    /// The names of the goal's variables.
    taken: FxHashSet<&'a str>,
    invented: usize,
}

impl<'a> Exporter<'a> {
    pub fn new(program: &'a Program, machine: &'a Machine) -> Exporter<'a> {
        let (problem, written) = (program.problem(), FxHashMap::default());
        let taken = program
            .unknowns()
            .iter()
            .map(|x| problem.variables[x.index()].name.as_str())
            .collect();
        let (table, argument_types) = (Table::new(problem.clone()), FxHashMap::default());
        let mut exporter = Exporter {
            program,
            machine,
            table,
            written,
            argument_types,
            taken,
            invented: 0,
        };
        // Variables of the goal that have become one go by the name of the last.
        for (&unknown, &root) in program.unknowns().iter().zip(&machine.roots) {
            if let (node, VARIABLE, _) = machine.resolve(root) {
                exporter
                    .written
                    .insert(node, exporter.table.intern(Head::Variable(unknown), &[]));
            }
        }
        exporter
    }

    /// The variables of the goal that are bound, with their values.
    pub fn answer(&mut self) -> Vec<(VariableId, TermId)> {
        let mut answer = Vec::new();
        for (root, &unknown) in self.program.unknowns().iter().enumerate() {
            let value = self.value(root, self.program.problem().variables[unknown.index()].ty);
            answer.extend(
                (self.table.get(value).0 != Head::Variable(unknown)).then_some((unknown, value)),
            );
        }
        answer
    }

    /// The value of the variable at this position among the machine's roots. It holds no call.
    pub fn value(&mut self, root: usize, ty: TypeId) -> TermId {
        let machine = self.machine;
        let address = |field: u32| machine.resolve(field).0;
        let (mut pending, mut arguments) = (vec![(machine.roots[root], ty)], Vec::new());
        while let Some(&(field, ty)) = pending.last() {
            let (node, header, _) = machine.resolve(field);
            if self.written.contains_key(&node) {
                pending.pop();
                continue;
            }
            let fields = machine.fields(node);
            if fields
                .iter()
                .any(|&field| !self.written.contains_key(&address(field)))
            {
                let types = self.argument_types.entry(header);
                let types = types.or_insert_with(|| {
                    self.program
                        .split(self.program.symbol(word::symbol(header)).ty)
                        .0
                });
                pending.extend(fields.iter().copied().zip(types.iter().copied()).rev());
                continue;
            }
            let head = if header == VARIABLE {
                self.variable(ty)
            } else {
                Head::Symbol(word::symbol(header))
            };
            arguments.clear();
            arguments.extend(fields.iter().map(|&field| self.written[&address(field)]));
            self.written
                .insert(node, self.table.intern(head, &arguments));
        }
        self.written[&address(machine.roots[root])]
    }

    fn variable(&mut self, ty: TypeId) -> Head {
        let names = std::iter::repeat_with(|| invented_name(&mut self.invented));
        let name = { names }
            .find(|name| !self.taken.contains(name.as_str()))
            .unwrap_or_default();
        let variables = &mut self.table.problem.variables;
        variables.push(Variable { name, ty });
        Head::Variable(VariableId(variables.len() as u32 - 1))
    }
}
