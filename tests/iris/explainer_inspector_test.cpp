#include "inspector/model/event_rows.h"
#include "inspector/model/event_text.h"
#include "inspector/model/state_sheet.h"
#include "inspector/model/vertex_table.h"
#include "tests/inspector/settle.h"
#include "tests/iris/explainer_trace.h"

namespace glidetrace::iris {
namespace {

using namespace inspector;

// Object 1 draws a square, and plays object 2, which moves on and draws a triangle in the old style.
class IrisInspector : public ExplainedTrace {
 protected:
  using Ranges = std::vector<NumberRange>;

  IrisInspector() {
    open_window(cmode);
    add(swapbuffers);
    make_object(3, [&] { stored_ = {add(color, {1}), add(rectf, {0.0F, 0.0F, 5.0F, 5.0F})}; });
    add(mapcolor, {1, 10, 20, 30});
    add(color, {1});
    outer_.first = play_object(1, [&] {
      square_.last = square(10, 10, 20);
      inner_.first = play_object(2, [&] {
        add(translate, {50.0F, 0.0F, 0.0F});
        triangle_.first = add(pmv2i, {0, 0});
        add(pdr2i, {20, 0});
        add(color, {2});
        add(pdr2i, {0, 30});
        outer_.last = inner_.last = triangle_.last = add(pclos);
      });
    });
    square_.first = outer_.first + 1;
    swap_ = add(swapbuffers);
    trace_.emplace(written(), InspectionOptions());
    go_to(swap_);
  }

  void go_to(uint64_t call) {
    trace_->go_to_call(call);
    settle(*trace_);
  }
  RecordRange records(NumberRange calls) {
    return {trace_->frame()->calls.record_of(calls.first), trace_->frame()->calls.record_of(calls.last)};
  }
  void select(NumberRange calls) {
    trace_->select(records(calls));
    settle(*trace_);
  }

  // The calls of the rows that have several.
  Ranges folds() {
    rows_.update(*trace_, {}, {});
    Ranges calls;
    for (const EventRow& row : rows_.rows()) {
      if (row.last > row.first)
        calls.push_back({trace_->frame()->calls.number(row.first), trace_->frame()->calls.number(row.last)});
    }
    return calls;
  }

  Color drawn_at(int x, int y) {
    const FrameView& view = *trace_->view();
    Color shown = view.after.state->surface(view.drawn).color_at(x, kSide - 1 - y);
    shown.a = 0;
    return shown;
  }

  NumberRange stored_, outer_, inner_, square_, triangle_;
  uint64_t swap_ = 0;
  std::optional<Inspection> trace_;
  EventRows rows_;
};

TEST_F(IrisInspector, ObjectsFoldWithinEachOther) {
  EXPECT_EQ(folds(), (Ranges{stored_, outer_}));
  rows_.toggle(records(outer_).first);
  EXPECT_EQ(folds(), (Ranges{stored_, outer_, square_, inner_}));
  EXPECT_EQ(rows_.step(records(outer_), 1), records(square_));
  EXPECT_EQ(rows_.toggle(records(outer_).first), records(outer_));
  EXPECT_EQ(folds(), (Ranges{stored_, outer_}));
}

TEST_F(IrisInspector, ACallWithinObjectsIsRevealedAndIndented) {
  folds();
  go_to(triangle_.last);
  rows_.reveal(trace_->selection());
  EXPECT_EQ(folds(), (Ranges{stored_, outer_, square_, inner_, triangle_}));
  EXPECT_EQ(rows_.rows()[rows_.row_of(trace_->selection()).value()].level, 3);
}

TEST_F(IrisInspector, TrianglesAreCountedForPrimitivesAndObjectsButNotForStoredCalls) {
  EXPECT_EQ(trace_->frame()->draws.size(), 2);
  EXPECT_EQ(draw_summary(*trace_->frame(), records(square_)), "2 triangles");
  EXPECT_EQ(draw_summary(*trace_->frame(), records(outer_)), "3 triangles");
}

TEST_F(IrisInspector, AnObjectCanBeSwitchedOff) {
  go_to(outer_.first);
  EXPECT_EQ(trace_->selected_calls(), outer_);
  EXPECT_EQ(drawn_at(15, 20), (Color{10, 20, 30}));
  trace_->toggle_selected_draw();
  settle(*trace_);
  EXPECT_EQ(drawn_at(15, 20), Color());
}

TEST_F(IrisInspector, VerticesAreMarkedWhereTheMatricesPutThem) {
  select(square_);
  EXPECT_EQ(VertexTable(trace_->view()).nearest({30.5F, 69.5F}, 0.1F), 2);
  select(triangle_);
  const VertexTable table(trace_->view());
  ASSERT_EQ(table.size(), 3);
  EXPECT_EQ(table.text(2, Field::kY), "30");
  EXPECT_EQ(table.name_of(2, Field::kY), "y");
  EXPECT_EQ(table.nearest({70.5F, 99.5F}, 0.1F), 1);
}

TEST_F(IrisInspector, TheStateSheetHasMatricesAsLinesAndTheMapAsColours) {
  std::map<std::string, SheetEntry> entries;
  for (const SheetSection& section : state_sheet(*trace_->view())) {
    for (const SheetEntry& entry : section.entries) entries[entry.name] = entry;
  }
  EXPECT_EQ(entries["ModelView matrix"].lines.size(), 4);
  EXPECT_EQ(entries["ModelView matrix"].origin.value().call, inner_.first + 1);
  EXPECT_EQ(entries["colour map"].colors.at(1), (Color{10, 20, 30, 255}));
  EXPECT_EQ(entries["zfunction"].values.at(0).text, "LEQUAL");
}

}  // namespace
}  // namespace glidetrace::iris
