#include <numeric>
#include <random>

#include "replayer/compare/align.h"
#include "replayer/output/output_file.h"
#include "replayer/output/png.h"
#include "tests/compare/temple_test.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;
using testing::Not;

size_t checked_alignment(const std::vector<uint64_t>& a, const std::vector<uint64_t>& b) {
  const std::vector<AlignedPair> pairs = align_keys(a, b);
  const auto out_of_order = [](AlignedPair x, AlignedPair y) { return x.a >= y.a || x.b >= y.b; };
  EXPECT_TRUE(std::ranges::adjacent_find(pairs, out_of_order) == pairs.end());
  EXPECT_TRUE(std::ranges::all_of(pairs, [&](AlignedPair pair) { return a.at(pair.a) == b.at(pair.b); }));
  return pairs.size();
}

TEST(Align, KeepsAllButTheEditsOfALongSequence) {
  for (const uint64_t alphabet : {4, 1000, 1'000'000'000}) {
    std::mt19937 random(1);
    std::vector<uint64_t> a(100'000);
    for (uint64_t& key : a) key = random() % alphabet;
    std::vector<uint64_t> b;
    for (size_t i = 0; i < a.size(); ++i) {
      if (i % 100 != 7) b.push_back(a[i]);
      if (i % 100 == 50) b.push_back(random() % alphabet);
    }
    EXPECT_GE(checked_alignment(a, b), 99'000U) << alphabet;
  }
}

TEST(Align, FindsItsWayAfterALongInsertion) {
  std::vector<uint64_t> a(20'000);
  std::iota(a.begin(), a.end(), 0);
  std::vector<uint64_t> b(a.begin() + 1, a.end() - 1);
  b.insert(b.begin() + 100, 5000, 15'000);
  EXPECT_EQ(checked_alignment(a, b), 19'998U);
}

TEST(Align, IsNotMisledByOneItemThatMoved) {
  std::vector<uint64_t> a(1001, 5);
  std::vector<uint64_t> b = a;
  a.front() = b.back() = 9;
  EXPECT_EQ(checked_alignment(a, b), 1000U);
}

using Diff = TempleTest;

TEST_F(Diff, PassesOverPollingUnlessAsked) {
  edit("b.gtrace", [](uint64_t, const Call& call, const CallSink& write) {
    if (call.kind() == Kind::kSwap) {
      Call poll = make_call(Api::kGlide3, Function::grTexMinAddress, {0});
      poll.answer = Answer{};
      write(poll);
      write(make_call(Api::kGlide3, Function::grFinish));
    }
    write(call);
  });
  EXPECT_EQ(ok("glidetrace diff a.gtrace b.gtrace").out, "the calls are the same\n");
  EXPECT_EQ(json_of("glidetrace diff a.gtrace b.gtrace", 0)["differences"].size(), 0U);
  EXPECT_EQ(json_of("glidetrace diff a.gtrace b.gtrace --all", 1)["summary"]["added"], 8);
}

TEST_F(Diff, MarksTheArgumentThatChangedAndCallsOfOneSide) {
  edit("b.gtrace", [](uint64_t frame, Call call, const CallSink& write) {
    if (call.kind() == Kind::kSwap && frame == 1) call.arguments[0] = 7;
    if (call.kind() == Kind::kSwap && frame == 2) write(make_call(Api::kGlide3, Function::grStipplePattern, {15}));
    if (call.kind() != Kind::kClear || frame != 3) write(call);
  });
  const Result result = run("glidetrace diff a.gtrace b.gtrace");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, testing::MatchesRegex("frame 1: 1 changed, 0 removed, 0 added\n"
                                                "~[ 0-9]+grBufferSwap.interval = 2 -> 7.\n"
                                                "frame 2: 0 changed, 0 removed, 1 added\n"
                                                "[+][ 0-9]+grStipplePattern.pattern = 0x0000000f.\n"
                                                "frame 3: 0 changed, 1 removed, 0 added\n"
                                                "-[ 0-9]+grBufferClear[^\n]*\n"
                                                "calls differ in 3 frames: 1 changed, 1 removed, 1 added\n"));
  const auto list = json_of("glidetrace diff a.gtrace b.gtrace --frames 1", 1)["differences"];
  ASSERT_EQ(list.size(), 1U);
  EXPECT_EQ(list[0]["changes"].dump(), R"([{"a":"2","b":"7","name":"interval"}])");
  EXPECT_EQ(json_of("glidetrace diff a.gtrace b.gtrace --brief", 1)["differences"].size(), 3U);
  ok("glidetrace diff a.gtrace b.gtrace --frames 0");
}

TEST_F(Diff, PairsEveryDrawOfAFrameInWhichAllVerticesMoved) {
  uint64_t moved = 0;
  edit("b.gtrace", [&](uint64_t frame, Call call, const CallSink& write) {
    Buffer words(call.vertices.words.begin(), call.vertices.words.end());
    if (frame == 2 && !words.empty()) {
      store(words.data(), -12345.5F);
      call.vertices.words = words;
      ++moved;
    }
    write(call);
  });
  const auto report = json_of("glidetrace diff a.gtrace b.gtrace", 1);
  EXPECT_EQ(report["summary"]["changed"], moved);
  EXPECT_EQ(report["differences"].size(), moved);
  EXPECT_EQ(report["differences"][0]["changes"].size(), 1U);
  EXPECT_EQ(report["differences"][0]["changes"][0]["b"], "-12345.5");
}

TEST_F(Diff, CountsTheFramesThatOneTraceLacks) {
  ok("glidetrace trace -o short.gtrace -- temple 1");
  const Result result = run("glidetrace diff short.gtrace a.gtrace");
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.out,
            "The two were not made alike:\n  program\n    A: temple 1\n    B: temple 4\na.gtrace has 3 more frames\n");
  EXPECT_EQ(json_of("glidetrace diff a.gtrace short.gtrace --frames 0-2", 1)["summary"]["frames_only_in_a"], 2);
  expect_refused("glidetrace diff a.gtrace short.gtrace --frames 9", "the longer trace has 4 frames");
  expect_refused("glidetrace diff a.gtrace none.gtrace", "none.gtrace");
}

class DiffImages : public TempleTest {
 protected:
  void write_picture(const std::string& name, Size size, Rgb first) const {
    Picture picture{size, std::vector<Rgb>(static_cast<size_t>(size.width * size.height))};
    picture.pixels[0] = first;
    write_file(at(name), encode_png(picture));
  }
};

TEST_F(DiffImages, ListsTheFramesOfTwoTracesWorstFirst) {
  for (const bool white : {false, true}) {
    edit(white ? "white.gtrace" : "black.gtrace", [&](uint64_t frame, const Call& call, const CallSink& write) {
      if (call.kind() == Kind::kSwap && frame % 2 == 1) paint(write, 10 * int(frame), 5, white ? 0xFFFFFF : 0);
      write(call);
    });
  }
  const Result result = run("glidetrace diff-images black.gtrace white.gtrace");
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.out,
            "frame 3: 150 pixels off by up to 255, from 0,0 to 29,4\n"
            "frame 1: 50 pixels off by up to 255, from 0,0 to 9,4\n"
            "2 of 4 pictures differ\n");
  EXPECT_EQ(json_of("glidetrace diff-images black.gtrace white.gtrace --allow-pixels 50", 1)["differences"].size(), 1U);
  ok("glidetrace diff-images black.gtrace white.gtrace --frames 0,2");
}

TEST_F(DiffImages, PairsATraceWithItsDumpedFramesByNumber) {
  ok("glidetrace dump-images a.gtrace -o shots/v2_");
  EXPECT_EQ(ok("glidetrace diff-images a.gtrace shots").out, "0 of 4 pictures differ\n");
  ok("rm shots/v2_000002.png");
  EXPECT_EQ(json_of("glidetrace diff-images a.gtrace shots", 1)["differences"].dump(),
            R"([{"frame":2,"kind":"only_in_a"}])");
}

TEST_F(DiffImages, ToleranceIsInclusiveAndDoesNotExcuseASize) {
  write_picture("x/p.png", {2, 2}, {10, 20, 30});
  write_picture("y/p.png", {2, 2}, {10, 28, 29});
  ok("glidetrace diff-images x y --tolerance 8");
  EXPECT_EQ(json_of("glidetrace diff-images x y --tolerance 7", 1)["differences"][0]["largest_error"], 8);
  write_picture("y/p.png", {4, 1}, {10, 20, 30});
  EXPECT_THAT(run("glidetrace diff-images x y --tolerance 255").out, HasSubstr("p.png: 2x2 in A, 4x1 in B"));
}

TEST_F(DiffImages, ReportHoldsThePicturesOfTheWorstAndKeepsNamesAsText) {
  for (const std::string name : {"<b>&\".png", "slight.png"}) write_picture("<i>/" + name, {2, 2}, {});
  write_picture("y/<b>&\".png", {2, 2}, {200, 0, 0});
  write_picture("y/slight.png", {2, 2}, {1, 0, 0});
  EXPECT_EQ(run("glidetrace diff-images '<i>' y --worst 1 -o r.html").status, 1);
  const std::string html = read_text(at("r.html"));
  EXPECT_THAT(html, testing::AllOf(Not(HasSubstr("<b>")), Not(HasSubstr("<i>")), HasSubstr("<td>slight.png</td>"),
                                   HasSubstr("<h2>&#60;b&#62;&#38;&#34;.png")));
  ok(R"sh(sed -n 's/.*alt="B" src="data:image.png;base64,\([^"]*\)".*/\1/p' r.html | base64 -d | cmp - y/\<*)sh");
}

TEST_F(DiffImages, RefusesWhatItCannotCompareOrMustNotReplace) {
  ok("mkdir x");
  expect_refused("glidetrace diff-images a.gtrace x", "has no PNG, BMP");
  write_text(at("x/0.png"), "no picture at all");
  expect_refused("glidetrace diff-images a.gtrace x", is_under_wine() ? "cannot read x\\0.png" : "cannot read x/0.png");
  write_text(at("x/00.png"), "");
  expect_refused("glidetrace diff-images a.gtrace x", "the same frame number");
  expect_refused("glidetrace diff-images a.gtrace a.gtrace --frames 9", "nothing was compared");
  expect_refused("glidetrace diff-images a.gtrace a.gtrace -o a.gtrace", "is a trace");
}

}  // namespace
}  // namespace glidetrace
