// A pixel's way through the pipeline, from the vertices on.
#pragma once

#include "backend/iris/story.h"
#include "replayer/explainer.h"

namespace glidetrace::iris {

FragmentWords explain_fragment(const IrisFragment& fragment);

}  // namespace glidetrace::iris
