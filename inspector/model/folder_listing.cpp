#include "inspector/model/folder_listing.h"

#include <algorithm>

#include "format/base/host.h"
#include "format/base/tool/places.h"

namespace glidetrace::inspector {

std::vector<FolderEntry> list_folder(const Path& folder, NameFilter is_wanted) {
  std::vector<FolderEntry> entries;
  std::error_code error, ignored;
  for (std::filesystem::directory_iterator each(folder, error), end; each != end; each.increment(error)) {
    const Path name = each->path().filename();
    if (to_utf8(name).starts_with('.')) continue;
    if (each->is_directory(ignored)) {
      entries.push_back({name, true});
    } else if (each->is_regular_file(ignored) && is_wanted(name)) {
      entries.push_back({name, false, each->file_size(ignored)});
    }
  }
  std::ranges::sort(entries, {},
                    [](const FolderEntry& each) { return std::pair(!each.is_folder, lower_case(to_utf8(each.name))); });
  std::vector<Path> ways_out = folder.has_relative_path() ? std::vector<Path>{".."} : drives();
  std::erase(ways_out, folder);
  for (size_t i = 0; i < ways_out.size(); ++i) entries.insert(entries.begin() + ptrdiff_t(i), {ways_out[i], true});
  return entries;
}

Path resolve_name(const Path& folder, std::string_view typed) {
  const Path path = full_path(folder / with_home_folder(path_from_utf8(typed)));
  return path.has_filename() || !path.has_relative_path() ? path : path.parent_path();
}

}  // namespace glidetrace::inspector
