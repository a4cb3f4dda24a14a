#include "replayer/output/netpbm.h"

#include <algorithm>

#include "format/base/error.h"
#include "format/base/text.h"

namespace glidetrace {
namespace {

// Takes the blanks and comments before it too.
uint64_t take_header_number(std::string_view& rest) {
  const auto take_to = [&](size_t end) {
    const std::string_view taken = rest.substr(0, end);
    rest.remove_prefix(taken.size());
    return taken;
  };
  for (;;) {
    take_to(rest.find_first_not_of(" \t\r\n\v\f"));
    if (!rest.starts_with('#')) break;
    take_to(rest.find_first_of("\r\n"));
  }
  const std::optional<uint64_t> number = parse_number(take_to(rest.find_first_not_of("0123456789")));
  if (!number) throw Error("its header is damaged");
  return *number;
}

}  // namespace

Image decode_netpbm(Bytes file) {
  const size_t channels = as_text(file).starts_with("P5") ? 1 : 3;
  std::string_view rest = as_text(file).substr(2);
  const uint64_t width = take_header_number(rest), height = take_header_number(rest), white = take_header_number(rest);
  if (white != 0xFF && white != 0xFFFF) throw Error("its samples go up to {}, and not to 255 or 65535", white);
  if (std::min(width, height) < 1 || std::max(width, height) > Image::kLongestSide)
    throw Error("it is empty, or more than {} pixels long", Image::kLongestSide);
  Image image{.size = {int(width), int(height)}, .is_deep = white == 0xFFFF};
  const size_t sample_size = image.is_deep ? 2 : 1, count = size_t(width * height);
  if (rest.size() <= count * channels * sample_size) throw Error("it is cut off");
  Bytes samples = text_bytes(rest.substr(1));  // One blank ends the header.
  image.pixels.resize(count);
  for (Samples& pixel : image.pixels) {
    for (size_t channel = 0; channel < pixel.size(); ++channel) {
      const std::byte* sample = &samples[channel % channels * sample_size];
      pixel[channel] = image.is_deep ? __builtin_bswap16(load<uint16_t>(sample)) : uint16_t(*sample);
    }
    samples = samples.subspan(channels * sample_size);
  }
  return image;
}

}  // namespace glidetrace
