// What seeking, trim, history and the inspector rely on, and so what every Gpu has to do. It names no API.
#include <random>

#include "format/api/family.h"
#include "format/trace/trace_writer.h"
#include "replayer/analysis/history.h"
#include "replayer/reduce/excerpt.h"
#include "replayer/seek/seeker.h"
#include "tests/contracts/subjects.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

std::vector<Subject> all_subjects() {
  std::vector<Subject> all = glide_subjects();
  std::ranges::move(iris_subjects(), std::back_inserter(all));
  std::ranges::move(redline_subjects(), std::back_inserter(all));
  return all;
}

constexpr int kFrames = 6;
constexpr RasterOptions kTwoThreads{.threads = 2};

using Hashes = std::vector<uint64_t>;

// Of every surface, at the end of each frame.
Hashes play(Gpu& gpu, std::span<const OwnedCall> calls) {
  Hashes hashes;
  gpu.diagnostics().keep_out_of_log();
  for (const OwnedCall& call : calls) {
    gpu.execute(*call);
    if (!call->ends_frame) continue;
    for (const SurfaceName name :
         {SurfaceName::kFront, SurfaceName::kBack, SurfaceName::kDepth, SurfaceName::kAlpha, SurfaceName::kTexture})
      hashes.push_back(gpu.finished().surface(name).hash());
  }
  return hashes;
}

// Of the screen, at the end of each frame.
Hashes replay(const Path& trace) {
  Hashes hashes;
  Player player(trace, kTwoThreads);
  player.gpu().diagnostics().keep_out_of_log();
  while (player.step_frame() != nullptr) hashes.push_back(player.screen().hash());
  return hashes;
}

// Of all that it can recreate, but for the counters, which seeking does not keep.
size_t hash_of(const GpuState& state) {
  std::string all;
  const std::unique_ptr<GpuState> uncounted = state.copy();
  uncounted->counters = {};
  uncounted->recreate([&](const Call& call) {
    all.append(as_text(bytes_of(call.arguments)));
    for (const Bytes data : call.data) all.append(as_text(data));
  });
  return std::hash<std::string>()(all);
}

size_t count_different(const Hashes& hashes) { return std::set(hashes.begin(), hashes.end()).size(); }

class Contract : public ShellTest, public testing::WithParamInterface<Subject> {
 protected:
  // --gtest_random_seed=N gives other programs.
  static std::array<uint32_t, 4> seeds() {
    const uint32_t first = 4 * static_cast<uint32_t>(GTEST_FLAG_GET(random_seed));
    return {first, first + 1, first + 2, first + 3};
  }
  static const Header& header() { return GetParam().header; }
  static Program tame_program(uint32_t seed) { return GetParam().tame_program(header(), seed, kFrames); }

  Path write(const std::string& name, const Header& its_header,
             const std::function<void(const CallSink&)>& produce) const {
    TraceWriter writer(File::create(at(name)).value(), its_header);
    produce([&](const Call& call) { writer.write(call); });
    writer.finish();
    return at(name);
  }
  Path tame_trace(uint32_t seed) const {
    return write(std::to_string(seed), header(), [&](const CallSink& sink) {
      for (const OwnedCall& call : tame_program(seed)) sink(*call);
    });
  }
};

TEST_P(Contract, ARestoredCheckpointDrawsTheSame) {
  for (const uint32_t seed : seeds()) {
    SCOPED_TRACE(seed);
    const Program program = tame_program(seed);
    const size_t middle = program.size() / 4 + std::mt19937(seed)() % (program.size() / 4);
    const auto rest = std::span(program).subspan(middle);
    const std::unique_ptr<Gpu> gpu = make_gpu(header(), kTwoThreads);
    play(*gpu, std::span(program).first(middle));
    const std::unique_ptr<GpuState> checkpoint = gpu->finished().copy();
    const Hashes expected = play(*gpu, rest);
    const Counters counters = gpu->finished().counters;
    ASSERT_GT(count_different(expected), 1);

    gpu->restore(*checkpoint);
    EXPECT_EQ(play(*gpu, rest), expected);
    EXPECT_EQ(gpu->finished().counters, counters);
    EXPECT_EQ(play(*checkpoint->resume({.reference = true}), rest), expected);
  }
}

