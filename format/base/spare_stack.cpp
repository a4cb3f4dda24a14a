#include "format/base/spare_stack.h"

#if defined(__linux__) && (defined(__x86_64__) || defined(__i386__))
#include <sys/mman.h>

#include <bit>

// swapcontext would make three system calls each time, and hide the title's frames from a debugger.
extern "C" [[gnu::visibility("hidden")]] void glidetrace_call_on_stack(const std::function<void()>* work,
                                                                       void (*call)(const std::function<void()>*),
                                                                       std::byte* top);
asm(R"(
  .pushsection .text.glidetrace_call_on_stack, "ax", @progbits
  .globl glidetrace_call_on_stack
  .hidden glidetrace_call_on_stack
  .type glidetrace_call_on_stack, @function
glidetrace_call_on_stack:
  .cfi_startproc
)"
#ifdef __x86_64__
    R"(
  push %rbp
  .cfi_def_cfa_offset 16
  .cfi_offset %rbp, -16
  mov %rsp, %rbp
  .cfi_def_cfa_register %rbp
  mov %rdx, %rsp
  call *%rsi
  leave
  .cfi_def_cfa %rsp, 8
  .cfi_restore %rbp
)"
#else
    R"(
  push %ebp
  .cfi_def_cfa_offset 8
  .cfi_offset %ebp, -8
  mov %esp, %ebp
  .cfi_def_cfa_register %ebp
  mov 16(%ebp), %esp
  sub $12, %esp
  pushl 8(%ebp)
  call *12(%ebp)
  leave
  .cfi_def_cfa %esp, 4
  .cfi_restore %ebp
)"
#endif
    R"(
  ret
  .cfi_endproc
  .size glidetrace_call_on_stack, . - glidetrace_call_on_stack
  .popsection
)");

namespace glidetrace {
namespace {

// The title's signal handlers run on it too.
constexpr size_t kSpareStackSize = kMebibyte;

[[gnu::tls_model("initial-exec")]] thread_local volatile uintptr_t spare_stack_in_use = 0;

}  // namespace

void SpareStack::run(const std::function<void()>& work) {
  if (!mapping_) {
    auto* memory =
        mmap(nullptr, kSpareStackSize, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
    if (memory == MAP_FAILED) return work();
    mapping_.emplace(MutableBytes(static_cast<std::byte*>(memory), kSpareStackSize));
    mprotect(memory, 1, PROT_NONE);
  }
  std::byte* const bottom = mapping_->memory().data();
  spare_stack_in_use = std::bit_cast<uintptr_t>(bottom);
  glidetrace_call_on_stack(
      &work, [](const std::function<void()>* given) { (*given)(); }, bottom + kSpareStackSize);
  spare_stack_in_use = 0;
}

bool SpareStack::holds(uintptr_t address) {
  return spare_stack_in_use != 0 && address - spare_stack_in_use < kSpareStackSize;
}

}  // namespace glidetrace
#else
void glidetrace::SpareStack::run(const std::function<void()>& work) { work(); }

bool glidetrace::SpareStack::holds(uintptr_t /*address*/) { return false; }
#endif
