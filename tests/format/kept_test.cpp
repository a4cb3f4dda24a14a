// Traces of each version of the format, as its first release wrote them. Every later build has to read the same calls
// from them and draw the same pixels. They are never recorded again: a new version adds its own.
#include <xxhash.h>

#include "backend/gpu.h"
#include "tests/end_to_end/support/recording.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

uint64_t digest(const std::vector<OwnedCall>& calls) {
  Buffer all;
  for (const OwnedCall& call : calls) {
    append(all, text_bytes(call->signature->name));
    append(all, std::as_bytes(std::span(call->arguments).first(call->signature->argument_count)));
    const Answer answer = call->answer.value_or(Answer{0xFFFFFFFF});
    for (const Bytes bytes : {call->data[0], call->data[1], call->data[2], call->vertices.words, answer.output}) {
      append_value(all, uint64_t{bytes.size()});
      append(all, bytes);
    }
    append_value(all, std::array{call->vertices.fields.bits(), answer.result, call->repeat});
    append_value(all, std::array{call->synthetic, call->changes_screen, call->ends_frame});
  }
  return XXH3_64bits(all.data(), all.size());
}

uint64_t digest(const std::vector<OwnedSurface>& frames) {
  Buffer all;
  for (const Surface& frame : frames) {
    for (int y = 0; y < frame.size().height; ++y) append(all, frame.row(y));
  }
  return XXH3_64bits(all.data(), all.size());
}

class KeptTrace : public ShellTest {
 protected:
  KeptTrace() { ok("cp \"$SOURCE\"/tests/format/kept/* . && zstd -d *.zst"); }
};

TEST_F(KeptTrace, OfGlide3OpensWhole) {
  const Recording trace(at("glide3.gtrace"));
  EXPECT_EQ(trace.ending.kind, Ending::Kind::kComplete);
  EXPECT_THAT(trace.header.command, testing::ElementsAre("title3", "pointers"));
  EXPECT_EQ(trace.pixel(0, 5, 5), kRed565);
  EXPECT_EQ(trace.pixel(0, 300, 2), 0x1234);
  EXPECT_EQ(digest(trace.calls), 0x7B06CB05E4503D84U);
  EXPECT_EQ(digest(trace.frames), 0x0003DB044B43BA9FU);
}

TEST_F(KeptTrace, OfGlide2OpensWhole) {
  const Recording trace(at("glide2.gtrace"));
  EXPECT_EQ(trace.ending.kind, Ending::Kind::kComplete);
  EXPECT_EQ(trace.header.api, Api::kGlide2);
  EXPECT_EQ(trace.pixel(1, 5, 5), kRed565);
  EXPECT_EQ(digest(trace.calls), 0xD7287299CB5E94ACU);
  EXPECT_EQ(digest(trace.frames), 0xFB2B038EFE2D830AU);
}

// Its textured triangles come from a saved state.
TEST_F(KeptTrace, OfAPartOfARunOpensWhole) {
  const Recording trace(at("glide3-part.gtrace"));
  EXPECT_EQ(trace.ending.kind, Ending::Kind::kComplete);
  EXPECT_EQ(trace.header.first_frame, 5);
  EXPECT_EQ(trace.pixel(0, 2, 200), kRed565);
  EXPECT_EQ(digest(trace.calls), 0x9569FE66FF10D63DU);
  EXPECT_EQ(digest(trace.frames), 0xED796EC056D81F89U);
}

TEST_F(KeptTrace, ThatWasNeverClosedOpensWhole) {
  const Recording trace(at("glide3-unclosed.gtrace"));
  EXPECT_EQ(trace.ending.kind, Ending::Kind::kUnfinished);
  EXPECT_EQ(trace.all(Function::grDrawTriangle).size(), 4);
  EXPECT_EQ(trace.pixel(2, 45, 5), kRed565);
  EXPECT_EQ(digest(trace.calls), 0xF637937ED5865CA4U);
  EXPECT_EQ(digest(trace.frames), 0x98FC48C663DE288BU);
}

// A chequered floor in perspective, whose texture coordinates are stored as ratios.
TEST_F(KeptTrace, OfFormat2OpensWhole) {
  const Recording trace(at("format2-floor.gtrace"));
  EXPECT_EQ(trace.header.version, 2);
  EXPECT_EQ(trace.ending.kind, Ending::Kind::kComplete);
  EXPECT_EQ(trace.all(Function::grDrawTriangle).size(), 128);
  EXPECT_EQ(trace.pixel(0, 5, 5), kRed565);
  EXPECT_EQ(digest(trace.calls), 0x9826BF083F5116F9U);
  EXPECT_EQ(digest(trace.frames), 0x134E265C10F415CFU);
}

