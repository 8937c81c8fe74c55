//! Carries out a script's commands.

mod draw;
mod probe;
mod resources;
mod settings;
mod surface;
mod textures;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use glsl_lens_base::{Code, Diagnostic, Severity, Span};
use glsl_lens_pipeline::{DrawError, Framebuffer, Program};
use glsl_lens_vm::{RunError, word_count};

use self::resources::Resources;
use self::settings::Settings;
pub(crate) use self::settings::{VIEWPORTS, orthographic};
use self::surface::Surface;
use self::textures::Textures;
use crate::command::{Color, Column, Command, ListCommand, Probe, Resource, Script, SurfaceChoice};
use crate::limits;

const DEFAULT_SIZE: [u32; 2] = [250, 250];
const DEFAULT_TOLERANCE: Color = [0.01; 4];

/// Why a command could not be carried out. It ends the script.
#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("{0}")]
    Command(String),
    #[error("{1}")]
    Elsewhere(Span, String),
    #[error(transparent)]
    Draw(#[from] DrawError),
}

impl Fault {
    fn new(message: impl ToString) -> Fault {
        Fault::Command(message.to_string())
    }

    fn at(self, line: Span) -> Diagnostic {
        let message = self.to_string();
        match self {
            Fault::Draw(DrawError::Run(RunError::EndlessLoop(keyword))) => {
                Diagnostic::error(Code::Runtime, keyword, message)
                    .with_related(line, "in this call")
            }
            Fault::Draw(_) => Diagnostic::error(Code::Runtime, line, message),
            Fault::Command(_) => Diagnostic::error(Code::Script, line, message),
            Fault::Elsewhere(span, _) => Diagnostic::error(Code::Script, span, message),
        }
    }
}

/// Counts the memory that a script asks for.
#[derive(Default)]
struct Budget(u64);

impl Budget {
    fn spend(&mut self, bytes: u64) -> Result<(), Fault> {
        self.0 = self.0.saturating_add(bytes);
        match self.0 <= limits::BYTES {
            true => Ok(()),
            false => Err(Fault::new("a script's textures and buffers may take at most 1 GiB")),
        }
    }
}

type Line<'a> = &'a (Span, Command<'a>);

/// The state of OpenGL, as far as scripts can change it.
struct Context<'a> {
    script: &'a Script<'a>,
    /// `None` after a link error.
    program: Option<Program>,
    settings: Settings,
    /// The values of attributes without an array.
    attributes: BTreeMap<&'a str, &'a Column<'a>>,
    resources: Resources,
    textures: Textures,
    budget: Budget,
    window: Rc<RefCell<Surface>>,
    draw_surface: Rc<RefCell<Surface>>,
    read_surface: Rc<RefCell<Surface>>,
    tolerance: Color,
    list: Vec<Line<'a>>,
    /// While the list is recorded, whether its commands also run.
    recording: Option<bool>,
    commands_run: usize,
    warnings: Vec<Diagnostic>,
    errors: Vec<Diagnostic>,
    picture: Option<Framebuffer>,
}

/// Returns the findings, and the picture at the first colour probe that failed.
pub(crate) fn commands(
    script: &Script,
    program: Option<Program>,
) -> (Vec<Diagnostic>, Option<Framebuffer>) {
    let (size, size_line) = script.requirements.size.unwrap_or((DEFAULT_SIZE, Span::default()));
    let window = match Surface::window(size) {
        Ok(window) => Rc::new(RefCell::new(window)),
        Err(fault) => return (vec![fault.at(size_line)], None),
    };
    let version = script.requirements.version;
    let is_es = version.is_some_and(|it| it.is_es());
    let is_core = version.is_some_and(|it| it.number >= 140) && !script.requirements.compatibility;
    let mut context = Context {
        script,
        program,
        settings: Settings::new(size, is_es),
        attributes: BTreeMap::new(),
        resources: Resources::default(),
        textures: Textures::new(is_es, is_core),
        budget: Budget::default(),
        draw_surface: window.clone(),
        read_surface: window.clone(),
        window,
        tolerance: DEFAULT_TOLERANCE,
        list: Vec::new(),
        recording: None,
        commands_run: 0,
        warnings: Vec::new(),
        errors: Vec::new(),
        picture: None,
    };
    for line in &script.commands {
        if let Err(fault) = context.step(line) {
            context.errors.push(fault.at(line.0));
            break;
        }
    }
    ([context.warnings, context.errors].concat(), context.picture)
}

fn linked(program: &mut Option<Program>) -> Result<&mut Program, Fault> {
    program.as_mut().ok_or_else(|| Fault::new("this needs a program, and the shaders do not link"))
}

