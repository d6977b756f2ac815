//! `--serve`: answers requests in their order, while another thread reads on and cancels.

use std::collections::BTreeMap;
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};
use std::{process, thread};

use loopfinder::{Format, Verdict};
use serde_json::{Value, json};

use crate::answer::{FAILURE, Skip, complain, fail_unless_ended, print};
use crate::arguments::Arguments;
use crate::monitor::{Monitor, lock};
use crate::record::Record;
use crate::request::{Defaults, Line, Request};
use crate::run::Run;
use crate::system::on_signal;
use crate::terminal::note;

const MOST_LINE_BYTES: usize = 64 << 20;

/// A request's id as JSON, and its place in the input, as ids may recur.
type Ticket = (String, u64);

enum Message {
    Job { ticket: Ticket, id: Value, request: Result<Box<Request>, String>, run: Arc<Run> },
    End(io::Result<()>),
}

/// The side of the server that takes requests in.
struct Inbox {
    queue: Sender<Message>,
    /// The runs that are queued or under way.
    pending: Mutex<BTreeMap<Ticket, Arc<Run>>>,
    defaults: Defaults,
    is_verbose: bool,
}

pub fn serve(arguments: &Arguments) -> ! {
    let (queue, messages) = mpsc::channel();
    let defaults = Defaults {
        settings: arguments.settings.clone(),
        wants_certificate: arguments.format() == Format::Cpf,
    };
    let inbox = Arc::new(Inbox {
        queue,
        pending: Mutex::default(),
        defaults,
        is_verbose: arguments.verbose,
    });
    let (reader, closer) = (Arc::clone(&inbox), Arc::clone(&inbox));
    if let Err(error) = on_signal(move || closer.close()) {
        note(format_args!("warning: a signal will end the server without answers: {error}"));
    }
    let read = move || reader.send(Message::End(reader.read(io::stdin().lock())));
    if let Err(error) = thread::Builder::new().spawn(read) {
        inbox.send(Message::End(Err(error)));
    }
    for message in messages {
        match message {
            Message::Job { ticket, id, request, run } => {
                let (wants_certificate, record) = match request {
                    Ok(request) => (request.wants_certificate, run.answer(request.query)),
                    Err(message) => (false, Record::refusal(message)),
                };
                print(FAILURE, |out| reply(id, &record, wants_certificate, out));
                run.wind_down();
                lock(&inbox.pending).remove(&ticket);
            }
            Message::End(Ok(())) => break,
            Message::End(Err(error)) => {
                complain(format_args!("error: cannot read the requests: {error}"))
            }
        }
    }
    process::exit(0)
}

fn reply(
    id: Value,
    record: &Record,
    wants_certificate: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut fields = vec![("id", id)];
    if let (true, Ok(outcome)) = (wants_certificate, &record.result) {
        let mut certificate = None;
        if let Verdict::No(_) = outcome.verdict {
            let out = certificate.insert(Vec::new());
            outcome.write(Format::Cpf, Skip { bytes: "NO\n".len(), out })?;
        }
        fields.push(("certificate", json!(certificate.as_deref().map(String::from_utf8_lossy))));
    }
    record.write_json(&fields, out)
}

impl Inbox {
    fn read(&self, mut input: impl BufRead) -> io::Result<()> {
        for serial in 0.. {
            let mut bytes = Vec::new();
            input.by_ref().take(MOST_LINE_BYTES as u64 + 1).read_until(b'\n', &mut bytes)?;
            let line = if bytes.is_empty() {
                break;
            } else if bytes.len() > MOST_LINE_BYTES && !bytes.ends_with(b"\n") {
                input.skip_until(b'\n')?;
                let limit = MOST_LINE_BYTES >> 20;
                Line::bad(format!("the line is longer than the limit of {limit} MiB; use `file`"))
            } else if bytes.trim_ascii().is_empty() {
                continue;
            } else {
                Line::parse(bytes.trim_ascii_end(), &self.defaults)
            };
            self.accept(line, serial);
        }
        Ok(())
    }

    fn accept(&self, line: Line, serial: u64) {
        let mut pending = lock(&self.pending);
        match line {
            Line::Cancel { id } => {
                let tickets = (id.to_string(), 0)..(id.to_string(), serial);
                pending.range(tickets).for_each(|(_, run)| run.cancel());
            }
            Line::Request { id, request } => {
                // Warnings go into the answer, as a client need not read standard error.
                let run = Run::new(Monitor::new(true, self.is_verbose));
                let ticket = (id.to_string(), serial);
                pending.insert(ticket.clone(), Arc::clone(&run));
                self.send(Message::Job { ticket, id, request, run });
            }
        }
    }

    /// Has all that was read answered as cancelled.
    fn close(&self) {
        // In this order, whatever is queued before the end is pending.
        self.send(Message::End(Ok(())));
        lock(&self.pending).values().for_each(|run| run.abandon());
        fail_unless_ended(FAILURE, "error: a signal came before the answers were written")
    }

    fn send(&self, message: Message) {
        // The receiver is gone only when the process is ending.
        let _ = self.queue.send(message);
    }
}
