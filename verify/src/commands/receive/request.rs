//! Reads one HTTP request, and refuses any that a web page could have sent.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

use crate::cases::companion::{MAX_JSON, Problem};
use crate::cases::received::Description;

const MAX_HEAD: usize = 64 << 10;
const MAX_HEADERS: usize = 100;
const MAX_TIME: Duration = Duration::from_secs(10);
const BAD_REQUEST: &str = "400 Bad Request";
const FORBIDDEN: &str = "403 Forbidden";
const HOSTS: [&str; 3] = ["localhost", "127.0.0.1", "[::1]"];
const EXTENSION_SCHEMES: [&str; 3] = ["chrome-extension", "moz-extension", "safari-web-extension"];

pub(super) struct Refusal {
    pub status: &'static str,
    pub why: String,
}

fn refuse<T>(status: &'static str, why: impl ToString) -> Result<T, Refusal> {
    let why = why.to_string();
    Err(Refusal { status, why })
}

/// A connection that ends at a set time, however slowly its bytes come.
struct Timed<'a>(&'a TcpStream, Instant);

impl Read for Timed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.1.checked_duration_since(Instant::now());
        self.0
            .set_read_timeout(Some(left.ok_or(io::ErrorKind::TimedOut)?))?;
        self.0.read(buffer)
    }
}

/// `None` if nothing was sent.
pub(super) fn read(mut stream: &TcpStream) -> Result<Option<Problem>, Refusal> {
    let mut timed = Timed(stream, Instant::now() + MAX_TIME);
    let cut_short = || refuse(BAD_REQUEST, "it ended early, or came too slowly");
    let mut bytes = Vec::new();
    let (start, length) = loop {
        let mut chunk = [0; 8192];
        match timed.read(&mut chunk) {
            Ok(count @ 1..) => bytes.extend(&chunk[..count]),
            _ if bytes.is_empty() => return Ok(None),
            _ => return cut_short(),
        }
        let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
        let mut head = httparse::Request::new(&mut headers);
        match head.parse(&bytes) {
            Ok(httparse::Status::Complete(start)) => {
                let length = admit(&head)?;
                if header(&head, "expect").is_some() {
                    let _ = stream.write_all(b"HTTP/1.1 100 Continue\r\n\r\n");
                }
                break (start, length);
            }
            Ok(_) if bytes.len() < MAX_HEAD => {}
            Ok(_) => return refuse(BAD_REQUEST, "its headers are too long"),
            Err(error) => return refuse(BAD_REQUEST, format!("it is not HTTP: {error}")),
        }
    };
    let (mut body, mut rest) = (Vec::new(), bytes[start..].chain(timed).take(length));
    if rest.read_to_end(&mut body).ok() != Some(length as usize) {
        return cut_short();
    }
    let problem = Problem::parse(&body);
    let checked = problem.and_then(|problem| Description::of(&problem).map(|_| Some(problem)));
    checked.or_else(|error| refuse(BAD_REQUEST, format!("{error:#}")))
}

/// A header's value in lower case. Repeated headers are joined, and so match nothing that is allowed.
fn header(head: &httparse::Request, name: &str) -> Option<String> {
    let named = (head.headers.iter()).filter(|header| header.name.eq_ignore_ascii_case(name));
    let values = named.map(|header| String::from_utf8_lossy(header.value).trim().to_lowercase());
    values.reduce(|a, b| format!("{a}, {b}"))
}

/// Checks the request line and the headers, and returns the length of the body.
fn admit(head: &httparse::Request) -> Result<u64, Refusal> {
    // DNS rebinding: a page can point its own host name at this machine, but then sends that name.
    let host = header(head, "host").unwrap_or_default();
    let name = match host.rsplit_once(':') {
        Some((name, port)) if port.parse::<u16>().is_ok() => name,
        _ => &host,
    };
    if !HOSTS.contains(&name) {
        return refuse(FORBIDDEN, format!("its Host is {host:?}, not localhost"));
    }
    let is_extension = |origin: &str| {
        let parts = origin.split_once("://");
        parts.is_some_and(|(scheme, id)| EXTENSION_SCHEMES.contains(&scheme) && !id.contains(','))
    };
    if let Some(origin) = header(head, "origin").filter(|origin| !is_extension(origin)) {
        return refuse(FORBIDDEN, format!("it comes from the web page {origin:?}"));
    }
    if head.method != Some("POST") {
        return refuse("405 Method Not Allowed", "only POST is taken");
    }
    // A page can send this type only after asking with OPTIONS, which is refused above.
    let kind = header(head, "content-type").unwrap_or_default();
    if kind.split(';').next().map(str::trim) != Some("application/json") || kind.contains(',') {
        let why = format!("its Content-Type is {kind:?}, not application/json");
        return refuse("415 Unsupported Media Type", why);
    }
    let length =
        header(head, "content-length").filter(|_| header(head, "transfer-encoding").is_none());
    match length.and_then(|length| length.parse().ok()) {
        Some(length @ ..=MAX_JSON) => Ok(length),
        Some(_) => {
            let why = format!("its body is over the limit of {} MiB", MAX_JSON >> 20);
            refuse("413 Content Too Large", why)
        }
        None => refuse("411 Length Required", "it needs a Content-Length"),
    }
}

/// Errors are ignored: the extension may have stopped waiting, and the problem is stored anyway.
pub(super) fn reply(mut stream: &TcpStream, status: &str, text: &str) {
    let response = format!(
        "HTTP/1.1 {status}\r\nContent-Type: text/plain; charset=utf-8\r\n\
         X-Content-Type-Options: nosniff\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{text}",
        text.len()
    );
    let _ = stream.set_write_timeout(Some(MAX_TIME));
    let _ = stream.write_all(response.as_bytes());
    let _ = stream.shutdown(Shutdown::Write);
}

/// Closing with bytes unread would reset the connection, and the sender would not see the reply.
pub(super) fn drain(stream: &TcpStream) {
    let mut rest = Timed(stream, Instant::now() + MAX_TIME / 5);
    let _ = io::copy(&mut rest, &mut io::sink());
}
