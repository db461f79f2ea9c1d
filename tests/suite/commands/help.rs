//! The help of every command, and the completion scripts.

use crate::support::{assert_contains, munu};

#[test]
fn every_command_has_an_example_and_is_completed() {
    let help = munu(&["--help"], "").out;
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    // A line that is indented further continues a description.
    let commands: Vec<&str> = listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&name| name != "help")
        .collect();
    assert_eq!(commands.len(), 16);
    for command in &commands {
        assert_contains(munu(&[command, "--help"], "").out, &format!("\n  munu {command} "));
    }
    for shell in ["bash", "zsh", "fish"] {
        let script = munu(&["completions", shell], "").out;
        for word in commands.iter().chain(&["nested-words", "hoa"]) {
            assert_contains(&script, word);
        }
    }
}
