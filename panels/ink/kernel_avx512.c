#include "kernel.h"

#ifdef __x86_64__
#include <immintrin.h>
#define KERNEL ink_kernel_avx512
#define LANES 16
#define TARGET __attribute__((target("avx512f")))
#define LESSER _mm512_min_ps
#define GREATER _mm512_max_ps
#define WIDEN(tags) _mm512_cvtepu8_epi32(_mm_loadu_si128((const void *)(tags)))
#include "kernel_body.h"
#endif
