//! Figures 2 and 4: errors against j, on a logarithmic axis.

use anyhow::Result;
use plotters::prelude::*;
use wigner_big_d::Method;

use super::measure::{COMPARED, ErrorPoint, MESHES, Study};
use crate::chart::{Area, COLOURS, GRID, LABEL_FONT, TICK_FONT, Ticks, label, power_of_ten, svg};
use crate::output::decimal;

/// The decades on the axis. Errors above them leave the panel: by then no digit is left.
const DECADES: std::ops::Range<f64> = -17.5..1.0;

pub fn largest_errors(study: &Study) -> Result<String> {
    svg((1100, 520), |page| {
        let panels = legend(page, Method::ALL)?.split_evenly((1, 2));
        for (area, (title, whole)) in
            panels.iter().zip([("(a) integer j", true), ("(b) half-integer j", false)])
        {
            let points: Vec<_> =
                study.largest_errors.iter().filter(|point| point.j.is_integer() == whole).collect();
            panel(area, study, title, "largest absolute error of d", &points)?;
        }
        Ok(())
    })
}

pub fn integrals(study: &Study) -> Result<String> {
    svg((1260, 500), |page| {
        let panels = legend(page, &COMPARED)?.split_evenly((1, MESHES.len()));
        for ((area, mesh), letter) in panels.iter().zip(MESHES).zip('a'..) {
            let points: Vec<_> =
                study.integrals.iter().filter(|(size, _)| *size == mesh).map(|(_, point)| point).collect();
            panel(
                area,
                study,
                &format!("({letter}) {mesh} points"),
                "largest error of the integral",
                &points,
            )?;
        }
        Ok(())
    })
}

/// Methods often lie on top of each other, so those drawn first are wider.
fn style(method: Method) -> ShapeStyle {
    let index = Method::ALL.iter().position(|&other| other == method).unwrap_or(0);
    COLOURS[index % COLOURS.len()].stroke_width(match method {
        Method::Wigner | Method::Fourier => 4,
        _ => 2,
    })
}

/// Draws the legend along the top, and returns the rest of the page.
fn legend<'a>(page: &Area<'a>, methods: &[Method]) -> Result<Area<'a>> {
    let (top, rest) = page.split_vertically(44);
    let name = |method: Method| if method == Method::Jacobi { "jacobi (default)" } else { method.name() };
    let width = |method: Method| 76 + 8 * name(method).len() as i32;
    let mut left =
        (top.dim_in_pixel().0 as i32 - methods.iter().map(|&method| width(method)).sum::<i32>()) / 2 + 40;
    for &method in methods {
        top.draw(&PathElement::new([(left, 26), (left + 32, 26)], style(method)))?;
        top.draw(&Text::new(name(method), (left + 40, 19), LABEL_FONT))?;
        left += width(method);
    }
    Ok(rest)
}

fn panel(area: &Area, study: &Study, title: &str, quantity: &str, points: &[&ErrorPoint]) -> Result<()> {
    let j_max = decimal(study.j_max);
    let step = [1.0, 2.0, 5.0, 10.0, 20.0].into_iter().find(|step| j_max / step <= 6.0).unwrap_or(50.0);
    let mut chart = ChartBuilder::on(area)
        .caption(title, LABEL_FONT)
        .margin(14)
        .x_label_area_size(48)
        .y_label_area_size(78)
        .build_cartesian_2d(Ticks::every(step, 0.0..j_max), Ticks::every(2.0, DECADES))?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(GRID)
        .label_style(TICK_FONT)
        .axis_desc_style(LABEL_FONT)
        .x_label_formatter(&|j| label(*j))
        .y_label_formatter(&|decade| power_of_ten(*decade))
        .x_desc("j")
        .y_desc(quantity)
        .draw()?;
    for &method in Method::ALL.iter().rev() {
        let line = points.iter().filter(|point| point.method == method && point.error > 0.0);
        let line = line.map(|point| (decimal(point.j), point.error.log10().max(DECADES.start)));
        chart.draw_series(LineSeries::new(line.take_while(|point| point.1 <= DECADES.end), style(method)))?;
    }
    Ok(())
}
