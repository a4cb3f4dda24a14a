// Which APIs there are.

#include "replayer/glide/glide_explainer.h"
#include "replayer/iris/iris_explainer.h"

namespace glidetrace {

const Explainer& explainer(Api api) { return api == Api::kIris ? iris::iris_explainer() : glide_explainer(); }

}  // namespace glidetrace
