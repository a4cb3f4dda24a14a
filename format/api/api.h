#pragma once

#include <cstdint>

namespace glidetrace {

// As a trace's header numbers them. format/apis.cpp has the description of each.
enum class Api : uint8_t { kGlide2 = 2, kGlide3 = 3, kIris = 4, kRedline = 5 };

}  // namespace glidetrace
