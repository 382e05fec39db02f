//! Cycles against records, with both axes logarithmic.

use super::svg::{self, LEFT, RIGHT, TOP};
use super::{Bounds, Colour};
use crate::text::thousands;

const BOTTOM: f64 = 500.0;
const DASHES: [&str; 6] = ["none", "7 5", "1 5", "12 4 2 4", "3 3", "16 6"];
/// Around their centre, and hollow, so that series differ in print and where they coincide.
const MARKERS: [&str; 8] = [
    "m-6.5 0a6.5 6.5 0 0 0 13 0a6.5 6.5 0 0 0-13 0",
    "m-3.5-3.5h7v7h-7z",
    "m0-6 5.5 9.5h-11z",
    "m0-6 6 6-6 6-6-6z",
    "m-4-4 8 8m0-8-8 8",
    "m0 6 5.5-9.5h-11z",
    "m-6 0h12m-6-6v12",
    "m-2.5 0a2.5 2.5 0 0 0 5 0a2.5 2.5 0 0 0-5 0",
];

/// One line of a plot.
#[derive(Clone, Debug)]
pub struct Series {
    /// What the key calls it.
    pub name: String,
    /// Series that share this have one colour and marker.
    pub class: usize,
    /// Series that share this have the same dashes.
    pub variant: usize,
    /// Records and cycles, by records.
    pub points: Vec<[u64; 2]>,
}

impl Series {
    fn draw(&self, places: &[[f64; 2]], marked: &[[f64; 2]]) -> String {
        let (colour, dashes) = (Colour::class(self.class), DASHES[self.variant % DASHES.len()]);
        let line: String = places.iter().map(|[x, y]| format!(" {x:.1} {y:.1}")).collect();
        let marker = MARKERS[self.class % MARKERS.len()];
        let markers: String = marked.iter().map(|[x, y]| format!("M{x:.1} {y:.1}{marker}")).collect();
        format!(
            "<path d=\"M{line}\" stroke=\"{colour}\" stroke-width=\"2\" stroke-dasharray=\"{dashes}\"/>\n\
             <path d=\"{markers}\" stroke=\"{colour}\" stroke-width=\"1.6\"/>\n"
        )
    }
}

fn short_count(count: u64) -> String {
    match count {
        ..1_000 => count.to_string(),
        1_000..1_000_000 => format!("{}k", count / 1_000),
        _ => format!("{}M", thousands(count / 1_000_000)),
    }
}

/// The SVG of `series`, none of which is empty.
pub fn plot(title: &str, subtitle: &str, series: &[Series]) -> String {
    let logs = |point: [u64; 2]| point.map(|count| (count as f64).log10());
    let Bounds(low, high) =
        Bounds::of(series.iter().flat_map(|series| &series.points).map(|&point| logs(point)));
    let (low, high) = ([low[0] - 0.12, low[1] - 0.2], [high[0] + 0.12, high[1] + 0.2]);
    let place = |point: [u64; 2]| {
        let [across, up] = [0, 1].map(|k| (logs(point)[k] - low[k]) / (high[k] - low[k]));
        [LEFT + across * (RIGHT - LEFT), BOTTOM - up * (BOTTOM - TOP)]
    };

    let mut body = String::new();
    for power in 0..13 {
        for digit in 1..10 {
            let cycles = digit * 10u64.pow(power);
            let [_, y] = place([1, cycles]);
            if (TOP..BOTTOM).contains(&y) {
                body +=
                    &svg::rule([LEFT, y], [RIGHT, y], if digit == 1 { Colour::FAINT } else { Colour::GRID });
                if [1, 2, 5].contains(&digit) {
                    body +=
                        &svg::text([LEFT - 7.0, y + 4.0], 12.0, "end", Colour::INPUT, &short_count(cycles));
                }
            }
        }
    }
    let mut sizes: Vec<u64> = series.iter().flat_map(|series| &series.points).map(|point| point[0]).collect();
    sizes.sort_unstable();
    sizes.dedup_by(|next, kept| place([*next, 1])[0] - place([*kept, 1])[0] < 56.0);
    for size in sizes {
        let [x, _] = place([size, 1]);
        body += &svg::rule([x, TOP], [x, BOTTOM], Colour::GRID);
        body += &svg::text([x, BOTTOM + 18.0], 12.0, "middle", Colour::INPUT, &thousands(size));
    }
    body += &svg::frame(BOTTOM);
    body += &svg::text([LEFT.midpoint(RIGHT), BOTTOM + 40.0], 14.0, "middle", Colour::TEXT, "records, n");
    let upright = svg::text([-TOP.midpoint(BOTTOM), 24.0], 14.0, "middle", Colour::TEXT, "cycles");
    body += &format!("<g transform=\"rotate(-90)\">{upright}</g>\n");

    let key = |at: usize| [LEFT + (at % 3) as f64 * 236.0, BOTTOM + 68.0 + (at / 3) as f64 * 21.0];
    for (at, series) in series.iter().enumerate() {
        let places: Vec<_> = series.points.iter().map(|&point| place(point)).collect();
        let [x, y] = key(at);
        body += &(series.draw(&places, &places) + &series.draw(&[[x, y], [x + 40.0, y]], &[[x + 20.0, y]]));
        body += &svg::text([x + 48.0, y + 4.0], 12.0, "start", Colour::TEXT, &series.name);
    }
    svg::sheet(key(series.len().saturating_sub(1))[1] + 24.0, title, subtitle, &body)
}
