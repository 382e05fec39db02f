//! Users' text in a message: short, on one line, and with nothing that a terminal obeys.

/// A name or an operand, in quotes.
pub(crate) fn shown(text: &str) -> String {
    format!("`{:.40}`", text.escape_debug().to_string())
}

/// The message of another parser, which may quote its input.
pub(crate) fn relayed(message: &str) -> String {
    format!("{:.200}", message.replace(char::is_control, "\u{fffd}"))
}
