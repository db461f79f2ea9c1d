//! Small transition systems, and their files.

use std::fmt::Write;

#[derive(Clone, Debug)]
pub struct System {
    pub size: usize,
    pub initial: usize,
    pub edges: Vec<(usize, char, usize)>,
    /// For each state, the propositions `p` and `q`.
    pub marks: Vec<[bool; 2]>,
}

impl System {
    pub fn to_fsm(&self) -> String {
        let mut text =
            String::from("p(2) Bool \"false\" \"true\"\nq(2) Bool \"true\" \"false\"\n---\n");
        for &[p, q] in &self.marks {
            writeln!(text, "{} {}", u8::from(p), u8::from(!q)).unwrap();
        }
        text += "---\n";
        for (source, label, target) in &self.edges {
            writeln!(text, "{} {} \"{label}\"", source + 1, target + 1).unwrap();
        }
        text + &format!("---\n{}\n", self.initial + 1)
    }

    pub fn to_aut(&self) -> String {
        let mut text = format!("des ({},{},{})\n", self.initial, self.edges.len(), self.size);
        for (source, label, target) in &self.edges {
            writeln!(text, "({source},\"{label}\",{target})").unwrap();
        }
        text
    }

    /// A scrambled system, `copies` times as large, whose state `s` behaves like `s % size` here.
    pub fn inflated(&self, copies: usize) -> System {
        let mut edges = Vec::new();
        for copy in 0..copies {
            for (index, &(source, label, target)) in self.edges.iter().enumerate() {
                let other = (copy * [1, 31, 1, 7919][index % 4] + index % 3) % copies;
                edges.push((copy * self.size + source, label, other * self.size + target));
            }
        }
        System { size: self.size * copies, edges, marks: self.marks.repeat(copies), ..*self }
    }
}
