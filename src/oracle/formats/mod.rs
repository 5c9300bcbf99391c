//! Other solvers' languages: each reads a problem, writes a problem or reads a reply.

pub mod flatzinc;
pub mod model_file;
pub mod prolog4;
pub mod protocol;
