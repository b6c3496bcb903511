//! The columns of a conversion: which are kept, which are replaced and which are added.

use super::frame::{Frame, Frames};
use super::layout::Layout;

/// What a column of the output holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Output {
    /// A column of the input, as it was typed.
    Kept(usize),
    Zone,
    Coordinate(usize),
    /// The height that geocentric coordinates give.
    Height,
    Scale,
    Convergence,
    ElevationFactor,
    CombinedFactor,
    Spread(usize),
    /// A coordinate of the input, as it was typed. Only a schedule has these.
    Source(usize),
}

/// The columns in order, each with its head.
pub(super) fn outputs(frames: &Frames, layout: &Layout) -> Vec<(Output, String)> {
    let from_space = matches!(frames.from, Frame::Geocentric);
    let to_space = matches!(frames.to, Frame::Geocentric);
    let named = |output, name: &str| (output, name.to_owned());
    let mut placed: Vec<_> = frames
        .to
        .zoned()
        .and_then(|zoned| zoned.family())
        .map(|_| named(Output::Zone, "zone"))
        .into_iter()
        .collect();
    placed.extend(
        frames
            .to
            .coordinates()
            .iter()
            .enumerate()
            .map(|(axis, name)| named(Output::Coordinate(axis), name)),
    );
    placed.extend((from_space && !to_space).then(|| named(Output::Height, "height")));
    let mut added = Vec::new();
    if frames.described_grid().is_some() {
        added.extend([named(Output::Scale, "scale"), named(Output::Convergence, "convergence")]);
        if from_space || layout.heights.height.is_some() {
            added.extend([
                named(Output::ElevationFactor, "elevation_factor"),
                named(Output::CombinedFactor, "combined_factor"),
            ]);
        }
    }
    added.extend(
        layout
            .spread
            .iter()
            .flat_map(|spread| spread.heads(&frames.to))
            .enumerate()
            .map(|(index, head)| (Output::Spread(index), head)),
    );

    let replaced: Vec<usize> = layout
        .numeric_columns()
        .into_iter()
        .filter(|&column| to_space || Some(column) != layout.heights.column())
        .collect();
    let first = layout.coordinates.iter().min();
    let mut outputs = Vec::new();
    for (column, name) in layout.names.iter().enumerate() {
        if Some(&column) == first {
            outputs.extend(placed.iter().cloned());
        } else if !replaced.contains(&column) {
            // A column of the file keeps its cells, and yields its name to a result.
            let taken =
                placed.iter().chain(&added).any(|(_, head)| head.eq_ignore_ascii_case(name.trim()))
                    || Some(column) == layout.zone_column() && frames.to.zoned().is_some();
            outputs.push((
                Output::Kept(column),
                if taken { format!("input_{}", name.trim()) } else { name.trim().to_owned() },
            ));
        }
    }
    outputs.extend(added);
    outputs
}
