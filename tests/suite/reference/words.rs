//! Lassos over the atoms `p` and `q`, LTL by its definition, and automata by their game on a lasso.

use std::fmt::{self, Write};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

/// Bit 0 of a letter is `p`, bit 1 is `q`, and bit 2 is `a`.
#[derive(Clone, Debug)]
pub struct Lasso {
    pub letters: Vec<u8>,
    pub stem: usize,
}

const ATOMS: [&str; 3] = ["p", "q", "a"];

pub fn lassos() -> impl Strategy<Value = Lasso> {
    (vec(0..4u8, 0..4), vec(0..4u8, 1..5))
        .prop_map(|(stem, cycle)| Lasso { stem: stem.len(), letters: [stem, cycle].concat() })
}

impl Lasso {
    pub fn of(word: &munu::Word) -> Lasso {
        let bits = |letter: Vec<&str>| {
            (0..3).filter(|&atom| letter.contains(&ATOMS[atom])).map(|atom| 1 << atom).sum()
        };
        Lasso { letters: word.letters().map(bits).collect(), stem: word.cycle_start() }
    }

    pub fn word(&self) -> munu::Word {
        let letter = |bits: &u8| {
            Vec::from_iter((0..3).map(|atom| {
                format!("{}{}", if bits >> atom & 1 == 1 { "" } else { "!" }, ATOMS[atom])
            }))
            .join(" & ")
        };
        let letters = Vec::from_iter(self.letters.iter().map(letter));
        format!(
            "{}cycle{{{}}}",
            String::from_iter(letters[..self.stem].iter().map(|letter| letter.clone() + "; ")),
            letters[self.stem..].join("; ")
        )
        .parse()
        .unwrap()
    }

    pub fn next(&self, position: usize) -> usize {
        if position + 1 == self.letters.len() { self.stem } else { position + 1 }
    }
}

