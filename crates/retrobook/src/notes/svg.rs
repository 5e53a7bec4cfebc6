//! Drawings as SVG.

use mbp_annotations::{Annotation, Kind, Point};

use crate::model::Color;

/// The picture of `annotation`, if it is a drawing.
pub(super) fn of(annotation: &Annotation) -> Option<String> {
    let Kind::Drawing(drawing) = &annotation.kind else {
        return None;
    };
    let (Point { x, y }, width, height) = (drawing.origin, drawing.width, drawing.height);
    let size = format!(r#"width="{width}" height="{height}""#);
    let background = Color(annotation.color.to_rgb());
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="{x} {y} {width} {height}">"#
    );
    svg += &format!(r#"<rect x="{x}" y="{y}" {size} fill="{background}"/>"#);
    svg += r#"<g fill="none" stroke-width="2" stroke-linecap="round" stroke-linejoin="round">"#;
    for stroke in &drawing.strokes {
        // A line needs two points, so a lone one is doubled to show as a dot.
        let dot = stroke.points.first().filter(|_| stroke.points.len() == 1);
        let points = stroke.points.iter().chain(dot);
        let points: Vec<String> = points.map(|Point { x, y }| format!("{x},{y}")).collect();
        let (color, points) = (Color(stroke.rgb), points.join(" "));
        svg += &format!(r#"<polyline stroke="{color}" points="{points}"/>"#);
    }
    Some(svg + "</g></svg>")
}
