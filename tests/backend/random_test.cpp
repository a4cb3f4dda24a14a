// What has to hold whatever the calls are. Build with GLIDETRACE_SANITIZE to have each access checked as well.
#include <gtest/gtest.h>

#include "backend/glide/calls/mipmap_manager.h"
#include "backend/glide/recreate.h"
#include "tests/backend/random_calls.h"

namespace glidetrace {
namespace {

using enum Function;

const Board kThreeTmus{.tmu_count = 3};

bool same_buffers(const Machine& a, const Machine& b) {
  if (a.buffers.color_count() != b.buffers.color_count()) return false;
  for (size_t i = 0; i < a.buffers.color_count(); ++i) {
    if (a.buffers.color(i) != b.buffers.color(i)) return false;
  }
  return a.buffers[BufferName::kAux] == b.buffers[BufferName::kAux];
}

void expect_same_textures(const Machine& a, const Machine& b) {
  for (size_t tmu = 0; tmu < a.tmus.size(); ++tmu) {
    Buffer first(a.board.tmu_bytes);
    Buffer second(a.board.tmu_bytes);
    a.tmus[tmu].memory.read(0, first);
    b.tmus[tmu].memory.read(0, second);
    EXPECT_TRUE(same_bytes(first, second)) << "the memory of TMU " << tmu;
    EXPECT_TRUE(a.tmus[tmu].palette == b.tmus[tmu].palette) << "the palette of TMU " << tmu;
    EXPECT_TRUE(a.tmus[tmu].ncc_colors == b.tmus[tmu].ncc_colors) << "the NCC tables of TMU " << tmu;
  }
  for (const auto& [id, mipmap] : a.manager.mipmaps) {
    Buffer first;
    Buffer second;
    describe_mipmap(a, id, first);
    describe_mipmap(b, id, second);
    EXPECT_TRUE(same_bytes(first, second)) << "mipmap " << id;
  }
}

class RandomTest : public testing::TestWithParam<std::tuple<Api, uint32_t>> {
 protected:
  static Api api() { return std::get<0>(GetParam()); }
  // --gtest_random_seed=N gives other calls.
  static uint32_t seed() { return std::get<1>(GetParam()) + 4 * static_cast<uint32_t>(GTEST_FLAG_GET(random_seed)); }
  static Board board() { return seed() % 4 == 0 ? Board::parse("voodoo1") : kThreeTmus; }
  static Call open_window() {
    return make_call(api(), grSstWinOpen, {0, 0, 0, seed() % 4, seed() % 2, 2 + seed() % 2, 1});
  }

