//! Prints two strings with the same hash.

use anyhow::{Result, ensure};

use crate::args::CollideArgs;
use crate::collide::{self, Polynomial};
use crate::display;

pub(crate) fn run(CollideArgs { bases, moduli }: &CollideArgs) -> Result<()> {
    ensure!(
        bases.len() == moduli.len(),
        "each --base needs its own --mod, but there are {} and {}",
        bases.len(),
        moduli.len()
    );
    let hash = |(&base, &modulus)| Polynomial { base, modulus };
    let hashes: Vec<Polynomial> = bases.iter().zip(moduli).map(hash).collect();
    display::say(&collide::collide(&hashes)?.join("\n"));
    Ok(())
}
