//! The program, as a user's script sees it.

mod check;
mod collapse;
mod comparing;
mod evidence;
mod files;
mod games;
mod help;
mod json;
mod labels;
mod limits;
mod mistakes;
mod relations;
mod simulate;
mod specifications;
mod words;
