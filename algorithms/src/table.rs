//! The table of problems, which the commands, the tests and the manual read.

use meshwright_isa::Image;

use crate::problem::PROBLEM_NOTE;
use crate::{Problem, ProblemError, convex, orthogonal, proximity, sweep};

/// Every problem, by family.
pub const PROBLEMS: &[Problem] = &[
    convex::sort::PROBLEM,
    convex::hull::PROBLEM,
    convex::min_box::PROBLEM,
    convex::diameter::PROBLEM,
    convex::separate::PROBLEM,
    convex::tangents::PROBLEM,
    convex::convex_distance::PROBLEM,
    convex::convex_line::PROBLEM,
    convex::halfplanes::PROBLEM,
    convex::lp::PROBLEM,
    convex::convex_intersection::PROBLEM,
    proximity::nearest::PROBLEM,
    proximity::all_nearest::PROBLEM,
    proximity::convex_nearest::PROBLEM,
    proximity::closest_pair::PROBLEM,
    proximity::set_nearest::PROBLEM,
    proximity::mst::PROBLEM,
    proximity::segment_set_nearest::PROBLEM,
    proximity::rect_nearest::PROBLEM,
    proximity::circle_nearest::PROBLEM,
    proximity::ortho_nearest::PROBLEM,
    sweep::segments_intersect::PROBLEM,
    sweep::components::PROBLEM,
    sweep::simple_polygons::PROBLEM,
    sweep::interior_side::PROBLEM,
    sweep::polygons_intersect::PROBLEM,
    sweep::hulls_intersect::PROBLEM,
    sweep::locate::PROBLEM,
    sweep::trapezoids::PROBLEM,
    sweep::triangulate::PROBLEM,
    sweep::triangulate_points::PROBLEM,
    sweep::visibility::PROBLEM,
    orthogonal::maxima::PROBLEM,
    orthogonal::dominance::PROBLEM,
    orthogonal::range_count::PROBLEM,
    orthogonal::crossing_counts::PROBLEM,
    orthogonal::rect_overlaps::PROBLEM,
    orthogonal::circle_overlaps::PROBLEM,
    orthogonal::rect_area::PROBLEM,
    orthogonal::rect_unique_area::PROBLEM,
    orthogonal::ortho_area::PROBLEM,
    orthogonal::ortho_count::PROBLEM,
];

impl Problem {
    /// The problem with this name.
    pub fn named(name: &str) -> Result<&'static Problem, ProblemError> {
        PROBLEMS.iter().find(|problem| problem.name == name).ok_or_else(|| {
            let typed: String = name.escape_debug().take(40).collect();
            let likeness =
                |problem: &&Problem| (strsim::jaro_winkler(&typed.to_lowercase(), problem.name) * 1e3) as u32;
            let guess = PROBLEMS.iter().max_by_key(likeness).filter(|problem| likeness(problem) > 700);
            let guess = guess.map(|problem| format!("did you mean `{}`? ", problem.name)).unwrap_or_default();
            ProblemError::request(
                format!("there is no problem `{typed}`"),
                guess + "`meshwright list` shows them all",
            )
        })
    }

    /// The problem that an image was compiled for, if it names one.
    pub fn of_image(image: &Image) -> Result<Option<&'static Problem>, ProblemError> {
        image.notes.get(PROBLEM_NOTE).map(|name| Problem::named(name)).transpose()
    }
}
