#include "inspector/model/inspection.h"

#include <fmt/core.h>

#include <algorithm>

namespace glidetrace::inspector {
namespace {

using Lane = Worker::Lane;

RecordRange end_of(const RecordedFrame& frame) { return {frame.last_record(), frame.last_record()}; }

// Stores `value`, and returns whether it is new.
template <class T>
bool changes(T& last, const T& value) {
  return last != value && (last = value, true);
}

}  // namespace

Inspection::Inspection(const Path& trace, InspectionOptions options)
    : path_(trace),
      interrupt_([this] {
        report_if_due(false);
        worker_.check();
      }),
      explorer_(trace, options.raster, options.checkpoint_budget, interrupt_,
                [this](double done, uint64_t) { worker_.check(done); }),
      header_(explorer_.reader().header()),
      fate_(explorer_.reader().fate()),
      viewer_(header_, options.raster),
      free_camera_(header_, options.raster),
      overview_(explorer_.reader().stored_index() ? explorer_.reader().stored_index()->end.frames : 0,
                options.most_thumbnails),
      worker_({.wake = std::move(options.wake),
               .spare_time =
                   [this] {
                     const bool goes_on = explorer_.go_on();
                     report_if_due(!goes_on);
                     return goes_on;
                   },
               .fail =
                   [this](const std::string& text) {
                     notice = text;
                     is_loading_ = false;
                   }}) {
  worker_.resume();
}

void Inspection::report_if_due(bool at_once) {
  constexpr std::chrono::milliseconds kBetweenReports{200};
  const auto now = std::chrono::steady_clock::now();
  if (!at_once && now < next_report_) return;
  next_report_ = now + kBetweenReports;
  worker_.send(
      [this, report = std::make_shared<PassReport>(explorer_.take_report())] { overview_.add(std::move(*report)); });
}

template <class Load>
void Inspection::load(const std::string& label, Load find_frame, const Chooser& choose) {
  is_loading_ = true;
  worker_.post(Lane::kFrame, label, [this, find_frame, choose, ticket = ++loads_] {
    return [this, frame = find_frame(), choose, ticket] {
      frame_ = frame;
      selection_ = choose(*frame);
      if (ticket != loads_) return;
      wanted_frame_ = frame->number;
      is_loading_ = false;
    };
  });
}

void Inspection::go_to_frame(uint64_t frame, const Chooser& choose) {
  const Chooser arrive = [this, choose, frame](const RecordedFrame& found) {
    if (found.number != frame && frame != kEndless)
      notice = fmt::format("there is no frame {}, so this is the end of the trace", frame);
    return choose ? choose(found) : end_of(found);
  };
  if (overview_.is_complete()) frame = std::min(frame, std::max<uint64_t>(overview_.frame_count(), 1) - 1);
  wanted_frame_ = frame;
  if (frame_ && frame_->number == frame && !is_loading_) return select(arrive(*frame_));
  load(
      frame == kEndless ? "Going to the last frame" : fmt::format("Going to frame {}", frame),
      [this, frame] { return explorer_.frame(frame); }, arrive);
}

void Inspection::go_to_call(uint64_t call) {
  const Chooser choose = [this, call](const RecordedFrame& frame) {
    if (call >= frame.end_call && frame.end != RecordedFrame::End::kTooLarge)
      notice = fmt::format("there is no call {}: the last is {}", call, frame.end_call - 1);
    return RecordRange{frame.calls.record_of(call), frame.end_of_list(frame.calls.record_of(call))};
  };
  if (frame_ && call >= frame_->calls.number(0) && call < frame_->end_call) return go_to_frame(frame_->number, choose);
  load(
      fmt::format("Going to call {}", call), [this, call] { return explorer_.frame_with_call(call); }, choose);
}

void Inspection::step_frame(int64_t by) {
  const auto distance = static_cast<uint64_t>(std::abs(by));
  go_to_frame(by < 0 ? wanted_frame_ - std::min(wanted_frame_, distance)
                     : wanted_frame_ + std::min(distance, kEndless - wanted_frame_));
}

void Inspection::step_draw(bool forward) {
  if (!frame_) return;
  const std::vector<Draw>& draws = frame_->draws;
  const size_t begun = frame_->draws_up_to(forward ? selection_.last : selection_.first);
  const size_t before = begun - (frame_->draw_at(selection_.first) != nullptr ? 1 : 0);
  if (forward ? begun < draws.size() : before > 0) return select(draws[forward ? begun : before - 1].records);
  if (forward ? frame_->end != RecordedFrame::End::kShown : frame_->number == 0) return;
  go_to_frame(forward ? frame_->number + 1 : frame_->number - 1, [forward](const RecordedFrame& frame) {
    return frame.draws.empty() ? end_of(frame) : (forward ? frame.draws.front() : frame.draws.back()).records;
  });
}

void Inspection::retrace(bool forward) {
  if (const std::optional<Trail::Place> place = trail_.move(forward))
    go_to_frame(place->frame, [records = place->records](const RecordedFrame& frame) {
      return records.last <= frame.last_record() ? records : end_of(frame);
    });
}

void Inspection::find_in_later_frames() {
  if (!frame_ || wishes.search.empty()) return;
  worker_.post(Lane::kFind, "Searching later frames", [this, text = wishes.search, first = frame_->end_call] {
    return [this, text, call = explorer_.find(text, first)] {
      if (call) return go_to_call(*call);
      notice = fmt::format("no later frame has '{}'", text);
    };
  });
}

void Inspection::cancel() {
  worker_.cancel();
  ++loads_;
  is_loading_ = false;
  if (!frame_) return go_to_frame(0);
  wanted_frame_ = frame_->number;
}

void Inspection::toggle_selected_draw() {
  if (!frame_ || !request().selects_draw()) return;
  const NumberRange calls = frame_->whole(selected_calls());
  const bool was_off = is_switched_off(wishes.edits, calls.last);
  std::erase_if(wishes.edits, [&](const Edit& edit) {
    return edit.as<SwitchOff>() != nullptr && edit.calls.first <= calls.last && edit.calls.last >= calls.first;
  });
  if (!was_off) wishes.edits.push_back({calls});
}

void Inspection::change_state(NumberRange calls, StateChange change) {
  std::erase_if(wishes.edits, [&](const Edit& edit) {
    const auto* old = edit.as<StateChange>();
    return edit.calls == calls && old != nullptr && old->slot == change.slot && old->argument == change.argument;
  });
  wishes.edits.push_back({calls, change});
}

void Inspection::change_call(size_t record, const CallChange& change) {
  const Edit wanted{{frame_->calls.number(record), frame_->calls.number(record)}, change};
  if (!wanted.concerns(header_.api, frame_->calls[record]))
    throw Error("this {} has no value '{}'", frame_->calls.signature(record).name, change.name);
  std::erase_if(wishes.edits, [&](const Edit& edit) {
    const auto* old = edit.as<CallChange>();
    return edit.calls == wanted.calls && old != nullptr && old->name == change.name;
  });
  wishes.edits.push_back(wanted);
}

Call Inspection::edited_call(size_t record) {
  return rewritten(header_.api, wishes.edits, frame_->calls.number(record), frame_->calls[record], edited_vertices_);
}

void Inspection::update() {
  worker_.deliver();
  if (!frame_) return;
  if (!is_loading_) trail_.visit({frame_->number, selection_}, is_stepping);
  if (changes(asked_view_, request())) {
    worker_.post(Lane::kView, "Drawing", [this, request = asked_view_] {
      return [this, view = std::make_shared<const FrameView>(viewer_.view(request, interrupt_))] { view_ = view; };
    });
  }
  ask_for_history();
  ask_for_matches();
  ask_for_camera_picture();
}

void Inspection::ask_for_history() {
  if (!wishes.pixel) history_.reset();
  const bool is_in_texture =
      wishes.pixel_is_in_texture && view_ && view_->request.frame == frame_ && view_->drawn == SurfaceName::kTexture;
  const std::optional<size_t> record = is_in_texture ? std::optional(view_->request.records.last) : std::nullopt;
  if (!changes(asked_history_, {frame_, wishes.edits, wishes.pixel, record}) || !wishes.pixel) return;
  worker_.post(Lane::kHistory, "Following the pixel",
               [this, frame = frame_, edits = wishes.edits, pixel = *wishes.pixel, record] {
                 auto answer = std::make_shared<const HistoryAnswer>(
                     HistoryAnswer{pixel, frame->number, pixel_history(*frame, edits, pixel, record, interrupt_)});
                 return [this, answer] { history_ = answer; };
               });
}

void Inspection::ask_for_matches() {
  if (wishes.search.empty() || (matches_ && matches_->frame != frame_)) matches_.reset();
  if (!changes(asked_search_, {frame_, wishes.search}) || wishes.search.empty()) return;
  worker_.post(Lane::kSearch, "Searching", [this, frame = frame_, text = wishes.search] {
    auto answer = std::make_shared<const SearchAnswer>(SearchAnswer{frame, search(*frame, text, interrupt_)});
    return [this, answer] { matches_ = answer; };
  });
}

void Inspection::ask_for_camera_picture() {
  ViewRequest wanted = request();
  wanted.overlay = wishes.camera_wireframe ? Overlay::kWireframe : Overlay::kNone;
  if (!changes(asked_camera_, {wanted, wishes.camera}) || !wishes.camera) return;
  worker_.post(Lane::kCamera, "Drawing", [this, wanted, camera = *wishes.camera] {
    return [this, picture = std::make_shared<const Picture>(free_camera_.draw(wanted, camera, interrupt_))] {
      camera_picture_ = picture;
    };
  });
}

}  // namespace glidetrace::inspector
