// Preloaded into 32-bit Wine when that runs in QEMU, to do two things as a kernel would.
#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <vector>

namespace {

// Wine's 64-bit services could not load this library.
[[gnu::constructor]] void keep_from_children() { unsetenv("LD_PRELOAD"); }

}  // namespace

#pragma GCC visibility push(default)

// QEMU 7 takes MAP_FIXED_NOREPLACE for a hint, and the stray mappings get in the way of Wine's own.
extern "C" void* mmap64(void* address, size_t size, int protection, int flags, int file, off64_t offset) noexcept {
  static const auto original = reinterpret_cast<decltype(&mmap64)>(dlsym(RTLD_NEXT, "mmap64"));
  void* const mapped = original(address, size, protection, flags, file, offset);
  if ((flags & MAP_FIXED_NOREPLACE) == 0 || mapped == address || mapped == MAP_FAILED) return mapped;
  munmap(mapped, size);
  errno = EEXIST;
  return MAP_FAILED;
}

// A 32-bit child needs QEMU too.
extern "C" int execv(const char* program, char* const* arguments) noexcept {
  execve(program, arguments, environ);
  if (errno != ENOEXEC) return -1;
  std::vector<const char*> words{"qemu-i386", "-cpu", "max", program};
  while (*++arguments != nullptr) words.push_back(*arguments);
  words.push_back(nullptr);
  return execvp(words[0], const_cast<char* const*>(words.data()));
}

#pragma GCC visibility pop
