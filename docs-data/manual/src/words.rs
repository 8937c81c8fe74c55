//! Cuts prose and names into the words that a search compares.

/// What a question has around the words that matter. No keyword of GLSL is among them.
const FILLERS: [&str; 14] =
    ["a", "an", "the", "how", "what", "to", "of", "i", "is", "my", "get", "does", "and", "with"];

/// `gl_FragCoords` gives `gl`, `frag` and `coord`.
pub(crate) fn text_words(text: &str) -> impl Iterator<Item = String> {
    pieces(text).map(stem)
}

pub(crate) fn query_words(query: &str) -> Vec<String> {
    let is_filler = |word: &str| FILLERS.iter().any(|it| it.eq_ignore_ascii_case(word));
    pieces(query).filter(|it| !is_filler(it)).map(stem).collect()
}

fn pieces(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric()).flat_map(humps)
}

fn humps(mut word: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut pairs = word.chars().zip(word.char_indices().skip(1));
        let hump = pairs.find(|(last, (_, next))| last.is_lowercase() && !next.is_lowercase());
        let hump = hump.filter(|_| word != "NaN");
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
