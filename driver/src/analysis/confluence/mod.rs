//! Criteria for confluence and termination. `docs/confluence.md` states them.

mod conditions;
mod pairs;
mod reducts;
mod system;
mod termination;

use std::fmt;

use narrowcert_kernel::Operator;

use super::{overlap, rules};
use crate::{Program, Refusal};
use pairs::CriticalPair;
use system::{Bounded, RewriteSystem, TooHard};

/// How often rules that follow from the others are added, and how many there may be.
const SHORTCUT_ROUNDS: usize = 6;
const SHORTCUTS: usize = 24;

/// What is known of a program's confluence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Confluence {
    /// It is confluent, by this criterion.
    Shown(Criterion),
    /// It is not. The refusal has a peak that does not join.
    Refuted(Refusal),
    /// No criterion applies. The refusal says why the rules are not orthogonal.
    Unknown(Refusal),
}

/// A sufficient condition for confluence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Criterion {
    /// Left-linear rules without overlaps, and with conditions that stay true under rewriting.
    Orthogonality,
    /// The same, with overlaps whose two steps give one term.
    WeakOrthogonality,
    /// Terminating rules whose critical pairs join (Knuth and Bendix 1970). With conditions `=`, all
    /// overlaps are at the root (Dershowitz, Okada and Sivakumar 1988).
    TerminationAndJoinability,
    /// Left-linear rules whose critical pairs close in one parallel step (Huet 1980, Toyama 1988).
    ParallelClosedPairs,
    /// Linear rules whose critical pairs are strongly closed (Huet 1980).
    StronglyClosedPairs,
    /// Parallel closed pairs, once rules are added that follow from the others.
    RedundantRules,
}

impl fmt::Display for Criterion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Criterion::Orthogonality => "orthogonality",
            Criterion::WeakOrthogonality => "weak orthogonality",
            Criterion::TerminationAndJoinability => "termination and joinable critical pairs",
            Criterion::ParallelClosedPairs => "parallel closed critical pairs",
            Criterion::StronglyClosedPairs => "strongly closed critical pairs",
            Criterion::RedundantRules => "parallel closed critical pairs, with redundant rules",
        })
    }
}

/// Tries each criterion, and looks for a peak that does not join.
pub fn confluence(program: &Program) -> Confluence {
    let orthogonal = rules::left_linear(program)
        .and_then(|()| overlap::first(program))
        .and_then(|()| conditions::are_stable(program));
    let Err(why) = orthogonal else {
        return Confluence::Shown(Criterion::Orthogonality);
    };
    if let Ok(Some(known)) = by_critical_pairs(program) {
        return known;
    }
    let message = format!("confluence is unknown, since {why}");
    Confluence::Unknown(Refusal::new(message, why.rules))
}

/// The order by which the rules terminate, or why none is found.
pub fn termination(program: &Program) -> Result<&'static str, Refusal> {
    let system = RewriteSystem::of(program.problem());
    let order = system
        .ok()
        .and_then(|mut system| system.termination_order());
    order.ok_or_else(|| {
        Refusal::new(
            "termination is unknown: no order is found for the rules",
            [],
        )
    })
}

/// Requires that the rules are confluent at each level of conditions (Marin 2000, Def. 22).
pub(super) fn level_confluent(program: &Program) -> Result<(), Refusal> {
    let is_conditional = program
        .rules()
        .iter()
        .any(|rule| !rule.conditions.is_empty());
    match confluence(program) {
        Confluence::Shown(Criterion::TerminationAndJoinability) if is_conditional => {
            let why = "level-confluence is unknown, since the conditional rules are not orthogonal";
            Err(Refusal::new(why, []))
        }
        Confluence::Shown(_) => Ok(()),
        Confluence::Refuted(why) | Confluence::Unknown(why) => Err(why),
    }
}

fn by_critical_pairs(program: &Program) -> Bounded<Option<Confluence>> {
    let mut system = RewriteSystem::of(program.problem())?;
    system.refuel();
    let pairs = system.critical_pairs()?;
    let is_left_linear = rules::left_linear(program).is_ok();
    if is_left_linear && is_weakly_orthogonal(program, &system, &pairs) {
        return Ok(Some(Confluence::Shown(Criterion::WeakOrthogonality)));
    }

    system.refuel();
    if let Ok(Some(peak)) = refutation(&mut system, &pairs) {
        return Ok(Some(Confluence::Refuted(peak)));
    }
    if !system.has_first_order_rules() || system.rules.iter().any(|rule| rule.invents) {
        return Ok(None);
    }
    if let Ok(true) = terminates_and_joins(program, &mut system, &pairs) {
        return Ok(Some(Confluence::Shown(
            Criterion::TerminationAndJoinability,
        )));
    }
    if !is_left_linear || system.rules.iter().any(|rule| rule.is_conditional) {
        return Ok(None);
    }
    Ok(by_closed_pairs(&mut system, pairs)?.map(Confluence::Shown))
}

