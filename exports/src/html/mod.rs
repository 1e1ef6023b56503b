//! Pages that work offline: one file with the data, a style sheet and a script.

mod graphs;
mod steps;
mod tree;

pub(crate) use graphs::write_graphs;
use serde::Serialize;
pub(crate) use steps::write;

use crate::line::{Kind, Line};
use crate::program::Listing;

fn escape(into: &mut String, text: &str) {
    for c in text.chars() {
        match c {
            '&' => into.push_str("&amp;"),
            '<' => into.push_str("&lt;"),
            '>' => into.push_str("&gt;"),
            '"' => into.push_str("&quot;"),
            _ => into.push(c),
        }
    }
}

/// A line as HTML. Every string that a page shows comes from here, so the scripts need not escape anything.
fn markup(line: &Line) -> String {
    let mut html = String::new();
    for (kind, text) in line.parts() {
        let (open, text, close) = match kind {
            Kind::Variable => ("<var>", text, "</var>"),
            Kind::Abbreviation => ("<abbr>", text, "</abbr>"),
            Kind::Sign => ("<b>", text, "</b>"),
            Kind::Power => ("<sup>", text.trim_start_matches('^'), "</sup>"),
            Kind::Lambda => ("", "λ", ""),
            Kind::Select => ("<mark>", "", ""),
            Kind::Deselect => ("", "", "</mark>"),
            Kind::Symbol | Kind::Infix | Kind::Notation => ("", text, ""),
        };
        html.push_str(open);
        escape(&mut html, text);
        html.push_str(close);
    }
    html
}

pub(crate) fn plain(text: &str) -> String {
    markup(&Line::of(text))
}

/// The program's rules under their numbers, or nothing.
fn program_list(program: &Listing, is_open: bool) -> String {
    if program.rules.is_empty() {
        return String::new();
    }
    let item =
        |(number, rule): &(u32, Line)| format!("<li value=\"{number}\">{}</li>", markup(rule));
    let items: String = program.rules.iter().map(item).collect();
    let open = if is_open { " open" } else { "" };
    format!(
        "<details class=\"program\"{open}><summary>{}</summary><ol>{items}</ol></details>\n",
        program.title
    )
}

/// The page around a body and its script, which finds `data` in a variable of that name.
fn page(title: &str, body: &str, data: &impl Serialize, script: &str) -> String {
    let data = serde_json::to_string(data).expect("strings, numbers and lists of them are JSON");
    let title = plain(title);
    let style = include_str!("page.css");
    let common = include_str!("page.js");
    // The only `<` in the data are those of `markup`'s own tags, none of which ends a script.
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" \
         content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n{body}\
         <noscript>This page needs JavaScript.</noscript>\n\
         <script type=\"application/json\" id=\"data\">{data}</script>\n\
         <script>\n{common}{script}</script>\n</body>\n</html>\n"
    )
}
