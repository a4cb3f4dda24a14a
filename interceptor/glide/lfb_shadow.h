// The memory that an LFB pointer leads to. It is filled from a real buffer, and what the title then changes in it is
// what the title wrote. It stays mapped for good, since titles use their pointers at any time.
#pragma once

#include <cstdlib>
#include <memory>
#include <optional>

#include "backend/glide/machine.h"
#include "backend/voodoo/memory/lfb_format.h"
#include "interceptor/glide/device.h"

namespace glidetrace {

// How a lock lays pixels out behind its pointer.
struct LfbLayout {
  Size size;
  uint32_t stride = 0;

  bool operator==(const LfbLayout&) const = default;
};

// What a shadow holds. A read lock and a plain write lock on the same buffer have the same view.
struct LfbView {
  BufferName buffer;
  Origin origin;
  LfbFormat format;
  LfbLayout layout;
  bool aux_is_alpha = false;
  bool only_marks = false;  // since writing even a pixel's own colour would change something

  bool operator==(const LfbView&) const = default;
};

class LfbShadow {
 public:
  const std::optional<LfbView>& view() const { return view_; }
  std::byte* pointer() const { return memory_.get(); }

  // Changes that have not been taken are lost.
  void show(const LfbView& view, Device& device);
  // Areas are of the screen. A refresh keeps the changes that have not been taken.
  void outdate(const Rect& area) { outdated_ = outdated_ | area; }
  void refresh(Device& device) {
    if (!outdated_.empty()) fill(device, Changes::kKeep);
  }

  // Appends the pixels that have changed, as the data of an lfbWrite under `lock`, whatever the view is.
  void take_changes(const Rect& area, const Lock& lock, const LfbLayout& layout, Buffer& runs);

 private:
  enum class Changes : uint8_t { kKeep, kDiscard };
  struct Free {
    void operator()(std::byte* memory) const { std::free(memory); }
  };

  void fill(Device& device, Changes changes);
  Bytes wanted_row(int y, const Rect& area, const PixelBuffer* own, const PixelBuffer* aux);
  void put_row(size_t offset, Bytes wanted, Changes changes);
  void know(const LfbLayout& layout);

  std::unique_ptr<std::byte, Free> memory_;
  Buffer known_;  // what the memory held when we last looked
  Buffer row_;
  std::optional<LfbView> view_;
  Rect outdated_;
};

}  // namespace glidetrace
