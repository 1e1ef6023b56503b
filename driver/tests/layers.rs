//! The driver's modules import each other without a cycle, and the packages know only what they should.
//!
//! A folder counts as one module. An item that is imported from the crate's root counts for the module that has it.

use std::collections::BTreeMap;
use std::path::Path;

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
}

/// The text without its comments, whose links import nothing.
fn code(text: &str) -> String {
    text.lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .collect::<Vec<_>>()
        .join("\n")
}

/// The code of a file, or of all the files in a folder. `root` is how many times `super` leads from there to the
/// crate's root; such a path is rewritten to start with `crate`.
fn read(path: &Path, root: usize) -> String {
    if path.is_file() {
        let depth = if path.ends_with("mod.rs") {
            root - 1
        } else {
            root
        };
        return code(&std::fs::read_to_string(path).unwrap())
            .replace(&"super::".repeat(depth), "crate::");
    }
    path.read_dir()
        .unwrap()
        .map(|entry| read(&entry.unwrap().path(), root + 1))
        .collect()
}

/// The code of each module, with `lib` for the root.
fn modules() -> BTreeMap<String, String> {
    let mut modules = BTreeMap::new();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("src")
        .read_dir()
        .unwrap()
    {
        let path = entry.unwrap().path();
        modules.insert(
            path.file_stem().unwrap().to_str().unwrap().to_owned(),
            read(&path, 1),
        );
    }
    modules
}

/// The names that follow `crate::`, alone or in braces.
fn imports(code: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for rest in code.split("crate::").skip(1) {
        match rest.strip_prefix('{') {
            Some(list) => names.extend(words(list.split(';').next().unwrap())),
            None => names.extend(words(rest).next()),
        }
    }
    names
}

/// The groups of modules that import each other.
fn cycles(modules: &BTreeMap<String, String>) -> Vec<Vec<&str>> {
    let mut homes: BTreeMap<&str, &str> =
        modules.keys().map(|name| (&name[..], &name[..])).collect();
    for export in modules["lib"].split("pub use ").skip(1) {
        let mut path = words(export.split(';').next().unwrap());
        let module = path.next().unwrap();
        homes.extend(path.map(|name| (name, module)));
    }
    let mut graph = DiGraphMap::<&str, ()>::new();
    for (module, code) in modules {
        for name in imports(code) {
            let home = homes
                .get(name)
                .unwrap_or_else(|| panic!("{module} imports {name}, from where?"));
            graph.add_edge(module, home, ());
        }
    }
    let mut groups = tarjan_scc(&graph);
    groups.retain(|group| group.len() > 1);
    groups
}

#[test]
fn no_modules_import_each_other() {
    assert_eq!(cycles(&modules()), Vec::<Vec<&str>>::new());
}

#[test]
fn a_planted_cycle_is_found() {
    for planted in ["use crate::{Term, Goal};", "fn f(_: &crate::goal::Goal) {}"] {
        let mut modules = modules();
        modules.get_mut("fold").unwrap().push_str(planted);
        let cycles = cycles(&modules);
        assert_eq!(cycles.len(), 1, "{planted}");
        for module in ["fold", "step", "goal"] {
            assert!(cycles[0].contains(&module), "{planted}: {cycles:?}");
        }
    }
}

#[test]
fn the_driver_depends_on_no_calculus() {
    let manifest =
        std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("Cargo.toml")).unwrap();
    assert!(manifest.contains("narrowcert-kernel"));
    assert!(!manifest.contains("narrowcert-calculi") && !manifest.contains("narrowcert-engine"));
}
