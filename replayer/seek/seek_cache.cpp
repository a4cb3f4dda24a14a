#include "replayer/seek/seek_cache.h"

#include <xxhash.h>

#include <algorithm>

#include "format/base/host.h"
#include "format/base/tool/places.h"
#include "format/trace/compression.h"

namespace glidetrace {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kCacheExtension = ".seek";
constexpr size_t kLargestFrameStart = 1024 * kMebibyte;

std::vector<fs::directory_entry> cache_files(const Path& folder) {
  std::vector<fs::directory_entry> files;
  std::error_code error;
  for (fs::directory_iterator each(folder, error); !error && each != fs::directory_iterator(); each.increment(error)) {
    if (each->path().extension() == kCacheExtension) files.push_back(*each);
  }
  return files;
}

// It ends each file, since damage can switch zstd's own checksum off. It also ties the content to its name.
uint64_t seal_of(const Path& path, Bytes content) {
  const std::string name = to_utf8(path.filename());
  return XXH3_64bits_withSeed(content.data(), content.size(), XXH3_64bits(name.data(), name.size()));
}

}  // namespace

CacheOptions CacheOptions::of_user() {
  constexpr uint64_t kMostMebibytes = uint64_t{1} << 30;
  CacheOptions options;
  if (const std::optional<std::string> text = environment_variable("GLIDETRACE_CACHE_MB")) {
    const std::optional<uint64_t> size = parse_number(trimmed(*text));
    if (!size) throw Error("GLIDETRACE_CACHE_MB takes a number of MiB, or 0 for no cache, not '{}'", *text);
    options.most_bytes = std::min(*size, kMostMebibytes) * kMebibyte;
  }
  if (const std::optional<Path> folder = cache_folder(); folder && options.most_bytes > 0)
    options.folder = *folder / "glidetrace";
  return options;
}

SeekCache::SeekCache(const Path& trace, const Header& header, CacheOptions options) : options_(std::move(options)) {
  if (!options_.folder) return;
  try {
    const std::string identity = fmt::format("{}/{}/{}", File::open_to_read(program_path()).stamp(),
                                             File::open_to_read(trace).stamp(), header.encode());
    const XXH128_hash_t hash = XXH3_128bits(identity.data(), identity.size());
    key_ = fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
  } catch (const Error&) {
    options_.folder.reset();
    return;
  }
  for (const fs::directory_entry& file : cache_files(*options_.folder)) {
    const std::string name = to_utf8(file.path().stem());
    const std::vector<std::string_view> parts = split(name, "-");
    if (parts.size() != 3 || parts[0] != key_) continue;
    if (const std::optional<uint64_t> frame = parse_number(parts[1]))
      frames_[parts[2] == "drawn" ? 1 : 0].insert(*frame);
  }
}

Path SeekCache::path_of(uint64_t frame, bool certain) const {
  return options_.folder.value_or("") /
         fmt::format("{}-{}-{}{}", key_, frame, certain ? "drawn" : "skimmed", kCacheExtension);
}

std::optional<uint64_t> SeekCache::latest(uint64_t frame, bool certain) const {
  std::optional<uint64_t> found;
  for (const std::set<uint64_t>& frames : std::span(frames_).subspan(certain ? 1 : 0)) {
    if (const auto after = frames.upper_bound(frame); after != frames.begin())
      found = std::max(found.value_or(0), *std::prev(after));
  }
  return found;
}

std::optional<FrameStart> SeekCache::load(uint64_t frame, const GpuState& blank) {
  const bool certain = frames_[1].contains(frame);
  const Path path = path_of(frame, certain);
  std::error_code ignored;
  try {
    if (!fs::is_regular_file(path, ignored)) throw Error("it is gone");
    const Decompressed file = Decompressor().read(File::open_to_read(path), 0, kLargestFrameStart);
    if (file.outcome != Decompressed::Outcome::kWhole || file.bytes.size() < sizeof(uint64_t)) throw Error("it is cut");
    const Bytes content = Bytes(file.bytes).first(file.bytes.size() - sizeof(uint64_t));
    if (glidetrace::load<uint64_t>(&file.bytes[content.size()]) != seal_of(path, content))
      throw Error("it is damaged, or another's");
    Archive archive = Archive::loading_from(content);
    const std::shared_ptr<GpuState> state = blank.copy();
    archive(*state);
    FrameStart start{.frame = frame, .snapshot = {state, Provenance(*state)}};
    archive(start.call, start.segments, start.snapshot.provenance, start.warnings);
    fs::last_write_time(path, fs::file_time_type::clock::now(), ignored);
    return start;
  } catch (const Error&) {
    frames_[certain ? 1 : 0].erase(frame);
    fs::remove(path, ignored);
    return std::nullopt;
  }
}

void SeekCache::store(FrameStart start) {
  const bool certain = start.snapshot.state->is_certain();
  const Path path = path_of(start.frame, certain);
  Buffer bytes;
  const std::unique_ptr<GpuState> state = start.snapshot.state->copy();
  Archive::saving_to(bytes)(*state, start.call, start.segments, start.snapshot.provenance, start.warnings);
  append_value(bytes, seal_of(path, bytes));
  Compressor compressor;
  compressor.set_fast(true);
  compressor.add(bytes);
  if (bytes.size() <= kLargestFrameStart && put(path, compressor.finish())) {
    frames_[certain ? 1 : 0].insert(start.frame);
  } else {
    options_.most_bytes = 0;
  }
}

Path SeekCache::index_note() const {
  return options_.folder.value_or("") / fmt::format("{}-counted{}", key_, kCacheExtension);
}

bool SeekCache::knows_index_is_right() const {
  std::error_code ignored;
  return options_.folder && fs::is_regular_file(index_note(), ignored);
}

void SeekCache::note_index_is_right() const {
  if (takes_more()) put(index_note(), text_bytes(key_));
}

bool SeekCache::put(const Path& path, Bytes content) const {
  if (content.size() > options_.most_bytes) return false;
  // Others may be reading, so it gets its name once it is whole.
  const Path partial = unused_name(path.parent_path() / "partial-").concat(kCacheExtension);
  std::error_code ignored;
  try {
    if (fs::create_directories(path.parent_path())) fs::permissions(path.parent_path(), fs::perms::owner_all);
    make_room(content.size());
    if (const std::optional<File> file = File::create(partial)) file->write(0, content);
    fs::rename(partial, path);
    return true;
  } catch (const std::runtime_error&) {
    fs::remove(partial, ignored);
    return false;
  }
}

// Those that were used longest ago go.
void SeekCache::make_room(uint64_t bytes) const {
  std::error_code error;
  std::vector<std::tuple<fs::file_time_type, uint64_t, Path>> files;
  for (const fs::directory_entry& file : cache_files(options_.folder.value_or(""))) {
    const uint64_t size = file.file_size(error);
    if (!error) files.emplace_back(file.last_write_time(error), size, file.path());
  }
  std::ranges::sort(files, std::greater());
  for (const auto& [time, size, path] : files) {
    bytes += size;
    if (bytes > options_.most_bytes) fs::remove(path, error);
  }
}

}  // namespace glidetrace