TEST_P(Contract, ASeekEndsAsAFullReplayDoes) {
  constexpr uint64_t kLongFrames = 26;
  constexpr uint32_t kPrograms = 32;
  int shortcuts = 0;
  int long_ways = 0;
  for (uint32_t seed = seeds()[0] * kPrograms; seed < (seeds()[0] + 1) * kPrograms; ++seed) {
    const Program program = GetParam().long_program(header(), seed, kLongFrames);
    const Path trace = write(std::to_string(seed), header(), [&](const CallSink& sink) {
      for (const OwnedCall& call : program) sink(*call);
    });
    const CacheOptions cache{.folder = seed % 4 == 0 ? std::optional(at("cache")) : std::nullopt, .spacing = 1};
    Player whole(trace, kTwoThreads);
    whole.gpu().diagnostics().keep_out_of_log();
    for (const uint64_t frame : {9, 16, 23}) {
      SCOPED_TRACE(fmt::format("seed {}, frame {}", seed, frame));
      while (whole.reader().frames_read() < frame) whole.step_frame();
      Seeker seeker(trace, kTwoThreads, cache, ignore_progress);
      const FrameStart start = seeker.reach(frame, Need::kPixels);
      ++(seeker.frames_drawn() < frame ? shortcuts : long_ways);
      ASSERT_EQ(start.call, whole.reader().calls_read());
      ASSERT_EQ(hash_of(*start.snapshot.state), hash_of(whole.gpu().finished()));
      ASSERT_EQ(start.warnings, whole.gpu().diagnostics().warnings());
      const auto rest = std::span(program).subspan(start.call);
      ASSERT_EQ(play(*start.snapshot.state->resume(kTwoThreads), rest), play(*whole.state().resume(kTwoThreads), rest));
    }
  }
  EXPECT_GT(shortcuts, 10);
  EXPECT_GT(long_ways, 10);
}

TEST_P(Contract, ACallChangesNoSlotButThoseListedForIt) {
  const Explainer& words = explainer(header().api);
  int changes = 0;
  for (const uint32_t seed : seeds()) {
    const std::unique_ptr<Gpu> gpu = make_gpu(header(), kNoDrawing);
    gpu->diagnostics().keep_out_of_log();
    std::vector<StateSlot> before, after, listed;
    words.list_slots(gpu->state(), after);
    for (const OwnedCall& call : GetParam().wild_program(header(), seed)) {
      gpu->execute(*call);
      before = after;
      words.list_slots(gpu->state(), after);
      if (!words.list_slots_set_by(*call, gpu->state(), listed)) continue;
      for (size_t i = 0; i < after.size(); ++i) {
        if (after[i] == before[i] && after[i].setter != call->signature) continue;
        ASSERT_NE(std::ranges::find(listed, after[i]), listed.end())
            << call->signature->name << " sets " << after[i].setter->name;
        ++changes;
      }
    }
  }
  EXPECT_GT(changes, 1000);
}

TEST_P(Contract, ATrimmedFrameIsExact) {
  uint64_t dropped_downloads = 0;
  for (const uint32_t seed : seeds()) {
    const Path trace = tame_trace(seed);
    const Hashes whole = replay(trace);
    ASSERT_GT(count_different(whole), 1);
    for (uint64_t frame = 0; frame < kFrames; ++frame) {
      SCOPED_TRACE(fmt::format("seed {}, frame {}", seed, frame));
      const Excerpt excerpt(trace, {frame, frame}, kTwoThreads);
      const Path part = write(fmt::format("{}-{}", seed, frame), excerpt.header(),
                              [&](const CallSink& sink) { excerpt.for_each_call(sink); });
      EXPECT_THAT(replay(part), testing::ElementsAre(whole.at(frame)));
      EXPECT_TRUE(excerpt.is_exact());
      dropped_downloads += excerpt.dropped_downloads();
    }
  }
  EXPECT_GT(dropped_downloads, 0);
}

