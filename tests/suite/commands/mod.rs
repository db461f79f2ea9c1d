//! The program, as a user's script sees it.

mod check;
mod collapse;
mod comparing;
mod evidence;
mod games;
mod shared;
mod words;
