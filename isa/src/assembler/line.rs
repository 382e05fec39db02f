//! One line of assembly, cut into labels, a word and its operands.

use crate::image::is_name;

/// `label: label: word operand, operand ; comment`, where every part is optional.
pub(super) struct Line<'a> {
    pub labels: Vec<&'a str>,
    pub word: Option<&'a str>,
    pub operands: Vec<&'a str>,
}

/// Cuts at commas and stops at a comment (`;`, `#` or `//`), except within quotes.
fn fields(text: &str) -> Vec<&str> {
    let (mut fields, mut start, mut end) = (Vec::new(), 0, text.len());
    let (mut quoted, mut escaped) = (false, false);
    for (at, letter) in text.char_indices() {
        match letter {
            _ if escaped => escaped = false,
            '\\' if quoted => escaped = true,
            '"' => quoted = !quoted,
            _ if quoted => {}
            ',' => {
                fields.push(text[start..at].trim());
                start = at + 1;
            }
            _ if matches!(letter, ';' | '#') || text[at..].starts_with("//") => {
                end = at;
                break;
            }
            _ => {}
        }
    }
    fields.push(text[start..end].trim());
    fields
}

pub(super) fn split(text: &str) -> Line<'_> {
    let mut operands = fields(text);
    let (mut head, mut labels) = (operands[0], Vec::new());
    while let Some((label, rest)) = head.split_once(':').filter(|(label, _)| is_name(label.trim_end())) {
        labels.push(label.trim_end());
        head = rest.trim_start();
    }
    let (word, first) = head.split_once(char::is_whitespace).unwrap_or((head, ""));
    operands[0] = first.trim_start();
    if operands == [""] {
        operands.clear();
    }
    Line { labels, word: (!word.is_empty() || !operands.is_empty()).then_some(word), operands }
}

/// A number in decimal, `0x` hexadecimal or `0b` binary, with `_` allowed between digits.
pub(super) fn number(text: &str) -> Option<i64> {
    let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
    let digits = digits.replace('_', "").to_ascii_lowercase();
    let (radix, digits) = match digits.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, digits.as_str()),
    };
    let plain = digits.chars().all(|digit| digit.is_digit(radix));
    i64::from_str_radix(digits, radix).ok().filter(|_| plain).map(|value| sign * value)
}

/// The number in a name such as `r12`.
pub(super) fn numbered<T: std::str::FromStr>(prefix: char, text: &str) -> Option<T> {
    let digits = text.strip_prefix([prefix, prefix.to_ascii_uppercase()])?;
    digits.parse().ok().filter(|_| digits.bytes().all(|digit| digit.is_ascii_digit()))
}
