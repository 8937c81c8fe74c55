//! `fmt` and `check --fix` lose no file, and change nothing but its text.

use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Command, Output};

use crate::support::{BINARY, Folder};

const REWRITERS: [&str; 2] = ["fmt", "check --fix"];

/// Both commands change it, and it is longer than one block.
fn untidy() -> String {
    format!("#version 330\n{}void main(){{ int a = 1 }}\n", "// A line.\n".repeat(1000))
}

fn in_shell(folder: &Folder, setup: &str, arguments: &str) -> Output {
    let script = format!("{setup}; exec \"$0\" {arguments}");
    Command::new("sh").args(["-c", &script, BINARY]).current_dir(folder.root()).output().unwrap()
}

#[test]
fn being_killed_while_writing_leaves_the_old_file() {
    for command in REWRITERS {
        let folder = Folder::new(&[("a.frag", &untidy())]);
        // The system kills a process whose file grows past the limit.
        let output = in_shell(&folder, "ulimit -c 0; ulimit -f 1", &format!("{command} a.frag"));
        assert_eq!(output.status.code(), None, "{output:?}");
        assert_eq!(folder.read("a.frag"), untidy());
    }
}

#[test]
fn a_write_that_fails_is_reported_and_leaves_only_the_old_file() {
    for command in REWRITERS {
        let folder = Folder::new(&[("a.frag", &untidy())]);
        let output = in_shell(&folder, "trap '' XFSZ; ulimit -f 1", &format!("{command} a.frag"));
        assert_eq!(output.status.code(), Some(2), "{output:?}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("a.frag: not "), "{output:?}");
        assert_eq!(folder.read("a.frag"), untidy());
        assert_eq!(folder.root().read_dir().unwrap().count(), 1);
    }
}

#[test]
fn permissions_and_links_are_kept_and_a_read_only_file_is_refused() {
    for command in REWRITERS {
        let folder = Folder::new(&[("real.frag", &untidy()), ("locked.frag", &untidy())]);
        for (name, mode) in [("real.frag", 0o764), ("locked.frag", 0o444)] {
            std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(mode)).unwrap();
        }
        symlink("real.frag", folder.path("link.frag")).unwrap();
        let output = in_shell(&folder, "umask 077", &format!("{command} link.frag locked.frag"));
        assert_eq!(output.status.code(), Some(2), "{output:?}");
        assert_ne!(folder.read("real.frag"), untidy());
        assert_eq!(folder.read("locked.frag"), untidy());
        assert!(folder.path("link.frag").is_symlink());
        let mode = folder.path("real.frag").metadata().unwrap().permissions().mode();
        assert_eq!(mode & 0o777, 0o764);
    }
}

#[test]
fn a_file_with_two_names_is_rewritten_once() {
    for command in REWRITERS {
        let folder = Folder::new(&[("real.frag", &untidy())]);
        symlink("real.frag", folder.path("link.frag")).unwrap();
        let output = in_shell(&folder, ":", &format!("{command} link.frag real.frag"));
        assert_eq!(output.status.code(), Some(0), "{output:?}");
        assert_ne!(folder.read("real.frag"), untidy());
    }
}
