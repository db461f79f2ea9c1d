//! The source keeps the rules of `docs/architecture.md`.

use std::fs::{read_dir, read_to_string};
use std::path::{Path, PathBuf};

/// The folders of `src/`, each of which may import only from those before it.
const LAYERS: [&str; 10] =
    ["base", "game", "data", "model", "process", "logic", "check", "compare", "reason", "io"];

/// The lines of code in a folder, without comments, each with its file.
fn code_lines(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut lines = Vec::new();
    for entry in read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            lines.extend(code_lines(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            for line in read_to_string(&path).unwrap().lines() {
                if !line.trim_start().starts_with("//") {
                    lines.push((path.clone(), line.to_owned()));
                }
            }
        }
    }
    assert!(!lines.is_empty(), "{folder:?} has no code");
    lines
}

#[test]
fn imports_run_one_way() {
    for (level, layer) in LAYERS.iter().enumerate() {
        for (file, line) in code_lines(&Path::new("src").join(layer)) {
            for path in line.split("crate::").skip(1) {
                let is_allowed = LAYERS[..=level].iter().any(|lower| path.starts_with(lower));
                assert!(is_allowed, "{file:?} imports from a later folder: {line}");
            }
        }
    }
}

#[test]
fn the_library_names_no_flag() {
    for layer in LAYERS {
        for (file, line) in code_lines(&Path::new("src").join(layer)) {
            let mut after_dashes = line.split("--").skip(1);
            let has_flag = after_dashes.any(|rest| rest.starts_with(char::is_lowercase));
            assert!(!has_flag, "{file:?} should use a `Remedy`: {line}");
        }
    }
}

#[test]
fn the_docs_list_the_folders_of_the_source_in_their_order() {
    let page = read_to_string("docs/architecture.md").unwrap();
    let table = page.lines().skip_while(|line| *line != "| In `src/` | Holds |").skip(2);
    let listed = table.map_while(|row| row.split(['`', '/']).nth(1));
    let mut expected = [&LAYERS[..], &["bin"]].concat();
    assert_eq!(Vec::from_iter(listed), expected);

    expected.push("lib.rs");
    for entry in read_dir("src").unwrap() {
        let name = entry.unwrap().file_name();
        assert!(expected.iter().any(|&known| name == known), "the layout lacks {name:?}");
    }
}
