// What a file dialog lists.
#pragma once

#include <vector>

#include "format/base/text.h"

namespace glidetrace::inspector {

struct FolderEntry {
  Path name;
  bool is_folder = false;
  uint64_t bytes = 0;
};

using NameFilter = bool (*)(const Path& name);
inline bool any_name(const Path& /*name*/) { return true; }

// The way up or the other drives, the folders, and the files that are wanted, each by name. Hidden ones are left out.
std::vector<FolderEntry> list_folder(const Path& folder, NameFilter is_wanted);

// What a typed name stands for: it may be relative to `folder`, or start with ~.
Path resolve_name(const Path& folder, std::string_view typed);

}  // namespace glidetrace::inspector
