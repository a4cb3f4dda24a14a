#include "backend/surface.h"

#include <xxhash.h>

#include <utility>

namespace glidetrace {
namespace {

Buffer joined_rows(const Surface& surface) {
  Buffer rows;
  for (int y = 0; y < surface.size().height; ++y) append(rows, surface.row(y));
  return rows;
}

}  // namespace

bool PixelFormat::is_valid() const {
  const auto fits = [&](BitField field, int most_bits) {
    return field.bits <= most_bits && field.shift < 8 * bytes && field.shift + field.bits <= 8 * bytes;
  };
  return (bytes == 1 || bytes == 2 || bytes == 4) && fits(red, 8) && fits(green, 8) && fits(blue, 8) &&
         fits(value, 32) && fits(alpha, 8);
}

Color PixelFormat::color(uint32_t pixel) const {
  const auto channel = [&](BitField field) { return field.bits > 0 ? widen(pixel, field.shift, field.bits) : 0; };
  return {channel(red), channel(green), channel(blue), 255};
}

uint32_t PixelFormat::pack(Color color) const {
  const auto channel = [](BitField field, int level) { return uint32_t(level) >> (8 - field.bits) << field.shift; };
  return channel(red, color.r) | channel(green, color.g) | channel(blue, color.b);
}

Surface Surface::part(BitField value) const {
  Surface surface = *this;
  surface.format_ = {.bytes = format_.bytes, .value = value};
  return surface;
}

uint64_t Surface::hash() const {
  uint64_t hash = 0;
  for (int y = 0; y < size_.height; ++y) hash = XXH3_64bits_withSeed(row(y).data(), row(y).size(), hash);
  return hash;
}

bool Surface::operator==(const Surface& other) const {
  if (size_ != other.size_ || format_ != other.format_) return false;
  for (int y = 0; y < size_.height; ++y) {
    if (!same_bytes(row(y), other.row(y))) return false;
  }
  return true;
}

OwnedSurface::OwnedSurface(const Surface& surface)
    : OwnedSurface(surface.size(), surface.format(), joined_rows(surface), surface.id()) {}

OwnedSurface::OwnedSurface(Size size, const PixelFormat& format, Buffer rows, SurfaceId id)
    : Surface(size, format, {}, size_t(size.width) * format.bytes, id) {
  own_rows_ = std::make_shared<const Buffer>(std::move(rows));
  pixels_ = *own_rows_;
}

void copy_area(const Surface& surface, const Rect& area, MutableBytes rows) {
  const Rect within = area & surface.bounds();
  const size_t size = surface.format().bytes;
  for (int y = within.top; !within.empty() && y < within.bottom; ++y) {
    std::memcpy(&rows[(size_t(y) * surface.size().width + within.left) * size], &surface.row(y)[within.left * size],
                within.width() * size);
  }
}

}  // namespace glidetrace
