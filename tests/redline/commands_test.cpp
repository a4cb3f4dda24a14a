// Every command on traces of RRedline, and the same scene through Glide.
#include <fmt/core.h>

#include "backend/picture.h"
#include "tests/end_to_end/support/recording.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class Fjord : public ShellTest {
 protected:
  Fjord() { ok("glidetrace trace -o t -- fjord 3"); }

  std::string call_of(const std::string& pattern) const {
    return std::string(trimmed(ok("glidetrace dump t --frames 1 | grep -m1 '" + pattern + "' | cut -d' ' -f1").out));
  }
};

TEST_F(Fjord, HasTheSameFramesInAWindowOnAnyThreadsAndFromAnyFrame) {
  ok("glidetrace trace -o w -- fjord 3 windowed && glidetrace diff-images t w");
  ok("glidetrace dump-images t --reference -o r/ && glidetrace diff-images t r");
  ok("glidetrace trace -o p --frames 1-2 -- fjord 3 && glidetrace trim w --frames 2 -o x");
  const Recording whole(at("t"));
  EXPECT_EQ(whole.frames.size(), 3);
  EXPECT_TRUE(Recording(at("p")).is_part_of(whole));
  EXPECT_TRUE(Recording(at("x")).is_part_of(whole));
  EXPECT_THAT(ok("glidetrace history w --frame 1 --pixel 320,400").out, HasSubstr("VL_Tristrip"));
}

TEST_F(Fjord, AV1000HasNoSpecular) {
  ok("glidetrace trace -o v --board V1000 --fb-memory 8 -- fjord 3");
  EXPECT_THAT(ok("glidetrace info v").out,
              AllOf(HasSubstr("RRedline"), HasSubstr("v1000,fb-mb=8"), HasSubstr("640x480")));
  EXPECT_THAT(ok("glidetrace dump v").out, Not(HasSubstr("Specular")));
  EXPECT_EQ(run("glidetrace diff-images t v").status, 1);
  ok("glidetrace lint v && glidetrace lint t");
  expect_refused("glidetrace trace -o n --board v1000 --tmus 2 -- fjord", "a Verite has only");
}

TEST_F(Fjord, IsExplainedInItsOwnWords) {
  EXPECT_THAT(ok("glidetrace history t --frame 1 --pixel 320,400").out,
              AllOf(HasSubstr("VL_MemFillRect"), HasSubstr("V_SRCFUNC_MODULATE"),
                    HasSubstr("V_BLENDSRCALPHA, V_BLENDSRCALPHAINV")));
  EXPECT_THAT(ok("glidetrace state t --call " + call_of("VL_Square")).out,
              AllOf(HasSubstr("s = clamp(u * 64 - 0.5, 0, 63)"), ContainsRegex("[0-9]  VL_SetSrcFmt: V_PIXFMT_4444")));
  EXPECT_THAT(ok("glidetrace textures t --frame 1").out, AllOf(HasSubstr("64x64"), HasSubstr("4444")));
  EXPECT_THAT(ok("glidetrace stats t --json").out, HasSubstr("\"texture_bytes\":32768"));
  EXPECT_THAT(ok("glidetrace dump t --callers --grep VL_Square").out, HasSubstr("fjord+0x"));
  expect_refused("glidetrace replay t --driver $LIBRARIES/libverite.so", "plays on no other library");
}

TEST_F(Fjord, IsEditedComparedAndBisected) {
  const std::string sun = call_of("VL_Square");
  ok(fmt::format("glidetrace edit t --change {}:side=55.5 -o e && glidetrace edit t --set VL_SetFogEnable=DISABLE -o f",
                 sun));
  EXPECT_THAT(run("glidetrace diff t e").out, ContainsRegex("side.*110.*55.5"));
  EXPECT_THAT(run("glidetrace bisect t e").out, HasSubstr(sun));
  ok("glidetrace sed t -e s/V_FOG_ENABLE/V_FOG_DISABLE/ -o s && glidetrace diff-images f s");
  EXPECT_EQ(run("glidetrace diff-images t s").status, 1);
  ok("glidetrace minimize t --frame 1 --pixel 345,115 -o m");
  EXPECT_LT(Recording(at("m")).calls.size(), 40);
  EXPECT_EQ(Recording(at("m")).last_pixel(345, 115), Recording(at("t")).pixel(1, 345, 115));
}

