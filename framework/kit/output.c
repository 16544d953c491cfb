#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wend/kit/memory.h>
#include <wend/kit/output.h>

static wend_status fail_to_write(const char *path, int cause, wend_error *error)
{
    return wend_fail(error, WEND_BAD_FILE, "%s: cannot be written: %s", path, strerror(cause));
}

/* A draft takes the place of the file that a link leads to, and its permissions too. */
static FILE *open_draft(wend_output *output, const struct stat *earlier)
{
    output->final_path = earlier ? realpath(output->path, NULL) : strdup(output->path);
    if (!output->final_path || (earlier && access(output->final_path, W_OK) != 0))
        return NULL;
    if (asprintf(&output->draft_path, "%s.%ld.draft", output->final_path, (long)gettid()) < 0) {
        output->draft_path = NULL;
        return NULL;
    }
    FILE *stream = fopen(output->draft_path, "wbe");
    if (stream && earlier)
        fchmod(fileno(stream), earlier->st_mode & ACCESSPERMS);
    return stream;
}

wend_status wend_output_open(wend_output *output, const char *path, wend_error *error)
{
    *output = (wend_output){.path = path};
    struct stat facts;
    bool exists = stat(path, &facts) == 0;
    output->stream = exists && !S_ISREG(facts.st_mode) ? fopen(path, "wbe")
                                                       : open_draft(output, exists ? &facts : NULL);
    if (output->stream)
        return WEND_OK;
    int cause = errno;
    free(output->draft_path);
    free(output->final_path);
    return fail_to_write(path, cause, error);
}

wend_status wend_output_commit(wend_output *output, wend_error *error)
{
    bool is_whole = fflush(output->stream) == 0 && !ferror(output->stream);
    if (is_whole && output->draft_path)
        is_whole = fsync(fileno(output->stream)) == 0 &&
                   rename(output->draft_path, output->final_path) == 0;
    int cause = errno ? errno : EIO;
    const char *path = output->path;
    wend_output_discard(output);
    return is_whole ? WEND_OK : fail_to_write(path, cause, error);
}

void wend_output_discard(wend_output *output)
{
    fclose(output->stream);
    if (output->draft_path)
        unlink(output->draft_path);
    free(output->draft_path);
    free(output->final_path);
    *output = (wend_output){0};
}
