// Which APIs there are.

#include "replayer/glide/glide_explainer.h"
#include "replayer/iris/iris_explainer.h"
#include "replayer/redline/redline_explainer.h"

namespace glidetrace {

const Explainer& explainer(Api api) {
  if (api == Api::kRedline) return redline::redline_explainer();
  return api == Api::kIris ? iris::iris_explainer() : glide_explainer();
}

}  // namespace glidetrace
