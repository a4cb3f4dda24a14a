// The inspector's logic, without a window.
#include <fmt/core.h>

#include "inspector/model/comparison.h"
#include "inspector/model/event_text.h"
#include "inspector/model/folder_listing.h"
#include "inspector/model/history_words.h"
#include "inspector/model/preferences.h"
#include "inspector/model/state_sheet.h"
#include "inspector/model/texture_pairs.h"
#include "inspector/model/vertex_table.h"
#include "inspector/model/viewport.h"
#include "replayer/output/output_file.h"
#include "tests/end_to_end/support/shell.h"
#include "tests/inspector/known_trace.h"
#include "tests/inspector/settle.h"

namespace glidetrace::inspector {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Inspecting : public ShellTest {
 protected:
  void go_to(uint64_t call) {
    trace_.go_to_call(call);
    settle(trace_);
  }

  // The first and last call of each row.
  std::vector<NumberRange> listed(const EventFilter& filter = {}, const Bookmarks& bookmarks = {}) {
    rows_.update(trace_, filter, bookmarks);
    std::vector<NumberRange> calls;
    for (const EventRow& row : rows_.rows())
      calls.push_back({trace_.frame()->calls.number(row.first), trace_.frame()->calls.number(row.last)});
    return calls;
  }

  static NumberRange only(uint64_t call) { return {call, call}; }

