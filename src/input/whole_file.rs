//! Small text files that are read whole: books, jobs, templates and `.prj` files.

use std::io::Read;
use std::path::Path;

use crate::error::{Result, refusal, refuse};
use crate::limits::FILE_BYTES;

/// The file's text with `\n` line ends.
pub(crate) fn read(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|cause| refusal!("cannot read {}: {cause}; check the path", path.display()))?;
    if bytes.len() as u64 > FILE_BYTES {
        refuse!(
            "{} is larger than the limit of {} MiB for such a file",
            path.display(),
            FILE_BYTES >> 20
        );
    }
    let (text, encoding, damaged) =
        super::decode::detect(&bytes, false).unwrap_or(encoding_rs::UTF_8).decode(&bytes);
    if damaged {
        refuse!("{} is not whole {} text; save it as UTF-8", path.display(), encoding.name());
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}
