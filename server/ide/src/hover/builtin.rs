//! The language's own names: first what holds in this stage and version, then the reference page.

use glsl_lens_facts as facts;
use glsl_lens_facts::{
    Availability, BuiltinType, Dialect, Extension, Interface, KeywordKind, Overload, Role, Stage,
    Stages, Subject, Variable,
};
use glsl_lens_manual as manual;
use glsl_lens_manual::{Kind, PageIndex};

use super::versions;
use crate::cursor::Cursor;
use crate::markdown::{Markdown, inline_code, listed, sentence};

/// More signatures than this push the description out of sight. Signature help has all.
const MAX_SIGNATURES: usize = 8;

/// The place that a built-in is explained for.
pub(crate) struct Here<'a> {
    dialect: Dialect,
    pages: &'a PageIndex,
}

/// The part of a hover that comes before the page.
struct Lead {
    kind: Kind,
    declarations: Vec<String>,
    status: String,
    /// Goes after the page, where its length does no harm.
    overloads: Vec<String>,
}

impl<'a> Here<'a> {
    pub(crate) fn new(cursor: &Cursor<'_>, pages: &'a PageIndex) -> Here<'a> {
        Here { dialect: cursor.dialect(), pages }
    }

    /// `overload` is the one that a call resolves to.
    pub(crate) fn page(&self, name: &str, overload: Option<&Overload>) -> Option<String> {
        let keyword_here =
            facts::keyword(name).is_some_and(|it| it.availability.allows(&self.dialect));
        let lead = (self.variable(name))
            .or_else(|| {
                self.function(name, overload).filter(|_| overload.is_some() || !keyword_here)
            })
            .or_else(|| self.keyword(name))
            .or_else(|| {
                let entry = manual::entries(name).find(|it| it.kind() != Kind::Layout)?;
                Some(Lead::new(entry.kind(), entry.declarations(), String::new()))
            });
        match lead {
            Some(lead) => Some(self.assemble(name, lead)),
            None => Extension::from_name(name).map(|extension| self.extension_page(extension)),
        }
    }

    /// For a name after a dot that the checker did not resolve.
    pub(crate) fn member_page(&self, name: &str) -> Option<String> {
        Some(self.assemble(name, self.variable(name)?))
    }

    pub(crate) fn layout_page(&self, name: &str) -> Option<String> {
        let layout = facts::layout_name(name)?;
        let mut places: Vec<(Interface, Vec<&str>)> = Vec::new();
        for it in layout.uses.iter().filter(|it| it.availability.allows(&self.dialect)) {
            match places.iter_mut().find(|place| place.0 == it.interface) {
                Some(place) => place.1.push(subject_name(it.subject)),
                None => places.push((it.interface, vec![subject_name(it.subject)])),
            }
        }
        let places: Vec<String> = (places.into_iter())
            .map(|(interface, subjects)| {
                format!("{} {}", interface_name(interface), listed(subjects, "and"))
            })
            .collect();
        let status = match places.is_empty() {
            true => self.absence(layout.uses.iter().map(|it| it.availability)),
            false => format!("{} it goes on {}.", self.opening(), places.join("; ")),
        };
        let value = if layout.takes_value { " = N" } else { "" };
        let declaration = format!("layout({}{value})", layout.name);
        Some(self.assemble(layout.name, Lead::new(Kind::Layout, vec![declaration], status)))
    }

    pub(crate) fn extension_page(&self, extension: Extension) -> String {
        let mut markdown = Markdown::default();
        markdown.code(&format!("#extension {extension} : enable"));
        if !self.allows(extension.availability()) {
            markdown.push(self.absence([extension.availability()]));
        }
        let (mut without, mut with) = (self.dialect, self.dialect);
        without.extensions.remove(extension);
        with.extensions.enable(extension);
        let is_added = |it: &Availability| it.allows(&with) && !it.allows(&without);
        let variables = facts::all_variables().iter().map(|it| (it.name, it.availability));
        let functions =
            facts::function_names().flat_map(facts::overloads).map(|it| (it.name, it.availability));
        let keywords = facts::all_keywords().iter().map(|it| (it.name, it.availability));
        let layouts = (facts::all_layout_names().iter())
            .flat_map(|layout| layout.uses.iter().map(|it| (layout.name, it.availability)));
        let all = variables.chain(functions).chain(keywords).chain(layouts);
        let mut added: Vec<String> =
            all.filter(|it| is_added(it.1)).map(|it| inline_code(it.0)).collect();
        added.dedup();
        if !added.is_empty() {
            markdown.push(format!("Here it adds or extends {}.", listed(added, "and")));
        }
        markdown.finish()
    }

    fn assemble(&self, name: &str, lead: Lead) -> String {
        let entry = manual::entry(name, lead.kind);
        let mut markdown = Markdown::default();
        if !lead.declarations.is_empty() {
            markdown.code(&lead.declarations.join("\n"));
        }
        markdown.push(lead.status);
        if let Some(entry) = entry {
            markdown.push(sentence(&manual::escape_markdown(entry.summary())));
            markdown.rule().push(self.body(entry));
        }
        if !lead.overloads.is_empty() {
            markdown.push("**Overloads here**").code(&lead.overloads.join("\n"));
        }
        for page in self.pages.pages(name) {
            markdown.rule().push(page.markdown());
        }
        markdown.finish()
    }

    fn body(&self, entry: manual::Entry) -> String {
        entry.body_markdown(versions::compact(entry.versions(), &self.dialect).markdown())
    }

    fn variable(&self, name: &str) -> Option<Lead> {
        let all = facts::variables(name);
        let present: Vec<&Variable> =
            all.iter().filter(|it| self.allows(it.availability)).collect();
        let members = self.as_block_member(name);
        let mut declarations: Vec<String> = present.iter().map(|it| self.declaration(it)).collect();
        declarations.extend(members.iter().map(|(access, role, member)| {
            format!("{} {access} // {}", member.ty, role_name(*role))
        }));
        let mut roles: Vec<String> = present.iter().map(|it| self.role(it)).collect();
        roles.extend(
            members
                .iter()
                .map(|(access, role, _)| format!("`{access}` is an **{}**", role_name(*role))),
        );
        declarations.dedup();
        roles.dedup();
        let status = if roles.is_empty() {
            declarations.push(self.declaration(all.first()?));
            self.absence(all.iter().map(|it| it.availability))
        } else if present.is_empty() {
            format!("{} it is reached through an array: {}.", self.opening(), listed(roles, "and"))
        } else {
            format!("{} {}.", self.opening(), roles.join("; "))
        };
        Some(Lead::new(Kind::Variable, declarations, status))
    }

    /// The ways to it through `gl_in[]`, `gl_out[]` and their kin in this stage.
    fn as_block_member(&self, name: &str) -> Vec<(String, Role, &'static Variable)> {
        let arrays = facts::all_variables().iter().filter(|it| self.allows(it.availability));
        let ways = arrays.filter(|_| self.dialect.stage.is_some()).filter_map(|array| {
            let BuiltinType::Array(BuiltinType::Struct(block), _) = array.ty else { return None };
            let member =
                block.members.iter().find(|it| it.name == name && self.allows(it.availability))?;
            let owns_one =
                array.role == Role::Out && self.dialect.stage == Some(Stage::TessControl);
            let index = if owns_one { "gl_InvocationID" } else { "i" };
            Some((format!("{}[{index}].{name}", array.name), array.role, member))
        });
        ways.collect()
    }

    fn declaration(&self, variable: &Variable) -> String {
        let text =
            if self.dialect.is_es() { format!("{variable:#}") } else { variable.to_string() };
        match variable.role {
            Role::Constant([value]) => format!("{text} = {value}"),
            Role::Constant(values @ [_, ..]) => {
                let values: Vec<String> = values.iter().map(i64::to_string).collect();
                format!("{text} = {}({})", variable.ty, values.join(", "))
            }
            _ => text,
        }
    }

    fn role(&self, variable: &Variable) -> String {
        let mut text = match variable.role {
            Role::In => "it is a read-only **input**",
            Role::Out => "it is an **output**",
            Role::Uniform => "it is a read-only **uniform**",
            Role::Constant([]) => "it is a **constant**",
            Role::Constant(_) => "it is a **constant**, whose value the driver may set otherwise",
        }
        .to_owned();
        let stages = variable.availability.stages(&self.dialect);
        if self.dialect.stage.is_none() && matches!(variable.role, Role::In | Role::Out) {
            text += &format!(" of {}", shaders(stages));
        }
        text
    }

    fn function(&self, name: &str, resolved: Option<&Overload>) -> Option<Lead> {
        let all = facts::overloads(name);
        let mut signatures =
            generic_signatures(all.iter().filter(|it| self.allows(it.availability)));
        let mut status = String::new();
        if signatures.is_empty() {
            signatures = generic_signatures(all.iter());
            status = self
                .absence(Some(all).filter(|it| !it.is_empty())?.iter().map(|it| it.availability));
        }
        let mut lead = Lead::new(Kind::Function, Vec::new(), status);
        if signatures.len() > MAX_SIGNATURES + 1 {
            let rest = format!("// and {} more", signatures.len() - MAX_SIGNATURES);
            signatures.splice(MAX_SIGNATURES.., [rest]);
        }
        match resolved {
            Some(overload) => {
                lead.declarations.push(overload.to_string());
                if signatures.len() > 1 && lead.status.is_empty() {
                    lead.overloads = signatures;
                }
            }
            None => lead.declarations = signatures,
        }
        Some(lead)
    }

    fn keyword(&self, name: &str) -> Option<Lead> {
        let keyword = facts::keyword(name)?;
        let status = match keyword.kind {
            _ if self.allows(keyword.availability) => String::new(),
            KeywordKind::Reserved if self.allows(keyword.reserved) => {
                "**Reserved.** It means nothing, and cannot be used as a name.".to_owned()
            }
            KeywordKind::Reserved => return None,
            _ => self.absence([keyword.availability]),
        };
        Some(Lead::new(Kind::Keyword, vec![name.to_owned()], status))
    }

    fn allows(&self, availability: &Availability) -> bool {
        availability.allows(&self.dialect)
    }

    /// `In this vertex shader (GLSL 4.50)`
    fn opening(&self) -> String {
        match (self.dialect.stage, self.dialect.version) {
            (Some(stage), Some(version)) => format!("In this {} shader ({version})", stage.name()),
            (Some(stage), None) => format!("In this {} shader", stage.name()),
            (None, Some(version)) => format!("In {version}"),
            (None, None) => "In GLSL".to_owned(),
        }
    }

    /// Says that something is missing here, and where it does exist.
    fn absence(&self, ways: impl IntoIterator<Item = &'static Availability>) -> String {
        let ways: Vec<&Availability> = ways.into_iter().collect();
        let stage = self.dialect.stage;
        let fits_stage =
            |it: &&&Availability| stage.is_none_or(|stage| it.all_stages().contains(stage));
        if let Some(way) = ways.iter().find(fits_stage) {
            let here = self.dialect.version.map_or("here".to_owned(), |it| format!("in {it}"));
            let needs = stage.map_or_else(|| way.to_string(), |stage| way.describe_in(stage));
            return format!("**Not available {here}.** It needs {needs}.");
        }
        let in_this_version: Stages =
            ways.iter().flat_map(|it| it.stages(&self.dialect).iter()).collect();
        let elsewhere = match in_this_version.is_empty() {
            true => {
                let stages = ways.iter().flat_map(|it| it.all_stages().iter()).collect();
                format!("{}, under another version or an extension", shaders(stages))
            }
            false => shaders(in_this_version),
        };
        format!(
            "**Not available in {}.** It exists in {elsewhere}.",
            shaders(stage.into_iter().collect())
        )
    }
}

