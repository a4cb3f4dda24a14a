// Who made a call, how long a frame took, and how the title ended.
#include <fmt/core.h>

#include "replayer/output/json.h"
#include "replayer/symbols/symbol_file.h"
#include "tests/end_to_end/support/recording.h"
#include "tests/end_to_end/support/scripted_trace.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class Callers : public ShellTest {
 protected:
  // Notes the lines that the title says its calls are on.
  void record(const std::string& arguments) {
    const std::string out = run("glidetrace trace --force -o t " + arguments).out;
    const std::vector<std::string_view> lines = split(out, " ");
    ASSERT_EQ(lines.size(), 4);
    upper_ = fmt::format("draw_upper (callers.cpp:{})", lines[0]);
    lower_ = fmt::format("draw_lower (callers.cpp:{})", lines[1]);
    scene_ = fmt::format("draw_scene (callers.cpp:{})", lines[2]);
    inlined_ = fmt::format("clear_screen (callers.cpp:{})", lines[3]);
  }

  Json json_of(const std::string& command) const { return Json::parse(run("glidetrace " + command + " --json").out); }

  std::string upper_, lower_, scene_, inlined_;
};

TEST_F(Callers, DwarfOfAnyVersionGivesTheFunctionAndTheLine) {
  for (const std::string title : {"callers", "old_callers"}) {
    record("-- " + title);
    const Result dump = ok("glidetrace dump t --frames 0 --symbols $TITLES/" + title);
    EXPECT_THAT(dump.out,
                AllOf(HasSubstr(upper_), HasSubstr(lower_), HasSubstr(inlined_), Not(HasSubstr("called by"))));
    EXPECT_EQ(dump.err, "");
    EXPECT_THAT(ok("glidetrace dump t --grep draw_lower --frames 0 --symbols $TITLES/" + title + ".map").out,
                testing::MatchesRegex("[0-9]+ grDrawTriangle[^\n]*from " + title + "[+]0x[0-9a-f]+ draw_lower\n"));
  }
}

TEST_F(Callers, DwarfThatLeadsInACircleStillGivesTheLine) {
  ok(R"(cc -nostdlib -static -Wl,-Ttext=0x401000 "$SOURCE/tests/analysis/looping_dwarf.s" -o loop)");
  const SourcePlace place = read_symbol_file(at("loop"))->find(0x401000);
  EXPECT_EQ(place.line, 7);
  EXPECT_EQ(place.function, "");
}

TEST_F(Callers, AreShownOnlyWhenAskedForAndATraceAloneOpensNoFile) {
  record("-- callers");
  EXPECT_THAT(ok("glidetrace dump t; glidetrace dump t --json").out, Not(HasSubstr("callers")));
  ok("cp $TITLES/callers .");
  EXPECT_THAT(ok("glidetrace dump t --callers").out, AllOf(HasSubstr("// from callers+0x"), Not(HasSubstr("draw_"))));
  EXPECT_THAT(ok("glidetrace dump $SOURCE/tests/format/kept/glide2.gtrace --callers").err, HasSubstr("no effect"));
}

TEST_F(Callers, AFileOfAnotherNameIsTakenForTheBusiestModuleWithAWord) {
  record("-- callers");
  ok("cp $TITLES/callers a.out");
  const Result guessed = ok("glidetrace dump t --symbols a.out");
  EXPECT_THAT(guessed.out, HasSubstr(upper_));
  EXPECT_THAT(guessed.err, HasSubstr("taken to be for callers"));
  EXPECT_THAT(ok("glidetrace dump t --symbols other.dll=a.out").out, Not(HasSubstr(upper_)));
  ok("strip a.out && head -c 3000 $TITLES/callers >cut && echo hello >text");
  expect_refused("glidetrace dump t --symbols a.out", "no DWARF");
  expect_refused("glidetrace dump t --symbols cut", "cannot take symbols from cut");
  expect_refused("glidetrace dump t --symbols text", "no linker map");
  expect_refused("glidetrace dump t --symbols missing", "missing");
}

