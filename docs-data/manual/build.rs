//! Turns `pages/*.md` into a static table. docs/reference.md describes the format.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::PathBuf;

/// In the order of `Kind`, since the table is sorted by name and then by kind.
const KINDS: [&str; 5] = ["Variable", "Function", "Keyword", "Layout", "Directive"];

/// One or more headings, and the prose that they share.
#[derive(Default)]
struct Topic {
    headings: Vec<Heading>,
    see_also: Vec<String>,
    description: String,
}

struct Heading {
    kind: usize,
    pattern: String,
    summary: String,
    usage: Vec<String>,
    search_phrases: Vec<String>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=pages");
    let mut paths: Vec<PathBuf> =
        std::fs::read_dir("pages")?.map(|it| Ok(it?.path())).collect::<std::io::Result<_>>()?;
    paths.retain(|it| it.extension().is_some_and(|it| it == "md"));
    paths.sort();
    let mut topics = Vec::new();
    for path in paths {
        let text = std::fs::read_to_string(&path)?;
        topics.extend(parse(&text).map_err(|error| format!("{}: {error}", path.display()))?);
    }
    let out = PathBuf::from(std::env::var("OUT_DIR")?).join("pages.rs");
    Ok(std::fs::write(out, tables(&topics)?)?)
}

fn parse(text: &str) -> Result<Vec<Topic>, String> {
    let mut topics: Vec<Topic> = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        if let Some(line) = line.strip_prefix("# ") {
            if topics.last().is_none_or(|it| !it.description.is_empty()) {
                topics.push(Topic::default());
            }
            let heading =
                heading(line).ok_or(format!("line {number}: expected `# KIND NAME: summary`"))?;
            topics.last_mut().expect("one was just added").headings.push(heading);
            continue;
        }
        let topic = topics.last_mut().ok_or(format!("line {number}: text before any heading"))?;
        match (line.split_once(": "), topic.headings.last_mut()) {
            (Some(("see", names)), _) if topic.description.is_empty() => {
                topic.see_also.extend(names.split(", ").map(str::to_owned));
            }
            (Some(("usage", usage)), Some(heading)) if topic.description.is_empty() => {
                heading.usage.push(usage.to_owned());
            }
            (Some(("search", phrases)), Some(heading)) if topic.description.is_empty() => {
                heading.search_phrases.extend(phrases.split(", ").map(str::to_owned));
            }
            // The setting of an example, for the test that compiles it.
            _ if line.starts_with("<!--") => {}
            _ => topic.description.extend([line, "\n"]),
        }
    }
    Ok(topics)
}

fn heading(line: &str) -> Option<Heading> {
    let (kind, rest) = line.split_once(' ')?;
    let (pattern, summary) = rest.split_once(": ")?;
    Some(Heading {
        kind: KINDS.iter().position(|it| it.eq_ignore_ascii_case(kind))?,
        pattern: pattern.to_owned(),
        summary: summary.to_owned(),
        usage: Vec::new(),
        search_phrases: Vec::new(),
    })
}

/// Each name that `{i=signed|u=unsigned}vec{2|3}` stands for, with the words of its choices.
fn expand(pattern: &str) -> Vec<(String, Vec<&str>)> {
    let group =
        pattern.split_once('{').and_then(|(head, rest)| Some((head, rest.split_once('}')?)));
    let Some((head, (choices, tail))) = group else { return vec![(pattern.to_owned(), vec![])] };
    let mut names = Vec::new();
    for choice in choices.split('|') {
        let (letters, words) = choice.split_once('=').unwrap_or((choice, choice));
        for (rest, later_words) in expand(tail) {
            names.push((format!("{head}{letters}{rest}"), [vec![words], later_words].concat()));
        }
    }
    names
}

fn tables(topics: &[Topic]) -> Result<String, Box<dyn std::error::Error>> {
    let mut out = format!("static TOPICS: [Topic; {}] = [\n", topics.len());
    let mut rows: BTreeMap<(String, usize), String> = BTreeMap::new();
    for (index, Topic { headings, see_also, description }) in topics.iter().enumerate() {
        writeln!(
            out,
            "Topic {{ description: {:?}, see_also: &{see_also:?} }},",
            description.trim()
        )?;
        for Heading { kind, pattern, summary, usage, search_phrases } in headings {
            for (name, words) in expand(pattern) {
                let fill =
                    |text: String, (words, at): (&&str, u8)| text.replace(&format!("${at}"), words);
                let summary = words.iter().zip(1..).fold(summary.clone(), fill);
                let row = format!(
                    "Row {{ name: {name:?}, kind: Kind::{}, summary: {summary:?}, usage: &{usage:?}, \
                     search_phrases: &{search_phrases:?}, topic: {index} }},\n",
                    KINDS[*kind],
                );
                if rows.insert((name.clone(), *kind), row).is_some() {
                    return Err(format!("`{name}` has two pages").into());
                }
            }
        }
    }
    let count = rows.len();
    write!(
        out,
        "];\nstatic ROWS: [Row; {count}] = [\n{}];",
        rows.into_values().collect::<String>()
    )?;
    Ok(out)
}
