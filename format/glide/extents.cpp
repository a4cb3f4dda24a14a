#include "format/glide/extents.h"

#include "format/glide/structs.h"
#include "format/glide/symbols.h"

namespace glidetrace {
namespace {

constexpr uint32_t kMaxRegionSide = 1U << 14;
constexpr uint32_t kMaxRleRows = 1U << 12;

bool names_palette(const Call& call) {
  return call.named("type") == uint32_t(TableType::kPalette) || call.named("type") == uint32_t(TableType::kPalette6666);
}

Extent region(const Call& call, size_t pixel_bytes, int32_t stride) {
  const uint32_t width = call.named("width");
  const uint32_t height = call.named("height");
  if (width > kMaxRegionSide || height > kMaxRegionSide) return {};
  return {width * pixel_bytes, height, stride};
}

Extent level_texels(Api api, const Call& call) {
  const std::optional<LevelDownload> download = level_download(api, call);
  if (!download || !holds_level(download->levels, download->shape.small)) return {};
  return {size_t{download->shape.row_bytes(download->shape.small)} * download->rows};
}

Extent mipmap_level(const Call& call, const std::optional<MipmapFacts>& mipmap) {
  const uint32_t level = call.named("lod");
  if (!mipmap || level > kUsualTop || !holds_level(mipmap->levels, static_cast<int>(level))) return {};
  return {mipmap->shape.level_bytes(static_cast<int>(level))};
}

}  // namespace

Extent extent_of(Api api, const Call& call, Type type, const SizeFacts& facts) {
  const std::optional<MipmapFacts>& mipmap = facts.mipmap;
  switch (type) {
    case Type::kTexInfoAndTexels: {
      const auto shape = tex_info_shape(api, call);
      const auto levels = level_mask(call.named("levels"));
      return {shape && levels ? shape->host_bytes(*levels) : 0};
    }
    case Type::kLevelTexels:
    case Type::kRowTexels: return level_texels(api, call);
    case Type::kMipmapTexels: return {mipmap ? mipmap->shape.host_bytes(mipmap->levels) : 0};
    case Type::kMipmapCursor: return mipmap_level(call, mipmap);
    case Type::kMipmapNcc: return {mipmap && uses_ncc(mipmap->shape.format) ? sizeof(GuNccTable) : 0};
    case Type::kTable:
    case Type::kTableEntries:
      if (!names_palette(call)) return {call.named("type") <= uint32_t(TableType::kNcc1) ? sizeof(GuNccTable) : 0};
      return {.row_bytes = size_t{4} * palette_range(call).count, .offset = size_t{4} * palette_range(call).first};
    case Type::kFogTable:
    case Type::kFogTableOut: return {kFogTableSize};
    case Type::kGammaTable:
    case Type::kGammaTableOut: return {4 * std::min<size_t>(call.named("entries"), kMaxGammaEntries)};
    case Type::kRegionPixels:
      if (symbol_name(api, Type::kLfbSourceFormat, call.named("format")).empty()) return {};
      return region(call, pixel_size(static_cast<LfbMode>(call.named("format"))), int32_t(call.named("stride")));
    case Type::kRegionOut: return region(call, facts.pixel_size, static_cast<int32_t>(call.named("stride")));
    case Type::kImage: return {static_cast<size_t>(region(call, 2, 0).size())};
    case Type::kRleColors: return {2 * kPaletteSize};
    case Type::kResolutionPattern: return {sizeof(GrResolution)};
    case Type::kVideoTiming: return {sizeof(VideoTiming)};
    case Type::kWordOut: return {4};
    case Type::kHardwareOut: return {sizeof(GrHwConfiguration)};
    case Type::kPerfStatsOut: return {kPerfStatsSize};
    default: return {};
  }
}

// Runs of a 16-bit colour below a signed 16-bit count, until the region is full.
std::optional<size_t> rle_image_size(const Call& call, Bytes bytes) {
  uint64_t pixels = region(call, 1, 0).size();
  size_t size = 0;
  for (; pixels > 0; size += 4) {
    if (size + 4 > bytes.size()) return std::nullopt;
    pixels -= std::min<uint64_t>(pixels, std::max<int>(load<int16_t>(&bytes[size + 2]), 0));
  }
  return size;
}

// Four bytes, then the length of each row as a byte, then the rows.
std::optional<size_t> rle_bitmap_size(const Call& call, Bytes bytes) {
  const uint32_t all_rows = call.named("bitmap_height");
  const uint64_t rows = uint64_t{call.named("v0")} + call.named("height");
  size_t size = 4 + size_t{all_rows};
  if (all_rows > kMaxRleRows || rows > all_rows || size > bytes.size()) return std::nullopt;
  for (size_t row = 0; row < rows; ++row) size += static_cast<size_t>(bytes[4 + row]);
  return size <= bytes.size() ? std::optional(size) : std::nullopt;
}

std::optional<LevelDownload> level_download(Api api, const Call& call) {
  const std::array info{call.named("lod"), call.named("large_lod"), call.named("aspect"), call.named("format")};
  const auto shape = TextureShape::from_api(api, info);
  const auto levels = level_mask(call.named("levels"));
  if (!shape || !levels) return std::nullopt;
  const uint32_t height = shape->rows(shape->small);
  const bool is_one_row = function_of(call) == Function::grTexDownloadMipMapLevelPartialRowExt;
  if (!is_one_row && function_of(call) != Function::grTexDownloadMipMapLevelPartial)
    return LevelDownload{*shape, *levels, 0, height};
  const uint32_t first = call.named(is_one_row ? "row" : "first_row");
  const uint32_t last = call.named(is_one_row ? "row" : "last_row");
  if (first >= height || static_cast<int32_t>(last) < static_cast<int32_t>(first)) return std::nullopt;
  return LevelDownload{*shape, *levels, first, std::min(last, height - 1) + 1 - first};
}

std::optional<TextureShape> tex_info_shape(Api api, const Call& call) {
  return TextureShape::from_api(api, std::span(call.arguments).first(call.signature->argument_count).last<4>());
}

std::optional<LevelMask> level_mask(uint32_t value) {
  if (value < uint32_t(LevelMask::kEven) || value > uint32_t(LevelMask::kBoth)) return std::nullopt;
  return static_cast<LevelMask>(value);
}

PaletteRange palette_range(const Call& call) {
  if (!call.signature->argument("first")) return {0, kPaletteSize};
  const uint32_t first = call.named("first");
  const auto last = std::min<int32_t>(static_cast<int32_t>(call.named("last")), kPaletteSize - 1);
  if (first >= kPaletteSize || last < static_cast<int32_t>(first)) return {};
  return {first, static_cast<uint32_t>(last) + 1 - first};
}

}  // namespace glidetrace
