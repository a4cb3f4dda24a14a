// libgl.so and its headers, as C programs meet them. The programs are in library/.
#include <fmt/core.h>

#include <csignal>

#include "format/iris/functions.h"
#include "tests/end_to_end/support/recording.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class IrisLibrary : public ShellTest {
 protected:
  // Records a case to the file t, and gives what it prints.
  std::string trace(const std::string& name) {
    const Result result = ok("glidetrace trace -o t -- iris_program " + name);
    for (const std::string_view line : split(result.err, "\n")) {
      constexpr std::string_view kStart = "glidetrace: warning: ";
      if (line.starts_with(kStart)) warnings.emplace_back(line.substr(kStart.size()));
    }
    return result.out;
  }

  // Such as "2 polf2" for each call from the first `start` on: its depth, or "stored", and its name.
  std::vector<std::string> calls_from(std::string_view start) const {
    std::vector<std::string> lines;
    for (const OwnedCall& call : Recording(at("t")).calls) {
      if (!lines.empty() || call->signature->name == start)
        lines.push_back(
            fmt::format("{} {}", call->is_stored ? "stored" : std::to_string(call->depth), call->signature->name));
    }
    return lines;
  }

  std::vector<std::string> warnings;
};

TEST_F(IrisLibrary, ItExportsWhatIsDescribedAndNothingElse) {
  std::vector<std::string_view> described{"gl_sincos"};
  for (const Signature* each : iris::kFamily.signatures) {
    if (iris::facts_of(iris::function_of(*each)).where != iris::Where::kInternal) described.push_back(each->name);
  }
  EXPECT_EQ(described.size(), 476 + 1);
  const std::string exported = ok("nm -D --defined-only --format=just-symbols $LIBRARIES/libgl.so").out;
  std::vector<std::string_view> names = split(exported, "\n");
  std::erase_if(names, [](std::string_view each) { return each.starts_with("__"); });  // a sanitizer's
  std::ranges::sort(names);
  std::ranges::sort(described);
  EXPECT_EQ(names, described);
}

TEST_F(IrisLibrary, TheHeadersAreC89AndCxx) {
  write_text(at("old.c"), R"(#include <gl/gl.h>
#include <gl/device.h>
#ifdef NTSC
#error flight would take it for its own switch
#endif
#include <gl/get.h>
#include <gl/feed.h>
#include "gl.h"
char checks[sizeof(Fontchar) == 8 && sizeof(Pattern32) == 128 && XMAXSCREEN == 1279 && ISBUTTON(LEFTMOUSE) &&
            !ISBUTTON(MOUSEX) && ISVALUATOR(MOUSEX) && BUT100 == RIGHTMOUSE && ENDTAG == -3 &&
            NTSC == 2 ? 1 : -1];
int main(void) { long x, y; int v[2] = {0}; getorigin(&x, &y); v2i(v); return defpup("a %f", main); }
)");
  for (const std::string compiler : {"cc -std=c89", "cc -std=c17", "c++ -x c++ -std=c++98 -Dmain=start"}) {
    ok(compiler + " -pedantic -Wall -Wextra -Werror -I$LIBRARIES/../../include -I$LIBRARIES/../../include/gl -c old.c");
  }
}

TEST_F(IrisLibrary, OpenGlIsLeftAloneAndAnotherLibglIsReplaced) {
  write_text(at("open.c"), "int answer(void) { return 7; }");
  write_text(at("other.c"), "int getopenobj(void) { return 0; }");
  write_text(at("main.c"), "int answer(void), getopenobj(void); int main(void) { return answer() + getopenobj(); }");
  ok("cc -shared -fPIC open.c -o libGL.so && cc -shared -fPIC other.c -o libgl.so");
  ok("cc main.c -L. -lGL -lgl -Wl,--disable-new-dtags,-rpath,$PWD -o main");
  EXPECT_EQ(run("./main").status, 7);
  EXPECT_EQ(run("glidetrace trace -o t -- ./main").status, 7 - 1);
}

TEST_F(IrisLibrary, ByItselfAProgramWritesNoTraceUnlessItIsAsked) {
  EXPECT_EQ(ok("iris_program animation && ls").out, "");
  ok("GLIDETRACE_FILE=t iris_program animation && GLIDETRACE_FRAMES=0-1 iris_program animation");
  EXPECT_EQ(Recording(at("t")).frames.size(), 5);
  EXPECT_EQ(Recording(at("iris_program.gtrace")).frames.size(), 2);
}

TEST_F(IrisLibrary, TheLastPictureIsAFrameWithoutGexit) {
  trace("no_gexit");
  const Recording recording(at("t"));
  EXPECT_EQ(recording.last_pixel(5, 42) & 0xFFFFFF, 0x00FF00);
  EXPECT_EQ(recording.last_pixel(20, 20) & 0xFFFFFF, 0x0000FF);
}

TEST_F(IrisLibrary, ACrashKeepsItsCalls) {
  EXPECT_EQ(run("glidetrace trace -o t -- iris_program crash").status, 128 + SIGSEGV);
  EXPECT_THAT(calls_from("rectfi"), ElementsAre("0 rectfi"));
}

TEST_F(IrisLibrary, ARecordingThatStartsLateNeedsNoObjects) {
  trace("animation");
  ok("glidetrace trace -o part --frames 2-3 -- iris_program animation");
  const Recording part(at("part"));
  EXPECT_EQ(part.frames.size(), 2);
  EXPECT_TRUE(part.is_part_of(Recording(at("t"))));
  EXPECT_EQ(part.pixel(0, 3 * 8 + 5, 47 - 3 * 4 - 5) & 0xFFFFFF, 0x5AC80A);
}

