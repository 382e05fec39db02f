//! Verilog that is built where it lies, as its file list says.

use std::path::{Path, PathBuf};
use std::{env, fs};

use meshwright_isa::Machine;

use crate::design::{Sources, check_same, is_source, no_verilog, read_machine, verilog_in};
use crate::{RtlError, error::at};

const MOST_NESTED_LISTS: usize = 16;

/// A folder that `meshwright gen` wrote, and that a user may have edited and added to.
///
/// The files of its `meshwright.f` are built in order, and then its other `.v` and `.sv` files. Paths in the list,
/// in an `include` and in `$readmemh` start from the folder. If its `machine.toml` states a prefix, that stands for
/// `meshwright`.
#[derive(Clone, Debug)]
pub struct Folder {
    pub(crate) path: PathBuf,
    machine: Machine,
    pub(crate) sources: Sources,
    warnings: Vec<String>,
}

impl Folder {
    /// Reads the `machine.toml` and the file list in `directory`.
    pub fn open(directory: &Path) -> Result<Folder, RtlError> {
        let (machine, prefix) = read_machine(directory)?;
        let list = prefix.apply("meshwright.f");
        let path = directory.canonicalize().map_err(at(directory))?;
        let sources = Sources { prefix: prefix.clone(), ..Sources::default() };
        let mut folder = Folder { path, machine, sources, warnings: Vec::new() };
        if folder.path.join(&list).exists() {
            folder.follow(&directory.join(&list), Path::new(""), 0)?;
        }
        verilog_in(directory, &prefix)?
            .into_iter()
            .filter(|name| is_source(name))
            .for_each(|name| folder.add(name));
        if folder.sources.files.is_empty() { Err(no_verilog(directory)) } else { Ok(folder) }
    }

    /// The machine that it should be.
    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// Refuses programs for a `machine` whose hardware this is not.
    pub fn check_runs(&self, machine: &Machine) -> Result<(), RtlError> {
        check_same(machine, &self.machine)
    }

    /// What in the file list is passed over.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn add(&mut self, file: String) {
        let place = |name: &str| self.path.join(name).canonicalize().ok();
        let wanted = place(&file);
        let bench = self.sources.prefix.apply(crate::bench::BENCH_FILE);
        let known = self.sources.files.iter().chain([&bench]).map(String::as_str);
        let is_known = known.map(place).any(|known| known == wanted);
        if wanted.is_none() || !is_known {
            // Else Verilator would take the name for an option.
            self.sources.files.push(if file.starts_with(['-', '+']) { format!("./{file}") } else { file });
        }
    }

    /// Reads a list whose paths start from `base`.
    fn follow(&mut self, list: &Path, base: &Path, depth: usize) -> Result<(), RtlError> {
        let text = fs::read(list).map_err(at(list))?;
        for (number, line) in (1..).zip(lines_of_words(&String::from_utf8_lossy(&text))) {
            let place = format!("{}, line {number}", list.display());
            let refuse = |what: String, help: &str| RtlError::design(format!("{place}: {what}"), help);
            let unset = |name| refuse(format!("${name} is not set"), "set it, or write the path out");
            let words: Vec<String> =
                line.iter().map(|word| expanded(word).map_err(unset)).collect::<Result<_, _>>()?;
            let within = |path: &str| base.join(path).to_string_lossy().into_owned();
            let mut words = words.iter().map(String::as_str);
            while let Some(word) = words.next() {
                let mut operand = || {
                    words.next().map(within).ok_or_else(|| refuse(format!("{word} has no path"), "give one"))
                };
                if let Some(folders) = word.strip_prefix("+incdir+") {
                    self.sources.search.extend(folders.split('+').filter(|it| !it.is_empty()).map(within));
                } else if let Some(folder) = word.strip_prefix("-I") {
                    self.sources.search.push(within(folder));
                } else if ["+define+", "-D", "+libext+"].iter().any(|option| word.starts_with(option)) {
                    self.sources.options.push(word.into());
                } else if word == "-y" {
                    self.sources.search.push(operand()?);
                } else if word == "-v" {
                    self.sources.options.extend([word.into(), operand()?]);
                } else if word == "-f" || word == "-F" {
                    if depth == MOST_NESTED_LISTS {
                        return Err(refuse(
                            "the lists name each other in a circle".into(),
                            "remove this line",
                        ));
                    }
                    let inner = PathBuf::from(operand()?);
                    let base = inner.parent().filter(|_| word == "-F").unwrap_or(Path::new(""));
                    self.follow(&self.path.join(&inner), base, depth + 1)?;
                } else if word.starts_with(['-', '+']) {
                    // What follows it may be its operand, which is no file.
                    self.warnings.push(format!("{place}: `{word}` and the rest of its line are ignored"));
                    break;
                } else if self.path.join(within(word)).is_file() {
                    self.add(within(word));
                } else if word.starts_with(&self.sources.prefix.apply("meshwright_")) {
                    // A list as `gen` wrote it, from before one of its files was renamed.
                    self.warnings.push(format!("{place}: there is no {word}"));
                } else {
                    return Err(refuse(format!("there is no {word}"), "give paths from the folder of --rtl"));
                }
            }
        }
        Ok(())
    }
}

/// The words of each line, without comments. Quotes keep blanks in a word, and stay only in a definition.
fn lines_of_words(text: &str) -> Vec<Vec<String>> {
    let mut in_comment = false;
    let words_of = |mut line: &str| {
        let mut words = Vec::new();
        loop {
            if in_comment {
                let Some((_, rest)) = line.split_once("*/") else { return words };
                (line, in_comment) = (rest, false);
            }
            line = line.trim_start();
            if line.is_empty() || line.starts_with("//") || line.starts_with('#') {
                return words;
            }
            if let Some(rest) = line.strip_prefix("/*") {
                (line, in_comment) = (rest, true);
                continue;
            }
            let mut quoted = false;
            let ends_word = |sign: char| {
                quoted ^= sign == '"';
                !quoted && sign.is_whitespace()
            };
            let (word, rest) = line.split_at(line.find(ends_word).unwrap_or(line.len()));
            let defines = word.starts_with("+define+") || word.starts_with("-D");
            words.push(if defines { word.replace("\\\"", "\"") } else { word.replace('"', "") });
            line = rest;
        }
    };
    text.trim_start_matches('\u{feff}').lines().map(words_of).collect()
}

/// A path with the value of each `$NAME`, `${NAME}` and `$(NAME)`; or a name that has none.
fn expanded(word: &str) -> Result<String, String> {
    if word.starts_with("+define+") || word.starts_with("-D") {
        return Ok(word.into());
    }
    let mut parts = word.split('$');
    let first = parts.next().unwrap_or_default().to_string();
    parts.try_fold(first, |text, part| {
        let is_in_name = |sign: char| sign.is_ascii_alphanumeric() || sign == '_';
        let bracketed = part.strip_prefix(['{', '(']).and_then(|rest| rest.split_once(['}', ')']));
        let (name, rest) =
            bracketed.unwrap_or(part.split_at(part.find(|it| !is_in_name(it)).unwrap_or(part.len())));
        Ok(text + &env::var(name).map_err(|_| name.to_string())? + rest)
    })
}
