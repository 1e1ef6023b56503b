//! Definitional trees as an outline, as `case` expressions (Hanus and Prehofer 1999, §3.2), and as a drawing.

use std::fmt::{self, Write};
use std::rc::Rc;

use narrowcert::calculi::{self, Options, Property, TreeView, definitional_trees};
use narrowcert::kernel::{Dialect, Problem, SymbolId};
use narrowcert::syntax::{Printer, Program};
use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, NodeIndex};

use crate::output::Failure;

/// How many of the rules in conflict are shown.
const CONFLICTS: usize = 8;

const DEFAULTS: &str = r#"    node [shape=box, fontname="Helvetica"]
    edge [fontname="Helvetica"]
"#;

/// The nodes of a tree, or the rules that have none.
type Tree = Result<Vec<TreeView>, Vec<u32>>;

pub struct Trees<'a> {
    file: &'a Program,
    trees: Vec<(SymbolId, Tree)>,
    problem: Problem,
}

impl<'a> Trees<'a> {
    /// An applicative program is read as a higher-order one.
    pub fn of(file: &'a Program, program: &calculi::Program) -> Result<Trees<'a>, Failure> {
        let none = |why: &str| Failure(format!("no definitional trees: {why}"));
        let typed;
        let program = if program.problem().dialect == Dialect::Applicative {
            let elaborated = file
                .elaborate(None, Some(Dialect::HigherOrder))
                .map_err(|error| none(error.message()))?;
            typed = calculi::Program::new(Rc::new(elaborated.problem), &Options::default());
            &typed
        } else {
            program
        };
        for property in [
            Property::LeftLinear,
            Property::ConstructorBased,
            Property::FullyExtended,
        ] {
            property.check(program).map_err(|why| none(&why.message))?;
        }
        let (trees, problem) = definitional_trees(program);
        Ok(Trees {
            file,
            trees,
            problem,
        })
    }

    fn printer(&self) -> Printer<'_> {
        Printer::new(&self.problem)
            .numerals(self.file.numerals())
            .budget(80)
    }

    /// A leaf's right-hand sides, as alternatives.
    fn alternatives(&self, node: &TreeView) -> String {
        let side = |&(rule, right): &(usize, _)| {
            let condition = if self.problem.rules[rule].conditions.is_empty() {
                ""
            } else {
                " if …"
            };
            format!("{}{condition}", self.printer().term(right))
        };
        node.rules.iter().map(side).collect::<Vec<_>>().join(" ? ")
    }

    fn conflict(&self, rules: &[u32]) -> Vec<String> {
        let line = |&rule: &u32| {
            format!(
                "rule {}: {}",
                rule + 1,
                self.printer().rule(&self.problem.rules[rule as usize])
            )
        };
        let mut lines: Vec<String> = rules.iter().take(CONFLICTS).map(line).collect();
        if rules.len() > CONFLICTS {
            lines.push("…".to_owned());
        }
        lines
    }

    pub fn text(&self) -> String {
        let printer = self.printer();
        let mut text = String::new();
        for (symbol, tree) in &self.trees {
            let name = &self.problem.symbols[symbol.index()].name;
            let nodes = match tree {
                Ok(nodes) => nodes,
                Err(rules) => {
                    let _ = writeln!(
                        text,
                        "\n{name} has no definitional tree: no position is inspected by all of"
                    );
                    text.extend(
                        self.conflict(rules)
                            .into_iter()
                            .map(|line| format!("  {line}\n")),
                    );
                    continue;
                }
            };
            let mut outline = String::new();
            let mut cases = String::new();
            for node in nodes {
                let indent = "  ".repeat(node.depth.min(40) + 1);
                let pattern = printer.term(node.pattern);
                let selector = node.selector.map_or(format!("{pattern} ->"), |selector| {
                    format!("{} :", printer.term(selector))
                });
                let numbers: Vec<String> = node
                    .rules
                    .iter()
                    .map(|rule| (rule.0 + 1).to_string())
                    .collect();
                let (role, body) = match node.inspects.map(|variable| printer.term(variable)) {
                    Some(variable) => (
                        format!("    % branch on {variable}"),
                        format!("case {variable} of"),
                    ),
                    None => (
                        format!(
                            " -> {}    % rule {}",
                            self.alternatives(node),
                            numbers.join(", ")
                        ),
                        self.alternatives(node),
                    ),
                };
                let _ = writeln!(outline, "{indent}{pattern}{role}");
                let _ = writeln!(cases, "{indent}{selector} {body}");
            }
            let _ = write!(
                text,
                "\ndefinitional tree of {name}\n{outline}as one rule\n{cases}"
            );
        }
        text
    }

    pub fn dot(&self) -> String {
        let mut graph = DiGraph::new();
        for (_, tree) in &self.trees {
            match tree {
                Ok(nodes) => self.draw(nodes, &mut graph),
                Err(rules) => {
                    let label = format!("no tree\n{}\n", self.conflict(rules).join("\n"));
                    graph.add_node(Drawn::new(&label, "color=red"));
                }
            }
        }
        let content = Dot::with_attr_getters(
            &graph,
            &[Config::GraphContentOnly],
            &|_, edge| edge.weight().style.to_owned(),
            &|_, (_, node)| node.style.to_owned(),
        );
        format!("digraph trees {{\n{DEFAULTS}{content}}}\n")
    }

    fn draw(&self, nodes: &[TreeView], graph: &mut DiGraph<Drawn, Drawn>) {
        let printer = self.printer();
        // The branches above the node, each with the variable that it inspects.
        let mut above: Vec<(NodeIndex, String)> = Vec::new();
        for node in nodes {
            above.truncate(node.depth);
            let pattern = printer.term(node.pattern);
            let drawn = graph.add_node(match node.inspects {
                Some(_) => Drawn::new(&pattern, "style=rounded"),
                None => Drawn::new(&format!("{pattern} → {}", self.alternatives(node)), ""),
            });
            if let (Some((parent, variable)), Some(selector)) = (above.last(), node.selector) {
                let label = format!(" {variable} = {} ", printer.term(selector));
                graph.add_edge(*parent, drawn, Drawn::new(&label, ""));
            }
            if let Some(variable) = node.inspects {
                above.push((drawn, printer.term(variable)));
            }
        }
    }
}

/// A node or an edge of the drawing.
struct Drawn {
    label: String,
    style: &'static str,
}

impl Drawn {
    fn new(label: &str, style: &'static str) -> Drawn {
        Drawn {
            // Graphviz reads entities in every string.
            label: label.replace('&', "&amp;"),
            style,
        }
    }
}

impl fmt::Display for Drawn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.label)
    }
}
