//! Expression graphs as TikZ pictures, side by side.

use std::fmt::Write;

use super::math::formula;
use super::{Block, add_note, set};
use crate::Export;
use crate::program::Listing;
use crate::set_graph::{LEGEND, NODE_HEIGHT, SetGraph, TITLE};

/// The width of a row, the least width of a picture with its caption, and the height of a line, in em.
const ROW: f32 = 44.0;
const LEAST: f32 = 9.5;
const LINE: f32 = 1.4;

pub(crate) fn write_graphs(graphs: &[SetGraph], program: &Listing, export: &Export) -> String {
    let mut blocks = Vec::new();
    let mut rest = graphs;
    while !rest.is_empty() {
        let mut width = 0.0;
        let fits = |graph: &&SetGraph| {
            width += graph.width.max(LEAST) + 1.0;
            width <= ROW
        };
        let (first, others) = rest.split_at(rest.iter().take_while(fits).count().max(1));
        blocks.push(row(first, export.overlays));
        rest = others;
    }
    add_note(&mut blocks, LEGEND);
    set(
        program,
        vec![(TITLE.to_owned(), blocks)],
        export.standalone,
        export.overlays,
    )
}

fn row(graphs: &[SetGraph], overlays: bool) -> Block {
    let pictures = graphs.iter().map(|graph| {
        if overlays {
            format!("\\uncover<+->{{{}}}", picture(graph))
        } else {
            picture(graph)
        }
    });
    let tex = format!(
        "\\nctree{{{}}}\n",
        Vec::from_iter(pictures).join("\\quad\n")
    );
    let height = graphs.iter().map(|graph| graph.height).fold(0.0, f32::max);
    Block::new(tex, (height / LINE) as usize + 3)
}

fn picture(graph: &SetGraph) -> String {
    let mut tex = "\\begin{tikzpicture}[ncpicture, baseline=0pt]\n".to_owned();
    let middle = graph.width / 2.0;
    let caption = formula(&graph.caption);
    let _ = writeln!(
        tex,
        "\\node[ncstep, minimum width={LEAST}em] at ({middle:.2},-1) {{${caption}$}};"
    );
    for arrow in graph.arrows() {
        let [start, first, second, end] = arrow.map(|(x, y)| format!("({x:.2},{y:.2})"));
        let _ = writeln!(
            tex,
            "\\draw[->] {start} .. controls {first} and {second} .. {end};"
        );
    }
    for node in &graph.nodes {
        let style = if node.is_bare { "ncbare" } else { "ncnode" };
        let redex = if node.is_redex { ", ncredex" } else { "" };
        let shared = if node.is_shared { ", ncshared" } else { "" };
        let _ = writeln!(
            tex,
            "\\node[{style}{redex}{shared}, minimum size={NODE_HEIGHT}em] at ({:.2},{:.2}) {{${}$}};",
            node.x,
            node.y,
            formula(&node.label)
        );
    }
    tex + "\\end{tikzpicture}"
}
