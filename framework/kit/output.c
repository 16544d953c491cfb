#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wend/kit/memory.h>
#include <wend/kit/output.h>

static wend_status fail_to_write(const char *path, int cause, wend_error *error)
{
    return wend_fail(error, WEND_BAD_FILE, "%s: cannot be written: %s", path, strerror(cause));
}

wend_status wend_output_open(wend_output *output, const char *path, wend_error *error)
{
    *output = (wend_output){.path = path};
    if (asprintf(&output->draft_path, "%s.%ld.draft", path, (long)gettid()) < 0)
        return wend_out_of_memory(error);
    output->stream = fopen(output->draft_path, "wbe");
    if (output->stream)
        return WEND_OK;
    int cause = errno;
    free(output->draft_path);
    return fail_to_write(path, cause, error);
}

wend_status wend_output_commit(wend_output *output, wend_error *error)
{
    bool is_whole = fflush(output->stream) == 0 && !ferror(output->stream) &&
                    fsync(fileno(output->stream)) == 0 &&
                    rename(output->draft_path, output->path) == 0;
    int cause = errno ? errno : EIO;
    const char *path = output->path;
    wend_output_discard(output);
    return is_whole ? WEND_OK : fail_to_write(path, cause, error);
}

void wend_output_discard(wend_output *output)
{
    fclose(output->stream);
    unlink(output->draft_path);
    free(output->draft_path);
    *output = (wend_output){0};
}
