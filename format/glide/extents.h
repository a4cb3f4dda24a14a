// The size rule of each pointer: how much of the title's memory 3dfx's driver reads or writes through it.
#pragma once

#include <optional>

#include "format/glide/constants.h"
#include "format/glide/functions.h"
#include "format/glide/texture_shape.h"

namespace glidetrace {

// Rows of bytes, the first at `offset` from the pointer. A trace holds them without the gaps.
struct Extent {
  size_t row_bytes = 0;
  size_t rows = 1;
  ptrdiff_t stride = 0;
  size_t offset = 0;

  uint64_t size() const { return uint64_t{row_bytes} * rows; }
};

// A guTex mipmap, whose sizes are not in the arguments of its downloads.
struct MipmapFacts {
  TextureShape shape;
  LevelMask levels;
};

// What sizes depend on, beside a call's arguments.
struct SizeFacts {
  std::optional<MipmapFacts> mipmap;  // that it names
  size_t pixel_size = 2;              // of the buffers
};

// For the types whose extent follows from a call's arguments. Empty if the arguments make no sense.
Extent extent_of(Api api, const Call& call, Type type, const SizeFacts& facts = {});

// For those whose extent follows from their content. `bytes` may be longer than that; it is read no further.
// Each returns nothing if `bytes` ends too soon.
std::optional<size_t> rle_image_size(const Call& call, Bytes bytes);
std::optional<size_t> rle_bitmap_size(const Call& call, Bytes bytes);

// What a call that downloads a single level names.
struct LevelDownload {
  TextureShape shape;  // from the largest level down to this one
  LevelMask levels;
  uint32_t first_row;
  uint32_t rows;
};
std::optional<LevelDownload> level_download(Api api, const Call& call);

// The shape in the GrTexInfo that is the last parameter of a call.
std::optional<TextureShape> tex_info_shape(Api api, const Call& call);

std::optional<LevelMask> level_mask(uint32_t value);

// The entries of a palette that a call downloads.
struct PaletteRange {
  uint32_t first = 0;
  uint32_t count = 0;
};
PaletteRange palette_range(const Call& call);

}  // namespace glidetrace
