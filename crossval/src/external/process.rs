//! A child process that may crash, hang or write without end.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;
use serde_json::Value;

/// The longest line that is read.
const MAX_LINE: u64 = 16 << 20;

pub(super) struct Process {
    child: Child,
    requests: Sender<String>,
    lines: Receiver<Vec<u8>>,
    asked: Instant,
    patience: Duration,
}

impl Process {
    pub fn start(command: &str) -> Result<Process, String> {
        let (shell, flag) = if cfg!(windows) {
            ("cmd", "/C")
        } else {
            ("sh", "-c")
        };
        let mut shell = Command::new(shell);
        shell
            .args([flag, command])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut shell, 0);
        let mut child = shell
            .spawn()
            .map_err(|error| format!("it does not start: {error}"))?;
        let (mut input, output) = child
            .stdin
            .take()
            .zip(child.stdout.take())
            .expect("both are piped");
        // Either pipe can block, so each has a thread, which ends with the process.
        let (requests, unwritten) = mpsc::channel::<String>();
        thread::spawn(move || {
            unwritten
                .iter()
                .try_for_each(|line| input.write_all(line.as_bytes()))
        });
        let (read, lines) = mpsc::sync_channel(4);
        thread::spawn(move || {
            let mut output = BufReader::new(output);
            let mut line = Vec::new();
            while output
                .by_ref()
                .take(MAX_LINE)
                .read_until(b'\n', &mut line)
                .is_ok_and(|length| length > 0)
                && read.send(std::mem::take(&mut line)).is_ok()
            {}
        });
        Ok(Process {
            child,
            requests,
            lines,
            asked: Instant::now(),
            patience: Duration::ZERO,
        })
    }

    /// Sends a line, all of whose replies are due within `patience`. If the process is gone, receiving says so.
    pub fn send(&mut self, request: &Value, patience: Duration) {
        self.asked = Instant::now();
        self.patience = patience;
        let _ = self.requests.send(format!("{request}\n"));
    }

    pub fn receive<T: DeserializeOwned>(&mut self) -> Result<T, String> {
        loop {
            let left = self
                .patience
                .checked_sub(self.asked.elapsed())
                .ok_or(RecvTimeoutError::Timeout);
            let line = match left.and_then(|left| self.lines.recv_timeout(left)) {
                Ok(line) => line,
                Err(RecvTimeoutError::Timeout) => {
                    return Err(format!(
                        "it hung: its reply took more than {:?}",
                        self.patience
                    ));
                }
                Err(RecvTimeoutError::Disconnected) => return Err(self.obituary()),
            };
            if !line.trim_ascii().is_empty() {
                return serde_json::from_slice(&line).map_err(|error| {
                    let start: String = String::from_utf8_lossy(line.trim_ascii())
                        .chars()
                        .take(80)
                        .collect();
                    format!("it wrote rubbish: {start:?} ({error})")
                });
            }
        }
    }

    fn obituary(&mut self) -> String {
        for _ in 0..100 {
            if let Ok(Some(status)) = self.child.try_wait() {
                return format!("it crashed: it ended before its reply, with {status}");
            }
            thread::sleep(Duration::from_millis(2));
        }
        "it closed its output before its reply".to_owned()
    }
}

impl Drop for Process {
    /// Ends the shell and all that it has started.
    fn drop(&mut self) {
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.child),
            rustix::process::Signal::KILL,
        );
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
