//! Shares set-up between threads, and hands over each scene when it is full.
//!
//! Where parts and scenes end follows from the count of primitives alone, so the batches that are
//! shaded do not depend on the number of threads.

use super::clip::Outside;
use super::scene::{Part, Piece, Scene};
use super::setup::Setup;
use crate::fragment::FragmentStage;
use crate::stages::{Primitives, Vertices};
use crate::topology::Primitive;
use crate::workers::Workers;
use crate::{BoundShader, Counters, DrawError, State};

/// A scene has about this size, which bounds memory and suits the caches.
const SCENE_BYTES: usize = 2 << 20;
const PARTS: usize = 32;
const JOB_VERTICES: usize = 2048;

type Flush<'a> = dyn FnMut(&Scene) -> Result<(), DrawError> + 'a;

pub(crate) struct SceneBuilder<'a> {
    shader: &'a BoundShader,
    state: &'a State,
    fragment: &'a FragmentStage<'a>,
    workers: Workers<Setup<'a>>,
    scene: Scene,
    /// The primitives in the scene, and in a full part.
    count: usize,
    part_size: usize,
}

impl<'a> SceneBuilder<'a> {
    pub(crate) fn new(
        shader: &'a BoundShader,
        state: &'a State,
        fragment: &'a FragmentStage,
    ) -> Self {
        // A tall picture lets each piece be in many bins.
        let bins = fragment.layout.bands_per_layer() / 2;
        let bytes = size_of::<Piece>() + 4 * fragment.feeds.words() + bins;
        let (workers, part_size) = (Workers::new(false), (SCENE_BYTES / PARTS).div_ceil(bytes));
        SceneBuilder {
            shader,
            state,
            fragment,
            workers,
            scene: Scene::default(),
            count: 0,
            part_size,
        }
    }

    pub(crate) fn add(
        &mut self,
        vertices: &Vertices,
        primitives: &mut Primitives,
        flush: &mut Flush,
    ) -> Result<(), DrawError> {
        let SceneBuilder { shader, state, fragment, part_size, .. } = *self;
        let create = || Setup::new(shader, state, fragment);
        let mut outside: Vec<Outside> = vec![0; vertices.len() as usize];
        self.workers.run(
            outside.chunks_mut(JOB_VERTICES).enumerate(),
            create,
            |setup, (job, codes)| {
                for (index, code) in ((job * JOB_VERTICES) as u32..).zip(codes) {
                    *code = setup.classify(vertices.get(index));
                }
                Ok(())
            },
        )?;

        let mut primitives = primitives.peekable();
        while primitives.peek().is_some() {
            let most = primitives.size_hint().1.unwrap_or(usize::MAX).saturating_add(self.count);
            let (open, end) = (self.count / part_size, most.div_ceil(part_size).min(PARTS));
            let parts = &mut self.scene.parts;
            parts.resize_with(end.max(parts.len()), || Part::new(fragment.layout.band_count()));
            let jobs = parts[open..end].iter_mut().map(|part| {
                let room = part_size - self.count % part_size;
                let mut taken: Vec<Primitive> = Vec::with_capacity(room.min(most));
                taken.extend(primitives.by_ref().take(room));
                self.count += taken.len();
                (part, taken)
            });
            self.workers.run(jobs, create, |setup, (part, taken)| {
                setup.add(vertices, &outside, taken, part);
                Ok(())
            })?;
            if self.count == PARTS * part_size {
                flush(&self.scene)?;
                self.scene.parts.iter_mut().for_each(Part::clear);
                self.count = 0;
            }
        }
        Ok(())
    }

    pub(crate) fn finish(self, flush: &mut Flush) -> Result<Counters, DrawError> {
        flush(&self.scene)?;
        let mut sum = Counters::default();
        self.workers.states().for_each(|setup| sum += setup.counters);
        Ok(sum)
    }
}
