//! One live preview: its scene, what the user has chosen, and the loop that keeps the pages true.

mod clock;
mod commands;
mod drawing;
mod follow;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use glsl_lens_base::FileId;
use glsl_lens_project::Workspace;
use glsl_lens_scene::{Assets, Cancel, Finding, Pattern, Scene, SceneError, Setup, Shape, Shot};

use self::clock::Clock;
use crate::hub::{Event, Hub, Urgency, publish};
use crate::protocol::{Update, View};
use crate::watcher::Watcher;
use crate::{Editor, Options};

/// How long a change may wait for the next frame of a playing preview.
const LONGEST_WAIT: Duration = Duration::from_millis(20);
/// How often a playing preview traces the inspected pixel again.
const TRACE_INTERVAL: Duration = Duration::from_millis(500);
/// Editors save in several steps, and the file is empty after the first.
const SAVE_DELAY: Duration = Duration::from_millis(15);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Work {
    Load,
    /// Shows a change at the same moment.
    Redraw,
    /// Replaces a draft.
    Refine,
    NextFrame,
    Trace,
}

/// What is out of date.
#[derive(Debug, Default)]
struct Stale {
    /// From when on to load the scene again.
    scene: Option<Instant>,
    picture: bool,
    inspection: bool,
}

pub(crate) struct Session {
    hub: Arc<Hub>,
    editor: Option<Box<dyn Editor>>,
    watcher: Option<Watcher>,
    workspace: Workspace,
    files: Vec<FileId>,
    title: String,
    assets: Assets,
    /// What the flags said. A reset goes back to it.
    first_setup: Setup,
    setup: Setup,
    view: View,
    /// Holds the time, the mouse and the camera. The rest comes from `view` for each frame.
    shot: Shot,
    clock: Clock,
    /// The last one that loaded. It plays on while the text has errors.
    scene: Option<Scene>,
    load_errors: Vec<Finding>,
    /// While there are some, nothing is drawn until the user changes something.
    draw_errors: Vec<Finding>,
    upload_error: Option<Finding>,
    warnings: Vec<String>,
    stale: Stale,
    pages: usize,
    is_frame_taken: bool,
    wants_save: bool,
    /// What an exact frame takes, by the last one that was drawn.
    frame_cost: Option<Duration>,
    /// When to draw the exact picture, if the pages have a draft.
    refine_at: Option<Instant>,
    last_trace: Instant,
}

impl Session {
    pub(crate) fn new(hub: Arc<Hub>, workspace: Workspace, options: Options) -> Session {
        let Options { files, setup, editor, .. } = options;
        let name = files.first().map(|&file| workspace.name(file)).unwrap_or_default();
        let title =
            Path::new(&*name).file_name().unwrap_or_default().to_string_lossy().into_owned();
        let shot = Shot::default();
        let view = View {
            playing: true,
            size: shot.size,
            fit: true,
            rate: 60,
            depth: true,
            ..View::default()
        };
        Session {
            watcher: Watcher::new(hub.clone()).ok(),
            hub,
            editor,
            workspace,
            files,
            title,
            assets: Assets::default(),
            first_setup: setup.clone(),
            setup,
            view,
            shot,
            clock: Clock::new(),
            scene: None,
            load_errors: Vec::new(),
            draw_errors: Vec::new(),
            upload_error: None,
            warnings: Vec::new(),
            stale: Stale { scene: Some(Instant::now()), ..Stale::default() },
            pages: 0,
            is_frame_taken: false,
            wants_save: false,
            frame_cost: None,
            refine_at: None,
            last_trace: Instant::now(),
        }
    }

    pub(crate) fn run(mut self, events: &Receiver<Event>) {
        loop {
            let next = self.next_work();
            let is_refining = next.is_some_and(|(work, _)| work == Work::Refine);
            let cancel = self.hub.begin_work(if is_refining {
                Urgency::Continuous
            } else {
                Urgency::Discrete
            });
            let event = match next {
                Some((_, due)) => {
                    events.recv_timeout(due.saturating_duration_since(Instant::now())).ok()
                }
                None => Some(events.recv().unwrap_or(Event::Stop)),
            };
            let mut may_show = next.is_some_and(|(work, _)| event.is_none() && work == Work::Load);
            match (event, next) {
                (Some(first), _) => {
                    for event in std::iter::once(first).chain(events.try_iter()) {
                        may_show |= !matches!(event, Event::Taken);
                        if matches!(event, Event::Stop) {
                            return self.show_inspection(None);
                        }
                        self.handle(event);
                    }
                }
                (None, Some((work, _))) => may_show |= self.attempt(work, &cancel),
                (None, None) => {}
            }
            if may_show {
                self.show_status();
            }
        }
    }

