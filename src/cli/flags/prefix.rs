//! The flag that names a machine's modules and files.

use std::path::Path;

use crate::Result;
use crate::geometry::Source;
use crate::hdl::Prefix;

/// What stands for `meshwright` in names.
#[derive(Clone, Debug, clap::Args)]
pub struct PrefixFlag {
    /// Put NAME for `meshwright` in modules, files, macros and C functions: the top is NAME_top
    #[arg(long, value_name = "NAME")]
    prefix: Option<String>,
}

impl PrefixFlag {
    /// The flag's prefix, or else that of the first of these `machine.toml` that states one.
    pub fn or_from<'a>(&self, descriptions: impl IntoIterator<Item = &'a Path>) -> Result<Prefix> {
        if let Some(name) = &self.prefix {
            return Ok(Prefix::new(name)?);
        }
        // Standard input and pipes have been read already, for the machine.
        for path in descriptions.into_iter().filter(|path| path.is_file()) {
            let source = Source::open(path)?;
            if let Some(prefix) = Prefix::from_toml(source.name(), &String::from_utf8_lossy(source.bytes()))?
            {
                return Ok(prefix);
            }
        }
        Ok(Prefix::default())
    }
}
