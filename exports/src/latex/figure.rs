//! The rules of a calculus as a figure, and a table of results, for a paper.

use super::document;
use super::math::{command, text};

/// What ends the new equations of a rule, and starts the words beside it.
const REMARKS: [&str; 9] = [
    " by ", ", for ", ", if ", ", with ", ", where ", ", on ", ", in ", ", and ", "; ",
];
/// Each subscript, and the same on the line.
const SUBSCRIPTS: (&str, &str) = ("₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₗₘₙₒₚₛ", "0123456789+-ijklmnops");
const MACRON: char = '\u{304}';

const RULE_MACRO: &str = r"% A rule: its label, its statement, and its side conditions, which go below if there is no room beside it.
\providecommand\ncrule[3]{\par\smallskip{\raggedright\leftskip=5.5em\noindent\llap{\makebox[5.5em][l]{#1}}%
  \sbox0{#2}\dimen0=\linewidth\advance\dimen0 by-5.5em
  \ifdim\wd0>\dimen0 \resizebox{\dimen0}{!}{\usebox0}\else\usebox0\fi
  \sbox2{\small#3}\advance\dimen0 by-\wd0 \advance\dimen0 by-2em
  \ifdim\wd2>\dimen0 \\[3pt]\else\qquad\fi{\small#3}\par}\medskip}
";

/// A calculus's rules as a LaTeX figure.
#[derive(Clone, Debug)]
pub struct RuleFigure<'a> {
    /// The caption.
    pub caption: &'a str,
    /// Each label with its statement, in the notation `equation ⇒ equations by {X ↦ t}, if …`.
    pub rules: Vec<(&'a str, &'a str)>,
    /// Sentences to stand below the rules.
    pub notes: &'a [String],
}

impl RuleFigure<'_> {
    /// The figures with the macros that they need, as a fragment or as a whole document.
    pub fn to_latex(figures: &[RuleFigure<'_>], standalone: bool) -> String {
        let mut body = RULE_MACRO.to_owned();
        for figure in figures {
            body += "\\begin{figure}[htbp]\n";
            for (label, statement) in &figure.rules {
                for (position, case) in cases(statement).iter().enumerate() {
                    body += &rule(if position == 0 { label } else { "" }, case);
                }
            }
            for note in figure.notes {
                body += &format!("\\par\\noindent{{\\small {}}}\n", sentence(note));
            }
            body += &format!("\\caption[]{{{}}}\n\\end{{figure}}\n", text(figure.caption));
        }
        document(&body, standalone, false)
    }
}

/// A table as a LaTeX `tabular`. The first `words` columns are set flush left, and the others flush right.
pub fn latex_table(
    header: &[&str],
    rows: &[Vec<String>],
    words: usize,
    standalone: bool,
) -> String {
    let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
    let columns = "l".repeat(words) + &"r".repeat(header.len() - words);
    let mut body = format!("\\begin{{tabular}}{{{columns}}}\n\\hline\n");
    body += &line(header.iter().map(|cell| text(cell)).collect());
    for (position, row) in rows.iter().enumerate() {
        // Rows with the same first cell form a group.
        let continues = position > 0 && rows[position - 1][0] == row[0];
        let mut cells: Vec<String> = row
            .iter()
            .map(|cell| text(cell).replace("{-}{-}", "-{}-"))
            .collect();
        if continues {
            cells[0].clear();
        } else {
            body += "\\hline\n";
        }
        body += &line(cells);
    }
    body += "\\hline\n\\end{tabular}";
    document(&format!("\\nctree{{{body}}}\n"), standalone, false)
}

/// The cases of a statement are separated by semicolons, and each has its arrow.
fn cases(statement: &str) -> Vec<String> {
    let mut cases: Vec<String> = Vec::new();
    for part in statement.split("; ") {
        match cases.last_mut() {
            Some(last) if !part.contains(" ⇒ ") => *last += &format!("; {part}"),
            _ => cases.push(part.to_owned()),
        }
    }
    cases
}

fn rule(label: &str, statement: &str) -> String {
    let label = text(&label.replace('−', "-"));
    let Some((selected, rest)) = statement.split_once(" ⇒ ") else {
        return format!("\\ncrule{{{label}}}{{}}{{{}}}\n", sentence(statement));
    };
    let end = REMARKS
        .iter()
        .filter_map(|opening| rest.find(opening))
        .min();
    let (new, remarks) = rest.split_at(end.unwrap_or(rest.len()));
    format!(
        "\\ncrule{{{label}}}{{$\\dfrac{{\\mbox{{{}}}}}{{\\mbox{{{}}}}}$}}{{{}}}\n",
        sentence(selected),
        sentence(new),
        sentence(remarks.trim_start_matches([',', ';', ' ']))
    )
}

/// Words and formulas mixed, for text mode.
fn sentence(sentence: &str) -> String {
    let tokens: Vec<&str> = sentence.split_whitespace().collect();
    let mut pieces: Vec<String> = Vec::new();
    let mut formula: Vec<&str> = Vec::new();
    for (position, &token) in tokens.iter().enumerate() {
        let next = tokens.get(position + 1).copied().unwrap_or_default();
        if is_word(token) || (token == "a" && is_word(next)) {
            pieces.extend(inline(&mut formula));
            pieces.push(word(token));
        } else {
            formula.push(token);
        }
    }
    pieces.extend(inline(&mut formula));
    pieces.join(" ")
}

/// A word may start with a formula, as `x̄-lifted` does.
fn word(token: &str) -> String {
    match token.split_once('-') {
        Some((formula, rest)) if formula.ends_with(MACRON) => {
            format!("${}$-{}", mathematics(formula), text(rest))
        }
        _ => text(token),
    }
}

/// Whether a token is a word of the language, or a label, and not mathematics.
fn is_word(token: &str) -> bool {
    let bare = token.trim_matches([',', ';', '.', ':', '`']);
    let is_label = bare.starts_with('[') && bare.contains(']');
    let ending = bare.rsplit('-').next().unwrap_or_default();
    is_label || (ending.len() > 1 && ending.chars().all(|c| c.is_ascii_alphabetic()))
}

/// The tokens so far as one formula, if there are any.
fn inline(tokens: &mut Vec<&str>) -> Option<String> {
    let mut tex = String::new();
    let mut previous: Option<&str> = None;
    for token in tokens.drain(..) {
        let is_operand = |c: char| c.is_alphanumeric() || "…()′".contains(c) || c == MACRON;
        match previous {
            Some(last) if last.ends_with([',', '.']) => tex += "\\,",
            // Application is written by juxtaposition.
            Some(last) if last.ends_with(is_operand) && token.starts_with(is_operand) => {
                tex += "\\;"
            }
            _ => {}
        }
        tex += &mathematics(token);
        previous = Some(token);
    }
    previous.map(|_| format!("${tex}$"))
}

fn subscript(c: char) -> Option<char> {
    let position = SUBSCRIPTS.0.chars().position(|known| known == c)?;
    SUBSCRIPTS.1.chars().nth(position)
}

/// One token, for math mode.
fn mathematics(token: &str) -> String {
    let mut tex = String::new();
    let mut characters = token.chars().peekable();
    while let Some(c) = characters.next() {
        if let Some(first) = subscript(c) {
            let mut run = String::from(first);
            while let Some(next) = characters.next_if(|&c| subscript(c).is_some()) {
                run.extend(subscript(next));
            }
            // The empty group keeps two subscripts of a user's name apart.
            let gap = if tex.is_empty() { "{}" } else { "" };
            tex += &format!("{gap}_{{{run}}}");
        } else if c.is_ascii_alphabetic() {
            let mut name = String::from(c);
            while let Some(next) = characters.next_if(char::is_ascii_alphabetic) {
                name.push(next);
            }
            tex += &match (characters.next_if_eq(&MACRON), name.as_str()) {
                (Some(_), _) => format!("\\bar{{{name}}}"),
                (None, "V") => "\\mathcal{V}".to_owned(),
                (None, _) if name.len() > 1 => format!("\\mathit{{{name}}}"),
                (None, _) => name,
            };
        } else {
            tex += &symbol(c);
        }
    }
    tex
}

fn symbol(c: char) -> String {
    match c {
        'ȳ' => "\\bar{y}".to_owned(),
        '′' | '\'' => "{}'".to_owned(),
        '˜' => "^{\\sim}".to_owned(),
        '−' => "-".to_owned(),
        '⟨' => "\\langle ".to_owned(),
        '⟩' => "\\rangle ".to_owned(),
        '∪' => "\\cup ".to_owned(),
        '{' | '}' => format!("\\{c}"),
        _ if c.is_ascii_digit() || "()[],.;:=+-/<>|?*".contains(c) => c.to_string(),
        _ => match command(c).filter(|_| !c.is_ascii()) {
            Some(command) => format!("\\{command} "),
            None => format!("\\ncword{{{}}}", text(&c.to_string())),
        },
    }
}
