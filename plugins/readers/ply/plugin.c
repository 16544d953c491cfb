/* The Stanford polygon format: a header that declares elements and their properties, then those. */
#include "comments.h"
#include "faces.h"

#include <string.h>
#include <strings.h>
#include <wend/kit/grid.h>
#include <wend/kit/plain.h>

enum { MAX_ELEMENTS = 16, MAX_PROPERTIES = 128 };
enum role { X, Y, Z, CORNERS, OTHER };

struct element {
    const char *name;
    uint32_t count, property_count;
    uint32_t roles; /* a bit for each that some property has */
    struct property {
        wend_scalar type, length_type; /* the second has no size unless it is a list */
        enum role role;
    } properties[MAX_PROPERTIES];
};

struct mesh {
    wend_cloud_file *file;
    struct element elements[MAX_ELEMENTS];
    uint32_t element_count;
    wend_grid grid; /* of a saved map; otherwise zero */
    wend_frame origin;
    bool has_faces;
    wend_vector *vertices; /* kept only for the faces */
    size_t vertex_count, vertex_capacity;
};

static bool is(const char *word, const char *expected)
{
    return strcasecmp(word, expected) == 0;
}

static wend_scalar scalar_named(wend_cloud_file *file, const char *name)
{
    static const struct {
        const char *name, *alias;
        wend_scalar type;
    } types[] = {{"char", "int8", {'I', 1}},     {"uchar", "uint8", {'U', 1}},
                 {"short", "int16", {'I', 2}},   {"ushort", "uint16", {'U', 2}},
                 {"int", "int32", {'I', 4}},     {"uint", "uint32", {'U', 4}},
                 {"float", "float32", {'F', 4}}, {"double", "float64", {'F', 8}}};
    for (size_t i = 0; i < WEND_COUNT(types); i++)
        if (is(name, types[i].name) || is(name, types[i].alias))
            return types[i].type;
    wend_cloud_fail(file, "\"%.40s\" is not a type of PLY", name);
    return (wend_scalar){0};
}

static enum role role_of(const char *element, const char *name, bool is_list)
{
    if (is_list)
        return is(element, "face") && (is(name, "vertex_indices") || is(name, "vertex_index"))
                   ? CORNERS
                   : OTHER;
    if (!is(element, "vertex"))
        return OTHER;
    return is(name, "x") ? X : is(name, "y") ? Y : is(name, "z") ? Z : OTHER;
}

static bool declare_property(struct mesh *mesh)
{
    wend_cloud_file *file = mesh->file;
    bool is_list = file->word_count == 5 && is(file->words[1], "list");
    if (mesh->element_count == 0 || (!is_list && file->word_count != 3))
        return wend_cloud_fail(file, "a property needs an element before it, a type and a name");
    struct element *element = &mesh->elements[mesh->element_count - 1];
    if (element->property_count == MAX_PROPERTIES)
        return wend_cloud_fail(file, "an element may have at most %d properties", MAX_PROPERTIES);
    struct property *property = &element->properties[element->property_count++];
    property->type = scalar_named(file, file->words[file->word_count - 2]);
    property->role = role_of(element->name, file->words[file->word_count - 1], is_list);
    if (is_list)
        property->length_type = scalar_named(file, file->words[2]);
    element->roles |= 1U << property->role;
    mesh->has_faces |= property->role == CORNERS && element->count > 0;
    return true;
}

static bool declare_element(struct mesh *mesh)
{
    uint32_t count = wend_cloud_count(mesh->file, 2);
    if (mesh->file->status != WEND_OK || mesh->element_count == MAX_ELEMENTS)
        return wend_cloud_fail(mesh->file, "a file may have at most %d elements", MAX_ELEMENTS);
    mesh->elements[mesh->element_count++] = (struct element){mesh->file->words[1], count};
    return true;
}

static bool read_header(struct mesh *mesh)
{
    wend_cloud_file *file = mesh->file;
    const char *format = "";
    if (wend_cloud_header_line(file) && !is(file->words[0], "ply"))
        return wend_cloud_fail(file, "a PLY file starts with \"ply\"");
    while (wend_cloud_header_line(file) && !is(file->words[0], "end_header")) {
        if (is(file->words[0], "format") && file->word_count > 1)
            format = file->words[1];
        else if (is(file->words[0], "element"))
            declare_element(mesh);
        else if (is(file->words[0], "property"))
            declare_property(mesh);
        else if (is(file->words[0], "comment"))
            read_comment(file, &mesh->grid);
    }
    mesh->origin = wend_frame_of(mesh->grid.origin);
    file->is_big_endian = is(format, "binary_big_endian");
    if (!file->is_big_endian && !is(format, "binary_little_endian") && !is(format, "ascii"))
        return wend_cloud_fail(
            file, "the format must be ascii, binary_little_endian or binary_big_endian");
    file->is_binary = !is(format, "ascii");
    file->line++;
    return file->status == WEND_OK;
}

