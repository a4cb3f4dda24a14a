// The commands that read a trace: what they print, their errors and their exit statuses.
#include <fmt/format.h>
#include <png.h>

#include <nlohmann/json.hpp>

#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

constexpr std::array kReaders = {"info", "dump", "dump-images", "replay --benchmark"};

// Calls 0 to 7 set up. Frame n is then a clear, a triangle and a swap, which is call 10 + 3 n. Two more shut down.
class Commands : public ShellTest {
 protected:
  Commands() { ok("glidetrace trace -o t.gtrace -- title3 frames 3"); }

  // As 0xRRGGBB.
  uint32_t png_pixel(const std::string& name, size_t x, size_t y) const {
    png_image image{.version = PNG_IMAGE_VERSION};
    EXPECT_TRUE(png_image_begin_read_from_file(&image, at(name).c_str())) << name;
    image.format = PNG_FORMAT_BGRA;
    std::vector<uint32_t> pixels(size_t{image.width} * image.height);
    png_image_finish_read(&image, nullptr, pixels.data(), 0, nullptr);
    return pixels.at(y * image.width + x) & 0xFFFFFF;
  }

  std::vector<int> dumped(const std::string& options) const {
    std::vector<int> numbers;
    for (const json& call : json::parse(ok("glidetrace dump t.gtrace --json " + options).out))
      numbers.push_back(call["call"]);
    return numbers;
  }
};

TEST_F(Commands, EachHasHelpWithExamples) {
  const std::string overview = ok("glidetrace --help").out;
  for (const std::string name : {"trace", "replay", "info", "dump", "dump-images"}) {
    EXPECT_THAT(overview, HasSubstr("\n  " + name + " "));
    EXPECT_THAT(ok("glidetrace " + name + " --help").out, HasSubstr("Examples:\n  glidetrace " + name + " "));
  }
  EXPECT_THAT(ok("glidetrace --version").out, HasSubstr("trace format 2"));
  EXPECT_EQ(run("glidetrace").status, 2);
  EXPECT_EQ(ok("glidetrace '/?'").out, overview);
  EXPECT_THAT(ok("glidetrace dump '/?'").out, HasSubstr("glidetrace dump "));
}

TEST_F(Commands, TheExamplesOfTheManualWork) {
  ok(R"(sed -n '/^```sh/,/^```$/{/```/!p}' "$SOURCE/docs/commands.md" | sh -e)");
  EXPECT_TRUE(exists("frames/000020.png"));
}

TEST_F(Commands, TheManualCanBeFollowedFromPageToPage) {
  const Result result =
      start(R"sh("$SOURCE/tests/end_to_end/follow_manual" "$SOURCE" "$(dirname "$(command -v temple)")")sh")
          .wait(std::chrono::minutes(4));
  EXPECT_EQ(result.status, 0) << result.err;
}

TEST_F(Commands, BadUsageIsOneLineThatNamesTheCause) {
  write_text(at("notes.txt"), "not a program");
  // Wine claims a monitor where it has none.
  const char* const no_display = is_under_wine() ? "cannot open a window" : "no display";
  for (const auto& [arguments, cause] : {std::pair("dunp t.gtrace", "no command 'dunp'"),
                                         {"dump", "FILE is required"},
                                         {"dump t.gtrace --colour", "--colour"},
                                         {"dump t.gtrace --color blue", "blue"},
                                         {"dump t.gtrace --calls 9-3", "ends before it starts"},
                                         {"dump t.gtrace --calls @missing", "missing: No such file"},
                                         {"dump t.gtrace --grep '('", "("},
                                         {"dump t.gtrace > /dev/full", "standard output"},
                                         {"dump-images t.gtrace --frames 7", "of its 3 frames"},
                                         {"dump-images t.gtrace -o notes.txt/", "notes.txt"},
                                         {"replay t.gtrace", no_display},
                                         {"replay t.gtrace --json", "--benchmark"},
                                         {"replay t.gtrace --benchmark --loop", "--loop"},
                                         {"replay t.gtrace --benchmark --threads many", "whole number"},
                                         {"trace", "PROGRAM is required"},
                                         {"trace -- ./missing", "no such program"},
                                         {"trace -- ./notes.txt", "Permission denied"},
                                         {"trace -o . -- true", "folder"},
                                         {"trace --frames x -- true", "'x' is not a number"},
                                         {"trace --frames 1 --trigger 1 -- true", "give one of them"},
                                         {"trace --board rush -- true", "rush"},
                                         {"trace --driver missing.so -- true", "missing.so: No such file"},
                                         {"trace --driver notes.txt -- true", "not a library"}}) {
    expect_refused(fmt::format("glidetrace {}", arguments), cause);
  }
}

