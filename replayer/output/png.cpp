#include "replayer/output/png.h"

#include <png.h>

#include <utility>

#include "format/base/error.h"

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

// Each says how libpng is to give the samples, and returns the room for them.
MutableBytes prepare_image(png_structp png, png_infop info, Image& image) {
  image.is_deep = png_get_bit_depth(png, info) == 16;
  image.pixels.resize(size_t(image.size.width) * size_t(image.size.height));
  png_set_expand_16(png);
  png_set_strip_alpha(png);
  png_set_swap(png);
  return std::as_writable_bytes(std::span(image.pixels));
}

MutableBytes prepare_image(png_structp png, png_infop /*info*/, TextureImage& image) {
  image.rgba.resize(4 * size_t(image.size.width) * size_t(image.size.height));
  png_set_expand(png);
  png_set_scale_16(png);
  png_set_add_alpha(png, 0xFFFF, PNG_FILLER_AFTER);
  return image.rgba;
}

template <class AnyImage>
bool read_png(png_structp png, png_infop info, AnyImage& image) {
  if (setjmp(png_jmpbuf(png)) != 0) return false;
  png_set_user_limits(png, Image::kLongestSide, Image::kLongestSide);
  png_read_info(png, info);
  image.size = {int(png_get_image_width(png, info)), int(png_get_image_height(png, info))};
  const MutableBytes samples = prepare_image(png, info, image);
  png_set_gray_to_rgb(png);
  const int passes = png_set_interlace_handling(png);
  png_read_update_info(png, info);
  for (int row = 0; row < passes * image.size.height; ++row) {
    std::byte* const first = &samples[samples.size() / size_t(image.size.height) * size_t(row % image.size.height)];
    png_read_row(png, reinterpret_cast<png_bytep>(first), nullptr);
  }
  return true;
}

template <class AnyImage>
AnyImage decode_png_as(Bytes file) {
  std::string complaint;
  const auto fail = [](png_structp png, png_const_charp message) {
    *static_cast<std::string*>(png_get_error_ptr(png)) = message;
    png_longjmp(png, 1);
  };
  const auto take = [](png_structp png, png_bytep bytes, size_t count) {
    Bytes& rest = *static_cast<Bytes*>(png_get_io_ptr(png));
    if (count > rest.size()) png_error(png, "it is cut off");
    std::memcpy(bytes, std::exchange(rest, rest.subspan(count)).data(), count);
  };
  png_structp png =
      png_create_read_struct(PNG_LIBPNG_VER_STRING, &complaint, fail, [](png_structp, png_const_charp) {});
  png_infop info = png_create_info_struct(png);
  png_set_read_fn(png, &file, take);
  AnyImage image;
  const bool is_read = info != nullptr && read_png(png, info, image);
  png_destroy_read_struct(&png, &info, nullptr);
  if (!is_read) throw Error("{}", complaint);
  return image;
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

TextureImage decode_png_with_alpha(Bytes file) { return decode_png_as<TextureImage>(file); }

Image decode_png(Bytes file) {
  auto image = decode_png_as<Image>(file);
  for (Samples& samples : image.is_deep ? std::span<Samples>() : image.pixels) {
    for (uint16_t& sample : samples) sample /= kDeepStep;
  }
  return image;
}

}  // namespace glidetrace
