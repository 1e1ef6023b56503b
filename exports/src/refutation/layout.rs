//! Sentences, lines of code and tables, in each format. All of the user's text is escaped here.

use crate::html::plain;
use crate::latex;

pub(super) enum Block {
    Sentence(String),
    Code(Vec<String>),
    /// The first row and the first column are headings. All rows are equally long.
    Table(Vec<Vec<String>>),
}

pub(super) fn text(blocks: &[Block]) -> String {
    let mut lines = Vec::new();
    let mut follows_table = false;
    for (position, block) in blocks.iter().enumerate() {
        let is_table = matches!(block, Block::Table(_));
        if is_table || follows_table {
            lines.push(String::new());
        }
        follows_table = is_table;
        match block {
            Block::Sentence(sentence) => lines.push(sentence.clone()),
            // The goal stands at the margin.
            Block::Code(code) if position == 0 => lines.extend_from_slice(code),
            Block::Code(code) => lines.extend(code.iter().map(|line| format!("  {line}"))),
            Block::Table(rows) => {
                let widths = rows.iter().map(|row| row[0].chars().count());
                let width = widths.max().unwrap_or(0);
                for row in rows {
                    let cells: Vec<String> = row[1..].iter().map(|it| format!("{it:3}")).collect();
                    let line = format!("  {:width$} | {}", row[0], cells.join(" "));
                    lines.push(line.trim_end().to_owned());
                }
            }
        }
    }
    lines.join("\n") + "\n"
}

pub(super) fn latex(blocks: &[Block], standalone: bool) -> String {
    let mut body = String::new();
    for block in blocks {
        match block {
            Block::Sentence(sentence) => {
                body += &format!(
                    "\\par\\smallskip\\noindent {}\\par\n",
                    latex::text(sentence)
                );
            }
            Block::Code(code) => {
                for line in code {
                    let line = latex::text(line);
                    body += &format!(
                        "{{\\raggedright\\leftskip=2em\\noindent\\ttfamily {line}\\par}}\n"
                    );
                }
            }
            Block::Table(rows) => {
                let columns = "c".repeat(rows[0].len() - 1);
                body += &format!("\\par\\medskip{{\\ttfamily\\begin{{tabular}}{{l|{columns}}}\n");
                for (position, row) in rows.iter().enumerate() {
                    let cells: Vec<String> = row.iter().map(|it| latex::text(it)).collect();
                    let rule = if position == 0 { "\\hline" } else { "" };
                    body += &format!("{{}}{} \\\\{rule}\n", cells.join(" & "));
                }
                body += "\\end{tabular}}\\par\n";
            }
        }
    }
    latex::document(&body, standalone, false)
}

pub(super) fn html(blocks: &[Block]) -> String {
    let mut body = String::new();
    for block in blocks {
        match block {
            Block::Sentence(sentence) => body += &format!("<p>{}</p>\n", plain(sentence)),
            Block::Code(code) => body += &format!("<pre>{}</pre>\n", plain(&code.join("\n"))),
            Block::Table(rows) => {
                body += "<table>\n";
                for (position, row) in rows.iter().enumerate() {
                    body += "<tr>";
                    for (column, cell) in row.iter().enumerate() {
                        let tag = if position == 0 || column == 0 {
                            "th"
                        } else {
                            "td"
                        };
                        body += &format!("<{tag}>{}</{tag}>", plain(cell));
                    }
                    body += "</tr>\n";
                }
                body += "</table>\n";
            }
        }
    }
    let style = "body { max-width: 50rem; margin: 2rem auto; padding: 0 1rem; font: 16px/1.5 system-ui, sans-serif; }\n\
        pre { white-space: pre-wrap; margin-left: 1rem; }\n\
        table { display: inline-table; margin: .5rem 1rem; border-collapse: collapse; font-family: monospace; }\n\
        th, td { padding: .1rem .6rem; border: 1px solid #8888; text-align: left; }\n";
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta name=\"color-scheme\" content=\"light dark\">\n\
         <title>No solution</title>\n<style>\n{style}</style>\n</head>\n<body>\n{body}</body>\n</html>\n"
    )
}

/// A refutation is no graph, so this is its text in a box.
pub(super) fn dot(blocks: &[Block]) -> String {
    crate::all_solutions::dot_box(text(blocks).lines())
}
