//! Search trees as TikZ pictures that each fit a page. A subtree that has no room is named `Tₙ`, and set on its own.

use std::fmt::Write;

use narrowcert_syntax::Numerals;

use super::math::formula;
use super::{Block, explained, set};
use crate::SearchTree;
use crate::layout::centres;
use crate::line::Line;
use crate::program::Listing;
use crate::set_tree::{Ending, SetNode, SetTree};

/// How many characters a row of a goal has.
const ROW: usize = 38;
/// In em: the size of a picture, which is scaled down to the page; a character; a row; the space for an edge; the
/// space between subtrees; and the size of a name.
const WIDTH: f32 = 58.0;
const HEIGHT: f32 = 54.0;
const CHARACTER: f32 = 0.48;
const ROW_HEIGHT: f32 = 1.25;
const EDGE: f32 = 1.1;
const GAP: f32 = 0.8;
const NAME: f32 = 2.5;

impl SearchTree {
    /// These trees in LaTeX, as a `standalone` document, or as a fragment that also needs the package `tikz`.
    pub fn to_latex(trees: &[SearchTree], numerals: Option<&Numerals>, standalone: bool) -> String {
        let mut program = Listing::default();
        let mut sections = Vec::new();
        for tree in trees {
            let mut tree = SetTree::new(tree, numerals);
            let mut blocks = Drawing::new(&tree).pictures();
            blocks.extend(explained(&tree.abbreviations));
            // The goals of a lowered program each have their own rules.
            let texts = |listing: &Listing| {
                Vec::from_iter(listing.lines().iter().map(|it| it.text().to_owned()))
            };
            if !tree.program.rules.is_empty() && texts(&tree.program) != texts(&program) {
                program = std::mem::take(&mut tree.program);
                sections.push(super::listed(&program));
            }
            sections.push((format!("Search tree of {}", tree.calculus), blocks));
        }
        set(&Listing::default(), sections, standalone, false)
    }
}

/// A goal under the step that leads to it.
struct Card {
    step: Vec<Line>,
    goal: Vec<Line>,
    style: &'static str,
}

impl Card {
    fn new(node: &SetNode) -> Card {
        let (style, ending) = match &node.ending {
            None => ("", &Line::default()),
            Some((Ending::Solved, line)) => (", ncsolved", line),
            Some((Ending::Failed, line)) => (", ncfailed", line),
            Some((Ending::CutOff, line)) => (", nccut", line),
        };
        Card {
            step: [node.rule.rows(ROW), node.bindings.rows(ROW)].concat(),
            goal: [node.goal.rows(ROW), ending.rows(ROW)].concat(),
            style,
        }
    }

    fn width(&self) -> f32 {
        let widest = self.step.iter().chain(&self.goal).map(Line::width).max();
        CHARACTER * widest.unwrap_or(0) as f32 + 1.2
    }

    fn step_height(&self) -> f32 {
        0.85 * ROW_HEIGHT * self.step.len() as f32 + 0.3
    }

    /// With the edge above it.
    fn height(&self) -> f32 {
        EDGE + self.step_height() + ROW_HEIGHT * self.goal.len() as f32 + 0.5
    }
}

/// What stands at a place of a picture.
#[derive(Clone, Copy)]
enum Item {
    Goal(usize),
    /// The name for the subtrees of some goals, which another picture has.
    Name(usize),
}

struct Drawing {
    cards: Vec<Card>,
    /// For each goal, what stands below it in its picture.
    below: Vec<Vec<Item>>,
    /// For each name, the goals that it stands for.
    named: Vec<Vec<usize>>,
    /// For each goal, the width and the height of its subtree in its picture.
    sizes: Vec<(f32, f32)>,
}

impl Drawing {
    fn new(tree: &SetTree) -> Drawing {
        let goals = |children: Vec<usize>| children.into_iter().map(Item::Goal).collect();
        let mut drawing = Drawing {
            cards: tree.nodes.iter().map(Card::new).collect(),
            below: tree.children().into_iter().map(goals).collect(),
            named: Vec::new(),
            sizes: vec![(0.0, 0.0); tree.nodes.len()],
        };
        (0..tree.nodes.len())
            .rev()
            .for_each(|goal| drawing.fit(goal));
        drawing
    }

    fn size(&self, item: Item) -> (f32, f32) {
        match item {
            Item::Goal(goal) => self.sizes[goal],
            Item::Name(_) => (NAME + GAP, NAME + EDGE),
        }
    }

    fn name(&mut self, goals: Vec<usize>) -> Item {
        self.named.push(goals);
        Item::Name(self.named.len() - 1)
    }

    /// Names the subtrees below a goal that are too high. If the rest is too wide, it names those that stand side by
    /// side in a picture, run by run.
    fn fit(&mut self, goal: usize) {
        let own = (self.cards[goal].width() + GAP, self.cards[goal].height());
        let width =
            |this: &Self, items: &[Item]| items.iter().map(|&it| this.size(it).0).sum::<f32>();
        let mut items = std::mem::take(&mut self.below[goal]);
        if width(self, &items) > WIDTH {
            items = self.runs(&items);
        }
        for item in &mut items {
            if let Item::Goal(child) = *item
                && own.1 + self.sizes[child].1 > HEIGHT
            {
                *item = self.name(vec![child]);
            }
        }
        let height = items.iter().map(|&it| self.size(it).1).fold(0.0, f32::max);
        self.sizes[goal] = (own.0.max(width(self, &items)), own.1 + height);
        self.below[goal] = items;
    }

