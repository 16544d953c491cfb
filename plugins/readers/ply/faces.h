/* Turns the faces of a mesh into points, close enough together for the grid that it will get. */
#ifndef PLY_FACES_H
#define PLY_FACES_H

#include <wend/kit/cloud_file.h>

void sample_triangle(wend_cloud_file *file, wend_vector a, wend_vector b, wend_vector c);

#endif
