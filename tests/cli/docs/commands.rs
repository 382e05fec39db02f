//! Runs the commands that the README and the pages show, each page's in turn in one directory.
//!
//! | a block marked | is |
//! |---|---|
//! | `sh` | run if it has a `meshwright` command, and must succeed |
//! | `console` | run from each `$ `, and must print what follows; `...` stands for anything, and times may differ |
//! | `sh slow`, `console slow` | run only with `MESHWRIGHT_DOCS=slow`, as `scripts/soak` does |
//! | `sh manual` | never run: it needs a board, the network or the Python package |
//!
//! Cargo is not run, but `cargo run --example` runs the example as built. In every block the flags must exist.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use super::source;
use crate::{Sandbox, example};

const CARGO: &str = r#"cargo() {
    [[ $1 == run && " $* " == *" --example "* ]] || return 0
    while [[ $1 != --example ]]; do shift; done
    local example=$2; shift 2
    while (($#)) && [[ $1 != -- ]]; do shift; done
    "$EXAMPLES/$example" "${@:2}"
}"#;

fn pages() -> Vec<(String, String)> {
    let files =
        [source(""), source("docs")].map(|folder| fs::read_dir(folder).unwrap()).into_iter().flatten();
    let paths =
        files.map(|file| file.unwrap().path()).filter(|path| path.extension().is_some_and(|end| end == "md"));
    paths.map(|path| (path.display().to_string(), fs::read_to_string(path).unwrap())).collect()
}

/// Each block's marks, and its text.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

/// What a script prints, errors included, and whether it succeeds.
fn shell(sandbox: &Sandbox, script: &str) -> (String, bool) {
    let (binary, inherited) = (Path::new(env!("CARGO_BIN_EXE_meshwright")), env::var_os("PATH").unwrap());
    let path = [binary.parent().unwrap().into(), source("target/tools/bin")]
        .into_iter()
        .chain(env::split_paths(&inherited));
    let mut bash = Command::new("bash");
    bash.args(["-ec", &format!("exec 2>&1\n{CARGO}\n{script}")])
        .current_dir(sandbox.path(""))
        .stdin(Stdio::null());
    bash.env("PATH", env::join_paths(path).unwrap()).env("EXAMPLES", example("")).env("NO_COLOR", "1");
    let output = bash.output().unwrap();
    (String::from_utf8_lossy(&output.stdout).into(), output.status.success())
}

/// `text` with all times alike, and without blanks at the ends of lines.
fn timeless(text: &str) -> String {
    let is_time = |word: &str| {
        let number = ["ns", "µs", "ms", "s"].iter().find_map(|unit| word.strip_suffix(unit));
        number.is_some_and(|number| number.parse::<f64>().is_ok())
    };
    let line = |line: &str| {
        let words = line.trim_end().split(' ').map(|word| if is_time(word) { "TIME" } else { word });
        words.collect::<Vec<_>>().join(" ")
    };
    text.trim_end().lines().map(line).collect::<Vec<_>>().join("\n")
}

fn fits(pattern: &str, text: &str) -> bool {
    let Some((first, rest)) = pattern.split_once("...") else { return pattern == text };
    let (middle, last) = rest.rsplit_once("...").unwrap_or(("", rest));
    let inner = text.strip_prefix(first).and_then(|text| text.strip_suffix(last));
    inner
        .and_then(|inner| middle.split("...").try_fold(inner, |left, part| Some(left.split_once(part)?.1)))
        .is_some()
}

fn unknown_flags(sandbox: &Sandbox, block: &str) -> Vec<String> {
    let mut unknown = Vec::new();
    for line in block.replace("\\\n", " ").split(['\n', '|', '&', '#']) {
        let Some(line) = line.trim_start_matches(['$', ' ']).strip_prefix("meshwright ") else { continue };
        let help = sandbox.run(&format!("{} --help", line.split(' ').next().unwrap()));
        let flags = line.split([' ', '=']).skip(1).filter(|word| word.starts_with("--"));
        unknown.extend(
            flags.filter(|flag| !help.split_whitespace().any(|word| word == *flag)).map(String::from),
        );
    }
    unknown
}

#[test]
fn the_commands_work_as_shown() {
    let wish = env::var("MESHWRIGHT_DOCS").ok();
    assert!(matches!(wish.as_deref(), None | Some("slow" | "write")), "MESHWRIGHT_DOCS is `slow` or `write`");
    let is_patient = wish.is_some_and(|wish| wish == "slow");
    let (mut faults, mut ran) = (Vec::new(), 0);
    for (name, page) in pages() {
        let sandbox = Sandbox::new();
        for (marks, block) in blocks(&page).filter(|(_, block)| block.contains("meshwright ")) {
            match marks.strip_suffix(" slow").filter(|_| is_patient).unwrap_or(marks) {
                "sh" => {
                    let (printed, succeeded) = shell(&sandbox, block);
                    faults.extend((!succeeded).then(|| format!("{name}:\n{block}\nfails:\n{printed}")));
                }
                "console" => {
                    for exchange in format!("\n{}", block.replace("\\\n", "")).split("\n$ ").skip(1) {
                        let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
                        let (printed, succeeded) = shell(&sandbox, command);
                        let is_right = fits(&timeless(shown), &timeless(&printed))
                            && succeeded != shown.contains("error:");
                        faults.extend((!is_right).then(|| format!("{name}: `{command}` prints:\n{printed}")));
                        ran += 1;
                    }
                }
                "sh slow" | "console slow" | "sh manual" => {
                    faults.extend(
                        unknown_flags(&sandbox, block).iter().map(|flag| format!("{name}: no flag {flag}")),
                    );
                }
                _ if marks.starts_with("sh ") || marks.starts_with("console ") => {
                    panic!("{name}: unknown mark {marks}")
                }
                _ => {}
            }
        }
    }
    assert!(faults.is_empty() && ran > 0, "{}", faults.join("\n\n"));
}

#[test]
fn dots_stand_for_anything_and_nothing_else_does() {
    assert!(
        fits("a...c...e", "a\nbcde")
            && fits("...", "")
            && fits(&timeless("in 1.5ms"), &timeless("in 20.0µs"))
    );
    assert!(
        !fits("a...c", "abcd")
            && !fits("a...d...c...", "abcd")
            && !fits("ab...bc", "abc")
            && !fits("a", "ab")
    );
}
