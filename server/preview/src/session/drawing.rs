//! Frames and traces for the pages.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glsl_lens_base::{FileId, Span};
use glsl_lens_scene::{Cancel, Inspection, Picture, Pixels, SceneError, Shot};

use super::{Session, Work};
use crate::hub::publish;
use crate::paint::{count_non_finite, paint};
use crate::protocol::{Frame, Scale, Update};

/// A frame that takes longer is drawn as a smaller draft while things move.
const SLOWEST_FRAME: Duration = Duration::from_millis(50);
/// The same for the answer to an edit or a drag.
const SLOWEST_ANSWER: Duration = Duration::from_millis(80);
/// How long things must be still before a slow shader's draft is replaced by the exact picture.
const REST: Duration = Duration::from_millis(150);

impl Session {
    fn exact_shot(&self) -> Shot {
        let view = &self.view;
        let watch =
            view.watch.as_ref().map(|it| Span::new(FileId(it.span[0]), it.span[1], it.span[2]));
        Shot {
            size: view.size,
            samples: if view.multisample { 4 } else { 1 },
            wireframe: view.wireframe,
            cull: view.cull,
            depth_test: view.depth,
            pass: view.pass,
            watch,
            floats: true,
            ..self.shot.clone()
        }
    }

    /// The share of the width and the height to draw, in eighths so that it does not flicker.
    fn draft_scale(&self, work: Work, least: f64) -> f64 {
        let budget = match work {
            _ if self.wants_save => return 1.0,
            Work::NextFrame => SLOWEST_FRAME.max(Duration::from_secs(1) / self.view.rate),
            Work::Redraw => SLOWEST_ANSWER,
            _ => return 1.0,
        };
        let scale = self.frame_cost.map_or(0.25, |cost| budget.div_duration_f64(cost).sqrt());
        ((scale * 8.0).floor() / 8.0).clamp(least, 1.0)
    }

    pub(super) fn draw(&mut self, work: Work, cancel: &Cancel) -> Result<(), SceneError> {
        if work == Work::NextFrame {
            let seconds = self.clock.tick(self.view.rate);
            self.step(seconds);
        }
        let exact = self.exact_shot();
        let scale = self.draft_scale(work, self.scene.as_ref().map_or(1.0, |it| it.least_scale()));
        let shot = exact.scaled(scale);
        let Some(scene) = &mut self.scene else { return Ok(()) };

        let started = Instant::now();
        scene.draw(&shot, cancel)?;
        let elapsed = started.elapsed();
        let Some(ref picture @ Picture { width, height, pixels: Pixels::Floats(ref colors) }) =
            scene.picture(&shot)
        else {
            return Ok(());
        };
        let color_scale = shot.watch.map(|_| Scale::fitting(colors));
        let frame = Frame {
            width,
            height,
            size: if scale < 1.0 { exact.size } else { [width, height] },
            time: shot.time,
            milliseconds: elapsed.as_secs_f64() * 1e3,
            // A draft may have missed what little there is to see, so wait if a better one follows.
            blank: (shot.watch.is_none() && (scale == 1.0 || work == Work::NextFrame))
                .then(|| scene.why_blank(&shot, picture))
                .flatten(),
            non_finite: count_non_finite(colors, width).map(|mut found| {
                found.example = found.example.map(|it| ((f64::from(it) + 0.5) / scale) as u32);
                found
            }),
            scale: color_scale,
            save: std::mem::take(&mut self.wants_save),
        };
        self.hub
            .frame
            .send_replace(frame.encode(&paint(colors, width, &self.view, color_scale)).into());

        let cost = elapsed.div_f64(scale * scale).max(Duration::from_micros(1));
        let rest = if cost > SLOWEST_ANSWER { REST } else { Duration::ZERO };
        self.frame_cost = Some(cost);
        self.refine_at = (scale < 1.0).then(|| Instant::now() + rest);
        self.shot.mouse.settle();
        self.is_frame_taken = false;
        self.stale.picture = false;
        Ok(())
    }

    pub(super) fn trace(&mut self, cancel: &Cancel) -> Result<(), SceneError> {
        let shot = self.exact_shot();
        let (Some(scene), Some(pixel)) = (&mut self.scene, self.view.pixel) else { return Ok(()) };
        let inspection = scene.inspect(&shot, pixel, cancel)?;
        self.show_inspection(Some(inspection));
        self.stale.inspection = false;
        self.last_trace = Instant::now();
        Ok(())
    }

    pub(super) fn show_inspection(&self, inspection: Option<Inspection>) {
        publish(&self.hub.inspection, &Update::Inspection(inspection.as_ref()));
        if let Some(editor) = &self.editor {
            editor.inspected(inspection.map(Arc::new));
        }
    }
}
