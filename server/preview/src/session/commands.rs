//! What each event does to a session. Nothing here draws.

use std::sync::Arc;
use std::time::Instant;

use glsl_lens_base::{FileId, Span};
use glsl_lens_scene::limits::MAX_SIDE;
use glsl_lens_scene::{
    FRAME_SECONDS, Finding, Mesh, MeshSource, Pattern, Picture, Shape, TextureSource,
};

use super::{SAVE_DELAY, Session};
use crate::hub::Event;
use crate::protocol::{Command, MAX_UPLOAD_BYTES, Toggle, Upload};

impl Session {
    pub(super) fn handle(&mut self, event: Event) {
        match event {
            Event::Command(command) => self.obey(command),
            Event::Upload(upload, bytes) => {
                self.upload_error = self.take_upload(upload, &bytes).err().map(Finding::new);
            }
            Event::Edited(workspace) => {
                self.workspace = *workspace;
                let is_current =
                    self.scene.as_ref().is_some_and(|it| it.is_current(&self.workspace));
                if !is_current || !self.load_errors.is_empty() {
                    self.reload();
                }
            }
            Event::Saved(paths) => {
                paths.iter().for_each(|path| self.workspace.file_changed(path));
                self.stale.scene.get_or_insert(Instant::now() + SAVE_DELAY);
            }
            Event::Joined => self.pages += 1,
            Event::Left => {
                self.pages -= 1;
                if self.pages == 0 {
                    // There is no other way left to take the values out of the editor.
                    self.obey(Command::Inspect(None));
                }
            }
            Event::Taken => self.is_frame_taken = true,
            Event::Stop => {}
        }
    }

    fn obey(&mut self, command: Command) {
        let view = &mut self.view;
        match command {
            Command::Ack => return,
            Command::Date(date) => return self.clock.set_date(date),
            Command::Rate(rate) => return view.rate = rate.clamp(1, 240),
            Command::Reveal([file, start, end]) => {
                return self.reveal(Span::new(FileId(file), start, end));
            }
            Command::Playing(playing) => {
                view.playing = playing;
                return self.clock.resume();
            }
            Command::Inspect(Some(pixel)) => {
                view.pixel = Some(pixel);
                view.playing &=
                    !self.scene.as_ref().is_some_and(|it| it.is_animated() || it.follows_mouse());
                return self.stale.inspection = true;
            }
            Command::Inspect(None) => {
                view.pixel = None;
                return self.show_inspection(None);
            }
            Command::Mesh(name) => {
                let shape = name.as_deref().and_then(Shape::from_name);
                self.setup.mesh = shape.map(MeshSource::Shape).or(self.first_setup.mesh.clone());
                self.shot.orbit = None;
                return self.reload();
            }
            Command::Texture(sampler, name) => {
                let pattern =
                    name.as_deref().and_then(Pattern::from_name).map(TextureSource::Pattern);
                match pattern.or(self.first_setup.textures.get(&sampler).cloned()) {
                    Some(source) => self.setup.textures.insert(sampler, source),
                    None => self.setup.textures.remove(&sampler),
                };
                return self.reload();
            }
            Command::Uniform(name, value) => {
                let Some(scene) = self.scene.as_mut().filter(|it| it.has_uniform(&name)) else {
                    return;
                };
                match value.or(self.first_setup.uniforms.get(&name).cloned()) {
                    Some(value) => self.setup.uniforms.insert(name, value),
                    None => self.setup.uniforms.remove(&name),
                };
                scene.set_uniforms(&self.setup);
            }
            Command::Restart => {
                (self.shot.time, self.shot.frame) = (0.0, 0);
                self.scene.iter_mut().for_each(|scene| scene.clear_buffers());
                self.clock.resume();
            }
            Command::Step => {
                view.playing = false;
                self.step(FRAME_SECONDS);
            }
            Command::Save => self.wants_save = true,
            Command::Seek(time) => self.shot.time = time,
            Command::Resize { size, fit } => self.resize(size, fit),
            Command::Pass(pass) => view.pass = pass,
            Command::Toggle(Toggle::Alpha, on) => view.alpha = on,
            Command::Toggle(Toggle::Highlight, on) => view.highlight = on,
            Command::Toggle(Toggle::Wireframe, on) => view.wireframe = on,
            Command::Toggle(Toggle::Cull, on) => view.cull = on,
            Command::Toggle(Toggle::Depth, on) => view.depth = on,
            Command::Toggle(Toggle::Multisample, on) => view.multisample = on,
            Command::Mouse { position, down } => {
                self.shot.mouse.move_to(position, down);
                // A passing pointer is no reason to wait for an endless loop again.
                if !self.draw_errors.is_empty() {
                    return;
                }
            }
            Command::Orbit(orbit) => self.shot.orbit = orbit,
            Command::Watch(watch) => view.watch = watch,
        }
        self.upload_error = None;
        self.touch();
    }

    fn reload(&mut self) {
        self.upload_error = None;
        self.stale.scene = Some(Instant::now());
    }

    /// Goes on to the next frame.
    pub(super) fn step(&mut self, seconds: f64) {
        // A frame that was not finished has nothing for the next one to build on.
        if self.scene.as_mut().is_some_and(|scene| scene.advance()) {
            self.shot.advance(seconds);
        }
        self.shot.date = self.clock.date();
        self.touch();
    }

    pub(super) fn resize(&mut self, size: [u32; 2], fit: bool) {
        let (old, size) = (self.view.size, size.map(|side| side.clamp(1, MAX_SIDE)));
        let scale = |axis: usize| f64::from(size[axis]) / f64::from(old[axis]);
        let follow = |pixel: [u32; 2]| {
            [0, 1].map(|axis| ((f64::from(pixel[axis]) + 0.5) * scale(axis)) as u32)
        };
        self.view.pixel = self.view.pixel.map(follow);
        self.frame_cost = self.frame_cost.map(|cost| cost.mul_f64(scale(0) * scale(1)));
        (self.view.size, self.view.fit) = (size, fit);
    }

    fn reveal(&self, span: Span) {
        let shown = self.load_errors.iter().filter_map(|error| error.place.clone());
        let place =
            { shown }.find(|place| place.span == span).or_else(|| self.scene.as_ref()?.place(span));
        if let (Some(editor), Some(place)) = (&self.editor, place) {
            editor.reveal(&place);
        }
    }

    fn take_upload(&mut self, upload: Upload, bytes: &[u8]) -> Result<(), String> {
        let Upload { sampler, name, too_large } = upload;
        if too_large {
            let limit = MAX_UPLOAD_BYTES >> 20;
            return Err(format!(
                "`{name}` is larger than {limit} MiB. Name it in glsl-lens.toml instead"
            ));
        }
        match sampler {
            None => {
                let mesh = Mesh::decode(&name, bytes).map_err(|error| error.to_string())?;
                self.setup.mesh = Some(MeshSource::Loaded(name, Arc::new(mesh)));
                self.shot.orbit = None;
            }
            Some(sampler) => {
                let picture = Picture::decode(&name, bytes).map_err(|error| error.to_string())?;
                self.setup.textures.insert(sampler, TextureSource::Loaded(name, Arc::new(picture)));
            }
        }
        self.reload();
        Ok(())
    }
}
