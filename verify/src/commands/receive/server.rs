//! Listens on the loopback addresses, and hands over each problem that is posted.

use std::io;
use std::net::{Ipv4Addr, Ipv6Addr, TcpListener, TcpStream};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};

use super::request::{self, Refusal};
use crate::cases::companion::Problem;
use crate::display;

/// The extension posts to all of these. cph and CP Editor hold the last two while they run.
const PORTS: [u16; 7] = [10043, 10042, 6174, 4244, 1327, 10045, 27121];
/// Connections served at once on each address. Browsers open some that they never use.
const WORKERS: usize = 8;

#[derive(Debug, clap::Args)]
pub(crate) struct ListenArgs {
    /// Listen on this port, or with 0 on any [default: a free one that the extension posts to]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
}

type Arrival = (Problem, TcpStream);

pub(crate) struct Server {
    pub port: u16,
    arrivals: Receiver<Arrival>,
}

impl Server {
    pub fn start(args: &ListenArgs) -> Result<Self> {
        let listeners = match args.port {
            Some(port) => bind(port).with_context(|| {
                format!("cannot listen on port {port}; leave out --port to take a free one")
            })?,
            None => PORTS.into_iter().find_map(|port| bind(port).ok()).context(
                "all the extension's ports are taken; add another in its options, and pass --port",
            )?,
        };
        let (sender, arrivals) = mpsc::sync_channel(0);
        for listener in &listeners {
            for _ in 0..WORKERS {
                let (listener, sender) = (listener.try_clone()?, sender.clone());
                thread::Builder::new().spawn(move || serve(&listener, &sender))?;
            }
        }
        let port = listeners[0].local_addr()?.port();
        Ok(Self { port, arrivals })
    }

    pub fn greeting(&self) -> String {
        let port = self.port;
        format!("Listening on 127.0.0.1:{port}. Click Competitive Companion; Ctrl-C ends.")
    }

    /// `None` once `patience` has passed with no problem.
    pub fn next(&self, patience: Option<Duration>) -> Option<Problem> {
        let (problem, stream) = match patience {
            Some(time) => self.arrivals.recv_timeout(time).ok()?,
            None => self.arrivals.recv().ok()?,
        };
        // The reply comes before the problem is stored, since the extension waits only 500 ms. It
        // sends a contest's next problem once it has the reply, so the problems stay in order.
        request::reply(&stream, "200 OK", "");
        Some(problem)
    }
}

/// The extension posts to `localhost`, which may be either address.
fn bind(port: u16) -> io::Result<Vec<TcpListener>> {
    let first = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
    match TcpListener::bind((Ipv6Addr::LOCALHOST, first.local_addr()?.port())) {
        Ok(second) => Ok(vec![first, second]),
        Err(error) if error.kind() == io::ErrorKind::AddrInUse => Err(error),
        Err(_) => Ok(vec![first]),
    }
}

fn serve(listener: &TcpListener, arrivals: &SyncSender<Arrival>) {
    for stream in listener.incoming().flatten() {
        match request::read(&stream) {
            Ok(None) => {}
            Ok(Some(problem)) => drop(arrivals.send((problem, stream))),
            Err(Refusal { status, why }) => {
                display::warn(&format!("refused a request: {why}"));
                request::reply(&stream, status, &why);
                request::drain(&stream);
            }
        }
    }
}
