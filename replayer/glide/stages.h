// A pixel's way through the chip, in words.
#pragma once

#include "backend/voodoo/watch/pixel_watch.h"
#include "replayer/explainer.h"

namespace glidetrace {

FragmentWords explain_fragment(const VoodooFragment& event);

}  // namespace glidetrace
