//! Passes, and the buffers between them and between frames.

use std::sync::Arc;

use glsl_lens_base::{FileId, SourceKind, Sources, Span};
use glsl_lens_pipeline::{Counters, Framebuffer, FramebufferLayout};
use glsl_lens_project::Workspace;
use glsl_lens_vm::{Backend, Cancel, Format, Texels, Texture, TextureKind};

use crate::limits::{MAX_SAMPLES, MAX_SIDE};
use crate::names::Supply;
use crate::pass::{Build, Feed, Loader, Pass, Role, program_files};
use crate::place::Places;
use crate::{
    Assets, Inspection, Picture, Pixels, Place, SceneError, Setup, Shot, parse_size, plan,
};

#[derive(Debug)]
pub struct Scene {
    /// The picture's own comes last.
    pub(crate) passes: Vec<Pass>,
    /// One for each pass.
    outputs: Vec<Output>,
    sources: Sources,
    size: Option<[u32; 2]>,
    samples: u32,
    warnings: Vec<String>,
    /// Whether every pass has been drawn for this frame.
    is_drawn: bool,
}

#[derive(Debug, Default)]
struct Output {
    /// Whether some pass reads it, and whether one does so with mipmaps.
    is_read: bool,
    needs_mipmaps: bool,
    target: Option<Framebuffer>,
    counters: Counters,
    /// Kept apart, so that a frame can be drawn again without moving a simulation on.
    last_frame: Option<Arc<Texture>>,
    this_frame: Option<Arc<Texture>>,
}

impl Scene {
    /// Call it on a deep stack.
    pub fn load(
        workspace: &Workspace,
        files: &[FileId],
        setup: &Setup,
        assets: &mut Assets,
    ) -> Result<Scene, SceneError> {
        Backend::from_environment().map_err(SceneError::Setup)?;
        assets.begin_load();
        let files = &program_files(workspace, files, setup.guess_partners);
        let mut warnings = Vec::new();
        let passes =
            plan::passes(&mut Loader { workspace, files, setup, assets, warnings: &mut warnings })?;
        assets.forget_unwanted();

        let mut sources = Sources::default();
        passes
            .iter()
            .flat_map(|it| it.shaders.sources.iter())
            .for_each(|it| sources.insert(it.clone()));
        let output = |pass: &Pass| {
            let channels = passes.iter().flat_map(|it| &it.channels);
            let mut readers =
                channels.filter(|it| matches!(&it.feed, Feed::Pass(role) if *role == pass.role));
            let is_read = readers.clone().next().is_some();
            Output {
                is_read,
                needs_mipmaps: readers.any(|it| it.sampling.mipmap.is_some()),
                ..Output::default()
            }
        };
        let outputs = passes.iter().map(output).collect();
        let settings = passes.last().map(|it| it.shaders.settings().preview).unwrap_or_default();
        let size =
            settings.size.as_deref().map(parse_size).transpose().map_err(SceneError::Setup)?;
        let (size, samples) =
            (setup.size.or(size), setup.samples.or(settings.samples).unwrap_or(1));
        Ok(Scene { passes, outputs, sources, size, samples, warnings, is_drawn: false })
    }

    /// The size that the setup or the settings ask for.
    pub fn size(&self) -> Option<[u32; 2]> {
        self.size
    }

    pub fn samples(&self) -> u32 {
        self.samples
    }

    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    pub fn place(&self, span: Span) -> Option<Place> {
        Places::new(&self.sources).find(span)
    }

    pub fn pass_count(&self) -> usize {
        self.passes.len()
    }

    /// Whether the texts and settings that it was loaded from are still those of the workspace.
    pub fn is_current(&self, workspace: &Workspace) -> bool {
        let mut files = self.sources.iter().filter(|file| file.kind == SourceKind::User);
        let mut roots = self.passes.iter().flat_map(|pass| &pass.shaders.roots);
        files.all(|file| workspace.text(file.id).is_ok_and(|text| text == file.text))
            && roots.all(|(file, settings)| workspace.settings(*file) == *settings)
    }

    pub(crate) fn supplies(&self) -> impl Iterator<Item = Supply> {
        self.passes.iter().flat_map(|pass| pass.uniforms.supplies())
    }

    /// Whether a pass reads a frame before this one.
    pub fn has_feedback(&self) -> bool {
        self.passes.iter().enumerate().any(|(reader, pass)| {
            pass.channels
                .iter()
                .any(|it| matches!(&it.feed, Feed::Pass(role) if self.index_of(role) >= reader))
        })
    }

