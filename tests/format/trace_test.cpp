// Writing and reading traces: whole, cut, damaged, abandoned, and with other people's tools.
#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>

#include "format/base/error.h"
#include "format/base/hash.h"
#include "format/glide/functions.h"
#include "format/trace/scan.h"
#include "tests/end_to_end/support/shell.h"
#include "tests/format/traces.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;

class Trace : public ShellTest {
 protected:
  // Frames of one download each, of which every third is the first texture again.
  Calls frames_of_textures(int frames, size_t size) {
    Calls calls;
    for (int frame = 0; frame < frames; ++frame) {
      calls.push_back(frame % 3 == 2 ? calls.front() : download_call(random_.bytes(size)));
      calls.push_back(swap_call());
    }
    return calls;
  }

  // What can be read of these bytes has to be the start of `calls`. Gives how many frames that is.
  uint64_t frames_read_from(std::string_view bytes, const Calls& calls, Ending& ending) const {
    write_text(at("bad.gtrace"), bytes);
    TraceReader reader(at("bad.gtrace"));
    const Calls read = read_calls(reader);
    EXPECT_TRUE(same_calls(read, std::span(calls).first(std::min(read.size(), calls.size()))));
    ending = reader.ending();
    return reader.frames_read();
  }

  RandomCalls random_{1};
  const Path path_ = at("t.gtrace");
};

TEST_F(Trace, TextureCoordinatesThatAreMultiplesOfQComeBackBitForBitAndTakeLittleRoom) {
  using Float = std::numeric_limits<float>;
  constexpr std::array kOdd{Float::quiet_NaN(), Float::infinity(), -0.0F, Float::denorm_min(), Float::max(), 0.1F};
  constexpr size_t kTriangles = 3000;
  std::mt19937 random(1);
  std::vector<float> words;
  for (size_t i = 0; i < 3 * kTriangles; ++i) {
    const float q = i % 50 == 0 ? kOdd[i / 50 % kOdd.size()] : 1 / static_cast<float>(random() % 100000 + 1);
    words.insert(words.end(), {float(i), 0, q, i % 70 == 0 ? kOdd[i / 70 % kOdd.size()] : 256 * q, 96 * q});
  }
  Call draw = make_call(Api::kGlide3, Function::grDrawVertexArray, {Primitive::kTriangles, 3 * kTriangles});
  draw.vertices = {
      {Field::kX, Field::kY, Field::kQ, Field::kS0, Field::kT0}, 3 * kTriangles, std::as_bytes(std::span(words))};
  const Calls calls{OwnedCall(draw), swap_call()};
  write_trace(path_, Api::kGlide3, calls);
  EXPECT_TRUE(same_calls(read_calls(path_), calls));
  EXPECT_LT(std::filesystem::file_size(path_), 3 * kTriangles * 6) << "q alone takes more than 3 bytes";
}

TEST_F(Trace, CornersOfEveryWidthComeBackWhenTheyRecurNearAndFar) {
  constexpr uint32_t kCorners = 30000;
  std::mt19937 random(1);
  Calls calls;
  for (size_t width = 2; width <= kFieldCount; ++width) {
    std::vector<uint32_t> words(kCorners * width);
    for (size_t at = 0; at < words.size(); at += width) {
      const size_t earlier = at - random() % (std::min<size_t>(at / width, at % 3 == 0 ? kCorners : 9) + 1) * width;
      for (size_t word = 0; word < width; ++word)
        words[at + word] = random() % 8 == 0 ? uint32_t(random()) : words[earlier + word];
    }
    Call draw = make_call(Api::kGlide3, Function::grDrawVertexArray, {Primitive::kTriangles, kCorners});
    draw.vertices = {FieldSet((1U << width) - 1), kCorners, std::as_bytes(std::span(words))};
    // Three of the narrowest are one pool, which then has more than 65,536.
    calls.insert(calls.end(), width == 2 ? 3 : 1, OwnedCall(draw));
  }
  calls.push_back(swap_call());
  write_trace(path_, Api::kGlide3, calls);
  EXPECT_TRUE(same_calls(read_calls(path_), calls));
}

