//! Every Unix-only call of the verifier.

use std::ffi::CString;
use std::fs::File;
use std::mem::MaybeUninit;
use std::os::fd::AsFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{env, fs, io, iter, thread};

use rustix::io::{Errno, retry_on_intr};
use rustix::process::{self, Pid, Resource, Rlimit, Signal, WaitId, WaitIdOptions, WaitOptions};

use super::{Limits, System, Usage};

/// Finding descendants reads every process of the machine, so it is not done at each measurement.
const CENSUS_INTERVAL: Duration = Duration::from_millis(100);

pub(crate) struct Unix {
    child: Child,
    ended: Receiver<Instant>,
    last_census: Instant,
}

impl System for Unix {
    fn supervisor() -> io::Result<Command> {
        // This link still works when cargo replaces the executable during a run.
        let link = Path::new("/proc/self/exe");
        let mut command = match link.exists() {
            true => Command::new(link),
            false => Command::new(env::current_exe()?),
        };
        command.arg0("polyroll-supervisor").process_group(0);
        Ok(command)
    }

    fn total_memory() -> Option<u64> {
        // SAFETY: sysconf only reads a setting, and has no safe wrapper for this one.
        let pages = unsafe { libc::sysconf(libc::_SC_PHYS_PAGES) };
        Some(u64::try_from(pages).ok()? * rustix::param::page_size() as u64)
    }

    fn stack_ceiling() -> Option<u64> {
        // On macOS the linker sets the stack.
        let ceiling = process::getrlimit(Resource::Stack).maximum;
        ceiling.filter(|_| !cfg!(target_os = "macos"))
    }

    fn is_executable(path: &Path) -> bool {
        path.is_file() && rustix::fs::access(path, rustix::fs::Access::EXEC_OK).is_ok()
    }

    fn take_streams() -> io::Result<[Stdio; 2]> {
        let error = io::stderr().as_fd().try_clone_to_owned()?;
        let output = io::stdout().as_fd().try_clone_to_owned()?;
        // The other side must see a stream end as soon as the program closes it.
        let nothing = File::options().write(true).open("/dev/null")?;
        rustix::stdio::dup2_stderr(&nothing)?;
        rustix::stdio::dup2_stdout(&nothing)?;
        Ok([error.into(), output.into()])
    }

    fn spawn(command: &mut Command, limits: &Limits) -> io::Result<Self> {
        #[cfg(target_os = "linux")]
        let _ = process::set_child_subreaper(Some(process::getpid()));
        let (limits, direct) = (*limits, DirectExec::of(command)?);
        let restrict = move || {
            set_limit(Resource::Stack, limits.stack);
            set_limit(Resource::Fsize, limits.file_size);
            if limits.committed.is_some() {
                set_limit(Resource::Data, limits.committed);
            }
            set_limit(Resource::Core, Some(0));
            #[cfg(target_os = "linux")]
            let _ = process::set_parent_process_death_signal(Some(Signal::KILL));
            direct.as_ref().map_or(Ok(()), |direct| Err(direct.exec()))
        };
        // SAFETY: the closure makes only system calls: it neither allocates nor takes a lock.
        // Having a closure also makes std fork rather than vfork, which would hand the child all of this
        // process's peak memory.
        let command = unsafe { command.pre_exec(restrict) };
        let child = command.process_group(0).spawn()?;

        let pid = Pid::from_child(&child);
        let (end, ended) = mpsc::channel();
        thread::spawn(move || {
            // The child stays a zombie, so that its id cannot be reused before `finish`.
            let options = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
            let _ = retry_on_intr(|| process::waitid(WaitId::Pid(pid), options));
            let _ = end.send(Instant::now());
        });
        Ok(Self {
            child,
            ended,
            last_census: Instant::now(),
        })
    }

    fn wait(&mut self, timeout: Duration) -> Option<Instant> {
        self.ended.recv_timeout(timeout).ok()
    }

    fn usage(&mut self) -> Usage {
        let mut processes = Vec::new();
        if self.last_census.elapsed() >= CENSUS_INTERVAL {
            processes = descendants();
            self.last_census = Instant::now();
        }
        if processes.is_empty() {
            processes.push(Pid::from_child(&self.child));
        }
        Usage {
            processes: processes.len(),
            memory: processes.into_iter().filter_map(resident).sum(),
        }
    }

    fn stack(&self) -> Option<u64> {
        // Only Linux has this file.
        let status = fs::read_to_string(format!("/proc/{}/status", self.child.id())).ok()?;
        let size = status.split_once("\nVmStk:")?.1.split_whitespace().next()?;
        Some(size.parse::<u64>().ok()? << 10)
    }

