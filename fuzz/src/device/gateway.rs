//! The gateway with a module behind it. Its bursts come from three clients by turns, of which it
//! has room for two, while the bus takes a part of what is due.

use leddevices::Instant;
use leddevices::gateway::{Client, Gateway, STALL_MS};
use leddevices::panel::Protocol;
use ledproto::gateway::{Reply, ReplyDecoder};
use ledproto::{Decode, Encode, panel};

use super::panel::{ADDRESS, assert_shows};
use crate::grammar::{gateway, pick};
use crate::script::{bursts, closing, head};
use crate::stream::bytes;

/// More than all pixels of all modules take, twice over.
const MOST_MESSAGES: usize = 4096;

struct Server {
    gateway: Gateway<3, 2>,
    now: Instant,
    bus: Vec<u8>,
}

/// A client can read each reply.
fn readable(reply: Reply) -> Reply {
    assert_eq!(
        ReplyDecoder::new().feed(&mut &bytes(&reply)[..]),
        Some(Ok(reply))
    );
    reply
}

impl Server {
    fn wait(&mut self, ms: u32) {
        self.now.0 = self.now.0.wrapping_add(ms);
    }

    fn receive(&mut self, client: &Client, mut bytes: &[u8]) -> Vec<Reply> {
        let replies = std::iter::from_fn(|| self.gateway.receive(client, &mut bytes, self.now));
        replies.map(readable).collect()
    }

    /// A new client sends the module a picture, whose levels this returns.
    fn show(&mut self, colors: &[u8]) -> Vec<[u8; 3]> {
        let message = gateway(&[&[ADDRESS - 1], colors].concat());
        let client = self.gateway.connect(self.now).unwrap();
        assert_eq!(self.receive(&client, &message), [Reply::ok("module 3")]);
        assert_eq!(self.gateway.disconnect(client), None);
        message[4..].as_chunks().0.to_vec()
    }

    fn transmit(&mut self, count: u8) {
        for _ in 0..count {
            let message = self.gateway.master().next_message(self.now);
            self.bus.extend(message.iter().flat_map(Encode::bytes));
        }
    }
}

pub fn run(input: &[u8]) {
    let ([setup], script) = head(input);
    let mut server = Server {
        gateway: Gateway::new(pick(&[Protocol::Extended, Protocol::Documented], setup)),
        now: Instant(u32::MAX - 2 * u32::from(setup)),
        bus: Vec::new(),
    };
    // The module gets its place before others can fill them all.
    server.show(&[1]);

    let (mut clients, mut turn) = ([const { None }; 3], 0);
    for burst in bursts(script, &gateway) {
        let client = clients[turn]
            .take()
            .map_or_else(|| server.gateway.connect(server.now), Ok);
        if let Ok(client) = client.map_err(readable) {
            server.receive(&client, &burst.bytes);
            match server.gateway.check(&client, server.now).map_err(readable) {
                Ok(()) => clients[turn] = Some(client),
                Err(_) => _ = server.gateway.disconnect(client).map(readable),
            }
        }
        turn = usize::from(burst.longer) % clients.len();
        server.wait(u32::from(burst.longer / 4).pow(2));
        server.transmit(burst.longer % 32);
    }

    server.wait(STALL_MS);
    let levels = server.show(closing(script));
    server.wait(STALL_MS);
    for count in 0.. {
        let Some(message) = server.gateway.master().next_change(server.now) else {
            break;
        };
        assert!(count < MOST_MESSAGES, "the changes never end");
        server.bus.extend(message.bytes());
    }
    let (mut decoder, mut rest) = (panel::Decoder::new(), &server.bus[..]);
    while let Some(outcome) = decoder.feed(&mut rest) {
        outcome.unwrap();
    }
    assert_shows(&server.bus, &levels);
}
