//! Replies that wait for the transmitter.

use heapless::Deque;

/// Up to `N` replies, handed out a byte at a time so that nothing waits for the line.
#[derive(Clone, Debug)]
pub(crate) struct Outbox<R, const N: usize> {
    replies: Deque<R, N>,
    sent: u8,
}

impl<R: Copy, const N: usize> Outbox<R, N> {
    pub(crate) const fn new() -> Self {
        Self {
            replies: Deque::new(),
            sent: 0,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.replies.is_empty()
    }

    /// A PC that asks faster than the line can answer loses whole replies.
    pub(crate) fn post(&mut self, reply: R) {
        let _ = self.replies.push_back(reply);
    }

    /// `byte` gives a reply's bytes by their places.
    #[inline]
    pub(crate) fn next(&mut self, byte: impl Fn(R, u8) -> Option<u8>) -> Option<u8> {
        loop {
            if let Some(byte) = byte(*self.replies.front()?, self.sent) {
                self.sent += 1;
                return Some(byte);
            }
            self.replies.pop_front();
            self.sent = 0;
        }
    }
}
