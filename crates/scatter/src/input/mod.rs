//! Everything that is read: the problem file, and the data files that it names.

pub mod data_file;
mod document;
pub mod keys;
pub mod material;
mod node;
mod points;
mod refusal;
mod sea_water;
mod section;
mod setting;
mod sweep;
mod text;
mod value;
pub mod wav;

pub use document::Document;
pub use keys::{Key, Type};
pub use points::Points;
pub use refusal::Refusal;
pub use section::Section;
pub use sweep::Sweep;
pub use value::Value;
