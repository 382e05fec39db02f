//! Compiles a kernel that is written in Python, by an interpreter that has the package. The other half is
//! `python/meshwright/_compile_file.py`.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

use serde_json::{Value, json};

use crate::algorithms::{Arrangement, CompileOptions};
use crate::geometry::Source;
use crate::isa::Image;
use crate::{Error, ErrorKind, MachineSpec, Result, Settings};

const INTERPRETER: &str = "MESHWRIGHT_PYTHON";

/// The exit statuses of [`SCRIPT`].
const REFUSED: i32 = 2;
const NO_PACKAGE: i32 = 3;

/// It lets Ctrl-C end Python with no traceback, and takes the working directory off the path, where a folder named `meshwright` may well be.
const SCRIPT: &str = "\
import signal, sys
signal.signal(signal.SIGINT, signal.SIG_DFL)
sys.path[:] = [entry for entry in sys.path if entry]
try:
    from meshwright._compile_file import main
except ImportError:
    sys.exit(3)
main(*sys.argv[1:])
";

/// What `FILE.py:NAME` names.
pub struct PythonKernel<'a> {
    file: &'a str,
    /// Empty if it is left out. Python then lists those that the file has.
    name: &'a str,
}

impl<'a> PythonKernel<'a> {
    pub fn named(argument: &'a str) -> Option<Self> {
        let split = argument.rsplit_once(':').filter(|(file, _)| file.ends_with(".py"));
        let (file, name) = split.or(argument.ends_with(".py").then_some((argument, "")))?;
        Some(PythonKernel { file, name })
    }

    /// Runs the file, and compiles the kernel for an image that will go to `output`.
    pub fn compile(&self, settings: &Settings, output: &Path) -> Result<Image> {
        let keywords = keywords(settings)?;
        Source::open(self.file)?;
        if same_file::is_same_file(self.file, output).unwrap_or(false) {
            let message = format!("{} is both input and output", self.file);
            return Err(Error::bad_input(message, "give the output another path"));
        }
        let failed =
            |message: String| Error::new(ErrorKind::Failed, message, "run the file with Python to see why");
        let reply =
            tempfile::NamedTempFile::new().map(tempfile::NamedTempFile::into_temp_path).map_err(|error| {
                Error::new(
                    ErrorKind::Failed,
                    format!("cannot make a temporary file: {}", error.kind()),
                    "check TMPDIR",
                )
            })?;

        let usual = if cfg!(windows) { "python" } else { "python3" };
        let python =
            env::var_os(INTERPRETER).filter(|name| !name.is_empty()).unwrap_or(OsString::from(usual));
        let missing = |why: &str| {
            let help = format!(
                "run `pip install .` in Meshwright's repository, or set {INTERPRETER} to a Python that has the package"
            );
            Error::new(ErrorKind::MissingTool, format!("{} {why}", python.display()), help)
        };
        // What the file prints must not mix with an image on standard output.
        let status = Command::new(&python)
            .args(["-c", SCRIPT, self.file, self.name, &keywords.to_string()])
            .arg(&reply)
            .stdout(io::stderr())
            .status()
            .map_err(|error| missing(&format!("cannot be run: {}", error.kind())))?;

        let bytes = fs::read(&reply).unwrap_or_default();
        match (status.code(), serde_json::from_slice::<Value>(&bytes)) {
            (Some(0), _) if !bytes.is_empty() => Ok(Image::from_bytes(self.file, &bytes)?),
            (Some(REFUSED), Ok(refusal)) => {
                let text = |key: &str| refusal[key].as_str().unwrap_or("fix the kernel");
                Err(Error::bad_input(text("message"), text("help")))
            }
            (Some(NO_PACKAGE), _) => Err(missing("cannot import the package `meshwright`")),
            _ => Err(failed(format!("Python made no image of {} ({status})", self.file))),
        }
    }
}

/// Those of `Kernel.compile`.
fn keywords(settings: &Settings) -> Result<Value> {
    let mut allowed = CompileOptions::default();
    allowed.check_ranges = settings.compile.check_ranges;
    if (&settings.compile, settings.coord_bits, settings.arrangement) != (&allowed, None, Arrangement::Any) {
        let help = "it declares its own ranges: give only the machine's flags, and --check-ranges";
        return Err(Error::bad_input(
            "a Python kernel takes none of the flags for a problem's program",
            help,
        ));
    }
    let MachineSpec { mesh, network, word_bits, registers, program_words, fold, erew, file: _ } =
        settings.machine.with_file()?;
    Ok(json!({
        "mesh": mesh,
        "network": network,
        "word_bits": word_bits,
        "registers": registers,
        "program_words": program_words,
        "fold": fold,
        "erew": erew,
        "check_ranges": allowed.check_ranges,
    }))
}
