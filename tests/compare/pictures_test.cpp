// Pictures as users have them.
#include <zlib.h>

#include "replayer/output/image_file.h"
#include "replayer/output/ink.h"
#include "replayer/output/output_file.h"
#include "replayer/output/png.h"
#include "replayer/output/terminal.h"
#include "tests/compare/picture_writer.h"
#include "tests/compare/temple_test.h"

namespace glidetrace {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Pictures : public TempleTest {
 protected:
  Pictures() { ok("glidetrace dump-images a.gtrace -o shots/"); }

  Picture frame(int number) const { return to_picture(read_image(at(fmt::format("shots/{:06}.png", number)))); }
  void save(const std::string& name, const Picture& picture) const {
    write_file(at(name), encode_picture(picture, lower_case(to_utf8(at(name).extension()))));
  }
  void save_depth(const std::string& name, uint16_t value) const {
    write_file(at(name), encode_png({1, 1}, PngChannels::kGrey16, bytes_of(value)));
  }

  static Picture enlarged(const Picture& picture, int times) {
    Picture large{{picture.size.width * times, picture.size.height * times}};
    for (int i = 0; i < large.size.width * large.size.height; ++i)
      large.pixels.push_back(
          picture.pixels[i / large.size.width / times * picture.size.width + i % large.size.width / times]);
    return large;
  }
};

TEST_F(Pictures, SixteenBitsAreComparedInFull) {
  save_depth("near.png", 16384);
  save_depth("far.png", 16484);
  EXPECT_THAT(run("glidetrace diff-images near.png far.png").out, HasSubstr("1 pixel off by up to 100 of 65535"));
  EXPECT_EQ(run("glidetrace diff-images near.png far.png --depth-tolerance 99").status, 1);
  ok("glidetrace diff-images near.png far.png --depth-tolerance 100");
  ok("glidetrace diff-images near.png far.png --tolerance 1");
  write_text(at("far.pgm"), "P5\n# 16484\n1 1\n65535\n\x40\x64\n");
  ok("glidetrace diff-images far.png far.pgm");
}

TEST_F(Pictures, ATracesDepthEqualsItsDumpAndNotItsColour) {
  ok("glidetrace dump-images a.gtrace --buffer depth -o depths/");
  ok("glidetrace diff-images a.gtrace depths --buffer depth");
  EXPECT_EQ(run("glidetrace diff-images a.gtrace depths").status, 1);
}

TEST_F(Pictures, AGammaChunkChangesNoSample) {
  constexpr size_t kEndOfHeader = 33;
  const std::string body("gAMA\0\x01\x86\xA0", 8);  // 1.0
  const auto sum =
      __builtin_bswap32(uint32_t(crc32(0, reinterpret_cast<const Bytef*>(body.data()), uInt(body.size()))));
  std::string file = read_text(at("shots/000001.png"));
  file.insert(kEndOfHeader, std::string("\0\0\0\4", 4) + body + std::string(as_text(bytes_of(sum))));
  write_text(at("linear.png"), file);
  ok("glidetrace diff-images shots/000001.png linear.png");
}

TEST_F(Pictures, AScreenshotOfAnyFormatAndWholeMultipleIsMatchedWithItsFrame) {
  for (const std::string name : {"s.png", "s.BMP", "s.tga", "s.ppm"}) {
    save(name, enlarged(frame(2), name == "s.tga" ? 2 : 1));
    EXPECT_THAT(ok("glidetrace diff-images a.gtrace " + name).out, HasSubstr(name + " is most like frame 2"));
    EXPECT_THAT(ok("glidetrace bisect a.gtrace " + name).out, HasSubstr("No difference from frame 2"));
  }
  EXPECT_EQ(json_of("glidetrace diff-images s.tga a.gtrace", 0)["matches"].dump(), R"([{"file":"s.tga","frame":2}])");
  EXPECT_EQ(run("glidetrace diff-images a.gtrace s.png --frames 0-1").status, 1);
}

TEST_F(Pictures, AJpegNeedsALooseJudge) {
  save("s.jpg", frame(3));
  EXPECT_THAT(run("glidetrace diff-images a.gtrace s.jpg").err, HasSubstr("--loose"));
  EXPECT_THAT(ok("glidetrace diff-images a.gtrace s.jpg --loose").out, HasSubstr("most like frame 3"));
}

TEST_F(Pictures, AJpegWithTooManyHuffmanCodesIsRefused) {
  save("s.jpg", frame(0));
  std::string file = read_text(at("s.jpg"));
  file.replace(file.find("\xFF\xC4") + 5, 16, 16, '\xFF');
  write_text(at("s.jpg"), file);
  expect_refused("glidetrace diff-images a.gtrace s.jpg", "4080 codes");
}

TEST_F(Pictures, AJpegThatLacksAHuffmanTableIsRefused) {
  save("s.jpg", frame(0));
  const std::string whole = read_text(at("s.jpg"));
  for (const char tables : {'\x20', '\x02'}) {
    std::string file = whole;
    file[file.find("\xFF\xDA") + 6] = tables;
    write_text(at("s.jpg"), file);
    expect_refused("glidetrace diff-images a.gtrace s.jpg", "lacks a Huffman table");
  }
}

TEST_F(Pictures, AFileThatIsCutOffOrOfAnotherRangeIsRefused) {
  for (const std::string name : {"s.png", "s.bmp", "s.tga", "s.jpg", "s.ppm"}) {
    save(name, frame(0));
    ok("truncate -s -5000 " + name);
    expect_refused("glidetrace diff-images a.gtrace " + name, "cannot read " + name);
  }
  write_text(at("five.pgm"), "P5 1 1 31\n\x1F");
  expect_refused("glidetrace diff-images five.pgm five.pgm", "go up to 31");
  write_text(at("wide.pgm"), "P5 4294967297 1 255\n\x1F");
  expect_refused("glidetrace diff-images wide.pgm wide.pgm", "more than 8192 pixels long");
}

TEST_F(Pictures, NoRoomIsMadeForPixelsThatAFileOnlyPromises) {
  write_text(at("vast.ppm"), "P6 8192 8192 255\nrgb");
  expect_refused("ulimit -v 150000 && glidetrace diff-images vast.ppm vast.ppm", "it is cut off");
}

TEST_F(Pictures, NamesMayCountFromOneOrNotAtAll) {
  for (int i = 0; i < 4; ++i) {
    save(fmt::format("one/shot{}.bmp", i + 1), frame(i));
    if (i > 0) save(fmt::format("late/shot{}.bmp", i), frame(i));
    save(fmt::format("named/{}.png", char('z' - i)), frame(i));
    save(fmt::format("timed/at_1530{}0.png", i), frame(i));
  }
  for (const std::string other : {"a.gtrace", "shots"})
    EXPECT_THAT(ok("glidetrace diff-images one " + other).out,
                AllOf(HasSubstr("count from 1"), HasSubstr("0 of 4 pictures")));
  EXPECT_EQ(run("glidetrace diff-images a.gtrace one --pair number").status, 1);
  EXPECT_EQ(json_of("glidetrace diff-images a.gtrace late", 1)["differences"].dump(),
            R"([{"frame":0,"kind":"only_in_a"}])");
  EXPECT_THAT(ok("glidetrace diff-images a.gtrace named").out, HasSubstr("y.png is most like frame 1"));
  EXPECT_THAT(ok("glidetrace diff-images a.gtrace timed").out, HasSubstr("0 of 4 pictures"));
}

TEST_F(Pictures, StrayFilesAreSkippedWithAWord) {
  ok("cp -r shots clean && echo x >shots/notes.png && echo x >shots/._000000.png && echo x >shots/log.txt");
  for (const std::string other : {"a.gtrace", "clean"}) {
    const Result result = ok("glidetrace diff-images shots " + other);
    EXPECT_EQ(result.out, "0 of 4 pictures differ\n");
    EXPECT_THAT(result.err, AllOf(HasSubstr("notes.png"), HasSubstr("._000000.png"), HasSubstr("log.txt")));
  }
}

TEST_F(Pictures, BisectNamesTheDrawThatAScreenshotLacks) {
  edit("marked.gtrace", [&](uint64_t number, const Call& call, const CallSink& write) {
    if (call.kind() == Kind::kSwap && number == 2) paint(write, 30, 20, 0x00FF00);
    write(call);
  });
  const auto found = json_of("glidetrace bisect marked.gtrace shots/000002.png", 1);
  EXPECT_EQ(found["frame"], 2);
  EXPECT_EQ(found["pixels"], 600);
  EXPECT_THAT(found["a"]["draw"]["text"].dump(), HasSubstr("grBufferClear(color = 0x0000ff00"));
}

TEST_F(Pictures, NoCommandLetsTheEscapeCodesOfANameThrough) {
  const std::string odd = "$(printf 'x\\033[31m\\r\\302\\233')";
  ok(fmt::format(
      R"(cp a.gtrace "{0}.gtrace"; glidetrace trace -o "short{0}.gtrace" -- temple 1; cp shots/000001.png "{0}.png")",
      odd));
  for (const std::string command :
       {"bisect x*.gtrace short*.gtrace", "bisect a.gtrace x*.png", "diff x*.gtrace short*.gtrace",
        "diff-images a.gtrace x*.png", "check x*.gtrace --update", "repair a.gtrace -o short*.gtrace --force"}) {
    const Result result = run("glidetrace " + command);
    EXPECT_THAT(result.out + result.err, AllOf(HasSubstr(R"(x\x1b[31m\x0d\xc2\x9b)"), Not(HasSubstr("\033"))))
        << command;
  }
}

TEST(Print, LetsNoControlCodeThroughButNewlinesTabsAndItsOwnInk) {
  testing::internal::CaptureStdout();
  print(fmt::format("{0}\033]0;title\a\t\r\n{1}é\xFF{2}{3}", std::string(40, '.'), ink::kRed, ink::kPlain,
                    std::string_view("\0", 1)));
  std::fflush(stdout);
  EXPECT_EQ(testing::internal::GetCapturedStdout(),
            std::string(40, '.') + "\\x1b]0;title\\x07\t\\x0d\n\033[31mé\\xff\033[0m\\x00");
}

}  // namespace
}  // namespace glidetrace
