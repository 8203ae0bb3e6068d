//! polyroll against the textbook hash. Prints one Markdown table per scheme, and one of loops.
//!
//! Words after `--` select rows: `cargo bench -p polyroll --bench ratios -- Mersenne61/LCP`.

mod baseline;
mod jobs;
mod loops;
#[path = "../support/mod.rs"]
mod support;

use baseline::Textbook;
use polyroll::{DoubleMod, Mersenne61};
use support::{fibonacci_word, random_text, rare_letter_text, selected, show_number, show_time};

const N: usize = 1_000_000;

/// A job's name, its floor under `Mersenne61`, and its seconds for the baseline and for polyroll.
type Row = (&'static str, f64, fn() -> [f64; 2]);

#[rustfmt::skip]
fn rows<S: Textbook>() -> [Row; 10] {
    [
        ("Build the table, on fresh memory", 1.0, || jobs::build(&format!("{:?}", S::default()))),
        ("Hash a whole string", 10.0, || jobs::whole::<S>(&random_text(N))),
        ("`get`, random ranges", 1.0, || jobs::get_random::<S>(&random_text(N))),
        ("LCP, random text", 40.0, || jobs::lcp::<S>(&random_text(N))),
        ("LCP, Fibonacci word", 30.0, || jobs::lcp::<S>(&fibonacci_word(N))),
        ("LCP, one repeated letter", 6.0, || jobs::lcp::<S>(&[b'a'].repeat(N))),
        ("LCP, another letter at 1 in 20,000 places", 1.5, || jobs::lcp::<S>(&rare_letter_text(N))),
        ("Sort 500,000 suffix slices, random text", 20.0, || jobs::sort::<S>(&random_text(N / 2))),
        ("Sort 500,000 suffix slices, Fibonacci word", 2.0, || jobs::sort::<S>(&fibonacci_word(N / 2))),
        ("`SuffixArray`, slowest case of each side", 10.0, jobs::suffix_array::<S>),
    ]
}

fn print_heading(contest: &str) {
    println!("\n{contest}\n\n| Job | Baseline | polyroll | Times faster | Floor |");
    println!("|---|--:|--:|--:|--:|");
}

/// Measures and prints a row if it is selected, and gives its ratio.
fn run(contest: &str, (job, floor, measure): Row) -> Option<f64> {
    selected(&format!("{contest}/{job}")).then(|| {
        let [theirs, ours] = measure();
        let ratio = theirs / ours;
        let times = [show_time(theirs), show_time(ours), show_number(ratio)].join(" | ");
        let mark = if ratio < floor { " MISSED" } else { "" };
        println!("| {job} | {times} | {floor} |{mark}");
        ratio
    })
}

fn report<S: Textbook>(floor_of: fn(f64) -> f64) {
    let scheme = format!("{:?}", S::default());
    print_heading(&scheme);
    let run = |(job, floor, measure): Row| run(&scheme, (job, floor_of(floor), measure));
    let ratios: Vec<f64> = rows::<S>().into_iter().filter_map(run).collect();
    run((
        "Build 100,000 tables of 10 symbols",
        1.0,
        jobs::small_tables::<S>,
    ));
    if ratios.len() > 1 {
        let mean = ratios
            .iter()
            .product::<f64>()
            .powf(1.0 / ratios.len() as f64);
        println!(
            "\nGeometric mean, without the small tables: {}",
            show_number(mean)
        );
    }
}

fn main() {
    if jobs::build_if_child() {
        return;
    }
    report::<Mersenne61>(|floor| floor);
    report::<DoubleMod>(|_| 1.0);
    print_heading("Loops");
    for row in loops::ROWS {
        run("Loops", row);
    }
}