TEST_F(Fjord, IsExportedAsTexturesAsGltfAndAsAProgram) {
  ok("glidetrace export t --textures x/ && glidetrace export t --frame 1 --gltf g.glb && test $(ls x/*.png | wc -l) = "
     "4");
  ok("glidetrace edit t --textures x -o same && glidetrace diff-images t same");
  ok("cd x && cp $(ls *.png | head -n 1) $(ls *.png | tail -n 1) && cd .. && glidetrace edit t --textures x -o other");
  EXPECT_EQ(run("glidetrace diff-images t other").status, 1);
  for (const char* display : {"", "windowed"}) {
    ok(
        fmt::format("glidetrace trace --force -o d -- fjord 3 {} && glidetrace export d --frame 1 --c f.c && "
                    "cc -std=c99 -Wall -Werror f.c -L$LIBRARIES -lredline -lverite -o f && glidetrace trace --force -o "
                    "c -- ./f </dev/null",
                    display));
    EXPECT_EQ(Recording(at("c")).frames.back(), Recording(at("t")).frames[1]) << display;
  }
}

using VeriteTitle = ShellTest;

TEST_F(VeriteTitle, AnUnknownOpcodeWarnsOnceAndLintNamesEachMistake) {
  const std::string said = ok("glidetrace trace -o t -- verite_title mistakes").err;
  EXPECT_THAT(said, AllOf(HasSubstr("opcode 62 is unknown"), Not(ContainsRegex("opcode 62.*opcode 62")),
                          HasSubstr("VL_MemWriteSprite does nothing")));
  const Result lint = run("glidetrace lint t");
  EXPECT_EQ(lint.status, 1);
  for (const char* rule :
       {"unknown-opcode", "cut-command", "not-modelled", "failed-call", "bad-value", "no-destination", "outside-memory",
        "no-z-buffer", "texture-never-loaded", "wrapped-odd-texture", "filter-offset", "texel-out-of-range",
        "q-out-of-range", "draw-before-switch"})
    EXPECT_THAT(lint.out, HasSubstr(rule));
  ok("glidetrace trace -o v --board v1000 -- verite_title mistakes");
  EXPECT_THAT(run("glidetrace lint v").out, HasSubstr("missing-extension"));
}

TEST_F(VeriteTitle, EveryWayOfShowingAPictureEndsAFrame) {
  for (const char* way : {"copy", "triple", "front", "lock", "interleaved"}) {
    ok(fmt::format("glidetrace trace --force -o t -- verite_title {}", way));
    std::vector<uint32_t> shown;
    for (const Surface& frame : Recording(at("t")).frames) shown.push_back(frame.at(60, 40));
    EXPECT_THAT(shown, testing::ElementsAre(1, 2, 3, 4)) << way;
  }
}

TEST_F(VeriteTitle, WhatWasIssuedSurvivesACrash) {
  EXPECT_NE(run("glidetrace trace -o t -- verite_title crash").status, 0);
  EXPECT_THAT(ok("glidetrace dump t").out,
              AllOf(HasSubstr("value = 0x00010001"), Not(HasSubstr("value = 0x00020002"))));
}

// Both are our renderers, but the Voodoo is held to emulators of its chip.
TEST_F(VeriteTitle, DrawsASceneAsGlideDoes) {
  ok("glidetrace trace -o r -- two_apis redline && glidetrace trace -o g -- two_apis glide");
  const Picture ours = to_picture(Recording(at("r")).frames.at(0)),
                theirs = to_picture(Recording(at("g")).frames.at(0));
  ASSERT_EQ(ours.size, theirs.size);
  size_t near = 0, drawn = 0;
  for (size_t i = 0; i < ours.pixels.size(); ++i) {
    near += channel_error(ours.pixels[i], theirs.pixels[i]) <= 9 ? 1 : 0;
    drawn += ours.pixels[i] != ours.pixels[0] ? 1 : 0;
  }
  EXPECT_GT(drawn, ours.pixels.size() / 2);
  EXPECT_EQ(near, ours.pixels.size()) << "each has to be within one step of 5 bits";
}

}  // namespace
}  // namespace glidetrace
