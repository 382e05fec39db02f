//! A run as one page that needs no network.

mod recording;
mod stage;

use meshwright_algorithms::Problem;
use meshwright_sim::SimError;
use serde_json::json;

use crate::picture::escaped;
use crate::profile::{KINDS, Profile};
use crate::run::Run;
use recording::Recording;
use stage::Stage;

/// A picture longer than this is left out, to keep the page small.
const LONGEST_PICTURE: usize = 1_500_000;

/// An HTML page that plays `run`, with its `profile`, and with the SVG of its answer if there is one.
pub fn replay(run: Run, profile: &Profile, picture: Option<&str>) -> Result<String, SimError> {
    let (machine, cycles) = (&run.image.machine, profile.cycles());
    let (stage, problem) = (Stage::of(machine, run.options)?, Problem::of_image(run.image).ok().flatten());
    let title = format!("{} on {machine}", problem.map_or("A program", |problem| problem.name));
    let mut data = Recording::record(run, &stage, profile.executed, cycles)?;
    data["stage"] = stage.json()?;
    data["run"] = json!({
        "wordBits": machine.word_bits, "cycles": cycles, "executed": profile.executed, "kinds": KINDS,
        "profile": profile.json(),
    });
    // Only a string can hold `<`, which could end the script.
    let data = data.to_string().replace('<', "\\u003c");
    let picture = match picture {
        Some(svg) if svg.len() > LONGEST_PICTURE => {
            "<p>The input is too large to draw here; <code>--svg</code> draws it.</p>"
        }
        _ => picture.unwrap_or(""),
    };
    Ok(format!(
        include_str!("page.html"),
        title = escaped(&title),
        style = include_str!("page.css"),
        picture = picture,
        data = data,
        script = [include_str!("recording.js"), include_str!("mesh.js"), include_str!("page.js")].concat(),
    ))
}
