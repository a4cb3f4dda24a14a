// What the operating system knows of this process, and its shared libraries.
#pragma once

#include <functional>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "format/base/text.h"

namespace glidetrace {

// Nothing if it is unset or empty.
std::optional<std::string> environment_variable(const std::string& name);
// The same, or else what it was when the program started, if the system keeps that.
std::optional<std::string> present_or_initial_variable(const std::string& name);
void set_environment_variable(const std::string& name, const std::string& value);

// On Windows, text that is not UTF-8 is taken to be in the system's code page, as Notepad long saved it.
Path path_from_legacy_text(std::string_view text);

// How many cores this process may run on.
int usable_cores();

std::optional<Path> home_folder();
// A first part of `~` stands for that.
inline Path with_home_folder(const Path& path) {
  const std::optional<Path> home = home_folder();
  if (!home || path.empty() || *path.begin() != "~") return path;
  return std::accumulate(std::next(path.begin()), path.end(), *home, std::divides());
}

// Where this user's programs keep what they can make again, if there is such a place.
std::optional<Path> cache_folder();

// Absolute, and without . and .. in it.
Path full_path(const Path& path);

// The folders that this program would look in for the library of this name. None where the system does not tell.
std::vector<Path> library_search_path(const Path& name);

Path program_path();
std::vector<std::string> command_line();
// The program or library that this code is part of.
Path own_module_path();
// The same for any address. Empty if it is in none.
Path path_of_module_at(uintptr_t address);

// It asks the system, so it is slow, and never faults.
bool is_readable(const std::byte* byte);

// Stays loaded for good: drivers leave threads and exit handlers behind.
class SharedLibrary {
 public:
  using Proc = void (*)();

  // A name without a folder is searched for. One with a folder gives that file, even under `glidetrace trace`, which
  // displaces every Glide library. Throws Error.
  explicit SharedLibrary(const Path& path);

  // Null if it has no such export.
  Proc find(const std::string& name) const;
  Path path() const;

 private:
  uintptr_t handle_;
};

}  // namespace glidetrace
