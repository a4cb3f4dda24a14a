// For Windows, where Debian has zlib and no libpng.
#include <zlib.h>

#include <algorithm>

#include "format/base/error.h"
#include "replayer/output/png.h"

namespace glidetrace {
namespace {

void append_big_endian(Buffer& file, size_t value) {
  append_value(file, __builtin_bswap32(static_cast<uint32_t>(value)));
}

void append_chunk(Buffer& file, std::string_view type, Bytes content) {
  append_big_endian(file, content.size());
  const size_t start = file.size();
  append(file, text_bytes(type));
  append(file, content);
  append_big_endian(file, crc32_z(0, reinterpret_cast<const Bytef*>(&file[start]), file.size() - start));
}

}  // namespace

Buffer encode_png(Size size, PngChannels channels, Bytes pixels) {
  constexpr std::array<uint8_t, 3> kColorTypes{0, 2, 6};
  const bool grey = channels == PngChannels::kGrey16;
  const size_t row_bytes = pixels.size() / static_cast<size_t>(std::max(size.height, 1));
  Buffer rows;
  for (; !pixels.empty(); pixels = pixels.subspan(row_bytes)) {
    rows.push_back(std::byte{0});  // No filter.
    for (size_t i = 0; i < row_bytes; ++i) rows.push_back(pixels[grey ? i ^ 1 : i]);
  }
  uLongf length = compressBound(rows.size());
  Buffer packed(length);
  if (compress2(reinterpret_cast<Bytef*>(packed.data()), &length, reinterpret_cast<const Bytef*>(rows.data()),
                rows.size(), Z_BEST_SPEED) != Z_OK)
    throw Error("cannot make a PNG of {}x{} pixels", size.width, size.height);

  Buffer header;
  for (const int side : {size.width, size.height}) append_big_endian(header, static_cast<size_t>(side));
  append_value(header, std::array<uint8_t, 5>{uint8_t(grey ? 16 : 8), kColorTypes[static_cast<size_t>(channels)]});
  Buffer file;
  append(file, text_bytes("\x89PNG\r\n\x1a\n"));
  append_chunk(file, "IHDR", header);
  append_chunk(file, "IDAT", Bytes(packed).first(length));
  append_chunk(file, "IEND", {});
  return file;
}

}  // namespace glidetrace
