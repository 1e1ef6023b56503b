//! Search trees as an outline that unfolds.

use std::collections::BTreeMap;

use narrowcert_syntax::Numerals;
use serde_json::{Value, json};

use super::{markup, page, plain, program_list};
use crate::SearchTree;
use crate::set_tree::{Ending, SetNode, SetTree};

impl SearchTree {
    /// A page with these trees, one below the other.
    pub fn to_html(trees: &[SearchTree], numerals: Option<&Numerals>) -> String {
        let data: Vec<Value> = trees
            .iter()
            .map(|tree| data(&SetTree::new(tree, numerals)))
            .collect();
        page(
            "Search tree",
            "<main id=\"trees\"></main>\n",
            &data,
            include_str!("tree.js"),
        )
    }
}

fn data(tree: &SetTree) -> Value {
    let mut statements: BTreeMap<String, String> = BTreeMap::new();
    let row = |node: &SetNode| {
        let rule = markup(&node.rule);
        statements
            .entry(rule.clone())
            .or_insert_with(|| plain(&node.statement));
        let (ending, note) = match &node.ending {
            None => ("", String::new()),
            Some((Ending::Solved, line)) => ("solved", markup(line)),
            Some((Ending::Failed, line)) => ("failed", markup(line)),
            Some((Ending::CutOff, line)) => ("cut", markup(line)),
        };
        json!([
            node.parent,
            rule,
            markup(&node.bindings),
            markup(&node.goal),
            ending,
            note
        ])
    };
    let nodes: Vec<Value> = tree.nodes.iter().map(row).collect();
    let abbreviations: Vec<String> = tree.abbreviations.iter().map(markup).collect();
    json!({"calculus": plain(&tree.calculus), "program": program_list(&tree.program, true), "nodes": nodes, "statements": statements, "where": abbreviations})
}
