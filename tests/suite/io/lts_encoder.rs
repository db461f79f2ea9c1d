//! Writes mCRL2's binary stream of terms, so that tests can make `.lts` files.

use std::collections::HashMap;
use std::rc::Rc;

/// Terms are shared by their addresses, so a test can make one that is immense when it is written out.
#[derive(Clone)]
pub struct Term(Rc<Node>);

struct Node {
    name: String,
    arguments: Vec<Term>,
    value: Option<u64>,
}

pub fn term(name: &str, arguments: &[Term]) -> Term {
    Term(Rc::new(Node { name: name.to_owned(), arguments: arguments.to_vec(), value: None }))
}

pub fn name(text: &str) -> Term {
    term(text, &[])
}

pub fn digit(value: u64) -> Term {
    Term(Rc::new(Node {
        name: "<aterm_int>".to_owned(),
        arguments: Vec::new(),
        value: Some(value),
    }))
}

pub fn list(elements: &[Term]) -> Term {
    let prepend = |rest, first: &Term| term("<list_constructor>", &[first.clone(), rest]);
    elements.iter().rev().fold(name("<empty_list>"), prepend)
}

pub fn sort(text: &str) -> Term {
    term("SortId", &[name(text)])
}

pub fn function(text: &str, sort: Term) -> Term {
    term("OpIdNoIndex", &[name(text), sort])
}

pub fn variable(text: &str, sort_name: &str) -> Term {
    term("DataVarId", &[name(text), sort(sort_name)])
}

/// The reader does not look at the sort of a function in an expression, so this gives it any.
pub fn call(text: &str, arguments: &[Term]) -> Term {
    let head = function(text, sort("Any"));
    if arguments.is_empty() { head } else { term("DataAppl", &[&[head], arguments].concat()) }
}

pub fn natural(value: u64) -> Term {
    call("@most_significant_digitNat", &[digit(value)])
}

pub fn action(text: &str, arguments: &[Term]) -> Term {
    term("Action", &[term("ActId", &[name(text), list(&[])]), list(arguments)])
}

pub fn untimed(actions: &[Term]) -> Term {
    term("TimedMultAct", &[list(actions), variable("@undefined_real", "Real")])
}

#[derive(Default)]
pub struct Declarations {
    pub aliases: Vec<Term>,
    pub mappings: Vec<Term>,
    pub equations: Vec<Term>,
    pub parameters: Vec<Term>,
    pub actions: Vec<Term>,
}

#[derive(Default)]
pub struct Encoder {
    bits: Vec<bool>,
    symbols: HashMap<(String, usize), usize>,
    /// Each stored term stays alive, so that its address is not used again.
    terms: HashMap<*const Node, (usize, Term)>,
}

impl Encoder {
    pub fn model(declarations: &Declarations) -> Encoder {
        let mut encoder = Encoder::default();
        encoder.item(&name("labelled_transition_system"));
        let Declarations { aliases, mappings, equations, parameters, actions } = declarations;
        for sequence in [&[][..], aliases, &[], mappings, equations] {
            encoder.integer(sequence.len() as u64);
            for element in sequence {
                encoder.item(element);
            }
        }
        encoder.item(&list(parameters)).item(&list(actions));
        encoder
    }

    pub fn transition(&mut self, source: u64, label: &Term, target: u64) -> &mut Self {
        self.item(&name("transition")).integer(source).item(label).integer(target)
    }

    /// Adds the initial state 0 and the end of the stream.
    pub fn finish(&mut self) -> Vec<u8> {
        self.item(&name("initial_state")).integer(1).integer(0).end()
    }

    pub fn end(&mut self) -> Vec<u8> {
        self.field(1, 2);
        self.index(0, self.symbols.len() + 1);
        let mut bytes = b"\x00\x8b\xaf\x83\x08".to_vec();
        for chunk in self.bits.chunks(8) {
            bytes.push(
                chunk.iter().zip((0..8).rev()).map(|(&bit, shift)| u8::from(bit) << shift).sum(),
            );
        }
        bytes
    }

    pub fn integer(&mut self, value: u64) -> &mut Self {
        self.field(3, 2);
        self.number(value);
        self
    }

    pub fn item(&mut self, item: &Term) -> &mut Self {
        self.packet(2, item);
        self
    }

    fn packet(&mut self, kind: u64, Term(node): &Term) {
        let arguments: Vec<usize> =
            node.arguments.iter().map(|argument| self.store(argument)).collect();
        let symbol = self.symbol(&node.name, arguments.len());
        self.field(kind, 2);
        self.index(symbol, self.symbols.len() + 1);
        for argument in arguments {
            self.index(argument, self.terms.len());
        }
        if let Some(value) = node.value {
            self.number(value);
        }
    }

    fn store(&mut self, stored: &Term) -> usize {
        let address = Rc::as_ptr(&stored.0);
        if !self.terms.contains_key(&address) {
            self.packet(1, stored);
            self.terms.insert(address, (self.terms.len(), stored.clone()));
        }
        self.terms[&address].0
    }

    fn symbol(&mut self, name: &str, arity: usize) -> usize {
        let key = (name.to_owned(), arity);
        if !self.symbols.contains_key(&key) {
            self.field(0, 2);
            self.number(name.len() as u64);
            for byte in name.bytes() {
                self.field(byte.into(), 8);
            }
            self.number(arity as u64);
            self.symbols.insert(key.clone(), self.symbols.len() + 1);
        }
        self.symbols[&key]
    }

    fn index(&mut self, index: usize, count: usize) {
        self.field(index as u64, count.ilog2() + 1);
    }

    fn number(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.field(0x80 | value & 0x7f, 8);
            value >>= 7;
        }
        self.field(value, 8);
    }

    fn field(&mut self, value: u64, width: u32) {
        self.bits.extend((0..width).rev().map(|shift| value >> shift & 1 == 1));
    }
}