// With a driver, triangles take a short way into the journal. These fill several segments.
TEST_F(Callers, EachTriangleOfARunKeepsItsOwnAlsoThroughACopy) {
  record(real_driver() + " -- callers busy");
  ok("glidetrace repair t -o copy && glidetrace trim t --frames 1 -o part");
  for (const std::string name : {"t", "copy", "part"}) {
    const Recording trace(at(name));
    const std::vector<Call> all = trace.all(Function::grDrawTriangle);
    const std::span<const Call> busy = std::span(all).last(60000);
    ASSERT_NE(busy[0].caller->stack(), busy[1].caller->stack());
    for (size_t i = 0; i < busy.size(); ++i)
      ASSERT_EQ(busy[i].caller->stack(), busy[i % 3 == 0 ? 0 : 1].caller->stack()) << i;
  }
  TraceReader reader(at("t"));
  size_t runs = 0;
  while (reader.next_run() != nullptr) ++runs;
  EXPECT_LT(runs, 60);
  EXPECT_GT(reader.segments_passed().size(), 2);
  EXPECT_THAT(ok("glidetrace dump t --calls 59000-59002 --symbols $TITLES/callers").out,
              AllOf(HasSubstr(upper_), HasSubstr(lower_)));
}

TEST_F(Callers, ChosenFunctionsKeepTheirWholeStacks) {
  record("--backtrace 'grdraw*, grGlideInit' -- callers");
  const Json calls = json_of("dump t --frames 0 --calls '*/draw' --symbols $TITLES/callers");
  EXPECT_FALSE(calls[0]["caller"].contains("stack"));
  const Json& stack = calls[1]["caller"]["stack"];
  EXPECT_EQ(stack[0]["function"], "draw_upper");
  EXPECT_EQ(stack[1]["function"], "draw_scene");
  EXPECT_EQ(stack[2]["function"], "main");
  EXPECT_EQ(stack[3]["module"], "libc.so.6");
  expect_refused("glidetrace trace --backtrace grDrawQuad -- callers", "no function 'grDrawQuad'");
}

TEST_F(Callers, ThreadsAreNumberedAndFramesTimed) {
  record("-- callers thread");
  const Json swaps = json_of("dump t --callers --calls '*/frame'");
  ASSERT_EQ(swaps.size(), 3);
  EXPECT_EQ(swaps[0]["caller"]["thread"], 1);
  EXPECT_EQ(swaps[1]["caller"]["thread"], 2);
  EXPECT_EQ(swaps[2]["caller"]["thread"], 1);
  EXPECT_GE(swaps[1]["frame_microseconds"], 50000);  // The title sleeps for so long.
  EXPECT_THAT(ok("glidetrace dump t --callers --frames 1").out,
              ContainsRegex("which took [0-9.]+ ms, from [^ ]+ in thread 2"));
}

TEST_F(Callers, HistoryAndTheOverlayNameThem) {
  record("--backtrace grDrawTriangle -- callers");
  const std::string history = "glidetrace history t --pixel 12,12 --symbols $TITLES/callers";
  EXPECT_THAT(ok(history).out,
              AllOf(HasSubstr(inlined_), HasSubstr(upper_), HasSubstr(scene_), Not(HasSubstr(lower_))));
  EXPECT_THAT(ok(history + " --brief").out, AllOf(HasSubstr(upper_ + "\nIt is shown"), Not(HasSubstr(scene_))));
  EXPECT_EQ(Json::parse(ok(history + " --json").out)["events"][1]["caller"]["function"], "draw_upper");
  EXPECT_EQ(json_of("view t --overlay caller -o v.png")["legend"].size(), 3);
}

