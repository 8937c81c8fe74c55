//! The version table, found by asking the facts the same question that the checker asks.

use glsl_lens_facts::{Availability, Dialect, Extension, Profile, Stage, Stages, Target, Version};

use super::forms::Form;
use super::{grouped, without_repeats};
use crate::table;

const MAX_LABELS: usize = 6;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct VersionTable {
    pub rows: Vec<VersionRow>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VersionRow {
    /// Parameter types, a direction or a place. Empty when the row holds for every form.
    pub forms: Vec<String>,
    pub stages: Stages,
    /// `1.30 to 4.60`. Empty when no version has it without an extension.
    pub desktop: String,
    pub es: String,
    /// Each brings it to some version that lacks it.
    pub extensions: Vec<String>,
}

/// Where the language itself has some of the forms, only those get rows, and a footnote names the
/// extensions that add the rest.
pub(super) fn abridged_markdown(forms: Vec<Form>) -> Option<String> {
    let (standard, added): (Vec<Form>, Vec<Form>) = forms.into_iter().partition(Form::is_standard);
    if standard.is_empty() {
        return VersionTable::new(added).markdown();
    }
    let extensions = |forms: &[Form]| -> Vec<String> {
        let all = forms.iter().flat_map(|it| &it.conditions).flat_map(|it| it.extensions());
        without_repeats(all.map(|it| it.to_string()))
    };
    let (in_rows, mut further) = (extensions(&standard), extensions(&added));
    further.retain(|it| !in_rows.contains(it));
    let table = VersionTable::new(standard).markdown()?;
    Some(match further.is_empty() {
        true => table,
        false => format!("{table}\n\nMore forms come with {}.", further.join(", ")),
    })
}

impl VersionTable {
    pub(super) fn new(forms: Vec<Form>) -> VersionTable {
        let things = grouped(forms.iter().map(|form| (form.labels.last(), form)));
        // Most overloads share their conditions, so each list of them is worked out once.
        let by_conditions = grouped(things.into_iter().map(|(_, ways)| {
            let addresses = |way: &&Form| -> Vec<*const Availability> {
                way.conditions.iter().map(|&it| std::ptr::from_ref(it)).collect()
            };
            (ways.iter().map(addresses).collect::<Vec<_>>(), ways)
        }));
        let mut groups = grouped(by_conditions.into_iter().flat_map(|(_, things)| {
            let rows = stage_rows(&things[0]);
            things.into_iter().map(move |ways| (rows.clone(), ways))
        }));
        // The oldest forms come first. Numbers sort before "Vulkan only".
        groups.sort_by_key(|(rows, _)| {
            rows.first().map(|row| (row.desktop.is_empty(), row.desktop.clone()))
        });
        let mut rows = Vec::new();
        for (index, (group_rows, members)) in groups.iter().enumerate() {
            let others = groups.iter().enumerate().filter(|it| it.0 != index);
            let taken: Vec<&String> =
                others.flat_map(|it| &it.1.1).flatten().flat_map(|it| &it.labels).collect();
            // `gsampler2D` covers `sampler2D`, which may have a row of its own.
            let is_free = |label: &&String| {
                !taken.contains(label) && !taken.contains(&&label.replace("gsampler", "sampler"))
            };
            let label = |ways: &Vec<&Form>| ways[0].labels.iter().find(is_free).cloned();
            let labels =
                without_repeats(members.iter().filter(|_| groups.len() > 1).filter_map(label));
            rows.extend(
                group_rows.iter().map(|row| VersionRow { forms: labels.clone(), ..row.clone() }),
            );
        }
        rows.sort_by_key(|row| row.desktop.is_empty() && row.es.is_empty());
        VersionTable { rows }
    }

    /// Leaves out the columns that would say nothing. `None` when there are no rows.
    pub fn markdown(&self) -> Option<String> {
        let column = |title: &str, cell: &dyn Fn(&VersionRow) -> String| -> Vec<String> {
            std::iter::once(title.to_owned()).chain(self.rows.iter().map(cell)).collect()
        };
        let or_dash = |text: &str| if text.is_empty() { "-" } else { text }.to_owned();
        let has_stages = self.rows.iter().any(|row| row.stages != Stages::ALL);
        let stages =
            |row: &VersionRow| if has_stages { stage_list(row.stages) } else { String::new() };
        let mut columns = vec![
            column("Form", &|row| label_list(&row.forms)),
            column("Stages", &stages),
            column("GLSL", &|row| or_dash(&row.desktop)),
            column("GLSL ES", &|row| or_dash(&row.es)),
            column("With an extension", &|row| row.extensions.join(", ")),
        ];
        columns.retain(|cells| cells[1..].iter().any(|cell| !cell.is_empty()));
        let line = |index: usize| columns.iter().map(|cells| cells[index].clone()).collect();
        let lines: Vec<Vec<String>> = (0..=self.rows.len()).map(line).collect();
        (!self.rows.is_empty()).then(|| table::markdown(&lines))
    }
}

/// One row for each set of stages in which any of `ways` has the same history.
fn stage_rows(ways: &[&Form]) -> Vec<VersionRow> {
    let conditions = || ways.iter().flat_map(|way| &way.conditions);
    let extensions = without_repeats(conditions().flat_map(|it| it.extensions()));
    let stages = |version: Version, target: Target, enabled: &[Extension]| -> Stages {
        let mut dialect = Dialect { version: Some(version), target, ..Dialect::default() };
        enabled.iter().for_each(|&it| dialect.extensions.insert(it));
        let of_way = |way: &&Form| {
            way.conditions
                .iter()
                .map(|it| it.stages(&dialect))
                .fold(Stages::ALL, Stages::intersection)
        };
        ways.iter().map(of_way).fold(Stages::NONE, Stages::union)
    };
    // The stages in which `enabled` brings it to some version.
    let gain = |enabled: &[Extension]| -> Stages {
        let gained = |version: Version, target: Target| {
            let (with, without) = (stages(version, target, enabled), stages(version, target, &[]));
            with.iter().filter(move |&stage| !without.contains(stage))
        };
        Version::all()
            .flat_map(|it| gained(it, Target::OpenGl).chain(gained(it, Target::Vulkan)))
            .collect()
    };
    let gains: Vec<Stages> = extensions.iter().map(|&it| gain(&[it])).collect();
    let joint_gain = gain(&extensions);
    let row = |stage: Stage| -> Option<(VersionRow, Stage)> {
        let holds = |version: Version, target: Target| stages(version, target, &[]).contains(stage);
        let (desktop, es) = (family_cell(false, &holds), family_cell(true, &holds));
        let helpful = extensions.iter().zip(&gains).filter(|it| it.1.contains(stage));
        let mut names: Vec<String> = helpful.map(|it| it.0.to_string()).collect();
        if desktop.is_empty() && es.is_empty() && names.is_empty() {
            // It takes several extensions at once, or is not in this stage at all.
            let needs_extension = conditions().filter(|it| !it.extensions().is_empty());
            names = without_repeats(needs_extension.map(|it| it.describe_in(stage)));
            joint_gain.contains(stage).then_some(())?;
        }
        let (forms, stages) = (Vec::new(), Stages::NONE);
        Some((VersionRow { forms, stages, desktop, es, extensions: names }, stage))
    };
    grouped(Stage::all().filter_map(row))
        .into_iter()
        .map(|(row, stages)| VersionRow { stages: stages.into_iter().collect(), ..row })
        .collect()
}

fn family_cell(is_es: bool, holds: &dyn Fn(Version, Target) -> bool) -> String {
    let cell = |target: Target| {
        let family = Version::all().filter(|&it| it.is_es() == is_es && holds(it, target));
        range(&family.collect::<Vec<_>>())
    };
    match (cell(Target::OpenGl), cell(Target::Vulkan)) {
        (opengl, vulkan) if opengl == vulkan => opengl,
        (opengl, _) if opengl.is_empty() => "Vulkan only".to_owned(),
        (opengl, vulkan) if vulkan.is_empty() && !opengl.contains(',') => opengl + ", not Vulkan",
        (opengl, vulkan) if vulkan.is_empty() => opengl,
        (opengl, _) => opengl + ", and any for Vulkan",
    }
}

fn range(versions: &[Version]) -> String {
    let is_plain =
        |it: &&Version| it.profile != Profile::Compatibility || **it == Version::desktop(it.number);
    let (Some(first), Some(last)) = (versions.first(), versions.last()) else {
        return String::new();
    };
    match versions.iter().rfind(is_plain) {
        None => format!("{} to {}, compatibility only", first.decimal(), last.decimal()),
        Some(end) if end.number < last.number => {
            format!("{} to {}, later in compatibility", first.decimal(), end.decimal())
        }
        Some(end) if end.number == first.number => first.decimal(),
        Some(end) => format!("{} to {}", first.decimal(), end.decimal()),
    }
}

fn label_list(labels: &[String]) -> String {
    let mut shown: Vec<String> =
        labels.iter().take(MAX_LABELS).map(|it| format!("`{it}`")).collect();
    if labels.len() > MAX_LABELS {
        shown.push(format!("and {} more", labels.len() - MAX_LABELS));
    }
    shown.join(", ")
}

fn stage_list(stages: Stages) -> String {
    let (with, without): (Vec<Stage>, Vec<Stage>) =
        Stage::all().partition(|&it| stages.contains(it));
    let names = |stages: &[Stage]| stages.iter().map(|it| it.name()).collect::<Vec<_>>().join(", ");
    match without.len() {
        0 => "all".to_owned(),
        1..=3 => format!("all but {}", names(&without)),
        _ => names(&with),
    }
}
