//! Small transition systems, and their files.

use std::fmt::Write;

#[derive(Clone, Debug)]
pub struct System {
    pub size: usize,
    pub initial: usize,
    /// Each has a source, a label and a target.
    pub edges: Vec<(usize, char, usize)>,
    /// For each state, the propositions `p` and `q`.
    pub marks: Vec<[bool; 2]>,
}

impl System {
    /// The label and the target of each edge from `state`.
    pub(super) fn steps_from(&self, state: usize) -> impl Iterator<Item = (char, usize)> {
        let edges = self.edges.iter().filter(move |&&(source, ..)| source == state);
        edges.map(|&(_, label, target)| (label, target))
    }

    /// The values of `q` are listed in reverse, to test a reader's use of that list.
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

    /// Keeps the edges that `allowed` accepts.
    pub fn restricted(mut self, allowed: impl Fn(usize, usize) -> bool) -> System {
        self.edges.retain(|&(source, _, target)| allowed(source, target));
        self
    }

    /// Reads a witness. `l` and `r` become `a` and `b`, and a label that no formula names `d`.
    pub fn of_witness(model: munu::Model) -> System {
        let size = model.state_count() as usize;
        let parameters: Vec<String> = model.parameters().map(str::to_owned).collect();
        let mut bytes = Vec::new();
        munu::Document::Model(model).write(munu::Format::Fsm, &mut bytes).unwrap();
        let text = String::from_utf8(bytes).unwrap();
        let sections: Vec<&str> = text.split("---\n").collect();

        let mut marks = vec![[false; 2]; size];
        for ([p, q], line) in marks.iter_mut().zip(sections[1].lines()) {
            for (name, value) in parameters.iter().zip(line.split(' ')) {
                if name == "q" {
                    *q = value == "1";
                } else if name.len() == 1 {
                    *p = value == "1";
                }
            }
        }
        let edges = parse_edges(sections[2], |label| match label {
            "a" | "l" => 'a',
            "b" | "r" => 'b',
            "c" => 'c',
            _ => 'd',
        });
        System { size, initial: 0, edges, marks }
    }

    /// Every system of two states over `a` and `b`, side by side.
    pub fn all_of_two_states() -> System {
        // A system is a code of 12 bits: one for each of 8 possible edges, and 4 for the propositions.
        let mut edges = Vec::new();
        let mut marks = Vec::new();
        for code in 0..1usize << 12 {
            let has = |bit: usize| (code >> bit) & 1 == 1;
            let first_state = marks.len();
            for bit in (0..8).filter(|&bit| has(bit)) {
                let source = first_state + bit % 2;
                let target = first_state + bit / 2 % 2;
                edges.push((source, ['a', 'b'][bit / 4], target));
            }
            marks.push([has(8), has(9)]);
            marks.push([has(10), has(11)]);
        }
        System { size: marks.len(), initial: 0, edges, marks }
    }

    /// Reads what munu generates, with the actions of words as `a` and `b`.
    pub fn from_fsm(text: &str) -> System {
        let sections: Vec<&str> = text.split("---\n").collect();
        let marks: Vec<[bool; 2]> =
            sections[1].lines().map(|line| [line.starts_with('1'), line.ends_with('1')]).collect();
        let edges = parse_edges(sections[2], |label| match label {
            "next" => 'a',
            "jump" => 'b',
            _ => label.chars().next().unwrap(),
        });
        System { size: marks.len(), initial: 0, edges, marks }
    }

    /// For each pair of states that are not bisimilar, the fewest steps within which they differ.
    pub fn distances(&self) -> Vec<Vec<Option<usize>>> {
        let mut distances = vec![vec![None; self.size]; self.size];
        for steps in 0..=self.size {
            let before = distances.clone();
            let can_answer = |attacker, defender| {
                self.steps_from(attacker).all(|(label, target)| {
                    let mut answers = self.steps_from(defender);
                    answers.any(|(own, answer)| own == label && before[target][answer].is_none())
                })
            };
            for (left, row) in distances.iter_mut().enumerate() {
                for (right, distance) in row.iter_mut().enumerate() {
                    let are_alike = match steps {
                        0 => self.marks[left] == self.marks[right],
                        _ => can_answer(left, right) && can_answer(right, left),
                    };
                    if distance.is_none() && !are_alike {
                        *distance = Some(steps);
                    }
                }
            }
        }
        distances
    }

    /// The fewest states that meet every cycle, found by trying every set.
    pub fn feedback_vertex_number(&self) -> u64 {
        let acyclic_sets = (0..1u32 << self.size).filter(|&set| self.is_acyclic_on(set));
        let largest = acyclic_sets.map(u32::count_ones).max().unwrap();
        self.size as u64 - u64::from(largest)
    }

    /// Removes sinks from `set`, which has a bit for each state. Only a cycle can be left.
    fn is_acyclic_on(&self, mut set: u32) -> bool {
        loop {
            let contains = |state: usize| (set >> state) & 1 == 1;
            let is_sink = |state| self.steps_from(state).all(|(_, target)| !contains(target));
            match (0..self.size).find(|&state| contains(state) && is_sink(state)) {
                Some(sink) => set &= !(1 << sink),
                None => return set == 0,
            }
        }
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

/// The transitions of an FSM file, whose states count from 1.
fn parse_edges(section: &str, letter_of: impl Fn(&str) -> char) -> Vec<(usize, char, usize)> {
    let state = |field: &str| field.parse::<usize>().unwrap() - 1;
    let edge = |line: &str| {
        let fields: Vec<&str> = line.split(' ').collect();
        (state(fields[0]), letter_of(fields[2].trim_matches('"')), state(fields[1]))
    };
    section.lines().map(edge).collect()
}
