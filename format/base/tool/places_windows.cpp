#include "format/base/error_windows.h"
#include "format/base/host.h"
#include "format/base/host_hooks_windows.h"
#include "format/base/tool/places.h"

namespace glidetrace {

Path own_library_folder() { return program_path().parent_path(); }

// Some have only 64 bits.
Path own_program(std::string_view name) {
  const Path file = path_from_utf8(name).concat(".exe");
  std::error_code error;
  return std::filesystem::exists(own_library_folder() / file, error)
             ? own_library_folder() / file
             : hooks::folder_for_width(own_library_folder(), true) / file;
}

Path own_command() { return own_program("glidetrace"); }

Path settings_folder() {
  const Path folder = wide_variable(L"APPDATA");
  return folder.empty() ? home_folder().value_or(".") : folder;
}

std::vector<Path> drives() {
  std::vector<Path> roots;
  const DWORD present = GetLogicalDrives();
  for (wchar_t letter = L'A'; letter <= L'Z'; ++letter) {
    if ((present >> (letter - L'A') & 1) != 0) roots.emplace_back(std::wstring{letter, L':', L'\\'});
  }
  return roots;
}

Path make_unique_folder(const Path& start) {
  Path folder = unused_name(start);
  if (!CreateDirectoryW(folder.c_str(), nullptr))
    throw Error("cannot create {}: {}", to_utf8(folder), system_message(GetLastError()));
  if (folder.filename().native().starts_with(L'.')) SetFileAttributesW(folder.c_str(), FILE_ATTRIBUTE_HIDDEN);
  return folder;
}

// A new folder inherits them.
void share_like_parent(const Path& /*folder*/) {}

bool exchange_names(const Path& /*one*/, const Path& /*other*/) { return false; }

Stream open_stream(const Path& path) { return Stream(_wfopen(path.c_str(), L"rb")); }

}  // namespace glidetrace
