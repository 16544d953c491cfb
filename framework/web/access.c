#include "web/access.h"

#include "host/runtime.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>
#include <wend/kit/text.h>

enum { TOKEN_BYTES = 16, MIN_TOKEN_LENGTH = 16, MAX_HOST_LENGTH = 255 };

static wend_status read_token(struct access *access, const char *path, wend_error *error)
{
    wend_bytes text = {0};
    TRY(wend_read_text(path, &text, error));
    size_t length =
        strspn(text.data, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_");
    bool is_sound = length >= MIN_TOKEN_LENGTH && length <= MAX_TOKEN_LENGTH &&
                    length + strspn(text.data + length, " \n") == text.size;
    snprintf(access->token, sizeof access->token, "%.*s", (int)length, text.data);
    free(text.data);
    if (is_sound)
        return WEND_OK;
    return wend_fail(error, WEND_BAD_FILE,
                     "%s: a token is %d to %d letters, digits, \"-\" and \"_\"; remove the file to "
                     "get a new one",
                     path, MIN_TOKEN_LENGTH, MAX_TOKEN_LENGTH);
}

wend_status access_choose_token(struct access *access, const char *path, wend_error *error)
{
    uint8_t bytes[TOKEN_BYTES];
    if (getrandom(bytes, sizeof bytes, 0) != sizeof bytes)
        return wend_fail(error, WEND_UNSUPPORTED, "cannot make a token: %s", strerror(errno));
    for (size_t i = 0; i < sizeof bytes; i++)
        snprintf(access->token + 2 * i, 3, "%02x", bytes[i]);
    if (!path)
        return WEND_OK;

    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (file < 0 && errno == EEXIST)
        return read_token(access, path, error);
    bool is_written = file >= 0 && dprintf(file, "%s\n", access->token) > 0;
    if (file >= 0 && close(file) == 0 && is_written)
        return WEND_OK;
    wend_fail(error, WEND_BAD_FILE, "%s: cannot be written: %s", path, strerror(errno));
    if (file >= 0)
        remove(path);
    return WEND_BAD_FILE;
}

/* False unless it is a name or a bracketed address, with or without a port. */
static bool name_of(const char *host, char name[static MAX_HOST_LENGTH + 1])
{
    bool is_bracketed = *host == '[';
    const char *start = host + is_bracketed,
               *end = start + strcspn(start, is_bracketed ? "]" : ":");
    if (end - start > MAX_HOST_LENGTH || (is_bracketed && !*end))
        return false;
    snprintf(name, MAX_HOST_LENGTH + 1, "%.*s", (int)(end - start), start);
    const char *port = end + is_bracketed;
    return !*port || (*port == ':' && !port[1 + strspn(port + 1, "0123456789")]);
}

/* A name that somebody else controls could be pointed at this machine, and their page would then
 * count as one of ours. An address cannot. The port is free, for the sake of tunnels. */
static bool is_own_host(const struct access *access, const char *host)
{
    char name[MAX_HOST_LENGTH + 1];
    struct in_addr four;
    struct in6_addr six;
    if (!name_of(host, name))
        return false;
    for (uint32_t i = 0; i < access->host_count; i++)
        if (strcasecmp(access->hosts[i], name) == 0)
            return true;
    if (inet_pton(AF_INET, name, &four) == 1)
        return !access->is_loopback || ntohl(four.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    if (inet_pton(AF_INET6, name, &six) == 1)
        return !access->is_loopback || IN6_IS_ADDR_LOOPBACK(&six);
    return strcasecmp(name, "localhost") == 0;
}

/* What follows the prefix, in any letter case, or NULL. */
static const char *after(const char *prefix, const char *text)
{
    return text && strncasecmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

wend_status access_check_site(const struct access *access, const char *host, const char *origin,
                              wend_error *error)
{
    if (!host || !is_own_host(access, host))
        return wend_fail(error, WEND_BAD_CONFIG,
                         "this server does not answer to the host \"%.100s\"; see --allow-host",
                         host ? host : "");
    const char *site =
        after("http://", origin) ? after("http://", origin) : after("https://", origin);
    if (origin && (!site || strcasecmp(site, host) != 0))
        return wend_fail(error, WEND_BAD_CONFIG, "a page from \"%.100s\" may not call this server",
                         origin);
    return WEND_OK;
}

/* It takes as long whichever letter is wrong. */
static bool is_token(const struct access *access, const char *text)
{
    size_t length = strlen(access->token);
    if (!text || strlen(text) != length)
        return false;
    volatile int difference = 0;
    for (size_t i = 0; i < length; i++)
        difference |= text[i] ^ access->token[i];
    return difference == 0;
}

bool access_has_token(const struct access *access, const char *authorization, const char *in_query)
{
    return is_token(access, after("Bearer ", authorization)) || is_token(access, in_query);
}
