//! The order and the tables of a model. Its elements are `e0`, `e1`, …, so that none reads as a numeral.

use narrowcert_kernel::Problem;
use narrowcert_kernel::refutation::{Model, table_arities};
use narrowcert_syntax::quote;

use super::layout::Block;

/// How many rows of a table are shown.
const ROWS: usize = 64;

fn element(position: usize) -> String {
    format!("e{position}")
}

/// The model has been checked.
pub(super) fn blocks(problem: &Problem, model: &Model) -> Vec<Block> {
    let size = model.order.len();
    let mut blocks = vec![Block::Sentence(order(model))];
    let mut constants = Vec::new();
    let mut grids = Vec::new();
    for (position, (table, arity)) in model.tables.iter().zip(table_arities(problem)).enumerate() {
        let symbol = problem.symbols.get(position);
        let name = symbol.map(|symbol| quote(&symbol.name));
        let call = |arguments: &[String]| match &name {
            Some(name) if arguments.is_empty() => name.to_string(),
            Some(name) => format!("{name}({})", arguments.join(", ")),
            None => arguments.join(" "),
        };
        if table.iter().all(|value| *value == table[0]) {
            let anything = vec!["_".to_owned(); arity];
            constants.push(format!(
                "{} = {}",
                call(&anything),
                element(table[0] as usize)
            ));
            continue;
        }

        // A column for each value of the last argument, and a row for each tuple of the others.
        let mut rows = vec![vec!["X".to_owned()]];
        rows[0].extend((0..size).map(element));
        for (mut index, values) in table.chunks(size).enumerate().take(ROWS) {
            let mut arguments = vec!["X".to_owned(); arity];
            for argument in arguments.iter_mut().rev().skip(1) {
                *argument = element(index % size);
                index /= size;
            }
            let mut row = vec![call(&arguments)];
            row.extend(values.iter().map(|&value| element(value as usize)));
            rows.push(row);
        }
        grids.push(Block::Table(rows));
        if let Some(more @ 1..) = (table.len() / size).checked_sub(ROWS) {
            grids.push(Block::Sentence(format!(
                "The certificate has {more} more rows."
            )));
        }
    }
    blocks.push(Block::Code(constants));
    blocks.extend(grids);
    blocks
}

fn order(model: &Model) -> String {
    let elements: Vec<String> = (0..model.order.len()).map(element).collect();
    let mut pairs = Vec::new();
    for (upper, others) in model.order.iter().enumerate() {
        for &lower in others {
            pairs.push(format!(
                "{} ≥ {}",
                elements[upper], elements[lower as usize]
            ));
        }
    }
    let elements = elements.join(", ");
    if pairs.is_empty() {
        return format!("The elements are {elements}, and each is ≥ only itself.");
    }
    format!(
        "The elements are {elements}. Each is ≥ itself, and {}.",
        pairs.join(", ")
    )
}
