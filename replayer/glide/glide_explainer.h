#pragma once

#include "replayer/explainer.h"

namespace glidetrace {

// For Glide 2 and Glide 3.
const Explainer& glide_explainer();

}  // namespace glidetrace
