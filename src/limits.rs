//! The sizes past which a request is refused. `docs/limits.md` states them for users.

/// Rows in one table, one audited file or one printed schedule.
pub(crate) const TABLE_ROWS: usize = 200_000;
/// Pages in one PDF.
pub(crate) const PDF_PAGES: usize = 5_000;
/// Bytes in one line of a point or table file.
pub(crate) const LINE_BYTES: usize = 65_536;
/// Bytes in an unpacked workbook.
pub(crate) const WORKBOOK_BYTES: u64 = 256 << 20;
/// Bytes in a file that is read whole: a book, job, template or `.prj` file.
pub(crate) const FILE_BYTES: u64 = 16 << 20;
/// Stations in one job.
pub(crate) const STATIONS: usize = 10_000;
/// Stations in one printed covariance matrix.
pub(crate) const MATRIX_STATIONS: usize = 100;
/// Levels of brackets in WKT.
pub(crate) const WKT_DEPTH: usize = 16;
/// Places that may be added to a table's own.
pub(crate) const EXTRA_DIGITS: u8 = 3;
