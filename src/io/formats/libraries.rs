//! Finds the files that an MCL `library` names.

use std::path::{Path, PathBuf};

use super::Input;
use crate::base::budget::Budget;
use crate::base::text::{Error, Source};

/// Looks where CADP does, and beside `user`, the file that asks.
pub(crate) fn find_library(
    name: &str,
    user: &str,
    budget: &Budget,
) -> Result<Result<Source, String>, Error> {
    let cadp = std::env::var_os("CADP").map(|root| PathBuf::from(root).join("src/xtl"));
    let folders = [Some(PathBuf::new()), Path::new(user).parent().map(Path::to_owned), cadp];
    match folders.into_iter().flatten().map(|folder| folder.join(name)).find(|path| path.is_file())
    {
        Some(path) => {
            let mut lines = Input::file(path).open(budget)?;
            lines.head()?;
            lines.into_source().map(Ok)
        }
        None => {
            Ok(Err("munu looks in the current folder, beside the property, and in $CADP/src/xtl"
                .to_owned()))
        }
    }
}
