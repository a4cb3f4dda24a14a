// One open trace: where the user is in it, what they want to see there, and the answers that have come.
#pragma once

#include "inspector/model/overview.h"
#include "inspector/model/trail.h"
#include "inspector/model/worker.h"
#include "replayer/frame/free_camera.h"
#include "replayer/symbols/caller_names.h"

namespace glidetrace::inspector {

struct InspectionOptions {
  RasterOptions raster;
  size_t checkpoint_budget = Checkpoints::kDefaultBudget;
  size_t most_thumbnails = 12000;
  std::function<void()> wake = [] {};  // is called, on another thread, when update() has something to do
};

class Inspection {
 public:
  // Change these freely: update() asks for what they need.
  struct Wishes {
    Overlay overlay = Overlay::kNone;
    Edits edits;
    bool finishes = false;
    std::optional<Pixel> pixel;
    bool pixel_is_in_texture = false;  // that the selected draw goes to
    std::string search;
    std::optional<Camera> camera;
    bool camera_wireframe = false;
  };

  struct HistoryAnswer {
    Pixel pixel;
    uint64_t frame;
    PixelHistory history;
  };

  struct SearchAnswer {
    std::shared_ptr<const RecordedFrame> frame;
    std::vector<size_t> records;
  };

  // Shows nothing until it is told where to go. Throws Error if the trace cannot be opened.
  Inspection(const Path& trace, InspectionOptions options);

  // Takes in answers, and sends out questions.
  void update();

  const Path& path() const { return path_; }
  const Header& header() const { return header_; }
  const Fate& fate() const { return fate_; }
  const Overview& overview() const { return overview_; }
  Worker& worker() { return worker_; }

  // `choose` picks the records, once the frame is there. Without it that is the end.
  using Chooser = std::function<RecordRange(const RecordedFrame&)>;
  void go_to_frame(uint64_t frame, const Chooser& choose = nullptr);
  void go_to_call(uint64_t call);
  void step_frame(int64_t by);
  // To the next draw, or the last one, also across frames.
  void step_draw(bool forward);
  // Along the places that have been visited.
  void retrace(bool forward);
  void select(RecordRange records) { selection_ = records; }
  // Goes to the next call that has the text of the search, from the next frame on.
  void find_in_later_frames();
  void cancel();

  // The frame that was last asked for, which may be yet to come.
  uint64_t wanted_frame() const { return wanted_frame_; }
  // Null until the first has come.
  const std::shared_ptr<const RecordedFrame>& frame() const { return frame_; }
  RecordRange selection() const { return selection_; }
  NumberRange selected_calls() const {
    return {frame_->calls.number(selection_.first), frame_->calls.number(selection_.last)};
  }
  // What view() comes to be once it has caught up.
  ViewRequest request() const { return {frame_, selection_, wishes.overlay, wishes.edits, wishes.finishes}; }

  // Each is the latest, or null.
  const std::shared_ptr<const FrameView>& view() const { return view_; }
  const std::shared_ptr<const HistoryAnswer>& history() const { return history_; }
  const std::shared_ptr<const SearchAnswer>& matches() const { return matches_; }
  const std::shared_ptr<const Picture>& camera_picture() const { return camera_picture_; }

  // Switches the selected draw off, or on again. Does nothing if no draw is selected.
  void toggle_selected_draw();
  // Replaces any edit of the same value for the same calls.
  void change_state(NumberRange calls, StateChange change);
  // Likewise for a record of the frame. Throws Error if its call has no such value, or cannot take this one.
  void change_call(size_t record, const CallChange& change);
  // With the edits. It lasts until the next one.
  Call edited_call(size_t record);

  Wishes wishes;
  bool is_stepping = false;  // whether the moves that follow are of a run, which Back takes as one
  CallerNames caller_names;
  std::string notice;  // what last went wrong, until the user has seen it

 private:
  template <class Load>
  void load(const std::string& label, Load find_frame, const Chooser& choose);
  void report_if_due(bool at_once);
  void ask_for_history();
  void ask_for_matches();
  void ask_for_camera_picture();

  Path path_;
  // Only jobs use these.
  Interrupt interrupt_;
  Explorer explorer_;
  Header header_;
  Fate fate_;
  FrameViewer viewer_;
  FreeCamera free_camera_;
  std::chrono::steady_clock::time_point next_report_;

  Overview overview_;
  uint64_t wanted_frame_ = 0;
  uint64_t loads_ = 0;
  bool is_loading_ = false;
  std::shared_ptr<const RecordedFrame> frame_;
  RecordRange selection_;
  Trail trail_;
  Buffer edited_vertices_;

  ViewRequest asked_view_;
  std::tuple<std::shared_ptr<const RecordedFrame>, Edits, std::optional<Pixel>, std::optional<size_t>> asked_history_;
  std::pair<std::shared_ptr<const RecordedFrame>, std::string> asked_search_;
  std::pair<ViewRequest, std::optional<Camera>> asked_camera_;
  std::shared_ptr<const FrameView> view_;
  std::shared_ptr<const HistoryAnswer> history_;
  std::shared_ptr<const SearchAnswer> matches_;
  std::shared_ptr<const Picture> camera_picture_;

  Worker worker_;  // last, so that it stops first
};

}  // namespace glidetrace::inspector
