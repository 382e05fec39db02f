//! A run as one page that needs no network.

mod film;
mod stage;

use meshwright::sim::Options;
use serde_json::json;

use crate::failure::Result;
use crate::job::Job;
use crate::picture::escaped;
use crate::profile::{KINDS, Profile};
use film::Film;
use stage::Stage;

/// A picture longer than this is left out, to keep the page small.
const LONGEST_PICTURE: usize = 1_500_000;

/// The page for `job`, whose run took `cycles`, with the SVG of its answer if there is one.
pub fn page(
    job: &Job,
    options: &Options,
    profile: &Profile,
    cycles: u64,
    picture: Option<&str>,
) -> Result<String> {
    let (machine, stage) = (&job.image.machine, Stage::of(&job.image.machine, options)?);
    let title = format!("{} on {machine}", job.problem().map_or("A program", |problem| problem.name));
    let mut data = Film::shoot(job, options, &stage, profile.executed, cycles)?;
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
        script = [include_str!("film.js"), include_str!("mesh.js"), include_str!("page.js")].concat(),
    ))
}
