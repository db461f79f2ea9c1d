//! What the docs show is what munu does.

use std::fs::{read_dir, read_to_string};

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

#[test]
fn console_blocks_show_the_real_output() {
    let pages =
        read_dir("docs").unwrap().map(|entry| entry.unwrap().path()).chain(["README.md".into()]);
    let mut commands = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let text = read_to_string(&page).unwrap().replace("\r\n", "\n");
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
    let (table, mut model) = (read_to_string("examples/README.md").unwrap(), String::new());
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
