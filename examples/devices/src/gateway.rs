//! The gateway between TCP clients and the panel bus, with no sockets, clock or port of its own.
//!
//! ```
//! use leddevices::Instant;
//! use leddevices::gateway::Gateway;
//! use leddevices::panel::Protocol;
//!
//! let mut gateway = Gateway::<4, 2>::new(Protocol::Documented);
//! let client = gateway.connect(Instant(0)).unwrap();
//!
//! let mut message = [0; 773];
//! message[..5].copy_from_slice(b"LED\x03\x1F");
//! let reply = gateway.receive(&client, &mut &message[..], Instant(1)).unwrap();
//! assert_eq!(reply.to_string(), "OK module 3");
//!
//! let first = gateway.master().next_message(Instant(2)).unwrap();
//! assert_eq!(first.to_string(), "set-pixel to 3 from 0 row 0 column 0: 31,0,0");
//! ```

use ledproto::Decode;
use ledproto::gateway::{Decoder, Reply};
use ledproto::panel::Picture;

use crate::Instant;
use crate::panel::{Master, Protocol};

/// A client is dropped when one message has taken this long. One that has sent no message for as
/// long gives up its place when another client needs it.
pub const STALL_MS: u32 = 3_000;

/// A connection's ticket, from [`Gateway::connect`]. Give it back with [`Gateway::disconnect`].
#[derive(Debug, PartialEq, Eq)]
pub struct Client {
    place: usize,
    serial: u32,
}

#[derive(Debug)]
struct Connection {
    serial: u32,
    /// When the message in progress began, or else when the last one ended.
    since: Instant,
    decoder: Decoder<Picture>,
}

/// Serves up to `CLIENTS` connections, at 0.8 kB each, and up to `MODULES` modules.
#[derive(Debug)]
pub struct Gateway<const MODULES: usize, const CLIENTS: usize> {
    master: Master<MODULES>,
    connections: [Option<Connection>; CLIENTS],
    serial: u32,
}

impl<const MODULES: usize, const CLIENTS: usize> Gateway<MODULES, CLIENTS> {
    /// A gateway with no clients and no pictures.
    pub const fn new(protocol: Protocol) -> Self {
        Self {
            master: Master::new(protocol),
            connections: [const { None }; CLIENTS],
            serial: 0,
        }
    }

    /// Admits a client, or gives the reply to send before closing its connection.
    pub fn connect(&mut self, now: Instant) -> Result<Client, Reply> {
        let quiet_for = |connection: &Option<Connection>| {
            (connection.as_ref()).map_or(u32::MAX, |open| now.millis_since(open.since))
        };
        let (place, connection) = (self.connections.iter_mut().enumerate())
            .max_by_key(|(_, connection)| quiet_for(connection))
            .filter(|(_, connection)| quiet_for(connection) >= STALL_MS)
            .ok_or_else(|| Reply::error(format_args!("busy with {CLIENTS} clients")))?;
        self.serial = self.serial.wrapping_add(1);
        let serial = self.serial;
        *connection = Some(Connection {
            serial,
            since: now,
            decoder: Decoder::new(Picture::new()),
        });
        Ok(Client { place, serial })
    }

    /// Takes bytes from the front of `input` until one needs a reply. Call it until it returns
    /// `None`, and send each reply at once. A bad message leaves every picture as it was.
    pub fn receive(&mut self, client: &Client, input: &mut &[u8], now: Instant) -> Option<Reply> {
        let connection = Self::find(&mut self.connections, client)?.as_mut()?;
        if !connection.decoder.is_within_message() && !input.is_empty() {
            connection.since = now;
        }
        let outcome = connection.decoder.feed(input)?;
        connection.since = now;
        Some(match outcome {
            Ok(message) => match self.master.submit(message.to(), message.picture(), now) {
                Ok(()) => Reply::ok(format_args!("module {}", message.to())),
                Err(full) => Reply::error(full),
            },
            Err(error) => Reply::error(error),
        })
    }

    /// Call this for each client every so often. If it is to be dropped, this gives the reply to
    /// send before closing its connection.
    pub fn check(&mut self, client: &Client, now: Instant) -> Result<(), Reply> {
        let Some(Some(connection)) = Self::find(&mut self.connections, client) else {
            return Err(Reply::error("dropped for a new client"));
        };
        let late = now.millis_since(connection.since) >= STALL_MS;
        if late && connection.decoder.is_within_message() {
            return Err(Reply::error("stalled in mid-message"));
        }
        Ok(())
    }

    /// Frees a client's place. If it left in mid-message, this gives a reply that says so.
    pub fn disconnect(&mut self, client: Client) -> Option<Reply> {
        let mut connection = Self::find(&mut self.connections, &client)?.take()?;
        connection.decoder.reset()?.err().map(Reply::error)
    }

    /// The bus side. Ask it for a message whenever the line is free.
    pub fn master(&mut self) -> &mut Master<MODULES> {
        &mut self.master
    }

    fn find<'a>(
        connections: &'a mut [Option<Connection>],
        client: &Client,
    ) -> Option<&'a mut Option<Connection>> {
        let place = connections.get_mut(client.place)?;
        (place.as_ref()?.serial == client.serial).then_some(place)
    }
}
