//! One worker process, and the threads that keep its pipes from blocking the search.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// The longest line that a worker may write.
const MAX_LINE: u64 = 64 << 20;

/// A worker's number and a line that it wrote, or `None` for the end of its output.
pub(super) type Event = (u64, Option<Vec<u8>>);

fn lines(pipe: impl Read) -> impl Iterator<Item = Vec<u8>> {
    let mut reader = BufReader::new(pipe);
    let next = move || {
        let mut line = Vec::new();
        reader
            .by_ref()
            .take(MAX_LINE)
            .read_until(b'\n', &mut line)
            .ok()
            .filter(|&count| count > 0)
            .map(|_| line)
    };
    std::iter::from_fn(next).filter(|line| !line.trim_ascii().is_empty())
}

/// To drop it is to end the process, and all that the process has started.
pub(super) struct Process {
    child: Child,
    input: Option<Sender<String>>,
    /// It gives the last line of the standard error.
    complaint: Option<JoinHandle<Option<Vec<u8>>>>,
}

impl Process {
    pub fn start(mut command: Command, number: u64, events: Sender<Event>) -> io::Result<Process> {
        // In a group of its own, Ctrl-C does not reach it, and its children can be ended with it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (input, outgoing) = channel::<String>();
        let mut process = Process {
            child,
            input: Some(input),
            complaint: None,
        };
        let (Some(mut stdin), Some(stdout), Some(stderr)) = pipes else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        thread::Builder::new().spawn(move || {
            outgoing
                .iter()
                .try_for_each(|line| stdin.write_all(line.as_bytes()))
        })?;
        let read = move || {
            lines(stdout)
                .map(Some)
                .chain([None])
                .try_for_each(|line| events.send((number, line)))
        };
        thread::Builder::new().spawn(read)?;
        process.complaint = Some(thread::Builder::new().spawn(move || lines(stderr).last())?);
        Ok(process)
    }

    pub fn send(&self, line: String) {
        // A worker that has gone shows by the end of its output.
        let _ = self.input.as_ref().map(|input| input.send(line + "\n"));
    }

    /// Ends its input, which asks it to exit.
    pub fn close(&mut self) {
        self.input = None;
    }

    /// Waits until it has closed its standard error, as it does by exiting, or until the deadline.
    pub fn linger(&self, deadline: Instant) {
        while self
            .complaint
            .as_ref()
            .is_some_and(|reader| !reader.is_finished())
            && Instant::now() < deadline
        {
            thread::sleep(Duration::from_millis(1));
        }
    }

    /// How a process whose output has ended came to its end.
    pub fn epitaph(mut self) -> String {
        self.linger(Instant::now() + Duration::from_millis(200));
        let last = self
            .complaint
            .take()
            .filter(JoinHandle::is_finished)
            .and_then(|reader| reader.join().ok()?);
        let last = last
            .map(|line| format!(": {}", super::excerpt(&line)))
            .unwrap_or_default();
        self.kill();
        self.child.wait().map_or_else(
            |error| error.to_string(),
            |status| format!("{status}{last}"),
        )
    }

    /// The group goes first: until the child is waited for, no other process can have its number.
    fn kill(&mut self) {
        if self.input.take().is_some() || self.complaint.is_some() {
            #[cfg(unix)]
            let _ = rustix::process::kill_process_group(
                rustix::process::Pid::from_child(&self.child),
                rustix::process::Signal::KILL,
            );
            let _ = self.child.kill();
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
        let _ = self.child.wait();
    }
}
