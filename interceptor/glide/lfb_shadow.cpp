#include "interceptor/glide/lfb_shadow.h"

#include <algorithm>
#include <new>
#include <utility>

#include "backend/glide/memory_map.h"
#include "format/glide/pixel_runs.h"
#include "interceptor/glide/lfb_marks.h"

namespace glidetrace {
namespace {

// All that a title can address in the widest mode. Pages cost nothing until they are touched.
constexpr size_t kShadowBytes = size_t{kWidestLfbStride} * kMaxScreenSide;

template <class Pixel>
void append_runs(int left, int y, Bytes now, MutableBytes known, bool may_hold_marks, Buffer& runs) {
  const size_t count = now.size() / sizeof(Pixel);
  const auto at = [](Bytes row, size_t x) { return load<Pixel>(&row[x * sizeof(Pixel)]); };
  const auto changed = [&](size_t x) { return at(now, x) != at(known, x); };
  // Between two new pixels of nearly its own colour, a mark has been written too.
  const auto hides_a_write = [&](size_t x) {
    if (sizeof(Pixel) != 2 || !may_hold_marks || x + 1 >= count || !changed(x + 1)) return false;
    const auto mark = static_cast<uint16_t>(lfb_mark(left + static_cast<int>(x), y));
    return at(now, x) == mark && are_alike_565(uint16_t(at(now, x - 1)), mark) &&
           are_alike_565(uint16_t(at(now, x + 1)), mark);
  };
  for (size_t x = 0; x < count; ++x) {
    constexpr size_t kInWord = sizeof(uint64_t) / sizeof(Pixel);
    while (x + kInWord < count && load<uint64_t>(&now[x * sizeof(Pixel)]) == load<uint64_t>(&known[x * sizeof(Pixel)]))
      x += kInWord;
    const size_t first = x;
    while (x < count && (changed(x) || (x > first && hides_a_write(x)))) ++x;
    if (x == first) continue;
    const MutableBytes pixels = known.subspan(first * sizeof(Pixel), (x - first) * sizeof(Pixel));
    std::memcpy(pixels.data(), &now[first * sizeof(Pixel)], pixels.size());
    append_value(runs, PixelRun{static_cast<uint16_t>(left + first), static_cast<uint16_t>(y),
                                static_cast<uint16_t>(x - first)});
    append(runs, pixels);
  }
}

// Swizzling works on pairs of pixels.
Rect in_whole_pairs(const Rect& area, Size screen) {
  return Rect{area.left & ~1, area.top, (area.right + 1) & ~1, area.bottom} & Rect{0, 0, screen.width, screen.height};
}

}  // namespace

void LfbShadow::show(const LfbView& view, Device& device) {
  if (!memory_) memory_.reset(static_cast<std::byte*>(std::calloc(kShadowBytes, 1)));
  if (!memory_) throw std::bad_alloc();
  view_ = view;
  know(view.layout);
  outdated_ = kAnywhere;
  fill(device, Changes::kDiscard);
}

void LfbShadow::know(const LfbLayout& layout) {
  const size_t size = size_t{layout.stride} * layout.size.height;
  if (size > known_.size()) append(known_, Bytes(pointer(), size).subspan(known_.size()));
}

void LfbShadow::fill(Device& device, Changes changes) {
  const LfbView& view = *view_;
  Rect area = in_whole_pairs(std::exchange(outdated_, {}), view.layout.size);
  if (area.empty()) return;
  const bool needs_aux = !view.only_marks && !is_aux(view.buffer) && (view.format.has_depth() || view.aux_is_alpha);
  const PixelBuffer* aux = needs_aux ? &device.read(BufferName::kTextureAux, area) : nullptr;
  const PixelBuffer* own = view.only_marks ? nullptr : &device.read(view.buffer, area);
  if (own != nullptr) area = area & own->bounds();  // A texture may have given way to a smaller one.
  for (int y = area.top; !area.empty() && y < area.bottom; ++y) {
    const size_t row = view.origin == Origin::kLowerLeft ? view.layout.size.height - 1 - y : y;
    put_row(row * view.layout.stride + area.left * view.format.pixel_size(), wanted_row(y, area, own, aux), changes);
  }
}

Bytes LfbShadow::wanted_row(int y, const Rect& area, const PixelBuffer* own, const PixelBuffer* aux) {
  const LfbView& view = *view_;
  const LfbFormat& format = view.format;
  const size_t size = format.pixel_size();
  if (own != nullptr && format.is_native() && !view.aux_is_alpha && own->format().pixel_size() == size)
    return own->bytes(y).subspan(size * area.left, size * area.width());
  row_.resize(size * area.width());
  const bool expresses_all = format.can_express_all() && !view.aux_is_alpha;
  const int row = view.origin == Origin::kLowerLeft ? view.layout.size.height - 1 - y : y;
  for (int x = area.left; x < area.right; ++x) {
    std::byte* to = &row_[size * (x - area.left)];
    if (own != nullptr) {
      const int column = std::min(format.column(x), own->size().width - 1);
      const uint32_t pixel = own->at(column, y);
      const Stored stored =
          is_aux(view.buffer)
              ? Stored{0, pixel}
              : Stored{pixel, aux != nullptr && aux->bounds().contains(column, y) ? aux->at(column, y) : 0};
      format.encode(stored, view.aux_is_alpha, to);
      if (expresses_all || format.can_express(stored, view.aux_is_alpha)) continue;
    }
    const uint32_t mark = lfb_mark(x, row);
    size == 2 ? store(to, static_cast<uint16_t>(mark)) : store(to, mark);
  }
  return row_;
}

void LfbShadow::put_row(size_t offset, Bytes wanted, Changes changes) {
  const MutableBytes shown(pointer() + offset, wanted.size());
  const MutableBytes known = MutableBytes(known_).subspan(offset, wanted.size());
  if (changes == Changes::kKeep && same_bytes(known, wanted)) return;
  if (changes == Changes::kDiscard || same_bytes(shown, known)) {
    std::memcpy(shown.data(), wanted.data(), wanted.size());
  } else {
    const size_t size = view_->format.pixel_size();
    for (size_t at = 0; at < wanted.size(); at += size) {
      if (same_bytes(shown.subspan(at, size), known.subspan(at, size))) std::memcpy(&shown[at], &wanted[at], size);
    }
  }
  std::memcpy(known.data(), wanted.data(), wanted.size());
}

void LfbShadow::take_changes(const Rect& area, const Lock& lock, const LfbLayout& layout, Buffer& runs) {
  const size_t size = pixel_size(lock.mode);
  const size_t row_bytes = layout.stride;
  know(layout);
  Rect rows = in_whole_pairs(area, layout.size);
  if (rows.empty()) return;
  if (lock.origin == Origin::kLowerLeft) rows = rows.upside_down(layout.size.height);
  const bool may_hold_marks = view_->only_marks || !view_->format.can_express_all();
  const auto append_row = size == 2 ? append_runs<uint16_t> : append_runs<uint32_t>;
  for (int y = rows.top; y < rows.bottom; ++y) {
    const size_t offset = y * row_bytes + rows.left * size;
    const Bytes now(pointer() + offset, rows.width() * size);
    const MutableBytes known = MutableBytes(known_).subspan(offset, now.size());
    if (!same_bytes(now, known)) append_row(rows.left, y, now, known, may_hold_marks, runs);
  }
}

}  // namespace glidetrace
