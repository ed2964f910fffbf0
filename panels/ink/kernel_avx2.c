#include "kernel.h"

#ifdef __x86_64__
#include <immintrin.h>
#define KERNEL ink_kernel_avx2
#define LANES 8
#define TARGET __attribute__((target("avx2")))
#define LESSER _mm256_min_ps
#define GREATER _mm256_max_ps
#define WIDEN(tags) _mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)(tags)))
#include "kernel_body.h"
#endif
