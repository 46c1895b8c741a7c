//! The limits of the portable form. Each is far above what people write, and together they bound
//! the time and memory that a hostile file can cost.

/// The size of a `.czb` file, and so of each of its sections.
pub const FILE_BYTES: usize = 128 << 20;
/// The memory that decoding one file may ask for. This is what bounds every count in it.
pub const DECODED_BYTES: usize = 512 << 20;
/// The length of a name in UTF-8.
pub const NAME_BYTES: usize = 4096;
pub const ARRAY_DIMENSIONS: usize = 255;
/// The parameters of a method, without its receiver.
pub const PARAMETERS: usize = 255;
pub const REGISTERS: usize = 1 << 16;
/// The longest chain of supertypes above a class.
pub const HIERARCHY_DEPTH: usize = 4096;
/// The steps that following a method's control flow may take, for each instruction and operand.
pub const FLOW_STEPS: usize = 4096;
