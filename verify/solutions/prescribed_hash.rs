// verification-helper: PROBLEM polyroll:prescribed_hash
//! Textbook hashes: two with parameters from the input, and one mod 2^64.

use polyroll::{PlainHash, PowerOrder, RollingHash, Wrapping};
use proconio::{input, marker::Bytes};
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    input! { base: u64, modulus: u64, s: Bytes, q: usize, ranges: [(usize, usize); q] }
    let falling = PlainHash::new(&s, base, modulus, PowerOrder::Falling);
    let rising = PlainHash::new(&s, base, modulus, PowerOrder::Rising);
    let wrapping = RollingHash::with_scheme(&s, Wrapping::<131>);
    let mut out = BufWriter::new(io::stdout().lock());
    for (l, r) in ranges {
        let wrapped = wrapping.get(l..r).value();
        writeln!(out, "{} {} {wrapped}", falling.get(l..r), rising.get(l..r))?;
    }
    Ok(())
}
