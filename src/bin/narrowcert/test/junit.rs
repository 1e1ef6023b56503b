//! The results of `test` in JUnit's XML, for continuous integration.

use std::io;

use narrowcert::syntax::printable;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

/// One run of one calculus on one goal, or a file that could not be tested.
pub struct Case {
    pub name: String,
    pub seconds: f64,
    /// `failure`, `error` or `skipped`, and the message.
    pub problem: Option<(&'static str, String)>,
}

/// The document, with a suite for each file.
pub fn document(suites: &[(String, Vec<Case>)]) -> io::Result<Vec<u8>> {
    let mut writer = Writer::new_with_indent(Vec::new(), ' ', 2);
    writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    writer
        .create_element("testsuites")
        .write_inner_content(|writer| {
            suites
                .iter()
                .try_for_each(|(file, cases)| suite(writer, &printable(file), cases))
        })?;
    Ok([writer.into_inner(), vec![b'\n']].concat())
}

fn suite(writer: &mut Writer<Vec<u8>>, file: &str, cases: &[Case]) -> io::Result<()> {
    let with = |kind| {
        cases
            .iter()
            .filter(|case| {
                case.problem
                    .as_ref()
                    .is_some_and(|problem| problem.0 == kind)
            })
            .count()
            .to_string()
    };
    let time = format!(
        "{:.3}",
        cases.iter().fold(0.0, |sum, case| sum + case.seconds)
    );
    let attributes = [
        ("name", file),
        ("tests", &cases.len().to_string()),
        ("failures", &with("failure")),
        ("errors", &with("error")),
        ("skipped", &with("skipped")),
        ("time", &time),
    ];
    let element = writer
        .create_element("testsuite")
        .with_attributes(attributes);
    element
        .write_inner_content(|writer| cases.iter().try_for_each(|one| case(writer, file, one)))
        .map(drop)
}

fn case(writer: &mut Writer<Vec<u8>>, file: &str, case: &Case) -> io::Result<()> {
    let name = printable(&case.name);
    let time = format!("{:.3}", case.seconds);
    let element = writer.create_element("testcase").with_attributes([
        ("name", &*name),
        ("classname", file),
        ("time", &time),
    ]);
    let Some((kind, message)) = &case.problem else {
        return element.write_empty().map(drop);
    };
    let message = printable(message);
    let summary = ("message", message.lines().next().unwrap_or_default());
    element
        .write_inner_content(|writer| {
            writer
                .create_element(*kind)
                .with_attribute(summary)
                .write_text_content(BytesText::new(&message))
                .map(drop)
        })
        .map(drop)
}