TEST_F(KeptTrace, OfFormat2WithExtensionsOpensWhole) {
  const Recording trace(at("format2-voodoo5.gtrace"));
  EXPECT_EQ(trace.ending.kind, Ending::Kind::kComplete);
  EXPECT_EQ(trace.all(Function::grStencilFuncExt).size(), 6);
  EXPECT_EQ(digest(trace.calls), 0xCCD821CAA5EB367DU);
  EXPECT_EQ(digest(trace.frames), 0x72F00D3BF99CA8D7U);
}

TEST_F(KeptTrace, WithCallersAndACrashOpensWhole) {
  const Recording trace(at("format2-callers.gtrace"));
  ASSERT_EQ(trace.calls.size(), 78);
  EXPECT_EQ(trace.first(Function::grBufferClear).caller->stack().at(2).text(), "libc.so.6+0x2724a");
  EXPECT_EQ(trace.calls[74]->caller->stack().at(0).text(), "callers+0x14e8");
  EXPECT_EQ(trace.calls[76]->caller->stack().at(0).text(), "callers+0x1518");
  EXPECT_NEAR(trace.calls[77]->frame_microseconds, 100, 5);
  EXPECT_EQ(TraceReader(at("format2-callers.gtrace")).fate(), (Fate{true, Fate::Cause::kSignal, 11}));
  // The frame before had two triangles.
  const std::unique_ptr<Gpu> gpu = make_gpu(trace.header, {});
  for (const OwnedCall& call : trace.calls) gpu->execute(*call);
  EXPECT_EQ(gpu->finished().counters.triangles_in, 2 + 3);
}

// Two frames of 64x48 in colour map mode: an object that moves, an entry of the map that changes, text, and input.
TEST_F(KeptTrace, OfIrisGlOpensWhole) {
  const Recording trace(at("format2-iris.gtrace"));
  EXPECT_EQ(trace.header.api, Api::kIris);
  EXPECT_EQ(trace.ending.kind, Ending::Kind::kComplete);
  ASSERT_EQ(trace.calls.size(), 56);
  EXPECT_TRUE(trace.calls[6]->is_stored);
  EXPECT_EQ(trace.calls[15]->depth, 1);
  EXPECT_EQ(trace.pixel(0, 5, 42), 0xFF00FF00);
  EXPECT_EQ(trace.pixel(1, 5, 42), 0xFF000000);
  EXPECT_EQ(trace.pixel(1, 22, 42), 0xFF1F140A);
  EXPECT_EQ(digest(trace.calls), 0xE7A895E952D72B59U);
  EXPECT_EQ(digest(trace.frames), 0x80E5F4DFCE5CD8C7U);
}

// Two frames of 64x48 on a V1000: a texture of 2x2 that was written under a lock, a line, and an unknown opcode.
TEST_F(KeptTrace, OfRedlineOpensWhole) {
  const Recording trace(at("format2-redline.gtrace"));
  EXPECT_EQ(trace.header.api, Api::kRedline);
  EXPECT_EQ(trace.ending.kind, Ending::Kind::kComplete);
  EXPECT_EQ(trace.pixel(0, 10, 10), kRed565);
  EXPECT_EQ(trace.pixel(0, 10, 38), 0x001F);
  EXPECT_EQ(trace.pixel(1, 2, 2), 0x1235);
  EXPECT_EQ(digest(trace.calls), 0xE3F7F8B435F2AA1AU);
  EXPECT_EQ(digest(trace.frames), 0xCB015CFEBCDC23E6U);
}

// The boards and the API that the others leave out.
TEST_F(KeptTrace, OfEveryOtherBoardOpensWhole) {
  constexpr auto kDigests = std::to_array<std::tuple<std::string_view, uint64_t, uint64_t>>({
      {"voodoo1", 0xDF7FC73DA8E50671U, 0x8DAC00FF17302FA9U},
      {"banshee", 0xDF7FC73DA8E50671U, 0xF8CDFAE85934E128U},
      {"voodoo3", 0xDF7FC73DA8E50671U, 0xF8CDFAE85934E128U},
      {"voodoo4", 0xDF7FC73DA8E50671U, 0xF8CDFAE85934E128U},
      {"v2000", 0xE3F7F8B435F2AA1AU, 0xCB015CFEBCDC23E6U},
      {"glide211", 0x03F8D63E4A06F36FU, 0xE8D871AC3750C6F1U},
  });
  for (const auto& [name, calls, frames] : kDigests) {
    const Recording trace(at(fmt::format("format2-{}.gtrace", name)));
    EXPECT_EQ(trace.ending.kind, Ending::Kind::kComplete) << name;
    EXPECT_EQ(digest(trace.calls), calls) << name;
    EXPECT_EQ(digest(trace.frames), frames) << name;
  }
}

TEST_F(KeptTrace, HasAnIndexThatIsStillFoundRight) {
  EXPECT_EQ(ok("rm *unclosed* && for trace in *; do glidetrace info $trace || exit; done").err, "");
}

}  // namespace
}  // namespace glidetrace
