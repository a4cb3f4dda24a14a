#include "backend/voodoo/raster/fast/texture_cache.h"

#include <algorithm>
#include <bit>
#include <utility>
#include <vector>

namespace glidetrace {
namespace {

// A decoded mipmap of 16-bit texels takes six times their room, though its large levels are seldom touched.
constexpr size_t kLeastBudget = 96 * kMebibyte, kMostBudget = 256 * kMebibyte, kBudgetForEachByte = 6;
constexpr size_t kMostPlaces = 16384;
constexpr uint32_t kScattered = 0xFFFFFFFF;
constexpr uint32_t kMostPadding = kKibibyte;

template <class Visit>
void for_each_level(uint32_t levels, Visit visit) {
  for (; levels != 0; levels &= levels - 1) visit(std::countr_zero(levels));
}

}  // namespace

std::shared_ptr<const DecodedTexture> TextureCache::find(const TexelSource& texels, const TextureUnit& unit,
                                                         size_t& new_bytes) {
  const TextureShape& shape = unit.shape;
  Reading reading{{shape.large, shape.aspect_log2, int(shape.format), shape.top}, 0, 0};
  for (int lod = unit.lod_min / kLodOne; lod <= unit.lod_max / kLodOne; ++lod)
    reading.levels |= 1U << unit.level_for_lod[lod];
  if (uses_palette(shape.format) || uses_ncc(shape.format)) reading.table_hash = hash64(bytes_of(texels.table));

  Place place{unit.bank, texels.memory.wrap(unit.level_address[std::countr_zero(reading.levels)]), {}, reading};
  uint32_t end = 0;
  const uint32_t longest = 2 * shape.level_bytes(shape.large) + kMostPadding;
  for_each_level(reading.levels, [&](int level) {
    const uint32_t address = place.addresses[level] = texels.memory.wrap(unit.level_address[level]);
    end = std::max(end, address + shape.level_bytes(level));
    if (address < place.start || end > std::min(place.start + longest, texels.memory.size())) place.start = kScattered;
  });

  auto known = places_.find(place);
  if (known == places_.end()) {
    make_room(std::clamp<size_t>(kBudgetForEachByte * texels.memory.size(), kLeastBudget, kMostBudget));
    if (place.start != kScattered) longest_ = std::max(longest_, end - place.start);
    known = places_.emplace(place, Tenant{&find_by_content(texels, unit, reading, new_bytes), end}).first;
  }
  known->second.cached->last_use = ++clock_;
  return known->second.cached->texture;
}

TextureCache::Cached& TextureCache::find_by_content(const TexelSource& texels, const TextureUnit& unit,
                                                    const Reading& reading, size_t& new_bytes) {
  size_t size = 0;
  for_each_level(reading.levels, [&](int level) {
    const size_t start = std::exchange(size, size + unit.shape.level_bytes(level));
    if (texels_.size() < size) texels_.resize(size);
    texels.memory.read(unit.level_address[level], MutableBytes(texels_).subspan(start, size - start));
  });
  const Bytes bytes = Bytes(texels_).first(size);
  Cached& cached = textures_[{hash128(bytes), reading}];
  if (cached.texture) return cached;
  cached.texture = std::make_shared<const DecodedTexture>(unit.shape, reading.levels,
                                                          Buffer(bytes.begin(), bytes.end()), texels.table);
  bytes_ += cached.texture->bytes();
  new_bytes += cached.texture->bytes();
  return cached;
}

void TextureCache::forget(int index, uint32_t address, uint32_t size) {
  const auto from = [&](uint32_t start) { return places_.lower_bound(Place{.tmu = index, .start = start}); };
  for (auto each = from(address - std::min(address, longest_));
       each != places_.end() && each->first.tmu == index && each->first.start < address + size;) {
    each = each->second.end > address ? places_.erase(each) : std::next(each);
  }
  for (auto each = from(kScattered); each != places_.end() && each->first.tmu == index;) each = places_.erase(each);
}

// Drops the quarter that was used longest ago.
void TextureCache::make_room(size_t budget) {
  if (places_.size() == kMostPlaces) places_.clear();
  if (bytes_ < budget) return;
  std::vector<uint64_t> uses;
  uses.reserve(textures_.size());
  for (const auto& entry : textures_) uses.push_back(entry.second.last_use);
  const auto last_old = uses.begin() + static_cast<ptrdiff_t>(uses.size() / 4);
  std::nth_element(uses.begin(), last_old, uses.end());
  std::erase_if(places_, [&](const auto& each) { return each.second.cached->last_use <= *last_old; });
  std::erase_if(textures_, [&](const auto& each) { return each.second.last_use <= *last_old; });
  bytes_ = 0;
  for (const auto& entry : textures_) bytes_ += entry.second.texture->bytes();
}

}  // namespace glidetrace
