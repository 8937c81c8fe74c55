//! Ends the server when its editor is gone.
//!
//! Mostly the end of standard input tells us. But a process that the editor started may have
//! inherited the pipe, and keep it open.

use std::path::Path;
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
    cfg!(target_os = "linux") && Path::new(&format!("/proc/{process}")).exists()
}
