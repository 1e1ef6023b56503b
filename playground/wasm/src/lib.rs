//! The playground's side of the library. `src/protocol.ts` describes the requests and the messages.
//!
//! Nothing is kept between requests, so the page can stop any of them by ending the worker.

mod certificates;
mod compare;
mod fuzz;
mod hand;
mod review;
mod solve;
mod tree;
mod workspace;

use std::fmt::Display;

use serde::Deserialize;
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::workspace::Workspace;

#[wasm_bindgen]
extern "C" {
    /// Passes a message to the page, with the bytes of a certificate or a file if it has any.
    #[wasm_bindgen(js_namespace = globalThis)]
    fn sendToPage(message: &str, bytes: Vec<u8>);
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum Request {
    Review {
        workspace: Workspace,
    },
    ReviewRules {
        workspace: Workspace,
    },
    Solve {
        workspace: Workspace,
        prove: bool,
    },
    Hand {
        workspace: Workspace,
        moves: Vec<hand::Move>,
        forced: bool,
    },
    Tree {
        workspace: Workspace,
        steps: u64,
    },
    Compare {
        workspace: Workspace,
        variants: String,
    },
    Fuzz {
        workspace: Workspace,
        cases: u64,
        seed: u64,
    },
    Decode {
        name: String,
    },
    Check {
        name: String,
        program: Option<Workspace>,
    },
    Export {
        format: certificates::Format,
    },
}

/// Why a request has failed, in words for the user.
struct Failure(String);

impl<E: Display> From<E> for Failure {
    fn from(error: E) -> Failure {
        Failure(error.to_string())
    }
}

type Outcome<T = ()> = Result<T, Failure>;

fn send(message: Value) {
    send_with(message, Vec::new());
}

fn send_with(message: Value, bytes: Vec<u8>) {
    sendToPage(&message.to_string(), bytes);
}

/// Offers a file to download.
fn send_file(label: &str, name: &str, text: String) {
    send_with(
        json!({"kind": "file", "label": label, "name": name}),
        text.into_bytes(),
    );
}

/// Carries out a request, which is JSON. `bytes` is the certificate or the file that it speaks of.
#[wasm_bindgen]
pub fn run(request: &str, bytes: Vec<u8>) {
    std::panic::set_hook(Box::new(|panic| {
        send(json!({"kind": "error", "text": format!("This is a fault of narrowcert: {panic}")}));
    }));
    if let Err(Failure(text)) = carry_out(request, bytes) {
        send(json!({"kind": "error", "text": text}));
    }
}

fn carry_out(request: &str, bytes: Vec<u8>) -> Outcome {
    match serde_json::from_str(request)? {
        Request::Review { workspace } => review::program(&workspace),
        Request::ReviewRules { workspace } => review::rules(&workspace),
        Request::Solve { workspace, prove } => solve::solve(&workspace, prove),
        Request::Hand {
            workspace,
            moves,
            forced,
        } => hand::derive(&workspace, moves, forced),
        Request::Tree { workspace, steps } => tree::draw(&workspace, steps),
        Request::Compare {
            workspace,
            variants,
        } => compare::compare(&workspace, &variants),
        Request::Fuzz {
            workspace,
            cases,
            seed,
        } => fuzz::fuzz(&workspace, cases, seed),
        Request::Decode { name } => workspace::decode(&name, bytes),
        Request::Check { name, program } => certificates::check(&name, &bytes, program.as_ref()),
        Request::Export { format } => certificates::export(&bytes, format),
    }
}
