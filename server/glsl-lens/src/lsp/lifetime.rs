//! Ends the server when its editor is gone.
//!
//! Mostly the end of standard input tells us. But a process that the editor started may have
//! inherited the pipe, and keep it open.

use std::time::Duration;

const POLL_INTERVAL: Duration = Duration::from_secs(2);

pub(super) fn exit_with(editor_process: u32) {
    // An editor outside our container has an id that means nothing here.
    if !is_seen(editor_process) {
        return;
    }
    tokio::spawn(async move {
        while is_seen(editor_process) {
            tokio::time::sleep(POLL_INTERVAL).await;
        }
        std::process::exit(1)
    });
}

fn is_seen(process: u32) -> bool {
    #[cfg(unix)]
    if std::os::unix::process::parent_id() == process {
        return true;
    }
    // `1 (name) Z`: the process has ended, and nobody has asked for its status yet.
    let is_dead = |stat: &str| stat.rsplit(')').next().is_some_and(|it| it.starts_with(" Z"));
    cfg!(target_os = "linux")
        && std::fs::read_to_string(format!("/proc/{process}/stat")).is_ok_and(|it| !is_dead(&it))
}
