#include "replayer/seek/checked_survey.h"

#include "replayer/seek/seek_cache.h"

namespace glidetrace {

Survey checked_survey(const Path& trace, const Progress& progress) {
  constexpr uint64_t kCountedAtOnce = kMebibyte;
  const TraceFile file(trace);
  if (!file.stored_index() || file.size() < kCountedAtOnce) return recount(trace, progress);
  const SeekCache cache(trace, file.header(), CacheOptions::of_user());
  if (cache.knows_index_is_right()) return {*file.stored_index(), {}};
  Survey counted = recount(trace, progress);
  if (counted.ending.kind == Ending::Kind::kComplete) cache.note_index_is_right();
  return counted;
}

}  // namespace glidetrace
