//! The `geost` command, end to end.

mod cases;
mod drawings;
mod flags;
#[cfg(unix)]
mod manual;
#[cfg(unix)]
mod outputs;
mod pave;
mod proofs;
mod results;
mod roots;
mod shipped;
mod stock;
#[cfg(unix)]
mod stopping;

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

/// Two tiles that fill their container.
const TILES: &str = include_str!("../cases/exact-squares.toml");

/// Has a layout at once, and no proof of the optimum for a very long time.
const OPEN_ENDED: &str = "minimize = 'side'
unknowns.side = [1, 50]
container = { shape = 'box', size = ['side', 'side'] }
object = [{ name = 'disc', shape = 'ball', radius = 1, count = 29 }]";

/// A layout of [`TILES`] with the second tile at this x.
fn tiles_at(x: &str) -> String {
    format!("object,copy,x,y\ntile,0,0,0\ntile,1,{x},0\n")
}

/// An empty folder in which the command runs.
struct Desk(tempfile::TempDir);

struct Run {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Desk {
    /// With `problem` in `job.toml`.
    fn with(problem: &str) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("job.toml", problem);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_geost"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path());
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str) -> Run {
        self.pipe("", arguments)
    }

    fn pipe(&self, stdin: &str, arguments: &str) -> Run {
        let child = self.command(arguments).spawn().unwrap();
        child
            .stdin
            .as_ref()
            .unwrap()
            .write_all(stdin.as_bytes())
            .unwrap();
        Run::of(child)
    }
}

impl Run {
    fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            code: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Requires exit code 2, an empty standard output and a message with `cause` in it.
    #[track_caller]
    fn refuses(self, cause: &str) {
        let run = self.exits(2);
        assert!(
            run.stderr.contains(cause),
            "expected `{cause}` in: {}",
            run.stderr
        );
        assert_eq!(run.stdout, "");
    }

    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("{}{}", self.stdout, self.stderr))
    }
}
