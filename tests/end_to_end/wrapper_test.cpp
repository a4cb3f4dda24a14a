// What a driver says is checked, and what it might need is recorded.
#include <fmt/format.h>

#include "backend/glide/machine.h"
#include "backend/picture.h"
#include "replayer/playback/player.h"
#include "tests/end_to_end/support/recording.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

class Wrapper : public ShellTest {
 protected:
  Result record_on_it(const std::string& scene, const std::string& options = "") const {
    return ok(
        fmt::format("glidetrace trace --force -o t.gtrace {} --driver \"$TITLES/libsloppy_driver.so\" -- title3 {}",
                    options, scene));
  }
  Machine machine_at_end() const {
    Player player(at("t.gtrace"), RasterOptions{});
    while (player.step() != nullptr) continue;
    return machine_of(player.gpu().finished());
  }
};

TEST_F(Wrapper, WhatItLeavesUnwrittenInALocksStructIsNotBelieved) {
  for (const int rubbish : {0, 1, 77}) {
    EXPECT_EQ(record_on_it(fmt::format("locks_with_old_struct {}", rubbish)).out, "driver: f800\n");
    const Machine machine = machine_at_end();
    EXPECT_EQ(machine.buffers[BufferName::kFront].row(5)[5], kRed565);
    EXPECT_EQ(machine.buffers[BufferName::kAux].row(5)[6], 0x1234);
    EXPECT_THAT(machine.locks, testing::Each(std::nullopt));
  }
}

TEST_F(Wrapper, ItsWayOfPackingTexturesIsInTheHeader) {
  record_on_it("long_gamma_table");
  EXPECT_EQ(Board::decode(Recording(at("t.gtrace")).header.board).packing, TexturePacking::kShort);
  ok(fmt::format("glidetrace trace -o padded.gtrace {} -- title3 long_gamma_table", real_driver()));
  EXPECT_EQ(Board::decode(Recording(at("padded.gtrace")).header.board), Board());
}

TEST_F(Wrapper, AnIdentityRampOfItsLengthChangesNothing) {
  for (const char* options : {"", "--frames 1"}) {
    record_on_it("long_gamma_table", options);
    const Machine machine = machine_at_end();
    EXPECT_EQ(to_picture(machine.surface(SurfaceName::kFront), machine.gamma_table()).pixels[0], (Rgb{132, 130, 132}));
  }
}

TEST_F(Wrapper, AGammaTableIsRecordedBeyondWhatTheBoardTakesIfItIsThere) {
  for (const auto& [scene, bytes] : {std::pair("long_gamma_table", 1024), {"overstated_gamma_table", 128}}) {
    ok(fmt::format("glidetrace trace --force -o t.gtrace -- title3 {}", scene));
    EXPECT_EQ(Recording(at("t.gtrace")).first(Function::grLoadGammaTable).data[2].size(), bytes);
  }
}

TEST_F(Wrapper, AfterALayoutThatWeCannotReadEveryFieldThatWasEverDeclaredIsKept) {
  record_on_it("unknown_layout");
  const Recording trace(at("t.gtrace"));
  const std::vector<Call> triangles = trace.all(Function::grDrawTriangle);
  EXPECT_FALSE(triangles.at(0).vertices.fields.has(Field::kPackedArgb));
  ASSERT_TRUE(triangles.at(1).vertices.fields.has(Field::kPackedArgb));
  EXPECT_EQ(triangles.at(1).vertices.bits(2, Field::kPackedArgb), 0xFFFF0000);
}

TEST_F(Wrapper, AllOfAGrVertexIsKeptAndDiffGoesByWhatIsInUse) {
  ok("glidetrace trace -o a.gtrace -- title2 unused_fields 1 && glidetrace trace -o b.gtrace -- title2 unused_fields "
     "2");
  EXPECT_EQ(Recording(at("b.gtrace")).first(Function::grDrawPolygonVertexList).vertices.value(0, Field::kQ1), 2);
  EXPECT_EQ(run("glidetrace diff a.gtrace b.gtrace").status, 0);
  EXPECT_EQ(run("glidetrace diff --all a.gtrace b.gtrace").status, 1);
}

TEST_F(Wrapper, AProbeForExtensionsGetsOneLine) {
  const std::string said = ok("glidetrace trace -o t.gtrace -- title3 probes_extensions").err;
  EXPECT_THAT(said, testing::HasSubstr("warning: the title is told that there is no grStencilOpExt"));
  EXPECT_EQ(said.find("warning"), said.rfind("warning"));
}

TEST_F(Wrapper, AStateThatTheDriverCannotSaveFitsTheSizeThatTheTitleIsTold) {
  record_on_it("saves_state");
  EXPECT_THAT(ok("glidetrace dump t.gtrace --grep STATE_SIZE").out, testing::HasSubstr("values = [512]"));
}

}  // namespace
}  // namespace glidetrace
