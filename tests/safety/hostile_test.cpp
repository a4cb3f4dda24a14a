// Traces that were made to do harm.
#include <fmt/core.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "backend/glide/glide_gpu.h"
#include "backend/glide/library/call_slots.h"
#include "format/limits.h"
#include "tests/end_to_end/support/forged_trace.h"
#include "tests/end_to_end/support/scripted_trace.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;

// AddressSanitizer reserves terabytes.
#ifdef __SANITIZE_ADDRESS__
constexpr std::string_view kConfined = "timeout 50 glidetrace ";
#else
constexpr std::string_view kConfined = "ulimit -v 2000000; timeout 20 glidetrace ";
#endif

std::string message_of(std::initializer_list<std::pair<uint32_t, uint32_t>> numbers) {
  std::string message;
  protozero::pbf_writer out(message);
  for (const auto& [field, value] : numbers) out.add_uint32(field, value);
  return message;
}

std::string call_of(Function function, const std::string& more = "") {
  return ForgedTrace::field(wire::batch::kCall, message_of({{wire::call::kFunction, uint32_t(function)}}) + more);
}

class Hostile : public ShellTest {
 protected:
  void save(const ForgedTrace& trace) const { write_text(at("t"), as_text(trace.bytes())); }

  void expect_limit(const std::string& words) const {
    for (const char* command : {"replay --benchmark t", "dump t", "lint t", "view t -o v.png", "repair t -o r"})
      expect_refused(fmt::format("{}{}", kConfined, command), words);
  }

  void expect_batch_refused(const std::string& batch, const std::string& words) {
    ForgedTrace trace(Header().encode());
    trace.add_segment(batch);
    save(trace);
    expect_limit(words);
  }

  // Three frames of one call each, in one segment.
  static ForgedTrace three_frames(Index& index) {
    ForgedTrace trace(Header().encode());
    index = {.segments = {{trace.size()}}, .end = {3, 3, 0}};
    const std::string frame = call_of(Function::grFinish, message_of({{wire::call::kEndsFrame, 1}}));
    trace.add_segment(frame + frame + frame);
    return trace;
  }
};

TEST_F(Hostile, ADecompressionBombIsRefusedByItsLimit) {
  ok("head -c 1G /dev/zero | zstd -1 > bomb && head -c 1M /dev/zero | zstd --long=31 > wide");
  save(ForgedTrace(Header().encode()));
  ok("cp t start && cat start bomb bomb > t");
  expect_limit("more than the limit of 128.0 MiB");
  ok("cat start wide > t");
  expect_limit("limit of 16.0 MiB");
  ok("head -c 24 start | cat - bomb > t");
  expect_limit("more than the limit of 1.0 MiB");
}

TEST_F(Hostile, APoolThatPointsOutsideItselfIsRefused) {
  // Of one vertex with x and y, which each have one value.
  const auto expect_malformed = [&](char distance, char changes, size_t column_bytes) {
    const std::string column = ForgedTrace::field(wire::pool::kColumn, std::string(column_bytes, 0));
    const std::string pool = message_of({{wire::pool::kFields, 3}, {wire::pool::kCount, 1}}) +
                             ForgedTrace::field(wire::pool::kDistance, {&distance, 1}) +
                             ForgedTrace::field(wire::pool::kChanges, {&changes, 1}) + column + column;
    expect_batch_refused(call_of(Function::grGlideInit) + ForgedTrace::field(wire::batch::kPool, pool),
                         "a vertex pool is malformed");
  };
  expect_malformed(1, 3, 4);  // a copy of the vertex before the first
  expect_malformed(0, 4, 4);  // a change to a third word
  expect_malformed(0, 3, 3);  // a column that ends within a word

  const std::string planes = ForgedTrace::field(wire::pool::kPlanes, std::string(5, 1));
  const std::string without_q =
      message_of({{wire::pool::kFields, 3}, {wire::pool::kCount, 1}, {wire::pool::kScaled, 3}}) +
      ForgedTrace::field(wire::pool::kDistance, std::string(1, 0)) +
      ForgedTrace::field(wire::pool::kChanges, std::string(1, 3)) + planes + planes;
  expect_batch_refused(call_of(Function::grGlideInit) + ForgedTrace::field(wire::batch::kPool, without_q),
                       "a vertex pool is malformed");
}

