#include "format/caller.h"

#include <fmt/format.h>
#include <xxhash.h>

namespace glidetrace {

std::string CodePlace::text() const {
  return module.empty() ? "code outside any module" : fmt::format("{}+{:#x}", module, offset);
}

Caller::Caller(uint32_t thread, std::vector<CodePlace> stack)
    : thread_(thread), stack_(std::move(stack)), key_(thread) {
  for (const auto& [module, offset] : stack_) {
    key_ = XXH3_64bits_withSeed(module.data(), module.size(), key_);
    key_ = XXH3_64bits_withSeed(&offset, sizeof offset, key_);
  }
}

}  // namespace glidetrace
