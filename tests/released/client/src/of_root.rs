//! Every public item of `narrowcert` 0.1.0.

use narrowcert::calculi as _;

use narrowcert::certs as _;

use narrowcert::constraints as _;

use narrowcert::crossval as _;

use narrowcert::kernel as _;

use narrowcert::syntax as _;

fn export(
    certificate: &certs::Certificate,
    export: &certs::Export,
) -> Result<(String, Option<kernel::Rejection>), certs::ExportError> {
    narrowcert::export(certificate, export)
}
