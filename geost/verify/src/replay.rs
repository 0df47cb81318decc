//! The tree of a certificate: every node that is opened must be closed.

use std::collections::HashMap;
use std::io::Read;

use crate::boxes::{Placing, Ranges, Reason, read_cut};
use crate::discs::{Cut, Outlines, Plan};
use crate::question::Question;
use crate::stream::{Stop, Stream, require};

/// The memory that open nodes may take. A depth-first search needs a small part of it.
const MOST_OPEN_BYTES: usize = 1 << 30;

/// A set of layouts.
enum Node<'q> {
    /// It holds none, so any step on it holds.
    Empty,
    Ranges(Ranges<'q>),
    Outlines(Outlines),
}

impl<'q> Node<'q> {
    fn bytes(&self) -> usize {
        2 * size_of::<Self>()
            + match self {
                Self::Empty => 0,
                Self::Ranges(node) => size_of_val(node.ranges.as_slice()),
                Self::Outlines(node) => node.bytes(),
            }
    }

    /// Takes a step on ranges, which says whether anything is left.
    fn on_ranges(
        &mut self,
        step: impl FnOnce(&mut Ranges<'q>) -> Result<bool, Stop>,
    ) -> Result<(), Stop> {
        match self {
            Self::Empty => {}
            Self::Outlines(_) => return Err("a step on ranges meets outlines".into()),
            Self::Ranges(node) => {
                if !step(node)? {
                    *self = Self::Empty
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn on_outlines(
        &mut self,
        step: impl FnOnce(&mut Outlines) -> Result<bool, Stop>,
    ) -> Result<(), Stop> {
        match self {
            Self::Empty => {}
            Self::Ranges(_) => return Err("a step on outlines meets ranges".into()),
            Self::Outlines(node) => {
                if !step(node)? {
                    *self = Self::Empty
                }
            }
        }
        Ok(())
    }

    fn split_ranges(self, variable: usize, value: f64) -> Result<[Self; 2], Stop> {
        match self {
            Self::Empty => Ok([Self::Empty, Self::Empty]),
            Self::Outlines(_) => Err("a step on ranges meets outlines".into()),
            Self::Ranges(node) => Ok(node
                .split(variable, value)?
                .map(|part| part.map_or(Self::Empty, Self::Ranges))),
        }
    }

    fn split_outlines(
        self,
        split: impl FnOnce(Outlines) -> Result<[Outlines; 2], Stop>,
    ) -> Result<[Self; 2], Stop> {
        match self {
            Self::Empty => Ok([Self::Empty, Self::Empty]),
            Self::Ranges(_) => Err("a step on outlines meets ranges".into()),
            Self::Outlines(node) => Ok(split(node)?.map(Self::Outlines)),
        }
    }

    fn restate(&mut self, plan: Plan, question: &Question) -> Result<(), Stop> {
        self.on_ranges(|node| {
            require(!node.has_items(), "the parts are placed twice")?;
            plan.require_implied(question, &node.ranges).map(|()| true)
        })?;
        if let Self::Ranges(_) = self {
            *self = Self::Outlines(Outlines::root(plan));
        }
        Ok(())
    }
}

pub struct Replay<'q> {
    question: &'q Question,
    open: HashMap<u64, Node<'q>>,
    open_bytes: usize,
    /// The node that steps act on, and its number.
    current: Option<(u64, Node<'q>)>,
}

impl<'q> Replay<'q> {
    pub fn new(question: &'q Question) -> Self {
        let root = if question.is_hopeless {
            Node::Empty
        } else {
            Node::Ranges(Ranges::root(question))
        };
        Self {
            question,
            open_bytes: root.bytes(),
            open: HashMap::from([(0, root)]),
            current: None,
        }
    }

    /// Reads and checks one step. Returns `false` after the last.
    #[inline]
    pub fn step(&mut self, stream: &mut Stream<impl Read>) -> Result<bool, Stop> {
        let (question, dimensions) = (self.question, self.question.dimensions);
        match stream.byte()? {
            0 => {
                require(
                    self.open.is_empty() && self.current.is_none(),
                    "a branch is left open",
                )?;
                require(stream.is_at_end(), "there is more after the end")?;
                return Ok(false);
            }
            1 => self.enter(stream.natural()?)?,
            2 => {
                let (number, node) = self.leave()?;
                self.keep(number, node)?;
            }
            3 => require(
                matches!(self.leave()?, (_, Node::Empty)),
                "a branch is closed that is not shown to be empty",
            )?,
            4 => {
                let (variable, value) = read_cut(stream)?;
                let parts = self.leave()?.1.split_ranges(variable, value)?;
                self.keep_both(stream.natural()?, parts)?;
            }
            tag @ (5 | 6) => {
                let ((variable, value), reason) =
                    (read_cut(stream)?, Reason::read(stream, dimensions)?);
                self.node()?.on_ranges(|node| {
                    node.narrow(variable, value, usize::from(tag == 5), &reason)
                })?;
            }
            7 => {
                let reason = Reason::read(stream, dimensions)?;
                self.node()?
                    .on_ranges(|node| reason.refute(node).map(|()| false))?;
            }
            8 => {
                let placing = Placing::read(stream, dimensions)?;
                self.node()?
                    .on_ranges(|node| node.place(&placing).map(|()| true))?;
            }
            9 => self.node()?.restate(Plan::read(stream)?, question)?,
            10 => {
                let slot = stream.index()?;
                let parts = self.leave()?.1.split_outlines(|node| node.occupy(slot))?;
                self.keep_both(stream.natural()?, parts)?;
            }
            11 => {
                let (slot, axis, twice_middle) =
                    (stream.index()?, stream.at_most(1)?, stream.integer()?);
                let parts = self
                    .leave()?
                    .1
                    .split_outlines(|node| node.halve(slot, axis, twice_middle))?;
                self.keep_both(stream.natural()?, parts)?;
            }
            12 => self.node()?.on_outlines(|node| Ok(node.count()))?,
            13 => {
                let cut = Cut::read(stream)?;
                self.node()?.on_outlines(|node| node.cut(&cut))?;
            }
            14 => {
                let slot = stream.index()?;
                self.node()?
                    .on_outlines(|node| node.widen(slot).map(|()| true))?;
            }
            _ => return Err("there is no such step".into()),
        }
        Ok(true)
    }

    #[inline]
    fn node(&mut self) -> Result<&mut Node<'q>, Stop> {
        Ok(&mut self
            .current
            .as_mut()
            .ok_or("a step has no node to act on")?
            .1)
    }

    fn enter(&mut self, number: u64) -> Result<(), Stop> {
        require(self.current.is_none(), "a node is left without an end")?;
        let node = self
            .open
            .remove(&number)
            .ok_or("a node is entered that is not open")?;
        self.open_bytes -= node.bytes();
        self.current = Some((number, node));
        Ok(())
    }

    fn leave(&mut self) -> Result<(u64, Node<'q>), Stop> {
        Ok(self.current.take().ok_or("a step has no node to act on")?)
    }

    fn keep(&mut self, number: u64, node: Node<'q>) -> Result<(), Stop> {
        self.open_bytes += node.bytes();
        require(
            self.open_bytes <= MOST_OPEN_BYTES,
            "the open nodes pass the limit of 1 GiB",
        )?;
        require(
            self.open.insert(number, node).is_none(),
            "two open nodes have one number",
        )
    }

    fn keep_both(&mut self, number: u64, [first, second]: [Node<'q>; 2]) -> Result<(), Stop> {
        self.keep(number, first)?;
        self.keep(number + 1, second)
    }
}
