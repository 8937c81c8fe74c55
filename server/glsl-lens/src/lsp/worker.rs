//! A thread that owns some state, and the queue of jobs that leads to it. It outlives their panics.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use glsl_lens_base::STACK_SIZE;
use tokio::sync::oneshot;
use tower_lsp_server::jsonrpc::{Error, Result};

type Job<S> = Box<dyn FnOnce(&mut S) + Send>;

/// What a worker's jobs work on.
pub(super) trait State {
    /// Called each time that the queue runs empty.
    fn on_idle(&mut self) {}
}

impl State for () {}

pub(super) struct Worker<S>(Sender<Job<S>>);

impl<S> Clone for Worker<S> {
    fn clone(&self) -> Worker<S> {
        Worker(self.0.clone())
    }
}

impl<S: State + 'static> Worker<S> {
    pub(super) fn spawn(
        name: &str,
        create: impl FnOnce(Worker<S>) -> S + Send + 'static,
    ) -> Worker<S> {
        let (sender, jobs) = mpsc::channel();
        let worker = Worker(sender);
        let handle = worker.clone();
        let thread = thread::Builder::new().name(name.to_owned()).stack_size(STACK_SIZE);
        thread.spawn(move || run(create(handle), &jobs)).expect("the system refused a new thread");
        worker
    }

    pub(super) fn post(&self, job: impl FnOnce(&mut S) + Send + 'static) {
        self.0.send(Box::new(job)).ok();
    }

    /// Blocks until the job has run. `None` if it panicked.
    pub(super) fn wait_for<T: Send + 'static>(
        &self,
        job: impl FnOnce(&mut S) -> T + Send + 'static,
    ) -> Option<T> {
        let (sender, answer) = mpsc::channel();
        self.post(move |state| _ = sender.send(job(state)));
        answer.recv().ok()
    }

    /// Queues the job at once. Dropping the future cancels it: a job that has not started never
    /// does, and a long one can ask the function that it is given.
    pub(super) fn ask_cancellable<T: Send + 'static, F>(
        &self,
        job: F,
    ) -> impl Future<Output = Result<T>> + use<S, T, F>
    where
        F: FnOnce(&mut S, &dyn Fn() -> bool) -> Result<T> + Send + 'static,
    {
        let (sender, answer) = oneshot::channel();
        self.post(move |state| {
            if !sender.is_closed() {
                let result = job(state, &|| sender.is_closed());
                sender.send(result).ok();
            }
        });
        // A panic drops the sender.
        async { answer.await.unwrap_or_else(|_| Err(internal_error())) }
    }

    pub(super) fn ask<T: Send + 'static, F>(
        &self,
        job: F,
    ) -> impl Future<Output = Result<T>> + use<S, T, F>
    where
        F: FnOnce(&mut S) -> T + Send + 'static,
    {
        self.ask_cancellable(|state: &mut S, _: &dyn Fn() -> bool| Ok(job(state)))
    }
}

fn internal_error() -> Error {
    Error {
        message: "internal: this is a bug in glsl-lens; please report it".into(),
        ..Error::internal_error()
    }
}

fn run<S: State>(mut state: S, jobs: &Receiver<Job<S>>) {
    // The panic hook has already written to stderr by the time that a panic is caught here.
    while let Ok(first) = jobs.recv() {
        for job in std::iter::once(first).chain(jobs.try_iter()) {
            catch_unwind(AssertUnwindSafe(|| job(&mut state))).ok();
        }
        catch_unwind(AssertUnwindSafe(|| state.on_idle())).ok();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Notes what is done to it. Each edit leaves background work.
    #[derive(Default)]
    struct Log {
        entries: Vec<&'static str>,
        is_stale: bool,
    }

    impl State for Log {
        fn on_idle(&mut self) {
            if std::mem::take(&mut self.is_stale) {
                self.entries.push("diagnose");
            }
        }
    }

    /// A worker that starts on its queue only when the sender is dropped.
    fn held_worker() -> (Worker<Log>, Sender<()>) {
        let (release, held) = mpsc::channel::<()>();
        let worker = Worker::spawn("test", |_| Log::default());
        worker.post(move |_| _ = held.recv());
        (worker, release)
    }

    #[tokio::test]
    async fn a_burst_of_edits_is_diagnosed_once_and_after_requests() {
        let (worker, release) = held_worker();
        for _ in 0..3 {
            worker.post(|log| {
                log.entries.push("edit");
                log.is_stale = true;
            });
        }
        let seen = worker.ask(|log| log.entries.clone());
        drop(release);
        assert_eq!(seen.await.unwrap(), ["edit"; 3]);
        while worker.ask(|log| log.is_stale).await.unwrap() {
            thread::yield_now();
        }
        assert_eq!(worker.ask(|log| log.entries[3..].to_vec()).await.unwrap(), ["diagnose"]);
    }

    #[tokio::test]
    async fn a_cancelled_request_does_not_run() {
        let (worker, release) = held_worker();
        drop(worker.ask(|log| log.entries.push("cancelled")));
        drop(release);
        assert!(worker.ask(|log| log.entries.is_empty()).await.unwrap());
    }

    #[tokio::test]
    async fn a_running_request_learns_of_its_cancellation() {
        let worker = Worker::spawn("test", |_| Log::default());
        let (started, is_running) = mpsc::channel();
        let endless = worker.ask_cancellable(move |_, is_cancelled| {
            started.send(()).unwrap();
            while !is_cancelled() {
                thread::yield_now();
            }
            Ok(())
        });
        is_running.recv().unwrap();
        drop(endless);
        assert_eq!(worker.ask(|_| 7).await.unwrap(), 7);
    }

    #[tokio::test]
    async fn a_panic_fails_one_request_only() {
        let worker = Worker::spawn("test", |_| Log::default());
        let failed = worker.ask(|log| log.entries[9]).await;
        assert_eq!(failed.unwrap_err().code, Error::internal_error().code);
        assert_eq!(worker.ask(|_| 7).await.unwrap(), 7);
    }
}
