// Wend's kit is a C library.
#pragma once

#include <cmath>
#include <wend/planner.h>

extern "C" {
#include <wend/kit/collision.h>
#include <wend/kit/grid.h>
#include <wend/kit/path.h>
#include <wend/kit/sampler.h>
}
