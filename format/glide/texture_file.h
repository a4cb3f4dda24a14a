// .3df files: four lines of text, then a palette or an NCC table if the format has one, then the levels, big-endian.
#pragma once

#include "format/base/bytes.h"
#include "format/glide/texture_shape.h"

namespace glidetrace {

// No .3df file has more that counts.
constexpr size_t kMaxTextureFileBytes = 22 * kMebibyte;

class TextureFile {
 public:
  // Needs only the header, and keeps a view of the rest. Throws Error.
  explicit TextureFile(Bytes content);

  const TextureShape& shape() const { return shape_; }

  // As grTexDownloadTable and grTexDownloadMipMap take them.
  Buffer table() const;
  Buffer texels() const;

  // 3dfx's loader takes a file that is cut short, and its SDK has one. The bytes that it lacks read as zeros.
  size_t missing_bytes() const;

 private:
  size_t texel_offset() const;
  // Little-endian, from words of this size.
  Buffer body(size_t offset, size_t size, size_t word_size) const;

  TextureShape shape_;
  Bytes body_;
};

// The bytes of the palette or the GuNccTable that goes with a format.
size_t table_size(TexFormat format);

}  // namespace glidetrace
