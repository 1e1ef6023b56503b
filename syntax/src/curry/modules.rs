//! A module with all that it imports, and where those are looked for.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::flat_curry::{Constructor, Function, Module, PRELUDE, Qualified};
use super::{front_end, read};
use crate::diagnostic::code;
use crate::{Diagnostic, Source};

/// The folder in which a front end leaves what it compiles.
pub(super) const COMPILED: &str = ".curry";

#[derive(Debug)]
pub(crate) struct Modules {
    /// The user's own comes first, and the Prelude last.
    all: Vec<Module>,
    /// The positions of the module, and within that.
    functions: FxHashMap<Qualified, (usize, usize)>,
    constructors: FxHashMap<Qualified, (usize, usize)>,
    /// Where imports are looked for.
    pub(super) folders: Vec<PathBuf>,
    /// Whether the front end has compiled them, and so can compile a goal.
    pub(super) are_compiled: bool,
}

pub(super) fn missing(module: &str) -> Diagnostic {
    let advice = if module == PRELUDE {
        "set CURRYPATH to the folder `src` of Curry's package `base`, or to your Curry system's `lib`"
    } else {
        "put it beside the program, or add its folder to CURRYPATH"
    };
    let module = code(&module.escape_debug().to_string());
    Diagnostic::new(format!("cannot find the Curry module {module}: {advice}"))
}

fn absolute(path: &Path) -> Result<PathBuf, Diagnostic> {
    std::path::absolute(path)
        .map_err(|error| Diagnostic::new(format!("cannot find {}: {error}", path.display())))
}

fn curry_path() -> Result<Vec<PathBuf>, Diagnostic> {
    let variable = std::env::var_os("CURRYPATH").unwrap_or_default();
    if variable.is_empty() {
        return Ok(Vec::new());
    }
    let folders = std::env::split_paths(&variable);
    let folders = folders.filter(|folder| !folder.as_os_str().is_empty());
    folders.map(|folder| absolute(&folder)).collect()
}

/// The folder that the name of the module in this file counts from: `A.B` is in `A/B.fcy`.
fn root_of(file: &Path, module: &Module) -> PathBuf {
    let depth = module.name.split('.').count();
    let root = file.ancestors().nth(depth).or(file.parent());
    root.unwrap_or(file).to_owned()
}

/// The compiled form of a source: `A/B.curry` has it in `A/.curry/B.fcy`, or as the module `A.B` in `.curry/A/B.fcy`.
fn compiled(file: &Path) -> Option<(PathBuf, PathBuf)> {
    let candidates = file.ancestors().skip(1).filter_map(|root| {
        let inner = file.strip_prefix(root).ok()?.with_extension("fcy");
        let path = root.join(COMPILED).join(inner);
        let written = path.metadata().ok()?.modified().ok()?;
        Some((written, root.to_owned(), path))
    });
    candidates.max().map(|(_, root, path)| (root, path))
}

/// The `.fcy` file of a module. A Curry system keeps its own in a folder like `.curry/pakcs-3.4.1`.
fn find(module: &str, folders: &[PathBuf]) -> Option<PathBuf> {
    if module.contains(['/', '\\']) || module.split('.').any(str::is_empty) {
        return None;
    }
    let file = format!("{}.fcy", module.replace('.', "/"));
    folders.iter().find_map(|folder| {
        let entries = folder.join(COMPILED).read_dir().into_iter().flatten();
        let mut of_systems: Vec<PathBuf> = entries.flatten().map(|it| it.path()).collect();
        of_systems.retain(|it| {
            it.file_name()
                .is_some_and(|it| it.as_encoded_bytes().contains(&b'-'))
        });
        of_systems.sort();
        let places = [folder.join(COMPILED), folder.clone()].into_iter();
        let mut paths = places.chain(of_systems).map(|place| place.join(&file));
        paths.find(|path| path.is_file())
    })
}

impl Modules {
    pub(super) fn of_source(path: &Path) -> Result<Modules, Diagnostic> {
        let file = absolute(path)?;
        let beside = file.parent().unwrap_or(&file).to_owned();
        let mut folders = vec![beside.clone()];
        folders.extend(curry_path()?);
        front_end::compile(&file, &beside, &folders)?;
        let Some((root, compiled)) = compiled(&file) else {
            let message = format!(
                "the front end has written no .fcy file for {}",
                path.display()
            );
            return Err(Diagnostic::new(message));
        };
        if root != beside {
            folders.insert(0, root);
        }
        let own = read::module(&Source::read(&compiled)?)?;
        Modules::with_imports(own, folders, true)
    }

    pub(super) fn of_flat(source: &Arc<Source>) -> Result<Modules, Diagnostic> {
        let own = read::module(source)?;
        let file = absolute(Path::new(source.name()))?;
        let mut folders = vec![root_of(&file, &own)];
        folders.extend(file.parent().map(Path::to_owned));
        folders.extend(curry_path()?);
        Modules::with_imports(own, folders, false)
    }

    fn with_imports(
        own: Module,
        folders: Vec<PathBuf>,
        are_compiled: bool,
    ) -> Result<Modules, Diagnostic> {
        let mut all = vec![own];
        let mut next = 0;
        while let Some(importer) = all.get(next) {
            next += 1;
            for name in importer.imports.clone() {
                if all.iter().any(|module| module.name == name) {
                    continue;
                }
                let path = find(&name, &folders).ok_or_else(|| missing(&name))?;
                let mut module = read::module(&Source::read(&path)?)?;
                module.name = name;
                all.push(module);
            }
        }
        all[1..].sort_by_key(|module| &*module.name == PRELUDE);

        let mut functions = FxHashMap::default();
        let mut constructors = FxHashMap::default();
        for (number, module) in all.iter().enumerate() {
            for (position, function) in module.functions.iter().enumerate() {
                functions.insert(function.name.clone(), (number, position));
            }
            for (position, constructor) in module.constructors.iter().enumerate() {
                constructors.insert(constructor.name.clone(), (number, position));
            }
        }
        Ok(Modules {
            all,
            functions,
            constructors,
            folders,
            are_compiled,
        })
    }

    pub fn all(&self) -> &[Module] {
        &self.all
    }

    pub fn own(&self) -> &Module {
        &self.all[0]
    }

    pub fn own_function(&self, name: &str) -> Option<&Function> {
        self.function(&Qualified::new(&self.own().name, name))
    }

    pub fn function(&self, name: &Qualified) -> Option<&Function> {
        let &(module, position) = self.functions.get(name)?;
        Some(&self.all[module].functions[position])
    }

    pub fn constructor(&self, name: &Qualified) -> Option<&Constructor> {
        let &(module, position) = self.constructors.get(name)?;
        Some(&self.all[module].constructors[position])
    }
}
