// Records each scene and habit as a user would, replays it, and judges the last picture.
#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <sstream>

#include "tests/conformance/frame.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace::conformance {
namespace {

class Replaying : public ShellTest {
 protected:
  Result record(const std::string& command) const { return run("glidetrace trace -o t.gtrace -- " + command); }

  Frame last_frame() const {
    ok("glidetrace dump-images t.gtrace -o frames/");
    return read_last_frame(at("frames"));
  }
};

// GoogleTest takes no hyphen.
constexpr auto kCaseName = [](const auto& each) {
  std::string name = each.param.name;
  std::ranges::replace(name, '-', '_');
  return name;
};

struct Scene {
  std::string api;
  std::string name;
  Path reference;
};

std::ostream& operator<<(std::ostream& out, const Scene& scene) { return out << scene.name; }

// One for each reference frame.
std::vector<Scene> scenes_of(const std::string& api) {
  std::vector<Scene> scenes;
  for (const Path& folder : {Path(REFERENCE_FOLDER) / api, Path(REFERENCE_FOLDER) / "both"}) {
    for (const auto& entry : std::filesystem::directory_iterator(folder))
      scenes.push_back({api, to_utf8(entry.path().stem()), entry.path()});
  }
  std::ranges::sort(scenes, {}, &Scene::name);
  return scenes;
}

class Scenes : public Replaying, public testing::WithParamInterface<Scene> {};

TEST_P(Scenes, ReplayAsTheyWereReadBackAndAsTheEmulatorsDrawThem) {
  const Scene& scene = GetParam();
  const Path comparison = Path(FAILURE_FOLDER) / scene.api / scene.reference.filename();
  std::filesystem::remove(comparison);

  const Result result = record(fmt::format("{}_scenes {}", scene.api, scene.name));
  ASSERT_EQ(result.status, 0) << result.err;
  const Frame frame = last_frame();
  EXPECT_TRUE(frame == read_raw_frame(at("read_back.565"))) << "the replay differs from what the program read back";

  const Frame reference = read_frame(scene.reference);
  const Agreement agreement = judge(frame, reference);
  fmt::print("{}/{}: {:.2f}% identical, {:.2f}% close\n", scene.api, scene.name, 100 * agreement.identical_share,
             100 * agreement.close_share);
  for (const std::string& fault : agreement.faults) ADD_FAILURE() << fault;
  if (HasFailure()) {
    write_comparison(comparison, frame, reference);
    fmt::print("The replay, the reference and their difference are in {}\n", to_utf8(comparison));
  }
}

INSTANTIATE_TEST_SUITE_P(Glide2, Scenes, testing::ValuesIn(scenes_of("glide2")), kCaseName);
INSTANTIATE_TEST_SUITE_P(Glide3, Scenes, testing::ValuesIn(scenes_of("glide3")), kCaseName);

struct Habit {
  const char* name;
  int status = 0;
};

std::ostream& operator<<(std::ostream& out, const Habit& habit) { return out << habit.name; }

constexpr auto kHabits = std::to_array<Habit>({
    {"snap-bias"},
    {"sparse-indices"},
    {"short-vertex"},
    {"palette-reaches-both-tmus"},
    {"lock-across-swaps"},
    {"write-after-unlock"},
    {"fixed-stride"},
    {"every-color-value"},
    {"fresh-reads"},
    {"video-without-swap"},
    {"saved-read-pointer"},
    {"lfb-555-over-dark"},
    {"read-after-close"},
    {"cockpit-depth"},
    {"open-twice"},
    {"polling"},
    {"other-thread"},
    {"dies-of-sigsegv", 128 + SIGSEGV},
    {"dies-of-sigkill", 128 + SIGKILL},
});

class TitleHabits : public Replaying, public testing::WithParamInterface<Habit> {};

TEST_P(TitleHabits, LeaveThePixelsThatTheTitleExpects) {
  const Result result = record(fmt::format("glide2_habits {}", GetParam().name));
  ASSERT_EQ(result.status, GetParam().status) << result.err;
  const Frame frame = last_frame();

  std::istringstream lines(result.out);
  int checked = 0;
  for (int x = 0, y = 0, expected = 0; lines >> x >> y >> expected; ++checked) {
    const uint16_t shown = frame.at(y * kWidth + x);
    if (shown != expected) FAIL() << fmt::format("pixel ({}, {}) is {:#06x}, not {:#06x}", x, y, shown, expected);
  }
  EXPECT_GT(checked, 0);
  EXPECT_EQ(checked, std::ranges::count(result.out, '\n'));
}

INSTANTIATE_TEST_SUITE_P(Glide2, TitleHabits, testing::ValuesIn(kHabits), kCaseName);

}  // namespace
}  // namespace glidetrace::conformance
