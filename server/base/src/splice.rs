//! How positions move when a stretch of a sequence is replaced.

/// The elements `start..old_end` became `start..new_end`. The default moves nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Splice {
    pub start: u32,
    pub old_end: u32,
    pub new_end: u32,
}

impl Splice {
    /// The shortest one that turns one text into the other. It may cut through a character.
    pub fn between(old: &str, new: &str) -> Splice {
        const BLOCK: usize = 256;
        let (old, new) = (old.as_bytes(), new.as_bytes());
        let blocks = common(old.chunks_exact(BLOCK), new.chunks_exact(BLOCK)) * BLOCK;
        let start = blocks + common(&old[blocks..], &new[blocks..]);
        let (old, new) = (&old[start..], &new[start..]);
        let blocks = common(old.rchunks_exact(BLOCK), new.rchunks_exact(BLOCK)) * BLOCK;
        let kept = blocks + common(old.iter().rev().skip(blocks), new.iter().rev().skip(blocks));
        let end = |rest: &[u8]| (start + rest.len() - kept) as u32;
        Splice { start: start as u32, old_end: end(old), new_end: end(new) }
    }

    /// Where an element outside the stretch is now.
    #[inline]
    pub fn moved(self, position: u32) -> u32 {
        if position >= self.old_end { position - self.old_end + self.new_end } else { position }
    }
}

fn common<T: PartialEq>(a: impl IntoIterator<Item = T>, b: impl IntoIterator<Item = T>) -> usize {
    a.into_iter().zip(b).take_while(|(a, b)| a == b).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_differs_is_replaced() {
        for padding in [0, 255, 256, 700].map(|length| "x".repeat(length)) {
            let at = padding.len() as u32;
            let (old, new) = (format!("{padding}ab{padding}"), format!("{padding}c{padding}"));
            let splice = Splice::between(&old, &new);
            assert_eq!(splice, Splice { start: at, old_end: at + 2, new_end: at + 1 });
            assert_eq!(splice.moved(at + 2), at + 1);
        }
    }

    #[test]
    fn the_kept_start_and_end_do_not_overlap() {
        assert_eq!(Splice::between("aa", "aaa"), Splice { start: 2, old_end: 2, new_end: 3 });
    }
}
