//! The command line.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::error::ErrorKind;
use clap::{Args, Parser, Subcommand};
use wigner_big_d::{Method, Options};

use crate::input::Meaning;
use crate::output::Output;
use crate::precision::Precision;

/// Wigner rotation matrices, at any precision.
///
/// D^j_mk(phi, theta, psi) = exp(-i m phi) d^j_mk(theta) exp(-i k psi): active z-y-z rotations with
/// Condon-Shortley phases. Rows m and columns k ascend from -j.
#[derive(Parser)]
#[command(
    name = "wigner",
    version,
    after_help = "\
Quantum numbers: 40, 81/2, 40.5, -3/2. Angles: 0.3, -1e-3, 30deg, pi/2, 2pi/3.

Examples:
  wigner d 30 -2 0 0.3
  wigner d --input table.csv --precision dd
  wigner matrix 3/2 90deg
  wigner big-d 81/2 0.3 1.1 0.7 --output D.npy
  wigner check 40 90deg --method wigner
  wigner plot 30 -2 0 --output d.svg
  wigner paper --output figures"
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,

    /// Use at most this many threads [default: all]
    #[arg(long, global = true, value_name = "N", display_order = 100)]
    pub threads: Option<NonZeroUsize>,
}

#[derive(Subcommand)]
pub enum Command {
    /// One value of d, or one for each row of a table
    #[command(
        after_help = "Examples:\n  wigner d 30 -2 0 0.3\n  wigner d 1/2 1/2 -1/2 -pi/2 --rounded\n  wigner d --input table.csv --output values.csv"
    )]
    D(Values),
    /// The d matrix
    #[command(
        after_help = "Examples:\n  wigner matrix 3/2 90deg\n  wigner matrix 100 0.3 --precision dd --format csv"
    )]
    Matrix(SmallMatrix),
    /// The complex D matrix
    #[command(
        after_help = "Examples:\n  wigner big-d 81/2 0.3 1.1 0.7\n  wigner big-d 2 --quaternion 0,0.6,0.8,0 --format json"
    )]
    BigD(BigMatrix),
    /// Check a d matrix against a wider type; exit 1 if it is over budget
    #[command(after_help = "Examples:\n  wigner check 100 1.1\n  wigner check 40 90deg --method wigner")]
    Check(Check),
    /// A 3j symbol: J1 J2 J3 M1 M2 M3
    #[command(name = "3j", after_help = "Examples:\n  wigner 3j 1 1 2 0 0 0 --exact")]
    ThreeJ(Coupling),
    /// A Clebsch-Gordan coefficient: J1 M1 J2 M2 J M
    #[command(after_help = "Examples:\n  wigner cg 1/2 -1/2 1/2 1/2 0 0")]
    Cg(Coupling),
    /// A 6j symbol, row by row
    #[command(name = "6j", after_help = "Examples:\n  wigner 6j 1 1 1 1 1 1 --precision dd")]
    SixJ(Coupling),
    /// A 9j symbol, row by row
    #[command(name = "9j", after_help = "Examples:\n  wigner 9j 1 1 1 1 1 1 1 1 0")]
    NineJ(Coupling),
    /// Draw d against theta, as SVG
    #[command(
        after_help = "Examples:\n  wigner plot 30 -2 0 --output d.svg\n  wigner plot 5/2 1/2 1/2 --to 4pi --output d.svg"
    )]
    Plot(Plot),
    /// Reproduce the four figures of Wang, Gao, Wang and Sun (2022), as SVG and CSV
    #[command(
        after_help = "Examples:\n  wigner paper --output figures\n  wigner paper --output figures --j-max 30"
    )]
    Paper(Paper),
}

#[derive(Args)]
pub struct Numerics {
    /// f32, f64, dd (double-double), or a number of bits up to 4096 in a build with the feature rug
    #[arg(long, default_value = "f64", value_name = "f32|f64|dd|BITS")]
    pub precision: Precision,

    /// jacobi, jacobi-plain, jacobi-explicit, wigner or fourier, for every entry [default: jacobi
    /// for values, and the matrix recurrence for matrices]
    #[arg(long)]
    pub method: Option<Method>,

    /// f32 or f64 results within one unit in the last place
    #[arg(long)]
    pub rounded: bool,
}

impl Numerics {
    pub fn options(&self) -> Options {
        let options = Options::new().rounded(self.rounded);
        self.method.into_iter().fold(options, Options::method)
    }
}

