//! What physicists call the columns, and words that bear on what the numbers mean.

/// What the numbers in the column of angles are.
#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    /// Radians, unless a cell says otherwise.
    Unstated,
    Radians,
    Degrees,
    Pi,
    Cosine,
    Unknown,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Name {
    /// The spin under its own letter, or under another.
    J,
    OtherSpin,
    M,
    K,
    /// m', which is the row if it comes before m, and otherwise the column.
    Primed,
    M1,
    M2,
    Angle(Unit),
}

const ANGLES: [&str; 8] = ["theta", "beta", "angle", "θ", "ϑ", "β", "th", "ang"];

/// The degree sign and its look-alikes. The last eight are how Windows-1252 shows its bytes in code
/// page 437 and its kin, Mac Roman, KOI8, Shift JIS, GBK, EUC-JP, EUC-KR and Big5.
const DEGREE_SIGNS: [&str; 11] = ["°", "º", "˚", "ø", "¡", "œ", "\u{81}‹", "¡ã", "¡ë", "¡æ", "¢x"];
const DEGREES: [&str; 9] =
    ["deg", "degs", "degree", "degrees", "degré", "degrés", "gradi", "grados", "graus"];

/// What a lower-case heading names, and whether its numbers are doubled.
pub fn name(heading: &str) -> Option<(Name, bool)> {
    if let Some(unit) = angle_unit(&heading.replace(['$', '\\', '{', '}'], "")) {
        return Some((Name::Angle(unit), false));
    }
    let (letters, is_doubled) = halved(heading);
    let name = match letters.as_str() {
        "j" => Name::J,
        "l" | "ℓ" | "ell" | "spin" => Name::OtherSpin,
        "m" => Name::M,
        "k" => Name::K,
        "mp" | "m'" | "m′" | "m’" | "mprime" => Name::Primed,
        "m1" => Name::M1,
        "m2" => Name::M2,
        _ => return None,
    };
    Some((name, is_doubled))
}

/// The heading without its marks and any factor of two, and whether it had one.
pub fn halved(heading: &str) -> (String, bool) {
    let plain = heading.replace(['$', '\\', '{', '}', '_', ' ', '*', '×', '·', '(', ')'], "");
    let halved = ["twice", "two", "2x", "2"].iter().find_map(|prefix| plain.strip_prefix(prefix));
    halved.or(plain.strip_suffix("x2")).map_or((plain.clone(), false), |half| (half.into(), true))
}

fn angle_unit(heading: &str) -> Option<Unit> {
    const MARKS: [char; 9] = ['(', ')', '[', ']', '_', ' ', '/', '.', '-'];
    if let Some(inner) = heading.strip_prefix("cos") {
        return ANGLES.contains(&inner.trim_matches(MARKS)).then_some(Unit::Cosine);
    }
    let rest = ANGLES.iter().find_map(|name| heading.strip_prefix(name))?;
    let unit = rest.trim_matches(MARKS);
    Some(match unit.strip_prefix("in ").or(unit.strip_prefix("in_")).unwrap_or(unit) {
        "" => Unit::Unstated,
        "rad" | "rads" | "radian" | "radians" => Unit::Radians,
        "pi" | "π" if rest.starts_with(['/', '(', '[']) => Unit::Pi,
        unit if DEGREES.contains(&unit) || DEGREE_SIGNS.contains(&unit) => Unit::Degrees,
        _ if rest.starts_with(MARKS) => Unit::Unknown,
        _ => return None,
    })
}

/// Whether a piece of prose may give the unit of theta, and whether it may say that the spins are doubled.
pub fn hints(text: &str) -> [bool; 2] {
    let text = text.to_lowercase();
    let words: Vec<&str> = text.split(|letter: char| !letter.is_alphanumeric()).collect();
    let has = |list: &[&str]| words.iter().any(|word| list.contains(word));
    let has_sign = text
        .split([' ', '(', ')', '[', ']', ',', ';', '\t'])
        .any(|word| DEGREE_SIGNS.contains(&word.trim_start_matches(|c: char| c.is_ascii_digit())));
    let units = [
        "grad", "gon", "arcmin", "arcsec", "mrad", "turns", "cos", "cosine", "cosines", "costheta",
        "cosbeta", "cosθ", "cosβ",
    ];
    let names_a_unit = has(&["unit", "units"]) && !has(&["rad", "radian", "radians"]);
    let angles = has(&DEGREES)
        || has(&units)
        || has_sign
        || names_a_unit
        || ["°", "of pi", "of π", "/pi", "/π"].iter().any(|mark| text.contains(mark));
    let doubled = has(&["twice", "doubled", "2j", "2m", "2k", "2l", "2i", "2xj", "twoj", "x2", "j2", "jj"])
        || ["2*", "*2", "2×", "×2", "times 2", "times two", "by 2", "by two", "of 1/2", "bar/2", "ħ/2"]
            .iter()
            .any(|mark| text.contains(mark));
    [angles, doubled]
}
