//! The `storage` and `sem` arguments of atomic operations and barriers.

use glsl_lens_base::Code;
use glsl_lens_facts::{self as facts, Overload};

use crate::check::Checker;
use crate::hir::ExprId;

/// The value of a `gl_Semantics…` constant.
fn flag(name: &str) -> i64 {
    facts::limit(&format!("gl_Semantics{name}")).unwrap_or(0)
}

/// Whether a value is made of the built-in constants with this prefix.
fn is_made_of(value: i64, prefix: &str) -> bool {
    let constants = facts::all_variables().iter().filter(|it| it.name.starts_with(prefix));
    constants.filter_map(|it| facts::limit(it.name)).fold(value, |rest, bits| rest & !bits) == 0
}

/// What is wrong with one pair of storage classes and semantics.
fn fault(function: &str, parameter: &str, storage: i64, semantics: i64) -> Option<&'static str> {
    let has = |name: &str| semantics & flag(name) != 0;
    let orders = ["Acquire", "Release", "AcquireRelease"].into_iter().filter(|it| has(it)).count();
    let (acquires, releases) =
        (has("Acquire") || has("AcquireRelease"), has("Release") || has("AcquireRelease"));
    let is_barrier = function.ends_with("Barrier");
    let faults = [
        (
            !is_made_of(semantics, "gl_Semantics"),
            "the semantics must be made of `gl_Semantics…` constants",
        ),
        (
            !is_made_of(storage, "gl_StorageSemantics"),
            "the storage must be made of `gl_StorageSemantics…` constants",
        ),
        (orders > 1, "to acquire and release, write `gl_SemanticsAcquireRelease` alone"),
        (acquires && function.ends_with("Store"), "a store cannot acquire"),
        (releases && function.ends_with("Load"), "a load cannot release"),
        (
            releases && parameter == "semUnequal",
            "a failed comparison stores nothing, so it cannot release",
        ),
        (orders == 0 && function == "memoryBarrier", "`memoryBarrier` must acquire or release"),
        (
            is_barrier && semantics != 0 && storage == 0,
            "a barrier with semantics needs a storage class",
        ),
        (is_barrier && has("Volatile"), "a barrier cannot be `gl_SemanticsVolatile`"),
        (
            has("MakeAvailable") && !releases,
            "`gl_SemanticsMakeAvailable` needs semantics that release",
        ),
        (has("MakeVisible") && !acquires, "`gl_SemanticsMakeVisible` needs semantics that acquire"),
    ];
    faults.into_iter().find(|it| it.0).map(|it| it.1)
}

impl Checker<'_> {
    pub(super) fn check_memory_semantics(&mut self, overload: &Overload, arguments: &[ExprId]) {
        let mut was_volatile: Option<bool> = None;
        // Each `sem…` parameter follows its `storage…`.
        for (parameter, pair) in overload.parameters.iter().skip(1).zip(arguments.windows(2)) {
            if !parameter.name.starts_with("sem") {
                continue;
            }
            let value = |expr: ExprId| {
                Some(
                    self.module
                        .value(expr)
                        .filter(|_| !self.is_specialized(expr))?
                        .first()?
                        .to_i128() as i64,
                )
            };
            let (Some(storage), Some(semantics)) = (value(pair[0]), value(pair[1])) else {
                continue;
            };
            let is_volatile = semantics & flag("Volatile") != 0;
            let differs = was_volatile.replace(is_volatile) == Some(!is_volatile);
            let fault = fault(overload.name, parameter.name, storage, semantics)
                .or(differs.then_some("both semantics must be `gl_SemanticsVolatile`, or neither"));
            if let Some(message) = fault {
                self.error(Code::BuiltinUsage, self.module[pair[1]].span, message);
            }
        }
    }
}
