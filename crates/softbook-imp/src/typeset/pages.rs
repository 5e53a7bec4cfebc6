//! Cuts the galley into pages, and writes the resources that describe them.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use super::{
    Metrics,
    band::{Area, Band, Mark, Piece, stacked_height, text_span},
    draft::Draft,
    galley::Setter,
    members::Members,
};
use crate::{
    Device, Kind, Result, Zoom,
    error::{at_most, fit},
    records::{
        Alignment, Anchor, Anchors, Background, Border, BorderBounds, DrawingInfo, ImagePosition,
        Line, LineGeometry, Link, LinkKind, Page, PageInfo, Pagination, Region, ShapeRun,
    },
};

const VERSION: [u8; 4] = [1, 3, 0, 0];
const PAGES_PER_RESOURCE: usize = 50;
const DRAWINGS_PER_RESOURCE: usize = 100;
/// Real books leave the top bit of either form of a geometry's number clear.
const MAX_NARROW: u16 = 0x1F;
const MAX_WIDE: usize = 0x1FFF;

/// Adds the pagination for one font size, and gives its number of pages.
pub(super) fn paginate(
    draft: &Draft,
    device: Device,
    zoom: Zoom,
    metrics: &dyn Metrics,
    members: &mut Members,
) -> Result<u16> {
    let screen = Area::screen(device);
    let mut setter = Setter {
        draft,
        metrics,
        device,
        zoom,
        running: [0; 2],
    };
    let mut pager = Pager {
        draft,
        screen,
        pages: Vec::new(),
        running_pages: Vec::new(),
        running: [(Page::NONE, 0); 2],
        open: None,
        galley_top: 0,
        images: Vec::new(),
        borders: Vec::new(),
    };
    // A block at a time, so that only the finished pages are ever held for the whole book.
    for block in draft.blocks.chunks(1) {
        for piece in setter.set(block, screen) {
            pager.add(piece)?;
        }
    }
    if pager.pages.is_empty() && pager.open.is_none() {
        pager.open = Some(pager.blank_sheet());
    }
    pager.close_page()?;
    pager.write(zoom, members)
}

/// A page whose lines have their own geometry, and not yet its number.
struct Sheet {
    page: Page,
    geometry: Vec<LineGeometry>,
    /// The parts of the screen that are filled and that may be.
    top: i32,
    bottom: i32,
    limit: i32,
    /// Whether the last line ends at `bottom`, so that the next can be placed by its gap.
    is_flowing: bool,
}

struct Pager<'d> {
    draft: &'d Draft,
    screen: Area,
    pages: Vec<Sheet>,
    running_pages: Vec<Sheet>,
    /// The number and the height of the header and of the footer in force.
    running: [(u32, i32); 2],
    open: Option<Sheet>,
    galley_top: i32,
    images: Vec<ImagePosition>,
    borders: Vec<Border>,
}

impl Sheet {
    fn new([header, footer]: [u32; 2], top: i32, limit: i32) -> Self {
        Self {
            page: Page {
                header,
                footer,
                ..Page::default()
            },
            geometry: Vec::new(),
            top,
            bottom: top,
            limit,
            is_flowing: false,
        }
    }

    fn has_room_for(&self, band: &Band) -> bool {
        let last_start = band.line_starts().last().unwrap_or(0);
        self.bottom + band.gap + band.height <= self.limit
            && last_start <= self.page.first as usize + usize::from(Line::MAX_OFFSET)
    }
}

