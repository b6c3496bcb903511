//! People's files, numbers and angles, read in one way for every command.

pub(crate) mod angle;
pub(crate) mod batch;
mod decode;
mod foreign;
pub(crate) mod heads;
pub(crate) mod line;
pub(crate) mod meaning;
pub(crate) mod number;
pub(crate) mod rows;
pub(crate) mod source;
mod spaced;
pub(crate) mod split;
pub(crate) mod toml_file;
pub(crate) mod vocabulary;
pub(crate) mod whole_file;
pub(crate) mod workbook;
