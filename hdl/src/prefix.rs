//! The word that starts the name of every module, file, macro and C function.

use std::fmt;

use meshwright_isa::MachineError;

const USUAL: &str = "meshwright";
const USUAL_IN_MACROS: &str = "MESHWRIGHT";
/// Verilator cuts longer names short.
const LONGEST: usize = 64;

/// What stands for `meshwright` in names, so that several machines can share a design.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Prefix(String);

impl Default for Prefix {
    fn default() -> Prefix {
        Prefix(USUAL.into())
    }
}

/// Whether names that start with `name` and `_` are free to use in Verilog, C and C++.
pub(crate) fn starts_identifiers(name: &str) -> bool {
    let is_word = |word: &str| !word.is_empty() && word.bytes().all(|sign| sign.is_ascii_alphanumeric());
    name.starts_with(|sign: char| sign.is_ascii_alphabetic())
        && name.len() <= LONGEST
        && name.split('_').all(is_word)
}

pub(crate) const IDENTIFIER_RULE: &str =
    "start with a letter, and use up to 64 letters and digits with single `_` between them, as in left_mesh";

impl Prefix {
    /// Refuses a name that is no identifier in Verilog and C, or that would make names which C++ reserves.
    pub fn new(name: &str) -> Result<Prefix, MachineError> {
        if starts_identifiers(name) {
            return Ok(Prefix(name.into()));
        }
        let shown = name.escape_debug().to_string();
        Err(MachineError::new(format!("`{shown:.80}` cannot start a name in Verilog and C"), IDENTIFIER_RULE))
    }

    /// The prefix that the text of a `machine.toml` states, if any. `name` stands for the file in messages.
    pub fn from_toml(name: &str, text: &str) -> Result<Option<Prefix>, MachineError> {
        let table = text.trim_start_matches('\u{feff}').parse::<toml::Table>().unwrap_or_default();
        let stated = table.get("prefix").and_then(toml::Value::as_str).map(Prefix::new).transpose();
        stated.map_err(|error| MachineError { message: format!("{name}: {error}"), ..error })
    }

    /// `text` with this prefix for each `meshwright`, and in capitals for each `MESHWRIGHT`.
    pub fn apply(&self, text: &str) -> String {
        let capitals = self.0.to_uppercase();
        let parts: Vec<_> = text.split(USUAL).map(|part| part.replace(USUAL_IN_MACROS, &capitals)).collect();
        parts.join(&self.0)
    }

    /// Its line of a `machine.toml`. The usual prefix has none.
    pub(crate) fn to_toml(&self) -> String {
        if self.0 == USUAL { String::new() } else { format!("prefix = \"{self}\"\n") }
    }
}

impl fmt::Display for Prefix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
