//! The names of a game's vertices, in one string. Vertices after the last named one cost nothing.

use super::VertexId;

#[derive(Clone, Default)]
pub(crate) struct Names {
    text: String,
    /// Where the name of each vertex ends in `text`. An empty name counts as none.
    ends: Vec<usize>,
}

impl Names {
    /// Names the vertex with this index, which must come after all that have been named.
    pub fn set(&mut self, index: usize, name: &str) {
        self.ends.resize(index, self.text.len());
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&*self.ends)
    }

    pub fn get(&self, vertex: VertexId) -> Option<&str> {
        let index = vertex.index();
        let end = *self.ends.get(index)?;
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        (start < end).then(|| &self.text[start..end])
    }

    /// Moves the names of `other` here, where its first vertex has the index `first`.
    pub fn append(&mut self, first: usize, other: &mut Names) {
        if other.ends.is_empty() {
            return;
        }
        let offset = self.text.len();
        self.ends.resize(first, offset);
        self.ends.extend(other.ends.drain(..).map(|end| offset + end));
        self.text.push_str(&other.text);
        other.text.clear();
    }
}
