//! What comes in and goes out: file formats, drawings, the HTML page, and generated inputs.

pub(crate) mod document;
pub(crate) mod drawing;
pub(crate) mod formats;
pub(crate) mod generators;
pub(crate) mod html;
pub(crate) mod model_file;
