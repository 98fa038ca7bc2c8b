//! Finds out, once, which instruction sets the processor and the system allow, and of which design the processor is.

use core::arch::x86_64::{__cpuid, __cpuid_count, _xgetbv};
use core::sync::atomic::{AtomicU8, Ordering};

/// Each level has all that those before it have.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Level {
    Sse2 = 1,
    /// With BMI1, BMI2 and POPCNT, which came together with it.
    Avx2,
    /// With the parts BW, VL, VBMI and VBMI2: Ice Lake, Zen 4 and later. The earlier processors
    /// with AVX-512 cannot pack bytes, and lower their clock for it.
    Avx512,
}

/// Which family the processor is of. Only speed depends on this.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Design {
    Intel,
    /// AMD's Zen, up to its fourth generation.
    EarlyZen,
    Other,
}

impl Design {
    /// From the `eax` of the leaf 1. Intel's processors with AVX2 are of the family 6, and AMD's are not.
    /// The maker's name would cost another `cpuid`.
    fn of(signature: u32) -> Design {
        match (signature >> 8 & 0xF) + (signature >> 20 & 0xFF) {
            6 => Design::Intel,
            0x17..=0x19 => Design::EarlyZen,
            _ => Design::Other,
        }
    }
}

/// The registers in which `cpuid` lists the features that matter here.
#[derive(Clone, Copy)]
struct Features {
    leaf_1_ecx: u32,
    leaf_7_ebx: u32,
    leaf_7_ecx: u32,
}

impl Features {
    fn level(self) -> Level {
        const POPCNT_AVX: u32 = 1 << 23 | 1 << 28;
        const BMI1_AVX2_BMI2: u32 = 1 << 3 | 1 << 5 | 1 << 8;
        const F_BW_VL: u32 = 1 << 16 | 1 << 30 | 1 << 31;
        const VBMI_VBMI2: u32 = 1 << 1 | 1 << 6;
        // The compiler takes AVX-512 to include these.
        const FMA_F16C: u32 = 1 << 12 | 1 << 29;
        let has = |register: u32, bits: u32| register & bits == bits;
        if !(has(self.leaf_1_ecx, POPCNT_AVX) && has(self.leaf_7_ebx, BMI1_AVX2_BMI2)) {
            Level::Sse2
        } else if has(self.leaf_1_ecx, FMA_F16C)
            && has(self.leaf_7_ebx, F_BW_VL)
            && has(self.leaf_7_ecx, VBMI_VBMI2)
        {
            Level::Avx512
        } else {
            Level::Avx2
        }
    }
}

const UNKNOWN: u8 = 0;
/// The [`Level`], once it is known.
static LEVEL: AtomicU8 = AtomicU8::new(UNKNOWN);
static DESIGN: AtomicU8 = AtomicU8::new(Design::Intel as u8);

/// Whether `level` may be used.
#[inline]
pub(super) fn allows(level: Level) -> bool {
    let mut found = LEVEL.load(Ordering::Relaxed);
    if found == UNKNOWN {
        found = remember() as u8;
    }
    found >= level as u8
}

/// The design, after [`allows`] has been asked.
#[inline]
pub(super) fn design() -> Design {
    match DESIGN.load(Ordering::Relaxed) {
        found if found == Design::Intel as u8 => Design::Intel,
        found if found == Design::EarlyZen as u8 => Design::EarlyZen,
        _ => Design::Other,
    }
}

#[cold]
fn remember() -> Level {
    let (level, design) = find();
    DESIGN.store(design as u8, Ordering::Relaxed);
    LEVEL.store(level as u8, Ordering::Relaxed);
    level
}

fn find() -> (Level, Design) {
    // Neither an enclave nor Miri may run `cpuid`, so there only the build's flags count.
    if cfg!(any(target_env = "sgx", miri)) {
        let has_avx2 = cfg!(all(
            target_feature = "avx2",
            target_feature = "bmi1",
            target_feature = "bmi2",
            target_feature = "popcnt"
        ));
        let level = if has_avx2 { Level::Avx2 } else { Level::Sse2 };
        return (level, Design::Other);
    }
    ask_glibc().unwrap_or_else(ask_processor)
}