#[derive(Args)]
pub struct Values {
    /// The spin
    #[arg(required_unless_present = "input")]
    pub j: Option<String>,
    /// The row
    #[arg(required_unless_present = "input")]
    pub m: Option<String>,
    /// The column
    #[arg(required_unless_present = "input")]
    pub k: Option<String>,
    /// The angle
    #[arg(required_unless_present = "input")]
    pub theta: Option<String>,

    /// A table with the columns j, m, k and theta; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with = "j")]
    pub input: Option<PathBuf>,
    #[command(flatten)]
    pub meaning: Meaning,
    /// Give zero where |m| or |k| exceeds j, and not an error
    #[arg(long)]
    pub zero_outside: bool,
    #[command(flatten)]
    pub numerics: Numerics,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct SmallMatrix {
    /// The spin
    pub j: String,
    /// The angle
    pub theta: String,
    #[command(flatten)]
    pub numerics: Numerics,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct BigMatrix {
    /// The spin
    pub j: String,
    /// The last turn, about z
    #[arg(required_unless_present = "quaternion")]
    pub phi: Option<String>,
    /// The turn about y
    #[arg(required_unless_present = "quaternion")]
    pub theta: Option<String>,
    /// The first turn, about z
    #[arg(required_unless_present = "quaternion")]
    pub psi: Option<String>,

    /// The rotation as a quaternion, of any length, in place of the angles
    #[arg(long, value_name = "W,X,Y,Z", conflicts_with = "phi")]
    pub quaternion: Option<String>,
    #[command(flatten)]
    pub numerics: Numerics,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub matrix: SmallMatrix,
}

#[derive(Args)]
pub struct Coupling {
    /// The quantum numbers
    #[arg(required = true)]
    pub numbers: Vec<String>,
    /// f32, f64, dd (double-double), or a number of bits up to 4096 in a build with the feature rug
    #[arg(long, default_value = "f64", value_name = "f32|f64|dd|BITS")]
    pub precision: Precision,
    /// Print the exact form, such as -sqrt(2/15)
    #[arg(long, conflicts_with = "precision")]
    pub exact: bool,
}

#[derive(Args)]
pub struct Plot {
    /// The spin
    pub j: String,
    /// The row
    pub m: String,
    /// The column
    pub k: String,
    /// The first angle
    #[arg(long, default_value = "0", value_name = "THETA")]
    pub from: String,
    /// The last angle
    #[arg(long, default_value = "pi", value_name = "THETA")]
    pub to: String,
    /// The SVG file to write [default: standard output]
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub numerics: Numerics,
}

#[derive(Args)]
pub struct Paper {
    /// The folder for figure1 to figure4 (.svg and .csv) and summary.md
    #[arg(long, value_name = "DIR")]
    pub output: PathBuf,
    /// The largest spin in figures 2 and 4, from 1 to 200
    #[arg(long, default_value = "100", value_name = "J")]
    pub j_max: String,
}

impl Arguments {
    pub fn from_command_line() -> Result<Self> {
        let error = match Self::try_parse_from(shield_negative_numbers(std::env::args_os())) {
            Ok(arguments) => return Ok(arguments),
            Err(error) => error,
        };
        if !error.use_stderr() || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
            error.exit();
        }
        // clap's message and tip, without its usage lines.
        let text = error.to_string();
        let lines = text
            .lines()
            .map(str::trim)
            .take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
        let message = lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ");
        bail!(
            "{} (see --help)",
            message.trim_start_matches("error: ").replace("' -", "'-").replace(" tip:", ";")
        )
    }
}

/// Puts a space before `-3/2`, `-pi/2` and the like, so that clap does not take them for options.
fn shield_negative_numbers(words: impl Iterator<Item = OsString>) -> impl Iterator<Item = OsString> {
    let mut takes_path = false;
    words.map(move |word| {
        let is_path = std::mem::replace(&mut takes_path, word == "--input" || word == "--output");
        let rest = word.to_str().and_then(|text| text.strip_prefix('-')).unwrap_or_default().to_lowercase();
        let is_number = rest
            .starts_with(|first: char| first.is_ascii_digit() || first == '.' || first == 'π')
            || ["pi", "inf", "nan"].iter().any(|name| rest.starts_with(name));
        if is_number && !is_path { format!(" {}", word.display()).into() } else { word }
    })
}
