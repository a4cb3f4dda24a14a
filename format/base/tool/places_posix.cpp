#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "format/base/error.h"
#include "format/base/host.h"
#include "format/base/tool/places.h"

namespace glidetrace {

Path own_library_folder() {
  const Path folder = program_path().parent_path();
  const bool is_run_from_it = folder.filename() == "glidetrace" && folder.parent_path().filename() == "lib";
  return is_run_from_it ? folder : (folder / "../lib/glidetrace").lexically_normal();
}

Path own_program(std::string_view name) { return own_library_folder() / name; }

Path own_command() { return (own_library_folder() / "../../bin/glidetrace").lexically_normal(); }

Path settings_folder() {
  return environment_variable("XDG_CONFIG_HOME").value_or(home_folder().value_or(".") / ".config");
}

std::vector<Path> drives() { return {}; }

Path make_unique_folder(const Path& start) {
  std::string name = start.native() + "XXXXXX";
  if (mkdtemp(name.data()) == nullptr)
    throw Error("cannot create {}: {}", name, std::generic_category().message(errno));
  return name;
}

void share_like_parent(const Path& folder) {
  namespace fs = std::filesystem;
  std::error_code error;
  if (geteuid() == 0)
    fs::permissions(folder, fs::status(folder.parent_path()).permissions() | fs::perms::owner_all, error);
}

bool exchange_names(const Path& one, const Path& other) {
  return renameat2(AT_FDCWD, one.c_str(), AT_FDCWD, other.c_str(), RENAME_EXCHANGE) == 0;
}

Stream open_stream(const Path& path) { return Stream(std::fopen(path.c_str(), "rbe")); }

}  // namespace glidetrace
