//! One book, from its source to its files.

use std::{fs, mem, num::NonZeroUsize, path::Path};

use retrobook::{
    Format, Input, Output, ReadOptions, Source, WriteOptions,
    model::{Document, Loss},
};

use crate::{
    failure::{Context, Failure, Outcome},
    making::Making,
    output::{self, Inputs, Writing},
    reading::Reading,
    terminal,
};

#[derive(clap::Args)]
pub(crate) struct Settings {
    /// Convert a book even if a part of its text is damaged, leaving that part out
    #[arg(long)]
    salvage: bool,
    /// Pass over each book whose output is there already, which resumes a run
    #[arg(long, conflicts_with = "force")]
    skip_existing: bool,
    /// Markdown: put the images in a folder beside it, NAME_images
    #[arg(long)]
    image_folder: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    writing: Writing,
    #[command(flatten)]
    making: Making,
}

impl Settings {
    pub(crate) fn read_options(&self) -> Outcome<ReadOptions> {
        self.making.read_options(&self.reading)
    }
}

pub(crate) enum Done {
    /// With the lines that warn of what was guessed or lost.
    Converted(Vec<String>),
    AlreadyThere,
}

/// What is the same for all the books of a run.
pub(crate) struct Conversion<'a> {
    settings: &'a Settings,
    output: Output,
    inputs: Inputs,
    pub(crate) reading: ReadOptions,
    writing: WriteOptions,
    is_one_book: bool,
}

impl<'a> Conversion<'a> {
    pub(crate) fn new(settings: &'a Settings, output: Output, inputs: Inputs) -> Outcome<Self> {
        let mut writing = settings.making.write_options()?;
        writing.image_folder = settings.image_folder.then(String::new);
        for message in writing.unused_by(output) {
            terminal::say(format_args!(
                "retrobook: warning: {}",
                terminal::with_flags(message)
            ));
        }
        let reading = settings.read_options()?;
        Ok(Self {
            settings,
            output,
            inputs,
            reading,
            writing,
            is_one_book: false,
        })
    }

    /// Lets the only book of a run use the cores.
    pub(crate) fn of_one_book(&mut self, threads: Option<NonZeroUsize>) {
        self.writing.threads = threads;
        self.is_one_book = true;
    }

    pub(crate) fn is_done(&self, to: &Path) -> bool {
        self.settings.skip_existing && !output::is_standard(to) && to.is_file()
    }

    pub(crate) fn run(&self, input: &Path, source: &Source<'_>, to: &Path) -> Outcome<Done> {
        let (settings, files) = (self.settings, &self.settings.writing);
        if source.kind().about(input)? == Input::Book(Format::Mbp) {
            return Err(Failure::file(
                input,
                "annotations, not a book (`retrobook notes` exports them)",
            ));
        } else if self.is_done(to) {
            return Ok(Done::AlreadyThere);
        }
        files.check(to, &self.inputs)?;
        let (mut document, warnings) = source.read().about(input)?;
        if let Some(damage) = document.damage().filter(|_| !settings.salvage) {
            return Err(Failure::file(
                input,
                format_args!("{damage} (--salvage converts the rest)"),
            ));
        }
        let read = Inputs::of(source.paths_read().iter().chain(&settings.making.cover));
        read.check(to)?;

        let mut options = self.writing.clone();
        options.image_folder = match options
            .image_folder
            .filter(|_| self.output == Output::Markdown)
        {
            Some(_) if output::is_standard(to) => {
                return Err(Failure::Usage(
                    "--image-folder needs a file as -o".to_owned(),
                ));
            }
            Some(_) => Some(format!(
                "{}_images",
                to.file_stem().unwrap_or_default().to_string_lossy()
            )),
            None => None,
        };
        let losses = files.stream(to, &read, |out| {
            let exported = output::blame(document.export_with(self.output, &options, out), input)?;
            // The book gets its name last, so that one that is there is whole.
            Ok(exported.and_then(|losses| match &options.image_folder {
                Some(name) => self
                    .write_images(&document, &to.with_file_name(name), &read)
                    .map(|()| losses),
                None => Ok(losses),
            }))
        })?;

        let warnings = warnings
            .iter()
            .map(|warning| terminal::warning_within(input, input, warning));
        let losses = once_each(mem::take(&mut document.losses), losses).into_iter();
        if self.is_one_book {
            // The process is about to end, and freeing each paragraph would take a few percent of it.
            mem::forget(document);
        }
        let losses = losses.map(|loss| terminal::warning(input, loss));
        Ok(Done::Converted(warnings.chain(losses).collect()))
    }

    fn write_images(&self, document: &Document, folder: &Path, inputs: &Inputs) -> Outcome {
        for (name, image) in document.image_files() {
            let path = folder.join(name);
            // An interrupted run may have got this far.
            if !(path.is_file() && fs::read(&path).is_ok_and(|there| there == image)) {
                self.settings.writing.write(&path, inputs, image)?;
            }
        }
        Ok(())
    }
}

/// A kind that both the reader and the writer lost gets one line, with an example of each.
fn once_each(mut all: Vec<Loss>, written: Vec<Loss>) -> Vec<Loss> {
    for loss in written {
        match all.iter_mut().find(|first| first.kind == loss.kind) {
            Some(first) => {
                first.example.extend(["; ", &loss.example]);
                first.count += loss.count - 1;
            }
            None => all.push(loss),
        }
    }
    all
}
