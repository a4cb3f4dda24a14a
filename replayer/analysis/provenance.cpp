#include "replayer/analysis/provenance.h"

namespace glidetrace {

bool Provenance::follow(const Machine& machine, const Call& call, uint64_t number) {
  if (call.kind() == Kind::kDraw) return false;
  for (size_t tmu = 0; tmu < machine.tmus.size(); ++tmu)
    follow_downloads(machine.tmus[tmu].contents, number, downloads_[tmu]);
  return state_.follow(machine, call, number);
}

void Provenance::follow_downloads(const TextureContents& contents, uint64_t number, Downloads& downloads) {
  if (contents.downloads() == (downloads.empty() ? 0 : downloads.rbegin()->first)) return;
  downloads.emplace_hint(downloads.end(), contents.downloads(), number);
  if (downloads.size() <= 2 * contents.levels().size()) return;
  Downloads kept{*downloads.rbegin()};
  for (const auto& [key, level] : contents.levels()) kept.insert(*downloads.lower_bound(level.last_serial));
  downloads = std::move(kept);
}

}  // namespace glidetrace
