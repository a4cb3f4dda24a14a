#include "replayer/analysis/provenance.h"

namespace glidetrace {

bool Provenance::follow(const GpuState& state, const Call& call, uint64_t number) {
  if (call.kind() == Kind::kDraw && state.can_draw_to_textures()) follow_downloads(state, 0, number);
  if (call.kind() == Kind::kDraw) return false;
  for (int unit = 0; call.kind() != Kind::kState && unit < kMaxTextureUnits; ++unit)
    follow_downloads(state, unit, number);
  return state_.follow(state, call, number);
}

void Provenance::follow_downloads(const GpuState& state, int unit, uint64_t number) {
  Downloads& downloads = downloads_[unit];
  const Explainer& words = explainer(state.api);
  const DownloadCount count = words.count_downloads(state, unit);
  if (count.total == (downloads.empty() ? 0 : downloads.rbegin()->first)) return;
  downloads.emplace_hint(downloads.end(), count.total, number);
  if (downloads.size() <= 2 * count.resident) return;
  Downloads kept{*downloads.rbegin()};
  for (const uint64_t serial : words.resident_serials(state, unit)) kept.insert(*downloads.lower_bound(serial));
  downloads = std::move(kept);
}

size_t Provenance::bytes() const {
  constexpr size_t kBytesForMapEntry = 80, kBytesForStateOrigins = 16 * kKibibyte;
  size_t bytes = kBytesForStateOrigins;
  for (const Downloads& downloads : downloads_) bytes += downloads.size() * kBytesForMapEntry;
  return bytes;
}

}  // namespace glidetrace