TEST_P(Contract, AHistoryLeadsStepByStepToThePixelsValue) {
  std::vector<int> sources(static_cast<size_t>(GetParam().last_source) + 1);
  for (const uint32_t seed : seeds()) {
    const Path trace = tame_trace(seed);
    Player player(trace, kTwoThreads);
    player.gpu().diagnostics().keep_out_of_log();
    std::mt19937 random(seed);
    while (player.step_frame() != nullptr) {
      const Surface screen = player.screen();
      const Surface aux = player.state().surface(player.state().aux_holds());
      for (int i = 0; i < 24; ++i) {
        // Ever nearer to the left corners, where most of what is small lands.
        const int x = static_cast<int>(random() % (screen.size().width >> i % 6));
        const int from_edge = static_cast<int>(random() % (screen.size().height >> i % 6));
        const int y = i < 12 ? from_edge : screen.size().height - 1 - from_edge;
        SCOPED_TRACE(fmt::format("seed {}, frame {}, pixel {},{}", seed, player.reader().frame(), x, y));
        Player one_pixel(trace, kNoDrawing);
        one_pixel.gpu().diagnostics().keep_out_of_log();
        const PixelHistory history = pixel_history(one_pixel, player.reader().frame(), {x, y});
        PixelValue now = history.start;
        for (const PixelEvent& event : history.events) {
          ASSERT_EQ(event.before, now);
          now = event.after;
          ++sources.at(static_cast<size_t>(event.source));
        }
        ASSERT_EQ(now, (PixelValue{screen.at(x, y), aux.bounds().contains(x, y) ? aux.at(x, y) : 0}));
      }
    }
  }
  EXPECT_THAT(sources, testing::Each(testing::Gt(0)));
}

// Build with GLIDETRACE_SANITIZE to have each access checked as well.
TEST_P(Contract, WildCallsCrashNothingAndLeaveNothingBehind) {
  const Explainer& words = explainer(header().api);
  for (const uint32_t seed : seeds()) {
    SCOPED_TRACE(seed);
    const std::unique_ptr<Gpu> gpu = make_gpu(header(), kTwoThreads);
    const std::unique_ptr<GpuState> start = gpu->finished().copy();
    const Program tame = tame_program(seed);
    const Hashes expected = play(*gpu, tame);

    gpu->restore(*start);
    std::vector<StateSlot> slots;
    int calls = 0;
    for (const OwnedCall& call : GetParam().wild_program(header(), seed)) {
      gpu->area_changed_by(*call);
      gpu->execute(*call);
      if (++calls % 16 != 0) continue;
      const GpuState& state = gpu->finished();
      words.list_slots(state, slots);
      ASSERT_EQ(words.values(state).size(), slots.size());
      ASSERT_FALSE(words.sections(state, *call->signature).empty());
      ASSERT_LE(words.bound_textures(state).size(), words.texture_units(state).size());
    }
    gpu->restore(*start);
    EXPECT_EQ(play(*gpu, tame), expected);
  }
}

INSTANTIATE_TEST_SUITE_P(EveryGpu, Contract, testing::ValuesIn(all_subjects()), testing::PrintToStringParamName());

TEST(Contracts, EveryApiIsHeldToThem) {
  for (const Family* each : families()) {
    EXPECT_THAT(all_subjects(),
                testing::Contains(testing::Field(&Subject::header, testing::Field(&Header::api, each->api))));
  }
}

}  // namespace
}  // namespace glidetrace
