use alloc::{borrow::Cow, vec::Vec};

use crate::{
    Book, Error, Fault, ImageFormat, Kind, Place, Problem, Result, Severity,
    content::Markup,
    records::{Contents, Pagination, SEEK_POINTS_ID},
    report::Report,
};

impl Book<'_> {
    /// Checks all of the book, and gives every problem with its place.
    ///
    /// Past twenty in one place or a thousand in all, a last one tells how many more there are.
    pub fn validate(&self) -> Vec<Problem> {
        let mut report = Report::new(self.warnings(), Severity::Warning);
        let text = self.raw_text();
        let text = note(&mut report, Place::Text, text);
        if let Some(text) = &text {
            self.check_seek_points(text, &mut report);
            let markup = Markup::load(self, text, &mut report);
            note(&mut report, Place::Book, markup);
        }
        for resource in self.resources() {
            let Some(data) = note(&mut report, resource.id().into(), resource.data()) else {
                continue;
            };
            match Contents::decode(resource.id(), &data, resource.byte_order()) {
                Ok(Some(contents)) => {
                    let len = text.as_ref().map_or(usize::MAX, Vec::len);
                    if let Some(offset) = last_offset(&contents).filter(|&at| at as usize > len) {
                        report.warning(resource.id(), Fault::OutsideText(offset));
                    }
                }
                // Those that the content needs were found above, as errors.
                Err(Error::Damaged { place, fault }) => report.warning(place, fault),
                _ => {}
            }
        }
        for image in self.images() {
            let is_unknown = |data: Cow<'_, [u8]>| ImageFormat::of(&data).is_none();
            if image.format() == ImageFormat::Pict {
                note(&mut report, image.id().into(), image.bitmap());
            } else if image.data().is_ok_and(is_unknown) {
                report.error(image.id(), Fault::Malformed("not a GIF, JPEG or PNG file"));
            }
        }
        report.finish()
    }

    fn check_seek_points(&self, text: &[u8], report: &mut Report) {
        let (true, Ok(stream)) = (self.is_compressed(), self.readable_text()) else {
            return;
        };
        let id = Kind::COMPRESSION.id(SEEK_POINTS_ID);
        let (points, declared_len) = self.seek_points();
        match declared_len {
            None if self.resource(id).is_none() => report.warning(id, Fault::Missing),
            None => report.warning(id, Fault::Malformed("it does not end in the text's length")),
            Some(expected) if expected != text.len() => {
                let found = text.len();
                report.warning(Place::Text, Fault::TextLength { found, expected });
            }
            Some(_) => {}
        }
        // From the last point back, each is decoded up to the next that is in order.
        let params = self.text_params();
        let mut end = text.len();
        for point in points.iter().rev() {
            let block = text.get(point.offset as usize..end);
            let decodes = |(block, from): (&[u8], _)| {
                lzss::decompress_from(stream, params, from, block.len()).is_ok_and(|it| it == block)
            };
            if !block.zip(point.restart_point()).is_some_and(decodes) {
                report.error(id, Fault::SeekPoint(point.offset));
            }
            end = end.min(point.offset as usize);
        }
    }
}

/// Turns the failure to read a part into a problem.
fn note<T>(report: &mut Report, place: Place, result: Result<T>) -> Option<T> {
    match report.survive(result) {
        Ok(value) => return value,
        Err(Error::Encrypted) => report.warning(place, Fault::Encrypted),
        Err(Error::Limit(limit)) => report.error(place, Fault::Limit(limit)),
        Err(_) => report.error(place, Fault::Malformed("it cannot be read")),
    }
    None
}

/// The highest text offset in records that only the device uses.
fn last_offset(contents: &Contents) -> Option<u32> {
    match contents {
        Contents::Pagination(Pagination { pages, .. }) => {
            pages.iter().map(|page| page.first.max(page.last)).max()
        }
        Contents::Anchors(anchors) => anchors.0.iter().map(|anchor| anchor.offset).max(),
        Contents::ImagePositions(images) => images.iter().map(|image| image.offset).max(),
        _ => None,
    }
}
