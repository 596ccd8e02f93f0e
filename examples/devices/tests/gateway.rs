//! The gateway's care of its clients, in simulated time.

use leddevices::Instant;
use leddevices::gateway::{Client, Gateway, STALL_MS};
use leddevices::panel::Protocol;

type Two = Gateway<2, 2>;

fn message(address: u8, level: u8) -> Vec<u8> {
    [b"LED", &[address][..], &[level; 768], &[0xFF]].concat()
}

fn replies(gateway: &mut Two, client: &Client, mut bytes: &[u8], now: u32) -> Vec<String> {
    let replies = std::iter::from_fn(|| gateway.receive(client, &mut bytes, Instant(now)));
    replies.map(|reply| reply.to_string()).collect()
}

/// The distinct addresses and colours that go out.
fn sent(gateway: &mut Two) -> Vec<String> {
    let mut sent = Vec::new();
    while let Some(message) = gateway.master().next_change(Instant(0)) {
        let words: Vec<String> = message.to_string().split(' ').map(Into::into).collect();
        sent.push(format!("{} {}", words[2], words[9]));
    }
    sent.dedup();
    sent
}

#[test]
fn two_clients_may_interleave_in_any_pieces() {
    for piece in [1, 2, 7, 772] {
        let mut gateway = Two::new(Protocol::Documented);
        let clients = [0, 1].map(|_| gateway.connect(Instant(0)).unwrap());
        let mut answers = Vec::new();
        for pieces in message(1, 5).chunks(piece).zip(message(2, 6).chunks(piece)) {
            answers.extend(replies(&mut gateway, &clients[0], pieces.0, 0));
            answers.extend(replies(&mut gateway, &clients[1], pieces.1, 0));
        }
        assert_eq!(answers, ["OK module 1", "OK module 2"]);
        assert_eq!(sent(&mut gateway), ["1 5,5,5", "2 6,6,6"]);
    }
}

#[test]
fn a_bad_or_unfinished_message_keeps_the_old_picture() {
    let mut gateway = Two::new(Protocol::Documented);
    let client = gateway.connect(Instant(0)).unwrap();
    let (mut header, mut level) = (message(1, 9), message(1, 9));
    (header[1], level[770]) = (b'X', 32);
    let stream = [
        message(1, 5),
        header,
        message(32, 9),
        level,
        message(1, 9)[..400].to_vec(),
    ];
    assert_eq!(
        replies(&mut gateway, &client, &stream.concat(), 0),
        [
            "OK module 1",
            "ERR header is not LED: byte 58",
            "ERR address 32 is not in 1-31",
            "ERR level 32 > 31 at x 15 y 15"
        ]
    );
    assert_eq!(
        gateway.disconnect(client).unwrap().detail(),
        "only 400 of 773 bytes came"
    );
    assert_eq!(sent(&mut gateway), ["1 5,5,5"]);

    let next = gateway.connect(Instant(0)).unwrap();
    assert_eq!(
        replies(&mut gateway, &next, &message(2, 1), 0),
        ["OK module 2"]
    );
    assert_eq!(
        replies(&mut gateway, &next, &message(3, 1), 0),
        ["ERR no room beyond 2 modules"]
    );
}

#[test]
fn a_trickle_does_not_keep_a_message_open() {
    let mut gateway = Two::new(Protocol::Documented);
    let client = gateway.connect(Instant(0)).unwrap();
    let start = u32::MAX - 1000;
    assert_eq!(gateway.check(&client, Instant(start)), Ok(()));
    replies(&mut gateway, &client, b"LED", start);
    let nearly = start.wrapping_add(STALL_MS - 1);
    replies(&mut gateway, &client, &[1], nearly);
    assert_eq!(gateway.check(&client, Instant(nearly)), Ok(()));
    let farewell = gateway.check(&client, Instant(nearly + 1)).unwrap_err();
    assert_eq!(farewell.to_string(), "ERR stalled in mid-message");
}

#[test]
fn a_full_gateway_refuses_unless_a_client_has_gone_quiet() {
    let mut gateway = Two::new(Protocol::Documented);
    let [busy, quiet] = [0, 1].map(|_| gateway.connect(Instant(0)).unwrap());
    let refusal = gateway.connect(Instant(STALL_MS - 1)).unwrap_err();
    assert_eq!(refusal.to_string(), "ERR busy with 2 clients");

    let now = Instant(STALL_MS);
    replies(&mut gateway, &busy, &message(1, 1), STALL_MS);
    let new = gateway.connect(now).unwrap();
    assert!(gateway.check(&quiet, now).is_err());
    assert_eq!(gateway.disconnect(quiet), None);
    assert_eq!(
        (gateway.check(&busy, now), gateway.check(&new, now)),
        (Ok(()), Ok(()))
    );
}