    pub fn is_animated(&self) -> bool {
        self.has_feedback() || self.supplies().any(Supply::follows_time)
    }

    pub fn follows_mouse(&self) -> bool {
        self.supplies().any(Supply::follows_mouse)
    }

    /// The smallest share of its size at which a draft is worth drawing.
    pub fn least_scale(&self) -> f64 {
        match self.passes.iter().all(|pass| pass.covers_picture) {
            _ if self.has_feedback() => 1.0,
            true => 0.125,
            // Vertices cost the same at any size.
            false => 0.5,
        }
    }

    pub fn set_uniforms(&mut self, setup: &Setup) {
        self.passes.iter_mut().for_each(|pass| pass.choose_uniforms(setup));
    }

    /// Carries a simulation on through an edit.
    pub fn keep_buffers(&mut self, old: Scene) {
        for (pass, old) in old.passes.iter().zip(old.outputs) {
            if let Some(output) = self
                .outputs
                .get_mut(self.passes.iter().take_while(|it| it.role != pass.role).count())
            {
                (output.last_frame, output.target) = (old.last_frame, old.target);
            }
        }
    }

    pub fn clear_buffers(&mut self) {
        self.outputs.iter_mut().for_each(|output| output.last_frame = None);
        self.is_drawn = false;
    }

    /// Makes the frame that was drawn the last frame. Says whether there was one.
    pub fn advance(&mut self) -> bool {
        if self.is_drawn {
            self.outputs.iter_mut().for_each(|output| output.last_frame = output.this_frame.take());
        }
        std::mem::take(&mut self.is_drawn)
    }

    fn index_of(&self, role: &Role) -> usize {
        self.passes.iter().take_while(|pass| pass.role != *role).count()
    }

    /// The index of the pass that a shot shows.
    pub(crate) fn shown(&self, shot: &Shot) -> usize {
        shot.pass.unwrap_or(usize::MAX).min(self.passes.len() - 1)
    }

    pub(crate) fn counters(&self, shot: &Shot) -> &Counters {
        &self.outputs[self.shown(shot)].counters
    }

    /// Draws on the current rayon pool.
    pub fn draw(&mut self, shot: &Shot, cancel: &Cancel) -> Result<(), SceneError> {
        self.is_drawn = false;
        self.check_size(shot)?;
        let shown = self.shown(shot);
        for index in 0..self.passes.len() {
            if self.outputs[index].is_read || index == shown && shot.watch.is_none() {
                self.draw_pass(index, Build::Plain, shot, cancel)?;
            }
        }
        if let Some(span) = shot.watch {
            self.draw_pass(shown, Build::Watched(span), shot, cancel)?;
        }
        self.is_drawn = true;
        Ok(())
    }

    fn check_size(&self, shot: &Shot) -> Result<(), SceneError> {
        let [width, height] = shot.size;
        let pixels = |pass: &Pass| pass.size(shot).map(u64::from).iter().product::<u64>();
        let problem = if width.min(height) == 0 || width.max(height) > MAX_SIDE {
            format!("each side takes 1 to {MAX_SIDE} pixels")
        } else if self.passes.iter().map(pixels).sum::<u64>() * u64::from(shot.samples)
            > MAX_SAMPLES
        {
            format!("all passes together may have {} million samples", MAX_SAMPLES / 1_000_000)
        } else {
            return Ok(());
        };
        Err(SceneError::Setup(format!("a picture of {width}x{height} is not possible: {problem}")))
    }

    fn layout(&self, index: usize, build: Build, shot: &Shot) -> FramebufferLayout {
        let pass = &self.passes[index];
        let is_buffer = self.outputs[index].is_read && build == Build::Plain;
        let format = match () {
            _ if is_buffer => pass.buffer_format(),
            _ if shot.floats => Format::Float,
            _ => Format::Rgba8,
        };
        let is_multisampled = index + 1 == self.passes.len() || !pass.covers_picture;
        pass.layout(shot, format, if is_multisampled { shot.samples } else { 1 })
    }

