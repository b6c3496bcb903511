//! People's files, numbers and angles, read in one way for every command.

pub(crate) mod angle;
pub(crate) mod number;
pub(crate) mod toml_file;
pub(crate) mod whole_file;
