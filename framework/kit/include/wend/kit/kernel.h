/* Kernels: plain loops that the compiler vectorises, once for every processor of the kind (SSE2 or
 * NEON) and once for AVX2, with the choice made at run time.
 *
 *     WEND_INLINE void scale(float *values, int count, float factor) { ...a loop... }
 *     WEND_KERNEL(scale, (float *values, int count, float factor), (values, count, factor))
 *
 *     WEND_VECTORISED(scale, WEND_INSTRUCTIONS_BEST)(values, count, 2);
 *
 * Both forms do the same arithmetic in the same order, so their results are the same to the last
 * bit. Compile with -O3 -ffp-contract=off -fno-math-errno, and never with -ffast-math. A loop that
 * chooses between floats may need -fno-trapping-math too, which changes no value. */
#ifndef WEND_KIT_KERNEL_H
#define WEND_KIT_KERNEL_H

/* Asking for the portable form lets a test compare the two on one machine. */
enum { WEND_INSTRUCTIONS_BEST = 0, WEND_INSTRUCTIONS_PORTABLE = 1 };

/* The loader could choose instead (target_clones), but it does so before a sanitizer is ready, and
 * not in every C library. */
#ifdef __x86_64__
#define WEND_FOR_AVX2 __attribute__((target("avx2")))
#define WEND_HAS_AVX2() __builtin_cpu_supports("avx2")
#else
#define WEND_FOR_AVX2
#define WEND_HAS_AVX2() 0
#endif

/* Only what is inlined into a form gets its instructions. GCC does that throughout, but Clang has
 * to be told for every function of more than a few lines. */
#define WEND_INLINE static inline __attribute__((always_inline))

/* Compiles a function that returns nothing in both forms. Each keeps its name in a profile. */
#define WEND_KERNEL(function, parameters, arguments) \
    __attribute__((flatten, noinline)) static void function##_portable parameters \
    { \
        function arguments; \
    } \
    WEND_FOR_AVX2 __attribute__((flatten, noinline)) static void function##_avx2 parameters \
    { \
        function arguments; \
    }

/* A pointer to the form to run. Choosing costs a load and a branch. */
#define WEND_VECTORISED(function, instructions) \
    ((instructions) == WEND_INSTRUCTIONS_BEST && WEND_HAS_AVX2() ? function##_avx2 \
                                                                 : function##_portable)

#endif
