//! A PDF file as it is written: it numbers the objects, and compresses the streams.

use std::hash::Hasher;
use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::{Filter, Pdf, Ref, Settings, Stream};

/// Low, since even so compressing is the slowest step in writing a page.
const LEVEL: Compression = Compression::new(3);

pub(super) struct File {
    pub pdf: Pdf,
    next: Ref,
}

/// The bytes of a stream, compressed.
pub(super) struct Deflated(Vec<u8>);

impl Deflated {
    pub fn new(bytes: &[u8]) -> Self {
        let mut encoder = ZlibEncoder::new(Vec::new(), LEVEL);
        let written = encoder.write_all(bytes).and_then(|()| encoder.finish());
        Self(written.expect("writing to memory cannot fail"))
    }
}

/// The FNV-1a hash. The standard library's may change from one release of Rust to the next.
pub(super) fn fingerprint(bytes: &[u8]) -> u64 {
    let mut hasher = fnv::FnvHasher::default();
    hasher.write(bytes);
    hasher.finish()
}

impl File {
    pub fn new() -> Self {
        Self { pdf: Pdf::with_settings(Settings { pretty: false }), next: Ref::new(1) }
    }

    /// The number of an object that is yet to be written.
    pub fn reserve(&mut self) -> Ref {
        self.next.bump()
    }

    pub fn stream<'a>(&'a mut self, id: Ref, bytes: &'a Deflated) -> Stream<'a> {
        let mut stream = self.pdf.stream(id, &bytes.0);
        stream.filter(Filter::FlateDecode);
        stream
    }

    /// The file's id comes from its content, so the same document gives the same bytes.
    pub fn finish(mut self) -> Vec<u8> {
        let id = format!("{:016x}", fingerprint(self.pdf.as_bytes())).into_bytes();
        self.pdf.set_file_id((id.clone(), id));
        self.pdf.finish()
    }
}
