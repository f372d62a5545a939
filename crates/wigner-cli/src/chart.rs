//! What all the figures share, and the plot of d against theta.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use wigner_big_d::{HalfInt, Spin};

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

pub const TICK_FONT: (&str, u32) = ("sans-serif", 17);
pub const LABEL_FONT: (&str, u32) = ("sans-serif", 20);
pub const GRID: RGBColor = RGBColor(228, 228, 228);

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(0, 158, 115),
    RGBColor(230, 159, 0),
    RGBColor(213, 94, 0),
    RGBColor(204, 121, 167),
];

/// Draws on a white page. In any text, `^{...}` is raised and `_{...}` is lowered.
pub fn svg(size: (u32, u32), draw: impl FnOnce(&Area) -> Result<()>) -> Result<String> {
    let mut text = String::new();
    {
        let page = SVGBackend::with_string(&mut text, size).into_drawing_area();
        page.fill(&WHITE)?;
        draw(&page)?;
        page.present()?;
    }
    // plotters has no markup. A shift by `dy` lasts, so a zero-width space takes each one back.
    let span =
        |shift: f64, content: &str| format!(r#"<tspan dy="{shift}em" font-size="72%">{content}</tspan>"#);
    for (mark, shift) in [("^{", -0.5), ("_{", 0.3)] {
        while let Some((before, (content, after))) =
            text.split_once(mark).and_then(|(a, b)| Some((a, b.split_once('}')?)))
        {
            text = format!("{before}{}{}{after}", span(shift, content), span(-shift, "\u{200b}"));
        }
    }
    Ok(text)
}

/// `page` with more SVG `elements` over it.
pub fn on_top(page: &str, elements: &str) -> String {
    page.replace("</svg>", &format!("{elements}</svg>"))
}

pub fn hex(RGBColor(red, green, blue): RGBColor) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// A number with a proper minus sign, and without the noise in its last digits.
pub fn label(value: f64) -> String {
    let value = format!("{value:.11e}").parse().unwrap_or(value) + 0.0;
    let plain = value == 0.0 || (1e-4..1e7).contains(&value.abs());
    if plain { format!("{value}") } else { format!("{value:e}") }.replace('-', "−")
}

/// The tick of an axis that holds log10.
pub fn power_of_ten(exponent: f64) -> String {
    format!("10^{{{}}}", label(exponent))
}

/// d^j_mk at `points` of (degrees, value), in order.
pub fn curve(j: Spin, m: HalfInt, k: HalfInt, points: &[(f64, f64)]) -> Result<String> {
    let peak = points.iter().map(|point| point.1.abs()).fold(0.0, f64::max);
    let peak = if peak > 0.0 { peak } else { 1.0 };
    // Drawn in units of a power of ten, since plotters cannot scale the smallest numbers.
    let decade = if (1e-3..1e4).contains(&peak) { 0.0 } else { peak.log10().floor().max(-300.0) };
    let unit = 10_f64.powf(decade);
    let name = format!("d^{{{j}}}_{{{m}, {k}}}(θ)").replace('-', "−");
    let reach = (1.08 * peak / unit).max(1e-3);
    let first = points[0].0;
    let last = points[points.len() - 1].0;
    let ticks = (0..=6).map(|tick| first + (last - first) * f64::from(tick) / 6.0).collect();
    let mut line = String::new();
    let page = svg((860, 480), |page| {
        let mut chart = ChartBuilder::on(page)
            .margin(24)
            .x_label_area_size(52)
            .y_label_area_size(84)
            .build_cartesian_2d(Ticks(first..last, ticks), -reach..reach)?;
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .bold_line_style(GRID)
            .label_style(TICK_FONT)
            .axis_desc_style(LABEL_FONT)
            .x_label_formatter(&|x| label(rounded(*x, (last - first) / 1000.0)))
            .y_label_formatter(&|y| label(rounded(*y, reach / 1000.0)))
            .x_desc("θ (degrees)")
            .y_desc(if decade == 0.0 { name } else { format!("{name} / {}", power_of_ten(decade)) })
            .draw()?;
        // plotters would round the points to whole pixels, which puts kinks in the curve.
        let (left, bottom) = chart.backend_coord(&(first, -reach));
        let (right, top) = chart.backend_coord(&(last, reach));
        let between = |start: i32, end: i32, share: f64| f64::from(start) + f64::from(end - start) * share;
        line.extend(points.iter().map(|(theta, d)| {
            let x = between(left, right, (theta - first) / (last - first));
            let y = between(bottom, top, (d / unit / reach + 1.0) / 2.0);
            format!("{x:.2},{y:.2} ")
        }));
        Ok(())
    })?;
    let stroke =
        format!(r#"fill="none" stroke="{}" stroke-width="2" stroke-linejoin="round""#, hex(COLOURS[0]));
    Ok(on_top(&page, &format!("<polyline {stroke} points=\"{line}\"/>\n")))
}

/// `value`, to the decimal place of `resolution`.
fn rounded(value: f64, resolution: f64) -> f64 {
    let step = 10_f64.powf(resolution.log10().floor());
    (value / step).round() * step
}

/// A linear axis with ticks where we say.
#[derive(Clone)]
pub struct Ticks(pub std::ops::Range<f64>, pub Vec<f64>);

impl Ticks {
    /// With a tick at each multiple of `step`.
    pub fn every(step: f64, range: std::ops::Range<f64>) -> Self {
        let ticks = ((range.start / step).ceil() as i64..=(range.end / step).floor() as i64)
            .map(|i| i as f64 * step)
            .collect();
        Self(range, ticks)
    }
}

impl Ranged for Ticks {
    type FormatOption = plotters::coord::ranged1d::DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        start + (f64::from(end - start) * (value - self.0.start) / (self.0.end - self.0.start)).round() as i32
    }

    fn key_points<Hint: plotters::coord::ranged1d::KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.1.clone()
    }

    fn range(&self) -> std::ops::Range<f64> {
        self.0.clone()
    }
}
