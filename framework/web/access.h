/* Who may call: whoever has the token, by a name that no other site can lend itself. */
#ifndef WEB_ACCESS_H
#define WEB_ACCESS_H

#include <stdbool.h>
#include <wend/base.h>

enum { MAX_TOKEN_LENGTH = 128 };

struct access {
    char token[MAX_TOKEN_LENGTH + 1];
    bool is_loopback;         /* then other machines' addresses are refused as the host too */
    const char *const *hosts; /* names to answer to, besides "localhost" and addresses */
    uint32_t host_count;
};

/* Makes a random token. With a path, it is read from that file, or saved there if there is none. */
wend_status access_choose_token(struct access *access, const char *path, wend_error *error);

/* These take the values of headers, each NULL if it is absent. */
wend_status access_check_site(const struct access *access, const char *host, const char *origin,
                              wend_error *error);
bool access_has_token(const struct access *access, const char *authorization, const char *in_query);

#endif
