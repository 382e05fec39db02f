//! Any JSON result as text for people, so that a problem has no printing of its own.

use serde_json::{Map, Value};

/// A longer list is cut, unless it is wanted whole.
const LONGEST_LIST: usize = 64;
const LINE_WIDTH: usize = 100;

/// A result of any shape. Long lists are cut, unless they are wanted in `full`.
pub fn result(value: &Value, full: bool) -> String {
    let mut renderer = Renderer::new(full);
    renderer.value(value);
    renderer.finish()
}

/// An object of lists, as a table with a column for each.
pub fn columns(value: &Value, full: bool) -> String {
    let mut renderer = Renderer::new(full);
    renderer.columns(value);
    renderer.finish()
}

/// `count` with commas between its thousands.
pub fn thousands(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", thousands(count / 1000), count % 1000),
    }
}

struct Renderer {
    longest: usize,
    was_cut: bool,
    lines: Vec<String>,
}

impl Renderer {
    /// With `full`, no list is cut.
    fn new(full: bool) -> Self {
        Self { longest: if full { usize::MAX } else { LONGEST_LIST }, was_cut: false, lines: Vec::new() }
    }

    /// The text, with a note if anything is left out.
    fn finish(mut self) -> String {
        if self.was_cut {
            self.lines.push("(long lists are cut; --full or --json gives all)".into());
        }
        self.lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect()
    }

    /// Adds a value of any shape.
    fn value(&mut self, value: &Value) {
        match value {
            Value::Object(fields) => self.fields(fields, ""),
            _ => self.lines.push(inline(value)),
        }
    }

    /// Adds an object of lists as a table with a column for each.
    fn columns(&mut self, value: &Value) {
        let Some(columns) = value.as_object().filter(|columns| !columns.is_empty()) else { return };
        let count = columns.values().filter_map(Value::as_array).map(Vec::len).max().unwrap_or(0);
        self.table(columns.keys(), count, "", |row| {
            columns.values().map(|column| inline(&column[row])).collect()
        });
    }

    fn fields(&mut self, fields: &Map<String, Value>, indent: &str) {
        let inner = format!("{indent}  ");
        // Unlabelled input has no label to show.
        for (name, value) in fields.iter().filter(|(name, value)| !(*name == "label" && value.is_null())) {
            let heading = format!("{indent}{name}:");
            match value {
                Value::Object(fields) => {
                    self.lines.push(heading);
                    self.fields(fields, &inner);
                }
                Value::Array(items) if items.first().is_some_and(Value::is_object) => {
                    self.lines.push(heading);
                    self.objects(items, &inner);
                }
                Value::Array(items) if !items.is_empty() => self.list(heading, items, &inner),
                _ => self.lines.push(format!("{heading} {}", inline(value))),
            }
        }
    }

    /// A table if every field fits a cell, else a block for each.
    fn objects(&mut self, items: &[Value], indent: &str) {
        let objects: Vec<_> = items.iter().filter_map(Value::as_object).collect();
        let is_flat = |value: &Value| !value.is_array() && !value.is_object();
        if objects.iter().all(|object| object.keys().eq(objects[0].keys()) && object.values().all(is_flat)) {
            let row = |row: usize| objects[row].values().map(inline).collect();
            return self.table(objects[0].keys(), objects.len(), indent, row);
        }
        // A block takes several lines, so fewer are shown.
        let shown = objects.len().min(self.longest / 4);
        for object in &objects[..shown] {
            let first = self.lines.len();
            self.fields(object, &format!("{indent}  "));
            if let Some(line) = self.lines.get_mut(first) {
                line.replace_range(indent.len()..=indent.len(), "-");
            }
        }
        self.rest(objects.len() - shown, indent);
    }

    fn list(&mut self, mut line: String, items: &[Value], indent: &str) {
        let shown = items.len().min(self.longest);
        for (at, item) in items[..shown].iter().enumerate() {
            let text = inline(item) + if at + 1 < items.len() { "," } else { "" };
            if at > 0 && line.len() + text.len() >= LINE_WIDTH {
                self.lines.push(std::mem::replace(&mut line, format!("{indent} ")));
            }
            line.extend([" ", &text]);
        }
        self.lines.push(line);
        self.rest(items.len() - shown, &format!("{indent}  "));
    }

    fn table<'a>(
        &mut self,
        names: impl Iterator<Item = &'a String>,
        count: usize,
        indent: &str,
        row: impl Fn(usize) -> Vec<String>,
    ) {
        let shown = count.min(self.longest);
        let rows: Vec<Vec<String>> =
            [names.cloned().collect()].into_iter().chain((0..shown).map(row)).collect();
        self.lines.extend(aligned(&rows).map(|line| format!("{indent}{line}")));
        self.rest(count - shown, indent);
    }

    fn rest(&mut self, left_out: usize, indent: &str) {
        if left_out > 0 {
            self.was_cut = true;
            self.lines.push(format!("{indent}... and {left_out} more"));
        }
    }
}

/// Rows of equally many cells as lines, each column as wide as its widest cell.
pub fn aligned(rows: &[Vec<String>]) -> impl Iterator<Item = String> {
    padded(rows, usize::MAX)
}

/// As [`aligned`], with all columns but the first set to the right.
pub fn numbers_aligned(rows: &[Vec<String>]) -> impl Iterator<Item = String> {
    padded(rows, 1)
}

fn padded(rows: &[Vec<String>], set_left: usize) -> impl Iterator<Item = String> {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    rows.iter().map(move |row| {
        let cell = |(column, cell): (usize, &String)| {
            let padding = " ".repeat(widths[column] - cell.chars().count());
            if column < set_left { format!("{cell}{padding}  ") } else { format!("{padding}{cell}  ") }
        };
        row.iter().enumerate().map(cell).collect::<String>().trim_end().to_string()
    })
}

fn inline(value: &Value) -> String {
    match value {
        Value::Null => "none".into(),
        Value::Array(items) if items.is_empty() => "none".into(),
        Value::Array(items) => format!("({})", items.iter().map(inline).collect::<Vec<_>>().join(", ")),
        Value::String(text) if is_word(text) => text.clone(),
        // Quoted and escaped, a label can pass for nothing else, and a terminal obeys none of it.
        Value::String(text) => format!("{text:?}"),
        _ => value.to_string(),
    }
}

fn is_word(text: &str) -> bool {
    text != "none"
        && text.starts_with(char::is_alphabetic)
        && text.chars().all(|letter| letter.is_alphanumeric() || "-_".contains(letter))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::LINE_WIDTH;

    #[test]
    fn each_shape_has_its_form() {
        let result = json!({
            "hulls": [{"label": null, "vertices": [2, 0], "corners": [[1, 2], [3, 4]]}],
            "sets": [{"label": "a", "nearest": "7"}, {"label": "\u{1b}[2J", "nearest": null}],
            "points": [],
            "separable": true,
        });
        let expected = r#"hulls:
  - vertices: 2, 0
    corners: (1, 2), (3, 4)
sets:
  label        nearest
  a            "7"
  "\u{1b}[2J"  none
points: none
separable: true
"#;
        assert_eq!(super::result(&result, false), expected);
    }

    #[test]
    fn a_long_list_is_cut_with_a_note() {
        let result = json!({"order": (0..1000).collect::<Vec<_>>()});
        let (cut, full) = (super::result(&result, false), super::result(&result, true));
        assert!(cut.contains("63,\n    ... and 936 more\n") && cut.contains("--full"), "{cut}");
        assert!(full.ends_with(" 999\n") && full.lines().all(|line| line.len() <= LINE_WIDTH), "{full}");
    }
}
