//! How the rows of an explanation form paths, so that the chart can show one path at a time.

use crate::check::explanation::text::Row;

/// Where a line is in the tree of cases.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    /// The number of its case. The main path is case 0.
    pub case: usize,
    /// The index of the last line before it on its path.
    pub previous: Option<usize>,
}

/// The position of each row. A gap or a side condition has that which the next line of its path would have.
pub(super) fn positions(rows: &[Row]) -> Vec<Position> {
    let mut positions = Vec::new();
    // For each depth, the position that its next line gets.
    let mut open = vec![Position::default()];
    let mut case_count = 1;
    for row in rows {
        let Row::Line { index, line, .. } = row else {
            positions.push(open[open.len() - 1]);
            continue;
        };
        if line.is_side_condition {
            // It is one level deeper than the path that it stands beside.
            open.truncate(line.depth.max(1));
            positions.push(open[open.len() - 1]);
            continue;
        }
        let kept = if line.opens_case { line.depth.max(1) } else { line.depth + 1 };
        open.truncate(kept);
        while open.len() <= line.depth {
            open.push(Position { case: case_count, ..open[open.len() - 1] });
            case_count += 1;
        }
        positions.push(open[line.depth]);
        open[line.depth].previous = Some(*index);
    }
    positions
}
