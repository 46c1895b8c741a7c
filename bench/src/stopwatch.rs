//! Times whole processes in turn, and insists that they print the same.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use wait4::Wait4;

#[derive(Clone, Copy, ValueEnum)]
pub enum Clock {
    /// Time from start to exit
    Wall,
    /// User and system time of all threads; steadier on a busy machine
    Cpu,
}

/// What one process took.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub peak_bytes: u64,
}

#[derive(Clone, Copy)]
pub struct Stopwatch {
    pub runs: usize,
    pub clock: Clock,
}

impl Stopwatch {
    /// The median run of each command. The runs are interleaved, so that a change in the machine's
    /// load falls on all alike.
    pub fn compare(self, mut commands: Vec<Command>) -> Result<Vec<Cost>> {
        let mut samples = vec![Vec::new(); commands.len()];
        let mut agreed: Option<String> = None;
        for _ in 0..self.runs {
            for (command, costs) in commands.iter_mut().zip(&mut samples) {
                let (cost, output) =
                    self.time(command).with_context(|| format!("running {command:?}"))?;
                let expected = agreed.get_or_insert_with(|| output.clone());
                ensure!(
                    output == *expected,
                    "{command:?} printed\n{output}but the runs before it printed\n{expected}"
                );
                costs.push(cost);
            }
        }
        Ok(samples.into_iter().map(median).collect())
    }

    fn time(self, command: &mut Command) -> Result<(Cost, String)> {
        let start = Instant::now();
        let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn()?;
        let mut output = String::new();
        child.stdout.take().context("no output pipe")?.read_to_string(&mut output)?;
        let end = child.wait4()?;
        let time = match self.clock {
            Clock::Wall => start.elapsed(),
            Clock::Cpu => end.rusage.utime + end.rusage.stime,
        };
        ensure!(end.status.success(), "it ended with {}", end.status);
        Ok((Cost { seconds: time.as_secs_f64(), peak_bytes: end.rusage.maxrss }, output))
    }
}

fn median(mut costs: Vec<Cost>) -> Cost {
    costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    costs[(costs.len() - 1) / 2]
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn compare(scripts: &[&str]) -> Result<Vec<Cost>> {
        let shell = |script: &&str| {
            let mut command = Command::new("sh");
            command.args(["-c", script]);
            command
        };
        Stopwatch { runs: 2, clock: Clock::Wall }.compare(scripts.iter().map(shell).collect())
    }

    #[test]
    fn only_processes_that_succeed_and_agree_are_measured() {
        assert_eq!(compare(&["echo 1", "echo 1"]).unwrap().len(), 2);
        assert!(compare(&["echo 1", "echo 2"]).is_err());
        assert!(compare(&["echo 1", "echo 1; exit 1"]).is_err());
    }
}
