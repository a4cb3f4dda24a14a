// The binary files that come with a trace: those with its title's symbols, and those of the seek cache.
#include <fstream>

#include "backend/gpu.h"
#include "format/base/error.h"
#include "format/trace/compression.h"
#include "format/trace/trace_file.h"
#include "replayer/seek/seek_cache.h"
#include "replayer/symbols/symbol_file.h"
#include "tests/fuzz/targets.h"

namespace glidetrace::fuzz {
namespace {

void read_symbols(Bytes input) {
  constexpr uint64_t kSeedsCode = 0x1000, kItsSize = 0x40;
  try {
    const std::unique_ptr<SymbolFile> file = read_symbol_file(scratch_file(input));
    for (uint64_t offset = kSeedsCode; offset < kSeedsCode + kItsSize; offset += 4) file->find(offset);
  } catch (const Error&) {
    // It is refused.
  }
}

std::vector<Buffer> symbol_seeds() {
  std::vector<Buffer> seeds;
  for (const auto& entry : std::filesystem::directory_iterator(SYMBOL_SEEDS)) {
    require(!read_symbol_file(entry)->find(0x1001).function.empty(), "a seed has a function where it is looked for");
    seeds.push_back(read_file(entry, kMebibyte));
  }
  return seeds;
}

// A cache with one start in it.
class FilledCache {
 public:
  static constexpr uint64_t kFrame = 7;

  FilledCache() {
    std::filesystem::remove_all(folder_);
    open().store({.frame = kFrame, .call = 70, .snapshot = {state_, Provenance(*state_)}, .warnings = {"a warning"}});
    file_ = *std::filesystem::directory_iterator(folder_);
    stored_ = read_file(file_, kMebibyte);
    content_ = unpacked();
  }

  const Buffer& stored() const { return stored_; }

  void load_with(Bytes input) const {
    std::ofstream(file_, std::ios::binary) << as_text(input);
    const bool is_believed = open().load(kFrame, *state_).has_value();
    require(is_believed || !same_bytes(input, stored_), "a sound file is loaded");
    require(is_believed ? unpacked() == content_ : !std::filesystem::exists(file_), "any other is removed");
  }

 private:
  SeekCache open() const { return {trace_, header_, {folder_}}; }
  Buffer unpacked() const { return Decompressor().read(File::open_to_read(file_), 0, kMebibyte).bytes; }

  Path folder_ = Path(SYMBOL_SEEDS).parent_path() / "cache";
  Path trace_ = Path(KEPT_FOLDER) / "glide3.gtrace";
  Header header_ = TraceFile(trace_).header();
  std::shared_ptr<const GpuState> state_ = make_gpu(header_, kNoDrawing)->finished().copy();
  Path file_;
  Buffer stored_;
  Buffer content_;
};

const FilledCache& filled_cache() {
  static const FilledCache cache;
  return cache;
}

}  // namespace

const Target kSymbolsTarget{"symbols", read_symbols, symbol_seeds};
const Target kCacheTarget{"cache", [](Bytes input) { filled_cache().load_with(input); },
                          [] { return std::vector<Buffer>{filled_cache().stored()}; }};

}  // namespace glidetrace::fuzz
