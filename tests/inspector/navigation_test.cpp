// Moving about, folding, and the list of textures, without a window.
#include "inspector/model/errand.h"
#include "inspector/model/event_rows.h"
#include "inspector/model/event_text.h"
#include "inspector/model/texture_list.h"
#include "tests/end_to_end/support/scripted_trace.h"
#include "tests/inspector/settle.h"

namespace glidetrace::inspector {
namespace {

using testing::ElementsAre;
using Navigating = ShellTest;

TEST(Trail, BackTakesARunOfStepsAsOneAndAJumpEndsTheWayForward) {
  Trail trail;
  trail.visit({0}, false);
  for (uint64_t frame = 1; frame <= 3; ++frame) trail.visit({frame}, true);
  trail.visit({9}, false);
  EXPECT_EQ(trail.move(false), Trail::Place{3});
  EXPECT_EQ(trail.move(false), Trail::Place{0});
  EXPECT_EQ(trail.move(false), std::nullopt);
  EXPECT_EQ(trail.move(true), Trail::Place{3});
  trail.visit({5}, true);
  EXPECT_EQ(trail.move(true), std::nullopt);
  EXPECT_EQ(trail.move(false), Trail::Place{3});
}

TEST(Typing, NumbersMayBeGroupedAndArgumentsQuoted) {
  for (const char* text : {"2134", "2,134", " 2 134 ", "2.134"}) EXPECT_EQ(parse_grouped_number(text), 2134) << text;
  for (const char* text : {"21,34", "", "x"}) EXPECT_EQ(parse_grouped_number(text), std::nullopt) << text;
  EXPECT_THAT(typed_arguments(R"( -a "my maps\e1" c:\x)"), ElementsAre("-a", R"(my maps\e1)", R"(c:\x)"));
}

TEST_F(Navigating, PollingIsOneRowWhateverItsAnswers) {
  ScriptedTrace script(at("t"));
  const uint64_t first = script.open() + 1;
  for (uint32_t i = 0; i < 100; ++i) {
    Call poll = make_call(Api::kGlide3, Function::grTexMinAddress, {0});
    poll.answer = Answer{i / 10 % 2};
    script.add(poll);
  }
  script.add(Function::grBufferSwap, {0});
  script.finish();
  Inspection trace(at("t"), {});
  trace.go_to_frame(0);
  settle(trace);
  EventRows rows;
  rows.update(trace, {}, {});
  ASSERT_EQ(rows.rows().size(), first + 2);
  EXPECT_EQ(call_count(*trace.frame(), rows.rows()[first].records()), 100);
  rows.toggle(first);
  EXPECT_EQ(rows.rows().size(), first + 2 + 10);
}

TEST_F(Navigating, DrawsAreGroupedFilteredAndColouredByCaller) {
  ok("glidetrace trace -o t -- callers");
  Inspection trace(at("t"), {});
  trace.wishes.overlay = Overlay::kCaller;
  trace.go_to_frame(1);
  settle(trace);
  const std::vector<CallerGroup>& groups = trace.frame()->callers;
  ASSERT_EQ(groups.size(), 3);
  EXPECT_EQ(groups[1].triangles, 1);
  EXPECT_EQ(groups[2].triangles, 2);
  EXPECT_EQ(trace.view()->overlay.entry(12, 12), 2);
  EXPECT_EQ(trace.view()->overlay.entry(28, 28), 3);
  EventRows rows;
  rows.update(trace, {.caller = share(groups[2].caller)}, {});
  EXPECT_EQ(rows.rows().size(), 2);
  EXPECT_GE(cost_of(trace.overview().frames()[1].work, Cost::kTime), 50000);
}

TEST_F(Navigating, TexturesAreFilteredAndSortedBehindTheBoundOne) {
  ScriptedTrace script(at("t"));
  script.open();
  script.download(0, {6, 6, 0, TexFormat::kRgb565});
  script.download(0x1000, {4, 4, 0, TexFormat::kArgb4444});
  script.download(0x2000, {5, 5, 0, TexFormat::kRgb565});
  script.source(0x2000, {5, 5, 0, TexFormat::kRgb565});
  const uint64_t draw = script.draw_triangle();
  script.finish();
  Inspection trace(at("t"), {});
  trace.go_to_call(draw);
  settle(trace);
  const std::vector<ListedTexture> all = list_textures(*trace.view());
  const auto widths = [&](const TextureFilter& filter) {
    std::vector<int> found;
    for (const ListedTexture* each : filtered(all, filter)) found.push_back(each->texture.levels[0].size.width);
    return found;
  };
  EXPECT_THAT(widths({}), ElementsAre(8, 4, 16, 8));
  EXPECT_THAT(widths({.order = TextureOrder::kSize}), ElementsAre(8, 16, 8, 4));
  EXPECT_THAT(widths({.words = "rgb_565 4X4"}), ElementsAre(4));
  EXPECT_THAT(widths({.only_used = true}), ElementsAre(8, 8));
}

TEST(TextureLooks, OneChannelIsGreyAndARangeStretchesColours) {
  TextureImage image{{1, 1}};
  image.add({10, 20, 30, 40});
  const auto shown = [&](const TextureLook& look) {
    const Color color = looked_at(image, look).at(0, 0);
    return std::array{color.r, color.g, color.b, color.a};
  };
  EXPECT_THAT(shown({}), ElementsAre(10, 20, 30, 40));
  EXPECT_THAT(shown({{false, false, false, true}}), ElementsAre(40, 40, 40, 255));
  EXPECT_THAT(shown({{true, false, true, false}}), ElementsAre(10, 0, 30, 255));
  EXPECT_EQ(automatic_range(image, {}), (ValueRange{10, 30}));
  EXPECT_THAT(shown({.range = {10, 30}}), ElementsAre(0, 127, 255, 40));
}

}  // namespace
}  // namespace glidetrace::inspector
