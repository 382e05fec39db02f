//! A report as JUnit XML, which schedulers and CI servers read.

use super::Report;

fn escaped(text: &str) -> String {
    let escape = |letter: char| match letter {
        '&' | '<' | '>' | '"' | '\n' => format!("&#{};", u32::from(letter)),
        _ if letter.is_control() => " ".into(),
        _ => letter.into(),
    };
    text.chars().map(escape).collect()
}

impl Report {
    /// A test suite named `suite`, with a case for the host port and one for each program that was run.
    pub fn junit(&self, suite: &str) -> String {
        let suite = escaped(suite);
        let case =
            |name: &str, rest: &str| format!("    <testcase classname=\"{suite}\" name=\"{name}\"{rest}\n");
        let mut cases = Vec::new();
        if self.failure.as_ref().is_none_or(|failure| failure.program.is_some()) {
            cases.push(case("host port", "/>"));
        }
        for (number, time) in &self.passed {
            cases.push(case(&format!("program {number}"), &format!(" time=\"{:.6}\"/>", time.as_secs_f64())));
        }
        if let Some(failure) = &self.failure {
            let name = failure
                .program
                .as_ref()
                .map_or("host port".into(), |(number, _)| format!("program {number}"));
            let message = escaped(&failure.error.to_string());
            cases.push(case(&name, &format!("><failure message=\"{message}\"/></testcase>")));
        }
        document(&suite, &cases, usize::from(self.failure.is_some()), 0)
    }
}

/// A test suite named `suite` in which no test could be run, for the reason in `message`.
pub fn junit_error(suite: &str, message: &str) -> String {
    let (suite, message) = (escaped(suite), escaped(message));
    let case = format!(
        "    <testcase classname=\"{suite}\" name=\"build and run\"><error message=\"{message}\"/></testcase>\n"
    );
    document(&suite, &[case], 0, 1)
}

fn document(suite: &str, cases: &[String], failures: usize, errors: usize) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  \
         <testsuite name=\"{suite}\" tests=\"{}\" failures=\"{failures}\" errors=\"{errors}\">\n{}  \
         </testsuite>\n</testsuites>\n",
        cases.len(),
        cases.concat()
    )
}
