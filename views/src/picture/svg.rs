//! What all pictures share: the sheet with its heading and key, and text that stays text.

use super::Colour;

pub const WIDTH: f64 = 800.0;
pub const LEFT: f64 = 72.0;
pub const RIGHT: f64 = WIDTH - 28.0;
pub const TOP: f64 = 76.0;

/// The mean width of a letter, as a share of the font's size.
pub const LETTER: f64 = 0.55;

/// `text` as the content of an element or attribute. XML has no way to write most control characters.
pub fn escaped(text: &str) -> String {
    let mut out = String::new();
    for letter in text.chars() {
        match letter {
            '&' | '<' | '>' | '"' | '\'' => out += &format!("&#{};", letter as u32),
            '\u{fffe}' | '\u{ffff}' => out.push('\u{fffd}'),
            '\t' | '\r' | '\n' => out.push(' '),
            _ if letter.is_control() => out.push('\u{fffd}'),
            _ => out.push(letter),
        }
    }
    out
}

/// A number to four or more significant digits.
pub fn brief(number: f64) -> String {
    match number.abs() {
        0.0 => "0".into(),
        1e3..1e9 => format!("{number:.0}"),
        size @ 1e-4..1e3 => {
            let text = format!("{number:.*}", (3.0 - size.log10().floor()) as usize);
            text.trim_end_matches('0').trim_end_matches('.').into()
        }
        _ => format!("{number:.3e}"),
    }
}

/// `words`, cut if they would not fit a key.
pub fn shortened(words: &str) -> String {
    const MOST: usize = 48;
    words.chars().take(MOST).chain(words.chars().nth(MOST).map(|_| '…')).collect()
}

/// A line of text. `anchor` is `start`, `middle` or `end`.
pub fn text([x, y]: [f64; 2], size: f64, anchor: &str, colour: Colour, words: &str) -> String {
    let words = escaped(words);
    format!(
        r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" text-anchor="{anchor}" fill="{colour}">{words}</text>"#
    ) + "\n"
}

/// A thin straight line.
pub fn rule([x1, y1]: [f64; 2], [x2, y2]: [f64; 2], colour: Colour) -> String {
    format!("<path d=\"M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}\" stroke=\"{colour}\"/>\n")
}

/// The border of the area that holds the data.
pub fn frame(bottom: f64) -> String {
    format!("<path d=\"M{LEFT} {TOP}H{RIGHT}V{bottom}H{LEFT}z\" stroke=\"{}\"/>\n", Colour::FAINT)
}

/// A whole picture. The title and the subtitle go above `body`.
pub fn sheet(height: f64, title: &str, subtitle: &str, body: &str) -> String {
    let fitting =
        |words: &str, most: f64| most.min(((RIGHT - LEFT) / (LETTER * words.chars().count() as f64)).floor());
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
         viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" font-family=\"Helvetica, Arial, sans-serif\" fill=\"none\" \
         stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<title>{}</title>\n\
         <rect width=\"{WIDTH}\" height=\"{height}\" fill=\"{}\"/>\n{}{}{body}</svg>\n",
        escaped(title),
        Colour::PAPER,
        text([LEFT, 36.0], fitting(title, 19.0), "start", Colour::TEXT, title),
        text([LEFT, 59.0], fitting(subtitle, 13.0), "start", Colour::INPUT, subtitle),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_cut_to_four_digits() {
        let numbers = [0.0, 100.0, 0.012_345_6, -12.3456, 999.99, 123_456.7, 2.5e12].map(brief);
        assert_eq!(numbers, ["0", "100", "0.01235", "-12.35", "1000", "123457", "2.500e12"]);
    }
}
