//! What a solution is refined for.

/// The values that have to meet the tolerance. Far fields need fewer modes and panels than fields
/// near the surface, so the solver is told which are wanted.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Output {
    /// The far field in metres back towards each plane wave's origin.
    Backscatter,
    /// The far field in metres in each direction [θ, φ].
    FarField(Vec<[f64; 2]>),
    /// The total pressure at each point [x, y, z] in the fluid or on a surface.
    Field(Vec<[f64; 3]>),
    /// The scattered and radiated power in watts, as a real part.
    Power,
}
