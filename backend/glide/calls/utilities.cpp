// The utilities that compute from their arguments alone. Those that need the host are the interceptor's.
#include <cmath>

#include "backend/glide/calls/context.h"
#include "backend/glide/calls/rle.h"

namespace glidetrace {
namespace {

float fog_distance(int32_t index) {
  return static_cast<float>(std::ldexp(8.0, std::clamp(index >> 2, -256, 256))) / static_cast<float>(8 - (index & 3));
}

template <class Density>
void make_fog_table(Buffer& output, Density density_at) {
  for (size_t i = 0; i < kFogTableSize; ++i) {
    const float density = density_at(fog_distance(static_cast<int32_t>(i)));
    append_value(output, static_cast<uint8_t>(density > 0 ? std::min(density, 1.0F) * 255 : 0));
  }
}

// Scaled so that the last entry is full fog.
void make_exponential_fog(Buffer& output, float density, bool squared) {
  const auto opacity = [&](float distance) {
    const float depth = density * distance;
    return 1 - static_cast<float>(std::exp(-static_cast<double>(squared ? depth * depth : depth)));
  };
  const float farthest = opacity(fog_distance(kFogTableSize - 1));
  make_fog_table(output, [&](float distance) { return opacity(distance) / farthest; });
}

// A 256x256 RGB 565 mipmap with a plain colour on each level, for seeing which levels are used.
void make_color_mipmap(Buffer& output) {
  constexpr std::array<uint16_t, 5> kColors = {0xF800, 0x07E0, 0x001F, 0xFFFF, 0x0000};
  for (size_t level = 0; level <= kUsualTop; ++level) {
    const std::vector<uint16_t> texels(size_t{0x10000} >> (2 * level), kColors[level % kColors.size()]);
    append(output, std::as_bytes(std::span(texels)));
  }
}

}  // namespace

uint32_t run_utility(const Context& context, const Call& call) {
  const uint32_t word = call.arguments[0];
  const auto first = std::bit_cast<float>(word);
  const auto second = std::bit_cast<float>(call.arguments[1]);
  switch (function_of(call)) {
    case Function::guFogTableIndexToW: return std::bit_cast<uint32_t>(fog_distance(static_cast<int32_t>(word)));
    case Function::guFogGenerateExp: make_exponential_fog(context.output, first, false); return 0;
    case Function::guFogGenerateExp2: make_exponential_fog(context.output, first, true); return 0;
    case Function::guFogGenerateLinear:
      make_fog_table(context.output, [&](float distance) { return (distance - first) / (second - first); });
      return 0;
    case Function::guEncodeRLE16:
      context.output = encode_rle16(call.data[0]);
      return static_cast<uint32_t>(context.output.size());
    case Function::guEndianSwapBytes: return std::rotl(static_cast<uint16_t>(word), 8);
    case Function::guEndianSwapWords: return std::rotl(word, 16);
    case Function::guTexCreateColorMipMap: make_color_mipmap(context.output); return 1;
    default: return 0;
  }
}

}  // namespace glidetrace
