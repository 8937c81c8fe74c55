//! Finds the passes of a scene, and the order to draw them in.

use std::sync::Arc;

use crate::SceneError;
use crate::limits::MAX_PASSES;
use crate::pass::{Feed, Loader, Pass, Role, Shaders, Variant, isf_passes};

/// The picture's own pass comes last.
pub(crate) fn passes(loader: &mut Loader) -> Result<Vec<Pass>, SceneError> {
    let main = Role::of(loader.files.to_vec());
    let shaders = Arc::new(Shaders::read(
        loader.workspace,
        loader.files,
        None,
        loader.setup.embedded,
        loader.assets,
    )?);
    let isf_count = isf_passes(&shaders).len();
    let last = match isf_count.checked_sub(1) {
        Some(index) => main.with(Variant::Isf(index)),
        None if shaders.mentions("POSTPROCESSING") && shaders.mentions("u_scene") => {
            main.with(Variant::Define("POSTPROCESSING".to_owned()))
        }
        None => main.clone(),
    };

    let mut plan = Plan { loader, main: shaders, seen: Vec::new(), passes: Vec::new() };
    plan.visit(last)?;
    let picture = plan.passes.pop();
    // An ISF pass runs even if only a later one with the same target is read.
    (0..isf_count).try_for_each(|index| plan.visit(main.with(Variant::Isf(index))))?;
    let Plan { loader, mut passes, .. } = plan;
    if passes.iter().all(|pass| pass.role.rank(loader.workspace).is_some()) {
        passes.sort_by_key(|pass| pass.role.rank(loader.workspace));
    }
    passes.extend(picture);
    Ok(passes)
}

struct Plan<'a, 'b> {
    loader: &'a mut Loader<'b>,
    main: Arc<Shaders>,
    seen: Vec<Role>,
    passes: Vec<Pass>,
}

impl Plan<'_, '_> {
    /// Adds a pass after those that it reads. In a cycle, someone reads the frame before.
    fn visit(&mut self, role: Role) -> Result<(), SceneError> {
        if self.seen.contains(&role) {
            return Ok(());
        }
        if self.seen.len() == MAX_PASSES {
            return Err(SceneError::Setup(format!("the scene has more than {MAX_PASSES} passes")));
        }
        self.seen.push(role.clone());
        let Loader { workspace, files, setup, assets, .. } = self.loader;
        let shaders = match &role.variant {
            Variant::Define(name) => {
                Arc::new(Shaders::read(workspace, &role.files, Some(name), setup.embedded, assets)?)
            }
            _ if role.files == *files => self.main.clone(),
            _ => Arc::new(Shaders::read(workspace, &role.files, None, None, assets)?),
        };
        let pass = Pass::load(self.loader, role, shaders)?;
        for channel in &pass.channels {
            if let Feed::Pass(input) = &channel.feed {
                self.visit(input.clone())?;
            }
        }
        self.passes.push(pass);
        Ok(())
    }
}
