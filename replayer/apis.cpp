// Which APIs there are.

#include "replayer/glide/glide_explainer.h"

namespace glidetrace {

const Explainer& explainer(Api /*api*/) { return glide_explainer(); }

}  // namespace glidetrace
