//! A solution that does whatever each line of its input says, for good or ill.

use std::fs::{self, File};
use std::hint::black_box;
use std::io::{self, Write};
use std::process::{Command, exit};
use std::time::Duration;
use std::{env, thread};

fn main() {
    match env::args().nth(1) {
        Some(script) => script.lines().for_each(act),
        None => io::read_to_string(io::stdin())
            .unwrap()
            .lines()
            .for_each(act),
    }
}

fn act(line: &str) {
    let (verb, rest) = line.split_once(' ').unwrap_or((line, ""));
    let number = || rest.parse::<usize>().unwrap();
    match verb {
        "say" => println!("{rest}"),
        "complain" => eprintln!("{rest}"),
        "seed" => eprintln!("key {}", env::var("POLYROLL_SEED").unwrap()),
        "exit" => exit(number() as i32),
        "abort" => std::process::abort(),
        "sleep" => thread::sleep(Duration::from_millis(number() as u64)),
        "spin" => {
            // Bounded like all the mischief here, so that a broken verifier leaves no lasting harm.
            let start = std::time::Instant::now();
            while start.elapsed().as_secs() < 300 {}
        }
        "write" => repeat(io::stdout(), rest),
        "write-stderr" => repeat(io::stderr(), rest),
        "hold" => black_box(vec![1_u8; number() << 20]).leak()[0] = 0,
        "reserve" => drop(black_box(vec![0_u8; number() << 20])),
        "recurse" => drop(black_box(recurse(number() << 10))),
        "log" => {
            let file = File::options().create(true).append(true).open(rest);
            file.unwrap().write_all(b"ran\n").unwrap();
        }
        "exit-if" => assert!(!fs::exists(rest).unwrap(), "{rest} exists"),
        "stall-once" => {
            if File::create_new(rest).is_ok() {
                act("sleep 300000");
            }
        }
        "await" => {
            while !fs::exists(rest).unwrap() {
                act("sleep 10");
            }
        }
        // The lock is held until the process is gone, which is how a test sees that it is.
        "lock" => {
            let file = Box::leak(Box::new(File::create(rest).unwrap()));
            file.lock_shared().unwrap();
        }
        "require-alone" => File::create(rest).unwrap().try_lock().unwrap(),
        "child" => {
            let mut command = Command::new(env::current_exe().unwrap());
            drop(command.arg(rest.replace(';', "\n")).spawn());
        }
        #[cfg(unix)]
        "daemonize" => {
            unsafe extern "C" {
                fn fork() -> i32;
                fn setsid() -> i32;
            }
            // SAFETY: this process has one thread.
            if unsafe { setsid() < 0 || fork() != 0 } {
                exit(0);
            }
        }
        _ => panic!("cannot {line:?}"),
    }
}

/// `MIB TEXT`: that many mebibytes of the text, in which `_` stands for a space.
fn repeat(mut stream: impl Write, order: &str) {
    let (mebibytes, text) = order.split_once(' ').unwrap();
    let block = text.replace('_', " ").repeat((1 << 20) / text.len());
    for _ in 0..mebibytes.parse().unwrap() {
        stream.write_all(block.as_bytes()).unwrap();
    }
}

/// Takes a kibibyte of stack, and a little more, at each level.
fn recurse(depth: usize) -> u8 {
    let mut frame = [1; 1024];
    black_box(&mut frame);
    if depth > 0 {
        frame[0] = recurse(depth - 1);
    }
    black_box(&frame)[0]
}
