// What is fuzzed. Each takes any bytes, and fails only by a sanitiser's report, an exception or require().
#pragma once

#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <vector>

#include "format/base/bytes.h"
#include "format/base/text.h"
#include "replayer/output/call_text.h"

namespace glidetrace::fuzz {

struct Target {
  std::string_view name;
  void (*run)(Bytes input);
  std::vector<Buffer> (*seeds)();
};

extern const Target kFileTarget, kMessagesTarget, kPoolTarget;
extern const Target kCallsTarget, kFramesTarget, kWordsTarget;
extern const Target kTextureFileTarget, kCallSetTarget, kIniTarget, kEventsTarget, kMapsTarget;
extern const Target kPicturesTarget, kBlocksTarget;
extern const Target kSymbolsTarget, kCacheTarget;

inline void require(bool condition, const char* what) {
  if (condition) return;
  std::fprintf(stderr, "it does not hold that %s\n", what);
  std::abort();
}

// One for each API, since they are slow to make.
CallText& call_text_for(Api api);

// A file in memory with this content, until the next one.
Path scratch_file(Bytes content);

}  // namespace glidetrace::fuzz