TEST_F(Commands, AFileThatIsNoTraceIsOneLineThatSaysWhy) {
  ok(": > empty; echo some text > foreign; head -c 40 t.gtrace > stub; mkdir folder");
  std::string newer = read_text(at("t.gtrace"));
  newer[20] = 99;
  write_text(at("newer"), newer);
  for (const char* command : kReaders) {
    for (const auto& [file, cause] : {std::pair("missing", "No such file"),
                                      {"empty", "is empty"},
                                      {"foreign", "not a glidetrace trace"},
                                      {"stub", "cut off within its header"},
                                      {"folder", "Is a directory"},
                                      {"newer", "format version 99"}}) {
      expect_refused(fmt::format("glidetrace {} {}", command, file), cause);
    }
  }
}

TEST_F(Commands, ACutTraceGivesTheFramesBeforeTheCutAndAWarning) {
  ok("glidetrace trace -o n.gtrace -- title3 noise 4 && head -c 330000 n.gtrace > cut.gtrace");  // 2.5 frames
  for (const char* command : kReaders) {
    EXPECT_THAT(ok(fmt::format("glidetrace {} cut.gtrace", command)).err,
                HasSubstr("warning: cut.gtrace is cut off at byte 330000; 2 frames"));
  }
  EXPECT_EQ(png_pixel("cut.000001.png", 25, 5), 0xFF0000);
  EXPECT_FALSE(exists("cut.000002.png"));
}

TEST_F(Commands, InfoSummarises) {
  EXPECT_THAT(ok("glidetrace info t.gtrace").out,
              testing::AllOf(HasSubstr("program     title3 frames 3\n"), HasSubstr("frames      3\ncalls       19\n"),
                             HasSubstr("resolution  640x480\n"), HasSubstr("status      complete\n")));
  const json info = json::parse(ok("glidetrace info t.gtrace --json").out);
  EXPECT_EQ(info["api"], "glide3");
  EXPECT_EQ(info["command"], json({"title3", "frames", "3"}));
  EXPECT_EQ(info["triangles"], 3);
  EXPECT_EQ(info["functions"]["grBufferClear"], 4);
  EXPECT_EQ(info["file_bytes"], file_size(at("t.gtrace")));
}

TEST_F(Commands, NamesThatAreNotUtf8AreNoObstacle) {
  ok(R"(name=$(printf 'caf\351\033'); glidetrace trace -o "$name" -- title3 frames 1 "$name")");
  EXPECT_THAT(ok("glidetrace info caf*").out, HasSubstr(R"(caf\xe9\x1b)"));
  EXPECT_EQ(json::parse(ok("glidetrace info caf* --json").out)["frames"], 1);
  EXPECT_EQ(json::parse(ok("glidetrace dump-images caf* --json").out)["images"].size(), 1);
}

TEST_F(Commands, DumpPrintsSymbolsAndVertices) {
  EXPECT_EQ(ok("glidetrace dump t.gtrace --calls 6,12-13").out,
            "6 grDitherMode(mode = GR_DITHER_DISABLE)\n"
            "12 grDrawTriangle(a = {x = 20, y = 0, argb = 0xffff0000}, b = {x = 40, y = 0, argb = 0xffff0000}, "
            "c = {x = 20, y = 20, argb = 0xffff0000})\n"
            "13 grBufferSwap(interval = 0)  // ends frame 1\n");
  const json call = json::parse(ok("glidetrace dump t.gtrace --calls 12 --json").out).at(0);
  EXPECT_EQ(call["frame"], 1);
  EXPECT_EQ(call["function"], "grDrawTriangle");
  EXPECT_EQ(call["arguments"]["b"]["x"], 40);
}