impl<'a> Context<'a> {
    fn step(&mut self, line: Line<'a>) -> Result<(), Fault> {
        let is_recorded =
            !matches!(line.1, Command::List(_) | Command::Probe(_) | Command::Tolerance(_));
        if let Some(also_run) = self.recording.filter(|_| is_recorded) {
            self.list.push(line);
            if !also_run {
                return Ok(());
            }
        }
        self.execute(line)
    }

    fn execute(&mut self, (span, command): Line<'a>) -> Result<(), Fault> {
        self.commands_run += 1;
        if self.commands_run > limits::COMMANDS {
            let most = limits::COMMANDS;
            return Err(Fault::new(format!("a script may run at most {most} commands")));
        }
        match command {
            Command::Nothing | Command::ExpectLink(_) => {}
            Command::Set(setting) => {
                self.settings.apply(*setting, self.draw_surface.borrow().size())
            }
            Command::Clear => self.draw_surface.borrow_mut().change(|it| self.settings.clear(it)),
            Command::DrawRect(rect) => self.draw_rect(rect)?,
            &Command::DrawArrays { topology, first, count, instances } => {
                self.draw_arrays(topology, first..first.saturating_add(count), instances)?;
            }
            Command::Compute(groups) => self.bind()?.dispatch(*groups, &Default::default())?,
            Command::Attribute(value) => _ = self.attributes.insert(value.name, value),
            Command::Resource(resource) => {
                if matches!(resource, Resource::Uniform { ty, words, .. } if words.len() < word_count(*ty))
                {
                    let message = "too few numbers for this type; the rest are taken as 0";
                    self.report(Diagnostic::warning(Code::Script, *span, message))?;
                }
                self.resources.apply(resource, &mut self.program, &mut self.budget)?;
            }
            Command::Texture(it) => self.textures.apply(it, &mut self.budget)?,
            Command::Bind { draw, read, surface } => self.bind_surface(surface, *draw, *read)?,
            Command::Blit(filter) => {
                let source = self.read_surface.borrow_mut().read().clone();
                self.draw_surface.borrow_mut().change(|it| surface::blit(&source, it, *filter));
            }
            Command::Tolerance(tolerance) => self.tolerance = *tolerance,
            Command::Probe(probe) => self.probe(probe, *span)?,
            Command::List(ListCommand::Begin { also_run }) => {
                (self.list, self.recording) = (Vec::new(), Some(*also_run));
            }
            Command::List(ListCommand::End) => self.recording = None,
            Command::List(ListCommand::Delete) => self.list.clear(),
            Command::List(ListCommand::Call) => {
                self.list.clone().into_iter().try_for_each(|line| self.execute(line))?;
            }
        }
        Ok(())
    }

    /// The program, with all state and resources in its uniforms.
    fn bind(&mut self) -> Result<&Program, Fault> {
        let program = linked(&mut self.program)?;
        self.settings.bind(program);
        self.resources.bind(program);
        self.textures.bind(program, &self.resources.units);
        Ok(program)
    }

    fn bind_surface(
        &mut self,
        choice: &SurfaceChoice,
        draw: bool,
        read: bool,
    ) -> Result<(), Fault> {
        let surface = match Surface::new(choice, &self.textures)? {
            Some(surface) => Rc::new(RefCell::new(surface)),
            None => self.window.clone(),
        };
        if draw {
            self.draw_surface = surface.clone();
        }
        if read {
            self.read_surface = surface;
        }
        Ok(())
    }

    fn probe(&mut self, probe: &Probe, line: Span) -> Result<(), Fault> {
        let mut surface = self.read_surface.borrow_mut();
        let Some(mismatch) = probe::check(probe, surface.read(), &self.resources, self.tolerance)?
        else {
            return Ok(());
        };
        let only_warns = matches!(probe, Probe::Color { only_warns: true, .. });
        let severity = if only_warns { Severity::Warning } else { Severity::Error };
        let help = mismatch.help.into_iter().collect();
        if matches!(probe, Probe::Color { only_warns: false, .. }) {
            self.picture.get_or_insert_with(|| surface.read().clone());
        }
        drop(surface);
        self.report(Diagnostic {
            help,
            ..Diagnostic::new(severity, Code::Probe, line, mismatch.message)
        })
    }

    fn report(&mut self, finding: Diagnostic) -> Result<(), Fault> {
        let is_error = finding.is_error();
        let findings = if is_error { &mut self.errors } else { &mut self.warnings };
        if findings.len() < limits::FINDINGS {
            findings.push(finding);
        } else if is_error {
            let most = limits::FINDINGS;
            return Err(Fault::new(format!(
                "more than {most} probes failed, so the script ends here"
            )));
        }
        Ok(())
    }
}
