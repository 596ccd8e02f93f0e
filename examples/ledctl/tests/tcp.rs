//! Links to a server on loopback.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::time::Duration;

use ledctl::link::{LineSettings, Link, Received};
use ledctl::target::Target;

const LINE: LineSettings = LineSettings::new(76_800);
const PATIENCE: Duration = Duration::from_secs(30);

fn listen() -> (TcpListener, Target) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let target = format!("tcp:{}", listener.local_addr().unwrap());
    (listener, target.parse().unwrap())
}

fn connect() -> (Link, TcpStream, Target) {
    let (listener, target) = listen();
    let link = Link::open(&target, LINE).unwrap();
    (link, listener.accept().unwrap().0, target)
}

fn write_until_failure(link: &mut Link) -> String {
    let block = vec![0; 1 << 20];
    let failure = std::iter::repeat_with(|| link.write_all(&block)).find_map(Result::err);
    format!("{:#}", failure.unwrap())
}

#[test]
fn a_read_tells_bytes_from_silence_from_a_hang_up() {
    let (mut link, mut server, _) = connect();
    let mut buffer = [0; 3];
    link.write_all(b"LED").unwrap();
    link.drain().unwrap();
    server.read_exact(&mut buffer).unwrap();
    assert_eq!(&buffer, b"LED");

    let silence = link.read(&mut buffer, Duration::ZERO).unwrap();
    assert_eq!(silence, Received::TimedOut);
    server.write_all(b"OK").unwrap();
    drop(server);
    assert_eq!(
        link.read(&mut buffer, PATIENCE).unwrap(),
        Received::Bytes(2)
    );
    assert_eq!(&buffer[..2], b"OK");
    assert_eq!(link.read(&mut buffer, PATIENCE).unwrap(), Received::Closed);
}

#[cfg(unix)]
#[test]
fn a_port_without_a_server_refuses() {
    // The client end of a connection keeps its port taken, with nothing listening on it.
    let (_link, server, _) = connect();
    let target = format!("tcp:{}", server.peer_addr().unwrap());
    let error = Link::open(&target.parse().unwrap(), LINE).err().unwrap();
    assert_eq!(
        format!("{error:#}"),
        format!("cannot connect to {target}: connection refused")
    );
}

#[test]
fn a_server_that_hangs_up_ends_the_write() {
    let (mut link, server, target) = connect();
    drop(server);
    assert_eq!(
        write_until_failure(&mut link),
        format!("cannot write to {target}: the server closed the connection")
    );
}

#[test]
fn a_server_that_stops_reading_ends_the_write() {
    let (mut link, _server, target) = connect();
    assert_eq!(
        write_until_failure(&mut link),
        format!("cannot write to {target}: the server has taken nothing for 2 s")
    );
}
