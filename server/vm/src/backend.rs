//! The choice of what runs the compiled code.

use glsl_lens_ir::Program;
use glsl_lens_machine::{Code, Interpreter, Isa};
use glsl_lens_native::{Native, Target};

const VARIABLE: &str = "GLSL_LENS_BACKEND";

/// All back ends give the same bits for whatever GLSL defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    Interpreter(Isa),
    Native(Target),
}

impl Backend {
    /// Those that this machine can run, the fastest last.
    pub fn available() -> Vec<Backend> {
        let interpreters = Isa::available().map(Backend::Interpreter);
        interpreters.chain(Target::available().map(Backend::Native)).collect()
    }

    /// As in `GLSL_LENS_BACKEND`.
    pub fn name(self) -> &'static str {
        match self {
            Backend::Interpreter(_) => "interpreter",
            Backend::Native(target) => target.name(),
        }
    }

    /// The one that `GLSL_LENS_BACKEND` names, or else the fastest that this machine has.
    pub fn from_environment() -> Result<Backend, String> {
        let wanted = std::env::var_os(VARIABLE).unwrap_or_default();
        Backend::named(&wanted.to_string_lossy())
    }

    /// The empty name stands for the fastest.
    fn named(wanted: &str) -> Result<Backend, String> {
        let available = Backend::available();
        let found = available.iter().rfind(|it| wanted.is_empty() || it.name() == wanted);
        found.copied().ok_or_else(|| {
            let mut names: Vec<&str> = available.iter().map(|it| it.name()).collect();
            names.dedup();
            format!("{VARIABLE} is `{wanted}`, but this machine has only: {}", names.join(", "))
        })
    }

    /// The vector instructions of the routines, and of whatever is interpreted.
    pub(crate) fn isa(self) -> Isa {
        match self {
            Backend::Interpreter(isa) => isa,
            Backend::Native(target) => target.isa(),
        }
    }

    pub(crate) fn is_forced_by_environment() -> bool {
        std::env::var_os(VARIABLE).is_some_and(|name| !name.is_empty())
    }

    /// Unless it is forced, native code leaves the largest programs to the interpreter.
    pub(crate) fn compile(
        self,
        program: &Program,
        is_forced: bool,
    ) -> Result<Box<dyn Code>, String> {
        if let Backend::Native(target) = self
            && (is_forced || Native::pays_for(program))
        {
            match Native::new(program, target) {
                Some(native) => return Ok(Box::new(native)),
                None if is_forced => {
                    let name = self.name();
                    return Err(format!("the shader is too large for `{name}`: unset {VARIABLE}"));
                }
                None => {}
            }
        }
        Ok(Box::new(Interpreter::new(program, self.isa())))
    }
}

#[cfg(test)]
mod tests {
    use glsl_lens_ir::{Builder, Inst, Op, Value};

    use super::*;

    #[test]
    fn forced_native_code_does_not_give_way_to_the_interpreter() {
        let sine = |before: u32| Inst::Op(Op::Sin, [Value(before), Value::NONE, Value::NONE]);
        let mut program = Builder::default().finish();
        program.insts.push(Inst::Input(0));
        program.insts.extend((3..200_000).map(sine));
        for backend in Target::available().map(Backend::Native) {
            assert!(backend.compile(&program, false).is_ok());
            assert!(backend.compile(&program, true).is_err_and(|it| it.contains(VARIABLE)));
        }
    }

    #[test]
    fn an_unknown_name_lists_the_known_ones() {
        assert_eq!(Backend::named("interpreter").unwrap().name(), "interpreter");
        let message = Backend::named("neon").unwrap_err();
        assert!(message.contains("`neon`") && message.contains("interpreter"), "{message}");
    }
}
