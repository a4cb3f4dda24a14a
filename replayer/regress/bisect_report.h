// What bisect found, as text, as JSON and as pictures.
#pragma once

#include "replayer/output/json.h"
#include "replayer/regress/bisect.h"

namespace glidetrace {

std::string bisection_text(const Bisection& found, const BisectRequest& request);
Json bisection_json(const Bisection& found, const BisectRequest& request);

// Returns the names of the files. Throws Error.
std::vector<std::string> write_bisection_pictures(const Bisection& found, const std::string& prefix);

}  // namespace glidetrace
