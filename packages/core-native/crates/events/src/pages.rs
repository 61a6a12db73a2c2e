/// Zeros that are about to be written all over. Faulting them in by small pages would take a
/// quarter of the time of windowing, so Linux is asked for huge ones.
pub fn zeros<T: Clone + Default>(length: usize) -> Vec<T> {
    let values = vec![T::default(); length];
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 1 << 21;
        let bytes = values.as_ptr().cast::<u8>();
        let skipped = bytes.align_offset(HUGE_PAGE);
        let covered = size_of_val(&values[..]).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if covered > 0 {
            // SAFETY: the range lies within `values`, and this advice changes none of its bytes.
            #[allow(unsafe_code)]
            unsafe {
                libc::madvise(bytes.add(skipped).cast_mut().cast(), covered, libc::MADV_HUGEPAGE)
            };
        }
    }
    values
}
