// verification-helper: PROBLEM polyroll:range_merges
//! Each place holds its group's name, so an LCP skips to the next pair that is not yet joined.

use polyroll::DynamicHash;
use proconio::input;

fn main() {
    input! { n: usize, q: usize, merges: [(usize, usize, usize); q] }
    let mut names: DynamicHash<u32> = (0..n as u32).collect();
    let mut members = Vec::from_iter((0..n).map(|place| vec![place]));
    let (mut groups, mut out) = (n, String::new());
    for (i, j, len) in merges {
        let mut done = 0;
        loop {
            let (left, right) = (i + done..i + len, j + done..j + len);
            done += names.slice(left).lcp(names.slice(right));
            if done == len {
                break;
            }
            // Renaming the smaller group renames each place O(log n) times.
            let mut pair = [names[i + done], names[j + done]];
            pair.sort_by_key(|&name| members[name as usize].len());
            for place in std::mem::take(&mut members[pair[0] as usize]) {
                names.set(place, pair[1]);
                members[pair[1] as usize].push(place);
            }
            groups -= 1;
        }
        out += &format!("{groups}\n");
    }
    print!("{out}");
}
