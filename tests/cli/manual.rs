//! Runs the commands of the README, the manual and `--help`, each page in a folder of its own.
//!
//! In `sh` and `console` blocks, every line that starts with one of [`PROGRAMS`] is run, and must exit with 0 unless
//! it ends in `# exits N`. Output that a `console` block shows must be what is printed; `…` skips lines. A comment
//! before a block changes that: `<!-- file: NAME -->` saves the block, `<!-- needs: TOOL -->` leaves it to the test
//! that has tools, and `<!-- not run: WHY -->` skips it.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use walkdir::WalkDir;

use crate::common::{Folder, repository};

const PROGRAMS: [&str; 4] = [
    "narrowcert ",
    "cargo run --release -- ",
    "dot ",
    "pdflatex ",
];
const TOOLS: [&str; 4] = ["dot -T", "pdflatex", "python3", "--verified"];

/// A folder with the repository's examples.
fn workplace() -> Folder {
    let folder = Folder::new();
    let root = repository("");
    for top in [
        "papers-examples",
        "examples",
        "bench",
        "docs",
        "tests/cases",
    ] {
        for entry in WalkDir::new(repository(top))
            .into_iter()
            .filter_entry(|it| it.file_name() != "target")
            .flatten()
        {
            let copy = folder.path(entry.path().strip_prefix(&root).unwrap().to_str().unwrap());
            match entry.file_type().is_dir() {
                true => std::fs::create_dir_all(copy).unwrap(),
                false => drop(std::fs::copy(entry.path(), copy).unwrap()),
            }
        }
    }
    folder
}

