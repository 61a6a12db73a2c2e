//! Runs plain loops with the widest instructions at hand.

/// Compiles its body once per instruction set, and runs the best that this CPU has.
#[macro_export]
macro_rules! vectorized {
    ($($body:tt)*) => {
        pulp::Arch::new().dispatch($crate::simd::once(#[inline(always)] || { $($body)* }))
    };
}

/// Makes a closure `FnOnce` itself. Any other kind is called through a shim that is not inlined,
/// and so is compiled without the wider instructions.
#[inline(always)]
pub fn once<Out, Body: FnOnce() -> Out>(body: Body) -> Body {
    body
}
