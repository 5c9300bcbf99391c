//! Other solvers' languages: each reads a problem, writes a problem or reads a reply.

pub mod model_file;
