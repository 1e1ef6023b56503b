//! Expression graphs as a page of pictures.

use std::fmt::Write;

use super::{markup, page, plain, program_list};
use crate::program::Listing;
use crate::set_graph::{LEGEND, NODE_HEIGHT, SetGraph, TITLE};

/// The room around a graph, in em, for the arrows that bend outwards.
const MARGIN: f32 = 1.0;

pub(crate) fn write_graphs(graphs: &[SetGraph], program: &Listing) -> String {
    let mut body = format!(
        "<main class=\"graphs\">\n<h1>{TITLE}</h1>\n<p class=\"about\">{LEGEND}</p>\n{}\
         <svg width=\"0\" height=\"0\"><marker id=\"tip\" viewBox=\"0 0 8 8\" refX=\"7\" refY=\"4\" markerWidth=\"6\" \
         markerHeight=\"6\" orient=\"auto\"><path d=\"M0 0L8 4L0 8z\"/></marker></svg>\n<div>\n",
        program_list(program, true)
    );
    for graph in graphs {
        let caption = markup(&graph.caption);
        let _ = writeln!(
            body,
            "<figure><figcaption>{caption}</figcaption>{}</figure>",
            svg(graph)
        );
    }
    page(TITLE, &(body + "</div>\n</main>\n"), &(), "")
}

fn svg(graph: &SetGraph) -> String {
    let width = graph.width + 2.0 * MARGIN;
    let height = graph.height + MARGIN;
    let mut svg = format!(
        "<svg role=\"img\" style=\"width: {width:.1}rem\" viewBox=\"-{MARGIN} -{} {width:.2} {height:.2}\">",
        MARGIN / 2.0
    );
    for arrow in graph.arrows() {
        let [start, first, second, end] = arrow.map(|(x, y)| format!("{x:.2} {y:.2}"));
        let _ = write!(
            svg,
            "<path class=\"arrow\" d=\"M{start}C{first} {second} {end}\"/>"
        );
    }
    for node in &graph.nodes {
        if !node.is_bare {
            let redex = if node.is_redex { "redex" } else { "" };
            let shared = if node.is_shared { " shared" } else { "" };
            let left = node.x - node.width / 2.0;
            let top = node.y - NODE_HEIGHT / 2.0;
            let _ = write!(
                svg,
                "<rect class=\"{redex}{shared}\" x=\"{left:.2}\" y=\"{top:.2}\" width=\"{:.2}\" height=\"{NODE_HEIGHT}\" rx=\".4\"/>",
                node.width
            );
        }
        // Browsers set a font of one unit badly, so the text is scaled down from sixteen.
        let place = format!("translate({:.2} {:.2}) scale(.058)", node.x, node.y + 0.33);
        let _ = write!(
            svg,
            "<text transform=\"{place}\">{}</text>",
            plain(node.label.text())
        );
    }
    svg + "</svg>"
}
