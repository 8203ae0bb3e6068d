// verification-helper: PROBLEM polyroll:tape_programs
//! A tape is the sum of cell·x^position, so moving it multiplies by a signed power of x.

use polyroll::{DigestMap, Mersenne127, Residue};
use proconio::{input, marker::Bytes};

fn main() {
    input! { program: Bytes }
    // Some 3·10^10 pairs of wide tapes meet in the map, which is too many for 61 bits.
    let one = Residue::<Mersenne127>::from(1);
    let (mut tape, mut head) = (Residue::default(), 0);
    let mut states = vec![(tape, head)];
    for command in program {
        match command {
            b'+' => tape += one.shift(head),
            b'-' => tape -= one.shift(head),
            b'>' => head += 1,
            _ => head -= 1,
        }
        states.push((tape, head));
    }
    let (mut later, mut count) = (DigestMap::default(), 0_u64);
    for (before, head) in states.into_iter().rev() {
        count += later.get(&(before + tape.shift(head))).unwrap_or(&0);
        *later.entry(before).or_insert(0) += 1;
    }
    println!("{count}");
}
