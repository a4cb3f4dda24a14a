#include "interceptor/hooks/static_tls.h"

#include <sys/auxv.h>
#include <unistd.h>

#include <array>
#include <bit>
#include <climits>
#include <cstdio>
#include <cstdlib>

#include "interceptor/hooks/elf_file.h"
#include "interceptor/hooks/loaded_object.h"

namespace glidetrace::hooks {
namespace {

constexpr const char* kTunablesVariable = "GLIBC_TUNABLES";
constexpr std::string_view kRoomTunable = "glibc.rtld.optional_static_tls=";
// What glibc reserves beyond the tunable's room is left for the libraries that the program loads later.
constexpr size_t kDefaultRoom = 512;

size_t room_in(std::string_view tunables) {
  const size_t found = tunables.rfind(kRoomTunable);
  if (found == std::string_view::npos) return kDefaultRoom;
  return std::strtoul(tunables.data() + found + kRoomTunable.size(), nullptr, 0);
}

void start_again(const char* tunables, size_t room, char* const* arguments) {
  // A loader that was run as a command has taken its own arguments away.
  if (getauxval(AT_BASE) == 0) return;
  char* more = nullptr;
  if (asprintf(&more, "%s%s%s%zu", tunables, *tunables != 0 ? ":" : "", kRoomTunable.data(), room) < 0) return;
  setenv(kTunablesVariable, more, 1);
  std::free(more);
  // The name that it was started by is the one to keep, unless that is a script's.
  std::array<char, PATH_MAX> program{};
  std::array<char, PATH_MAX> named{};
  const char* name = std::bit_cast<const char*>(getauxval(AT_EXECFN));
  if (realpath("/proc/self/exe", program.data()) == nullptr) return;
  const bool is_same = realpath(name, named.data()) != nullptr && std::strcmp(named.data(), program.data()) == 0;
  execv(is_same ? name : program.data(), arguments);
}

}  // namespace

void make_room_for_static_tls(const link_map& library, char* const* arguments) {
  static size_t needed = 0;
  if (!needs_static_tls(library)) return;
  needed += ElfFile(library.l_name).thread_local_bytes();
  const char* tunables = std::getenv(kTunablesVariable);
  if (tunables == nullptr) tunables = "";
  if (needed > room_in(tunables)) start_again(tunables, needed + kDefaultRoom, arguments);
}

}  // namespace glidetrace::hooks