    /// Names subtrees, the widest first. Of very many, each name takes as many as fill a picture.
    fn runs(&mut self, items: &[Item]) -> Vec<Item> {
        let goals = items.iter().filter_map(|&it| match it {
            Item::Goal(goal) => Some(goal),
            Item::Name(_) => None,
        });
        let goals = Vec::from_iter(goals);
        if goals.len() as f32 * (NAME + GAP) > WIDTH / 2.0 {
            let mut runs: Vec<Vec<usize>> = Vec::new();
            let mut width = f32::INFINITY;
            for goal in goals {
                width += self.sizes[goal].0;
                match runs.last_mut() {
                    Some(run) if width <= WIDTH => run.push(goal),
                    _ => {
                        runs.push(vec![goal]);
                        width = self.sizes[goal].0;
                    }
                }
            }
            return runs.into_iter().map(|run| self.name(run)).collect();
        }
        let mut items = items.to_vec();
        let mut widest = Vec::from_iter(0..goals.len());
        widest.sort_by(|&a, &b| self.sizes[goals[b]].0.total_cmp(&self.sizes[goals[a]].0));
        for position in widest {
            if items.iter().map(|&it| self.size(it).0).sum::<f32>() > WIDTH {
                items[position] = self.name(vec![goals[position]]);
            }
        }
        items
    }

    /// The picture with the first goal, then those of the names, which are numbered as they are met.
    fn pictures(&self) -> Vec<Block> {
        let mut met = Vec::new();
        let mut blocks = Vec::from_iter(
            self.cards
                .first()
                .map(|_| self.picture(Item::Goal(0), &mut met)),
        );
        while let Some(&name) = met.get(blocks.len().wrapping_sub(1)) {
            blocks.push(self.picture(Item::Name(name), &mut met));
        }
        blocks
    }

    fn picture(&self, top: Item, met: &mut Vec<usize>) -> Block {
        // Each item with its parent's position, and the height at which its edge starts.
        let mut items = vec![(top, None, 0.0)];
        let mut done = 0;
        while let Some(&(item, _, y)) = items.get(done) {
            let (below, height) = match item {
                Item::Goal(goal) => (self.below[goal].clone(), self.cards[goal].height()),
                Item::Name(name) if done == 0 => (
                    self.named[name].iter().map(|&it| Item::Goal(it)).collect(),
                    NAME,
                ),
                Item::Name(_) => (Vec::new(), 0.0),
            };
            let fork = if below.len() > 1 { EDGE / 2.0 } else { 0.0 };
            items.extend(
                below
                    .into_iter()
                    .map(|item| (item, Some(done), y + height + fork)),
            );
            done += 1;
        }
        let width = |&(item, ..): &(Item, _, _)| match item {
            Item::Goal(goal) => self.cards[goal].width(),
            Item::Name(_) => NAME,
        };
        let parents: Vec<Option<usize>> = items.iter().map(|it| it.1).collect();
        let (centres, whole) = centres(&parents, &Vec::from_iter(items.iter().map(width)), GAP);
        // TeX has no length past some 1,600 em.
        let squeeze = (1_000.0 / whole).min(1.0);

        let mut tex = "\\nctree{\\small\\begin{tikzpicture}[ncpicture]\n".to_owned();
        for (position, (&(item, parent, y), x)) in items.iter().zip(centres).enumerate() {
            let place = format!("({:.1},{:.1})", x * squeeze, y + EDGE);
            let _ = match item {
                Item::Goal(goal) => {
                    let card = &self.cards[goal];
                    let step = rows(&card.step);
                    let _ = writeln!(
                        tex,
                        "\\node[ncstep, anchor=north] (s{position}) at {place} {{{step}}};"
                    );
                    let goal = rows(&card.goal);
                    writeln!(
                        tex,
                        "\\node[ncnode{}, anchor=north] (n{position}) at (s{position}.south) {{{goal}}};",
                        card.style
                    )
                }
                Item::Name(name) => {
                    if position > 0 {
                        met.push(name);
                    }
                    let number = met.iter().rposition(|&it| it == name).unwrap_or(0) + 1;
                    writeln!(
                        tex,
                        "\\node[ncbare, anchor=north, alias=s{position}] (n{position}) at {place} {{$T_{{{number}}}$}};"
                    )
                }
            };
            if let Some(parent) = parent {
                let _ = writeln!(tex, "\\draw (n{parent}.south) -- (s{position}.north);");
            }
        }
        Block::new(tex + "\\end{tikzpicture}}\n", 0)
    }
}

fn rows(lines: &[Line]) -> String {
    let rows = lines.iter().map(|line| format!("${}$", formula(line)));
    Vec::from_iter(rows).join("\\\\\n")
}
