//! The calculi that can be asked for by name.

use narrowcert_certs::{Certificate, Trace};

use crate::{OwnedCalculus, Refusal, ReplayError};

/// Not the name of a calculus: it asks for one to be chosen.
const AUTO: &str = "auto";

/// Calculi with distinct names, in the order in which they were added.
#[derive(Clone, Default)]
pub struct Registry {
    calculi: Vec<OwnedCalculus>,
}

/// Names are looked up whatever their case, and with `_` for `-`.
fn normalised(name: &str) -> String {
    name.to_lowercase().replace('_', "-")
}

impl Registry {
    /// Adds a calculus, unless its name is taken.
    pub fn add(&mut self, calculus: OwnedCalculus) -> Result<(), Refusal> {
        let name = &calculus.description().name;
        if normalised(name) != *name {
            return Err(Refusal::usage(format!(
                "the name `{name}` must be written `{}`",
                normalised(name)
            )));
        }
        if self.names().any(|taken| taken == name) {
            return Err(Refusal::usage(format!("the name `{name}` is taken")));
        }
        self.calculi.push(calculus);
        Ok(())
    }

    /// Every calculus.
    pub fn calculi(&self) -> &[OwnedCalculus] {
        &self.calculi
    }

    /// The calculus with this name, or a message that suggests the nearest.
    pub fn find(&self, name: &str) -> Result<&OwnedCalculus, Refusal> {
        let spelled = normalised(name);
        if let Some(calculus) = self
            .calculi
            .iter()
            .find(|it| it.description().name == spelled)
        {
            return Ok(calculus);
        }
        let distance = |known: &&str| strsim::damerau_levenshtein(known, &spelled);
        let nearest = self.names().min_by_key(distance).unwrap_or(AUTO);
        Err(Refusal::usage(format!(
            "there is no calculus `{name}`; did you mean `{nearest}`? `narrowcert calculi` lists them"
        )))
    }

    /// Runs a certificate's derivation again with the calculus that it names. See [`OwnedCalculus::replay`].
    pub fn replay(
        &self,
        certificate: &Certificate,
        trace: Option<&mut Trace>,
    ) -> Result<(), ReplayError> {
        let Some(derivation) = &certificate.derivation else {
            return Err(ReplayError::new(None, "there is no derivation"));
        };
        let name = &derivation.calculus;
        match self.find(name) {
            Ok(calculus) => calculus.replay(certificate, trace),
            Err(_) => Err(ReplayError::new(
                None,
                format!("the calculus {name:?} is not known"),
            )),
        }
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.calculi
            .iter()
            .map(|it| it.description().name.as_str())
            .chain([AUTO])
    }
}