TEST_F(Hostile, ACallBeyondALimitIsRefusedByIt) {
  expect_batch_refused(call_of(Function::grDrawTriangle, message_of({{wire::call::kVertexFields, 3},
                                                                     {wire::call::kVertexCount, kMaxVertices + 1}})),
                       "limit of 524288 vertices");
  const std::string data = ForgedTrace::field(wire::data::kContent, std::string(kMaxDataBytes + 1, 0));
  expect_batch_refused(call_of(Function::grFogTable, ForgedTrace::field(wire::call::kData, data)),
                       "limit of 32.0 MiB a pointer");

  constexpr uint32_t kCount = 2000000;
  std::string pool = message_of({{wire::pool::kFields, FieldSet::kAll}, {wire::pool::kCount, kCount}}) +
                     ForgedTrace::field(wire::pool::kDistance, std::string(kCount, 0));
  for (size_t i = 0; i < kFieldCount; ++i) pool += ForgedTrace::field(wire::pool::kColumn, "");
  expect_batch_refused(call_of(Function::grGlideInit) + ForgedTrace::field(wire::batch::kPool, pool),
                       "limit of 128.0 MiB of vertices");

  save(ForgedTrace(Header{.board = Board{.tmu_bytes = 1U << 31}.encode()}.encode()));
  expect_limit("limited to between 1 and 128 MiB");
}

TEST_F(Hostile, TheLargestBoardAndScreenFitAndALargerScreenIsNamed) {
  ScriptedTrace trace(at("t"), {.tmu_count = kMaxTmus, .tmu_bytes = kMaxBoardMemory});
  for (const uint32_t side : {100000, kMaxScreenSide})
    trace.add(Function::grSstVidMode, {0}, bytes_of(VideoTiming{.width = side, .height = side}));
  trace.open();
  for (int tmu = 0; tmu < kMaxTmus; ++tmu) {
    for (uint32_t address = 0; address < kMaxBoardMemory; address += 64 * kKibibyte)
      trace.add(Function::grTexDownloadMipMapLevel, {tmu, address, 1, 1, 0, TexFormat::kRgb565, LevelMask::kBoth},
                bytes_of(uint64_t{1}));
  }
  trace.draw({{0, 0}, {2047, 0}, {0, 2047}});
  trace.add(Function::grBufferSwap, {0});
  trace.finish();
  const Result result = ok(fmt::format("{}replay --benchmark --threads 64 t", kConfined));
  EXPECT_THAT(result.err, HasSubstr("beyond the limit of 2048 pixels a side"));
  EXPECT_THAT(result.out, HasSubstr("1 frame"));
}

TEST_F(Hostile, AnOrdinaryReplayFitsIntoTwoGigabytesWithAnyThreads) {
  ok("glidetrace trace -o t -- temple 10");
  EXPECT_THAT(ok(fmt::format("{}dump-images t -o f/ --threads 64", kConfined)).err, HasSubstr("wrote 10 pictures"));
}

