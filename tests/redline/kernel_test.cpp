// The vector kernels and the threads against the reference.
#include <gtest/gtest.h>

#include "backend/verite/verite_gpu.h"
#include "tests/redline/random_programs.h"

namespace glidetrace::redline {
namespace {

// It draws each figure again, with every kernel, on copies of the memory.
class KernelJudge final : public Watcher {
 public:
  explicit KernelJudge(VeriteGpu& gpu) : gpu_(gpu) {}

  void see(const WatchedTriangle& triangle) override {
    Pipeline pipeline = derive_pipeline(gpu_.finished(), Style::kWhole);
    std::array<Corner, 3> corners;
    for (size_t i = 0; i < corners.size(); ++i) {
      corners[i].at = {int32_t(triangle.position(i).x * scan::kOne), int32_t(triangle.position(i).y * scan::kOne)};
      std::copy_n(triangle.attributes(i).begin(), kValueCount, corners[i].values.begin());
    }
    const Figure figure = Figure::triangle(corners[0], corners[1], corners[2], pipeline.clip);
    if (!suits_vectors(pipeline, figure)) return;
    std::optional<std::pair<Buffer, PixelCounts>> expected;
    for (const InstructionSet set :
         {InstructionSet::kScalar, InstructionSet::kSse4, InstructionSet::kAvx2, InstructionSet::kAvx512}) {
      std::pair drawn(gpu_.state().memory, PixelCounts());
      pipeline.memory = drawn.first;
      draw_rows(vector_kernel(set), pipeline, figure, 0, kMaxScreenSide, drawn.second);
      if (!expected) expected = drawn;
      ASSERT_TRUE(drawn == expected) << "instruction set " << int(set);
      pixels += drawn.second.out;
    }
  }

  uint64_t pixels = 0;

 private:
  VeriteGpu& gpu_;
};

TEST(VeriteKernels, DrawWhatTheReferenceDoesOnEveryInstructionSet) {
  ASSERT_NE(vector_kernel(InstructionSet::kAvx512), draw_pixel_by_pixel);
  for (uint32_t seed = 0; seed < 12; ++seed) {
    VeriteGpu gpu(Board::decode(small_v2000_header().board), {.threads = 1});
    gpu.diagnostics().keep_out_of_log();
    KernelJudge judge(gpu);
    const Watching watching(gpu, judge);
    for (const OwnedCall& call : tame_program(small_v2000_header(), seed + 12 * GTEST_FLAG_GET(random_seed), 6))
      gpu.execute(*call);
    EXPECT_GT(judge.pixels, 20000) << seed;
  }
}

// Wild programs draw into their own textures and depths, too.
TEST(VeriteKernels, LeaveTheMemoryAsTheReferenceDoesOnAnyThreads) {
  const Header header = small_v2000_header();
  for (uint32_t seed = 0; seed < 40; ++seed) {
    VeriteGpu reference(Board::decode(header.board), {.reference = true}),
        fast(Board::decode(header.board), {.threads = 3});
    for (VeriteGpu* gpu : {&reference, &fast}) {
      gpu->diagnostics().keep_out_of_log();
      for (const OwnedCall& call : seed % 2 == 0 ? tame_program(header, seed, 8) : wild_program(header, seed))
        gpu->execute(*call);
    }
    ASSERT_TRUE(fast.finished().memory == reference.finished().memory) << seed;
    ASSERT_EQ(fast.state().counters, reference.state().counters) << seed;
  }
}

TEST(VeriteMemory, ABufferBeyondItHasNoBytesAndNoPlace) {
  const Buffer memory(64);
  const Plane beyond = Plane{1000, 8, {4, 4}}.within(64);
  EXPECT_EQ(beyond.size, Size());
  EXPECT_EQ(bytes_in(Bytes(memory), beyond.block().range()).data(), nullptr);
}

}  // namespace
}  // namespace glidetrace::redline