/// For higher-order rules this is van Oostrom and van Raamsdonk 1994.
fn is_weakly_orthogonal(
    program: &Program,
    system: &RewriteSystem<'_>,
    pairs: &[CriticalPair],
) -> bool {
    let is_conditional = system.rules.iter().any(|rule| rule.is_conditional);
    let is_trivial =
        |pair: &CriticalPair| pair.inner == pair.outer && (pair.is_overlay || !is_conditional);
    // Only the overlaps between first-order left sides have given critical pairs. Those of a rule that
    // invents a value are never trivial, and `are_stable` judges that rule by its conditions.
    let has_pair = |outer: usize, inner: usize| {
        system.is_first_order(system.rules[outer].left)
            && system.is_first_order(system.rules[inner].left)
    };
    let is_with_itself = |pair: &CriticalPair| pair.is_overlay && pair.rules[0] == pair.rules[1];
    pairs
        .iter()
        .all(|pair| is_with_itself(pair) || is_trivial(pair))
        && overlap::first_but(program, &has_pair).is_ok()
        && conditions::are_stable(program).is_ok()
}

fn refutation(system: &mut RewriteSystem<'_>, pairs: &[CriticalPair]) -> Bounded<Option<Refusal>> {
    for pair in pairs {
        let Some([s, t]) = system.separation(pair)? else {
            continue;
        };
        let [peak, s, t] = system.texts([pair.peak, s, t]);
        let [outer, inner] = pair.rules;
        let cause = match pair.is_overlay {
            true if outer == inner => format!("rule {} has an extra variable", outer + 1),
            is_overlay => overlap::in_words(outer, inner, is_overlay),
        };
        let message = format!(
            "the rules are not confluent: {cause}, and `{peak}` reduces to `{s}` and to `{t}`, which do not join"
        );
        return Ok(Some(Refusal::new(message, pair.rules)));
    }
    Ok(None)
}

fn terminates_and_joins(
    program: &Program,
    system: &mut RewriteSystem<'_>,
    pairs: &[CriticalPair],
) -> Bounded<bool> {
    if system.rules.iter().any(|rule| rule.is_conditional) {
        let written = &program.problem().rules;
        let mut conditions = written.iter().flat_map(|rule| &rule.conditions);
        let fits = conditions.all(|condition| condition.operator == Operator::Equal)
            && written.iter().all(|rule| rule.shape.is_empty())
            && program
                .rules()
                .iter()
                .all(rules::has_first_order_conditions)
            && pairs.iter().all(|pair| pair.is_overlay);
        if !fits {
            return Ok(false);
        }
    }
    system.termination_order().ok_or(TooHard)?;
    system.refuel();
    // The conditions of a pair are left aside, which can only keep it from joining.
    for pair in pairs {
        if system.normalised(pair.inner)? != system.normalised(pair.outer)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The criteria for unconditional left-linear rules that need not terminate.
fn by_closed_pairs(
    system: &mut RewriteSystem<'_>,
    mut pairs: Vec<CriticalPair>,
) -> Bounded<Option<Criterion>> {
    system.refuel();
    let mut open = not_parallel_closed(system, &pairs)?;
    if open.is_empty() {
        return Ok(Some(Criterion::ParallelClosedPairs));
    }

    let mut is_strongly_closed = system.rules.iter().all(|rule| system.is_linear(rule.right));
    for pair in &pairs {
        is_strongly_closed = is_strongly_closed && system.is_strongly_closed(pair)?;
    }
    if is_strongly_closed {
        return Ok(Some(Criterion::StronglyClosedPairs));
    }

    let limit = system.rules.len() + SHORTCUTS;
    for _ in 0..SHORTCUT_ROUNDS {
        let mut has_added = false;
        for pair in &open {
            has_added |= system.add_shortcuts(pair)?;
        }
        if !has_added || system.rules.len() > limit {
            break;
        }
        pairs = system.critical_pairs()?;
        open = not_parallel_closed(system, &pairs)?;
        if open.is_empty() {
            return Ok(Some(Criterion::RedundantRules));
        }
    }
    Ok(None)
}

fn not_parallel_closed(
    system: &mut RewriteSystem<'_>,
    pairs: &[CriticalPair],
) -> Bounded<Vec<CriticalPair>> {
    let mut open = Vec::new();
    for pair in pairs {
        if !system.is_parallel_closed(pair)? {
            open.push(*pair);
        }
    }
    Ok(open)
}
