// Titles for the Voodoo5 and for Glide 2.11, from recording to the analyses.
#include <fmt/format.h>

#include "replayer/output/image_file.h"
#include "replayer/output/json.h"
#include "tests/end_to_end/support/recording.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

class Voodoo5 : public ShellTest {
 protected:
  Voodoo5() { ok("glidetrace trace -o t --board voodoo5 -- title3 extensions"); }

  void expect_its_picture(const std::string& name) const {
    const Recording trace(at(name));
    const auto rgb = [&](int x, int y) { return trace.last_pixel(x, y) & 0xFFFFFF; };
    EXPECT_THAT((std::array{rgb(5, 5), rgb(3, 10), rgb(105, 105), rgb(50, 50), rgb(639, 479)}),
                ElementsAre(0x405060, 0x0A0B0C, 0x102030, 0x0000FF, 0x010203))
        << name;
  }

  size_t number_of_first(Function function) const {
    const Recording trace(at("t"));
    const auto is_it = [&](const OwnedCall& call) { return function_of(*call) == function; };
    return static_cast<size_t>(std::ranges::find_if(trace.calls, is_it) - trace.calls.begin());
  }
};

TEST_F(Voodoo5, ATitleReplaysWholeAndInPart) {
  expect_its_picture("t");
  ok("glidetrace trace -o part --board voodoo5 --frames 2 -- title3 extensions");
  expect_its_picture("part");
}

TEST_F(Voodoo5, ForwardingHidesNothingAndTakesTheBoardFromTheDriver) {
  const std::string driver = real_driver();
  const Result result =
      ok(fmt::format("GLIDETRACE_BOARD=voodoo5 glidetrace trace -o forwarded {} -- title3 extensions", driver));
  EXPECT_THAT(result.err, testing::Not(HasSubstr("warning")));
  EXPECT_EQ(Board::decode(Recording(at("forwarded")).header.board).chip, Chip::kVoodoo5);
  expect_its_picture("forwarded");
  ok("GLIDETRACE_BOARD=voodoo5 glidetrace bisect t " + driver);
  const Result on_older = run("GLIDETRACE_BOARD=voodoo2 glidetrace replay t --benchmark " + driver);
  EXPECT_EQ(on_older.status, 1);
  EXPECT_THAT(on_older.err + on_older.out, HasSubstr("lacks grSstWinOpenExt"));
}

TEST_F(Voodoo5, TrimKeepsTheDrawsThatATextureCameFrom) {
  const Json report = Json::parse(ok("glidetrace trim t --frames 2 -o part --json").out);
  EXPECT_EQ(report["includes_earlier_draws"], true);
  expect_its_picture("part");
  const Recording part(at("part"));
  EXPECT_EQ(part.frames.size(), 1);
  EXPECT_EQ(part.all(Function::grDrawTriangle).size(), 1 + 3);
}

TEST_F(Voodoo5, HistoryFollowsATexelAndNamesTheStencil) {
  const size_t draw = number_of_first(Function::grDrawTriangle);
  EXPECT_THAT(ok(fmt::format("glidetrace history t --call {} --pixel 5,5", draw)).out,
              AllOf(HasSubstr("written: rgb 16 32 48"), HasSubstr("leaves it as rgb 64 80 96")));
  expect_refused(fmt::format("glidetrace history t --call {} --pixel 300,5", draw), "the texture is 256x256");
  EXPECT_THAT(ok("glidetrace history t --frame 2 --pixel 105,105").out,
              AllOf(HasSubstr("GR_STENCILOP_REPLACE under the mask 0xff: 1 becomes 9"),
                    HasSubstr("rejected by the stencil test"), testing::EndsWith("stencil 9\n")));
}

TEST_F(Voodoo5, TheStencilAndATextureThatIsDrawnToComeAsPictures) {
  ok("glidetrace view t --frame 2 --buffer stencil -o stencil.png");
  const Picture stencil = to_picture(read_image(at("stencil.png")));
  EXPECT_EQ(stencil.pixels[5 * 640 + 5], (Rgb{255, 255, 255}));
  EXPECT_EQ(stencil.pixels[50 * 640 + 50], (Rgb{28, 28, 28}));
  ok("glidetrace dump-images t --frames 2 --buffer stencil -o s && test -s s000002.png");
  ok("glidetrace trace -o narrow -- title3 frames 1");
  expect_refused("glidetrace dump-images narrow --buffer stencil -o n", "has no stencil buffer");

  ok(fmt::format("glidetrace view t --call {} -o target.png", number_of_first(Function::grDrawTriangle)));
  const Picture target = to_picture(read_image(at("target.png")));
  EXPECT_EQ(target.size, (Size{256, 256}));
  EXPECT_EQ(target.pixels[5 * 256 + 5], (Rgb{0x40, 0x50, 0x60}));
}

TEST_F(Voodoo5, TheCProgramDrawsTheSamePicture) {
  ok("glidetrace export t --frame 2 --c frame.c && cc frame.c -lglide3 -o frame");
  ok("glidetrace trace -o again --board voodoo5 -- ./frame </dev/null");
  expect_its_picture("again");
}

using Glide211 = ShellTest;

TEST_F(Glide211, APointerThatIsKeptFollowsTheStateOnOurBoardAndOnALibraryOfEitherVersion) {
  for (const std::string& options :
       {std::string(), std::string("--frames 2"), real_driver("libglide.so.1"), real_driver("libglide.so.2")}) {
    SCOPED_TRACE(options);
    ok(fmt::format("glidetrace trace --force -o t {} -- title211 keeps_pointer", options));
    const Recording trace(at("t"));
    EXPECT_THAT((std::array{trace.last_pixel(5, 6), trace.last_pixel(7, 471), trace.last_pixel(7, 8)}),
                ElementsAre(kRed565, kGreen565, kBlue565));
    for (const char* library : {"libglide.so.1", "libglide.so.2"}) ok("glidetrace bisect t " + real_driver(library));
  }
  EXPECT_THAT(ok("glidetrace info t").out, HasSubstr("Glide 2.11"));
}

}  // namespace
}  // namespace glidetrace