TEST_F(Hostile, ALyingIndexIsNamedAndCostsNoFrame) {
  const std::array<std::pair<std::function<void(Index&)>, const char*>, 4> lies{{
      {[](Index& index) {
         index.end = {1ULL << 62, 1ULL << 61};
       },
       "it does not match the calls"},
      {[](Index& index) { index.end.frames = 4; }, "its totals cannot be right"},
      {[](Index& index) { index.segments.push_back({1ULL << 50}); }, "beyond the end of the file"},
      {[](Index& index) { index.segments[0].start.calls = 2; }, "does not start with the first segment"},
  }};
  for (const auto& [lie, words] : lies) {
    Index index;
    ForgedTrace trace = three_frames(index);
    lie(index);
    trace.add_index(index.encode());
    save(trace);
    const Result result = ok(fmt::format("{}replay --benchmark t", kConfined));
    EXPECT_THAT(result.out, HasSubstr("3 frames"));
    EXPECT_THAT(result.err, HasSubstr(words));
    ok("glidetrace repair t -o r --force");
    EXPECT_EQ(ok("glidetrace replay --benchmark r").err, "");
  }
  Index index;
  ForgedTrace trace = three_frames(index);
  trace.add_index(std::string(kMaxIndexBytes + 1, 0));
  save(trace);
  EXPECT_THAT(ok(fmt::format("{}info t", kConfined)).err, HasSubstr("limit of 64.0 MiB"));
}

TEST_F(Hostile, InfoAndDumpCountForThemselves) {
  const std::array<std::function<void(Index&)>, 4> lies{
      [](Index& index) {
        index.segments[1].start = {2, 1, 0};
      },
      [](Index& index) {
        index.end = {9, 9, 0};
      },
      [](Index& index) { index.triangles = 77; },
      [](Index& index) { ++index.calls_by_function.back(); },
  };
  const auto forge = [&](const std::function<void(Index&)>& lie) {
    Index index;
    ForgedTrace trace = three_frames(index);
    index.segments.push_back({trace.size(), std::exchange(index.end, {4, 4, 0})});
    index.calls_by_function.resize(size_t(Function::grFinish));
    index.calls_by_function.push_back(4);
    trace.add_segment(call_of(Function::grFinish, message_of({{wire::call::kEndsFrame, 1}})));
    lie(index);
    trace.add_index(index.encode());
    save(trace);
  };
  const std::string questions = "glidetrace info t | grep -v '^size\\|^status' && glidetrace dump t --frames 2-last";
  forge([](Index&) {});
  const Result truth = ok(questions);
  EXPECT_EQ(truth.err, "");
  EXPECT_THAT(truth.out, testing::EndsWith("\n2 grFinish()  // ends frame 2\n3 grFinish()  // ends frame 3\n"));
  for (const auto& lie : lies) {
    forge(lie);
    EXPECT_EQ(ok(questions).out, truth.out);
    for (const char* command : {"glidetrace info t", "glidetrace dump t --frames 2"})
      EXPECT_THAT(ok(command).err, HasSubstr("the index of t is wrong")) << command;
  }
}

TEST_F(Hostile, AFrameOfTooMuchWorkIsRefused) {
  ScriptedTrace trace(at("t"));
  trace.open();
  for (int i = 0; i < 100000; ++i) trace.draw({{0, 0}, {2000, 0}, {0, 2000}});
  trace.add(Function::grBufferSwap, {0});
  trace.finish();
  for (const char* command : {"replay --benchmark t", "view t -o v.png"})
    expect_refused(fmt::format("{}{}", kConfined, command), "limit of 1000 million pixels; set GLIDETRACE_FRAME_WORK");
  expect_refused("GLIDETRACE_FRAME_WORK=much glidetrace replay --benchmark t", "takes a number");
}

TEST_F(Hostile, EveryApiHasTheLimitOnWorkAndNoTitleHas) {
  for (const char* example : {"temple", "orrery", "fjord"}) {
    const std::string limited = "GLIDETRACE_FRAME_WORK=1 glidetrace ";
    ok(fmt::format("{}trace -o t --force -- {} 12", limited, example));
    expect_refused(limited + "replay --benchmark t", "limit of 1 million pixels");
    // The frames together are far beyond the first.
    for (const int millions : {8, 0})
      ok(fmt::format("GLIDETRACE_FRAME_WORK={} glidetrace replay --benchmark t", millions));
  }
}

