//! Finds the files that an MCL `library` names.

use std::path::{Path, PathBuf};

use super::Input;
use crate::base::budget::Budget;
use crate::base::text::Error;
use crate::logic::formula::mcl::Library;

const SEARCHED_FOLDERS: &str =
    "munu looks in the current folder, beside the property, and in $CADP/src/xtl";

/// Reads the library `name` for the file `importer`.
pub(crate) fn find_library(name: &str, importer: &str, budget: &Budget) -> Result<Library, Error> {
    let mut candidates = search_path(importer).into_iter().map(|folder| folder.join(name));
    let Some(path) = candidates.find(|path| path.is_file()) else {
        return Ok(Library::Missing { help: SEARCHED_FOLDERS });
    };
    let mut lines = Input::file(path).open(budget)?;
    lines.head()?;
    Ok(Library::Found(lines.into_source()?))
}

/// The folders in which CADP looks, and that of `importer`.
fn search_path(importer: &str) -> Vec<PathBuf> {
    let current_folder = PathBuf::new();
    let mut folders = vec![current_folder];
    if let Some(folder) = Path::new(importer).parent() {
        folders.push(folder.to_owned());
    }
    if let Some(cadp) = std::env::var_os("CADP") {
        folders.push(Path::new(&cadp).join("src/xtl"));
    }
    folders
}
