#include "replayer/output/png.h"

#include <png.h>

#include <algorithm>

#include "format/base/error.h"
#include "format/base/file.h"

namespace glidetrace {
namespace {

constexpr int kCompressionLevel = 1;

// libpng is C, and reports errors by longjmp, so nothing here may need a destructor.
bool write_png(png_structp png, png_infop info, Size size, PngChannels channels, Bytes pixels) {
  if (setjmp(png_jmpbuf(png)) != 0) return false;
  const bool grey = channels == PngChannels::kGrey16;
  png_set_IHDR(png, info, size.width, size.height, grey ? 16 : 8,
               grey                            ? PNG_COLOR_TYPE_GRAY
               : channels == PngChannels::kRgb ? PNG_COLOR_TYPE_RGB
                                               : PNG_COLOR_TYPE_RGBA,
               PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  png_set_compression_level(png, kCompressionLevel);
  png_set_filter(png, PNG_FILTER_TYPE_BASE,
                 grey ? PNG_FILTER_UP : PNG_FILTER_NONE);  // Filters only spread dither about.
  png_write_info(png, info);
  png_set_swap(png);
  const size_t row_bytes = png_get_rowbytes(png, info);
  for (size_t y = 0; y < static_cast<size_t>(size.height); ++y)
    png_write_row(png, reinterpret_cast<png_const_bytep>(&pixels[y * row_bytes]));
  png_write_end(png, nullptr);
  return true;
}

}  // namespace

Buffer encode_png(Size size, PngChannels channels, Bytes pixels) {
  Buffer file;
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  const auto keep = [](png_structp from, png_bytep bytes, size_t count) {
    append(*static_cast<Buffer*>(png_get_io_ptr(from)), std::as_bytes(std::span(bytes, count)));
  };
  png_set_write_fn(png, &file, keep, [](png_structp) {});
  const bool written = info != nullptr && write_png(png, info, size, channels, pixels);
  png_destroy_write_struct(&png, &info);
  if (!written) throw Error("cannot make a PNG of {}x{} pixels", size.width, size.height);
  return file;
}

Picture read_png(const Path& path) {
  constexpr uint32_t kLongestSide = 8192;
  constexpr size_t kLargestFile = 512 * kMebibyte;
  const Buffer file = read_file(path, kLargestFile);
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  const auto unreadable = [&] {
    return Error("cannot read {} as a PNG: {}", to_utf8(path), std::string(image.message));
  };
  if (png_image_begin_read_from_memory(&image, file.data(), file.size()) == 0) throw unreadable();
  if (std::max(image.width, image.height) > kLongestSide) {
    png_image_free(&image);
    throw Error("{} is more than {} pixels long", to_utf8(path), kLongestSide);
  }
  // Alpha is read so that libpng does not blend by it.
  image.format = PNG_FORMAT_RGBA;
  image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
  std::vector<std::array<uint8_t, 4>> rgba(size_t{image.width} * image.height);
  if (png_image_finish_read(&image, nullptr, rgba.data(), 0, nullptr) == 0) throw unreadable();
  Picture picture{{int(image.width), int(image.height)}, std::vector<Rgb>(rgba.size())};
  std::ranges::transform(rgba, picture.pixels.begin(), [](const auto& each) { return Rgb{each[0], each[1], each[2]}; });
  return picture;
}

}  // namespace glidetrace
