//! Reading and writing files. No output replaces an input or a source file.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use narrowcert::syntax::{Format, Program, Source};
use narrowcert::wording::count;

use crate::output::{Failure, tell};

/// The extensions of programs, problems and rule files.
const SOURCES: [&str; 9] = [
    "nar", "ari", "trs", "rec", "xtc", "curry", "lcurry", "fcy", "calc",
];
/// How much of a file with another name is read, to see whether it is a program.
const SAMPLE: usize = 16 << 20;

/// A set of files, by their canonical paths.
struct FileSet(Mutex<BTreeSet<PathBuf>>);

static READ: FileSet = FileSet(Mutex::new(BTreeSet::new()));
/// The temporary file that was made last.
static UNFINISHED: FileSet = FileSet(Mutex::new(BTreeSet::new()));
static WRITTEN: FileSet = FileSet(Mutex::new(BTreeSet::new()));

impl FileSet {
    fn paths(&self) -> MutexGuard<'_, BTreeSet<PathBuf>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn add(&self, path: &Path) {
        self.paths().extend(path.canonicalize());
    }

    fn has(&self, path: &Path) -> bool {
        path.canonicalize()
            .is_ok_and(|it| self.paths().contains(&it))
    }
}

/// Notes that a file is an input of this run, which no output may replace.
pub fn protect(path: &Path) {
    READ.add(path);
}

/// Reads a file, or standard input for `-`, as far as one byte past `limit`.
pub fn read_file(path: &Path, limit: usize) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let read =
        |from: &mut dyn Read, bytes: &mut Vec<u8>| from.take(limit as u64 + 1).read_to_end(bytes);
    let result = match path.to_str() {
        Some("-") => read(&mut std::io::stdin(), &mut bytes),
        _ => std::fs::File::open(path).and_then(|mut file| read(&mut file, &mut bytes)),
    };
    result
        .map(|_| bytes)
        .map_err(|error| Failure(format!("cannot read {}: {error}", path.display())))
}

/// Whether a file that is there is a source, by its name, by that of a link's target, or by its content.
fn is_source(path: &Path) -> bool {
    let is_named_so = |path: &Path| {
        let extension = path.extension().unwrap_or_default();
        SOURCES.iter().any(|it| extension.eq_ignore_ascii_case(it))
    };
    if is_named_so(path) || path.canonicalize().is_ok_and(|it| is_named_so(&it)) {
        return true;
    }
    let bytes = read_file(path, SAMPLE).unwrap_or_default();
    let Ok(source) = Source::from_bytes(path.display().to_string(), bytes) else {
        return false;
    };
    match Format::of(source.text()) {
        Format::Nar => Program::from_source(&source)
            .is_ok_and(|file| file.rule_count() > 0 || !file.goals().is_empty()),
        // Some outputs are XML too.
        Format::Xtc => source.text().contains("<problem"),
        _ => true,
    }
}

/// Refuses a path for an output, if what is there would be a loss.
pub fn require_replaceable(path: &Path) -> Result<(), Failure> {
    let what = match path.metadata() {
        Ok(it) if !it.is_file() || it.len() == 0 => return Ok(()),
        Ok(_) if READ.has(path) => "an input",
        Ok(_) if is_source(path) => "a source file",
        _ => return Ok(()),
    };
    Err(Failure(format!(
        "{} is {what}, which would be lost: name another file, or remove it first",
        path.display()
    )))
}

pub fn create_folder(folder: &Path) -> Result<(), Failure> {
    std::fs::create_dir_all(folder)
        .map_err(|error| Failure(format!("cannot create {}: {error}", folder.display())))
}

/// Writes an output, unless it would replace an input or a source file with something else.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    if let Err(refusal) = require_replaceable(path) {
        let is_same = read_file(path, bytes.len()).is_ok_and(|old| old == bytes);
        return if is_same { Ok(()) } else { Err(refusal) };
    }
    rewrite_file(path, bytes)
}

/// Writes any file, whole or not at all. One that is there keeps its permissions, and a link its target.
pub fn rewrite_file(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    fill_file(path, |file| file.write_all(bytes))
}

/// As [`write_file`], for an output that is made while it is written.
pub fn stream_file(
    path: &Path,
    fill: impl FnOnce(&mut Stream<'_>) -> io::Result<()>,
) -> Result<(), Failure> {
    require_replaceable(path)?;
    fill_file(path, fill)
}

pub type Stream<'a> = BufWriter<&'a File>;

/// Removes the file that is being written, for a process that is about to end. None is begun while the guard lives.
pub fn abandon_writing() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    let unfinished = UNFINISHED.paths();
    for path in unfinished.iter() {
        let _ = std::fs::remove_file(path);
    }
    unfinished
}

fn fill_file(
    path: &Path,
    fill: impl FnOnce(&mut Stream<'_>) -> io::Result<()>,
) -> Result<(), Failure> {
    replace_file(path, fill)
        .map_err(|error| Failure(format!("cannot write {}: {error}", path.display())))?;
    WRITTEN.add(path);
    Ok(())
}

fn replace_file(
    path: &Path,
    fill: impl FnOnce(&mut Stream<'_>) -> io::Result<()>,
) -> io::Result<()> {
    let fill = |file: &File| {
        let mut stream = BufWriter::new(file);
        fill(&mut stream)?;
        stream.flush()
    };
    let existing = std::fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|it| !it.is_file()) {
        // A device or a pipe cannot be replaced.
        return fill(&File::create(path)?);
    }
    let path = std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    };
    // Made as any new file is, and not as a private one.
    let create = |path: &Path| {
        let mut unfinished = UNFINISHED.paths();
        let file = File::create_new(path)?;
        *unfinished = BTreeSet::from([path.to_owned()]);
        Ok(file)
    };
    let file = tempfile::Builder::new().make_in(folder, create)?;
    fill(file.as_file())?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.persist(&path)?;
    Ok(())
}

/// The folder of `--certs`. When it is dropped, it warns of the certificates there that this run has not written.
pub struct CertificateFolder<'a>(Option<&'a Path>);

impl CertificateFolder<'_> {
    pub fn create(folder: Option<&Path>) -> Result<CertificateFolder<'_>, Failure> {
        if let Some(folder) = folder {
            create_folder(folder)?;
        }
        Ok(CertificateFolder(folder))
    }
}

/// Whether `--certs` gives such names: `2-1.json`, `2-all.ncb`, `3.json`, `all.json`.
fn is_certificate_name(name: &str) -> bool {
    let Some((stem, "json" | "ncb")) = name.rsplit_once('.') else {
        return false;
    };
    let is_part =
        |part: &str| part.parse::<u64>().is_ok() || matches!(part, "all" | "none" | "rejected");
    stem.split('-').all(is_part)
}

impl Drop for CertificateFolder<'_> {
    fn drop(&mut self) {
        /// How many of them are named.
        const NAMED: usize = 5;
        let Some(folder) = self.0 else {
            return;
        };
        let mut earlier = Vec::new();
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            let name = entry.file_name().display().to_string();
            if is_certificate_name(&name) && !WRITTEN.has(&entry.path()) {
                earlier.push(name);
            }
        }
        if earlier.is_empty() {
            return;
        }
        let certificates = count(earlier.len(), "certificate");
        earlier.sort();
        if earlier.len() > NAMED {
            earlier.truncate(NAMED);
            earlier.push("…".to_owned());
        }
        let folder = folder.display();
        let names = earlier.join(", ");
        tell(
            "warning",
            format_args!("{folder} also holds {certificates} of an earlier run: {names}"),
        );
    }
}
