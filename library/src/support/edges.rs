//! Turns a list of edges into a rooted tree, without recursion or lists of neighbours.

/// Panics unless a tree of `size` vertices has `vertex`.
#[inline]
#[track_caller]
pub fn check_vertex(vertex: usize, size: usize) {
    assert!(
        vertex < size,
        "vertex {vertex} is not valid for a tree of {size} vertices, numbered from 0"
    );
}

/// Every vertex but the root, children before parents, and each vertex's parent.
///
/// A vertex keeps the XOR of its neighbours, which is its parent once its children are gone.
#[track_caller]
pub fn peel_leaves(edges: &[(usize, usize)], root: usize) -> (Vec<usize>, Vec<usize>) {
    let size = edges.len() + 1;
    check_vertex(root, size);
    let (mut degrees, mut neighbours) = (vec![0_usize; size], vec![0; size]);
    for &(a, b) in edges {
        for (vertex, other) in [(a, b), (b, a)] {
            check_vertex(vertex, size);
            degrees[vertex] += 1;
            neighbours[vertex] ^= other;
        }
    }
    let mut order = Vec::with_capacity(edges.len());
    for mut leaf in 0..size {
        while leaf != root && degrees[leaf] == 1 {
            let parent = neighbours[leaf];
            order.push(leaf);
            degrees[leaf] = 0;
            degrees[parent] -= 1;
            neighbours[parent] ^= leaf;
            leaf = parent;
        }
    }
    assert!(
        order.len() == edges.len(),
        "the edges do not form a tree on {size} vertices: they hold a cycle or a repeated edge"
    );
    neighbours[root] = root;
    (order, neighbours)
}

/// Panics unless there is one symbol for each vertex of the tree with these edges.
#[track_caller]
pub fn check_labels<T>(edges: &[(usize, usize)], labels: &[T]) {
    let (size, count) = (edges.len() + 1, labels.len());
    assert!(
        count == size,
        "a tree of {size} vertices needs a symbol for each, but got {count}"
    );
}