/* A face is split into a fan of triangles round its first corner. */
static void read_list(struct mesh *mesh, const struct property *property)
{
    wend_cloud_file *file = mesh->file;
    double length = wend_cloud_value(file, property->length_type);
    if (!(length >= 0))
        wend_cloud_fail(file, "a list cannot have the length %g", length);
    wend_vector first = {0}, last = {0};
    for (uint32_t i = 0; i < length && file->status == WEND_OK; i++) {
        double index = wend_cloud_value(file, property->type);
        if (property->role != CORNERS)
            continue;
        if (!(index >= 0 && index < (double)mesh->vertex_count)) {
            wend_cloud_fail(file, "a face uses vertex %g, but %zu come before it", index,
                            mesh->vertex_count);
            return;
        }
        wend_vector corner = mesh->vertices[(size_t)index];
        if (i >= 2)
            sample_triangle(file, first, last, corner);
        *(i == 0 ? &first : &last) = corner;
    }
}

static void add_vertex(struct mesh *mesh, wend_vector vertex)
{
    /* Another program may have moved the points and kept the comments. */
    wend_point local = wend_into(mesh->origin, (wend_point){vertex.x, vertex.y});
    if (mesh->grid.width > 0 && isfinite(vertex.x + vertex.y) &&
        wend_cell_at(&mesh->grid, local) == WEND_OFF_GRID)
        wend_cloud_fail(mesh->file, "(%g, %g) lies outside its wend_grid; remove that comment",
                        vertex.x, vertex.y);
    wend_cloud_add(mesh->file, vertex);
    if (!mesh->has_faces)
        return;
    if (WEND_RESERVE(mesh->vertices, mesh->vertex_capacity, mesh->vertex_count + 1))
        mesh->vertices[mesh->vertex_count++] = vertex;
    else
        mesh->file->status = wend_out_of_memory(mesh->file->error);
}

static bool fits(wend_cloud_file *file, const struct element *element)
{
    uint64_t bytes = 0;
    for (uint32_t i = 0; i < element->property_count; i++) {
        const struct property *property = &element->properties[i];
        bytes += property->length_type.size ? property->length_type.size : property->type.size;
    }
    return wend_cloud_expect(file, is(element->name, "vertex") ? "vertices" : "elements",
                             element->count, element->property_count, bytes);
}

static void read_element(struct mesh *mesh, const struct element *element)
{
    const uint32_t position = 1U << X | 1U << Y | 1U << Z;
    wend_cloud_file *file = mesh->file;
    bool is_vertex = is(element->name, "vertex");
    if (is_vertex && (element->roles & position) != position)
        wend_cloud_fail(file, "its vertices need the properties x, y and z");
    if (is_vertex && element->count > WEND_MAX_CLOUD_POINTS)
        wend_cloud_fail(file, "the header promises %u vertices, and a map may hold %d",
                        element->count, WEND_MAX_CLOUD_POINTS);
    if (is(element->name, "face") && element->count > 0 && !(element->roles & 1U << CORNERS))
        wend_cloud_fail(file, "its faces need the list property vertex_indices");
    if (element->property_count == 0 || !fits(file, element))
        return;
    for (uint32_t item = 0; item < element->count && file->status == WEND_OK; item++) {
        double values[OTHER + 1] = {0};
        for (uint32_t i = 0; i < element->property_count; i++) {
            const struct property *property = &element->properties[i];
            if (property->length_type.size)
                read_list(mesh, property);
            else
                values[property->role] = wend_cloud_value(file, property->type);
        }
        /* Some exporters write more about a face than they declare. */
        wend_cloud_end_row(file, !is_vertex);
        if (is_vertex)
            add_vertex(mesh, (wend_vector){values[X], values[Y], values[Z]});
    }
}

static void parse(wend_cloud_file *file)
{
    struct mesh mesh = {.file = file};
    if (!read_header(&mesh))
        return;
    for (uint32_t i = 0; i < mesh.element_count; i++)
        read_element(&mesh, &mesh.elements[i]);
    free(mesh.vertices);
}

static int32_t claim(void *self, const wend_read_request *request)
{
    (void)self;
    if (strncasecmp(request->head, "ply", 3) == 0 && strchr(" \t\n", request->head[3]))
        return WEND_CLAIM_SURE;
    return wend_has_extension(request->path, ".ply") ? WEND_CLAIM_MAYBE : WEND_CLAIM_NONE;
}

static wend_status read_map(void *self, const wend_read_request *request, wend_map_sink *sink,
                            wend_error *error)
{
    (void)self;
    return wend_read_cloud(request, "format ascii", sink, parse, error);
}

static const wend_reader FUNCTIONS = {sizeof FUNCTIONS, claim, read_map};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_READER,
    .drives = WEND_ANY_DRIVE,
    .name = "ply",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "a point cloud or mesh in PLY, as text or binary; faces are sampled",
    .functions = &FUNCTIONS,
    .create = wend_create_plain,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)
