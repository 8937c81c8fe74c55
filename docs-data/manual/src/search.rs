//! Ranked full-text search, and names that resemble a misspelt one.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use crate::{PageIndex, all_entries};

/// What a word counts for in a name, a summary and a description.
const FIELD_WEIGHTS: [f32; 3] = [5.0, 4.0, 1.0];
/// How soon more occurrences of a word stop adding to the score.
const SATURATION: f32 = 3.0;
const MAX_QUERY_WORDS: usize = 16;
/// So that the thirty image types do not push everything else off the list.
const MAX_HITS_PER_FAMILY: usize = 3;
const MAX_SIMILAR_NAMES: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hit {
    pub name: String,
    pub summary: String,
    /// The outside page that matched. `None` for our own entry.
    pub source: Option<PathBuf>,
}

struct Candidate {
    hit: Hit,
    family: Option<usize>,
    /// The weighted count of each word of the query.
    counts: Vec<f32>,
}

/// Best first: a name that is the query, then the pages with most of its words. Among those, rare
/// words count for more than common ones, and names and summaries for more than descriptions.
pub fn search(query: &str, index: &PageIndex) -> Vec<Hit> {
    let terms: Vec<String> = words(query).take(MAX_QUERY_WORDS).collect();
    let candidates = candidates(&terms, index);
    let rarities: Vec<f32> = (0..terms.len())
        .map(|term| {
            let holders = candidates.iter().filter(|it| it.counts[term] > 0.0).count();
            (1.0 + candidates.len() as f32 / (1.0 + holders as f32)).ln()
        })
        .collect();
    let exact: Vec<&str> = translations(query.trim()).collect();
    let score = |candidate: &Candidate| -> f32 {
        let matches = candidate.counts.iter().zip(&rarities).filter(|it| *it.0 > 0.0);
        let score: f32 =
            matches.map(|(count, rarity)| rarity * (1.0 + count / (count + SATURATION))).sum();
        let name = candidate.hit.name.as_str();
        if exact.contains(&name) || name.eq_ignore_ascii_case(query.trim()) {
            1000.0 + score
        } else {
            score
        }
    };
    let mut ranked: Vec<(f32, Candidate)> =
        candidates.into_iter().map(|it| (score(&it), it)).filter(|it| it.0 > 0.0).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.hit.name.len().cmp(&b.1.hit.name.len())));

    let mut shown: FxHashMap<usize, usize> = FxHashMap::default();
    ranked.retain(|(_, candidate)| {
        candidate.family.is_none_or(|family| {
            *shown.entry(family).and_modify(|it| *it += 1).or_insert(1) <= MAX_HITS_PER_FAMILY
        })
    });
    ranked.into_iter().map(|it| it.1.hit).collect()
}

fn candidates(terms: &[String], index: &PageIndex) -> Vec<Candidate> {
    let candidate = |hit: Hit, names: &str, in_description: &[f32], family| {
        let [name, summary, description] = FIELD_WEIGHTS;
        let (in_names, in_summary) = (frequencies(terms, names), frequencies(terms, &hit.summary));
        let count = |term: usize| {
            name * in_names[term] + summary * in_summary[term] + description * in_description[term]
        };
        Candidate { counts: (0..terms.len()).map(count).collect(), hit, family }
    };
    let mut candidates = Vec::new();
    let mut families: FxHashMap<usize, Vec<f32>> = FxHashMap::default();
    for entry in all_entries() {
        let family = entry.family();
        let counts =
            families.entry(family).or_insert_with(|| frequencies(terms, entry.description()));
        let hit = Hit { name: entry.name().into(), summary: entry.summary().into(), source: None };
        candidates.push(candidate(hit, entry.name(), counts, Some(family)));
    }
    for page in index.all_pages() {
        let name = page.names.first().cloned().unwrap_or_default();
        let hit = Hit { name, summary: page.summary.clone(), source: Some(page.source.clone()) };
        let counts = frequencies(terms, &page.description());
        candidates.push(candidate(hit, &page.names.join(" "), &counts, None));
    }
    candidates
}

/// How often each term occurs, scaled down for a long text.
fn frequencies(terms: &[String], text: &str) -> Vec<f32> {
    let mut counts = vec![0.0; terms.len()];
    let mut length: f32 = 0.0;
    for word in words(text) {
        length += 1.0;
        terms.iter().zip(&mut counts).filter(|it| *it.0 == word).for_each(|it| *it.1 += 1.0);
    }
    counts.iter().map(|count| count / length.max(1.0).powf(0.25)).collect()
}

/// `gl_FragCoords` gives `gl`, `frag` and `coord`.
fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(|it: char| !it.is_alphanumeric()).flat_map(humps).map(stem)
}

fn humps(mut word: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut pairs = word.chars().zip(word.char_indices().skip(1));
        let hump = pairs.find(|(last, (_, next))| last.is_lowercase() && !next.is_lowercase());
        let (first, rest) = word.split_at(hump.map_or(word.len(), |(_, (at, _))| at));
        word = rest;
        Some(first).filter(|it| !it.is_empty())
    })
}

/// Makes one word of `normalize`, `normalised` and `normalizing`, and of `color` and `colours`.
fn stem(word: &str) -> String {
    let mut word = word.to_lowercase();
    let endings = ["ation", "ating", "ated", "ates", "ate", "ing", "ion", "ed", "es", "e", "s"];
    let root = endings.iter().filter_map(|it| word.strip_suffix(it)).find(|it| it.len() >= 3);
    word.truncate(root.map_or(word.len(), str::len));
    for (british, american) in [("is", "iz"), ("our", "or"), ("tr", "ter")] {
        if let Some(root) = word.strip_suffix(british).filter(|it| it.len() >= 3) {
            return format!("{root}{american}");
        }
    }
    word
}

/// GLSL's names for a name of HLSL or C: `mix` for `lerp`.
fn translations(name: &str) -> impl Iterator<Item = &'static str> {
    let all = glsl_lens_facts::translations();
    all.filter(move |it| it.foreign.eq_ignore_ascii_case(name)).map(|it| it.name)
}

/// The known names that a user who typed `name` may have meant, nearest first.
pub fn similar_names(name: &str, index: &PageIndex) -> Vec<String> {
    let translations: Vec<String> = translations(name).map(str::to_owned).collect();
    if !translations.is_empty() {
        return translations;
    }
    let bare = |name: &str| name.to_lowercase().trim_start_matches("gl_").to_owned();
    let typed = bare(name);
    let reach = (typed.len() / 4).clamp(1, 3);
    let outside = index.all_pages().iter().flat_map(|page| &page.names).map(String::as_str);
    let mut near: Vec<(usize, &str)> = all_entries()
        .map(|it| it.name())
        .chain(outside)
        .filter(|known| known.len() + reach >= typed.len())
        .map(|known| (strsim::osa_distance(&typed, &bare(known)), known))
        .filter(|&(distance, known)| {
            distance <= reach || (typed.len() > 3 && bare(known).starts_with(&typed))
        })
        .collect();
    near.sort_unstable();
    near.dedup();
    let best = near.first().map_or(0, |it| it.0);
    let close = near.iter().take_while(|it| it.0 <= best + best.min(1));
    close.take(MAX_SIMILAR_NAMES).map(|it| it.1.to_owned()).collect()
}
