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

    /// Keeps the edges that `allowed` accepts.
    pub fn restricted(mut self, allowed: impl Fn(usize, usize) -> bool) -> System {
        self.edges.retain(|&(source, _, target)| allowed(source, target));
        self
    }

    /// Reads a witness. `l` and `r` become `a` and `b`, and a label that no formula names `d`.
    pub fn of_witness(model: munu::Model) -> System {
        let (size, names, mut text) = (
            model.state_count() as usize,
            Vec::from_iter(model.parameters().map(str::to_owned)),
            Vec::new(),
        );
        munu::Document::Model(model).write(munu::Format::Fsm, &mut text).unwrap();
        let text = String::from_utf8(text).unwrap();
        let sections = Vec::from_iter(text.split("---\n"));
        let mut marks = vec![[false; 2]; size];
        for (marks, line) in marks.iter_mut().zip(sections[1].lines()) {
            names
                .iter()
                .zip(line.split(' '))
                .filter(|(name, _)| name.len() == 1)
                .for_each(|(name, value)| marks[usize::from(name == "q")] = value == "1");
        }
        let edges = sections[2].lines().map(|line| {
            let fields = Vec::from_iter(line.split(' '));
            let label = [("a", 'a'), ("b", 'b'), ("c", 'c'), ("l", 'a'), ("r", 'b')]
                .into_iter()
                .find(|(name, _)| fields[2].trim_matches('"') == *name);
            (
                fields[0].parse::<usize>().unwrap() - 1,
                label.map_or('d', |label| label.1),
                fields[1].parse::<usize>().unwrap() - 1,
            )
        });
        System { size, initial: 0, edges: edges.collect(), marks }
    }

    /// Every system of two states over `a` and `b`, side by side.
    pub fn all_of_two_states() -> System {
        let mut all = System { size: 2 << 12, initial: 0, edges: Vec::new(), marks: Vec::new() };
        for code in 0..1usize << 12 {
            let has = |bit: usize| code >> bit & 1 == 1;
            all.marks.extend([[has(8), has(9)], [has(10), has(11)]]);
            all.edges.extend(
                (0..8)
                    .filter(|&bit| has(bit))
                    .map(|bit| (2 * code + bit % 2, ['a', 'b'][bit / 4], 2 * code + bit / 2 % 2)),
            );
        }
        all
    }

    /// Reads what munu generates, with the actions of words as `a` and `b`.
    pub fn from_fsm(text: &str) -> System {
        let sections = Vec::from_iter(text.split("---\n"));
        let marks = Vec::from_iter(
            sections[1].lines().map(|line| [line.starts_with('1'), line.ends_with('1')]),
        );
        let edges = sections[2].lines().map(|line| {
            let fields = Vec::from_iter(line.split(' '));
            let label = fields[2].replace("next", "a").replace("jump", "b").chars().nth(1).unwrap();
            (
                fields[0].parse::<usize>().unwrap() - 1,
                label,
                fields[1].parse::<usize>().unwrap() - 1,
            )
        });
        System { size: marks.len(), initial: 0, edges: edges.collect(), marks }
    }

    /// For each pair of states, the steps within which they differ, if they do.
    pub fn distances(&self) -> Vec<Vec<Option<usize>>> {
        let states = 0..self.size;
        let marked = |s: usize| {
            Vec::from_iter(states.clone().map(|t| (self.marks[s] != self.marks[t]).then_some(0)))
        };
        let mut apart = Vec::from_iter(states.clone().map(marked));
        for steps in 1..=self.size {
            let before = apart.clone();
            let from = |state| self.edges.iter().filter(move |edge| edge.0 == state);
            let follows = |s, t| {
                from(s).all(|step| {
                    from(t).any(|answer| answer.1 == step.1 && before[step.2][answer.2].is_none())
                })
            };
            for (s, t) in states.clone().flat_map(|s| states.clone().map(move |t| (s, t))) {
                apart[s][t] = apart[s][t].or((!follows(s, t) || !follows(t, s)).then_some(steps));
            }
        }
        apart
    }

    /// By trying every set.
    pub fn feedback_vertex_number(&self) -> u64 {
        let is_acyclic = |mut left: u32| {
            while let Some(sink) = (0..self.size).find(|&s| {
                left >> s & 1 == 1 && !self.edges.iter().any(|e| e.0 == s && left >> e.2 & 1 == 1)
            }) {
                left ^= 1 << sink;
            }
            left == 0
        };
        (self.size as u32
            - (0..1u32 << self.size)
                .filter(|&left| is_acyclic(left))
                .map(u32::count_ones)
                .max()
                .unwrap())
        .into()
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
