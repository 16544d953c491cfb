/* The comments in which a saved 3D map gives its version and its grid. */
#ifndef PLY_COMMENTS_H
#define PLY_COMMENTS_H

#include <wend/kit/cloud_file.h>

/* Takes in the last header line, a comment. `grid` starts out zero, and stays so in other files. */
void read_comment(wend_cloud_file *file, wend_grid *grid);

#endif
