// The fast path against the reference, on every instruction set that this machine has.
#include <gtest/gtest.h>

#include <list>

#include "backend/glide/glide_gpu.h"
#include "backend/voodoo/raster/fast/fast_rasterizer.h"
#include "tests/raster/random_scene.h"

namespace glidetrace {
namespace {

constexpr int kRounds = 40;
constexpr int kStepsInRound = 5;

struct Candidate {
  Candidate(const Board& board, Kernel kernel, int threads)
      : name(fmt::format("{} on {} threads", kernel.name, threads)), gpu(Api::kGlide3, board, kNoDrawing) {
    gpu.exchange_rasterizer(std::make_unique<FastRasterizer>(kernel, threads));
  }

  std::string name;
  GlideGpu gpu;
};

testing::AssertionResult same_pixels(const Machine& found, const Machine& expected) {
  for (const BufferName name : {BufferName::kFront, BufferName::kBack, BufferName::kAux}) {
    if (found.buffers[name] == expected.buffers[name]) continue;
    const PixelBuffer& is = found.buffers[name];
    const PixelBuffer& should_be = expected.buffers[name];
    for (int y = 0; y < is.size().height; ++y) {
      for (int column = 0; column < is.stride(); ++column) {
        if (is.at(column, y) == should_be.at(column, y)) continue;
        return testing::AssertionFailure() << fmt::format("buffer {} has {:#x} for {:#x} at {},{}", int(name),
                                                          is.at(column, y), should_be.at(column, y), column, y);
      }
    }
    return testing::AssertionFailure() << "pixels beside the screen were changed";
  }
  if (found.drawn_to() == SurfaceName::kTexture &&
      found.surface(SurfaceName::kTexture) != expected.surface(SurfaceName::kTexture))
    return testing::AssertionFailure() << "the texture that is drawn to differs";
  return testing::AssertionSuccess();
}

class Differential : public testing::TestWithParam<uint32_t> {};

// --gtest_random_seed moves all the scenes on.
TEST_P(Differential, FastPathDrawsWhatTheReferenceDraws) {
  RandomScene scene(GetParam() / 2 + 1000 * static_cast<uint32_t>(GTEST_FLAG_GET(random_seed)),
                    GetParam() % 2 == 0 ? RandomScene::Generation::kEarly : RandomScene::Generation::kLater);
  GlideGpu reference(Api::kGlide3, scene.board(), {.reference = true});
  std::list<Candidate> candidates;
  for (const Kernel& kernel : available_kernels()) {
    for (const int threads : {1, 2, 5}) candidates.emplace_back(scene.board(), kernel, threads);
  }
#ifdef __aarch64__
  ASSERT_FALSE(candidates.empty()) << "every such processor has NEON";
#endif
  if (candidates.empty()) GTEST_SKIP() << "this processor has no kernel";

  scene.open([&](const Call& call) {
    reference.execute(call);
    for (Candidate& each : candidates) each.gpu.execute(call);
  });
  for (int round = 0; round < kRounds; ++round) {
    for (int step = 0; step < kStepsInRound; ++step) scene.step();
    for (Candidate& each : candidates) {
      ASSERT_TRUE(same_pixels(each.gpu.finished(), reference.finished())) << each.name << ", round " << round;
      ASSERT_EQ(each.gpu.finished().counters, reference.finished().counters) << each.name << ", round " << round;
    }
  }
  EXPECT_GT(reference.finished().counters.pixels.in, 100'000U);
}

INSTANTIATE_TEST_SUITE_P(Seeds, Differential, testing::Range(0U, 40U));

}  // namespace
}  // namespace glidetrace
