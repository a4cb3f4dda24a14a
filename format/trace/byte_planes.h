// Numbers as four planes: the low bytes of all of them, then their second bytes, and so on. Like bytes then lie
// together, which suits a compressor.
#pragma once

#include <cstdint>
#include <span>

#include "format/base/bytes.h"

namespace glidetrace {

void split_into_planes(std::span<const uint32_t> numbers, MutableBytes planes);
void join_planes(Bytes planes, std::span<uint32_t> numbers);

}  // namespace glidetrace
