//! The libraries that stand in for CADP's where the user has no copy. They are written from the meanings
//! that CADP documents for its macros.

/// Each has a name and a text.
const BUILT_IN: [(&str, &str); 4] = [
    ("standard.mcl", include_str!("standard.mcl")),
    ("actl.mcl", include_str!("actl.mcl")),
    ("actl_x.mcl", include_str!("actl_x.mcl")),
    ("ctl.mcl", include_str!("ctl.mcl")),
];

pub(super) fn text_of(library: &str) -> Option<&'static str> {
    BUILT_IN.iter().find(|&&(name, _)| name == library).map(|&(_, text)| text)
}

/// The first library that defines a macro.
pub(super) fn defining(macro_name: &str) -> Option<&'static str> {
    let head = format!("macro {} (", macro_name.to_ascii_uppercase());
    BUILT_IN.iter().find(|(_, text)| text.contains(&head)).map(|&(name, _)| name)
}

pub(super) fn names() -> String {
    BUILT_IN.map(|(name, _)| name).join(", ")
}
