#pragma once

#include "replayer/explainer.h"

namespace glidetrace::redline {

const Explainer& redline_explainer();

}  // namespace glidetrace::redline
