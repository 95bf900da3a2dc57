/*
 * Preloaded into the tests and all that they start, so that they find no network beyond this machine. Loopback and the
 * private ranges, where a job's service containers are, stay open. So do the names and addresses in DIST_BUILD_HOSTS,
 * which has a space on both sides of each. The file that DIST_BUILD_NETWORK names gains rows, with tabs between fields:
 *   "refused", host, time             "tcp" or "udp", a port that was bound by its number, time
 */

#include "preload.h"
#include <arpa/inet.h>
#include <netdb.h>
#include <sys/socket.h>

static char *record, *hosts;

/* A test may clear its environment, or write over it by setting $0. */
__attribute__((constructor)) static void read_settings(void) {
    if (getenv("DIST_BUILD_NETWORK")) record = strdup(getenv("DIST_BUILD_NETWORK"));
    if (getenv("DIST_BUILD_HOSTS")) hosts = strdup(getenv("DIST_BUILD_HOSTS"));
}

static void add_row(const char *kind, const char *text) {
    struct timespec now;
    int before = errno, file = record ? open(record, O_WRONLY | O_APPEND | O_CLOEXEC) : -1;
    syscall(SYS_clock_gettime, CLOCK_REALTIME, &now); /* clock.c may have moved libc's clock. */
    if (file >= 0) {
        dprintf(file, "%s\t%.200s\t%ld%03ld\n", kind, text, (long)now.tv_sec, now.tv_nsec / 1000000);
        close(file);
    }
    errno = before;
}

static int refuse(const char *host) {
    add_row("refused", host);
    errno = ENETUNREACH;
    return 1;
}

static int is_listed(const char *host) {
    char word[300];
    snprintf(word, sizeof word, " %s ", host);
    return hosts && strcasestr(hosts, word);
}

/* A name with no dot is a container's. An address needs no name server, and is refused when it is used. */
static int refuses_name(const char *name) {
    struct in_addr address;
    const char *ending = name ? strrchr(name, '.') : NULL;
    if (!ending || strchr(name, ':') || inet_aton(name, &address) || is_listed(name)) return 0;
    if (!strcasecmp(name, "localhost.") || !strcasecmp(ending, ".localhost") || !strcasecmp(ending, ".internal")) return 0;
    return refuse(name);
}

static int is_near(int family, const unsigned char *bytes) {
    if (family == AF_INET)
        return bytes[0] == 0 || bytes[0] == 10 || bytes[0] == 127 || bytes[0] >= 224 ||
               (bytes[0] == 172 && bytes[1] >> 4 == 1) || (bytes[0] == 192 && bytes[1] == 168);
    if (!memcmp(bytes, "\0\0\0\0\0\0\0\0\0\0\377\377", 12)) return is_near(AF_INET, bytes + 12);
    return bytes[0] == 0 || bytes[0] >= 0xfc;
}

/* A name server on loopback only passes questions on, so port 53 is closed everywhere. */
static int refuses_host(int family, const void *bytes, int port) {
    char text[INET6_ADDRSTRLEN];
    if (!bytes || (family != AF_INET && family != AF_INET6) || (port != 53 && is_near(family, bytes))) return 0;
    inet_ntop(family, bytes, text, sizeof text);
    return (port == 53 || !is_listed(text)) && refuse(text);
}

/* 0 for another kind of address. The port is in the same place for IPv4 and IPv6. */
static int port_of(const struct sockaddr *to, socklen_t size) {
    int is_ip = to && size >= sizeof(struct sockaddr_in) && (to->sa_family == AF_INET || to->sa_family == AF_INET6);
    return is_ip ? ntohs(((const struct sockaddr_in *)to)->sin_port) : 0;
}

static int refuses_address(const struct sockaddr *to, socklen_t size, int port) {
    if (!to || size < sizeof(struct sockaddr_in)) return 0;
    if (to->sa_family == AF_INET) return refuses_host(AF_INET, &((const struct sockaddr_in *)to)->sin_addr, port);
    if (size < sizeof(struct sockaddr_in6)) return 0;
    return refuses_host(to->sa_family, &((const struct sockaddr_in6 *)to)->sin6_addr, port);
}

#define REFUSES(to, size) refuses_address(to, size, port_of(to, size))

HOOK(int, connect, int socket, const struct sockaddr *to, socklen_t size) {
    return REFUSES(to, size) ? -1 : REAL(connect)(socket, to, size);
}

HOOK(ssize_t, sendto, int socket, const void *data, size_t length, int flags, const struct sockaddr *to, socklen_t size) {
    return REFUSES(to, size) ? -1 : REAL(sendto)(socket, data, length, flags, to, size);
}

HOOK(ssize_t, sendmsg, int socket, const struct msghdr *message, int flags) {
    return message && REFUSES(message->msg_name, message->msg_namelen) ? -1 : REAL(sendmsg)(socket, message, flags);
}

HOOK(int, bind, int socket, const struct sockaddr *to, socklen_t size) {
    char port[8];
    int type = 0, result = REAL(bind)(socket, to, size);
    socklen_t length = sizeof type;
    if (result == 0 && port_of(to, size) && getsockopt(socket, SOL_SOCKET, SO_TYPE, &type, &length) == 0) {
        snprintf(port, sizeof port, "%d", port_of(to, size));
        add_row(type == SOCK_DGRAM ? "udp" : "tcp", port);
    }
    return result;
}

HOOK(int, getaddrinfo, const char *name, const char *service, const struct addrinfo *hints, struct addrinfo **found) {
    int asks = !hints || !(hints->ai_flags & AI_NUMERICHOST);
    return asks && refuses_name(name) ? EAI_AGAIN : REAL(getaddrinfo)(name, service, hints, found);
}

HOOK(int, getnameinfo, const struct sockaddr *of, socklen_t size, char *host, socklen_t room, char *service,
     socklen_t service_room, int flags) {
    if (host && room && !(flags & NI_NUMERICHOST) && refuses_address(of, size, 0)) {
        if (flags & NI_NAMEREQD) return EAI_AGAIN;
        flags |= NI_NUMERICHOST;
    }
    return REAL(getnameinfo)(of, size, host, room, service, service_room, flags);
}

static struct hostent *no_host(void) {
    h_errno = TRY_AGAIN;
    return NULL;
}

HOOK(struct hostent *, gethostbyname, const char *name) {
    return refuses_name(name) ? no_host() : REAL(gethostbyname)(name);
}

HOOK(struct hostent *, gethostbyname2, const char *name, int family) {
    return refuses_name(name) ? no_host() : REAL(gethostbyname2)(name, family);
}

HOOK(struct hostent *, gethostbyaddr, const void *bytes, socklen_t size, int family) {
    return size >= 4 && refuses_host(family, bytes, 0) ? no_host() : REAL(gethostbyaddr)(bytes, size, family);
}

/* A Perl with threads calls these two. */
#define ANSWER struct hostent *entry, char *buffer, size_t room, struct hostent **found, int *error
#define NO_ANSWER (*found = no_host(), *error = TRY_AGAIN, EAGAIN)

HOOK(int, gethostbyname_r, const char *name, ANSWER) {
    return refuses_name(name) ? NO_ANSWER : REAL(gethostbyname_r)(name, entry, buffer, room, found, error);
}

HOOK(int, gethostbyaddr_r, const void *bytes, socklen_t size, int family, ANSWER) {
    if (size >= 4 && refuses_host(family, bytes, 0)) return NO_ANSWER;
    return REAL(gethostbyaddr_r)(bytes, size, family, entry, buffer, room, found, error);
}