TEST_F(Hostile, ANewerFormatSaysSo) {
  save(ForgedTrace(Header().encode()));
  ok("printf '\\003' | dd of=t bs=1 seek=20 conv=notrunc");
  expect_limit("format version 3, and this release reads up to version 2");
}

TEST_F(Hostile, NoNameInATraceIsOpened) {
  const std::string driver = real_driver();
  ok("cp $LIBRARIES/libglide3.so.3 bait");
  const std::string bait = to_utf8(at("bait"));
  {
    TraceWriter writer(File::create(at("t")).value(), {.command = {bait}, .driver = bait});
    const auto add = [&](Call call) { writer.write(call); };
    add(make_call(Api::kGlide3, Function::grGlideInit));
    add(make_call(Api::kGlide3, Function::grSstWinOpen, {0, 7, 0, 0, 0, 2, 1}));
    for (const Function function : {Function::gu3dfGetInfo, Function::gu3dfLoad, Function::grGetProcAddress})
      add(make_call(Api::kGlide3, function, {}, text_bytes(bait)));
    Call swap = make_call(Api::kGlide3, Function::grBufferSwap);
    swap.ends_frame = true;
    add(swap);
    writer.finish();
  }
  const int watch = inotify_init1(IN_NONBLOCK);
  ASSERT_GE(inotify_add_watch(watch, bait.c_str(), IN_OPEN), 0);
  const auto was_opened = [&] {
    std::array<char, 4096> events{};
    return read(watch, events.data(), events.size()) > 0;
  };
  for (const std::string& command : {"dump-images t " + driver, std::string("dump-images t"), std::string("info t"),
                                     std::string("export t --c t.c")})
    ok("glidetrace " + command);
  EXPECT_FALSE(was_opened());
  EXPECT_THAT(read_text(at("t.c")), testing::Not(HasSubstr("bait")));
  ok("cat bait > /dev/null");
  EXPECT_TRUE(was_opened());
  close(watch);
}

TEST(HostileCalls, ADriverGetsNoCallWhoseDataIsShort) {
  const Buffer plenty(64 * kKibibyte);
  const auto is_sent = [&](Function function, std::initializer_list<Word> arguments, size_t bytes) {
    GlideGpu shadow(Api::kGlide3, {}, kNoDrawing);
    shadow.diagnostics().keep_out_of_log();
    shadow.execute(make_call(Api::kGlide3, Function::grSstWinOpen, {0, 7, 0, 0, 0, 2, 1}));
    const Call call = make_call(Api::kGlide3, function, arguments, Bytes(plenty).first(bytes));
    const bool accepted = shadow.execute(call).result != 0;
    return SlotBuilder().build(shadow.state(), call, accepted).has_value();
  };
  const auto needs_exactly = [&](Function function, std::initializer_list<Word> arguments, size_t bytes) {
    return is_sent(function, arguments, bytes) && !is_sent(function, arguments, bytes - 1);
  };
  EXPECT_TRUE(needs_exactly(Function::grFogTable, {}, 64));
  EXPECT_TRUE(needs_exactly(Function::grTexDownloadTable, {TableType::kPalette}, 1024));
  EXPECT_TRUE(needs_exactly(Function::grTexDownloadMipMap, {0, 0, 3, 4, 4, 0, TexFormat::kRgb565}, 16 * 16 * 2));
  EXPECT_TRUE(needs_exactly(Function::grTexDownloadMipMapLevel, {0, 0, 3, 4, 0, TexFormat::kRgb565, 3}, 8 * 8 * 2));
  EXPECT_TRUE(
      needs_exactly(Function::grLfbWriteRegion, {1, 0, 0, LfbMode::k565, 100, 10, false, 1 << 30}, 100 * 10 * 2));
  EXPECT_FALSE(is_sent(Function::grDrawVertexArray, {Primitive::kTriangles, 3000}, 0));
  EXPECT_FALSE(is_sent(Function::grTexClampMode, {1000, 0, 0}, 0));
}

}  // namespace
}  // namespace glidetrace
