// With an auditor, the thread-local storage of a program's libraries is allocated at its first use, and not at the
// start. That use may be in a signal handler that has interrupted malloc, as when a C++ title exits from one, and would
// hang.
#include <link.h>

#include <cstddef>
#include <cstdint>

extern "C" {

struct TlsIndex {
  uintptr_t module;
  uintptr_t offset;
};
std::byte* __tls_get_addr(TlsIndex* index);

// A variable of libstdc++'s, if the program has that. A reference of this kind makes all of the library's storage
// static, and so there from the start of every thread.
[[gnu::weak, gnu::visibility("default"), gnu::tls_model("initial-exec")]] extern __thread uintptr_t _ZSt11__once_call;

}  // extern "C"

namespace {

[[gnu::constructor]] void allocate_main_threads_storage() {
  asm volatile("" : : "r"(&_ZSt11__once_call));
  dl_iterate_phdr(
      [](dl_phdr_info* object, size_t /*size*/, auto* /*nothing*/) {
        TlsIndex index{object->dlpi_tls_modid, 0};
        if (index.module != 0 && object->dlpi_tls_data == nullptr) __tls_get_addr(&index);
        return 0;
      },
      nullptr);
}

}  // namespace
