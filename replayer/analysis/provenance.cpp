#include "replayer/analysis/provenance.h"

namespace glidetrace {

bool Provenance::follow(const Machine& machine, const Call& call, uint64_t number) {
  if (call.kind() == Kind::kDraw) return false;
  for (size_t tmu = 0; tmu < machine.tmus.size(); ++tmu) follow_downloads(machine.tmus[tmu], number, downloads_[tmu]);
  return state_.follow(machine, call, number);
}

void Provenance::follow_downloads(const Tmu& tmu, uint64_t number, Downloads& downloads) {
  if (tmu.downloads == (downloads.empty() ? 0 : downloads.rbegin()->first)) return;
  downloads.emplace_hint(downloads.end(), tmu.downloads, number);
  if (downloads.size() <= 2 * tmu.resident.size()) return;
  Downloads kept;
  for (const auto& [place, level] : tmu.resident) kept.insert(*downloads.lower_bound(level.serial));
  downloads = std::move(kept);
}

}  // namespace glidetrace
