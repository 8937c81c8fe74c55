//! Recent analyses, kept until something that they read changes.

use std::sync::{Arc, Mutex};

use glsl_lens_base::FileId;

use rustc_hash::FxHashMap;

use crate::analyzer::History;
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
    history: History,
    /// What the history's analysis was made from.
    basis: Option<(Arc<Setup>, Readings)>,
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
        if let (Some(analysis), Some((setup, readings))) = (&slot.history.analysis, &slot.basis)
            && Arc::ptr_eq(setup, &workspace.setup)
            && readings.still_hold(workspace)
        {
            return Ok(analysis.clone());
        }
        let mut reader = Reader::new(workspace);
        let analysis = Arc::new(analyzer::analyze(&mut reader, file, None, &mut slot.history)?);
        lock(&self.probed).insert(file, analysis.probed.clone());
        slot.history.analysis = Some(analysis.clone());
        slot.basis = Some((workspace.setup.clone(), reader.readings));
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
