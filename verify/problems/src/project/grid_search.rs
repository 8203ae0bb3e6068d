//! Rectangles of a grid of letters.
//!
//! Input: a list of rows, up to 10^6 cells; a list of a pattern's rows; a list of up to 2·10^5 `y1
//! x1 y2 x2 h w`.
//!
//! Output: the number of the pattern's matches; then whether the h × w rectangles at (y1, x1) and
//! (y2, x2) are equal.

use crate::prelude::*;

pub(super) const PROBLEM: Problem = Problem {
    name: "grid_search",
    statement: "Count a pattern's matches in a grid, and compare rectangles of the grid.",
    recipes: &[
        Named("short", |rng| tiled(rng, [7, 9], [2, 2], 2, 200)),
        Named("one_letter", |rng| tiled(rng, SQUARE, [100, 150], 1, MAX)),
        Named("periodic", |rng| tiled(rng, SQUARE, [40, 30], 5, MAX)),
        Named("large_tile", |rng| {
            tiled(rng, [500, 2_000], [3, 4], 200, MAX)
        }),
        Named("one_row", |rng| {
            tiled(rng, [1, 1_000_000], [1, 5_000], 3, 50_000)
        }),
        EachAttack(in_rows_and_columns),
        // `ab/aa` and its transpose collide if rows and columns share a base.
        Named("collide_transposed", |_| {
            counted(["abaa", "aaba"]) + &counted(["ab", "aa"]) + &counted(["0 0 0 2 2 2"])
        }),
    ],
    ..Problem::solved_by(solve)
};

const SQUARE: [usize; 2] = [1_000, 1_000];
const MAX: usize = 200_000;

/// A random square of side `period`, repeated, with about 20 flaws.
fn tiled(
    rng: &mut Random,
    size: [usize; 2],
    pattern: [usize; 2],
    period: usize,
    count: usize,
) -> String {
    let [height, width] = size;
    let tile = Vec::from_iter((0..period.min(height)).map(|_| texts::random(rng, period, 2)));
    let row = |y: usize| tile[y % period].chars().cycle().take(width).collect();
    let mut grid: Vec<String> = (0..height).map(row).collect();
    let pattern = counted(grid[..pattern[0]].iter().map(|row| &row[..pattern[1]]));
    for _ in 0..20.min(height * width / 20) {
        let x = rng.random_range(0..width);
        grid[rng.random_range(0..height)].replace_range(x..=x, "z");
    }
    let query = |_| {
        let [h, w] = size.map(|side| texts::any_scale(rng, side));
        let [y1, y2] = texts::starts_in_phase(rng, height, h, period);
        let [x1, x2] = texts::starts_in_phase(rng, width, w, period);
        format!("{y1} {x1} {y2} {x2} {h} {w}")
    };
    counted(grid) + &pattern + &counted((0..count).map(query))
}

/// A grid with both colliding words along its top row and down its left column.
fn in_rows_and_columns(_: &mut Random, [left, right]: &Pair) -> String {
    let len = left.len();
    let both = format!("{left}{right}");
    // Only short words fit both ways within the limit on cells.
    let height = if len <= 500 { 2 * len } else { 1 };
    let mut grid = vec![both.clone()];
    grid.extend((1..height).map(|y| both[y..=y].repeat(2 * len)));
    let mut queries = vec![format!("0 0 0 {len} 1 {len}")];
    queries.extend((height > 1).then(|| format!("0 0 {len} 0 {len} 1")));
    counted(grid) + &counted([left]) + &counted(queries)
}

fn solve(input: &mut Input) -> String {
    let (grid, pattern) = (input.list(Input::bytes), input.list(Input::bytes));
    let answers = input.list(|input| {
        let [y1, x1, y2, x2, h, w] = input.sizes();
        yes_no((0..h).all(|i| grid[y1 + i][x1..x1 + w] == grid[y2 + i][x2..x2 + w]))
    });
    line([count_matches(&grid, &pattern)]) + &lines(answers)
}

/// Baker and Bird's method: name the pattern's rows, then search each column for those names.
fn count_matches(grid: &[&[u8]], pattern: &[&[u8]]) -> usize {
    let mut rows = pattern.to_vec();
    rows.sort_unstable();
    rows.dedup();
    let name = |row: &[u8]| rows.binary_search(&row).unwrap_or(usize::MAX);
    let (height, width) = (pattern.len(), pattern[0].len());
    let mut names: Vec<_> = pattern.iter().map(|row| name(row)).collect();
    for x in 0..(grid[0].len() + 1).saturating_sub(width) {
        names.extend(grid.iter().map(|row| name(&row[x..x + width])));
        // No match may run on into the next column.
        names.push(usize::MAX);
    }
    let z = ac_library::z_algorithm_arbitrary(&names);
    z[height..].iter().filter(|&&len| len >= height).count()
}

#[test]
fn worked_example() {
    let input = "3 abab baba abab 2 ab ba 3 0 0 1 1 2 3 0 0 1 0 1 1 0 0 0 2 3 2";
    assert_eq!(PROBLEM.answer(input), "3\nYes\nNo\nYes\n");
}

#[test]
fn count_matches_trying_every_place() {
    let mut rng = seeded();
    for letters in [1, 2].repeat(250) {
        let [grid, pattern] = [7, 3].map(|max| {
            let [height, width] = [(); 2].map(|()| rng.random_range(1..=max));
            Vec::from_iter((0..height).map(|_| texts::random(&mut rng, width, letters)))
        });
        let mut naive = 0;
        for band in grid.windows(pattern.len()) {
            let fits = |&x: &usize| (0..band.len()).all(|y| band[y][x..].starts_with(&pattern[y]));
            naive += (0..band[0].len()).filter(fits).count();
        }
        let input = counted(grid) + &counted(pattern) + "0";
        assert_eq!(PROBLEM.answer(&input), line([naive]));
    }
}
