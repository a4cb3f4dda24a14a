#include <dlfcn.h>
#include <link.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <bit>
#include <cstdlib>
#include <fstream>

#include "format/base/error.h"
#include "format/base/host.h"
#include "format/base/host_hooks.h"

namespace glidetrace {
namespace {

auto* as_handle(uintptr_t handle) { return std::bit_cast<decltype(dlopen(nullptr, 0))>(handle); }

std::vector<std::string> words_in(const char* path) {
  std::vector<std::string> words;
  std::ifstream file(path);
  for (std::string word; std::getline(file, word, '\0');) words.push_back(word);
  return words;
}

std::string with_mark(const Path& path) {
  if (!path.has_parent_path()) return path;
  return path.parent_path().concat(hooks::kThisVeryFile).concat(path.filename().native());
}

std::string without_mark(std::string text) {
  const size_t mark = text.find(hooks::kThisVeryFile);
  return mark == std::string::npos ? text : text.replace(mark, hooks::kThisVeryFile.size(), "/");
}

}  // namespace

std::optional<std::string> environment_variable(const std::string& name) {
  const char* value = std::getenv(name.c_str());
  if (value == nullptr || *value == 0) return std::nullopt;
  return value;
}

std::optional<std::string> present_or_initial_variable(const std::string& name) {
  if (std::getenv(name.c_str()) != nullptr) return environment_variable(name);
  for (const std::string& entry : words_in("/proc/thread-self/environ")) {
    if (entry.size() > name.size() + 1 && entry.starts_with(name + "=")) return entry.substr(name.size() + 1);
  }
  return std::nullopt;
}

void set_environment_variable(const std::string& name, const std::string& value) {
  setenv(name.c_str(), value.c_str(), 1);
}

Path path_from_legacy_text(std::string_view text) { return text; }

int usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

std::optional<Path> home_folder() { return environment_variable("HOME"); }

std::optional<Path> cache_folder() {
  Path chosen = environment_variable("XDG_CACHE_HOME").value_or("");
  if (chosen.is_absolute()) return chosen;
  const std::optional<Path> home = home_folder();
  return home ? std::optional(*home / ".cache") : std::nullopt;
}

Path full_path(const Path& path) {
  std::error_code error;
  return std::filesystem::absolute(path, error).lexically_normal();
}

std::vector<Path> library_search_path(const Path& /*name*/) { return {}; }

// QEMU knows only the first name, and only the second outlasts the main thread.
Path program_path() {
  std::error_code error;
  Path program = std::filesystem::read_symlink("/proc/self/exe", error);
  return error ? std::filesystem::read_symlink("/proc/thread-self/exe", error) : program;
}

std::vector<std::string> command_line() { return words_in("/proc/thread-self/cmdline"); }

Path own_module_path() {
  static const char marker = 0;
  return path_of_module_at(std::bit_cast<uintptr_t>(&marker));
}

Path path_of_module_at(uintptr_t address) {
  Dl_info info{};
  return dladdr(std::bit_cast<const char*>(address), &info) != 0 ? without_mark(info.dli_fname) : "";
}

bool is_readable(const std::byte* byte) {
  const auto address = std::bit_cast<uintptr_t>(byte);
  constexpr int kPopulateRead = 22;
  constexpr uintptr_t kSmallestPage = 4096;
  if (syscall(SYS_madvise, address / kSmallestPage * kSmallestPage, 1, kPopulateRead) == 0) return true;
  // Not every kernel knows that. All read a signal set before they look at an invalid request, and say which was wrong.
  constexpr size_t kSetSize = 8;
  return address >= kSetSize &&
         syscall(SYS_rt_sigprocmask, -1, address / kSetSize * kSetSize, nullptr, kSetSize) == -1 && errno == EINVAL;
}

SharedLibrary::SharedLibrary(const Path& path)
    : handle_(std::bit_cast<uintptr_t>(dlopen(with_mark(path).c_str(), RTLD_LAZY | RTLD_LOCAL))) {
  if (handle_ == 0) throw Error("cannot load {}", without_mark(dlerror()));
}

SharedLibrary::Proc SharedLibrary::find(const std::string& name) const {
  return reinterpret_cast<Proc>(dlsym(as_handle(handle_), name.c_str()));
}

Path SharedLibrary::path() const {
  link_map* map = nullptr;
  return dlinfo(as_handle(handle_), RTLD_DI_LINKMAP, &map) == 0 ? without_mark(map->l_name) : "";
}

}  // namespace glidetrace
