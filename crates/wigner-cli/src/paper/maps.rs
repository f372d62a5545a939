//! Figure 3: the error over the (m, k) plane.

use std::fmt::Write;

use anyhow::Result;
use plotters::prelude::*;

use super::measure::{COMPARED, MAP_DEGREES, MAP_SPIN, Map, Study};
use crate::chart::{Area, LABEL_FONT, TICK_FONT, Ticks, hex, label, on_top, power_of_ten, svg};

/// One colour for each decade from here up. The ends also take what lies beyond them.
const LOWEST_DECADE: i32 = -21;
const DECADES: usize = 16;

fn colour(band: usize) -> RGBColor {
    ViridisRGB::get_color(band as f64 / (DECADES - 1) as f64)
}

pub fn error_maps(study: &Study) -> Result<String> {
    let mut cells = String::new();
    let page = svg((1400, 990), |page| {
        let (grid, bar) = page.split_horizontally(1280);
        let panels = grid.split_evenly((MAP_DEGREES.len(), COMPARED.len()));
        for (index, map) in study.maps.iter().enumerate() {
            let (column, row) = (index / MAP_DEGREES.len(), index % MAP_DEGREES.len());
            panel(&panels[row * COMPARED.len() + column], map, &mut cells)?;
        }
        colour_bar(&bar)
    })?;
    Ok(on_top(&page, &cells))
}

/// Draws the axes, and adds the cells to `cells` as one path for each colour: as rectangles of
/// their own they would take ten times the space.
fn panel(area: &Area, map: &Map, cells: &mut String) -> Result<()> {
    let edge = f64::from(MAP_SPIN) + 0.5;
    let axis = || Ticks::every(20.0, -edge..edge);
    let mut chart = ChartBuilder::on(area)
        .caption(format!("{}, θ = {}°", map.method, map.degrees), LABEL_FONT)
        .margin(8)
        .x_label_area_size(46)
        .y_label_area_size(60)
        .build_cartesian_2d(axis(), axis())?;
    let tick = |index: &f64| label(*index);
    let mut mesh = chart.configure_mesh();
    mesh.disable_mesh().label_style(TICK_FONT).axis_desc_style(LABEL_FONT);
    mesh.x_label_formatter(&tick).y_label_formatter(&tick).x_desc("k").y_desc("m").draw()?;

    let band = |error: &f64| ((error.log10() - f64::from(LOWEST_DECADE)).max(0.0) as usize).min(DECADES - 1);
    let mut paths = vec![String::new(); DECADES];
    for (row, errors) in map.errors.rows().enumerate() {
        let mut column = 0;
        for run in errors.chunk_by(|a, b| band(a) == band(b)) {
            write!(paths[band(&run[0])], "M{column} {row}.5h{}", run.len())?;
            column += run.len();
        }
    }
    let (left, bottom) = chart.backend_coord(&(-edge, -edge));
    let (right, top) = chart.backend_coord(&(edge, edge));
    let across = f64::from(right - left) / (2.0 * edge);
    let up = f64::from(top - bottom) / (2.0 * edge);
    writeln!(
        cells,
        r#"<g transform="matrix({across:.5} 0 0 {up:.5} {left} {bottom})" shape-rendering="crispEdges">"#
    )?;
    for (band, path) in paths.iter().enumerate().filter(|(_, path)| !path.is_empty()) {
        writeln!(cells, r#"<path stroke="{}" d="{path}"/>"#, hex(colour(band)))?;
    }
    Ok(writeln!(cells, "</g>")?)
}

fn colour_bar(area: &Area) -> Result<()> {
    let lowest = f64::from(LOWEST_DECADE);
    let mut chart = ChartBuilder::on(area)
        .margin_top(200)
        .margin_bottom(200)
        .margin_right(14)
        .y_label_area_size(82)
        .build_cartesian_2d(0.0..1.0, Ticks::every(2.0, lowest..lowest + DECADES as f64))?;
    chart
        .configure_mesh()
        .disable_mesh()
        .label_style(TICK_FONT)
        .axis_desc_style(LABEL_FONT)
        .y_label_formatter(&|decade| power_of_ten(*decade))
        .y_desc(format!("absolute error at j = {MAP_SPIN}"))
        .draw()?;
    let swatch = |band| {
        Rectangle::new(
            [(0.0, lowest + band as f64), (1.0, lowest + band as f64 + 1.0)],
            colour(band).filled(),
        )
    };
    chart.draw_series((0..DECADES).map(swatch))?;
    Ok(())
}
