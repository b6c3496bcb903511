//! Reductions of observations, the direct and inverse problems, and the adjustment. No I/O.

pub(crate) mod corrections;
