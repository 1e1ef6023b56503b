//! Tests the claims of the rule file, up to the first counterexample.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use narrowcert_crossval::{Campaign, Contender};
use serde_json::{Value, json};

use crate::workspace::Workspace;
use crate::{Outcome, send, send_file};

/// After how many cases the page is told again.
const PROGRESS: u64 = 25;

pub fn fuzz(workspace: &Workspace, cases: u64, seed: u64) -> Outcome {
    let calculus = workspace.own_calculus()?;
    let done = AtomicU64::new(0);
    let progress = || {
        let count = done.fetch_add(1, Relaxed) + 1;
        if count.is_multiple_of(PROGRESS) {
            send(json!({"kind": "progress", "count": count}));
        }
    };
    let mut campaign = Campaign::new(Contender::Calculus(&calculus));
    campaign.cases = cases;
    campaign.seed = seed;
    campaign.first = true;
    campaign.threads = 1;
    campaign.progress = Some(&progress);
    let report = campaign.run()?;

    let claims = report.claims.iter().map(|tally| {
        json!({
            "claim": tally.claim,
            "statement": tally.statement,
            "verdict": tally.verdict(),
            "confirmed": tally.confirmed,
            "inconclusive": tally.inconclusive,
        })
    });
    let claims: Vec<Value> = claims.collect();
    send(
        json!({"kind": "fuzzed", "cases": report.cases, "claims": claims, "counterexamples": report.counterexamples}),
    );
    send_file("The report", "report.txt", report.to_string());
    Ok(())
}
