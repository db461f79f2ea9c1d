//! What the docs show is what munu does.

use std::fs::{read_dir, read_to_string};
use std::path::{Path, PathBuf};

use crate::support::munu;

/// Splits a command line at blanks, keeping what stands in single quotes together.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(
            |(index, part)| {
                if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
            },
        )
        .collect()
}

/// The README and the pages of `docs/`, each with its text.
fn pages() -> Vec<(PathBuf, String)> {
    let mut paths = vec![PathBuf::from("README.md")];
    for entry in read_dir("docs").unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "md") {
            paths.push(path);
        }
    }
    let text_of = |path: &Path| read_to_string(path).unwrap().replace("\r\n", "\n");
    paths.into_iter().map(|path| (path.clone(), text_of(&path))).collect()
}

/// The single words of `text` that stand between backticks.
fn quoted_words(text: &str) -> impl Iterator<Item = &str> {
    let quoted = text.lines().flat_map(|line| line.split('`').skip(1).step_by(2));
    quoted.filter(|word| !word.contains(' '))
}

#[test]
fn the_source_files_that_the_docs_name_exist() {
    let mut count = 0;
    for (page, text) in pages() {
        // A path starts at the root, in `src/`, or in a folder of `src/` that the page has named.
        let mut bases = vec![PathBuf::new(), PathBuf::from("src")];
        for word in quoted_words(&text) {
            let is_folder = word.starts_with(char::is_lowercase) && word.ends_with('/');
            if !is_folder && !word.ends_with(".rs") && !word.ends_with(".py") {
                continue;
            }
            let exists = bases.iter().any(|base| base.join(word).exists());
            assert!(exists, "{page:?} names {word}");
            if is_folder {
                bases.push(Path::new("src").join(word));
            }
            count += 1;
        }
    }
    assert!(count > 50);
}

#[test]
fn the_tests_that_the_page_on_the_papers_names_exist() {
    let text = read_to_string("docs/papers.md").unwrap();
    let names = Vec::from_iter(quoted_words(&text).filter_map(|word| word.rsplit_once("::")));
    assert!(names.len() > 20);
    for (module, test) in names {
        let file = format!("tests/suite/{}.rs", module.replace("::", "/"));
        let source = read_to_string(&file).unwrap_or_default();
        assert!(source.contains(&format!("fn {test}(")), "{file} has no test {test}");
    }
}

#[test]
fn console_blocks_show_the_real_output() {
    let mut commands = 0;
    for (page, text) in pages() {
        for block in
            text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap())
        {
            for example in block.split("$ munu ").skip(1) {
                let (command, shown) = example.split_once('\n').unwrap();
                let ran = munu(&words(command), "");
                let printed = ran.err + &ran.out;
                assert!(
                    printed.lines().map(str::trim_end).eq(shown.lines()),
                    "{page:?}: {command}\n{printed}"
                );
                commands += 1;
            }
        }
    }
    assert!(commands > 5);
}

#[test]
fn the_examples_have_their_stated_verdicts() {
    let table = read_to_string("examples/README.md").unwrap();
    let mut model = String::new();
    let rows =
        Vec::from_iter(table.lines().filter(|line| line.starts_with('|') && line.contains('`')));
    assert!(rows.len() > 5);
    for row in rows {
        let cells = Vec::from_iter(row.split('|').map(|cell| cell.trim().trim_matches('`')));
        if !cells[1].is_empty() {
            model = format!("examples/{}", cells[1]);
        }
        let ran = munu(&["check", &model, &format!("examples/{}", cells[3]), "--strict"], "");
        assert_eq!(ran.out.trim(), cells[4], "{row}\n{}", ran.err);
    }
}
