//! Where the nodes of a forest go, for the formats that have no Graphviz to say so.

/// The centre of each node, and the width of the whole. A node comes after its parent, and stands above the middle of
/// its children. `gap` is the space between two subtrees.
pub(crate) fn centres(parents: &[Option<usize>], widths: &[f32], gap: f32) -> (Vec<f32>, f32) {
    // The width of each node's children, each with a gap, and that of its subtree.
    let mut below = vec![0.0_f32; parents.len()];
    let mut whole = vec![0.0; parents.len()];
    for node in (0..parents.len()).rev() {
        whole[node] = below[node].max(widths[node] + gap);
        if let Some(parent) = parents[node] {
            below[parent] += whole[node];
        }
    }
    // Where the next child of each node starts.
    let mut next = vec![0.0; parents.len()];
    let mut width = 0.0;
    let mut centres = Vec::with_capacity(parents.len());
    for node in 0..parents.len() {
        let edge = parents[node].map_or(&mut width, |parent| &mut next[parent]);
        let centre = *edge + whole[node] / 2.0;
        *edge += whole[node];
        next[node] = centre - below[node] / 2.0;
        centres.push(centre);
    }
    (centres, width)
}
