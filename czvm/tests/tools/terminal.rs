//! The binary on a real pseudo-terminal: editing, history, completion, Ctrl-C and colour.

use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::folder::Folder;

const PATIENCE_MILLISECONDS: u64 = 60_000;
const MAGENTA: &str = "\x1b[35m";

struct Terminal(PtySession);

impl Terminal {
    fn start(command: Command) -> Self {
        let mut terminal = Terminal(spawn_command(command, Some(PATIENCE_MILLISECONDS)).unwrap());
        terminal.see("cz> ");
        terminal
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Waits for `text`, and gives what came before it.
    #[track_caller]
    fn see(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    /// Types `keys` and Enter, and waits for `reply` and the next prompt.
    #[track_caller]
    fn exchange(&mut self, keys: &str, reply: &str) -> String {
        self.press(&format!("{keys}\r"));
        self.see(reply) + &self.see("cz> ")
    }

    fn leave(mut self) {
        self.press("\x04");
        self.0.exp_eof().unwrap();
    }
}

#[test]
fn unfinished_and_pasted_input_is_one_input() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(folder.command(&[]));
    let typed = "int twice(int n) {\rreturn 2 * n;\r}";
    assert!(terminal.exchange(typed, "defined function twice(int)").contains("... "));
    let pasted = "\x1b[200~int first() { return second(); }\nint second() { return twice(21); }\nfirst()\x1b[201~";
    terminal.exchange(pasted, "int $1 = 42");
    terminal.leave();
}

#[test]
fn ctrl_c_stops_a_loop_or_a_line_and_keeps_the_state() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(folder.command(&["repl"]));
    terminal.exchange("int kept = 6 * 7", "int kept = 42");
    terminal.press("println(kept * 100); System.out.flush(); while (true) {}\r");
    terminal.see("4200");
    terminal.press("\x03");
    terminal.see("interrupted");
    terminal.see("cz> ");
    terminal.press("class Abandoned {\r");
    terminal.see("... ");
    terminal.press("\x03");
    terminal.see("cz> ");
    terminal.exchange("kept + 1", "int $1 = 43");
    terminal.leave();
}

#[test]
fn tab_completes_names_and_members_by_static_type() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(folder.command(&[]));
    terminal.exchange(
        "class Pet { int legCount = 4; } class Dog extends Pet { int legend; }",
        "defined class Dog",
    );
    terminal.exchange("Pet companion = new Dog()", "companion = Dog");
    terminal.exchange("1 + compa\t.leg\t", "int $1 = 5");
    terminal.exchange("Integer.MAX_V\t", "int $2 = 2147483647");
    terminal.exchange(":ty\t new StringBuil\t().leng\t()", "\nint");
    terminal.exchange("int legs(Pet p) {\rreturn p.leg\t;\r}", "defined function legs(Pet)");
    terminal.leave();
}

#[test]
fn a_misspelt_name_gets_its_error_at_once_and_input_reaches_the_code() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(folder.command(&[]));
    let printed = terminal.exchange("int f(int count) { return cuont; }", "f(int) is waiting");
    assert!(printed.contains("did you mean `count`?"), "{printed}");
    terminal.press("print(6 * 7); new Scanner(System.in).nextInt() + 1\r");
    terminal.see("42");
    terminal.exchange("99", "int $1 = 100");
    terminal.leave();
}

#[test]
fn history_is_kept_between_runs() {
    let folder = Folder::new();
    for keys in ["6 *\r7", "\x1b[A"] {
        let mut terminal = Terminal::start(folder.command(&[]));
        terminal.exchange(keys, "int $1 = 42");
        terminal.leave();
    }
}

#[test]
fn a_terminal_gets_colour_unless_no_color_is_set() {
    let folder = Folder::with("a.cz", "nope();");
    for (no_color, is_colored) in [("", true), ("1", false)] {
        let command = |arguments| {
            let mut command = folder.command(arguments);
            command.env("NO_COLOR", no_color);
            command
        };
        let mut terminal = Terminal::start(command(&[]));
        assert_eq!(terminal.exchange("int x = 6 * 7", "x = 42").contains(MAGENTA), is_colored);
        terminal.leave();
        let errors = spawn_command(command(&["check", "a.cz"]), Some(PATIENCE_MILLISECONDS))
            .unwrap()
            .exp_eof()
            .unwrap();
        assert!(errors.contains("unknown-name"));
        assert_eq!(errors.contains('\x1b'), is_colored);
    }
}
