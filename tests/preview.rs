//! The server of `preview`. The page itself is tested in browser/.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

use crate::support::Folder;

const UPGRADE: &str = "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n\
                       Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==";

struct Served {
    child: Child,
    address: String,
    token: String,
    folder: Folder,
}

impl Served {
    fn start() -> Served {
        let folder = Folder::new(&[("a.frag", "void main() { gl_FragColor = vec4(1.0); }")]);
        let mut child =
            folder.command(&["preview", "a.frag", "--no-open", "--size", "8x8"]).spawn().unwrap();
        let mut url = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut url).unwrap();
        let parts: Vec<&str> = url.split('/').collect();
        Served { child, address: parts[2].to_owned(), token: parts[3].to_owned(), folder }
    }

    /// The head of the response, and the connection.
    fn get(&self, path: &str, headers: &str) -> (String, BufReader<TcpStream>) {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
        write!(stream, "GET {path} HTTP/1.1\r\nHost: {}\r\n{headers}\r\n\r\n", self.address)
            .unwrap();
        let (mut reader, mut head) = (BufReader::new(stream), String::new());
        while reader.read_line(&mut head).unwrap() > 2 {}
        (head, reader)
    }

    fn status(&self, path: &str, headers: &str) -> u16 {
        self.get(path, headers).0[9..12].parse().unwrap()
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

#[test]
fn every_route_needs_the_token() {
    let served = Served::start();
    let token = &served.token;
    assert!(served.address.starts_with("127.0.0.1:") && token.len() == 32);
    assert_ne!(*token, Served::start().token);
    for (route, headers, status) in
        [("", "Accept: */*", 200), ("main.js", "Accept: */*", 200), ("socket", UPGRADE, 101)]
    {
        assert_eq!(served.status(&format!("/{token}/{route}"), headers), status);
        for wrong in [
            String::new(),
            format!("/{}", &token[1..]),
            format!("/{token}0"),
            format!("/{}", "0".repeat(32)),
        ] {
            assert_eq!(served.status(&format!("{wrong}/{route}"), headers), 403);
        }
    }
}

#[test]
fn only_the_pages_own_files_are_served_and_under_a_policy() {
    let served = Served::start();
    let shader = served.folder.path("a.frag");
    for path in ["a.frag", "../a.frag", "..%2fa.frag", shader.to_str().unwrap()] {
        assert_eq!(served.status(&format!("/{}/{path}", served.token), "Accept: */*"), 404);
    }
    let (head, _) = served.get(&format!("/{}/", served.token), "Accept: */*");
    assert!(
        head.contains("content-security-policy: default-src 'none'; script-src 'self';"),
        "{head}"
    );
}

#[test]
fn a_message_past_the_limit_ends_its_connection_alone() {
    let served = Served::start();
    let socket = format!("/{}/socket", served.token);
    let (_, mut connection) = served.get(&socket, UPGRADE);
    // The head of a masked binary frame of one gibibyte.
    let head = [&[0x82, 0xff][..], &(1u64 << 30).to_be_bytes(), &[0; 4]].concat();
    connection.get_mut().write_all(&head).unwrap();
    connection.read_to_end(&mut Vec::new()).unwrap();
    assert_eq!(served.status(&socket, UPGRADE), 101);
}

#[test]
fn a_missing_file_or_a_busy_port_is_named() {
    let served = Served::start();
    let port = served.address.rsplit(':').next().unwrap();
    let busy =
        served.folder.run(&["preview", "a.frag", "--no-open", "--port", port]).expect_status(2);
    assert!(busy.stderr.contains(&served.address), "{busy:?}");
    assert!(
        served
            .folder
            .run(&["preview", "b.frag", "--no-open"])
            .expect_status(2)
            .stderr
            .contains("b.frag")
    );
}