impl Pager<'_> {
    fn add(&mut self, piece: Piece) -> Result<()> {
        match piece {
            Piece::PageBreak => self.close_page(),
            Piece::Running { is_footer, bands } => self.add_running(is_footer, bands),
            Piece::Band(band) => {
                let is_full = |open: &Sheet| !open.has_room_for(&band);
                if self.open.as_ref().is_some_and(is_full) {
                    self.close_page()?;
                }
                let mut sheet = self.open.take().unwrap_or_else(|| self.blank_sheet());
                self.place(&mut sheet, band);
                self.open = Some(sheet);
                Ok(())
            }
        }
    }

    fn blank_sheet(&self) -> Sheet {
        let [(header, above), (footer, below)] = self.running;
        Sheet::new([header, footer], above, self.screen.height - below)
    }

    fn add_running(&mut self, is_footer: bool, bands: Vec<Band>) -> Result<()> {
        let height = stacked_height(&bands);
        let most = self.screen.height as usize / 3;
        at_most(
            "the height of a header or footer in pixels",
            height as usize,
            most,
        )?;
        let span = text_span(&bands);
        at_most(
            "the length of a header or footer",
            span,
            Line::MAX_OFFSET.into(),
        )?;

        let top = if is_footer {
            self.screen.height - height
        } else {
            0
        };
        let mut sheet = Sheet::new([Page::NONE; 2], top, self.screen.height);
        for band in bands {
            self.place(&mut sheet, band);
        }
        let region = self.region(0, self.screen.height, top);
        sheet.page.regions.push(region);
        self.running_pages.push(sheet);
        let number = self.running_pages.len();
        at_most(
            "the number of headers and footers",
            number,
            Page::NONE as usize - 1,
        )?;
        self.running[usize::from(is_footer)] = (number as u32, height);
        Ok(())
    }

    fn region(&self, top: i32, bottom: i32, screen_top: i32) -> Region {
        Region {
            left: 0,
            top,
            right: self.screen.width,
            bottom,
            screen_top,
        }
    }

    fn close_page(&mut self) -> Result<()> {
        if let Some(mut sheet) = self.open.take() {
            let bottom = self.galley_top + sheet.bottom - sheet.top;
            let region = self.region(self.galley_top, bottom, sheet.top);
            sheet.page.regions.push(region);
            self.galley_top = bottom;
            self.pages.push(sheet);
        }
        fit::<u16>("the number of pages", self.pages.len()).map(drop)
    }

    fn place(&mut self, sheet: &mut Sheet, band: Band) {
        let gap = if sheet.page.lines.is_empty() {
            0
        } else {
            band.gap
        };
        let band_top = sheet.bottom + gap;
        let is_one_line = band.line_starts().count() == 1;
        for (area, mark) in band.marks {
            let top = band_top + area.top;
            match mark {
                Mark::Line { text, is_last } => {
                    let page = &mut sheet.page;
                    if page.lines.is_empty() {
                        page.first = text.start as u32;
                    }
                    page.last = text.start.max(text.end.saturating_sub(1)) as u32;
                    page.lines.push(Line {
                        flags: if is_last { Line::LAST } else { 0 },
                        offset: (text.start - page.first as usize) as u16,
                        len: text.len() as u8,
                    });
                    sheet.geometry.push(LineGeometry {
                        left: area.left as i16,
                        top: match top {
                            _ if sheet.is_flowing && is_one_line => (top - sheet.bottom) as i16,
                            0 => i16::MIN,
                            _ => -top as i16,
                        },
                        right: (area.left + area.width) as i16,
                        height: area.height as i16,
                    });
                    sheet.is_flowing = is_one_line && area.top + area.height == band.height;
                }
                Mark::Image(index) => {
                    self.images
                        .push(self.image_position(index, Area { top, ..area }));
                    sheet.page.images.push(self.images.len() as u32);
                }
                Mark::Border(fill) => {
                    let top = self.galley_top + top - sheet.top;
                    let bounds = BorderBounds {
                        left: BorderBounds::ORIGIN + area.left as u32,
                        top: BorderBounds::ORIGIN + top as u32,
                        width: area.width as u32,
                        height: area.height as u32,
                        alignment: Alignment(-7),
                        offset: u32::MAX,
                        unknown: [1, 0, 0, 1],
                    };
                    let fill = fill.map(|color| Background {
                        unknown: 0xFFFF,
                        color: color.0.map(|channel| u16::from_be_bytes([channel; 2])),
                    });
                    self.borders.push(Border { bounds, fill });
                    sheet.page.borders.push(self.borders.len() as u32);
                }
            }
        }
        sheet.bottom = band_top + band.height;
    }

    fn image_position(&self, index: usize, area: Area) -> ImagePosition {
        let run = &self.draft.images[index];
        ImagePosition {
            tag: *b"imgp",
            left: area.left,
            top: area.top,
            width: area.width as u32,
            height: area.height as u32,
            alignment: run.alignment,
            offset: run.offset,
            unknown: 1,
            kind: run.kind,
            unknown_2: 1,
            id: (run.id as i16).into(),
            unknown_3: [0; 6],
        }
    }

    fn write(self, zoom: Zoom, members: &mut Members) -> Result<u16> {
        let (number, [pages, running, images, borders]) = match zoom {
            Zoom::Small => (
                0,
                [
                    Kind::SMALL_PAGES,
                    Kind::SMALL_RUNNING,
                    Kind::SMALL_IMAGES,
                    Kind::SMALL_BORDERS,
                ],
            ),
            Zoom::Large => (
                1,
                [
                    Kind::LARGE_PAGES,
                    Kind::LARGE_RUNNING,
                    Kind::LARGE_IMAGES,
                    Kind::LARGE_BORDERS,
                ],
            ),
        };
        let info = PageInfo {
            version: VERSION,
            pages: self.pages.len() as u16,
            unknown: 6,
            pages_per_resource: PAGES_PER_RESOURCE as u16,
        };
        members.add_record(Kind::PAGE_INFO.id(number), &info)?;
        members.add_record(Kind::ANCHORS.id(number), &self.anchors())?;
        for (kind, sheets) in [(pages, &self.pages), (running, &self.running_pages)] {
            for (number, sheets) in (1..).zip(sheets.chunks(PAGES_PER_RESOURCE)) {
                members.add_record(kind.id(number), &pagination(sheets)?)?;
            }
        }

        let per_resource = |count: usize| (DRAWINGS_PER_RESOURCE * count.min(1)) as u32;
        let drawings = DrawingInfo {
            version: 4,
            borders: fit("the number of borders", self.borders.len())?,
            borders_per_resource: per_resource(self.borders.len()),
            images: fit("the number of images", self.images.len())?,
            images_per_resource: per_resource(self.images.len()),
        };
        members.add_record(Kind::DRAWING_INFO.id(number), &drawings)?;
        members.add_chunks(images.id(0), &self.images, DRAWINGS_PER_RESOURCE)?;
        members.add_chunks(borders.id(0), &self.borders, DRAWINGS_PER_RESOURCE)?;
        Ok(info.pages)
    }

    fn anchors(&self) -> Anchors {
        let is_internal = |link: &&Link| link.kind == LinkKind::INTERNAL;
        let links = self.draft.links.iter().filter(is_internal);
        let anchor = |offset: u32| {
            let before = self.pages.partition_point(|sheet| sheet.page.last < offset);
            let page = (before + 1).min(self.pages.len()) as u32;
            Anchor { offset, page }
        };
        let mut anchors: Vec<_> = links.map(|link| anchor(link.target)).collect();
        anchors.sort_by_key(|anchor| anchor.offset);
        Anchors(anchors)
    }
}

/// Numbers the shapes of the lines, which the pages of one resource share.
fn pagination(sheets: &[Sheet]) -> Result<Pagination> {
    let mut numbers = BTreeMap::new();
    let mut geometry = vec![];
    let mut pages = Vec::new();
    for sheet in sheets {
        let mut page = sheet.page.clone();
        let equal = sheet.geometry.chunk_by(PartialEq::eq);
        for lines in equal.flat_map(|lines| lines.chunks(u8::MAX.into())) {
            let number = *numbers.entry(lines[0]).or_insert_with(|| {
                geometry.push(lines[0]);
                geometry.len() as u16
            });
            at_most(
                "the number of line shapes in 50 pages",
                geometry.len(),
                MAX_WIDE,
            )?;
            page.shapes.push(ShapeRun {
                geometry: number,
                wide: number > MAX_NARROW,
                count: Some(lines.len() as u8).filter(|&count| count > 1),
            });
        }
        pages.push(page);
    }
    Ok(Pagination {
        version: VERSION,
        geometry,
        pages,
    })
}
