//! Running a program with the standard library alone, and what Windows adds to that.
//!
//! The tests run all but `kernel` on Unix too.

use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use super::{Limits, System, Usage};

pub(crate) struct Portable(Child);

impl System for Portable {
    fn supervisor() -> io::Result<Command> {
        Ok(Command::new(std::env::current_exe()?))
    }

    fn total_memory() -> Option<u64> {
        kernel::total_memory()
    }

    fn stack_ceiling() -> Option<u64> {
        None
    }

    fn is_executable(path: &Path) -> bool {
        let extension = crate::files::extension(path);
        path.is_file() && matches!(&*extension, "exe" | "com" | "bat" | "cmd")
    }

    fn take_streams() -> io::Result<[Stdio; 2]> {
        Ok([io::stderr().into(), io::stdout().into()])
    }

    fn spawn(command: &mut Command, limits: &Limits) -> io::Result<Self> {
        if !limits.spares_descendants {
            kernel::tie_descendants_to_this_process(limits.committed);
        }
        command.spawn().map(Self)
    }

    fn wait(&mut self, timeout: Duration) -> Option<Instant> {
        let deadline = Instant::now() + timeout;
        while let Ok(None) = self.0.try_wait() {
            if Instant::now() > deadline {
                return None;
            }
            thread::sleep(Duration::from_millis(1));
        }
        Some(Instant::now())
    }

    fn usage(&mut self) -> Usage {
        Usage {
            memory: kernel::peak_memory(&self.0),
            processes: 1,
        }
    }

    fn finish(mut self) -> io::Result<(ExitStatus, u64)> {
        let _ = self.0.kill();
        Ok((self.0.wait()?, kernel::peak_memory(&self.0)))
    }
}

#[cfg(windows)]
mod kernel {
    use std::os::windows::io::AsRawHandle;
    use std::process::Child;
    use std::ptr::null;

    use windows_sys::Win32::System::JobObjects::{
        AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION,
        JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE, JOB_OBJECT_LIMIT_PROCESS_MEMORY,
        JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectExtendedLimitInformation,
        SetInformationJobObject,
    };
    use windows_sys::Win32::System::ProcessStatus::{
        GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS,
    };
    use windows_sys::Win32::System::SystemInformation::{GlobalMemoryStatusEx, MEMORYSTATUSEX};
    use windows_sys::Win32::System::Threading::GetCurrentProcess;

    /// Joins a job whose only handle closes when this process ends, which kills all that is in it.
    /// Each process in the job may commit at most `committed` bytes.
    pub fn tie_descendants_to_this_process(committed: Option<u64>) {
        let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
        limits.BasicLimitInformation.LimitFlags =
            JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION;
        if let Some(bytes) = committed {
            limits.BasicLimitInformation.LimitFlags |= JOB_OBJECT_LIMIT_PROCESS_MEMORY;
            limits.ProcessMemoryLimit = bytes.try_into().unwrap_or(usize::MAX);
        }
        let class = JobObjectExtendedLimitInformation;
        let size = size_of_val(&limits) as u32;
        // SAFETY: `limits` is the struct of that class and size. If the job could not be made, the
        // other calls fail on its null handle. The standard library has no wrapper for jobs.
        unsafe {
            let job = CreateJobObjectW(null(), null());
            SetInformationJobObject(job, class, (&raw const limits).cast(), size);
            AssignProcessToJobObject(job, GetCurrentProcess());
        }
    }

    pub fn total_memory() -> Option<u64> {
        let mut status = MEMORYSTATUSEX::default();
        status.dwLength = size_of_val(&status) as u32;
        // SAFETY: `status` is valid for the length that it states.
        let is_known = unsafe { GlobalMemoryStatusEx(&mut status) } != 0;
        is_known.then_some(status.ullTotalPhys)
    }

    pub fn peak_memory(child: &Child) -> u64 {
        let mut counters = PROCESS_MEMORY_COUNTERS::default();
        let size = size_of_val(&counters) as u32;
        // SAFETY: `child` keeps the handle open, and `counters` is valid for `size` bytes.
        unsafe { GetProcessMemoryInfo(child.as_raw_handle(), &mut counters, size) };
        counters.PeakWorkingSetSize as u64
    }
}

#[cfg(not(windows))]
mod kernel {
    pub fn tie_descendants_to_this_process(_: Option<u64>) {}

    pub fn total_memory() -> Option<u64> {
        None
    }

    pub fn peak_memory(_: &std::process::Child) -> u64 {
        0
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use crate::process::supervisor::supervise;
    use crate::process::{Ending, Job, Outcome};

    fn shell(script: &str, change: impl FnOnce(&mut Job)) -> Outcome {
        let mut job = Job::new("sh", Limits::generous(60));
        job.args(["-c", script]);
        change(&mut job);
        supervise::<Portable>(&job, None, || false).unwrap()
    }

    #[test]
    fn reports_status_and_standard_error() {
        let outcome = shell("echo oops >&2; exit 3", |_| {});
        assert_eq!(outcome.ending, Ending::Exited(3));
        assert_eq!(outcome.stderr, "oops\n");
    }

    #[test]
    fn stops_a_sleeper() {
        let hurry = |job: &mut Job| job.limits.time = Duration::from_millis(50);
        assert_eq!(shell("exec sleep 100", hurry).ending, Ending::OutOfTime);
    }

    #[test]
    fn stops_a_flood() {
        let output = tempfile::NamedTempFile::new().unwrap();
        let outcome = shell("while :; do echo flood; done", |job| {
            (job.stdout, job.limits.file_size) = (Some(output.path().into()), Some(1000));
        });
        assert_eq!(outcome.ending, Ending::TooMuchOutput);
    }
}
