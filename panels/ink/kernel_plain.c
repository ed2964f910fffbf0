/* The kernel that every machine can run, and the choice among kernels. */
#define KERNEL ink_kernel_plain
#define LANES 4
#define TARGET
#ifdef __x86_64__
#include <xmmintrin.h>
#define LESSER _mm_min_ps
#define GREATER _mm_max_ps
#endif
#include "kernel_body.h"

const ink_kernel *ink_kernel_at(size_t index)
{
#ifdef __x86_64__
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512f") && index-- == 0) {
        return &ink_kernel_avx512;
    }
    if (__builtin_cpu_supports("avx2") && index-- == 0) {
        return &ink_kernel_avx2;
    }
#endif
    return index == 0 ? &ink_kernel_plain : NULL;
}
