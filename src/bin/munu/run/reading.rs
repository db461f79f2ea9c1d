//! How a run reads its operands, under `--from`, `--binders`, `--set` and `--timeout`.

use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use munu::{Budget, Content, Document, Error, Format, Game, Input, Model, Property, Specification};

use super::Run;
use crate::input::operands::Operand;
use crate::status::Failure;

/// How often the timeout is checked while another thread reads.
pub const POLL_INTERVAL: Duration = Duration::from_millis(20);

impl Run {
    /// Reads an operand with one of the library's readers. Its format is the last one of `--from`
    /// that it can have and that holds the `wanted` content, if there is such a one.
    pub fn read<T: Send + 'static>(
        &self,
        operand: &Operand,
        wanted: Option<Content>,
        reader: impl FnOnce(Input, &Budget) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Failure> {
        let mut input = self.take_opened(operand, wanted).unwrap_or_else(|| operand.input());
        if let Some(format) = self.requested_format(operand, wanted) {
            input = input.format(format);
        }
        if let Some(steps) = self.max_depth {
            input = input.depth(steps);
        }
        if let Some(hiding) = &self.hiding {
            input = input.hide(hiding);
        }
        if let Some(number) = self.options.edge_label {
            input = input.edge_label(number);
        }
        self.read_input(input.parity(self.parity), reader)
    }

    /// Warns of the names of `--hide` that have matched nothing. All models must have been read.
    pub fn finish_hiding(&mut self) -> Result<(), Failure> {
        if let Some(hiding) = self.hiding.take() {
            self.warn_all(&hiding.warnings());
            self.stop_if_strict()?;
        }
        Ok(())
    }

    fn requested_format(&self, operand: &Operand, wanted: Option<Content>) -> Option<Format> {
        let is_wanted =
            |format: Format| wanted.is_none_or(|wanted| format.content_when_read() == wanted);
        self.options
            .from
            .iter()
            .copied()
            .rfind(|&format| is_wanted(format) && operand.can_have(format))
    }

    /// Opens the `models`, and gives each setting to the specifications among them that have its constant.
    /// If none has it they all get it, so that reading them fails. Returns how many specifications there are.
    pub fn share_out_settings(
        &mut self,
        settings: &[String],
        models: &[Operand],
    ) -> Result<usize, Failure> {
        self.settings = settings.to_vec();
        let mut opened = Vec::new();
        let mut specifications = Vec::new();
        for model in models {
            let Some(path) = model.path() else { continue };
            match self.read_constants(model)? {
                (input, Some(constants)) => specifications.push((path, input, constants)),
                (input, None) => opened.push((path.to_owned(), input)),
            }
        }
        let count = specifications.len();
        let all_constants: Vec<String> =
            specifications.iter().flat_map(|(_, _, constants)| constants.clone()).collect();
        for (path, mut input, constants) in specifications {
            for setting in &self.settings {
                let name = setting.split('=').next().unwrap_or_default().trim().to_owned();
                if constants.contains(&name) || !all_constants.contains(&name) {
                    input = input.set(setting);
                }
            }
            opened.push((path.to_owned(), input));
        }
        self.opened.get_mut().extend(opened);
        Ok(count)
    }

    /// The input of a model, with its constants if it is a specification.
    fn read_constants(&self, model: &Operand) -> Result<(Input, Option<Vec<String>>), Failure> {
        let mut input = model.input();
        if let Some(format) = self.requested_format(model, Some(Content::Model)) {
            input = input.format(format);
        }
        self.read_input(input, |mut input, budget| {
            let constants = input.constants(budget)?;
            Ok((input, constants))
        })
    }

    /// The input that [`Run::share_out_settings`] has opened for an operand, if there is one.
    fn take_opened(&self, operand: &Operand, wanted: Option<Content>) -> Option<Input> {
        if wanted.is_some_and(|wanted| wanted != Content::Model) {
            return None;
        }
        let mut opened = self.opened.borrow_mut();
        let place = opened.iter().position(|(path, _)| operand.path() == Some(path))?;
        let (_, input) = opened.remove(place);
        Some(input)
    }

    fn read_input<T: Send + 'static>(
        &self,
        input: Input,
        reader: impl FnOnce(Input, &Budget) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Failure> {
        let input = input.binders(self.options.binders);
        if self.options.timeout.is_none() {
            return Ok(reader(input, &self.budget)?);
        }
        let budget = self.budget.clone();
        self.wait_until_timeout(move || reader(input, &budget))
    }

    /// Runs `read` on another thread, and abandons that thread at the timeout. A reader that is
    /// blocked on a stalled pipe cannot check the time itself.
    fn wait_until_timeout<T: Send + 'static>(
        &self,
        read: impl FnOnce() -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Failure> {
        let (sender, receiver) = mpsc::channel();
        let spawned = thread::Builder::new().spawn(move || {
            // After the timeout nobody receives the result.
            let _ = sender.send(read());
        });
        spawned.map_err(|error| Failure::bad_input(format!("cannot start a thread: {error}")))?;
        loop {
            match receiver.recv_timeout(POLL_INTERVAL) {
                Ok(result) => return Ok(result?),
                Err(_) => self.budget.check_time()?,
            }
        }
    }

    /// Reads the declarations of a specification.
    pub fn read_specification(&self, operand: &Operand) -> Result<Specification, Failure> {
        let input = self.settings.iter().fold(operand.input(), Input::set);
        self.read_input(input, Specification::read)
    }

    /// Reads a model, and shows its warnings.
    pub fn read_model(&mut self, operand: &Operand) -> Result<Model, Failure> {
        let model = self.read(operand, Some(Content::Model), Model::read)?;
        self.warn_all(model.warnings());
        self.stop_if_strict()?;
        Ok(model)
    }

    /// Reads a game, and shows its warnings.
    pub fn read_game(&mut self, operand: &Operand) -> Result<Game, Failure> {
        let game = self.read(operand, Some(Content::Game), Game::read)?;
        self.warn_all(game.warnings());
        self.stop_if_strict()?;
        Ok(game)
    }

    /// Reads an operand of any kind, which may be a stream, and shows its warnings.
    pub fn read_documents(&mut self, operand: &Operand) -> Result<Vec<Document>, Failure> {
        let documents = match operand {
            Operand::Path(_) => self.read(operand, None, Document::read_all)?,
            Operand::Inline { .. } => {
                let properties = self.read(operand, None, Property::read_all)?;
                properties.into_iter().map(Document::Property).collect()
            }
        };
        for document in &documents {
            self.warn_all(document.warnings());
        }
        self.stop_if_strict()?;
        Ok(documents)
    }

    /// Like [`Run::read_documents`], but refuses a stream.
    pub fn read_document(&mut self, operand: &Operand) -> Result<Document, Failure> {
        let mut documents = self.read_documents(operand)?;
        let count = documents.len();
        if count != 1 {
            let title = operand.title();
            let cause = format!("{title}: expected one property, but this holds {count}");
            return Err(Failure::bad_input(cause));
        }
        Ok(documents.remove(0))
    }
}
