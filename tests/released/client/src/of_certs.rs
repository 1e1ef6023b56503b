//! Every public item of `narrowcert-certs` 0.1.0.

const _: usize = certs::MAX_BYTES;

const _: u64 = certs::VERSION;

mod application {
    fn literal(
        label: u16,
        equation: u32,
        rule: Option<u32>,
        choice: u32,
        bindings: u32,
    ) -> certs::Application {
        certs::Application {
            label,
            equation,
            rule,
            choice,
            bindings,
        }
    }

    fn traits(
        it: certs::Application,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod certificate {
    fn fields(it: &mut certs::Certificate) {
        let _: &mut kernel::Claim = &mut it.claim;
        let _: &mut kernel::Proof = &mut it.proof;
        let _: &mut Option<certs::Derivation> = &mut it.derivation;
        let _: &mut Option<(String, String)> = &mut it.numerals;
    }

    fn new(claim: kernel::Claim, proof: kernel::Proof) -> certs::Certificate {
        certs::Certificate::new(claim, proof)
    }

    fn origin<'s>(this: &'s certs::Certificate, step: kernel::StepId) -> Option<(usize, &'s str)> {
        certs::Certificate::origin(this, step)
    }

    fn numeral_names(this: &certs::Certificate) -> Option<syntax::Numerals> {
        certs::Certificate::numeral_names(this)
    }

    fn to_lean(this: &certs::Certificate) -> Result<String, certs::LeanError> {
        certs::Certificate::to_lean(this)
    }

    fn read(bytes: &[u8]) -> Result<certs::Certificate, certs::ReadError> {
        certs::Certificate::read(bytes)
    }

    fn to_json(this: &certs::Certificate) -> Vec<u8> {
        certs::Certificate::to_json(this)
    }

    fn to_binary(this: &certs::Certificate) -> Vec<u8> {
        certs::Certificate::to_binary(this)
    }

    fn traits(
        it: certs::Certificate,
    ) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod derivation {
    fn fields(it: &mut certs::Derivation) {
        let _: &mut String = &mut it.calculus;
        let _: &mut Vec<String> = &mut it.options;
        let _: &mut Vec<String> = &mut it.labels;
        let _: &mut Vec<certs::Application> = &mut it.steps;
        let _: &mut Vec<(u32, kernel::TermId)> = &mut it.bindings;
        let _: &mut Vec<u32> = &mut it.origins;
    }

    fn traits(
        it: certs::Derivation,
    ) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod export {
    fn fields(it: &mut certs::Export) {
        let _: &mut certs::Format = &mut it.format;
        let _: &mut certs::Part = &mut it.part;
        let _: &mut std::ops::Range<usize> = &mut it.steps;
        let _: &mut Option<kernel::StepId> = &mut it.root;
        let _: &mut u32 = &mut it.depth;
        let _: &mut bool = &mut it.brc;
        let _: &mut bool = &mut it.standalone;
        let _: &mut bool = &mut it.overlays;
        let _: &mut Vec<usize> = &mut it.discharged;
    }

    fn new(format: certs::Format) -> certs::Export {
        certs::Export::new(format)
    }

    fn write<E: std::fmt::Display>(
        this: &certs::Export,
        certificate: &certs::Certificate,
        replay: impl FnOnce(&mut certs::Trace) -> Result<(), E>,
    ) -> Result<(String, Option<kernel::Rejection>), certs::ExportError> {
        certs::Export::write(this, certificate, replay)
    }

    fn traits(it: certs::Export) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod export_error {
    fn variants(it: certs::ExportError) {
        match it {
            certs::ExportError::Rejected(a) => {
                let _: kernel::Rejection = a;
            }
            certs::ExportError::Refuted(a) => {
                let _: String = a;
            }
            certs::ExportError::NoDerivation => {}
            certs::ExportError::NoTrace(a) => {
                let _: String = a;
            }
            certs::ExportError::NotGorc(a) => {
                let _: kernel::Logic = a;
            }
            certs::ExportError::NoSuchStep { part, steps } => {
                let _: certs::Part = part;
                let _: usize = steps;
            }
            certs::ExportError::TooLarge { part, steps, limit } => {
                let _: certs::Part = part;
                let _: usize = steps;
                let _: usize = limit;
            }
            _ => {}
        }
    }

    fn traits(
        it: certs::ExportError,
    ) -> impl Clone
    + Eq
    + PartialEq
    + Send
    + Sync
    + std::error::Error
    + std::fmt::Debug
    + std::fmt::Display {
        it
    }
}

mod fate {
    fn variants(it: certs::Fate) {
        match it {
            certs::Fate::Expanded => {}
            certs::Fate::Solved(a) => {
                let _: Vec<(String, kernel::TermId)> = a;
            }
            certs::Fate::Rejected(a) => {
                let _: Vec<(String, kernel::TermId)> = a;
            }
            certs::Fate::Undefined(a) => {
                let _: Vec<(String, kernel::TermId)> = a;
            }
            certs::Fate::Stuck => {}
            certs::Fate::Failed => {}
            certs::Fate::CutOff(a) => {
                let _: usize = a;
            }
            _ => {}
        }
    }

    fn traits(
        it: certs::Fate,
    ) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod format {
    fn variants(it: certs::Format) {
        match it {
            certs::Format::Text => {}
            certs::Format::Latex => {}
            certs::Format::Dot => {}
            certs::Format::Html => {}
            _ => {}
        }
    }

    fn traits(
        it: certs::Format,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod lean_error {
    fn variants(it: certs::LeanError) {
        match it {
            certs::LeanError::Rejected(a) => {
                let _: kernel::Rejection = a;
            }
            certs::LeanError::HigherOrder => {}
            certs::LeanError::Constraints => {}
            certs::LeanError::TooLarge(a) => {
                let _: usize = a;
            }
            _ => {}
        }
    }

    fn traits(
        it: certs::LeanError,
    ) -> impl Clone
    + Eq
    + PartialEq
    + Send
    + Sync
    + std::error::Error
    + std::fmt::Debug
    + std::fmt::Display {
        it
    }
}

mod part {
    fn variants(it: certs::Part) {
        match it {
            certs::Part::Derivation => {}
            certs::Part::Proof => {}
            certs::Part::Both => {}
            _ => {}
        }
    }

    fn traits(
        it: certs::Part,
    ) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod piece {
    fn variants<T>(it: certs::Piece<T>) {
        match it {
            certs::Piece::Term(a) => {
                let _: T = a;
            }
            certs::Piece::Sign(a) => {
                let _: &'static str = a;
            }
            certs::Piece::Text(a) => {
                let _: &'static str = a;
            }
            _ => {}
        }
    }
}

mod read_error {
    fn variants(it: certs::ReadError) {
        match it {
            certs::ReadError::NotACertificate(a) => {
                let _: String = a;
            }
            certs::ReadError::UnknownVersion(a) => {
                let _: u64 = a;
            }
            certs::ReadError::Truncated { place } => {
                let _: String = place;
            }
            certs::ReadError::Malformed { place, cause } => {
                let _: String = place;
                let _: String = cause;
            }
            certs::ReadError::TooLarge => {}
            _ => {}
        }
    }

    fn traits(
        it: certs::ReadError,
    ) -> impl Clone
    + Eq
    + PartialEq
    + Send
    + Sync
    + std::error::Error
    + std::fmt::Debug
    + std::fmt::Display {
        it
    }
}

mod search_tree {
    fn fields(it: &mut certs::SearchTree) {
        let _: &mut &'static str = &mut it.calculus;
        let _: &mut kernel::Problem = &mut it.problem;
        let _: &mut Vec<certs::TreeNode> = &mut it.nodes;
    }

    fn to_dot(trees: &[certs::SearchTree], numerals: Option<&syntax::Numerals>) -> String {
        certs::SearchTree::to_dot(trees, numerals)
    }

    fn to_html(trees: &[certs::SearchTree], numerals: Option<&syntax::Numerals>) -> String {
        certs::SearchTree::to_html(trees, numerals)
    }

    fn new(
        calculus: &'static str,
        problem: kernel::Problem,
        nodes: Vec<certs::TreeNode>,
    ) -> certs::SearchTree {
        certs::SearchTree::new(calculus, problem, nodes)
    }

    fn traits(
        it: certs::SearchTree,
    ) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod snapshot {
    fn fields(it: &mut certs::Snapshot) {
        let _: &mut Vec<Vec<certs::Piece>> = &mut it.equations;
        let _: &mut Option<usize> = &mut it.selected;
        let _: &mut bool = &mut it.is_cut;
    }

    fn to_text(this: &certs::Snapshot, printer: &syntax::Printer<'_>) -> String {
        certs::Snapshot::to_text(this, printer)
    }

    fn traits(
        it: certs::Snapshot,
    ) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod trace {
    fn fields(it: &mut certs::Trace) {
        let _: &mut kernel::Problem = &mut it.problem;
        let _: &mut Vec<certs::TraceStep> = &mut it.steps;
        let _: &mut certs::Snapshot = &mut it.end;
        let _: &mut std::ops::Range<usize> = &mut it.wanted;
        let _: &mut usize = &mut it.skipped;
    }

    fn to_text(this: &certs::Trace, numerals: Option<&syntax::Numerals>) -> String {
        certs::Trace::to_text(this, numerals)
    }

    fn traits(
        it: certs::Trace,
    ) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod trace_step {
    fn fields(it: &mut certs::TraceStep) {
        let _: &mut certs::Snapshot = &mut it.goal;
        let _: &mut &'static str = &mut it.label;
        let _: &mut &'static str = &mut it.statement;
        let _: &mut Option<(u32, kernel::TermId, kernel::TermId)> = &mut it.variant;
        let _: &mut Vec<(String, kernel::TermId)> = &mut it.bindings;
    }

    fn to_text(this: &certs::TraceStep, printer: &syntax::Printer<'_>) -> String {
        certs::TraceStep::to_text(this, printer)
    }

    fn traits(
        it: certs::TraceStep,
    ) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod tree_node {
    fn fields(it: &mut certs::TreeNode) {
        let _: &mut Option<(usize, certs::TraceStep)> = &mut it.from;
        let _: &mut certs::Snapshot = &mut it.goal;
        let _: &mut certs::Fate = &mut it.fate;
    }

    fn traits(
        it: certs::TreeNode,
    ) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug {
        it
    }
}

mod verified {
    fn variants(it: certs::Verified) {
        match it {
            certs::Verified::Accepted => {}
            certs::Verified::Rejected(a) => {
                let _: String = a;
            }
            certs::Verified::Declined(a) => {
                let _: String = a;
            }
            _ => {}
        }
    }

    fn step(this: &certs::Verified) -> Option<kernel::StepId> {
        certs::Verified::step(this)
    }

    fn traits(
        it: certs::Verified,
    ) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display {
        it
    }
}

mod verified_checker {
    fn find() -> std::io::Result<certs::VerifiedChecker> {
        certs::VerifiedChecker::find()
    }

    fn check(
        this: &certs::VerifiedChecker,
        certificates: &[certs::Certificate],
    ) -> std::io::Result<Vec<certs::Verified>> {
        certs::VerifiedChecker::check(this, certificates)
    }

    fn traits(it: certs::VerifiedChecker) -> impl Clone + Send + Sync + std::fmt::Debug {
        it
    }
}
