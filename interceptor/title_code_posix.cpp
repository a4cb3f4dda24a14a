#include <link.h>
#include <unwind.h>

#include "format/base/host.h"
#include "interceptor/title_code.h"

namespace glidetrace {

TitleCode::TitleCode() : program_(to_utf8(program_path().filename())) {}

CodePlace TitleCode::place_of(uintptr_t address) const {
  struct Search {
    uintptr_t address;
    const char* path = nullptr;
    uintptr_t bias = 0;
  } search{address};
  dl_iterate_phdr(
      [](dl_phdr_info* object, size_t /*size*/, auto* argument) {
        Search& state = *static_cast<Search*>(argument);
        for (const ElfW(Phdr) & segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
          if (segment.p_type == PT_LOAD && state.address - object->dlpi_addr - segment.p_vaddr < segment.p_memsz)
            state = {state.address, object->dlpi_name, object->dlpi_addr};
        }
        return state.path != nullptr ? 1 : 0;
      },
      &search);
  if (search.path == nullptr) return {};
  const std::string_view path = search.path;
  return {path.empty() ? program_ : std::string(path.substr(path.rfind('/') + 1)), address - search.bias};
}

size_t TitleCode::walk_stack(CallFrame call, std::span<uintptr_t> addresses) {
  struct Stack {
    std::span<uintptr_t> addresses;
    size_t count = 0;  // 0 while the frames are ours
  } stack{addresses};
  addresses[0] = call.returns_to;
  _Unwind_Backtrace(
      [](_Unwind_Context* frame, auto* argument) {
        Stack& state = *static_cast<Stack*>(argument);
        const uintptr_t position = _Unwind_GetIP(frame);
        if (position != 0 && (state.count > 0 || position == state.addresses[0]))
          state.addresses[state.count++] = position;
        return state.count < state.addresses.size() ? _URC_NO_REASON : _URC_END_OF_STACK;
      },
      &stack);
  return std::max<size_t>(stack.count, 1);
}

}  // namespace glidetrace
