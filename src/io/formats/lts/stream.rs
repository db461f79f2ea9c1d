//! mCRL2's binary stream of terms: a header, and then packets that define symbols, store terms or yield *items*.
//!
//! A packet refers to earlier symbols and terms by their indices, which have as many bits as the present
//! size of their table. So the stream can only be read in order, by one thread.

use super::bits::Bits;
use super::terms::{Head, SymbolId, TermId, Terms};
use crate::base::budget::{Budget, check_ids};
use crate::base::text::{Error, decode};
use crate::io::formats::lines::Lines;

pub(in crate::io::formats) const MAGIC: &[u8] = b"\x00\x8b\xaf";
/// The version of August 2024, which brought digits of 64 bits.
pub(in crate::io::formats) const VERSION: [u8; 2] = [0x83, 0x08];
const MAX_NAME_BYTES: u64 = 1 << 20;
const MAX_SYMBOLS: usize = 1 << 22;
const MAX_ARITY: u64 = 1 << 20;
/// The tables are measured whenever they have grown by this many terms.
const TERMS_BETWEEN_CHECKS: usize = 1 << 8;

/// The two bits that start a packet.
const SYMBOL: u32 = 0;
const STORED_TERM: u32 = 1;
const TERM_ITEM: u32 = 2;

/// The name of the first symbol of a stream in the present version, which says what the stream holds.
pub(in crate::io::formats) fn first_name(head: &[u8]) -> Option<Vec<u8>> {
    let packet = head.strip_prefix(MAGIC)?.strip_prefix(&VERSION)?;
    // The bytes of the packet come after its first two bits.
    let mut bytes = packet.windows(2).map(|pair| pair[0] << 2 | pair[1] >> 6);
    let length = usize::from(bytes.next()?);
    let name: Vec<u8> = bytes.take(length).collect();
    (name.len() == length).then_some(name)
}

pub(super) enum Item {
    Integer(u64),
    /// Its id is valid until the next item is read. Those of its arguments stay valid.
    Term(TermId),
    End,
}

pub(super) struct Stream<'b> {
    pub bits: Bits,
    pub terms: Terms,
    budget: &'b Budget,
    /// Whether the last term in the table is an item, which later packets do not count.
    holds_item: bool,
}

impl<'b> Stream<'b> {
    /// Passes the header, which must have been recognised.
    pub fn new(input: Lines, budget: &'b Budget) -> Result<Self, Error> {
        let mut bits = Bits::new(input);
        for _ in 0..MAGIC.len() + VERSION.len() {
            bits.take(8)?;
        }
        let mut terms = Terms::default();
        // The first symbol is reserved, and ends the stream.
        terms.add_symbol("", 0);
        Ok(Stream { bits, terms, budget, holds_item: false })
    }

    #[inline]
    pub fn next_item(&mut self) -> Result<Item, Error> {
        if std::mem::take(&mut self.holds_item) {
            self.terms.pop();
        }
        loop {
            match self.bits.take(2)? {
                SYMBOL => self.read_symbol()?,
                STORED_TERM => {
                    let Some(term) = self.read_term()? else { return Ok(Item::End) };
                    if term.index().is_multiple_of(TERMS_BETWEEN_CHECKS) {
                        self.check_size()?;
                    }
                }
                TERM_ITEM => {
                    let Some(term) = self.read_term()? else { return Ok(Item::End) };
                    self.holds_item = true;
                    return Ok(self.terms.integer(term).map_or(Item::Term(term), Item::Integer));
                }
                _ => return Ok(Item::Integer(self.bits.number()?)),
            }
        }
    }

    /// The next item, which an error calls `what`.
    #[inline]
    pub fn integer(&mut self, what: &str) -> Result<u64, Error> {
        match self.next_item()? {
            Item::Integer(number) => Ok(number),
            _ => Err(self.expected(what)),
        }
    }

    #[inline]
    pub fn term(&mut self, what: &str) -> Result<TermId, Error> {
        match self.next_item()? {
            Item::Term(term) => Ok(term),
            _ => Err(self.expected(what)),
        }
    }

    /// The elements of the next item.
    pub fn list(&mut self, what: &str) -> Result<Vec<TermId>, Error> {
        let term = self.term(what)?;
        self.terms.list(term).ok_or_else(|| self.expected(what))
    }

    #[cold]
    pub fn expected(&self, what: &str) -> Error {
        self.bits.damaged(&format!("expected {what}"))
    }

    fn read_symbol(&mut self) -> Result<(), Error> {
        if self.terms.symbols.len() > MAX_SYMBOLS {
            let cause = format!("there are more names than munu's limit of {MAX_SYMBOLS}");
            return Err(Error::limit(self.bits.error(&cause)));
        }
        let length = self.bits.number()?;
        if length > MAX_NAME_BYTES {
            return Err(self.bits.damaged(&format!("a name has {length} bytes")));
        }
        let mut name = Vec::new();
        for _ in 0..length {
            name.push(self.bits.take(8)? as u8);
        }
        if name.iter().any(u8::is_ascii_control) {
            return Err(self.bits.damaged("a name has a control character in it"));
        }
        let arity = self.bits.number()?;
        if arity > MAX_ARITY {
            return Err(self.bits.damaged(&format!("a symbol has {arity} arguments")));
        }
        self.terms.add_symbol(&decode(&name), arity);
        self.check_size()
    }

    /// Adds the term to the table. `None` stands for the end of the stream.
    #[inline]
    fn read_term(&mut self) -> Result<Option<TermId>, Error> {
        let symbol = SymbolId::from_u32(self.index(self.terms.symbols.len())?);
        if symbol.index() == 0 {
            return Ok(None);
        }
        let term_count = self.terms.len();
        let term = self.terms.push(symbol);
        if self.terms.symbols[symbol].head == Head::Integer {
            let value = self.bits.number()?;
            self.terms.push_value(value);
        } else {
            for _ in 0..self.terms.symbols[symbol].arity {
                let argument = TermId::from_u32(self.index(term_count)?);
                self.terms.push_argument(argument);
            }
        }
        Ok(Some(term))
    }

    /// An index into a table with `count` entries.
    #[inline]
    fn index(&mut self, count: usize) -> Result<u32, Error> {
        let width = (usize::BITS - count.leading_zeros()).max(1);
        let index = self.bits.take(width)?;
        if index as usize >= count {
            return Err(self.bits.damaged("it refers to a term that it has not defined"));
        }
        Ok(index)
    }

    fn check_size(&self) -> Result<(), Error> {
        // Twice the count leaves room for what is added before the next check.
        check_ids(2 * self.terms.argument_count().max(self.terms.len() as u64), "parts of terms")?;
        self.budget.check_input_memory(self.terms.bytes())
    }
}