/// What is typed on a line of a REPL's transcript, after a prompt such as `clnc step 2> `.
fn typed(line: &str) -> Option<&str> {
    let (prompt, input) = line.split_once("> ")?;
    let is_word = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-' || c == ' ';
    (prompt.starts_with(char::is_alphabetic)
        && prompt.chars().all(is_word)
        && !prompt.ends_with([' ', '-']))
    .then_some(input)
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((line, rest)) if line.trim() == "…" => {
            (0..=printed.len()).any(|skip| matches(rest, &printed[skip..]))
        }
        Some((line, rest)) => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

fn run(folder: &Folder, page: &str, line: &str, shown: &[&str]) {
    let programs = Path::new(env!("CARGO_BIN_EXE_narrowcert"))
        .parent()
        .unwrap()
        .display();
    let mut command = Command::new("sh");
    command
        .args(["-c", &line.replace("cargo run --release --", "narrowcert")])
        .current_dir(folder.path(""));
    command.env(
        "PATH",
        format!("{programs}:{}", std::env::var("PATH").unwrap()),
    );
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let input: String = shown
        .iter()
        .filter_map(|line| typed(line))
        .map(|line| format!("{line}\n"))
        .collect();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    let stdout = String::from_utf8_lossy(&output.stdout);
    let stderr = String::from_utf8_lossy(&output.stderr);
    let place =
        format!("{page}: {line}\n{stdout}{stderr}\n(tests/cli/manual.rs says how to mark a block)");
    let code = line
        .split_once("# exits ")
        .map_or(0, |(_, code)| code[..1].parse().unwrap());
    assert_eq!(output.status.code(), Some(code), "{place}");
    let is_told = |line: &&str| {
        ["note: ", "warning: ", "error: "]
            .iter()
            .any(|kind| line.starts_with(kind))
    };
    let (told, said): (Vec<&str>, Vec<&str>) = shown
        .iter()
        .filter(|line| typed(line).is_none())
        .copied()
        .partition(is_told);
    assert!(told.iter().all(|line| stderr.contains(line)), "{place}");
    assert!(
        said.is_empty() || matches(&said, &stdout.lines().collect::<Vec<_>>()),
        "other output in {place}"
    );
}

/// Runs the commands of a page, and counts them.
fn follow(page: &str, text: &str, has_tools: bool) -> usize {
    let folder = workplace();
    let pieces = text.split("\n```").collect::<Vec<_>>();
    let mut count = 0;
    for pair in pieces.chunks_exact(2) {
        let mark = pair[0]
            .trim_end()
            .lines()
            .last()
            .and_then(|line| line.strip_prefix("<!-- ")?.strip_suffix(" -->"));
        let (language, block) = pair[1].split_once('\n').unwrap();
        let commands: Vec<(&str, Vec<&str>)> =
            match (mark.and_then(|mark| mark.split_once(": ")), language) {
                (Some(("file", name)), _) => {
                    folder.write(name, block);
                    continue;
                }
                (Some(("not run", _)), _) => continue,
                (Some(("needs", _)), _) if !has_tools => continue,
                (_, "sh") => block.lines().map(|line| (line, Vec::new())).collect(),
                (_, "console") => {
                    let commands = block.trim_start_matches("$ ").split("\n$ ").map(str::lines);
                    commands
                        .map(|mut lines| (lines.next().unwrap(), lines.collect()))
                        .collect()
                }
                _ => continue,
            };
        for (line, shown) in commands
            .iter()
            .filter(|(line, _)| PROGRAMS.iter().any(|it| line.starts_with(it)))
        {
            if has_tools || !TOOLS.iter().any(|tool| line.contains(tool)) {
                run(&folder, page, line, shown);
                count += 1;
            }
        }
    }
    count
}

/// The pages, and as one more the examples of `--help`.
fn pages() -> Vec<(String, String)> {
    let docs = WalkDir::new(repository("docs"))
        .sort_by_file_name()
        .into_iter()
        .flatten()
        .map(|it| it.into_path());
    let paths = docs.chain(
        ["README.md", "papers-examples/README.md"].map(|page| PathBuf::from(repository(page))),
    );
    let read = |path: PathBuf| {
        (
            path.display().to_string(),
            std::fs::read_to_string(path).unwrap(),
        )
    };
    let mut pages: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .map(read)
        .collect();
    let folder = Folder::new();
    let example = |name: &str| {
        let help = folder.run(&[name, "--help"]).exits(0).stdout;
        let example = help
            .split_once("Example:")
            .unwrap_or_else(|| panic!("{name} has no example"))
            .1;
        example
            .replace("\n  narrowcert", "\nnarrowcert")
            .replace("\n ", " ")
            .replace("\nExample", "")
    };
    let examples: String = subcommands().iter().map(|name| example(name)).collect();
    pages.push(("--help".to_owned(), format!("\n```sh{examples}\n```")));
    pages
}

fn subcommands() -> Vec<String> {
    let help = Folder::new().run(&["--help"]).exits(0).stdout;
    let list = help
        .split_once("Commands:\n")
        .unwrap()
        .1
        .split_once("\n\n")
        .unwrap()
        .0;
    let names = list
        .lines()
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    names
        .filter(|name| !name.is_empty() && *name != "help")
        .map(str::to_owned)
        .collect()
}

#[test]
fn the_commands_of_the_manual_do_what_it_says() {
    assert!(
        pages()
            .iter()
            .map(|(page, text)| follow(page, text, false))
            .sum::<usize>()
            > 30
    );
}

#[test]
#[ignore = "needs Graphviz, pdflatex, Python and the Lean checker"]
fn so_do_those_that_need_other_tools() {
    let needs_tools = |text: &str| {
        TOOLS
            .iter()
            .chain(&["<!-- needs: "])
            .any(|tool| text.contains(tool))
    };
    let pages = pages().into_iter().filter(|(_, text)| needs_tools(text));
    assert!(
        pages
            .map(|(page, text)| follow(&page, &text, true))
            .sum::<usize>()
            > 10
    );
}

#[test]
fn bash_completes_subcommands_flags_and_calculi() {
    let folder = Folder::new();
    folder.write(
        "script",
        folder.run(&["completions", "bash"]).exits(0).stdout,
    );
    let complete = |words: &[&str]| {
        let last = words.len() - 1;
        let line = words.join(" ");
        let call = format!(
            "_narrowcert narrowcert '{}' '{}'",
            words[last],
            words[last - 1]
        );
        let script = format!(
            ". ./script; COMP_WORDS=({line}); COMP_CWORD={last}; {call}; echo ${{COMPREPLY[*]}}"
        );
        folder.tool("bash", &["-c", &script])
    };
    assert_eq!(complete(&["narrowcert", "exp"]), "export\n");
    assert_eq!(
        complete(&["narrowcert", "export", "--over"]),
        "--overlays\n"
    );
    assert_eq!(
        complete(&["narrowcert", "solve", "--calculus", "nca"]),
        "nca nca-s\n"
    );
    for shell in ["zsh", "fish", "powershell", "elvish"] {
        folder
            .run(&["completions", shell])
            .exits(0)
            .prints("overlays");
    }
}
