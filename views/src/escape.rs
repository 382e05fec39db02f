//! Keeps users' text from being obeyed by a terminal.

use serde_json::Value;

/// `text` without its control characters.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// `value` as JSON. The standard lets a string hold DEL and the C1 controls as they are, but a terminal obeys them.
pub fn json_text(value: &Value) -> String {
    escaped(value.to_string(), char::is_control, |code| format!("\\u{code:04x}"))
}

/// `text` with each `harmful` character written as its code.
pub(crate) fn escaped(
    text: String,
    harmful: impl Fn(char) -> bool,
    written: impl Fn(u32) -> String,
) -> String {
    if !text.contains(&harmful) {
        return text;
    }
    text.chars().map(|sign| if harmful(sign) { written(sign.into()) } else { sign.into() }).collect()
}
