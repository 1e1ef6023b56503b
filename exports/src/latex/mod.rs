//! LaTeX: a derivation as the papers write one, and a proof as trees, on pages or on slides.

pub(crate) mod figure;
mod graphs;
mod math;
mod search;
mod trees;

use std::fmt::Write;

pub(crate) use graphs::write_graphs;
use math::formula;
pub(crate) use math::text;

use crate::Export;
use crate::content::{Content, SetDerivation, Summary};
use crate::line::Line;
use crate::program::Listing;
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

impl Block {
    fn new(tex: String, lines: usize) -> Block {
        Block {
            tex,
            lines,
            reprise: None,
        }
    }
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
        if let Some(note) = proof.folding_note() {
            add_note(&mut blocks, &format!("${}$.", formula(&note)));
        }
        blocks.extend(abbreviations(&proof.setter));
        sections.push((proof.title.clone(), blocks));
    }
    for (_, blocks) in &mut sections {
        if let Some(why) = &summary.rejection {
            let tex = format!("\\par\\noindent\\textbf{{{}}}\\par\n", text(why));
            blocks.insert(0, Block::new(tex, 3));
        }
    }
    set(&content.program, sections, export.standalone, overlays)
}

/// A title, and what stands under it.
type Section = (String, Vec<Block>);

fn listed(program: &Listing) -> Section {
    let numbered = |(number, rule): &(u32, Line)| {
        line(MARGIN, &format!("rule {number}"), rule, &Line::default())
    };
    (
        program.title.to_owned(),
        program.rules.iter().map(numbered).collect(),
    )
}

/// The program and these sections, on pages or on slides.
fn set(program: &Listing, mut sections: Vec<Section>, standalone: bool, overlays: bool) -> String {
    if !program.rules.is_empty() {
        sections.insert(0, listed(program));
    }
    let mut body = String::new();
    for (title, blocks) in sections {
        if overlays {
            frames(&mut body, &text(&title), &blocks);
            continue;
        }
        let _ = match standalone {
            true => writeln!(body, "\n\\section*{{{}}}", text(&title)),
            false => writeln!(body, "\n\\par\\medskip"),
        };
        body.extend(blocks.iter().map(|block| block.tex.as_str()));
    }
    document(&body, standalone, overlays)
}

/// Puts a remark in small print above the first block.
fn add_note(blocks: &mut [Block], tex: &str) {
    if let Some(block) = blocks.first_mut() {
        block.tex = format!(
            "{{\\par\\noindent\\footnotesize {tex}\\par}}\n{}",
            block.tex
        );
        block.lines += 1;
    }
}

/// A body with the macros that it needs, as a fragment or as a `standalone` document.
pub(crate) fn document(body: &str, standalone: bool, overlays: bool) -> String {
    let mut macros = include_str!("macros.tex").to_owned();
    let has_pictures = body.contains("\\begin{tikzpicture}");
    if has_pictures {
        macros += include_str!("pictures.tex");
    }
    if !standalone {
        return format!("{macros}{body}");
    }
    let class = if overlays { BEAMER } else { ARTICLE };
    let cyrillic = if body.contains("\\ncchar{T2A}") {
        CYRILLIC
    } else {
        ""
    };
    let tikz = if has_pictures {
        "\\usepackage{tikz}\n"
    } else {
        ""
    };
    format!("{class}{cyrillic}{PACKAGES}{tikz}{macros}\\begin{{document}}{body}\\end{{document}}\n")
}

/// The blocks of each frame, if a frame has room for so many lines.
fn filled(mut blocks: &[Block], room: usize) -> Vec<Vec<&Block>> {
    let mut frames = Vec::new();
    while let Some(first) = blocks.first() {
        let reprise = first
            .reprise
            .as_deref()
            .filter(|it| it.lines + first.lines <= SLIDE);
        let mut lines = reprise.map_or(0, |it| it.lines);
        let fits = |block: &&Block| {
            lines += block.lines;
            lines <= room
        };
        let (frame, rest) = blocks.split_at(blocks.iter().take_while(fits).count().max(1));
        frames.push(reprise.into_iter().chain(frame).collect());
        blocks = rest;
    }
    frames
}

/// Spreads the blocks evenly over the fewest frames. Their heights are estimates, so Beamer shrinks a frame that is
/// too full.
fn frames(body: &mut String, title: &str, blocks: &[Block]) {
    let fullest = filled(blocks, SLIDE);
    let mut others = (1..SLIDE).map(|room| filled(blocks, room));
    let frames = others
        .find(|it| it.len() == fullest.len())
        .unwrap_or(fullest);
    for (number, frame) in (1..).zip(&frames) {
        let part = match frames.len() {
            1 => String::new(),
            all => format!(" ({number}/{all})"),
        };
        let _ = writeln!(body, "\n\\begin{{frame}}[t,shrink]{{{title}{part}}}\\small");
        body.extend(frame.iter().map(|block| block.tex.as_str()));
        body.push_str("\\end{frame}\n");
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
    explained(&setter.abbreviations())
}

fn explained(abbreviations: &[Line]) -> Vec<Block> {
    let words = std::iter::once("where").chain(std::iter::repeat(""));
    words
        .zip(abbreviations)
        .map(|(word, name)| line(MARGIN, word, name, &Line::default()))
        .collect()
}