TEST_F(IrisLibrary, NoByteBeyondAnArgumentIsTouched) {
  trace("exact_sizes");
  EXPECT_THAT(warnings, IsEmpty());
}

TEST_F(IrisLibrary, StridesAreFollowedAndTheirGapsAreKept) { EXPECT_EQ(trace("strides"), "119119"); }

TEST_F(IrisLibrary, OldSourceMayUseLong) { EXPECT_EQ(trace("widths"), "64 48 7 -1 3 -0.500 0.866 0303\n"); }

TEST_F(IrisLibrary, EachWrongArgumentGetsOneWarning) {
  EXPECT_EQ(trace("wrong_arguments"), "10\n");
  EXPECT_THAT(warnings,
              ElementsAre(HasSubstr("loadmatrix: the argument 'm' is a null pointer"), HasSubstr("charstr"),
                          HasSubstr("getmatrix"), HasSubstr("'function' is a null pointer"), HasSubstr("limit of 14"),
                          HasSubstr("v3f"), HasSubstr("negative"), HasSubstr("limit of 524288 vertices"),
                          HasSubstr("writepixels"), HasSubstr("beyond the program's memory")));
}

TEST_F(IrisLibrary, AnObjectIsStoredAndThenPlayedCallByCall) {
  EXPECT_EQ(trace("nested"), "0000\n1111\n");
  EXPECT_THAT(calls_from("makeobj"),
              ElementsAre("0 makeobj", "stored polf2", "0 closeobj", "0 makeobj", "stored color", "stored callobj",
                          "0 closeobj", "0 rectread", "0 callobj", "1 color", "1 callobj", "2 polf2", "0 rectread"));
  std::vector<uint64_t> callers;
  for (const OwnedCall& call : Recording(at("t")).calls) {
    if (call->signature->name == "polf2") callers.push_back(call->caller->key());
  }
  EXPECT_EQ(callers.at(0), callers.at(1));
}

// Each line starts from a [1] b c [2] d e [3] f, where the numbers are tags.
TEST_F(IrisLibrary, ObjectsAreEditedAtTheirTags) {
  EXPECT_EQ(trace("editing"), "SaXYbcDefZ\naBC-DeFG\n101 a13fZ\n10 abcd9ef\nZ\n");
  EXPECT_THAT(warnings, IsEmpty());
}

TEST_F(IrisLibrary, WrongEditsChangeNothing) {
  EXPECT_EQ(trace("wrong_edits"), "abcdef\n");
  EXPECT_EQ(warnings.size(), 7);
}

TEST_F(IrisLibrary, GeneratedNumbersAreFree) {
  EXPECT_EQ(trace("numbers"), "1 0\n7 1\n-1 0 1\n");
  EXPECT_THAT(warnings, IsEmpty());
}

TEST_F(IrisLibrary, ACallbackMayDrawCallAndDeleteObjects) {
  EXPECT_EQ(trace("calling_back"), "3 text\n020202\n");
  EXPECT_THAT(calls_from("callobj"), ElementsAre("0 callobj", "1 callfunc", "1 color", "1 pnt2i", "1 callobj",
                                                 "2 pnt2i", "1 delobj", "1 pnt2i", "0 rectread"));
}

TEST_F(IrisLibrary, ACallbackMayJumpOut) {
  EXPECT_EQ(trace("jumping_out"), std::string(100, 'a'));
  EXPECT_THAT(calls_from("gflush"), ElementsAre("0 gflush"));
}

TEST_F(IrisLibrary, ABoxThatIsOutsideOrSmallBothWaysEndsItsObject) { EXPECT_EQ(trace("pruning"), "ad\n"); }

// The centres of the pixels are at 4.5/20 and 1.5/10 of the viewport, and then at 14.5/20 and 7.5/10.
TEST_F(IrisLibrary, MapwGoesBackThroughAnObjectAndLeavesTheMatrices) {
  EXPECT_EQ(trace("mapping"), "45.0 7.5\n0.9 0.5 4.0 9.0 5.0 -5.0 1\n");
}

TEST_F(IrisLibrary, AnObjectThatCallsItselfMeetsALimitAndIsFinished) {
  EXPECT_EQ(trace("calling_itself"), "40\n");
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("limit of 64")));
}

TEST_F(IrisLibrary, SoDoesOneThatCallsItselfFromACallback) {
  EXPECT_EQ(trace("calling_itself_back"), std::string(64, 'a'));
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("limit of 64")));
}

TEST_F(IrisLibrary, ObjectsThatMultiplyMeetALimit) {
  const Result result = ok("iris_program multiplying");
  EXPECT_EQ(result.out, "end\n");
  EXPECT_THAT(split(result.err, "\n"), ElementsAre(HasSubstr("limit of 4194304 calls")));
}

TEST_F(IrisLibrary, TheExampleDrawsTheSameFramesEveryTime) {
  EXPECT_THAT(ok("glidetrace trace -o t -- orrery 3").err, testing::Not(HasSubstr("warning")));
  ok("glidetrace trace -o part --frames 2 -- orrery 3");
  EXPECT_TRUE(Recording(at("part")).is_part_of(Recording(at("t"))));
}

}  // namespace
}  // namespace glidetrace