TEST_F(Callers, LintNamesOneAndItsModuleStaysText) {
  ScriptedTrace trace(at("t"));
  trace.open();
  trace.source(0, {});
  const auto caller = std::make_shared<const Caller>(1, std::vector<CodePlace>{{"\033[2Jgame.exe", 0x1234}});
  const std::array<float, 6> corners{0, 0, 8, 0, 0, 8};
  Call draw = make_call(Api::kGlide3, Function::grDrawTriangle);
  draw.vertices = {{Field::kX, Field::kY}, 3, bytes_of(corners)};
  draw.caller = caller.get();
  trace.add(draw);
  trace.finish();
  EXPECT_THAT(run("glidetrace lint t").out, HasSubstr(R"(, from \x1b[2Jgame.exe+0x1234)"));
  EXPECT_EQ(json_of("lint t")["findings"][0]["caller"]["offset"], 0x1234);
}

TEST_F(Callers, TheTraceKeepsHowTheTitleEnded) {
  record("-- callers crash");
  EXPECT_THAT(ok("glidetrace repair t -o copy && glidetrace info copy").out,
              HasSubstr("interrupted: the program was killed by signal 11 (SIGSEGV)"));
  EXPECT_EQ(json_of("info t")["ended"]["signal"], 11);
  record("-- sh -c 'callers crash; exit $?'");
  EXPECT_THAT(ok("glidetrace info t").out, HasSubstr("status 139, as a script does after signal 11 (SIGSEGV)"));
  record("-- callers late-crash");
  EXPECT_THAT(ok("glidetrace info t").out, HasSubstr("complete: the program was killed by signal 6 (SIGABRT)"));
  record("-- callers fail");
  EXPECT_EQ(json_of("info t")["ended"]["status"], 3);
  EXPECT_EQ(Recording(at("t")).ending.kind, Ending::Kind::kComplete);
  record("-- callers");
  EXPECT_EQ(json_of("info t")["ended"], nullptr);
}

TEST(LinkerMaps, OfMicrosoftHaveFunctionsAndLines) {
  const auto map = read_linker_map(
      " Preferred load address is 00400000\r\n 0001:00000000 00005000H .text CODE\r\n"
      " 0001:00000010       _draw_sky   00402010 f   sky.obj\r\n 0001:00000080 ?Fog@@YAXXZ 00402080 f fog.obj\r\n"
      " 0002:00000000 _table 00408000 sky.obj\r\n entry point at 0001:00000400\r\n"
      "Line numbers for .\\sky.obj(C:\\Game (old)\\sky.c) segment .text\r\n  12 0001:00000010   15 0001:00000030\r\n");
  EXPECT_EQ(map->find(0x200F).function, "");
  EXPECT_EQ(map->find(0x2031).function, "_draw_sky");
  EXPECT_EQ(map->find(0x2031).file, "C:\\Game (old)\\sky.c");
  EXPECT_EQ(map->find(0x2031).line, 15);
  EXPECT_EQ(map->find(0x202F).line, 12);
  EXPECT_EQ(map->find(0x2090).function, "?Fog@@YAXXZ");
  EXPECT_EQ(map->find(0x2090).line, 0);
}

TEST(LinkerMaps, OfGnuKeepCodeApartFromOtherSections) {
  const auto map = read_linker_map(
      ".text 0x1000 0x300\n .text 0x1000 0x100 sky.o\n   0x1040 draw(int)\n .text.unlikely.long\n   0x1100 0x80 fog.o\n"
      ".debug_info 0x0 0x9000\n .debug_info 0x1050 0x40 fog.o\n");
  EXPECT_EQ(map->find(0x1010).file, "sky.o");
  EXPECT_EQ(map->find(0x1060).function, "draw(int)");
  EXPECT_EQ(map->find(0x1110).file, "fog.o");
  EXPECT_EQ(map->find(0x1180).file, "");
}

TEST(LinkerMaps, WithoutAddressesCountFromTheFirstSection) {
  const auto map =
      read_linker_map("  Address   Publics by Value\n 0001:00000010  draw(int, int)\n 0001:00000040  sub_401040\n");
  EXPECT_EQ(map->find(0x103F).function, "draw(int, int)");
  EXPECT_EQ(map->find(0x1040).function, "sub_401040");
}

}  // namespace
}  // namespace glidetrace
