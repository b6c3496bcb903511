//! Small text files that are read whole: books, jobs, templates and `.prj` files.

use std::io::Read;
use std::path::Path;

use crate::error::{Result, refusal, refuse};
use crate::limits::FILE_BYTES;

/// The file's text with `\n` line ends.
///
/// A byte-order mark gives the encoding, and so do the zero bytes of unmarked UTF-16. Other text
/// is UTF-8 if it can be, and else Windows-1252.
pub(crate) fn read(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|cause| refusal!("cannot read {}: {cause}; check the path", path.display()))?;
    if bytes.len() as u64 > FILE_BYTES {
        refuse!("{} is larger than the limit of {} MiB for such a file", path.display(), FILE_BYTES >> 20);
    }
    let unmarked = match bytes[..] {
        [1..=255, 0, ..] => encoding_rs::UTF_16LE,
        [0, 1..=255, ..] => encoding_rs::UTF_16BE,
        _ if str::from_utf8(&bytes).is_ok() => encoding_rs::UTF_8,
        _ => encoding_rs::WINDOWS_1252,
    };
    let (text, encoding, damaged) = unmarked.decode(&bytes);
    if damaged {
        refuse!("{} is not whole {} text; save it as UTF-8", path.display(), encoding.name());
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}