TEST_F(Commands, DumpFilters) {
  using testing::ElementsAre;
  EXPECT_THAT(dumped("--frames 1"), ElementsAre(11, 12, 13));
  EXPECT_THAT(dumped("--calls '*/frame'"), ElementsAre(10, 13, 16));
  EXPECT_THAT(dumped("--frames 2 --calls '*/draw'"), ElementsAre(14, 15));
  EXPECT_THAT(dumped("--grep 'GR_DITHER|^grGlideInit$'"), ElementsAre(0, 6));
  EXPECT_THAT(dumped("--grep nothing"), ElementsAre());
}

TEST_F(Commands, DumpHasColourOnATerminalOnly) {
  EXPECT_THAT(ok("glidetrace dump t.gtrace").out, Not(HasSubstr("\033[")));
  EXPECT_THAT(ok("glidetrace dump t.gtrace --color always").out, HasSubstr("\033["));
  EXPECT_THAT(ok("script -qec 'glidetrace dump t.gtrace' /dev/null").out, HasSubstr("\033["));
  EXPECT_THAT(ok("NO_COLOR=1 script -qec 'glidetrace dump t.gtrace' /dev/null").out, Not(HasSubstr("\033[")));
}

TEST_F(Commands, DumpImagesWritesFrames) {
  EXPECT_THAT(ok("glidetrace dump-images t.gtrace -o new/f --frames 1-").err,
              HasSubstr("2 pictures: new/f000001.png to new/f000002.png"));
  EXPECT_FALSE(exists("new/f000000.png"));
  EXPECT_EQ(png_pixel("new/f000002.png", 45, 5), 0xFF0000);
  EXPECT_EQ(png_pixel("new/f000002.png", 639, 479), 0x0000FF);
}

TEST_F(Commands, DumpImagesWritesThePictureAfterACall) {
  const json listing = json::parse(ok("glidetrace dump-images t.gtrace -o c --calls 11-12 --json").out);
  EXPECT_EQ(listing["images"][1], json({{"file", "c000012.png"}, {"frame", 1}, {"call", 12}}));
  EXPECT_EQ(png_pixel("c000011.png", 25, 5), 0x0000FF);
  EXPECT_EQ(png_pixel("c000012.png", 25, 5), 0xFF0000);
}

TEST_F(Commands, DumpImagesWidensByRepeatingBitsAndAppliesGammaOnRequest) {
  ok("glidetrace trace -o p.gtrace -- title3 pointers");
  ok("glidetrace dump-images p.gtrace -o plain && glidetrace dump-images p.gtrace -o gamma --gamma");
  EXPECT_EQ(png_pixel("plain000000.png", 300, 2), 0x1045A5);  // 0x1234 is 00010 010001 10100
  EXPECT_NE(png_pixel("gamma000000.png", 300, 2), 0x1045A5);
}

TEST_F(Commands, DumpImagesDoesNotOverwriteATrace) {
  ok("cp t.gtrace x000000.png");
  expect_refused("glidetrace dump-images t.gtrace -o x", "is a trace");
  EXPECT_EQ(read_text(at("x000000.png")), read_text(at("t.gtrace")));
}

TEST_F(Commands, BenchmarkCountsWhatItPlayed) {
  EXPECT_THAT(ok("glidetrace replay t.gtrace --benchmark").out, testing::StartsWith("3 frames and 19 calls in "));
  const json result = json::parse(ok("glidetrace replay t.gtrace --benchmark --reference --json").out);
  EXPECT_EQ(result["frames"], 3);
  EXPECT_EQ(result["calls"], 19);
}

}  // namespace
}  // namespace glidetrace
