#include "backend/voodoo/memory/texture_memory.h"

#include <algorithm>

namespace glidetrace {

TextureMemory::TextureMemory(uint32_t size) : mask_(std::bit_ceil(size) - 1), pages_(this->size() / kPageSize) {}

void TextureMemory::read(uint32_t address, MutableBytes to) const {
  while (!to.empty()) {
    const uint32_t offset = address % kPageSize;
    const auto count = static_cast<uint32_t>(std::min<size_t>(to.size(), kPageSize - offset));
    if (const std::shared_ptr<Page>& page = pages_[wrap(address) / kPageSize]) {
      std::memcpy(to.data(), &(*page)[offset], count);
    } else {
      std::memset(to.data(), 0, count);
    }
    to = to.subspan(count);
    address += count;
  }
}

bool TextureMemory::write(uint32_t address, Bytes bytes) {
  bool changed = false;
  while (!bytes.empty()) {
    const uint32_t offset = address % kPageSize;
    const auto count = static_cast<uint32_t>(std::min<size_t>(bytes.size(), kPageSize - offset));
    std::shared_ptr<Page>& page = pages_[wrap(address) / kPageSize];
    if (!page) page = std::make_shared<Page>();
    if (std::memcmp(&(*page)[offset], bytes.data(), count) != 0) {
      if (page.use_count() > 1) page = std::make_shared<Page>(*page);
      std::memcpy(&(*page)[offset], bytes.data(), count);
      changed = true;
    }
    bytes = bytes.subspan(count);
    address += count;
  }
  return changed;
}

void TextureMemory::archive(Archive& archive) {
  for (std::shared_ptr<Page>& page : pages_) {
    uint8_t is_there = page ? 1 : 0;
    archive(is_there);
    if (archive.loads()) page = is_there != 0 ? std::make_shared<Page>() : nullptr;
    if (page) archive(*page);
  }
}

size_t TextureMemory::bytes_not_in(const TextureMemory& other) const {
  size_t bytes = 0;
  for (size_t i = 0; i < pages_.size(); ++i) {
    if (pages_[i] && (i >= other.pages_.size() || pages_[i] != other.pages_[i])) bytes += kPageSize;
  }
  return bytes;
}

}  // namespace glidetrace
