#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>

namespace glidetrace::iris {

// Plain data, so that a state is copied and saved in one piece.
template <class T, size_t kMost>
class BoundedStack {
 public:
  static constexpr size_t kCapacity = kMost;

  // False if it is full.
  bool push(const T& item) {
    if (size_ == kMost) return false;
    items_[size_++] = item;
    return true;
  }
  std::optional<T> pop() { return size_ > 0 ? std::optional(items_[--size_]) : std::nullopt; }
  void clear() { size_ = 0; }

  // From the bottom.
  std::span<const T> items() const { return std::span(items_).first(size_); }

 private:
  std::array<T, kMost> items_{};
  size_t size_ = 0;
};

}  // namespace glidetrace::iris
