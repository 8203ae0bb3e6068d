//! No process outlives a run, however the run ends.

use std::fs::{self, File};
use std::io::Read;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Stdio};

use rustix::process::{Pid, Signal, kill_process, kill_process_group};

use crate::support::{Desk, ON_CASES, eventually};

/// Leaves a child, and a grandchild in a session of its own. All three hold the lock `alive`.
fn family(name: &str) -> String {
    format!(
        "lock @/alive\n\
         child lock @/alive;log @/{name}-child;sleep 300000\n\
         child daemonize;lock @/alive;log @/{name}-daemon;sleep 300000\n\
         await @/{name}-child\nawait @/{name}-daemon\n"
    )
}

fn all_gone(desk: &Desk) -> bool {
    File::open(desk.path("alive")).unwrap().try_lock().is_ok()
}

/// A verifier in a process group of its own, whose solution has started its family and hangs.
fn hanging(desk: &Desk) -> Child {
    desk.case("a", &(family("a") + "log @/ready\nsleep 300000"), "");
    let mut command = desk.command(&format!("{ON_CASES} --json report.json"));
    let verifier = command
        .process_group(0)
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    eventually(|| desk.path("ready").exists());
    assert!(!all_gone(desk));
    verifier
}

#[test]
fn children_end_with_their_case() {
    let desk = Desk::new();
    desk.case("a", &(family("a") + "say 1"), "1");
    desk.case("b", &(family("b") + "abort"), "1");
    desk.case(
        "c",
        &(family("c") + "child daemonize;hold 200;sleep 300000\nsleep 300000"),
        "1",
    );
    desk.run(&format!("{ON_CASES} --memory-limit 100"))
        .judges("a=AC b=RE c=MLE");
    assert!(all_gone(&desk));

    desk.case("d", &(family("d") + "sleep 300000"), "1");
    // On a busy machine the time may run out before the family is complete.
    assert!([1, 5, 60].into_iter().any(|seconds| {
        let args = format!("actor.rs --cases cases --time-limit {seconds} --case d");
        desk.run(&args).judges("d=TLE");
        desk.path("d-daemon").exists()
    }));
    assert!(all_gone(&desk));
}

#[test]
fn a_crowd_of_children_is_stopped() {
    let desk = Desk::new();
    let crowd = "child lock @/alive;sleep 300000\n".repeat(300);
    desk.case("a", &format!("lock @/alive\n{crowd}sleep 300000"), "");
    desk.run(ON_CASES)
        .judges("a=RE")
        .prints("more than 256 processes");
    assert!(all_gone(&desk));
}

#[test]
fn ctrl_c_stops_everything_before_the_verifier_exits() {
    let desk = Desk::new();
    let mut verifier = hanging(&desk);
    kill_process_group(Pid::from_child(&verifier), Signal::INT).unwrap();
    assert_eq!(
        verifier.wait().unwrap().signal(),
        Some(Signal::INT.as_raw())
    );
    assert!(all_gone(&desk));
    assert!(!desk.path("report.json").exists());
    assert_eq!(
        fs::read_dir(desk.path("cache/verify-v1/scratch"))
            .unwrap()
            .count(),
        0
    );
}

#[test]
fn a_killed_verifier_leaves_nothing_running_and_nothing_corrupt() {
    let desk = Desk::new();
    let mut verifier = hanging(&desk);
    kill_process(Pid::from_child(&verifier), Signal::KILL).unwrap();
    verifier.wait().unwrap();
    eventually(|| all_gone(&desk));

    desk.case("a", "say 1", "1");
    assert!(!desk.run(ON_CASES).was_cached());
    assert_eq!(
        fs::read_dir(desk.path("cache/verify-v1/scratch"))
            .unwrap()
            .count(),
        0
    );
}

/// The verifier's own peak memory, read while it waits for its report to be taken from a pipe.
fn peak_kibibytes(desk: &Desk, case: &str) -> u64 {
    let pipe = desk.path(&format!("{case}.pipe"));
    rustix::fs::mkfifoat(rustix::fs::CWD, &pipe, rustix::fs::Mode::RWXU).unwrap();
    let mut command = desk.command(&format!("{ON_CASES} --case {case} --json {case}.pipe"));
    command.stdout(File::create(desk.path("table")).unwrap());
    let mut verifier = command.stderr(Stdio::null()).spawn().unwrap();
    eventually(|| desk.read("table").contains("ccepted: "));
    let status = fs::read_to_string(format!("/proc/{}/status", verifier.id())).unwrap();
    File::open(pipe)
        .unwrap()
        .read_to_end(&mut Vec::new())
        .unwrap();
    assert!(verifier.wait().unwrap().success());
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    peak.unwrap().trim_end_matches("kB").trim().parse().unwrap()
}

#[test]
fn the_verifiers_memory_does_not_grow_with_the_output() {
    let desk = Desk::new();
    desk.case("small", "say 1", "1");
    let answer = "x".repeat(16 << 20) + &"1234567\r\n".repeat(2 << 20);
    desk.case("large", "write 16 x\nwrite 16 1234567_", &answer);
    let (small, large) = (
        peak_kibibytes(&desk, "small"),
        peak_kibibytes(&desk, "large"),
    );
    assert!(large < small + (12 << 10), "{small} KiB, then {large} KiB");
}
