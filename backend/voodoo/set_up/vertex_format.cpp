#include "backend/voodoo/set_up/vertex_format.h"

#include <algorithm>

namespace glidetrace {

const VertexFormat& VertexFormat::of_corners() {
  static const VertexFormat kFormat = [] {
    VertexFormat format(sizeof(Corner) / 4, offsetof(Corner, x) / 4, {});
    for (size_t iterator = 0; iterator < kIteratorCount; ++iterator) format.feed(iterator, iterator);
    return format;
  }();
  return kFormat;
}

void VertexFormat::feed(size_t iterator, size_t word) {
  sources_[iterator] = static_cast<uint8_t>(word);
  if (iterator > kAlpha) moves_[move_count_++] = {static_cast<uint8_t>(iterator), static_cast<uint8_t>(word)};
}

// Set-up loads x and y as one, and the four colours, which is slow if they were not stored as one.
void VertexFormat::read(const std::byte* vertex, Corner& corner) const {
  using Four [[gnu::vector_size(16)]] = float;
  const auto value_of = [&](Iterator channel) {
    return sources_[channel] ? load<float>(vertex + size_t{4} * *sources_[channel]) : defaults_.values[channel];
  };
  const auto byte = [&](size_t index) { return static_cast<float>(vertex[size_t{4} * *argb_word_ + index]); };
  corner.values = defaults_.values;
  std::memcpy(reinterpret_cast<std::byte*>(&corner) + offsetof(Corner, x), vertex + 4 * x_word_, 2 * sizeof(float));
  const Four color = argb_word_ ? Four{byte(2), byte(1), byte(0), byte(3)}
                                : Four{value_of(kRed), value_of(kGreen), value_of(kBlue), value_of(kAlpha)};
  std::memcpy(corner.values.data(), &color, sizeof color);
  for (const Move move : std::span(moves_).first(move_count_))
    corner.values[move.iterator] = load<float>(vertex + size_t{4} * move.word);
}

void round_colors(Corner& corner) {
  for (const Iterator channel : {kRed, kGreen, kBlue, kAlpha}) {
    const float bias = rounding_bias(channel);
    float& value = corner.values[channel];
    value = static_cast<float>(static_cast<int>((value > 0 ? std::min(value, 255.0F) : 0) + bias - bias));
  }
}

std::array<Corner, 3> Triangles::operator[](size_t triangle) const {
  std::array<Corner, 3> corners;
  for (size_t corner = 0; corner < corners.size(); ++corner) {
    format->read(vertex(index_of(triangle, corner)), corners[corner]);
    if (rounds_colors) round_colors(corners[corner]);
  }
  return corners;
}

}  // namespace glidetrace
