//! Ranked full-text search, and names that resemble a misspelt one.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use crate::words::{query_words, text_words};
use crate::{Entry, PageIndex, all_entries};

/// What a word counts for in a name, in a summary or search phrase, and in a description.
const FIELD_WEIGHTS: [f32; 3] = [5.0, 4.0, 1.0];
/// How soon more occurrences of a word stop adding to the score.
const SATURATION: f32 = 3.0;
/// What the score of a limit, or of a name from an extension or from fixed function, counts for.
const NICHE_WEIGHT: f32 = 0.8;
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
    /// `None` for an outside page.
    entry: Option<Entry>,
    /// The weighted count of each word of the query.
    counts: Vec<f32>,
}

/// Best first: what the query is a name for, then the pages with most of its words. Among those,
/// rare words count for more than common ones, names and summaries for more than descriptions, and
/// everyday names for more than niche ones.
pub fn search(query: &str, index: &PageIndex) -> Vec<Hit> {
    let terms: Vec<String> = query_words(query).into_iter().take(MAX_QUERY_WORDS).collect();
    let candidates = candidates(&terms, index);
    let rarities: Vec<f32> = (0..terms.len())
        .map(|term| {
            let holders = candidates.iter().filter(|it| it.counts[term] > 0.0).count();
            (1.0 + candidates.len() as f32 / (1.0 + holders as f32)).ln()
        })
        .collect();
    let meant = meant_by(query);
    let score = |candidate: &Candidate| -> f32 {
        let matches = candidate.counts.iter().zip(&rarities).filter(|it| *it.0 > 0.0);
        let score: f32 =
            matches.map(|(count, rarity)| rarity * (1.0 + count / (count + SATURATION))).sum();
        let name = candidate.hit.name.as_str();
        if name.eq_ignore_ascii_case(query.trim()) {
            2000.0 + score
        } else if meant.contains(&name) {
            1000.0 + score
        } else if score > 0.0 && candidate.entry.is_some_and(|it| !it.is_everyday()) {
            NICHE_WEIGHT * score
        } else {
            score
        }
    };
    let mut ranked: Vec<(f32, Candidate)> =
        candidates.into_iter().map(|it| (score(&it), it)).filter(|it| it.0 > 0.0).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.hit.name.len().cmp(&b.1.hit.name.len())));

    let mut shown: FxHashMap<usize, usize> = FxHashMap::default();
    ranked.retain(|(_, candidate)| {
        candidate.entry.map(Entry::family).is_none_or(|family| {
            *shown.entry(family).and_modify(|it| *it += 1).or_insert(1) <= MAX_HITS_PER_FAMILY
        })
    });
    ranked.into_iter().map(|it| it.1.hit).collect()
}

fn candidates(terms: &[String], index: &PageIndex) -> Vec<Candidate> {
    let candidate = |hit: Hit, names: &str, in_description: &[f32], entry: Option<Entry>| {
        let [name, summary, description] = FIELD_WEIGHTS;
        let (in_names, in_summary) = (frequencies(terms, names), frequencies(terms, &hit.summary));
        let in_phrases =
            frequencies(terms, &entry.map_or(&[][..], Entry::search_phrases).join(" "));
        let count = |term: usize| {
            name * in_names[term]
                + summary * (in_summary[term] + in_phrases[term])
                + description * in_description[term]
        };
        Candidate { counts: (0..terms.len()).map(count).collect(), hit, entry }
    };
    let mut candidates = Vec::new();
    let mut families: FxHashMap<usize, Vec<f32>> = FxHashMap::default();
    for entry in all_entries() {
        let counts = families
            .entry(entry.family())
            .or_insert_with(|| frequencies(terms, entry.description()));
        let hit = Hit { name: entry.name().into(), summary: entry.summary().into(), source: None };
        candidates.push(candidate(hit, entry.name(), counts, Some(entry)));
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
    for word in text_words(text) {
        length += 1.0;
        terms.iter().zip(&mut counts).filter(|it| *it.0 == word).for_each(|it| *it.1 += 1.0);
    }
    counts.iter().map(|count| count / length.max(1.0).powf(0.25)).collect()
}

/// GLSL's names for a name of HLSL or C, or for a search phrase: `mix` for `lerp` and for "blend".
fn meant_by(query: &str) -> Vec<&'static str> {
    let (query, words) = (query.trim(), query_words(query));
    let is_query = |phrase: &&str| {
        phrase.eq_ignore_ascii_case(query) || !words.is_empty() && query_words(phrase) == words
    };
    let foreign =
        glsl_lens_facts::translations().filter(|it| it.foreign.eq_ignore_ascii_case(query));
    let own = all_entries().filter(|it| it.search_phrases().iter().any(is_query));
    // Of a family such as the vectors, the plainest names say it best.
    let mut own: Vec<&str> = own.map(Entry::name).collect();
    own.sort_by_key(|it| it.len());
    foreign.map(|it| it.name).chain(own).take(MAX_HITS_PER_FAMILY).collect()
}

/// The known names that a user who typed `name` may have meant, nearest first.
pub fn similar_names(name: &str, index: &PageIndex) -> Vec<String> {
    let meant = meant_by(name);
    if !meant.is_empty() {
        return meant.into_iter().map(str::to_owned).collect();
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
