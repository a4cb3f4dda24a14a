// The memory that an LFB pointer leads to. It is filled from the real buffer, and what the title then changes in it is
// what the title wrote. It stays mapped for good, since titles use their pointers at any time.
#pragma once

#include <cstdlib>
#include <memory>
#include <optional>

#include "backend/memory/lfb_format.h"

namespace glidetrace {

class LfbShadow {
 public:
  // Makes it a view of a buffer. It has to be filled before changes are taken.
  void aim(const Lock& lock, LockType type, Size screen);

  const std::optional<Lock>& lock() const { return lock_; }
  LockType type() const { return type_; }
  std::byte* pointer() const { return memory_.get(); }
  uint32_t stride() const { return lfb_stride(screen_.width, pixel_size(lock_->mode)); }

  // Both take an area of the screen.
  void fill(Rect area, const LfbFormat& format, const PixelBuffer& color, const PixelBuffer& aux, bool aux_is_alpha);
  // Appends the pixels that have changed, as the data of an lfbWrite.
  void take_changes(Rect area, Buffer& runs);

 private:
  struct Free {
    void operator()(std::byte* memory) const { std::free(memory); }
  };

  MutableBytes title_row(int y, const Rect& area) const;
  MutableBytes known_row(int y, const Rect& area);
  int pointer_row(int y) const { return lock_->origin == Origin::kLowerLeft ? screen_.height - 1 - y : y; }

  std::unique_ptr<std::byte, Free> memory_;
  Buffer known_;  // what the memory held when we last looked
  std::optional<Lock> lock_;
  LockType type_ = LockType::kWrite;
  Size screen_;
};

}  // namespace glidetrace
