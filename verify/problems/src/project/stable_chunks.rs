//! Content-defined chunking as a problem. The cuts depend on the key, so a checker judges them.
//!
//! Input: the least, average and greatest size; S of up to 10^6 letters; a list of up to 8
//! insertions `i word`.
//!
//! Output: a list of chunk sizes for S, then one for S with each insertion alone. The checker asks:
//!
//! - Every chunk is within the least and the greatest size. The last may be shorter.
//! - On a text of 500 average sizes or more, the mean size is within 25% of the average.
//! - An insertion moves no cut more than one greatest size before it, or more than 64 after it.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "stable_chunks",
    statement: "Cut texts into chunks of bounded size so that an insertion moves few cuts.",
    checker: Some(check),
    recipes: &[
        Named("shorter_than_a_chunk", |rng| insertions(rng, 26, 20, SMALL)),
        Named("small_chunks", |rng| insertions(rng, 26, MAX, SMALL)),
        Named("large_chunks", |rng| insertions(rng, 26, MAX, LARGE)),
        Named("two_letters", |rng| insertions(rng, 2, MAX, MEDIUM)),
    ],
    ..Problem::solved_by(solve)
};

/// How far after an insertion a cut may move, in greatest chunk sizes. The cuts can fall back in
/// step at each of the hundreds of chunks on the way, so a sound chunker almost never fails.
const REACH: usize = 64;

/// The mean size is judged only on a text of this many average chunks.
const ENOUGH_FOR_A_MEAN: usize = 500;

/// The least, the average and the greatest size of a chunk.
type Sizes = [usize; 3];

const SMALL: Sizes = [64, 256, 1_024];
const MEDIUM: Sizes = [128, 512, 2_048];
const LARGE: Sizes = [256, 1_000, 3_000];
const MAX: usize = 1_000_000;

fn insertions(rng: &mut Random, letters: u8, len: usize, sizes: Sizes) -> String {
    let text = texts::random(rng, len, letters);
    let mut places = vec![0, len];
    places.extend((0..6).map(|_| rng.random_range(0..len)));
    let insertion = |place| {
        let len = texts::any_scale(rng, sizes[0]);
        format!("{place} {}", texts::random(rng, len, letters))
    };
    line(sizes) + &line([text]) + &counted(places.into_iter().map(insertion))
}

/// Cuts at fixed places, and lets the chunk that holds the insertion grow, so no hash is needed.
fn solve(input: &mut Input) -> String {
    let ([_, average, _], text) = (input.sizes(), input.bytes());
    let original: Vec<_> = text.chunks(average).map(<[u8]>::len).collect();
    let edited = input.list(|input| {
        let mut lens = original.clone();
        let (place, word) = (input.size(), input.word());
        lens[place.min(text.len() - 1) / average] += word.len();
        array(&lens)
    });
    array(&original) + &edited.concat()
}

fn check(input: &[u8], actual: &[u8], _expected: &[u8]) -> Result<(), Rejection> {
    let (sizes, len, insertions) = Untrusted::given("input", input, |file| {
        let mut size = || file.number("a size", 1 << 20);
        let sizes = [size()?, size()?, size()?];
        let len = file.word("S")?.len();
        let insertions = (0..file.number("Q", input.len())?)
            .map(|_| Ok((file.number("a place", len)?, file.word("a word")?.len())))
            .collect::<Result<Vec<_>, String>>()?;
        Ok((sizes, len, insertions))
    })?;
    Untrusted::actual(actual, |file| {
        let old = read_cuts(file, sizes, len)?;
        for (place, added) in insertions {
            let new = read_cuts(file, sizes, len + added)?;
            let far = |cuts: &[usize], shift: usize| -> Vec<usize> {
                let before = cuts.iter().copied().filter(|cut| cut + sizes[2] < place);
                let reach = place + shift + REACH * sizes[2];
                let after = cuts.iter().filter(|&&cut| cut > reach);
                before.chain(after.map(|cut| cut - shift)).collect()
            };
            if far(&old, 0) != far(&new, added) {
                return Err(format!("the insertion at {place} moved cuts far from it"));
            }
        }
        Ok(())
    })
}

/// Reads the chunks of a text of `len` letters, and gives their ends.
fn read_cuts(file: &mut Untrusted, sizes: Sizes, len: usize) -> Result<Vec<usize>, String> {
    let [least, average, greatest] = sizes;
    let count = file.number("the number of chunks", len)?;
    let (mut cuts, mut end) = (Vec::new(), 0);
    for i in 1..=count {
        let size = file.number("a chunk's size", greatest)?;
        if size == 0 || (size < least && i < count) {
            return Err(format!("the chunk at {end} has only {size} letters"));
        }
        end += size;
        cuts.push(end);
    }
    if end != len {
        return Err(format!("the chunks cover {end} letters of {len}"));
    }
    let mean = len / count;
    if len >= ENOUGH_FOR_A_MEAN * average && mean.abs_diff(average) > average / 4 {
        return Err(format!("the mean size is {mean}, not about {average}"));
    }
    Ok(cuts)
}

#[cfg(test)]
mod tests {
    use super::*;
    fn chunks(groups: &[(usize, usize)]) -> String {
        counted(groups.iter().flat_map(|&(count, len)| vec![len; count]))
    }

    fn judge(original: &[(usize, usize)], edited: &[(usize, usize)]) -> Result<(), Rejection> {
        let input = format!("2 4 8 {} 1 100 b", "a".repeat(4000));
        let output = chunks(original) + &chunks(edited);
        check(input.as_bytes(), output.as_bytes(), b"")
    }

    #[test]
    fn accepts_any_stable_cuts() {
        assert_eq!(judge(&[(1000, 4)], &[(25, 4), (1, 5), (974, 4)]), Ok(()));
        assert_eq!(judge(&[(800, 5)], &[(20, 5), (2, 3), (779, 5)]), Ok(()));
    }

    #[test]
    fn rejects_wrong_answers_of_every_kind() {
        let even = [(1000, 4)];
        assert_wrong(judge(&even, &[(1000, 4), (1, 1)]), "moved cuts");
        assert_wrong(judge(&even, &[(1, 5), (999, 4)]), "moved cuts");
        assert_wrong(judge(&even, &[(25, 4), (1, 1), (975, 4)]), "only 1");
        assert_wrong(judge(&even, &[(25, 4), (1, 9), (973, 4)]), "found `9`");
        assert_wrong(judge(&even, &even), "cover 4000 letters of 4001");
        assert_wrong(judge(&even, &[]), "cover 0 letters");
        assert_wrong(judge(&[(500, 8)], &even), "the mean size is 8");
        assert_fails(check(b"2 4 8 aaaa 1 5 b", b"", b""), "input");
    }
}
