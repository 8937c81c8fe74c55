//! What one data file may use from the others, and the reader of availabilities.

use std::collections::HashMap;

use crate::Result;
use crate::condition::{Alternative, Condition};
use crate::source::{self, split_off};
use crate::stage::{Stage, Stages};
use crate::type_names::TypeNames;
use crate::types::BasicType;
use crate::version::{Profile, Version, Versions};

pub(crate) struct Context {
    /// The text of each `$name`.
    definitions: HashMap<String, String>,
    /// Each extension's index and the versions that can enable it, by its name without `GL_`.
    pub(crate) extensions: HashMap<String, (usize, Versions)>,
    pub(crate) type_names: TypeNames,
    /// Where a function can take each type.
    pub(crate) type_conditions: HashMap<BasicType, Condition>,
}

impl Context {
    pub(crate) fn load() -> Result<Context> {
        let mut definitions: HashMap<String, String> = HashMap::new();
        source::each_line("definitions.txt", |line| {
            let (name, text) = split_off(line, "=");
            let text = text.filter(|_| name.starts_with('$')).ok_or("expected `$name = text`")?;
            // Using only earlier names rules out cycles.
            let words = source::words(text)?;
            let mut used = words.iter().flat_map(|word| word.split(['+', '@', ',', '/', ':']));
            if let Some(unknown) =
                used.find(|it| it.starts_with('$') && !definitions.contains_key(*it))
            {
                return Err(format!("`{unknown}` is not defined above"));
            }
            match definitions.insert(name.to_owned(), text.to_owned()) {
                Some(_) => Err(format!("`{name}` is defined twice")),
                None => Ok(()),
            }
        })?;
        Ok(Context {
            definitions,
            extensions: HashMap::new(),
            type_names: TypeNames::new(),
            type_conditions: HashMap::new(),
        })
    }

    pub(crate) fn definition(&self, name: &str) -> Result<&str> {
        let text = self.definitions.get(name).map(String::as_str);
        text.ok_or_else(|| format!("`{name}` is not in definitions.txt"))
    }

    /// Reads an availability: `130 es300 ARB_foo+120@frag`.
    pub(crate) fn condition(&self, text: &str) -> Result<Condition> {
        if text.trim().is_empty() {
            return Err("the availability is missing; write `always` or `never`".to_owned());
        }
        let mut either = Condition::default();
        for word in source::words(text)? {
            let condition = self.alternative(&word)?;
            if condition.is_never() && word != "never" {
                return Err(format!("`{word}` can never hold; see extensions.txt for versions"));
            }
            either = either.or(&condition);
        }
        Ok(either)
    }

    /// `condition`, narrowed by an availability if there is one.
    pub(crate) fn narrow(&self, condition: &Condition, text: Option<&str>) -> Result<Condition> {
        let Some(text) = text else { return Ok(condition.clone()) };
        let both = condition.and(&self.condition(text)?);
        if both.is_never() { Err(format!("`{text}` can never hold here")) } else { Ok(both) }
    }

    fn alternative(&self, word: &str) -> Result<Condition> {
        let (terms, stages) = split_off(word, "@");
        let stages = stages.map_or(Ok(Stages::ALL), |list| self.stages(list))?;
        let mut all = Condition::from(Alternative { stages, ..Alternative::always() });
        if !terms.is_empty() {
            for term in terms.split('+') {
                all = all.and(&self.term(term)?);
            }
        }
        Ok(all)
    }

    fn stages(&self, list: &str) -> Result<Stages> {
        list.split(',').try_fold(Stages::NONE, |all, name| {
            let stages = if name.starts_with('$') {
                self.stages(self.definition(name)?)?
            } else {
                Stages::from_iter([stage(name)?])
            };
            Ok(all.union(stages))
        })
    }

    fn term(&self, term: &str) -> Result<Condition> {
        let mut alternative = Alternative::always();
        match term {
            "always" => {}
            "never" => return Ok(Condition::default()),
            "opengl" => alternative.target = Some("OpenGl"),
            "vulkan" => alternative.target = Some("Vulkan"),
            "compatibility" => {
                alternative.versions = Versions::matching(|it| it.profile == Profile::Compatibility)
            }
            _ if term.starts_with('$') => return self.condition(self.definition(term)?),
            _ if term.starts_with(|it: char| it.is_ascii_uppercase()) => {
                let (index, versions) = self.extension(term)?;
                alternative.extensions.insert(index);
                alternative.versions = versions;
            }
            _ => alternative.versions = versions(term)?,
        }
        Ok(alternative.into())
    }

    pub(crate) fn extension(&self, name: &str) -> Result<(usize, Versions)> {
        let found = self.extensions.get(name).copied();
        found.ok_or_else(|| format!("`{name}` is not in extensions.txt (names have no `GL_`)"))
    }
}

pub(crate) fn stage(name: &str) -> Result<Stage> {
    let found = Stage::all().find(|stage| stage.short_name() == name);
    found.ok_or_else(|| format!("`{name}` is not a stage"))
}

/// Reads `130`, `110-130`, `110..130`, `es300` or `es100-100`.
fn versions(term: &str) -> Result<Versions> {
    let (is_es, range) = term.strip_prefix("es").map_or((false, term), |rest| (true, rest));
    let number = |text: &str| {
        let mut family = Version::all().filter(|it| it.is_es() == is_es).map(|it| it.number);
        family.find(|it| it.to_string() == text).ok_or_else(|| format!("`{term}` is not a version"))
    };
    let stays_in_compatibility = range.contains('-');
    let (first, last) = split_off(range, if stays_in_compatibility { "-" } else { ".." });
    let (first, last) = (number(first)?, last.map_or(Ok(u16::MAX), number)?);
    Ok(Versions::matching(|version| {
        let stays = stays_in_compatibility && version.profile == Profile::Compatibility;
        version.is_es() == is_es && version.number >= first && (version.number <= last || stays)
    }))
}
