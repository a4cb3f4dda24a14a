#pragma once

#include "backend/verite/painter.h"
#include "replayer/explainer.h"

namespace glidetrace::redline {

FragmentWords explain_fragment(const VeriteFragment& fragment);

}  // namespace glidetrace::redline
