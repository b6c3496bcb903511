//! The nomogram engine, and the nomograms that it draws.
//!
//! A `relation` of three variables is given in determinant form: each variable has a row
//! (x, y, w), and three values are related when their rows are linearly dependent. As points in
//! homogeneous coordinates they then lie on a line, and still do after any projective
//! transformation. `fit` chooses one, `graduation` finds the ticks, `reading` the error, `ruler`
//! and `sheet` draw it all, and `instrument` tells the script in an HTML page how to work it.

pub(super) mod combined_factor;
pub(super) mod convergence;
pub(super) mod direction;
mod fit;
pub(super) mod formula;
mod graduation;
mod index_line;
mod instrument;
mod ladder;
mod layout;
pub(super) mod parallel_direction;
mod reading;
mod relation;
mod ruler;
mod sheet;
pub(super) mod slope;
#[cfg(test)]
mod tests;
