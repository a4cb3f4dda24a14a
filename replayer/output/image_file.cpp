#include "replayer/output/image_file.h"

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STBI_FAILURE_USERMSG
#define STBI_FREE free
#define STBI_MALLOC(size) calloc(1, size)  // or what a file leaves undefined would differ from run to run
#define STBI_REALLOC realloc
#define STBI_MAX_DIMENSIONS glidetrace::Image::kLongestSide
#define STBI_NO_LINEAR
#define STBI_NO_STDIO
#define STBI_ONLY_BMP
#define STBI_ONLY_JPEG
#define STBI_ONLY_TGA
#include <stb/stb_image.h>

#include <algorithm>
#include <memory>

#include "format/base/error.h"
#include "format/base/file.h"
#include "replayer/output/jpeg_tables.h"
#include "replayer/output/netpbm.h"
#include "replayer/output/output_file.h"
#include "replayer/output/png.h"

namespace glidetrace {
namespace {

// stb takes zeros for what a file lacks, so this notes when it asks for more than there is.
struct StbInput {
  static int read(void* user, char* to, int wanted) {
    constexpr int kRefill = sizeof(stbi__context::buffer_start);
    auto& input = *static_cast<StbInput*>(user);
    const size_t count = as_text(input.rest).copy(to, size_t(wanted));
    std::fill(to + count, to + wanted, 0);
    input.rest = input.rest.subspan(count);
    input.is_cut |= count < size_t(wanted) && (count == 0 || wanted != kRefill);
    return static_cast<int>(count);
  }
  static void skip(void* user, int count) {
    Bytes& rest = static_cast<StbInput*>(user)->rest;
    rest = rest.subspan(std::min(size_t(count), rest.size()));
  }
  static int is_at_end(void* user) { return static_cast<StbInput*>(user)->rest.empty() ? 1 : 0; }

  Bytes rest;
  bool is_cut = false;
};

bool is_jpeg(Bytes file) { return as_text(file).starts_with('\xFF'); }

// stb would take seconds to fill the largest picture that a few bytes can promise.
void check_length(Bytes file) {
  const uint64_t most_pixels_a_byte = is_jpeg(file) ? 1024 : 64;
  int width = 0, height = 0;
  stbi_info_from_memory(reinterpret_cast<const stbi_uc*>(file.data()), int(file.size()), &width, &height, nullptr);
  const uint64_t pixels = uint64_t(std::abs(int64_t{width})) * uint64_t(std::abs(int64_t{height}));
  if (std::max(width, height) <= Image::kLongestSide && pixels > most_pixels_a_byte * file.size())
    throw Error("it is cut off");
}

Image decode_with_stb(Bytes file) {
  check_length(file);
  constexpr stbi_io_callbacks kCallbacks{StbInput::read, StbInput::skip, StbInput::is_at_end};
  constexpr int kChannels = std::tuple_size_v<Samples>;
  StbInput input{file};
  Image image;
  const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> samples(
      stbi_load_from_callbacks(&kCallbacks, &input, &image.size.width, &image.size.height, nullptr, kChannels),
      stbi_image_free);
  if (!samples)
    throw Error("it is damaged, more than {} pixels long, or no PNG, BMP, TGA, JPEG or binary PPM",
                Image::kLongestSide);
  if (input.is_cut) throw Error("it is cut off");
  image.pixels.resize(size_t(image.size.width) * size_t(image.size.height));
  if (image.pixels.empty()) throw Error("it has no pixel");
  const stbi_uc* next = samples.get();
  for (Samples& pixel : image.pixels) {
    pixel = {next[0], next[1], next[2]};
    next += kChannels;
  }
  return image;
}

template <class Decode>
auto read_picture(const Path& path, Decode decode) {
  constexpr size_t kLargestFile = 512 * kMebibyte;
  const Buffer file = read_file(path, kLargestFile);
  try {
    return decode(file);
  } catch (const Error& error) {
    throw Error("cannot read {} as a picture: {}", to_utf8(path), error.what());
  }
}

std::string lower_extension(const Path& path) { return lower_case(to_utf8(path.extension())); }

}  // namespace

bool is_image_name(const Path& path) { return std::ranges::count(kImageExtensions, lower_extension(path)) > 0; }

bool is_lossy_image_name(const Path& path) { return lower_extension(path).starts_with(".jp"); }

bool is_image_file(const Path& path) { return is_image_name(path) && !is_trace(path); }

Image decode_image(Bytes file) {
  const std::string_view text = as_text(file);
  if (text.starts_with("\x89PNG")) return decode_png(file);
  if (text.starts_with("P5") || text.starts_with("P6")) return decode_netpbm(file);
  if (is_jpeg(file)) check_jpeg_tables(file);
  return decode_with_stb(file);
}

Image read_image(const Path& path) { return read_picture(path, decode_image); }

TextureImage read_image_with_alpha(const Path& path) { return read_picture(path, decode_png_with_alpha); }

}  // namespace glidetrace
