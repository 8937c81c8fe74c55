//! Recent analyses, kept until something that they read changes.

use std::sync::{Arc, Mutex};

use glsl_lens_base::FileId;
use glsl_lens_syntax::ParseCache;
use rustc_hash::FxHashMap;

use crate::files::lock;
use crate::reader::{Reader, Readings};
use crate::workspace::Setup;
use crate::{FileAnalysis, ReadError, Workspace, analyzer};

/// How many files keep their analysis.
const CAPACITY: usize = 24;

#[derive(Default)]
pub(crate) struct Memos {
    /// The most recently used comes last.
    slots: Mutex<Vec<(FileId, Arc<Mutex<Slot>>)>>,
    /// Apart from the slots, so that asking never waits for an analysis and outlives eviction.
    probed: Mutex<FxHashMap<FileId, Vec<FileId>>>,
}

#[derive(Default)]
struct Slot {
    last: Option<Memo>,
    parse_caches: Vec<ParseCache>,
}

struct Memo {
    analysis: Arc<FileAnalysis>,
    setup: Arc<Setup>,
    readings: Readings,
}

impl Memos {
    pub(crate) fn analyze(
        &self,
        workspace: &Workspace,
        file: FileId,
    ) -> Result<Arc<FileAnalysis>, ReadError> {
        // A file that does not exist must not take another's slot.
        workspace.read(file)?;
        // A second caller waits here, and then finds the first one's result.
        let slot = self.slot(file);
        let mut slot = lock(&slot);
        slot.last.take_if(|memo| {
            !Arc::ptr_eq(&memo.setup, &workspace.setup) || !memo.readings.still_hold(workspace)
        });
        if let Some(memo) = &slot.last {
            return Ok(memo.analysis.clone());
        }
        let mut reader = Reader::new(workspace);
        let analysis =
            Arc::new(analyzer::analyze(&mut reader, file, None, &mut slot.parse_caches)?);
        lock(&self.probed).insert(file, analysis.probed.clone());
        let (setup, readings) = (workspace.setup.clone(), reader.readings);
        slot.last = Some(Memo { analysis: analysis.clone(), setup, readings });
        Ok(analysis)
    }

    fn slot(&self, file: FileId) -> Arc<Mutex<Slot>> {
        let mut slots = lock(&self.slots);
        let known = slots.iter().position(|(id, _)| *id == file);
        let slot = known.map(|at| slots.remove(at).1).unwrap_or_default();
        slots.push((file, slot.clone()));
        if slots.len() > CAPACITY {
            slots.remove(0);
        }
        slot
    }

    pub(crate) fn probed(&self, file: FileId) -> Option<Vec<FileId>> {
        lock(&self.probed).get(&file).cloned()
    }

    pub(crate) fn forget(&self, file: FileId) {
        lock(&self.slots).retain(|(id, _)| *id != file);
    }
}

impl std::fmt::Debug for Memos {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Memos").finish_non_exhaustive()
    }
}