    /// What to do next, and when. With nothing to do, the thread sleeps until an event comes.
    fn next_work(&self) -> Option<(Work, Instant)> {
        let now = Instant::now();
        if self.pages == 0 {
            return None;
        }
        if let Some(due) = self.stale.scene {
            return Some((Work::Load, due));
        }
        let scene = self.scene.as_ref()?;
        let has_failed = !self.draw_errors.is_empty();
        let is_moving = self.view.playing && scene.is_animated() && !has_failed;
        let trace = self.stale.inspection && self.view.pixel.is_some();
        let trace_due = if is_moving { self.last_trace + TRACE_INTERVAL } else { now };
        if is_moving && self.is_frame_taken && !self.wants_save {
            // Changes wait for the next frame, unless that is far off.
            let due = self.clock.next_frame(self.view.rate);
            return Some(match () {
                _ if trace && trace_due <= now => (Work::Trace, now),
                _ if self.stale.picture && due > now + LONGEST_WAIT => (Work::Redraw, now),
                _ => (Work::NextFrame, due),
            });
        }
        if self.stale.picture {
            Some((Work::Redraw, now))
        } else if trace && !is_moving {
            Some((Work::Trace, now))
        } else {
            self.refine_at.filter(|_| !is_moving && !has_failed).map(|it| (Work::Refine, it))
        }
    }

    /// Says whether the errors changed.
    fn attempt(&mut self, work: Work, cancel: &Cancel) -> bool {
        let result = catch_unwind(AssertUnwindSafe(|| match work {
            Work::Load => {
                self.load();
                Ok(())
            }
            Work::Trace => self.trace(cancel),
            Work::Redraw | Work::Refine | Work::NextFrame => self.draw(work, cancel),
        }));
        let errors = match result {
            Ok(Ok(())) if matches!(work, Work::Load | Work::Trace) => return false,
            Ok(Ok(())) => Vec::new(),
            Ok(Err(SceneError::Cancelled)) => return false,
            Ok(Err(error)) => error.findings(),
            Err(_) => vec![Finding::new("This is a bug in glsl-lens; please report it")],
        };
        if !errors.is_empty() {
            // The pixel's steps may still tell why a frame failed.
            self.stale = Stale { inspection: work != Work::Trace, ..Stale::default() };
            self.wants_save = false;
        }
        std::mem::replace(&mut self.draw_errors, errors) != self.draw_errors
    }

    fn load(&mut self) {
        self.stale.scene = None;
        match Scene::load(&self.workspace, &self.files, &self.setup, &mut self.assets) {
            Ok(mut scene) => {
                self.adopt_settings(&scene);
                let unfit = scene.check_setup(&self.first_setup).err();
                self.warnings = unfit.into_iter().chain(scene.warnings().iter().cloned()).collect();
                if let Some(old) = self.scene.take() {
                    self.view.watch = self
                        .view
                        .watch
                        .take()
                        .and_then(|watch| follow::watch(watch, old.sources(), scene.sources()));
                    scene.keep_buffers(old);
                }
                self.view.pass = self.view.pass.filter(|&pass| pass + 1 < scene.pass_count());
                self.scene = Some(scene);
                self.load_errors.clear();
                self.touch();
            }
            Err(error) => self.load_errors = error.findings(),
        }
        if let Some(watcher) = &mut self.watcher {
            watcher.watch(self.assets.files_read());
        }
    }

    /// The configured size and samples apply when they change, and otherwise the page's do.
    fn adopt_settings(&mut self, scene: &Scene) {
        let (old_size, old_samples) =
            self.scene.as_ref().map(|it| (it.size(), it.samples())).unzip();
        if let Some(size) = scene.size().filter(|&size| Some(size) != old_size.flatten()) {
            self.resize(size, false);
        }
        if Some(scene.samples()) != old_samples {
            self.view.multisample = scene.samples() > 1;
        }
    }

    /// Notes that the picture and the inspected values may have changed.
    fn touch(&mut self) {
        self.stale.picture = true;
        self.stale.inspection = true;
    }

    fn show_status(&self) {
        let errors =
            if self.load_errors.is_empty() { &self.draw_errors } else { &self.load_errors };
        // Until the first load, a page would be told of a size that the settings may yet change.
        if self.scene.is_none() && errors.is_empty() {
            return;
        }
        let outline = self.scene.as_ref().map(|scene| scene.outline(&self.shot));
        let status = Update::Status {
            title: &self.title,
            outline: outline.as_ref(),
            errors: self.upload_error.iter().chain(errors).take(50).collect(),
            warnings: &self.warnings,
            view: &self.view,
            shapes: Shape::ALL.map(Shape::name).into(),
            patterns: Pattern::ALL.map(Pattern::name).into(),
            has_editor: self.editor.is_some(),
        };
        publish(&self.hub.status, &status);
    }
}
