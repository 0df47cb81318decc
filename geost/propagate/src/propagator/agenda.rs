//! A queue that holds each task once.

use std::collections::VecDeque;

#[derive(Debug)]
pub(super) struct Agenda {
    queue: VecDeque<usize>,
    queued: Vec<bool>,
}

impl Agenda {
    pub fn new(tasks: usize) -> Self {
        Self {
            queue: VecDeque::new(),
            queued: vec![false; tasks],
        }
    }

    #[inline]
    pub fn push(&mut self, task: usize) {
        if !std::mem::replace(&mut self.queued[task], true) {
            self.queue.push_back(task);
        }
    }

    pub fn push_all(&mut self) {
        (0..self.queued.len()).for_each(|task| self.push(task));
    }

    #[inline]
    pub fn pop(&mut self) -> Option<usize> {
        self.queue
            .pop_front()
            .inspect(|&task| self.queued[task] = false)
    }

    pub fn clear(&mut self) {
        while self.pop().is_some() {}
        // Only on short lists, so that a node still costs what was queued.
        debug_assert!(
            self.queued.len() > 64 || !self.queued.contains(&true),
            "a task is marked but not queued"
        );
    }
}
