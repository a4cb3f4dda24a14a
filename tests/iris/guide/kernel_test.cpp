// The fast span kernels against the reference.
#include "tests/iris/guide/scene.h"
#include "tests/iris/random_programs.h"

namespace glidetrace::iris::guide {
namespace {

TEST(IrisKernels, DrawWhatTheReferenceDraws) {
  const Header header = small_screen_header();
  for (uint32_t seed = 0; seed < 24; ++seed) {
    IrisGpu fast(Board::decode(header.board), {}), reference(Board::decode(header.board), {.reference = true});
    for (IrisGpu* gpu : {&fast, &reference}) gpu->diagnostics().keep_out_of_log();
    size_t number = 0;
    for (const OwnedCall& call : seed < 22 ? tame_program(header, seed, 4) : wild_program(header, seed)) {
      ++number;
      const Answer answer = fast.execute(*call);
      ASSERT_TRUE(same_bytes(answer.output, reference.execute(*call).output));
      const Window* drawn = fast.finished().window();
      if (!glidetrace::draws(*call) || drawn == nullptr) continue;
      const Window& expected = *reference.finished().window();
      bool is_same = drawn->depth.pixels == expected.depth.pixels;
      for (size_t i = 0; i < 2 * kLayersWithPlanes; ++i) {
        is_same &= drawn->layers[i / 2].buffers[i % 2].pixels == expected.layers[i / 2].buffers[i % 2].pixels;
      }
      ASSERT_TRUE(is_same) << "seed " << seed << ", call " << number << ", " << call->signature->name;
    }
    EXPECT_EQ(fast.finished().counters, reference.finished().counters) << "seed " << seed;
  }
}

}  // namespace
}  // namespace glidetrace::iris::guide
