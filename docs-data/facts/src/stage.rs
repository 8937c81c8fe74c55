//! Shader stages, and sets of them.

/// In pipeline order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Stage {
    Vertex,
    TessControl,
    TessEvaluation,
    Geometry,
    Task,
    Mesh,
    Fragment,
    Compute,
    RayGeneration,
    Intersection,
    AnyHit,
    ClosestHit,
    Miss,
    Callable,
}

/// Each stage with its file suffix and its name in prose, in the order of [`Stage`].
const STAGES: [(Stage, &str, &str); 14] = [
    (Stage::Vertex, "vert", "vertex"),
    (Stage::TessControl, "tesc", "tessellation control"),
    (Stage::TessEvaluation, "tese", "tessellation evaluation"),
    (Stage::Geometry, "geom", "geometry"),
    (Stage::Task, "task", "task"),
    (Stage::Mesh, "mesh", "mesh"),
    (Stage::Fragment, "frag", "fragment"),
    (Stage::Compute, "comp", "compute"),
    (Stage::RayGeneration, "rgen", "ray generation"),
    (Stage::Intersection, "rint", "intersection"),
    (Stage::AnyHit, "rahit", "any-hit"),
    (Stage::ClosestHit, "rchit", "closest-hit"),
    (Stage::Miss, "rmiss", "miss"),
    (Stage::Callable, "rcall", "callable"),
];

impl Stage {
    pub fn all() -> impl Iterator<Item = Stage> {
        STAGES.iter().map(|row| row.0)
    }

    /// As in a file suffix: `vert`.
    pub fn short_name(self) -> &'static str {
        STAGES[self as usize].1
    }

    /// As in prose: `tessellation control`.
    pub fn name(self) -> &'static str {
        STAGES[self as usize].2
    }

    /// Reads a short or a long name, whatever its case and separators.
    pub fn from_name(name: &str) -> Option<Stage> {
        let letters = |text: &str| -> String {
            text.chars().filter(char::is_ascii_alphabetic).collect::<String>().to_lowercase()
        };
        match letters(name).as_str() {
            "tesscontrol" => Some(Stage::TessControl),
            "tesseval" | "tessevaluation" => Some(Stage::TessEvaluation),
            "raygen" => Some(Stage::RayGeneration),
            name => Stage::all().find(|it| it.short_name() == name || letters(it.name()) == name),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Stages(pub(crate) u16);

impl Stages {
    pub const NONE: Stages = Stages(0);
    pub const ALL: Stages = Stages((1 << STAGES.len()) - 1);

    pub fn contains(self, stage: Stage) -> bool {
        self.0 & (1 << stage as u16) != 0
    }

    pub fn is_empty(self) -> bool {
        self == Stages::NONE
    }

    pub fn union(self, other: Stages) -> Stages {
        Stages(self.0 | other.0)
    }

    pub fn intersection(self, other: Stages) -> Stages {
        Stages(self.0 & other.0)
    }

    pub fn iter(self) -> impl Iterator<Item = Stage> {
        Stage::all().filter(move |&stage| self.contains(stage))
    }
}

impl FromIterator<Stage> for Stages {
    fn from_iter<I: IntoIterator<Item = Stage>>(stages: I) -> Stages {
        Stages(stages.into_iter().fold(0, |bits, stage| bits | 1 << stage as u16))
    }
}
