//! The cactus plot: how many loops each tool has found after a given time.

use std::path::Path;

use anyhow::Result;
use plotters::prelude::*;

use super::row::{Curve, Series};
use super::tables::PEERS_CAVEAT;

const SIZE: (u32, u32) = (860, 480);
const LEGEND_WIDTH: u32 = 190;
const EARLIEST_SECONDS: f64 = 0.001;

/// The page shows through, so every colour is a middle tone, legible on white and on black.
const INK: RGBColor = RGBColor(125, 133, 144);
const COLOURS: [RGBColor; 9] = [
    RGBColor(47, 129, 247),
    RGBColor(226, 104, 20),
    RGBColor(35, 160, 85),
    RGBColor(163, 113, 247),
    RGBColor(219, 80, 160),
    RGBColor(20, 160, 170),
    RGBColor(185, 145, 10),
    RGBColor(225, 70, 70),
    INK,
];

/// There is at least one run. Runs are drawn thick, and peers thin.
pub fn draw(path: &Path, runs: &[Series], peers: &[Curve]) -> Result<()> {
    let (timeout, problems) = (runs[0].timeout(), runs[0].rows.len());
    let font = ("sans-serif", 17).into_font().color(&INK);
    let page = SVGBackend::new(path, SIZE).into_drawing_area();
    let (plot, legend) = page.split_horizontally(SIZE.0 - LEGEND_WIDTH);
    let mut chart = ChartBuilder::on(&plot)
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(56)
        .build_cartesian_2d((EARLIEST_SECONDS..timeout).log_scale(), 0..problems)?;
    let caveat = if peers.is_empty() { "" } else { PEERS_CAVEAT };
    chart
        .configure_mesh()
        .axis_style(INK)
        .bold_line_style(INK.mix(0.25))
        .light_line_style(TRANSPARENT)
        .label_style(font.clone())
        .x_label_formatter(&|seconds| format!("{}", *seconds as f32))
        .x_desc(format!("Seconds for each problem. {caveat}"))
        .y_desc(format!("Answers NO, of {problems} problems"))
        .draw()?;

    let ours = Vec::from_iter(runs.iter().map(Series::curve));
    for (index, curve) in ours.iter().chain(peers).enumerate() {
        let (width, mark) = if index < ours.len() { (3, "") } else { (1, " (peer)") };
        let stroke = COLOURS[index % COLOURS.len()].stroke_width(width);
        chart.draw_series(LineSeries::new(staircase(curve, timeout), stroke))?;
        let y = 24 + 24 * index as i32;
        legend.draw(&PathElement::new([(0, y), (22, y)], stroke))?;
        let entry = format!("{}{mark}: {}", curve.name, curve.seconds.len());
        legend.draw_text(&entry, &font, (28, y - 6))?;
    }
    Ok(page.present()?)
}

fn staircase(curve: &Curve, timeout: f64) -> impl Iterator<Item = (f64, usize)> {
    let steps = curve.seconds.iter().zip(0..).flat_map(|(&at, n)| [(at, n), (at, n + 1)]);
    steps.chain([(timeout, curve.seconds.len())])
}