  KnownTrace known_{at("t")};
  KnownTrace::Frame one_ = known_.frames[1];
  NumberRange square_{one_.first_red, one_.last_red};
  Inspection trace_{at("t"), {}};
  EventRows rows_;
};

TEST_F(Inspecting, TheOverviewHasEveryFrameAndTheCallsAfterTheLast) {
  settle(trace_);
  const std::deque<FrameSummary>& frames = trace_.overview().frames();
  ASSERT_EQ(frames.size(), 4);
  EXPECT_FALSE(frames[3].shown);
  EXPECT_EQ(frames[1].thumbnail.at(20 * 80 + 20), 0xF800);
  EXPECT_THAT(trace_.overview().graph(Cost::kTriangles, 4), ElementsAre(3, 3, 3, 0));
}

TEST_F(Inspecting, TrianglesUnderOneStateFoldIntoARowThatOpens) {
  go_to(one_.clear);
  EXPECT_THAT(listed(), ElementsAre(only(one_.clear - 1), only(one_.clear), square_, only(one_.dither),
                                    only(one_.green), only(one_.swap)));
  trace_.select(rows_.step(trace_.selection(), 1));
  EXPECT_EQ(trace_.selected_calls(), square_);
  EXPECT_EQ(draw_summary(*trace_.frame(), trace_.selection()), "2 triangles");
  rows_.toggle(trace_.selection().first);
  EXPECT_EQ(listed().size(), 9);
  trace_.select(rows_.step(trace_.selection(), 1));
  EXPECT_EQ(trace_.selected_calls(), only(one_.first_red));
  EXPECT_EQ(EventText(Api::kGlide3).arguments(trace_.frame()->calls[0]), "(DISABLE)");
}

TEST_F(Inspecting, FiltersBookmarksAndSearchNarrowTheRows) {
  go_to(one_.clear);
  EXPECT_THAT(listed({.groups = {true}}), ElementsAre(only(one_.clear), square_, only(one_.green), only(one_.swap)));
  EXPECT_THAT(listed({.only_marked = true}, {one_.last_red}), ElementsAre(only(one_.last_red)));
  EXPECT_EQ(next_bookmark({3, 9}, 9), 3);
  trace_.wishes.search = "dither_2X2";
  settle(trace_);
  EXPECT_THAT(listed(), ElementsAre(only(one_.dither)));
  trace_.find_in_later_frames();
  settle(trace_);
  EXPECT_EQ(trace_.selected_calls(), only(known_.frames[2].dither));
  trace_.find_in_later_frames();
  settle(trace_);
  EXPECT_THAT(trace_.notice, HasSubstr("no later frame"));
}

TEST_F(Inspecting, SteppingByDrawsCrossesFramesAndStopsAtTheEnds) {
  go_to(one_.green);
  trace_.step_draw(false);
  EXPECT_EQ(trace_.selected_calls(), square_);
  go_to(one_.green);
  trace_.step_draw(true);
  settle(trace_);
  EXPECT_EQ(trace_.selected_calls(), only(known_.frames[2].clear));
  go_to(known_.frames[0].clear);
  trace_.step_draw(false);
  trace_.step_frame(-5);
  settle(trace_);
  EXPECT_EQ(trace_.frame()->number, 0);
  go_to(5000);
  EXPECT_THAT(trace_.notice, HasSubstr("there is no call 5000"));
}

TEST_F(Inspecting, TheHistorySaysWhyAndFollowsEdits) {
  trace_.wishes.pixel = {250, 240};
  go_to(one_.last_red);
  const PixelHistory history = trace_.history()->history;
  ASSERT_EQ(history.events.size(), 3);
  EXPECT_EQ(deciding_event(history), 1);
  EXPECT_EQ(outcome_of(history.events[2]), "rejected by the depth test");
  // w = 2 and 4 are the exponents 1 and 2, above 12 bits of mantissa.
  EXPECT_EQ(history.events[2].words.reason, "Its depth 8192 is not less than the stored 4096.");
  EXPECT_EQ(neighbouring_event(history, one_.last_red, true), one_.green);
  EXPECT_EQ(neighbouring_event(history, one_.last_red, false), one_.clear);

  trace_.toggle_selected_draw();
  settle(trace_);
  EXPECT_EQ(trace_.history()->history.end.color, 0x07E0);
  trace_.toggle_selected_draw();
  settle(trace_);
  EXPECT_EQ(trace_.history()->history.end.color, 0xF800);
}

TEST_F(Inspecting, TheSheetMarksChangesAndKnowsWhoSetEachValue) {
  go_to(one_.green);
  std::vector<std::string> titles, changed;
  for (const SheetSection& section : state_sheet(*trace_.view())) {
    titles.push_back(section.title + (section.is_active ? "" : " off"));
    for (const SheetEntry& entry : section.entries) {
      if (entry.changed)
        changed.push_back(fmt::format("{}: {} {} after {}, by {}", section.title, entry.name, entry.values[0].text,
                                      *entry.values[0].earlier, entry.origin->call));
      if (entry.name == "grDepthBufferFunction") {
        EXPECT_EQ(entry.origin->call, known_.depth_function);
      }
    }
  }
  EXPECT_THAT(titles, ElementsAre("Vertices", "TMU 1 off", "TMU 0 off", "Combine", "Chroma key off", "Fog off", "Tests",
                                  "Blend", "Output", "LFB off"));
  EXPECT_THAT(changed, ElementsAre(fmt::format("Output: grDitherMode 2x2 after DISABLE, by {}", one_.dither)));
}

TEST_F(Inspecting, TheVertexTableRunsThroughTheCallsOfADraw) {
  go_to(one_.clear);
  trace_.step_draw(true);
  settle(trace_);
  const VertexTable table(trace_.view());
  ASSERT_EQ(table.size(), 6);
  EXPECT_EQ(trace_.frame()->calls.number(table.row(4).record), one_.last_red);
  EXPECT_EQ(table.text(4, Field::kY), "300");
  EXPECT_FALSE(table.fields_read().has(Field::kS0));
  EXPECT_EQ(table.nearest({298, 303}, 5), 4);
  EXPECT_EQ(table.nearest({200, 200}, 5), std::nullopt);
  EXPECT_EQ(trace_.view()->outlines.size(), 2);
  EXPECT_EQ(trace_.view()->counters.pixels.out, 200 * 200);
}

class Comparing : public Inspecting {
 protected:
  void settle_both(Comparison& comparison) {
    for (int round = 0; round < 4; ++round) {
      settle(trace_);
      ASSERT_TRUE(eventually([&] {
        comparison.update(ShownBuffer::kDrawn);
        return !comparison.worker().is_busy();
      }));
      if (comparison.trace(1) != nullptr) settle(*comparison.trace(1));
    }
  }
};

TEST_F(Comparing, ASecondTraceFollowsByDrawsAndLeadsToTheFirstDifference) {
  const KnownTrace other(at("other"), 3, 2);
  Comparison comparison(trace_, OtherSide::of_file(at("other")), {});
  Inspection& second = *comparison.trace(1);
  go_to(known_.frames[2].green);
  settle_both(comparison);
  EXPECT_EQ(second.selected_calls(), only(other.frames[2].green));
  go_to(one_.clear);
  comparison.go_to_first_difference();
  settle_both(comparison);
  EXPECT_EQ(trace_.selected_calls(), only(known_.frames[2].green));
  EXPECT_EQ(second.selected_calls(), only(other.frames[2].green));
  EXPECT_THAT(comparison.bisection()->differing_state,
              ElementsAre(testing::FieldsAre("grDepthBufferFunction", "GR_CMP_LESS", "GR_CMP_ALWAYS")));

  comparison.leader = 1;
  second.go_to_call(other.frames[1].clear);
  settle_both(comparison);
  EXPECT_EQ(trace_.selected_calls(), only(one_.clear));
}

TEST_F(Comparing, AScreenshotLeadsToItsFrame) {
  const KnownTrace other(at("other"), 3, 2);
  ok("glidetrace dump-images t --frames 0 -o s");
  Inspection changed(at("other"), {});
  changed.go_to_frame(2);
  Comparison comparison(changed, OtherSide::of_file(at("s000000.png")), {});
  settle_both(comparison);
  EXPECT_EQ(changed.wanted_frame(), 0);
  EXPECT_EQ(comparison.outsider()->picture()->at(250, 250), 0xFF0000);
  comparison.go_to_first_difference();
  settle_both(comparison);
  EXPECT_EQ(comparison.verdict(), "No difference in 1 frame.");
}

TEST_F(Comparing, BoundTexturesArePairedByUnitAndTheirTexelsCompared) {
  const auto state_with = [&](const std::string& name, TexFormat format) {
    ScriptedTrace script(at(name));
    script.open();
    const TextureShape shape{5, 5, 0, format};
    script.download(0, shape);
    script.source(0, shape);
    script.finish();
    Player player(at(name), {});
    while (player.step() != nullptr) continue;
    return player.gpu().finished().copy();
  };
  const auto opaque = state_with("opaque", TexFormat::kRgb565), clear = state_with("clear", TexFormat::kArgb4444);
  EXPECT_EQ(pair_bound_textures(*opaque, *opaque).at(0).difference, "");
  const TexturePair pair = pair_bound_textures(*opaque, *clear).at(0);
  EXPECT_THAT(pair.difference, HasSubstr("8x8 differs in 64 texels"));
  EXPECT_THAT(pair.sides[1]->title, HasSubstr("4444"));
}

TEST_F(Inspecting, ADamagedTraceShowsWhatIsReadableAndSaysWhereItEnds) {
  write_random_trace(at("whole"), 3, 40);
  ok("head -c $(($(stat -c %s whole) / 2)) whole > cut");
  Inspection cut(at("cut"), {});
  cut.go_to_frame(kEndless);
  settle(cut);
  EXPECT_GT(cut.frame()->number, 5);
  EXPECT_EQ(cut.frame()->number + 1, cut.overview().frames().size());
  EXPECT_THAT(cut.overview().latest().ending_text, HasSubstr("cut is cut off at byte"));
}

TEST(Worker, CancelEndsAJobAndANewerJobTakesThePlaceOfOneThatWaits) {
  std::vector<std::string> delivered;
  std::atomic<bool> started = false;
  Worker worker({[] {}, [] { return false; }, [&](const std::string& text) { delivered.push_back(text); }});
  const auto endless = [&]() -> Worker::Delivery {
    for (started = true;;) worker.check();
  };
  const auto saying = [&](const char* word) {
    return [&, word] { return [&, word] { delivered.emplace_back(word); }; };
  };
  const auto finish = [&] { return eventually([&] { return worker.deliver(), !worker.is_busy(); }); };
  worker.post(Worker::Lane::kFrame, "endless", endless);
  ASSERT_TRUE(eventually([&] { return worker.slow_job() && worker.slow_job()->label == "endless"; }));
  worker.post(Worker::Lane::kView, "", saying("dropped"));
  worker.cancel();
  ASSERT_TRUE(finish());

  started = false;
  worker.post(Worker::Lane::kFrame, "", endless);
  ASSERT_TRUE(eventually([&] { return started.load(); }));
  worker.post(Worker::Lane::kView, "", saying("replaced"));
  worker.post(Worker::Lane::kView, "", saying("view"));
  worker.post(Worker::Lane::kSearch, "", []() -> Worker::Delivery { throw std::runtime_error("failure"); });
  worker.post(Worker::Lane::kFrame, "", saying("frame"));
  ASSERT_TRUE(finish());
  EXPECT_THAT(delivered, ElementsAre("frame", "view", "failure"));
}

TEST(Overview, LongTracesShareThumbnails) {
  Overview overview(0, 4);
  overview.add({std::vector<FrameSummary>(10, {.thumbnail = {1}})});
  EXPECT_EQ(overview.thumbnail_frame(7), 4);
  EXPECT_EQ(overview.thumbnail_frame(10), std::nullopt);
  EXPECT_EQ(std::ranges::count(overview.frames(), std::vector<uint16_t>{1}, &FrameSummary::thumbnail), 3);
}

TEST(Viewport, ZoomingKeepsThePixelUnderThePointer) {
  Viewport viewport;
  viewport.lay_out({640, 480}, {320, 1000});
  EXPECT_EQ(viewport.pixel_at({-160, -120}), (Pixel{0, 0}));
  EXPECT_EQ(viewport.pixel_at({0, 121}), std::nullopt);
  viewport.zoom_by(6, {50.25F, 10.25F});
  viewport.lay_out({640, 480}, {320, 1000});
  EXPECT_EQ(viewport.zoom(), 4);
  EXPECT_EQ(viewport.pixel_at({50.25F, 10.25F}), (Pixel{420, 260}));
  viewport.pan({8, 0});
  EXPECT_EQ(viewport.pixel_at({50.25F, 10.25F}), (Pixel{418, 260}));
}

using Remembering = ShellTest;

TEST_F(Remembering, PreferencesComeBackAndNonsenseInThemIsIgnored) {
  Preferences saved{.window = Size{800, 600}, .layout = {.events = 0.5F}, .text_scale = 2};
  for (const char* name : {"/a", "/b", "/a"}) saved.note_opened(name);
  saved.bookmarks_of("/b") = {4, 7};
  saved.save(at("new/p.json"));
  EXPECT_EQ(Preferences::load(at("new/p.json")), saved);
  EXPECT_THAT(saved.recent, ElementsAre("/a", "/b"));
  for (const char* text :
       {"", "[1", "3", R"({"window": [5, 5], "recent": 7, "events": "wide", "bookmarks": {"a": ["b"]}})"}) {
    write_text(at("p.json"), text);
    EXPECT_EQ(Preferences::load(at("p.json")), Preferences()) << text;
  }
}

TEST_F(Remembering, TheDialogListsFoldersFirstAndOnlyTraces) {
  ok("mkdir -p d/zoo d/.hidden && touch d/B.GTRACE d/a.gtrace d/notes.txt");
  std::vector<std::string> names;
  for (const FolderEntry& entry : list_folder(at("d"), is_trace_name)) names.push_back(to_utf8(entry.name));
  EXPECT_THAT(names, ElementsAre("..", "zoo", "a.gtrace", "B.GTRACE"));
  EXPECT_EQ(resolve_name("/a/b", ".."), "/a");
  EXPECT_EQ(resolve_name("/a/b", "/c/d"), "/c/d");
}

}  // namespace
}  // namespace glidetrace::inspector