TEST_F(Trace, ItsHashesAreXxh3OnEveryProcessor) {
  for (const size_t size : {0, 16, 240, 241, 1024, 100'001}) {
    const Buffer content = random_.bytes(size);
    const XXH128_hash_t wide = XXH3_128bits(content.data(), size);
    EXPECT_EQ(hash64(content), XXH3_64bits(content.data(), size));
    EXPECT_EQ(hash128(content), (Hash128{wide.low64, wide.high64}));
  }
}

TEST_F(Trace, EveryEntryPointComesBackUnchanged) {
  for (const Api api : {Api::kGlide2, Api::kGlide3}) {
    for (uint32_t seed = 0; seed < 8; ++seed) {
      const Calls calls = RandomCalls(seed).every_function(api, 20);
      std::filesystem::remove(path_);
      write_trace(path_, api, calls);
      TraceReader reader(path_);
      EXPECT_TRUE(same_calls(read_calls(reader), calls)) << family(api).name << ", seed " << seed;
      EXPECT_EQ(reader.ending().kind, Ending::Kind::kComplete);
      const Index& index = reader.stored_index().value();
      EXPECT_GT(index.segments.size(), 1);
      EXPECT_EQ(index.end.calls, calls.size());
      EXPECT_EQ(index.end.frames, std::ranges::count_if(calls, [](const auto& call) { return call->ends_frame; }));
    }
  }
}

TEST_F(Trace, TheHeaderComesBackWithWhatTheDriverSaidLater) {
  const Header written{
      .api = Api::kGlide2, .command = {"game", "", "\xFF"}, .time = 1 << 30, .driver = "real.so", .first_frame = 77};
  TraceWriter writer(File::create(path_).value(), written);
  writer.write(make_call(Api::kGlide2, Function::grGlideInit));
  writer.describe_driver(Board::parse("voodoo1,tmus=3").encode(), "Odd, 1.0");
  writer.finish();
  const Header read = TraceReader(path_).header();
  EXPECT_EQ(read.version, 2);
  EXPECT_EQ(std::tie(read.api, read.command, read.time, read.driver, read.first_frame),
            std::tie(written.api, written.command, written.time, written.driver, written.first_frame));
  EXPECT_EQ(read.board_facts().setting, "voodoo1,tmus=3,tmu-mb=2,fb-mb=2");
  EXPECT_EQ(read.driver_identity, "Odd, 1.0");
  EXPECT_EQ(read_calls(path_).size(), 1);
}

TEST_F(Trace, StockZstdAndProtocDecodeIt) {
  const Calls calls = random_.every_function(Api::kGlide3, 2);
  write_trace(path_, Api::kGlide3, calls);
  ok("glidetrace trace -o real.gtrace " + real_driver() + " -- title3 frames 2");
  const auto decode = [&](const std::string& name) {
    return ok("zstd -dc " + name + " > raw && protoc --decode=glidetrace.Trace -I \"$SOURCE/format\" trace.proto < raw")
        .out;
  };
  const std::string text = decode("t.gtrace");
  for (const OwnedCall& call : calls)
    EXPECT_THAT(text, HasSubstr(fmt::format("function: {}\n", call->signature->name)));
  const std::string real = decode("real.gtrace");
  EXPECT_THAT(real, testing::StartsWith("header {\n  version: 2\n  api: GLIDE3\n  command: \"title3\"\n"));
  EXPECT_THAT(real,
              HasSubstr("function: grBufferClear\n    argument: 4278190335\n    argument: 0\n    argument: 65535\n"));
  EXPECT_THAT(real, HasSubstr("end {\n    calls: 16\n    frames: 2\n"));
  // protoc shows a field that trace.proto lacks by its number.
  for (const std::string& each : {text, real}) EXPECT_THAT(each, testing::Not(testing::ContainsRegex("\n *[0-9]")));
}

TEST_F(Trace, TheFunctionsOfTraceProtoAreThoseOfTheApi) {
  const std::string listed = ok("sed -n '/^enum Function/,/^}/p' \"$SOURCE/format/trace.proto\"").out;
  for (const Family* each : families()) {
    for (const Signature* signature : each->signatures) {
      if (signature == nullptr) continue;
      EXPECT_THAT(listed, testing::HasSubstr(fmt::format("  {} = {};\n", signature->name, signature->number)));
    }
  }
}

TEST_F(Trace, CutAtAnyByteItGivesTheFramesBeforeTheCut) {
  const Calls calls = frames_of_textures(6, 300);
  write_trace(path_, Api::kGlide3, calls);
  const std::string whole = read_text(path_);
  const size_t header_end = survey(path_).index.segments.at(0).offset;
  std::vector<uint64_t> counts;
  for (size_t size = 0; size < whole.size(); ++size) {
    Ending ending;
    if (size < header_end) {
      EXPECT_THROW(frames_read_from(whole.substr(0, size), calls, ending), Error) << size;
      continue;
    }
    counts.push_back(frames_read_from(whole.substr(0, size), calls, ending));
    EXPECT_TRUE(counts.back() == 6 || ending.kind == Ending::Kind::kCut) << size;
    EXPECT_EQ(survey(at("bad.gtrace")).index.end.frames, counts.back()) << size;
  }
  EXPECT_TRUE(std::ranges::is_sorted(counts));
  for (uint64_t frames = 0; frames <= 6; ++frames) EXPECT_THAT(counts, testing::Contains(frames));
}

TEST_F(Trace, DamagedAtAnyByteItGivesNoWrongCallAndTheFramesBefore) {
  const Calls calls = frames_of_textures(6, 300);
  write_trace(path_, Api::kGlide3, calls);
  const std::string whole = read_text(path_);
  for (size_t offset = survey(path_).index.segments.at(0).offset; offset < whole.size(); ++offset) {
    Ending ending;
    const uint64_t before = frames_read_from(whole.substr(0, offset), calls, ending);
    std::string damaged = whole;
    damaged[offset] = static_cast<char>(damaged[offset] ^ 1 << offset % 8);
    const uint64_t frames = frames_read_from(damaged, calls, ending);
    EXPECT_GE(frames, before) << offset;
    EXPECT_TRUE(frames == 6 || ending.loses_calls()) << offset;
  }
}

TEST_F(Trace, ADamagedHeaderIsAnErrorOrHarmless) {
  const Calls calls = {swap_call()};
  write_trace(path_, Api::kGlide3, calls);
  const std::string whole = read_text(path_);
  for (size_t offset = 0; offset < survey(path_).index.segments.at(0).offset; ++offset) {
    std::string damaged = whole;
    damaged[offset] = static_cast<char>(~damaged[offset]);
    try {
      Ending ending;
      EXPECT_EQ(frames_read_from(damaged, calls, ending), 1) << offset;
    } catch (const Error& error) {
      EXPECT_THAT(error.what(), HasSubstr("bad.gtrace"));
    }
  }
}

TEST_F(Trace, AWriterThatNeverFinishesLosesNoCall) {
  const Calls calls = frames_of_textures(40, 50000);
  std::unique_ptr<TraceWriter> writer = start_trace(path_, Api::kGlide3, calls);
  finish_abandoned_trace(path_);  // It is not abandoned yet.
  writer.reset();
  EXPECT_EQ(survey(path_).ending.kind, Ending::Kind::kUnfinished);
  EXPECT_TRUE(same_calls(read_calls(path_), calls));
  finish_abandoned_trace(path_);
  EXPECT_TRUE(TraceReader(path_).stored_index().value().fate.interrupted);
  EXPECT_TRUE(same_calls(read_calls(path_), calls));
}

TEST_F(Trace, CallsAfterTheFinishReopenIt) {
  const Calls calls = frames_of_textures(3, 1000);
  const std::unique_ptr<TraceWriter> writer = start_trace(path_, Api::kGlide3, {});
  for (size_t count = 1; count <= calls.size(); ++count) {
    writer->write(*calls[count - 1]);
    EXPECT_TRUE(same_calls(read_calls(path_), std::span(calls).first(count)));
    writer->finish();
    EXPECT_EQ(TraceReader(path_).stored_index().value().end.calls, count);
  }
}

TEST_F(Trace, SeekingGivesTheSameCallsEvenWithBlobsFromBefore) {
  const Calls calls = frames_of_textures(30, 100000);
  write_trace(path_, Api::kGlide3, calls);
  TraceReader reader(path_);
  const Index index = reader.stored_index().value();
  ASSERT_GT(index.segments.size(), 2);
  for (const uint64_t number : {59, 0, 31, 7, 1000}) {
    reader.seek_before(index.segments, number);
    const uint64_t start = reader.calls_read();
    EXPECT_LE(start, number);
    EXPECT_EQ(start == 0, number < index.segments[1].start.calls);
    EXPECT_EQ(reader.frames_read(), start / 2);
    EXPECT_TRUE(same_calls(read_calls(reader), std::span(calls).subspan(start))) << number;
  }
}

TEST_F(Trace, ALostIndexIsRebuilt) {
  write_trace(path_, Api::kGlide2, random_.every_function(Api::kGlide2, 20));
  const std::string stored = survey(path_).index.encode();
  std::filesystem::resize_file(path_, file_size(path_) - 1);
  EXPECT_FALSE(TraceReader(path_).stored_index());
  EXPECT_EQ(survey(path_).index.encode(), stored);
}

TEST_F(Trace, ABlobIsStoredOnceWithinTheWindowAndAgainBeyondIt) {
  const OwnedCall texture = download_call(random_.bytes(kMebibyte));
  Calls calls = {texture};
  for (int i = 1; i <= 32; ++i) {
    calls.push_back(texture);  // The last of these finds the window exactly full.
    calls.push_back(download_call(Buffer(kMebibyte, static_cast<std::byte>(i))));
  }
  calls.push_back(texture);
  write_trace(path_, Api::kGlide3, calls);
  EXPECT_EQ(survey(path_).index.end.blobs, 1 + 32 + 1);
  EXPECT_EQ(file_size(path_) / kMebibyte, 2);
  EXPECT_TRUE(same_calls(read_calls(path_), calls));
}

TEST_F(Trace, APictureLeftOnTheScreenIsTheLastFrame) {
  Call clear = make_call(Api::kGlide3, Function::grBufferClear);
  clear.changes_screen = true;
  write_trace(path_, Api::kGlide3, {OwnedCall(clear), OwnedCall(make_call(Api::kGlide3, Function::grCullMode))});
  EXPECT_TRUE(read_calls(path_).at(1)->ends_frame);
  EXPECT_EQ(survey(path_).index.end.frames, 1);
}

}  // namespace
}  // namespace glidetrace
