//! The `ADQM` payload: a table of strokes, then the points that they index.

use alloc::vec::Vec;

use bytes_util::{Budget, LimitExceeded, Reader, Truncated};

use crate::{
    Tag,
    block::{self, Block},
};

const SIGNATURE: u32 = u32::from_be_bytes(*b"ADQM");
const STROKE_SIZE: usize = 16;
const POINT_SIZE: usize = 8;

/// A place on the page, in pixels. `y` grows downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Point {
    /// The distance from the left.
    pub x: i32,
    /// The distance from the top.
    pub y: i32,
}

/// One line, drawn without lifting the pen.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stroke {
    /// The red, green and blue of the ink.
    pub rgb: [u8; 3],
    /// The points, on the page. Subtract [`Drawing::origin`] to place them on the canvas.
    pub points: Vec<Point>,
}

/// A canvas on the page and the strokes on it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Drawing {
    /// The top left corner of the canvas.
    pub origin: Point,
    /// The width of the canvas in pixels.
    pub width: u32,
    /// The height of the canvas in pixels.
    pub height: u32,
    /// The strokes, in the order drawn. A blank canvas has none.
    pub strokes: Vec<Stroke>,
}

pub(crate) enum Unreadable {
    Damaged,
    Limit(LimitExceeded),
}

impl From<Truncated> for Unreadable {
    fn from(_: Truncated) -> Self {
        Self::Damaged
    }
}

impl Point {
    fn from_bytes([a, b, c, d, y @ ..]: [u8; POINT_SIZE]) -> Self {
        Self {
            x: i32::from_be_bytes([a, b, c, d]),
            y: i32::from_be_bytes(y),
        }
    }

    fn words(self) -> [u32; 2] {
        [self.x, self.y].map(i32::cast_unsigned)
    }
}

/// A row of the stroke table: the ink, and the stored points that the row claims.
fn read_stroke<'p>(
    input: &mut Reader<'_>,
    points: &'p [[u8; POINT_SIZE]],
) -> Result<([u8; 3], &'p [[u8; POINT_SIZE]]), Unreadable> {
    let _one = input.u32_be()?;
    let span = input.u32_be()? as usize..input.u32_be()? as usize;
    let [_, rgb @ ..] = input.array::<4>()?;
    Ok((rgb, points.get(span).ok_or(Unreadable::Damaged)?))
}

/// Whether `record` says that it holds a drawing.
pub(crate) fn is_drawing(record: &[u8]) -> bool {
    block::word(record, Block::HEAD) == Some(SIGNATURE)
}

impl Drawing {
    pub(crate) fn read(body: &[u8], budget: &mut Budget) -> Result<Self, Unreadable> {
        let mut input = Reader::new(body);
        if input.u32_be()? != SIGNATURE {
            return Err(Unreadable::Damaged);
        }
        let _one = input.u32_be()?;
        let origin = Point::from_bytes(input.array()?);
        let width = input.u32_be()?;
        let height = input.u32_be()?;
        let _zero = input.u32_be()?;
        let stroke_count = input.u32_be()? as usize;
        let mut table = input.table(stroke_count, STROKE_SIZE)?;
        let point_count = input.u32_be()? as usize;
        let (points, _) = input.table(point_count, POINT_SIZE)?.rest().as_chunks();

        // Nothing stops every stroke from claiming every point, so all are paid for first.
        let mut rows = table.clone();
        for _ in 0..stroke_count {
            let size = size_of::<Stroke>() + size_of_val(read_stroke(&mut rows, points)?.1);
            budget.spend(size).map_err(Unreadable::Limit)?;
        }
        let mut strokes = Vec::with_capacity(stroke_count);
        for _ in 0..stroke_count {
            let (rgb, stored) = read_stroke(&mut table, points)?;
            let points = stored.iter().copied().map(Point::from_bytes).collect();
            strokes.push(Stroke { rgb, points });
        }
        Ok(Self {
            origin,
            width,
            height,
            strokes,
        })
    }

    /// The whole `DATA` record. Counts beyond 32 bits make a file that is refused as too large.
    pub(crate) fn write(&self) -> Vec<u8> {
        let [x, y] = self.origin.words();
        let stroke_count = self.strokes.len() as u32;
        let mut words = Vec::from([SIGNATURE, 1, x, y, self.width, self.height, 0, stroke_count]);
        let mut end = 0;
        for Stroke { rgb, points } in &self.strokes {
            let start = end;
            end += points.len();
            let color = u32::from_be_bytes([0, rgb[0], rgb[1], rgb[2]]);
            words.extend([1, start as u32, end as u32, color]);
        }
        words.push(end as u32);
        let points = self.strokes.iter().flat_map(|stroke| &stroke.points);
        words.extend(points.flat_map(|point| point.words()));
        block::write_words(Tag::DATA, words)
    }
}
