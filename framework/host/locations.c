#include "host/locations.h"

#include "build.h"

#include <dirent.h>
#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <wend/kit/text.h>

static char plugin_folder[2 * PATH_MAX], config_folder[2 * PATH_MAX];
static pthread_once_t folders_found = PTHREAD_ONCE_INIT;

static void tidy(char *folder)
{
    char plain[PATH_MAX];
    if (realpath(folder, plain))
        memcpy(folder, plain, strlen(plain) + 1);
}

/* The host is either libwend or part of the wend program. Both find the rest relative to their own
 * file: through a note that the build leaves beside them, or else by the installed layout. */
static void find_folders(void)
{
    Dl_info info;
    struct link_map *self = NULL;
    bool is_library = dladdr1(&folders_found, &info, (void **)&self, RTLD_DL_LINKMAP) && self &&
                      self->l_name[0] != '\0';
    char home[PATH_MAX];
    if (!realpath(is_library ? self->l_name : "/proc/self/exe", home))
        return;
    *strrchr(home, '/') = '\0';

    snprintf(plugin_folder, sizeof plugin_folder, "%s/uninstalled.txt", home);
    FILE *note = fopen(plugin_folder, "re");
    if (note) {
        if (fscanf(note, "%4095[^\n] %4095[^\n]", plugin_folder, config_folder) != 2)
            plugin_folder[0] = config_folder[0] = '\0';
        fclose(note);
        return;
    }
    const char *to_prefix = is_library ? PREFIX_FROM_LIBDIR : PREFIX_FROM_BINDIR;
    snprintf(plugin_folder, sizeof plugin_folder, "%s/%s/%s", home, to_prefix, PLUGIN_DIR);
    snprintf(config_folder, sizeof config_folder, "%s/%s/%s", home, to_prefix, CONFIG_DIR);
    tidy(plugin_folder);
    tidy(config_folder);
}

void adopt_shipped_folders(const char *plugins, const char *configs)
{
    pthread_once(&folders_found, find_folders);
    snprintf(plugin_folder, sizeof plugin_folder, "%s", plugins);
    snprintf(config_folder, sizeof config_folder, "%s", configs);
}

const char *shipped_plugin_folder(void)
{
    pthread_once(&folders_found, find_folders);
    return plugin_folder;
}

const char *shipped_config_folder(void)
{
    pthread_once(&folders_found, find_folders);
    return config_folder;
}

bool is_bare_name(const char *name)
{
    return !strpbrk(name, "/.");
}

const char *name_from_path(wend_arena *arena, const char *path)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path,
               *dot = strrchr(name, '.');
    return wend_arena_format(arena, "%.*s",
                             (int)(dot && dot > name ? (size_t)(dot - name) : strlen(name)), name);
}

bool is_file(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && !S_ISDIR(facts.st_mode);
}

const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

const char **list_folder(wend_arena *arena, const char *folder, const char *extension)
{
    struct dirent **entries = NULL;
    int total = scandir(folder, &entries, NULL, by_name);
    const char **names = wend_arena_array(arena, total > 0 ? (size_t)total + 1 : 1, sizeof *names);
    size_t count = 0;
    for (int i = 0; i < total; i++) {
        const char *name = entries[i]->d_name;
        if (names && name[0] != '.' && wend_has_extension(name, extension) &&
            !(names[count++] = wend_arena_format(arena, "%s", name)))
            names = NULL;
        free(entries[i]);
    }
    free(entries);
    return names;
}

wend_status locate_config(wend_arena *arena, const char *what, const char *subfolder,
                          const char *name, const char **path, wend_error *error)
{
    *path = name;
    if (!is_bare_name(name))
        return WEND_OK;
    char *folder = wend_arena_format(arena, "%s%s", shipped_config_folder(), subfolder);
    const char *shipped = folder ? wend_arena_format(arena, "%s/%s.yaml", folder, name) : NULL;
    const char **names = shipped ? list_folder(arena, folder, ".yaml") : NULL;
    if (!names)
        return wend_out_of_memory(error);
    if (is_file(shipped))
        *path = shipped;
    if (is_file(*path))
        return WEND_OK;

    wend_fail(error, WEND_BAD_CONFIG, "no %s is called \"%s\"; give a file, or one of:", what,
              name);
    for (size_t i = 0; names[i]; i++)
        wend_error_append(error, "%s %.*s", i ? "," : "", (int)strcspn(names[i], "."), names[i]);
    return WEND_BAD_CONFIG;
}
