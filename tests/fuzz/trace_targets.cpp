// The container, and the messages in it.
#include "backend/gpu.h"
#include "format/base/error.h"
#include "format/trace/scan.h"
#include "format/trace/trace_reader.h"
#include "format/trace/vertex_pool.h"
#include "tests/end_to_end/support/forged_trace.h"
#include "tests/fuzz/targets.h"

namespace glidetrace::fuzz {
namespace {

constexpr std::string_view kSeparator = "\n----\n";
constexpr size_t kMostRecords = 3000, kLargestSeed = 16 * kKibibyte;

// A changed file fails its checksums, so only `messages` gets new calls as far as a board.
enum class Calls : uint8_t { kPrinted, kAlsoPlayed };

void read_on(TraceReader& reader, Calls calls) {
  const std::unique_ptr<Gpu> gpu = calls == Calls::kAlsoPlayed ? make_gpu(reader.header(), kNoDrawing) : nullptr;
  CallText& writer = call_text_for(reader.header().api);
  const Call* call = nullptr;
  for (size_t count = 0; count < kMostRecords && (call = reader.next()) != nullptr; ++count) {
    require(writer.format(*call).find_first_of("\x1B\n") == std::string_view::npos, "a call is one line of plain text");
    const bool opens_a_screen = call->role() == Role::kOpens && reader.header().api != Api::kIris;
    if (gpu && !opens_a_screen) gpu->execute(*call);  // Drawing has a target of its own.
  }
  describe(reader.ending(), reader.path(), reader.calls_read(), reader.frames_read());
}

void read_trace_file(Bytes input, Calls calls) {
  const Path path = scratch_file(input);
  std::optional<TraceReader> reader;
  try {
    reader.emplace(path);
  } catch (const Error&) {
    return;
  }
  read_on(*reader, calls);
  const Index index = survey(path).index;
  reader->seek_before(index.segments, index.end.calls / 2);
  read_on(*reader, calls);
}

// A header, batches, and an index; if that is empty, the file has none.
void read_messages(Bytes input) {
  std::vector<std::string_view> parts{as_text(input)};
  for (size_t end = 0; parts.size() < 8 && (end = parts.back().find(kSeparator)) != std::string_view::npos;) {
    const std::string_view rest = parts.back().substr(end + kSeparator.size());
    parts.back() = parts.back().substr(0, end);
    parts.push_back(rest);
  }
  ForgedTrace trace(parts[0]);
  for (size_t i = 1; i + 1 < parts.size(); ++i) trace.add_segment(parts[i]);
  if (!parts.back().empty()) trace.add_index(parts.back());
  read_trace_file(trace.bytes(), Calls::kAlsoPlayed);
}

// By itself, since it is so small a part of a trace that few mutations of one reach it.
void unpack_pool(Bytes input) {
  try {
    VertexPool pool(input);
    Buffer vertices(pool.size_bytes());
    std::vector<uint32_t> scratch;
    require(pool.unpack(vertices, scratch).empty(), "a pool fills the room that it asks for");
  } catch (const Error&) {
  } catch (const protozero::exception&) {
  }
}

std::vector<Path> kept_traces() {
  std::vector<Path> paths;
  for (const auto& entry : std::filesystem::directory_iterator(KEPT_FOLDER)) {
    if (entry.path().extension() == ".gtrace") paths.push_back(entry.path());
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

bool is_small(const Path& trace) {
  TraceFile file(trace);
  size_t size = 0;
  while (const std::optional<Segment> segment = file.next()) {
    for (const Bytes batch : segment->batches) size += batch.size();
  }
  return size <= kLargestSeed;
}

// Making room for the usual window of zstd would take most of a run.
Buffer with_small_windows(Buffer trace) {
  constexpr std::string_view kFrameStart = "\x28\xB5\x2F\xFD\x04";  // with a checksum and a window's size
  constexpr std::byte kWindowOf32KiB{5 << 3};
  for (size_t at = 0; (at = as_text(trace).find(kFrameStart, at)) != std::string_view::npos;) {
    at += kFrameStart.size();
    trace.at(at) = kWindowOf32KiB;
  }
  return trace;
}

std::vector<Buffer> file_seeds() {
  std::vector<Buffer> seeds;
  for (const Path& path : kept_traces()) {
    if (is_small(path)) seeds.push_back(with_small_windows(read_file(path, kMebibyte)));
  }
  // One that was never closed, with a journal block as early as one can be.
  const std::string call = "\x0A\x82\x80\x80" + std::string(1, 0) + "\x08\x02";
  ForgedTrace unfinished(Header{.journal_key = 5}.encode());
  Buffer& journalled = seeds.emplace_back(unfinished.bytes().begin(), unfinished.bytes().end());
  journalled.resize(File::kMapAlignment);
  append_value(journalled, wire::JournalHeader{5, 0, File::kMapAlignment});
  append(journalled, text_bytes(call + call));
  return seeds;
}

std::vector<Buffer> message_seeds() {
  std::vector<Buffer> seeds;
  for (const Path& path : kept_traces()) {
    TraceFile file(path);
    const std::string header = Header{.api = file.header().api, .command = {"x"}}.encode();
    while (const std::optional<Segment> segment = file.next()) {
      for (const Bytes batch : segment->batches) {
        if (batch.size() > kLargestSeed) continue;
        Index index{.segments = {{ForgedTrace(header).size()}}, .end = {100, 1, 0}, .resolutions = {7}};
        append(seeds.emplace_back(),
               text_bytes(fmt::format("{1}{0}{2}{0}{3}", kSeparator, header, as_text(batch), index.encode())));
      }
    }
  }
  return seeds;
}

std::vector<Buffer> pool_seeds() {
  const std::array<float, 16> corners{0, 0, 0.5F, 128, 8, 0, 0.25F, 64, 0, 8, 0.3F, 0.1F, 8, 0, 0.25F, 64};
  VertexPoolEncoder encoder({Field::kX, Field::kY, Field::kQ, Field::kS0});
  encoder.add(bytes_of(corners));
  std::string batch;
  encoder.take(batch);
  protozero::pbf_reader in(batch);
  require(in.next(wire::batch::kPool), "a pool is written");
  const Bytes pool = wire::get_bytes(in);
  return {Buffer(pool.begin(), pool.end())};
}

}  // namespace

const Target kFileTarget{"file", [](Bytes input) { read_trace_file(input, Calls::kPrinted); }, file_seeds};
const Target kMessagesTarget{"messages", read_messages, message_seeds};
const Target kPoolTarget{"pool", unpack_pool, pool_seeds};

}  // namespace glidetrace::fuzz
