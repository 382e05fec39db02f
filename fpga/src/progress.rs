//! How far nextpnr is, from its log as it grows.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

pub(crate) struct Log {
    file: BufReader<File>,
    line: Vec<u8>,
}

impl Log {
    pub fn open(path: &Path) -> io::Result<Log> {
        Ok(Log { file: BufReader::new(File::open(path)?), line: vec![] })
    }

    /// Tells `progress` what the lines since the last call say. A line that is still being written waits.
    pub fn follow(&mut self, progress: &mut impl FnMut(&str, &str)) {
        while self.file.read_until(b'\n', &mut self.line).is_ok() && self.line.ends_with(b"\n") {
            if let Some((step, detail)) = news(&String::from_utf8_lossy(&self.line)) {
                progress(step, &detail);
            }
            self.line.clear();
        }
    }
}

fn news(line: &str) -> Option<(&'static str, String)> {
    let line = line.strip_prefix("Info:")?.trim();
    for (start, step) in [("iter=", "placing"), ("at iteration #", "refining the placement")] {
        if let Some(rest) = line.strip_prefix(start) {
            let (round, _) = rest.split_once([' ', ':'])?;
            return Some((step, format!("round {}", round.parse::<u32>().ok()?)));
        }
    }
    let arcs = match line.strip_prefix("Routing ") {
        Some(rest) => rest.strip_suffix(" arcs.")?,
        None => line.split('|').nth(3)?,
    };
    Some(("routing", format!("{} connections left", arcs.trim().parse::<u32>().ok()?)))
}

#[cfg(test)]
mod tests {
    use super::news;

    #[test]
    fn the_placer_and_the_router_are_followed_and_other_lines_are_not() {
        for (line, expected) in [
            ("Info: iter=3 steplen=1.695795 a=198.318954", "placing round 3"),
            ("Info:   at iteration #15: temp = 0.000000, timing cost = 3", "refining the placement round 15"),
            ("Info: Routing 17497 arcs.", "routing 17497 connections left"),
            (
                "Info:   1000 |  165   834 |  165   834 |  16724|   1.85   1.85|",
                "routing 16724 connections left",
            ),
            ("Info:    IterCnt |  w/ripup   wo/ripup |  w/r  wo/r |      arcs| batch(sec)|", ""),
            ("Info: Routing complete.", ""),
            ("Info: [  1243,   1977) |*+", ""),
        ] {
            let said = news(line).map(|(step, detail)| format!("{step} {detail}"));
            assert_eq!(said.unwrap_or_default(), expected);
        }
    }
}
