#pragma once

#include "format/base/text.h"

namespace glidetrace {

enum class BinaryKind : uint8_t { kOther, kLinux32, kLinux64, kWindows32, kWindows64 };

constexpr bool is_windows(BinaryKind kind) { return kind == BinaryKind::kWindows32 || kind == BinaryKind::kWindows64; }

// By its first bytes. A script is kOther.
BinaryKind binary_kind(const Path& file);
std::string_view describe(BinaryKind kind);

}  // namespace glidetrace
