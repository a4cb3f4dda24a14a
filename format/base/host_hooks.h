// What `glidetrace trace`, the hooks that it puts into every process, and the rest of glidetrace agree on.
#pragma once

#include <array>
#include <string_view>

namespace glidetrace::hooks {

// Names the folder of the hooks. It ends in $PLATFORM, by which the loader picks those of the program's width.
constexpr const char* kFolderVariable = "GLIDETRACE_HOOKS";

// A colon-separated list in the environment, and what it has to hold. An item that starts with / is in that folder.
struct Listed {
  std::string_view variable;
  std::string_view item;
};
constexpr std::array<Listed, 3> kListed = {{
    {"LD_AUDIT", "/audit.so"},
    {"LD_PRELOAD", "/preload.so"},
    {"ASAN_OPTIONS", "verify_asan_link_order=0"},  // AddressSanitizer would refuse to come after a preloaded library.
}};

// In place of the last slash of a path, this asks for the library there and not for ours. A mere exception would not
// do: once a path has been displaced, the loader knows our library by that very text.
constexpr std::string_view kThisVeryFile = "/././././";

}  // namespace glidetrace::hooks
