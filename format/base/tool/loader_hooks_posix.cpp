#include "format/base/tool/loader_hooks_posix.h"

#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include "format/base/error.h"
#include "format/base/host.h"
#include "format/base/host_hooks.h"
#include "format/base/tool/places.h"

namespace glidetrace {
namespace {

// The loader's lists cannot quote, and it passes over an auditor whose path has 255 bytes or more.
bool suits_the_loader(const Path& folder) {
  constexpr size_t kLongest = 200;
  return folder.is_absolute() && folder.native().size() <= kLongest &&
         folder.native().find_first_of(": ;$") == std::string::npos;
}

// Whoever could write there could put code into our programs.
bool make_own_folder(const Path& folder) {
  if (mkdir(folder.c_str(), 0700) == 0) chmod(folder.c_str(), 0755);
  struct stat status {};
  return lstat(folder.c_str(), &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
         (status.st_mode & (S_IWGRP | S_IWOTH)) == 0;
}

// The link is the same for every run, and stays: a browser that a title opens goes on starting programs through it.
Path name_for_the_loader(const Path& folder) {
  if (suits_the_loader(folder)) return folder;
  const std::string name = fmt::format("{:016x}", XXH3_64bits(folder.c_str(), folder.native().size()));
  for (const std::optional<std::string>& place :
       {environment_variable("XDG_RUNTIME_DIR"), environment_variable("TMPDIR"), std::optional<std::string>("/tmp")}) {
    Path link = Path(place.value_or("")) / fmt::format("glidetrace-{}", geteuid()) / name;
    if (!suits_the_loader(link) || !make_own_folder(link.parent_path())) continue;
    std::error_code error;
    std::filesystem::create_directory_symlink(folder, link, error);
    if (std::filesystem::equivalent(folder, link, error)) return link;
  }
  throw Error("the loader cannot take the path {}, and no link to it can be made in /tmp; set TMPDIR to another folder",
              to_utf8(folder));
}

}  // namespace

void add_loader_hooks(Launch& launch) {
  const Path libraries = name_for_the_loader(own_library_folder());
  std::error_code error;
  const bool has_32_bit_hooks = std::filesystem::exists(libraries / "i386/hooks/i686/audit.so", error);
  const std::string folder = (has_32_bit_hooks ? libraries / "i386" : libraries) / "hooks/$PLATFORM";
  launch.environment[hooks::kFolderVariable] = folder;
  for (const auto& [variable, name] : hooks::kListed) {
    const std::string item = fmt::format("{}{}", name.starts_with('/') ? folder : "", name);
    const std::string list = environment_variable(std::string(variable)).value_or("");
    if (list.find(item) == std::string::npos)
      launch.environment[std::string(variable)] = list.empty() ? item : fmt::format("{}:{}", list, item);
  }
  // For a loader that has no auditors, and for a title that searches by itself.
  launch.put_first("LD_LIBRARY_PATH", fmt::format("{0}:{0}/i386", libraries.native()), ':');
}

}  // namespace glidetrace
