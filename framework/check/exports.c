/* A library loads with every symbol resolved, and exports wend_plugin_entry alone. */
#include "check/exports.h"

#include "check/child.h"
#include "check/rules.h"

#include <dlfcn.h>
#include <elf.h>
#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_NAMED = 5 };

wend_status require_library_file(const char *path, wend_error *error)
{
    wend_bytes head;
    TRY(wend_read_head(path, SELFMAG, &head, error));
    bool is_elf = head.size == SELFMAG && memcmp(head.data, ELFMAG, SELFMAG) == 0;
    free(head.data);
    return is_elf ? WEND_OK : wend_fail(error, WEND_BAD_FILE, "%s: is not a shared library", path);
}

/* NULL if the file ends before the part does. */
static const void *part_of(wend_bytes file, uint64_t offset, uint64_t size)
{
    return offset <= file.size && size <= file.size - offset ? file.data + offset : NULL;
}

/* Weak symbols are C++'s inline functions and templates, which the standard library's headers make
 * visible whatever the flags. Names that start with an underscore are the toolchain's, unless they
 * are mangled. */
static bool is_own_export(const ElfW(Sym) * symbol, const char *name)
{
    return symbol->st_shndx != SHN_UNDEF && symbol->st_shndx != SHN_ABS &&
           ELF64_ST_BIND(symbol->st_info) == STB_GLOBAL && (name[0] != '_' || name[1] == 'Z');
}

struct exports {
    bool has_entry;
    uint32_t stray_count;
    wend_error strays; /* the first few, by name */
};

static bool read_symbols(wend_bytes file, const ElfW(Shdr) * table, const ElfW(Shdr) * strings,
                         struct exports *exports)
{
    const ElfW(Sym) *symbols = part_of(file, table->sh_offset, table->sh_size);
    const char *names = part_of(file, strings->sh_offset, strings->sh_size);
    if (!symbols || !names)
        return false;
    for (size_t i = 0; i < table->sh_size / sizeof *symbols; i++) {
        if (symbols[i].st_name >= strings->sh_size)
            return false;
        const char *name = names + symbols[i].st_name;
        if (!is_own_export(&symbols[i], name))
            continue;
        if (strcmp(name, "wend_plugin_entry") == 0)
            exports->has_entry = true;
        else if (exports->stray_count++ < MOST_NAMED)
            wend_error_append(&exports->strays, "%s%s", exports->stray_count > 1 ? ", " : "", name);
    }
    return true;
}

static bool read_exports(wend_bytes file, struct exports *exports)
{
    const ElfW(Ehdr) *header = part_of(file, 0, sizeof *header);
    if (!header || header->e_ehsize != sizeof *header)
        return false;
    const ElfW(Shdr) *sections = part_of(file, header->e_shoff, header->e_shnum * sizeof *sections);
    for (size_t i = 0; sections && i < header->e_shnum; i++)
        if (sections[i].sh_type == SHT_DYNSYM && sections[i].sh_link < header->e_shnum)
            return read_symbols(file, &sections[i], &sections[sections[i].sh_link], exports);
    return false;
}

static wend_status list_exports(const char *path, struct exports *exports, wend_error *error)
{
    wend_bytes file;
    TRY(wend_read_bytes(path, &file, error));
    bool is_whole = read_exports(file, exports);
    free(file.data);
    if (!is_whole)
        return wend_fail(error, WEND_BAD_FILE,
                         "its symbols cannot be read: it is cut short, has no section headers, or "
                         "is for another processor");
    if (!exports->has_entry)
        return wend_fail(error, WEND_BAD_FILE,
                         "it does not export wend_plugin_entry; see WEND_EXPORT_PLUGIN");
    return WEND_OK;
}

entry_function *load_entry(const char *path, wend_error *error)
{
    if (list_exports(path, &(struct exports){0}, error) != WEND_OK)
        return NULL;
    char whole[PATH_MAX];
    void *library = dlopen(realpath(path, whole) ? whole : path, RTLD_NOW | RTLD_LOCAL);
    void *symbol = library ? dlsym(library, "wend_plugin_entry") : NULL;
    if (!symbol)
        wend_fail(error, WEND_BAD_FILE, "%s", dlerror());
    entry_function *entry = NULL;
    memcpy(&entry, &symbol, sizeof entry);
    child_announce("wend_plugin_entry");
    return entry;
}

struct verdict judge_exports(struct subject *subject)
{
    const char *path = subject->options->path;
    struct exports exports = {0};
    wend_error error;
    if (list_exports(path, &exports, &error) != WEND_OK || !load_entry(path, &error))
        return (struct verdict){FAILED, error};
    if (exports.stray_count == 0)
        return PASS;
    if (exports.stray_count > MOST_NAMED)
        wend_error_append(&exports.strays, " and %u more", exports.stray_count - MOST_NAMED);
    return verdict_of(FAILED,
                      "it also exports %s; build it with -fvisibility=hidden, and link static "
                      "libraries with -Wl,--exclude-libs,ALL",
                      exports.strays.text);
}
