/* What the libraries for LD_PRELOAD share. See reruns/conditions/preload.ts. They are for 64-bit Linux. */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* Starts a function that takes the place of libc's. It has another name in C, so no header can disagree with it. */
#define HOOK(type, name, ...) \
    type hook_##name(__VA_ARGS__) __asm__(#name); \
    type hook_##name(__VA_ARGS__)

/* libc's own function. */
#define REAL(name) \
    ({ \
        static __typeof__(&hook_##name) real; \
        real ? real : (real = (__typeof__(real))dlsym(RTLD_NEXT, #name)); \
    })