    fn draw_pass(
        &mut self,
        index: usize,
        build: Build,
        shot: &Shot,
        cancel: &Cancel,
    ) -> Result<(), SceneError> {
        let layout = self.layout(index, build, shot);
        let textures = self.textures(index, shot)?;
        let (pass, output) = (&mut self.passes[index], &mut self.outputs[index]);
        let bound = pass.bind(build, shot, &textures)?;
        let target = match output.target.take() {
            Some(target) if *target.layout() == layout => target,
            _ => Framebuffer::new(layout).map_err(setup_error)?,
        };
        let target = output.target.insert(target);
        output.counters = pass.draw(bound, shot, target, cancel)?;
        if output.is_read && build == Build::Plain {
            let texture = target.texture(0).map_err(setup_error)?;
            output.this_frame =
                Some(Arc::new(if output.needs_mipmaps { texture.with_mipmaps() } else { texture }));
        }
        Ok(())
    }

    /// What each channel of a pass reads: this frame of earlier passes, and else the last frame.
    pub(crate) fn textures(
        &self,
        reader: usize,
        shot: &Shot,
    ) -> Result<Vec<Arc<Texture>>, SceneError> {
        let read = |feed: &Feed| {
            let index = match feed {
                Feed::Texture(texture) => return Ok(texture.clone()),
                Feed::Pass(role) => self.index_of(role),
            };
            let Output { this_frame, last_frame, .. } = &self.outputs[index];
            if let Some(texture) = if index < reader { this_frame } else { last_frame } {
                return Ok(texture.clone());
            }
            let [width, height] = self.passes[index].size(shot);
            let zeros = vec![[0; 4]; width as usize * height as usize];
            Texture::new(TextureKind::D2, [width, height, 1], Texels::Rgba8(&zeros))
                .map(Arc::new)
                .map_err(setup_error)
        };
        self.passes[reader].channels.iter().map(|channel| read(&channel.feed)).collect()
    }

    /// What the last draw of this shot gave.
    pub fn picture(&self, shot: &Shot) -> Option<Picture> {
        let index = self.shown(shot);
        let target = self.outputs[index].target.as_ref()?;
        let [width, height] = target.layout().size;
        let is_upside_down = self.passes[index].shaders.is_vulkan();
        let pixels = if target.layout().colors[0] == Format::Integer {
            let as_byte = |bits: f32| (bits.to_bits() as i32).clamp(0, 255) as f32 / 255.0;
            let colors = target.floats(0).into_iter().map(|it| it.map(as_byte)).collect();
            Pixels::Floats(upright(colors, width, is_upside_down))
        } else if shot.floats {
            Pixels::Floats(upright(target.floats(0), width, is_upside_down))
        } else {
            Pixels::Bytes(upright(target.rgba8(0), width, is_upside_down))
        };
        Some(Picture { width, height, pixels })
    }

    /// Traces one pixel, counted from the bottom left. It draws no more than the pixel depends on.
    pub fn inspect(
        &mut self,
        shot: &Shot,
        pixel: [u32; 2],
        cancel: &Cancel,
    ) -> Result<Inspection, SceneError> {
        self.check_size(shot)?;
        let shown = self.shown(shot);
        for index in 0..shown {
            let size = self.outputs[index].this_frame.as_ref().and_then(|it| it.size(0));
            let is_fresh =
                self.is_drawn && size.is_some_and(|it| it[..2] == self.passes[index].size(shot));
            if self.outputs[index].is_read && !is_fresh {
                self.draw_pass(index, Build::Plain, shot, cancel)?;
            }
        }
        let layout = FramebufferLayout {
            colors: vec![Format::Rgba8],
            ..self.layout(shown, Build::Traced, shot)
        };
        let [x, y] = [0, 1].map(|axis| pixel[axis].min(layout.size[axis] - 1));
        let height = layout.size[1];
        let mut target = Framebuffer::new(layout).map_err(setup_error)?;
        let textures = self.textures(shown, shot)?;
        let pass = &mut self.passes[shown];
        let bound = pass.bind(Build::Traced, shot, &textures)?;
        let flipped_height = pass.shaders.is_vulkan().then_some(height);
        let line = flipped_height.map_or(y, |height| height - 1 - y);
        let run = pass.inspect(bound, shot, &mut target, [x, line], cancel)?;
        Ok(Inspection::new([x, y], run, pass, flipped_height, &self.sources))
    }
}

fn setup_error(error: impl ToString) -> SceneError {
    SceneError::Setup(error.to_string())
}

/// Vulkan's first line is the picture's top.
fn upright<T: Copy>(pixels: Vec<T>, width: u32, is_upside_down: bool) -> Vec<T> {
    if is_upside_down {
        pixels.rchunks(width as usize).flatten().copied().collect()
    } else {
        pixels
    }
}
