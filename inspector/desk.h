// The panels of one open trace, in their panes.
#pragma once

#include "inspector/model/preferences.h"
#include "inspector/panels/callers_panel.h"
#include "inspector/panels/compare_panel.h"
#include "inspector/panels/events_panel.h"
#include "inspector/panels/frame_buffer_panel.h"
#include "inspector/panels/geometry_panel.h"
#include "inspector/panels/history_panel.h"
#include "inspector/panels/state_panel.h"
#include "inspector/panels/textures_panel.h"
#include "inspector/panels/timeline_panel.h"
#include "inspector/panels/vertices_panel.h"
#include "inspector/ui/panes.h"

namespace glidetrace::inspector {

class Desk {
 public:
  // These two throw Error if the trace cannot be opened.
  Desk(const Path& path, const InspectionOptions& options, Layout& layout, Bookmarks& bookmarks,
       std::function<void(Action)> ask);
  void compare_with(const OtherSide& other, Bookmarks& its_bookmarks, const Criteria& criteria);

  // The one that the panels show: the first, unless a second one leads.
  Inspection& trace() const { return seat().context.trace; }
  // Takes in what has been replayed, and asks for more.
  void update();
  void handle(Action action);
  void draw(Pane area);

  std::string title() const;
  // While it plays.
  std::optional<double> seconds_to_next_frame() const;
  struct SavedPicture {
    const char* noun;
    Buffer png;
  };
  // That of the panel in the middle, if it shows one.
  std::optional<SavedPicture> picture() const;
  // The same trace as it is on the disk now, at the same place. Edits stay if it is the same recording. Throws Error.
  std::unique_ptr<Desk> reloaded() const;

 private:
  using Clock = std::chrono::steady_clock;

  // The panels that remember something of one trace.
  struct Seat {
    explicit Seat(PanelContext its_context) : context(std::move(its_context)), events(context.trace.header().api) {}

    PanelContext context;
    TimelinePanel timeline;
    EventsPanel events;
    TexturesPanel textures;
  };

  Seat& seat() const { return *seats_[seats_[1] ? comparison_->leader : 0]; }
  bool is_ready() const { return trace().view() != nullptr; }
  bool has_caught_up() const { return is_ready() && trace().view()->request.frame->number == trace().wanted_frame(); }
  void play_on();
  void handle_at_frame(Action action);
  bool handle_layout(Action action);
  void follow_history(bool forward);
  void draw_picture_pane();
  void draw_details_pane();
  void draw_lists_pane();

  InspectionOptions options_;
  Layout& layout_;
  Panes panes_{};
  Prompt prompt_;
  Inspection first_;
  std::unique_ptr<Comparison> comparison_;
  std::array<std::unique_ptr<Seat>, 2> seats_;
  bool is_playing_ = false;
  Clock::time_point next_frame_at_;

  Action picture_tab_ = Action::kFrameBufferTab;
  Action details_tab_ = Action::kStateTab;
  Action lists_tab_ = Action::kVerticesTab;
  FrameBufferPanel frame_buffer_;
  GeometryPanel geometry_;
  ComparePanel compare_;
  StatePanel state_;
  HistoryPanel history_;
  VerticesPanel vertices_;
  CallersPanel callers_;
};

}  // namespace glidetrace::inspector
