//! A hash that all spellings of one literal share, at a small part of the cost of parsing: the sum of
//! the hashes of its words.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{Literal, Literals};

/// `None` for a text with a set, a bag or a fraction, whose spellings can differ in their words.
pub(crate) fn fingerprint(text: &str) -> Option<u64> {
    if !text.is_ascii() || text.contains(['{', '/']) {
        return None;
    }
    let is_separator = |c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '\'';
    let words = text.split(is_separator).filter(|word| !word.is_empty());
    Some(words.map(hash_of_word).fold(0, u64::wrapping_add))
}

fn hash_of_word(word: &str) -> u64 {
    FxBuildHasher.hash_one(match word {
        "TRUE" => "true",
        "FALSE" => "false",
        _ => word.trim_start_matches('0'),
    })
}

impl Literals {
    /// For each literal whose text has a [`fingerprint`], that.
    pub fn fingerprints(&self) -> Vec<u64> {
        let mut fingerprints: Vec<u64> = Vec::new();
        for (id, literal) in self.0.iter() {
            let mut sum = match literal {
                Literal::Boolean(holds) => hash_of_word(if *holds { "true" } else { "false" }),
                Literal::Integer(number) => {
                    hash_of_word(number.to_string().trim_start_matches('-'))
                }
                // A name such as `fork[0]` has several words.
                Literal::Term(name, _) => fingerprint(name).unwrap_or(0),
                _ => 0,
            };
            for part in self.parts(id) {
                sum = sum.wrapping_add(fingerprints[part.index()]);
            }
            fingerprints.push(sum);
        }
        fingerprints
    }
}
