#include "replayer/compare/pixel_mismatch.h"

#include <algorithm>

#include "format/base/error.h"
#include "replayer/compare/structure.h"

namespace glidetrace {
namespace {

// What is ignored must not make its surroundings differ.
std::vector<bool> loose_differences(const Image& a, const Image& b, std::span<const Rect> ignored) {
  const Picture first = to_picture(a);
  Picture second = to_picture(b);
  for (const Rect& region : ignored) {
    const Rect area = region & Rect{0, 0, a.size.width, a.size.height};
    for (int y = area.top; !area.empty() && y < area.bottom; ++y) {
      const int start = y * a.size.width + area.left;
      std::copy_n(&first.pixels[start], area.width(), &second.pixels[start]);
    }
  }
  return structural_differences(first, second);
}

}  // namespace

bool Criteria::counts(int x, int y) const {
  const auto holds = [&](const Rect& region) { return region.contains(x, y); };
  return (regions.empty() || std::ranges::any_of(regions, holds)) && std::ranges::none_of(ignored, holds);
}

void Judge::pass(Size size) {
  if (std::exchange(last_size_, size) == size) return;
  for (int i = 0; !saw_pixels_ && i < size.width * size.height; ++i)
    saw_pixels_ = criteria_.counts(i % size.width, i / size.width);
}

void Judge::require_sight() const {
  if (saw_pixels_ || !last_size_ || (criteria_.regions.empty() && criteria_.ignored.empty())) return;
  throw Error("nothing was compared: the regions leave no pixel of a picture of {}x{}", last_size_->width,
              last_size_->height);
}

Mismatch Judge::mismatch(const Image& a, const Image& b) {
  pass(a.size);
  if (same_bytes(std::as_bytes(std::span(a.pixels)), std::as_bytes(std::span(b.pixels)))) return {};
  const std::vector<bool> suspects =
      criteria_.loose ? loose_differences(a, b, criteria_.ignored) : std::vector(a.pixels.size(), true);
  const int tolerance = criteria_.tolerance_for(a.is_deep);
  Mismatch found;
  for (int i = 0; i < std::ssize(a.pixels); ++i) {
    const int distance = suspects[i] ? sample_distance(a.pixels[i], b.pixels[i]) : 0;
    if (distance > tolerance && criteria_.counts(i % a.size.width, i / a.size.width))
      found.push_back({i % a.size.width, i / a.size.width, distance});
  }
  if (found.size() <= criteria_.allowed_pixels) found.clear();
  return found;
}

Mismatch Judge::mismatch(const Surface& a, const Surface& b) {
  pass(a.size());
  return a == b ? Mismatch() : mismatch(to_image(a), to_image(b));
}

Rect bounds_of(const Mismatch& mismatch) {
  Rect box;
  for (const MismatchedPixel& pixel : mismatch) box = box | Rect{pixel.x, pixel.y, pixel.x + 1, pixel.y + 1};
  return box;
}

const MismatchedPixel& worst_of(const Mismatch& mismatch) {
  return *std::ranges::max_element(mismatch, {}, &MismatchedPixel::distance);
}

}  // namespace glidetrace
