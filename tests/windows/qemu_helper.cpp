// Preloaded into Wine of both widths, to start its 32-bit processes in QEMU. QEMU_HELPER_32 and QEMU_HELPER_64 name the
// two builds of it.
#include <elf.h>
#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <string>
#include <vector>

namespace {

bool has_32_bits(const char* program) {
  std::array<char, EI_NIDENT> start{};
  const int file = open(program, O_RDONLY | O_CLOEXEC);
  return read(file, start.data(), start.size()) > EI_CLASS && start[EI_CLASS] == ELFCLASS32;
}

// A process of the other width could not load this library.
[[gnu::constructor]] void keep_from_children() { unsetenv("LD_PRELOAD"); }

}  // namespace

extern "C" [[gnu::visibility("default")]] int execv(const char* program, char* const* arguments) noexcept {
  if (!has_32_bits(program)) {
    setenv("LD_PRELOAD", std::getenv("QEMU_HELPER_64"), 1);
    return execve(program, arguments, environ);
  }
  const std::string preload = std::string("LD_PRELOAD=") + std::getenv("QEMU_HELPER_32");
  std::vector<const char*> words{"qemu-i386", "-E", preload.c_str(), program};
  while (*++arguments != nullptr) words.push_back(*arguments);
  words.push_back(nullptr);
  unsetenv("LD_PRELOAD");
  return execvp(words[0], const_cast<char* const*>(words.data()));
}
