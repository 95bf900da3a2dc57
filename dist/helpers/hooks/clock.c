/*
 * Preloaded into the tests and all that they start, to put the clock DIST_BUILD_CLOCK seconds ahead. The times of files
 * move with it, so a new file is still new.
 */

#include "preload.h"
#include <sys/stat.h>
#include <sys/time.h>
#include <utime.h>

static long ahead;

/* make and the harness, which records when each test ran, keep the real time. Only they have DIST_BUILD_RECORDS. */
__attribute__((constructor)) static void read_settings(void) {
    if (getenv("DIST_BUILD_CLOCK") && !getenv("DIST_BUILD_RECORDS")) ahead = atol(getenv("DIST_BUILD_CLOCK"));
}

/* An allocator may ask for the time while dlsym waits for memory, so these three go straight to the kernel. */
HOOK(int, clock_gettime, clockid_t clock, struct timespec *now) {
    int result = syscall(SYS_clock_gettime, clock, now);
    if (result == 0 && (clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE)) now->tv_sec += ahead;
    return result;
}

HOOK(int, gettimeofday, struct timeval *now, void *zone) {
    int result = syscall(SYS_gettimeofday, now, zone);
    if (result == 0 && now) now->tv_sec += ahead;
    return result;
}

HOOK(time_t, time, time_t *copy) {
    struct timespec now;
    hook_clock_gettime(CLOCK_REALTIME_COARSE, &now);
    return copy ? (*copy = now.tv_sec) : now.tv_sec;
}

static int moved(int result, struct stat *status) {
    if (result == 0) status->st_atime += ahead, status->st_mtime += ahead, status->st_ctime += ahead;
    return result;
}

/* Each has a twin that ends in 64. Before glibc 2.33, programs call the forms that take a version. */
#define STATS(bits) \
    HOOK(int, stat##bits, const char *file, struct stat *to) { return moved(REAL(stat##bits)(file, to), to); } \
    HOOK(int, lstat##bits, const char *file, struct stat *to) { return moved(REAL(lstat##bits)(file, to), to); } \
    HOOK(int, fstat##bits, int file, struct stat *to) { return moved(REAL(fstat##bits)(file, to), to); } \
    HOOK(int, fstatat##bits, int folder, const char *file, struct stat *to, int flags) { \
        return moved(REAL(fstatat##bits)(folder, file, to, flags), to); \
    } \
    OLD_STATS(bits)
#ifndef _STAT_VER
#define OLD_STATS(bits)
#else
#define OLD_STATS(bits) \
    HOOK(int, __xstat##bits, int v, const char *file, struct stat *to) { return moved(REAL(__xstat##bits)(v, file, to), to); } \
    HOOK(int, __lxstat##bits, int v, const char *file, struct stat *to) { return moved(REAL(__lxstat##bits)(v, file, to), to); } \
    HOOK(int, __fxstat##bits, int v, int file, struct stat *to) { return moved(REAL(__fxstat##bits)(v, file, to), to); } \
    HOOK(int, __fxstatat##bits, int v, int folder, const char *file, struct stat *to, int flags) { \
        return moved(REAL(__fxstatat##bits)(v, folder, file, to, flags), to); \
    }
#endif
STATS()
#ifdef __GLIBC__
STATS(64)
#endif

#ifdef STATX_MTIME
HOOK(int, statx, int folder, const char *file, int flags, unsigned wanted, struct statx *to) {
    int result = REAL(statx)(folder, file, flags, wanted, to);
    if (result != 0) return result;
    to->stx_atime.tv_sec += ahead, to->stx_mtime.tv_sec += ahead;
    to->stx_ctime.tv_sec += ahead, to->stx_btime.tv_sec += ahead;
    return 0;
}
#endif

/* The two times that a program gives a file, as the real clock has them. None means now. */
#define REAL_TIMES(type, times) \
    (times ? (type[]){{times[0].tv_sec - ahead, FRACTION(times[0])}, {times[1].tv_sec - ahead, FRACTION(times[1])}} : NULL)

#define FRACTION(time) time.tv_usec
HOOK(int, utimes, const char *file, const struct timeval *times) { return REAL(utimes)(file, REAL_TIMES(struct timeval, times)); }
HOOK(int, lutimes, const char *file, const struct timeval *times) { return REAL(lutimes)(file, REAL_TIMES(struct timeval, times)); }
HOOK(int, futimes, int file, const struct timeval *times) { return REAL(futimes)(file, REAL_TIMES(struct timeval, times)); }

#undef FRACTION
#define FRACTION(time) time.tv_nsec
HOOK(int, futimens, int file, const struct timespec *times) { return REAL(futimens)(file, REAL_TIMES(struct timespec, times)); }
HOOK(int, utimensat, int folder, const char *file, const struct timespec *times, int flags) {
    return REAL(utimensat)(folder, file, REAL_TIMES(struct timespec, times), flags);
}

HOOK(int, utime, const char *file, const struct utimbuf *times) {
    return REAL(utime)(file, times ? &(struct utimbuf){times->actime - ahead, times->modtime - ahead} : NULL);
}
