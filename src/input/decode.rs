//! Bytes to lines of text, as they stream in.

use std::io::Read;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Result, quoted, refusal, refuse};
use crate::limits::LINE_BYTES;

const CHUNK: u64 = 1 << 16;
/// DOS ended a file with it.
const CONTROL_Z: char = '\u{1a}';

/// The encoding of text that begins with `bytes`, unless they are plain ASCII and do not tell.
///
/// A byte-order mark tells, and so do the zero bytes of unmarked UTF-16. Other text is UTF-8 if
/// most of its accents are, and else Windows-1252. `more` says that the last character may be cut short.
pub(super) fn detect(bytes: &[u8], more: bool) -> Option<&'static Encoding> {
    let zeros = |first: usize| {
        bytes.iter().take(200).skip(first).step_by(2).filter(|&&byte| byte == 0).count() * 4
            > bytes.len().min(200)
    };
    match (Encoding::for_bom(bytes), zeros(0), zeros(1)) {
        (Some((marked, _)), ..) => Some(marked),
        (_, false, true) => Some(UTF_16LE),
        (_, true, false) => Some(UTF_16BE),
        _ if bytes.is_ascii() => None,
        _ => {
            let (sound, faults) = bytes.utf8_chunks().fold((0, 0), |(sound, faults), chunk| {
                let accents = chunk.valid().chars().filter(|c| !c.is_ascii()).count();
                (sound + accents, faults + usize::from(!chunk.invalid().is_empty()))
            });
            let is_cut =
                more && str::from_utf8(bytes).is_err_and(|fault| fault.error_len().is_none());
            Some(if sound >= faults || is_cut { UTF_8 } else { WINDOWS_1252 })
        }
    }
}

/// Says that Windows-1252 was guessed, and shows a word by which a user can tell if that was right.
pub(super) fn remark_on_guess<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let is_gap = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric();
    let accented = lines.flat_map(|line| line.split(is_gap)).find(|word| !word.is_ascii());
    let sample = accented.map_or(String::new(), |word| format!(", which gives {}", quoted(word)));
    format!(
        "it is not UTF-8 and was read as Windows-1252{sample}; if that is wrong, save it as UTF-8 \
         or name its encoding with the option `encoding`"
    )
}

pub(super) struct TextLines {
    bytes: Box<dyn Read + Send>,
    /// None while all has been ASCII.
    decoder: Option<Decoder>,
    text: String,
    /// How much of `text` has been given out.
    taken: usize,
    /// Whether `text` stops at bytes that could not be decoded, or at the end.
    damaged: bool,
    ended: bool,
    /// The number of the last line given out.
    pub number: usize,
}

impl TextLines {
    pub fn new(bytes: Box<dyn Read + Send>, encoding: Option<&'static Encoding>) -> Self {
        let decoder = encoding.map(Encoding::new_decoder);
        Self {
            bytes,
            decoder,
            text: String::new(),
            taken: 0,
            damaged: false,
            ended: false,
            number: 0,
        }
    }

    pub fn encoding(&self) -> Option<&'static Encoding> {
        self.decoder.as_ref().map(Decoder::encoding)
    }

    /// The next line, whichever way it ends.
    pub fn next_line(&mut self) -> Result<Option<&str>> {
        loop {
            let rest = &self.text.as_bytes()[self.taken..];
            let end = memchr::memchr2(b'\n', b'\r', rest);
            if end.unwrap_or(rest.len()) > LINE_BYTES {
                refuse!(ErrorKind::Limit; "line {} is longer than the limit of {LINE_BYTES} bytes; is this a text file?",
                    self.number + 1
                );
            }
            let last = self.ended || self.damaged;
            let (length, ending) = match end.map(|end| (end, &rest[end..])) {
                Some((end, [b'\r', b'\n', ..])) => (end, 2),
                // A carriage return at the end of a chunk may be half of a pair.
                Some((end, after)) if last || after != b"\r" => (end, 1),
                None if self.damaged => refuse!(
                    "line {} is not {} text as the lines before it are; give the file's encoding with the option `encoding`",
                    self.number + 1,
                    self.encoding().unwrap_or(UTF_8).name()
                ),
                None if self.ended && rest.is_empty() => return Ok(None),
                None if self.ended => (rest.len(), 0),
                _ => {
                    self.fill()?;
                    continue;
                }
            };
            let start = self.taken;
            self.taken += length + ending;
            self.number += 1;
            // Joined files have a byte-order mark at each one's start.
            return Ok(Some(
                self.text[start..start + length]
                    .trim_end_matches(CONTROL_Z)
                    .trim_start_matches('\u{feff}'),
            ));
        }
    }

    /// Many lines at once, each with its line feed: those that are at hand, up to one that has `mark`
    /// or needs the care of [`next_line`](Self::next_line). There may be none.
    pub fn plain_lines(&mut self, mark: u8) -> &str {
        /// The first byte of a byte-order mark in UTF-8.
        const BOM: u8 = 0xef;
        let rest = &self.text.as_bytes()[self.taken..];
        let rest = &rest[..rest.len().min(LINE_BYTES)];
        let rest = &rest[..memchr::memchr3(mark, CONTROL_Z as u8, BOM, rest).unwrap_or(rest.len())];
        let is_alone = |at: &usize| rest.get(at + 1) != Some(&b'\n');
        let rest = &rest[..memchr::memchr_iter(b'\r', rest).find(is_alone).unwrap_or(rest.len())];
        let length = memchr::memrchr(b'\n', rest).map_or(0, |last| last + 1);
        self.number += memchr::memchr_iter(b'\n', &rest[..length]).count();
        self.taken += length;
        &self.text[self.taken - length..self.taken]
    }

    fn fill(&mut self) -> Result<()> {
        let mut chunk = Vec::with_capacity(CHUNK as usize);
        self.bytes
            .by_ref()
            .take(CHUNK)
            .read_to_end(&mut chunk)
            .map_err(|cause| refusal!(ErrorKind::Io; "cannot read it: {cause}"))?;
        self.ended = (chunk.len() as u64) < CHUNK;
        self.text.drain(..std::mem::take(&mut self.taken));
        if self.decoder.is_none() {
            self.decoder = detect(&chunk, !self.ended).map(Encoding::new_decoder);
        }
        match &mut self.decoder {
            None => self.text += str::from_utf8(&chunk).unwrap_or_default(), // It is ASCII.
            Some(decoder) => {
                self.text.reserve(3 * chunk.len() + 16);
                let (result, _) = decoder.decode_to_string_without_replacement(
                    &chunk,
                    &mut self.text,
                    self.ended,
                );
                self.damaged = result != DecoderResult::InputEmpty;
            }
        }
        Ok(())
    }
}
