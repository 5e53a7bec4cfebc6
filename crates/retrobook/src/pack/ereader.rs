//! eReader from PML.

use ereader_pdb::pml;

use crate::{
    Error, Result, WriteOptions,
    files::{Sources, extension, folder_of, stem},
};

pub(super) fn pack(options: &WriteOptions, sources: &mut Sources<'_>) -> Result<Vec<u8>> {
    let path = &main_file(sources)?;
    let (mut text, _) = sources.text(path)?;
    if extension(path) == "txt" {
        text = pml::escape(&text);
    }
    let source = pml::Source::parse(&text).map_err(|error| Error::bad_file(path, error))?;

    let mut builder = ereader_pdb::Book::builder().source(text);
    match (&sources.options.title, source.metadata().title) {
        (Some(title), _) => builder = builder.title(title),
        (None, None) => builder = builder.title(sources.default_title(usize::MAX)),
        (None, Some(_)) => {}
    }
    if let Some(author) = &sources.options.author {
        builder = builder.author(author);
    }
    if let Some(encoding) = options.web_code_page()? {
        builder = builder.encoding(encoding);
    }

    let folder = folder_of(path);
    let own = format!("{}_img", stem(path));
    let names = source.image_names();
    for name in &names {
        let mut places = [own.as_str(), "images", "."].into_iter();
        let Some(image) =
            places.find_map(|place| sources.find(&format!("{folder}/{place}/{name}")))
        else {
            let cause = format_args!("the image {name:?} is not beside it, in {own} or in images");
            return Err(Error::bad_file(path, cause));
        };
        builder = builder.image(name, sources.png(&image)?);
    }
    if !names
        .iter()
        .any(|name| name.eq_ignore_ascii_case("cover.png"))
        && let Some(cover) = sources.find(&format!("{folder}/{own}/cover.png"))
    {
        builder = builder.image("cover.png", sources.png(&cover)?);
    }
    builder
        .build()
        .and_then(|book| book.serialize())
        .map_err(Error::refused)
}

/// The file that was named, or the one `.pml` file in the folder.
fn main_file(sources: &mut Sources<'_>) -> Result<String> {
    if let Some(main) = sources.main() {
        return Ok(main.to_owned());
    }
    let mut files = sources.all()?;
    files.retain(|path| extension(path) == "pml");
    let [file] = <[String; 1]>::try_from(files)
        .map_err(|_| Error::Refused("holds several .pml files; name the one to build".into()))?;
    Ok(file)
}
