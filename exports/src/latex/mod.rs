//! LaTeX: a derivation as the papers write one, and a proof as trees, on pages or on slides.

pub(crate) mod figure;
mod math;
mod trees;

use std::fmt::Write;

use math::formula;
pub(crate) use math::text;

use crate::Export;
use crate::content::{Content, SetDerivation, Summary};
use crate::line::Line;
use crate::setter::Setter;

/// About how many characters a line has, and how many lines a slide.
const LINE: usize = 88;
const SLIDE: usize = 12;
/// The least width of the margin, in characters.
const MARGIN: usize = 8;

const PACKAGES: &str =
    "\\usepackage[T1]{fontenc}\n\\usepackage{lmodern,amsmath,amssymb,graphicx,ebproof}\n";
const CYRILLIC: &str = "\\IfFileExists{t2aenc.def}{\\usepackage[T2A,T1]{fontenc}}{}\n";
const ARTICLE: &str = "\\documentclass{article}\n\\usepackage[margin=25mm]{geometry}\n";
const BEAMER: &str = "\\documentclass[aspectratio=169]{beamer}\n\\usefonttheme{professionalfonts}\n\
    \\setbeamertemplate{navigation symbols}{}\n";

/// What stays together on a slide.
struct Block {
    tex: String,
    lines: usize,
    /// What a slide that starts with this block repeats: the goal that a step is applied to.
    reprise: Option<Box<Block>>,
}

pub(crate) fn write(content: &Content<'_>, export: &Export) -> String {
    let summary = &content.summary;
    let overlays = export.overlays;
    let mut sections = Vec::new();
    if let Some(derivation) = &content.derivation {
        let mut blocks = steps(derivation);
        if derivation.is_finished {
            blocks.extend(answer(summary));
        }
        if overlays {
            blocks
                .iter_mut()
                .for_each(|block| block.tex = format!("\\onslide<+->\n{}", block.tex));
        }
        blocks.extend(abbreviations(&derivation.setter));
        sections.push((content.derivation_title(), blocks));
    }
    if let Some(proof) = &content.proof {
        let mut blocks = trees::trees(proof, overlays);
        blocks.extend(abbreviations(&proof.setter));
        sections.push((proof.title.clone(), blocks));
    }
    let mut body = String::new();
    for (title, mut blocks) in sections {
        if let Some(why) = &summary.rejection {
            blocks.insert(
                0,
                Block {
                    tex: format!("\\par\\noindent\\textbf{{{}}}\\par\n", text(why)),
                    lines: 3,
                    reprise: None,
                },
            );
        }
        if overlays {
            frames(&mut body, &text(&title), &blocks);
            continue;
        }
        let _ = match export.standalone {
            true => writeln!(body, "\n\\section*{{{}}}", text(&title)),
            false => writeln!(body, "\n\\par\\medskip"),
        };
        body.extend(blocks.iter().map(|block| block.tex.as_str()));
    }
    document(&body, export.standalone, overlays)
}

/// A body with the macros that it needs, as a fragment or as a `standalone` document.
pub(crate) fn document(body: &str, standalone: bool, overlays: bool) -> String {
    let macros = include_str!("macros.tex");
    if !standalone {
        return format!("{macros}{body}");
    }
    let class = if overlays { BEAMER } else { ARTICLE };
    let cyrillic = if body.contains("\\ncchar{T2A}") {
        CYRILLIC
    } else {
        ""
    };
    format!("{class}{cyrillic}{PACKAGES}{macros}\\begin{{document}}{body}\\end{{document}}\n")
}

/// Fills frames with blocks. Their heights are estimates, so Beamer shrinks a frame that is too full.
fn frames(body: &mut String, title: &str, mut blocks: &[Block]) {
    while let Some(first) = blocks.first() {
        let reprise = first
            .reprise
            .as_deref()
            .filter(|reprise| reprise.lines + first.lines <= SLIDE);
        let totals = blocks.iter().scan(
            reprise.map_or(0, |reprise| reprise.lines),
            |lines, block| {
                *lines += block.lines;
                Some(*lines)
            },
        );
        let (frame, rest) =
            blocks.split_at(totals.take_while(|&lines| lines <= SLIDE).count().max(1));
        let _ = writeln!(body, "\n\\begin{{frame}}[t,shrink]{{{title}}}\\small");
        body.extend(
            reprise
                .into_iter()
                .chain(frame)
                .map(|block| block.tex.as_str()),
        );
        body.push_str("\\end{frame}\n");
        blocks = rest;
    }
}

/// A formula with something in the margin, which is so many characters wide, and a remark.
fn line(margin: usize, mark: &str, main: &Line, remark: &Line) -> Block {
    let room = LINE.saturating_sub(margin).max(LINE / 2);
    let width = main.width() + remark.width() * 4 / 5;
    let main = formula(main);
    let remark = formula(remark);
    let tex = format!(
        "\\ncline{{{:.1}em}}{{{mark}}}{{{main}}}{{{remark}}}\n",
        margin as f32 / 2.0
    );
    Block {
        tex,
        lines: 1 + width / room,
        reprise: None,
    }
}

/// `G ⇒ G′`, with the rule under the arrow, the selected equation underlined, and the details on the right.
fn steps(derivation: &SetDerivation<'_>) -> Vec<Block> {
    let SetDerivation {
        setter, steps, end, ..
    } = derivation;
    let label = steps
        .iter()
        .map(|step| step.label().chars().count())
        .max()
        .unwrap_or(0);
    let margin = MARGIN.max(5 + label * 4 / 5);
    let goals = steps
        .iter()
        .map(|step| step.has_goal().then_some(&step.goal))
        .chain([Some(*end)]);
    let mut goals = goals.map(|goal| goal.map(|goal| setter.goal(goal)));
    let none = Line::default();
    let alone = |goal: &Line| line(margin, "", goal, &none);
    let mut before = goals.next().flatten();
    let mut blocks: Vec<Block> = before.iter().map(alone).collect();
    for step in *steps {
        let arrow = format!("\\ncarrow{{{}}}", text(step.label()));
        let details = setter.details(step);
        let after = goals.next().flatten();
        let block = match &after {
            Some(goal) => line(margin, &arrow, goal, &details),
            None => line(margin, &arrow, &details, &none),
        };
        blocks.push(Block {
            reprise: before.as_ref().map(alone).map(Box::new),
            ..block
        });
        before = after;
    }
    blocks
}

fn answer(summary: &Summary) -> impl Iterator<Item = Block> {
    let lines = [("Answer", &summary.answer), ("if", &summary.hypotheses)];
    let lines = lines.into_iter().filter(|(_, formula)| !formula.is_empty());
    lines.map(|(word, formula)| line(MARGIN, word, formula, &Line::default()))
}

fn abbreviations(setter: &Setter<'_>) -> Vec<Block> {
    let words = std::iter::once("where").chain(std::iter::repeat(""));
    words
        .zip(setter.abbreviations())
        .map(|(word, name)| line(MARGIN, word, &name, &Line::default()))
        .collect()
}
