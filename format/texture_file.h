// .3df files: four lines of text, then a palette or an NCC table if the format has one, then the levels, big-endian.
#pragma once

#include "format/api/texture_shape.h"
#include "format/base/bytes.h"

namespace glidetrace {

// No .3df file has more that counts.
constexpr size_t kMaxTextureFileBytes = 256 * kKibibyte;

class TextureFile {
 public:
  // Needs only the header, and keeps a view of the rest. Throws Error.
  explicit TextureFile(Bytes content);

  const TextureShape& shape() const { return shape_; }

  // As grTexDownloadTable and grTexDownloadMipMap take them. They throw Error if the file is cut short.
  Buffer table() const;
  Buffer texels() const;

 private:
  Bytes body(size_t offset, size_t size) const;

  TextureShape shape_;
  Bytes body_;
};

// The bytes of the palette or the GuNccTable that goes with a format.
size_t table_size(TexFormat format);

}  // namespace glidetrace
