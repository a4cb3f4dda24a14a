// The textures of a view as a list that filters and sorts, and one of their levels as the viewer shows it.
#pragma once

#include "replayer/frame/buffer_picture.h"

namespace glidetrace::inspector {

enum class TextureOrder : uint8_t { kAddress, kSize, kFormat, kNewest, kMostUsed };
inline constexpr std::array kTextureOrderNames{"By address", "By size", "By format", "Newest first", "Most used first"};

struct TextureFilter {
  std::string words;       // each has to be in its title, in either case
  bool only_used = false;  // by a draw of this frame
  TextureOrder order = TextureOrder::kAddress;
  bool operator==(const TextureFilter&) const = default;
};

// It refers to the view that it came from.
struct ListedTexture {
  StoredTexture texture;
  bool is_bound;
  std::string shape;  // "256x256 RGB_565"
  std::string place;  // "TMU 0 at 0x2000"
  std::vector<const Draw*> users;
  uint64_t download;  // the call, for its largest level

  std::string title() const;
};

// The bound ones, and then those in memory.
std::vector<ListedTexture> list_textures(const FrameView& view);
// The bound ones stay first.
std::vector<const ListedTexture*> filtered(std::span<const ListedTexture> textures, const TextureFilter& filter);

struct TextureLook {
  std::array<bool, 4> channels{true, true, true, true};  // red, green, blue, alpha; one alone is shown as grey
  ValueRange range = kWholeColorRange;
  bool operator==(const TextureLook&) const = default;
};

TextureImage looked_at(const TextureImage& image, const TextureLook& look);
// For the channels that are shown.
ValueRange automatic_range(const TextureImage& image, const TextureLook& look);

}  // namespace glidetrace::inspector
