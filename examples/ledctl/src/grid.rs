//! What `--wall` and `--modules` mean for every system that makes walls.

use std::fmt::Display;

use anyhow::{Context, Result, bail, ensure};
use ledframes::layout::Rotation;

/// Reads the columns and rows of a wall of at most `MODULES`.
pub(crate) fn parse_size<const MODULES: usize>(text: &str) -> Result<(usize, usize)> {
    let size = text.split_once(['x', 'X', '×']).and_then(|(across, down)| {
        Some((
            across.trim().parse::<usize>().ok()?,
            down.trim().parse().ok()?,
        ))
    });
    let (across, down) = size.context("a wall's size is written like 4x2")?;
    ensure!(
        (1..=MODULES).contains(&across.saturating_mul(down)),
        "a wall has 1 to {MODULES} modules"
    );
    Ok((across, down))
}

/// A module at its place in a wall.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Mounted<A> {
    pub(crate) address: A,
    pub(crate) rotation: Rotation,
}

impl<A> Mounted<A> {
    pub(crate) fn upright(address: A) -> Self {
        let rotation = Rotation::Deg0;
        Self { address, rotation }
    }

    /// Reads `ADDRESS` or `ADDRESS@DEGREES`.
    pub(crate) fn parse(text: &str, parse_address: fn(&str) -> Result<A>) -> Result<Self> {
        let (address, degrees) = text.split_once('@').unwrap_or((text, "0"));
        let rotation = match degrees.trim() {
            "0" => Rotation::Deg0,
            "90" => Rotation::Deg90,
            "180" => Rotation::Deg180,
            "270" => Rotation::Deg270,
            _ => bail!("a module is turned by 0, 90, 180 or 270 degrees"),
        };
        let address = parse_address(address)?;
        Ok(Self { address, rotation })
    }
}

/// Fails unless the list fills the wall, with no address twice.
pub(crate) fn check_list<A: PartialEq + Display>(
    modules: &[Mounted<A>],
    columns: usize,
    rows: usize,
) -> Result<()> {
    ensure!(
        modules.len() == columns * rows,
        "--modules lists {} modules, but --wall {columns}x{rows} has {}",
        modules.len(),
        columns * rows
    );
    for (place, Mounted { address, .. }) in modules.iter().enumerate() {
        let repeated = (modules[..place].iter()).any(|other| other.address == *address);
        ensure!(!repeated, "--modules has address {address} twice");
    }
    Ok(())
}
