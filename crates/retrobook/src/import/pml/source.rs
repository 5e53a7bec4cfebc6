//! PML source files, with their notes and the images beside them.

use std::collections::HashMap;

use ereader_pdb::{NoteKind, pml::Source};

use super::events::{Context, Parts, note_name};
use crate::{
    Error, Result,
    compose::Composer,
    files::{Sources, extension, folder_of, stem},
    import::salvage::add_image,
    model::ImageId,
};

const COVER: &str = "cover.png";

/// Reads the file that was named, or each one in the folder.
pub(crate) fn read(sources: &mut Sources<'_>, out: &mut Composer) -> Result<()> {
    let paths = sources.named_or_all(|path| extension(path) == "pml")?;
    if paths.is_empty() {
        return Err(Error::Refused("holds no .pml file".into()));
    }
    let mut loaded = HashMap::new();
    for path in &paths {
        let bytes = sources.content(path)?;
        out.spend_source(&bytes)?;
        let source = Source::parse(&sources.decode(path, &bytes, None)?.0);
        let source = source.map_err(|error| Error::bad_file(path, error))?;
        drop(bytes);
        take_metadata(&source, out);

        let mut parts = Around::default();
        for name in source.image_names().into_iter().chain([COVER.to_owned()]) {
            let image = load_image(path, &name, &mut loaded, sources, out)?;
            parts.images.extend(image.map(|image| (name, image)));
        }
        if let Some(&cover) = parts.images.get(COVER) {
            out.set_cover(Some(cover));
        }
        let ids = || source.notes().map(|(kind, id, _)| (kind, id));
        let loose = ids().map(|(kind, id)| (note_name(kind, &id.to_lowercase()), id));
        let exact = ids().map(|(kind, id)| (note_name(kind, id), id));
        parts.notes = loose.chain(exact).collect();

        let mut context = Context::new(&parts);
        let outline = source.events().outline(out.limits())?;
        context.import(source.events(), path, &outline, out)?;
        out.end_section(path)?;
        for (kind, id, events) in source.notes() {
            context.import(events, id, &[], out)?;
            out.end_note(&note_name(kind, id))?;
        }
    }
    Ok(())
}

fn take_metadata(source: &Source, out: &mut Composer) {
    let (stated, metadata) = (source.metadata(), out.metadata());
    for (field, value) in [
        (&mut metadata.title, stated.title),
        (&mut metadata.author, stated.author),
        (&mut metadata.rights, stated.copyright),
        (&mut metadata.publisher, stated.publisher),
        (&mut metadata.identifier, stated.isbn),
    ] {
        *field = field.take().or(value);
    }
}

/// The image that the source at `path` calls `name`. `loaded` has what each file gave.
fn load_image(
    path: &str,
    name: &str,
    loaded: &mut HashMap<String, Option<ImageId>>,
    sources: &mut Sources<'_>,
    out: &mut Composer,
) -> Result<Option<ImageId>> {
    let (folder, own) = (folder_of(path), format!("{}_img", stem(path)));
    let mut places = [&own, "images", "."].into_iter();
    let Some(file) = places.find_map(|place| sources.find(&format!("{folder}/{place}/{name}")))
    else {
        return Ok(None);
    };
    if let Some(&known) = loaded.get(&file) {
        return Ok(known);
    }
    let image = add_image(name, sources.bytes(&file).map(Into::into), out)?;
    loaded.insert(file, image);
    Ok(image)
}

#[derive(Default)]
struct Around<'a> {
    images: HashMap<String, ImageId>,
    /// The id of each note, by its name as it is and in lower case.
    notes: HashMap<String, &'a str>,
}

impl Parts for Around<'_> {
    fn image(&self, name: &str) -> Option<ImageId> {
        self.images.get(name).copied()
    }

    fn note(&self, kind: NoteKind, id: &str) -> Option<&str> {
        let get = |id: &str| self.notes.get(&note_name(kind, id)).copied();
        get(id).or_else(|| get(&id.to_lowercase()))
    }
}