#[derive(Clone, Debug)]
pub enum Ltl {
    Constant(bool),
    Atom(usize),
    Prefix(&'static str, Box<Ltl>),
    Infix(&'static str, Box<Ltl>, Box<Ltl>),
}

pub fn ltl_formulas(atoms: usize) -> impl Strategy<Value = Ltl> {
    let leaf = prop_oneof![1 => any::<bool>().prop_map(Ltl::Constant), 12 => (0..atoms).prop_map(Ltl::Atom)];
    leaf.prop_recursive(5, 30, 2, |inner| {
        let inner = inner.prop_map(Box::new);
        prop_oneof![
            (select(&["!", "X", "F", "G"][..]), inner.clone())
                .prop_map(|(sign, f)| Ltl::Prefix(sign, f)),
            (
                select(&["&", "|", "&", "|", "->", "<->", "xor", "U", "R", "W", "M"][..]),
                inner.clone(),
                inner
            )
                .prop_map(|(sign, f, g)| Ltl::Infix(sign, f, g)),
        ]
    })
}

impl Ltl {
    pub fn holds(&self, word: &Lasso) -> bool {
        self.values(word)[0]
    }

    fn values(&self, word: &Lasso) -> Vec<bool> {
        let length = word.letters.len();
        let (sign, f, g) = match self {
            Ltl::Constant(value) => return vec![*value; length],
            Ltl::Atom(atom) => {
                return word.letters.iter().map(|letter| letter >> atom & 1 == 1).collect();
            }
            Ltl::Prefix(sign, g) => (*sign, Vec::new(), g.values(word)),
            Ltl::Infix(sign, f, g) => (*sign, f.values(word), g.values(word)),
        };
        let at = |now: usize| {
            let mut future =
                std::iter::successors(Some(now), |&position| Some(word.next(position)))
                    .take(length);
            match sign {
                "!" => !g[now],
                "&" => f[now] && g[now],
                "|" => f[now] || g[now],
                "->" => !f[now] || g[now],
                "<->" => f[now] == g[now],
                "xor" => f[now] != g[now],
                "X" => g[word.next(now)],
                "F" => future.any(|then| g[then]),
                "G" => future.all(|then| g[then]),
                "U" | "W" => {
                    future.find(|&then| g[then] || !f[then]).map_or(sign == "W", |then| g[then])
                }
                _ => future.find(|&then| !g[then] || f[then]).map_or(sign == "R", |then| g[then]),
            }
        };
        (0..length).map(at).collect()
    }
}

impl fmt::Display for Ltl {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ltl::Constant(value) => write!(out, "{value}"),
            Ltl::Atom(atom) => write!(out, "{}", ATOMS[*atom]),
            Ltl::Prefix(sign, f) => write!(out, "{sign}{f}"),
            Ltl::Infix(sign, f, g) => write!(out, "({f} {sign} {g})"),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Condition {
    /// Whether it is `Inf`, and a set: 0 to 2, or 3 to 5 for their complements.
    Set(bool, u8),
    Junction(bool, Box<Condition>, Box<Condition>),
}

impl Condition {
    fn accepts(&self, sets: u8) -> bool {
        match self {
            Condition::Set(recurs, set) => (sets >> set & 1 == 1) == *recurs,
            Condition::Junction(true, f, g) => f.accepts(sets) && g.accepts(sets),
            Condition::Junction(false, f, g) => f.accepts(sets) || g.accepts(sets),
        }
    }

    fn text(&self) -> String {
        match self {
            Condition::Set(recurs, set) => format!(
                "{}({}{})",
                if *recurs { "Inf" } else { "Fin" },
                if *set > 2 { "!" } else { "" },
                set % 3
            ),
            Condition::Junction(and, f, g) => {
                format!("({} {} {})", f.text(), if *and { "&" } else { "|" }, g.text())
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Arrow {
    /// A bit for each of the four letters.
    letters: u8,
    targets: Vec<usize>,
    /// A bit for each of three sets.
    marks: u8,
}

#[derive(Clone, Debug)]
pub struct Hoa {
    starts: Vec<Vec<usize>>,
    states: Vec<Vec<Arrow>>,
    condition: Condition,
    by_occurrence: bool,
}

/// Each of the four kinds of branching is as likely.
pub fn automata(max_states: usize) -> impl Strategy<Value = Hoa> {
    let sets = (any::<bool>(), select(&[0, 0, 1, 1, 2, 2, 3, 4][..]))
        .prop_map(|(recurs, set)| Condition::Set(recurs, set));
    let conditions = sets.prop_recursive(2, 4, 2, |inner| {
        (any::<bool>(), inner.clone(), inner)
            .prop_map(|(and, f, g)| Condition::Junction(and, Box::new(f), Box::new(g)))
    });
    (1..=max_states, any::<[bool; 2]>(), conditions, 0..6).prop_flat_map(
        |(size, [chooses, splits], condition, kind)| {
            let targets =
                subsequence(Vec::from_iter(0..size), 1..=size.min(1 + usize::from(splits)));
            let arrow = (1..16u8, targets.clone(), 0..8u8)
                .prop_map(|(letters, targets, marks)| Arrow { letters, targets, marks });
            (vec(targets, 1..=1 + usize::from(chooses)), vec(vec(arrow, 2..5), size)).prop_map(
                move |(starts, mut states)| {
                    for arrows in states.iter_mut().filter(|_| !chooses) {
                        let mut taken = 0;
                        for arrow in arrows {
                            arrow.letters &= !taken;
                            taken |= arrow.letters;
                        }
                    }
                    Hoa { starts, states, condition: condition.clone(), by_occurrence: kind == 0 }
                },
            )
        },
    )
}

impl fmt::Display for Hoa {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined =
            |states: &[usize]| Vec::from_iter(states.iter().map(usize::to_string)).join("&");
        let mut text = format!(
            "HOA: v1 AP: 2 \"p\" \"q\" Acceptance: 3 {} Occurrence: {}\n",
            self.condition.text(),
            u8::from(self.by_occurrence)
        );
        self.starts.iter().try_for_each(|start| writeln!(text, "Start: {}", joined(start)))?;
        text += "--BODY--\n";
        for (state, arrows) in self.states.iter().enumerate() {
            writeln!(text, "State: {state}")?;
            for Arrow { letters, targets, marks } in arrows {
                let label = String::from_iter(
                    (0..4)
                        .filter(|letter| letters >> letter & 1 == 1)
                        .map(|letter| [" | !0&!1", " | 0&!1", " | !0&1", " | 0&1"][letter]),
                );
                let marks = String::from_iter(
                    (0..3).filter(|set| marks >> set & 1 == 1).map(|set| format!(" {set}")),
                );
                writeln!(text, "[f{label}] {} {{{marks}}}", joined(targets))?;
            }
        }
        writeln!(out, "{text}--END--")
    }
}

/// A state or one of its arrows, a position of the word, and the sets that have occurred.
type Place = (usize, Option<usize>, usize, u8);

impl Hoa {
    pub fn accepts(&self, word: &Lasso) -> bool {
        let mut places =
            Vec::<Place>::from_iter((0..self.states.len()).map(|state| (state, None, 0, 0)));
        let mut game = Muller { vertices: Vec::new(), condition: &self.condition };
        while let Some(&(state, arrow, position, seen)) = places.get(game.vertices.len()) {
            let arrows = &self.states[state];
            let (next, sets) = match arrow {
                None => (
                    Vec::from_iter(
                        (0..arrows.len())
                            .filter(|&index| {
                                arrows[index].letters >> (word.letters[position] & 3) & 1 == 1
                            })
                            .map(|index| (state, Some(index), position, seen)),
                    ),
                    0,
                ),
                Some(index) => {
                    let sets = arrows[index].marks | (!arrows[index].marks & 7) << 3 | seen;
                    (
                        arrows[index]
                            .targets
                            .iter()
                            .map(|&target| {
                                (
                                    target,
                                    None,
                                    word.next(position),
                                    if self.by_occurrence { sets } else { 0 },
                                )
                            })
                            .collect(),
                        sets,
                    )
                }
            };
            places.extend(Vec::from_iter(next.iter().filter(|place| !places.contains(place))));
            game.vertices.push((
                arrow.is_none(),
                sets,
                next.iter()
                    .map(|place| places.iter().position(|known| known == place).unwrap())
                    .collect(),
            ));
        }
        let all = Vec::from_iter(0..places.len());
        let won = game.won(game.outside_attractor(&all, false, &[]));
        self.starts.iter().any(|start| start.iter().all(|state| won.contains(state)))
    }
}

/// For each vertex: whether the automaton moves there, its sets, and its successors.
struct Muller<'a> {
    vertices: Vec<(bool, u8, Vec<usize>)>,
    condition: &'a Condition,
}

impl Muller<'_> {
    fn outside_attractor(&self, arena: &[usize], player: bool, goal: &[usize]) -> Vec<usize> {
        let mut rest =
            Vec::from_iter(arena.iter().copied().filter(|vertex| !goal.contains(vertex)));
        while let Some(index) = rest.iter().position(|&vertex| {
            let mut next = self.vertices[vertex].2.iter().filter(|next| arena.contains(next));
            if self.vertices[vertex].0 == player {
                next.any(|next| !rest.contains(next))
            } else {
                next.all(|next| !rest.contains(next))
            }
        }) {
            rest.remove(index);
        }
        rest
    }

    /// Where the automaton wins, by McNaughton's algorithm.
    fn won(&self, arena: Vec<usize>) -> Vec<usize> {
        let sets = arena.iter().fold(0, |all, &vertex| all | self.vertices[vertex].1);
        let player = self.condition.accepts(sets);
        for set in (0..6).filter(|set| sets >> set & 1 == 1) {
            let goal = Vec::from_iter(
                arena.iter().copied().filter(|&vertex| self.vertices[vertex].1 >> set & 1 == 1),
            );
            let inner = self.outside_attractor(&arena, player, &goal);
            let won = self.won(inner.clone());
            let lost =
                Vec::from_iter(inner.into_iter().filter(|vertex| won.contains(vertex) != player));
            if !lost.is_empty() {
                let rest = self.outside_attractor(&arena, !player, &lost);
                return self
                    .won(rest.clone())
                    .into_iter()
                    .chain(arena.into_iter().filter(|vertex| !player && !rest.contains(vertex)))
                    .collect();
            }
        }
        if player { arena } else { Vec::new() }
    }
}