/// In a virtual machine each `cpuid` traps. The two that this needs took 3 µs on one, and 12 on
/// another, which is as long as a scan of 15 kB. The standard library's survey asks many more.
#[allow(unused_unsafe, reason = "`__cpuid` is unsafe in Rust 1.89")]
fn ask_processor() -> (Level, Design) {
    const OSXSAVE: u32 = 1 << 27;
    const SAVES_YMM: u64 = 0b110;
    const SAVES_ZMM: u64 = 0b1110_0000 | SAVES_YMM;
    // SAFETY: every x86-64 has the leaf 1.
    let leaf_1 = unsafe { __cpuid(1) };
    let design = Design::of(leaf_1.eax);
    if leaf_1.ecx & OSXSAVE == 0 {
        return (Level::Sse2, design);
    }
    // SAFETY: OSXSAVE says that `xgetbv` may be used, and that the leaves go up to 13, which
    // describes XSAVE.
    let (saved, leaf_7) = unsafe { (_xgetbv(0), __cpuid_count(7, 0)) };
    let features = Features {
        leaf_1_ecx: leaf_1.ecx,
        leaf_7_ebx: leaf_7.ebx,
        leaf_7_ecx: leaf_7.ecx,
    };
    // A register is of no use unless the system saves it when it switches threads.
    let level = match features.level() {
        Level::Avx512 if saved & SAVES_ZMM == SAVES_ZMM => Level::Avx512,
        Level::Avx512 | Level::Avx2 if saved & SAVES_YMM == SAVES_YMM => Level::Avx2,
        _ => Level::Sse2,
    };
    (level, design)
}

/// glibc has asked the processor before `main`, and from version 2.33 on it tells what it heard,
/// less what the system or `GLIBC_TUNABLES` forbids. See its `<sys/platform/x86.h>`.
#[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
fn ask_glibc() -> Option<(Level, Design)> {
    /// `eax` to `edx`, as the processor gave them, and as they may be used.
    #[repr(C)]
    struct Leaf {
        present: [u32; 4],
        active: [u32; 4],
    }
    type GetLeaf = unsafe extern "C" fn(index: u32) -> *const Leaf;
    const LEAF_1: u32 = 0;
    const LEAF_7: u32 = 1;

    // SAFETY: this only reads the function's address. The reference is weak, so the address is
    // null where glibc is older or is linked statically. Stable Rust has no other way to say that.
    let get_leaf = unsafe {
        let address: *const ();
        core::arch::asm!(
            ".weak __x86_get_cpuid_feature_leaf",
            "mov {0}, qword ptr [rip + __x86_get_cpuid_feature_leaf@GOTPCREL]",
            out(reg) address,
            options(pure, readonly, nostack, preserves_flags),
        );
        core::mem::transmute::<*const (), Option<GetLeaf>>(address)?
    };
    // SAFETY: for any index, the function returns a leaf that lasts as long as the process.
    let (leaf_1, leaf_7) = unsafe { (&*get_leaf(LEAF_1), &*get_leaf(LEAF_7)) };
    let features = Features {
        leaf_1_ecx: leaf_1.active[2],
        leaf_7_ebx: leaf_7.active[1],
        leaf_7_ecx: leaf_7.active[2],
    };
    Some((features.level(), Design::of(leaf_1.present[0])))
}

#[cfg(not(all(target_os = "linux", target_env = "gnu", not(miri))))]
fn ask_glibc() -> Option<(Level, Design)> {
    None
}

#[cfg(test)]
mod tests {
    use std::is_x86_feature_detected as has;

    use super::*;

    #[test]
    fn both_ways_agree_with_the_standard_library() {
        let expected = if has!("avx512vbmi") && has!("avx512vbmi2") && has!("avx512vl") {
            Level::Avx512
        } else if has!("avx2") && has!("bmi1") && has!("bmi2") {
            Level::Avx2
        } else {
            Level::Sse2
        };
        assert_eq!(ask_processor().0, expected);
        if std::env::var_os("GLIBC_TUNABLES").is_none() {
            assert_eq!(find(), ask_processor());
        }
    }

    #[test]
    fn the_signature_tells_the_design() {
        let (haswell, skylake, alder_lake) = (0x0003_06C3, 0x0005_0654, 0x0009_0672);
        let (excavator, zen_2, zen_3, zen_5) = (0x0066_0F01, 0x0083_0F10, 0x00A0_0F11, 0x00B0_0F21);
        assert_eq!(
            [haswell, skylake, alder_lake].map(Design::of),
            [Design::Intel; 3]
        );
        assert_eq!([zen_2, zen_3].map(Design::of), [Design::EarlyZen; 2]);
        assert_eq!([excavator, zen_5].map(Design::of), [Design::Other; 2]);
    }

    #[test]
    fn any_missing_feature_lowers_the_level() {
        let without = |register: usize, bit: u32| {
            let mut registers = [u32::MAX; 3];
            registers[register] ^= 1 << bit;
            let [leaf_1_ecx, leaf_7_ebx, leaf_7_ecx] = registers;
            let features = Features {
                leaf_1_ecx,
                leaf_7_ebx,
                leaf_7_ecx,
            };
            features.level()
        };
        // In turn: SGX, which is not needed; VBMI2; AVX-512 BW; AVX2; BMI2; POPCNT.
        assert_eq!(without(1, 2), Level::Avx512);
        assert_eq!([without(2, 6), without(1, 30)], [Level::Avx2; 2]);
        assert_eq!(
            [without(1, 5), without(1, 8), without(0, 23)],
            [Level::Sse2; 3]
        );
    }
}