  const std::vector<const Signature*> draws_ =
      entry_points(api(), [](const Signature& each) { return each.kind == Kind::kDraw; });
};

TEST_P(RandomTest, WildCallsGiveTheSameAnswersAndPixelsOnBothRasterizers) {
  GlideGpu reference(api(), board(), {.reference = true});
  reference.diagnostics().keep_out_of_log();
  GlideGpu fast(api(), board(), {.threads = 2});
  fast.diagnostics().keep_out_of_log();
  RandomCalls random(reference, seed(), 4 + 8 * (seed() % 4));
  const auto make_on_both = [&](Call call) {
    if (call.kind() == Kind::kDraw) reference.reach(call);
    Call other = call;
    const Answer expected = reference.execute(call);
    other.answer = fast.execute(other);
    call.answer = expected;
    ASSERT_TRUE(same_answer(call, other)) << call.signature->name;
    if (call.kind() == Kind::kDraw) {
      ASSERT_TRUE(same_buffers(reference.finished(), fast.finished())) << call.signature->name;
    }
  };
  // Each entry point before there is a window, and again and again with one.
  const auto all = entry_points(api(), [](const Signature&) { return true; });
  for (const Signature* signature : all) {
    if (function_of(*signature) != grSstWinOpen) make_on_both(*random.make(*signature));
  }
  EXPECT_EQ(reference.finished().counters, Counters());
  make_on_both(make_call(api(), grSstVidMode));
  uint64_t most_pixels = 0;
  for (size_t i = 0; i < 20 * all.size() && !HasFailure(); ++i) {
    if (!reference.state().open || reference.state().buffers.size().width > 640) make_on_both(open_window());
    make_on_both(*random.make(i % 2 == 0 ? *all[i / 2 % all.size()] : random.pick(i % 16 == 1 ? draws_ : all)));
    most_pixels = std::max(most_pixels, reference.state().counters.pixels.in);
  }
  EXPECT_GT(most_pixels, 10000U);
}

TEST_P(RandomTest, RecreatedMachineGoesOnDrawingTheSame) {
  GlideGpu original(api(), board(), {.threads = 1});
  original.diagnostics().keep_out_of_log();
  RandomCalls random(original, seed(), 0);
  // Two things are not recreated: a strip in the middle, and what the colour iterators were last left with.
  const auto calls = entry_points(api(), [](const Signature& each) {
    const bool changes_machine = each.kind != Kind::kControl && each.kind < Kind::kQuery;
    return (changes_machine || function_of(each) == grSstVidMode) && function_of(each) != grAlphaControlsITRGBLighting;
  });
  original.execute(make_call(api(), grGlideInit));
  original.execute(open_window());
  for (int round = 0; round < 8; ++round) {
    for (int i = 0; i < 300; ++i) original.execute(*random.make(random.pick(calls)));
    if (api() == Api::kGlide3) original.execute(make_call(api(), grDrawVertexArray, {Primitive::kTriangleStrip, 0}));

    GlideGpu copy(api(), board(), {.threads = 1});
    copy.diagnostics().keep_out_of_log();
    recreate_machine(original.finished(), [&](const Call& call) { copy.execute(call); });
    ASSERT_TRUE(same_buffers(original.finished(), copy.finished())) << "round " << round;
    expect_same_textures(original.state(), copy.state());
    EXPECT_EQ(copy.state().locks, original.state().locks);
    for (int i = 0; i < 200; ++i) {
      const OwnedCall call = random.make(random.pick(i % 4 == 0 ? draws_ : calls));
      original.execute(*call);
      copy.execute(*call);
      ASSERT_TRUE(same_buffers(original.finished(), copy.finished()))
          << "round " << round << ", call " << i << ": " << call->signature->name;
    }
  }
}

TEST_P(RandomTest, SavedStateBringsBackAllThatWasSet) {
  GlideGpu gpu(api(), kThreeTmus, {.threads = 1});
  gpu.diagnostics().keep_out_of_log();
  RandomCalls random(gpu, seed(), 0);
  const auto setters = entry_points(api(), [](const Signature& each) { return each.kind == Kind::kState; });
  const auto change_state = [&] {
    for (int i = 0; i < 300; ++i) gpu.execute(*random.make(random.pick(setters)));
  };
  const auto state_as_calls = [&] {
    std::vector<std::array<uint32_t, kMaxArguments>> calls;
    recreate_state(gpu.state(), gpu.state().state, [&](const Call& call) { calls.push_back(call.arguments); });
    return calls;
  };
  gpu.execute(open_window());
  change_state();
  const auto before = state_as_calls();
  const Bytes output = gpu.execute(make_call(api(), grGlideGetState)).output;
  const Buffer saved(output.begin(), output.end());
  change_state();
  ASSERT_NE(state_as_calls(), before);
  gpu.execute(make_call(api(), grGlideSetState, {}, saved));
  EXPECT_EQ(state_as_calls(), before);
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomTest,
                         testing::Combine(testing::Values(Api::kGlide2, Api::kGlide3), testing::Range(0U, 4U)),
                         [](const auto& test) {
                           return fmt::format("Glide{}Seed{}", int(std::get<0>(test.param)), std::get<1>(test.param));
                         });

}  // namespace
}  // namespace glidetrace
