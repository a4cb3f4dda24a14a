#pragma once

#include "replayer/explainer.h"

namespace glidetrace::iris {

const Explainer& iris_explainer();

}  // namespace glidetrace::iris
