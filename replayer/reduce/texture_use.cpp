#include "replayer/reduce/texture_use.h"

namespace glidetrace {

TextureUse::TextureUse(const Machine& start, std::unique_ptr<Rasterizer> next) : next_(std::move(next)) {
  for (const Tmu& tmu : start.tmus) {
    Unit& unit = units_.emplace_back(Unit{tmu.memory.size(), tmu.downloads});
    for (const auto& [place, level] : tmu.resident)
      unit.waiting.emplace(place.first, Waiting{place.second, level.serial});
  }
}

void TextureUse::note(uint64_t number, const Call& call, const Machine& machine) {
  if (call.kind() != Kind::kTexture) return;
  const bool whole_levels = call.function() != Function::grTexDownloadMipMapLevelPartial &&
                            call.function() != Function::ConvertAndDownloadRle;
  const bool brings_ncc_table = call.function() == Function::guTexDownloadMipMap && !call.data[1].empty();
  for (size_t index = 0; index < units_.size(); ++index) {
    Unit& unit = units_[index];
    const Tmu& tmu = machine.tmus[index];
    const uint64_t earlier = std::exchange(unit.downloads, tmu.downloads);
    if (earlier == tmu.downloads) continue;
    if (!brings_ncc_table && !call.ends_frame) idle_calls_.insert(number);
    for (const auto& [place, level] : tmu.resident) {
      if (level.serial <= earlier) continue;
      const auto [address, size] = place;
      auto each = unit.waiting.lower_bound(address);
      while (whole_levels && each != unit.waiting.end() && each->first < address + size) {
        each = each->first + each->second.size <= address + size ? unit.waiting.erase(each) : std::next(each);
      }
      unit.waiting.emplace(address, Waiting{size, level.serial, number});
    }
    textures_are_noted_ = false;
  }
}

size_t TextureUse::drop_idle_levels(Machine& start) const {
  size_t dropped = 0;
  for (size_t index = 0; index < units_.size(); ++index) {
    Tmu& tmu = start.tmus[index];
    dropped += std::erase_if(
        tmu.resident, [&](const auto& entry) { return !units_[index].sampled_serials.contains(entry.second.serial); });
    TextureMemory kept(tmu.memory.size());
    for (const auto& [place, level] : tmu.resident) {
      Buffer texels(place.second);
      tmu.memory.read(place.first, texels);
      kept.write(place.first, texels);
    }
    tmu.memory = std::move(kept);
  }
  return dropped;
}

void TextureUse::bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) {
  pipeline_ = &pipeline;
  textures_are_noted_ = false;
  next_->bind(pipeline, tmus, target);
}

// All levels of a mipmap count, since another driver may choose other LODs.
void TextureUse::draw(const Corner& a, const Corner& b, const Corner& c) {
  next_->draw(a, b, c);
  if (std::exchange(textures_are_noted_, true)) return;
  for (int index = 0; index < pipeline_->tmu_count; ++index) {
    const TextureUnit& texture = pipeline_->tmus[index];
    for (int level = texture.shape.large; texture.samples && level <= texture.shape.small; ++level) {
      sample(units_[index], texture.level_address[level], texture.shape.level_bytes(level));
    }
  }
}

void TextureUse::sample(Unit& unit, uint32_t address, uint32_t size) {
  constexpr int64_t kLargestLevel = 256 * 256 * 2;
  const int64_t memory = unit.memory_size;
  const int64_t wrapped = address % memory;
  // Either the sampled level or the downloaded one may wrap around the end of memory.
  for (const int64_t start : {wrapped - memory, wrapped, wrapped + memory}) {
    auto each = unit.waiting.lower_bound(static_cast<uint32_t>(std::max<int64_t>(start - kLargestLevel, 0)));
    while (each != unit.waiting.end() && each->first < start + size) {
      const Waiting& level = each->second;
      if (int64_t{each->first} + level.size <= start) {
        ++each;
        continue;
      }
      if (level.call) {
        idle_calls_.erase(*level.call);
      } else {
        unit.sampled_serials.insert(level.serial);
      }
      each = unit.waiting.erase(each);
    }
  }
}

}  // namespace glidetrace