    fn finish(mut self) -> io::Result<(ExitStatus, u64)> {
        let _ = process::kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        let _ = self.child.kill();
        let status = self.child.wait()?;
        // Orphans become this process's children, so having no child means having no descendant.
        let deadline = Instant::now() + Duration::from_secs(30);
        loop {
            match process::wait(WaitOptions::NOHANG) {
                Err(Errno::CHILD) => return Ok((status, peak_of_children())),
                Ok(Some(_)) => {}
                _ if Instant::now() > deadline => {
                    return Err(io::Error::other("it left a process that cannot be killed"));
                }
                _ => {
                    for pid in descendants() {
                        let _ = process::kill_process(pid, Signal::KILL);
                    }
                    thread::sleep(Duration::from_millis(1));
                }
            }
        }
    }
}

/// Starts a program that is given by its path. std would use `execvp`, which hands a file that is
/// no program to the shell: an empty checker would accept everything, and one built for another
/// machine would seem to reject.
struct DirectExec {
    _args: Vec<CString>,
    /// The address of each argument, then 0. A closure for another thread could not hold pointers.
    addresses: Vec<usize>,
}

impl DirectExec {
    fn of(command: &Command) -> io::Result<Option<Self>> {
        if !command.get_program().as_bytes().contains(&b'/') {
            return Ok(None);
        }
        let args = iter::once(command.get_program()).chain(command.get_args());
        let args = args.map(|arg| CString::new(arg.as_bytes()));
        let args: Vec<_> = args.collect::<Result<_, _>>()?;
        let addresses = args.iter().map(|arg| arg.as_ptr() as usize);
        Ok(Some(Self {
            addresses: addresses.chain([0]).collect(),
            _args: args,
        }))
    }

    /// Returns only if it fails.
    fn exec(&self) -> io::Error {
        let args: *const *const libc::c_char = self.addresses.as_ptr().cast();
        // SAFETY: this is a list of C strings that ends in a null pointer, and the first argument,
        // the program, is always there. rustix has no public wrapper for this call.
        unsafe { libc::execv(*args, args) };
        io::Error::last_os_error()
    }
}

/// Sets a soft limit, as far as the hard one allows.
fn set_limit(resource: Resource, wanted: Option<u64>) {
    let maximum = process::getrlimit(resource).maximum;
    let current = wanted.into_iter().chain(maximum).min();
    let _ = process::setrlimit(resource, Rlimit { current, maximum });
}

fn peak_of_children() -> u64 {
    let mut usage = MaybeUninit::<libc::rusage>::zeroed();
    // SAFETY: the pointer is valid for one `rusage`, a plain struct for which zeros are valid.
    // rustix has no wrapper for this call.
    let usage = unsafe {
        libc::getrusage(libc::RUSAGE_CHILDREN, usage.as_mut_ptr());
        usage.assume_init()
    };
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    u64::try_from(usage.ru_maxrss).unwrap_or(0) * unit
}

/// Every process below this one. Only Linux lists them, so elsewhere a process that leaves the
/// program's process group is out of reach.
fn descendants() -> Vec<Pid> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    let mut others: Vec<(Pid, u64)> = entries
        .filter_map(|entry| Pid::from_raw(entry.file_name().to_str()?.parse().ok()?))
        .filter_map(|pid| Some((pid, stat_field(pid, 4)?)))
        .collect();
    let mut family = vec![process::getpid()];
    let mut next = 0;
    while let Some(ancestor) = family.get(next) {
        let ancestor = ancestor.as_raw_nonzero().get() as u64;
        let children = others.extract_if(.., |(_, parent)| *parent == ancestor);
        family.extend(children.map(|(pid, _)| pid));
        next += 1;
    }
    family.split_off(1)
}

/// Fields are numbered as in proc_pid_stat(5). The second, the name, may hold any byte.
fn stat_field(pid: Pid, number: usize) -> Option<u64> {
    let stat = fs::read(format!("/proc/{}/stat", pid.as_raw_nonzero())).ok()?;
    let stat = String::from_utf8_lossy(&stat);
    let (_, fields) = stat.rsplit_once(") ")?;
    fields.split(' ').nth(number - 3)?.parse().ok()
}

#[cfg(not(target_os = "macos"))]
fn resident(pid: Pid) -> Option<u64> {
    Some(stat_field(pid, 24)? * rustix::param::page_size() as u64)
}

#[cfg(target_os = "macos")]
fn resident(pid: Pid) -> Option<u64> {
    let mut info = MaybeUninit::<libc::proc_taskinfo>::zeroed();
    let size = size_of::<libc::proc_taskinfo>() as libc::c_int;
    let (pid, buffer) = (pid.as_raw_nonzero().get(), info.as_mut_ptr().cast());
    // SAFETY: the buffer is valid for `size` bytes, and zeros are a valid `proc_taskinfo`.
    unsafe {
        let written = libc::proc_pidinfo(pid, libc::PROC_PIDTASKINFO, 0, buffer, size);
        (written == size).then_some(info.assume_init().pti_resident_size)
    }
}