impl Lead {
    fn new(kind: Kind, declarations: Vec<String>, status: String) -> Lead {
        Lead { kind, declarations, status, overloads: Vec::new() }
    }
}

fn generic_signatures(overloads: impl Iterator<Item = &'static Overload>) -> Vec<String> {
    let mut signatures: Vec<String> = Vec::new();
    for overload in overloads {
        if !signatures.iter().any(|known| known == overload.generic) {
            signatures.push(overload.generic.to_owned());
        }
    }
    signatures
}

fn shaders(stages: Stages) -> String {
    format!("{} shaders", listed(stages.iter().map(Stage::name), "and"))
}

fn role_name(role: Role) -> &'static str {
    if role == Role::Out { "output" } else { "input" }
}

fn interface_name(interface: Interface) -> &'static str {
    match interface {
        Interface::In => "`in`",
        Interface::Out => "`out`",
        Interface::Uniform => "`uniform`",
        Interface::Buffer => "`buffer`",
        Interface::Shared => "`shared`",
        Interface::Constant => "`const`",
        Interface::Subroutine => "`subroutine`",
        Interface::RayData => "ray data",
        Interface::TileImage => "tile image",
    }
}

fn subject_name(subject: Subject) -> &'static str {
    match subject {
        Subject::Default => "declarations without a name",
        Subject::Variable => "variables",
        Subject::Block => "blocks",
        Subject::Member => "block members",
    }
}
