#include "inspector/desk.h"

#include <fmt/core.h>

#include "inspector/model/history_words.h"
#include "inspector/panels/lint_panel.h"
#include "inspector/panels/outsider_history.h"
#include "inspector/panels/status_bar.h"
#include "inspector/panels/what_if_panel.h"
#include "inspector/ui/widgets.h"
#include "replayer/output/history_text.h"
#include "replayer/output/png.h"

namespace glidetrace::inspector {
namespace {

void draw_tabs(std::initializer_list<std::string> titles, Action first, Action& chosen) {
  chosen = static_cast<Action>(size_t(first) + choose_tab(titles, chosen - first));
}

std::string with_count(const char* title, size_t count) {
  return count == 0 ? fmt::format("{0}###{0}", title) : fmt::format("{0} ({1})###{0}", title, count);
}

}  // namespace

Desk::Desk(const Path& path, const InspectionOptions& options, Layout& layout, Bookmarks& bookmarks,
           std::function<void(Action)> ask)
    : options_(options),
      layout_(layout),
      first_(path, options),
      seats_{std::make_unique<Seat>(PanelContext{first_, bookmarks, std::move(ask), prompt_})} {}

std::unique_ptr<Desk> Desk::reloaded() const {
  const Inspection& old = trace();
  auto desk = std::make_unique<Desk>(old.path(), options_, layout_, seat().context.bookmarks, seat().context.ask);
  desk->first_.wishes = old.wishes;
  if (desk->first_.header().journal_key != old.header().journal_key) desk->first_.wishes.edits.clear();
  desk->first_.caller_names = old.caller_names;
  old.frame() ? desk->first_.go_to_call(old.selected_calls().last) : desk->first_.go_to_frame(0);
  desk->picture_tab_ = picture_tab_;
  desk->details_tab_ = details_tab_;
  desk->lists_tab_ = lists_tab_;
  return desk;
}

void Desk::compare_with(const OtherSide& other, Bookmarks& its_bookmarks, const Criteria& criteria) {
  auto comparison = std::make_unique<Comparison>(first_, other, options_);
  seats_[1].reset();
  comparison_ = std::move(comparison);
  comparison_->criteria = criteria;
  if (Inspection* second = comparison_->trace(1))
    seats_[1] = std::make_unique<Seat>(PanelContext{*second, its_bookmarks, seats_[0]->context.ask, prompt_});
  picture_tab_ = Action::kCompareTab;
}

void Desk::update() {
  if (ImGui::IsMouseClicked(ImGuiMouseButton_Left)) trace().is_stepping = false;
  trace().is_stepping |= is_playing_ || ImGui::IsMouseDragging(ImGuiMouseButton_Left);
  if (is_playing_) play_on();
  if (picture_tab_ != Action::kGeometryTab) trace().wishes.camera.reset();
  if (lists_tab_ != Action::kVerticesTab || !layout_.shows(PaneName::kLists)) seat().context.vertices.reset();
  if (comparison_) comparison_->update(frame_buffer_.look().buffer);
  first_.update();
}

void Desk::play_on() {
  if (!has_caught_up() || Clock::now() < next_frame_at_) return;
  const Overview& overview = trace().overview();
  const uint64_t next = trace().wanted_frame() + 1;
  is_playing_ = !overview.is_complete() || (next < overview.frames().size() && overview.frames()[next].shown);
  if (!is_playing_) return;
  const auto period = std::chrono::microseconds(1000000) / trace().view()->after.state->refresh_rate();
  next_frame_at_ = std::max(next_frame_at_ + period, Clock::now());
  trace().step_frame(1);
}

std::optional<double> Desk::seconds_to_next_frame() const {
  if (!is_playing_ || !has_caught_up()) return std::nullopt;
  return std::chrono::duration<double>(next_frame_at_ - Clock::now()).count();
}

bool Desk::handle_layout(Action action) {
  if (is_among(action, Action::kFrameBufferTab, Action::kCallersTab)) {
    const PaneName pane = action <= Action::kCompareTab   ? PaneName::kPicture
                          : action <= Action::kHistoryTab ? PaneName::kDetails
                                                          : PaneName::kLists;
    (pane == PaneName::kPicture ? picture_tab_ : pane == PaneName::kDetails ? details_tab_ : lists_tab_) = action;
    layout_.reveal(pane);
  } else if (is_among(action, Action::kToggleTimeline, Action::kToggleLists)) {
    const auto pane = static_cast<PaneName>(action - Action::kToggleTimeline);
    layout_.hidden[size_t(pane)] = layout_.shows(pane);
    layout_.maximised.reset();
  } else if (is_among(action, Action::kMaximisePicture, Action::kMaximisePointed)) {
    const auto* pointed =
        std::ranges::find_if(panes_, [](Pane each) { return ImGui::IsMouseHoveringRect(each.from, each.to, false); });
    const PaneName pane = action == Action::kMaximisePicture || pointed == panes_.end()
                              ? PaneName::kPicture
                              : PaneName(pointed - panes_.begin());
    layout_.maximised = layout_.maximised ? std::nullopt : std::optional(pane);
  } else {
    return false;
  }
  return true;
}

void Desk::handle(Action action) {
  if (is_among(action, Action::kPreviousFrame, Action::kCancel)) is_playing_ = false;
  if (handle_layout(action)) return;
  if (is_among(action, Action::kPreviousFrame, Action::kFirstDifference)) {
    trace().is_stepping = is_among(action, Action::kPreviousFrame, Action::kNextFrame) ||
                          is_among(action, Action::kPreviousCall, Action::kNextDraw);
  }
  const Overview& overview = trace().overview();
  const bool ends_unshown = overview.is_complete() && overview.frames().size() > 1 && !overview.frames().back().shown;
  const uint64_t last_frame = overview.frame_count() == 0 ? kEndless : overview.frame_count() - (ends_unshown ? 2 : 1);
  switch (action) {
    case Action::kPlay:
      is_playing_ = !is_playing_;
      if (is_playing_ && overview.is_complete() && trace().wanted_frame() >= last_frame) trace().go_to_frame(0);
      break;
    case Action::kPreviousFrame: return trace().step_frame(-1);
    case Action::kNextFrame: return trace().step_frame(1);
    case Action::kFirstFrame: return trace().go_to_frame(0);
    case Action::kLastFrame: return trace().go_to_frame(last_frame);
    case Action::kLastCall: return trace().go_to_frame(kEndless);
    case Action::kBack:
    case Action::kForward: return trace().retrace(action == Action::kForward);
    case Action::kCancel:
      if (comparison_ && comparison_->worker().slow_job()) return comparison_->worker().cancel();
      for (const std::unique_ptr<Seat>& each : seats_) {
        if (each && each->context.trace.worker().slow_job()) each->context.trace.cancel();
      }
      break;
    case Action::kSwapSides:
      if (!comparison_) break;
      comparison_->leader = 1 - comparison_->leader;
      return compare_.swap_columns();
    case Action::kNextComparedView:
      if (std::exchange(picture_tab_, Action::kCompareTab) == Action::kCompareTab) compare_.show_next_view();
      break;
    default:
      if (is_ready()) handle_at_frame(action);
  }
}

void Desk::handle_at_frame(Action action) {
  if (picture_tab_ == Action::kTexturesTab && seat().textures.handle(action)) return;
  if (action == Action::kGoToCall || action == Action::kSearch) layout_.reveal(PaneName::kEvents);
  if (seat().events.handle(seat().context, action) || frame_buffer_.handle(seat().context, action)) return;
  switch (action) {
    case Action::kPreviousDraw:
    case Action::kNextDraw: return trace().step_draw(action == Action::kNextDraw);
    case Action::kToggleDraw: return trace().toggle_selected_draw();
    case Action::kUndoEdits: return trace().wishes.edits.clear();
    case Action::kEarlierEvent:
    case Action::kLaterEvent: return follow_history(action == Action::kLaterEvent);
    case Action::kShowTexel: return history_.show_texel(seat().context);
    case Action::kCopyHistory:
      trace().notice = trace().history() ? "Copied the history" : "click a pixel first";
      if (const auto& answer = trace().history())
        ImGui::SetClipboardText(
            history_text(answer->history, {answer->pixel, answer->frame}, trace().caller_names).c_str());
      return;
    case Action::kFirstDifference:
      picture_tab_ = Action::kCompareTab;
      return comparison_ ? comparison_->go_to_first_difference() : void();
    default: return;
  }
}

void Desk::follow_history(bool forward) {
  handle_layout(Action::kHistoryTab);
  const auto& answer = trace().history();
  const auto call = answer ? neighbouring_event(answer->history, trace().selected_calls().last, forward) : std::nullopt;
  if (call) return trace().go_to_call(*call);
  trace().notice = answer ? "nothing touches the pixel earlier in this frame" : "click a pixel first";
}

void Desk::draw(Pane area) {
  const Pane status{{area.from.x, area.to.y - std::round(em(1.2F)) - 2 * ImGui::GetStyle().WindowPadding.y}, area.to};
  area.to.y = status.from.y - std::round(em(0.3F));
  panes_ = split_window(layout_, area);
  const auto in_pane = [&](const char* id, PaneName name, const auto& draw_content) {
    if (!layout_.shows(name)) return;
    const InPane pane(id, panes_[size_t(name)]);
    if (is_ready() || name == PaneName::kTimeline) return draw_content();
    if (name == PaneName::kPicture) placeholder(trace().notice.empty() ? "Replaying..." : printable(trace().notice));
  };
  in_pane("timeline", PaneName::kTimeline, [&] { seat().timeline.draw(seat().context, is_playing_); });
  in_pane("events", PaneName::kEvents, [&] { seat().events.draw(seat().context); });
  in_pane("lists", PaneName::kLists, [&] { draw_lists_pane(); });
  in_pane("picture", PaneName::kPicture, [&] { draw_picture_pane(); });
  in_pane("details", PaneName::kDetails, [&] { draw_details_pane(); });
  prompt_.draw();
  const InPane pane("status", status);
  draw_status_bar(trace(), comparison_.get());
}

void Desk::draw_picture_pane() {
  draw_tabs({"Frame buffer", "Textures", "Geometry", "Compare"}, Action::kFrameBufferTab, picture_tab_);
  switch (picture_tab_) {
    case Action::kTexturesTab: return seat().textures.draw(seat().context);
    case Action::kGeometryTab: return geometry_.draw(seat().context);
    case Action::kCompareTab: return compare_.draw(seat().context, comparison_.get(), frame_buffer_.look());
    default: return frame_buffer_.draw(seat().context);
  }
}

void Desk::draw_details_pane() {
  draw_tabs({"State", "Pixel history"}, Action::kStateTab, details_tab_);
  const bool shows_state = details_tab_ == Action::kStateTab;
  const Outsider* outsider =
      comparison_ && comparison_->leader == 1 && !shows_state ? comparison_->outsider() : nullptr;
  if (comparison_) wrapped(comparison_->name(outsider != nullptr || &trace() != &first_ ? 1 : 0), colors::kAccent);
  if (outsider != nullptr) return draw_outsider_history(seat().context, *outsider);
  shows_state ? state_.draw(seat().context) : history_.draw(seat().context);
}

void Desk::draw_lists_pane() {
  if (const ImVec2 start = ImGui::GetCursorPos();
      lists_tab_ == Action::kVerticesTab && ImGui::GetWindowWidth() > em(27)) {
    ImGui::SetCursorPosX(ImGui::GetContentRegionMax().x - width_of("Outline") - 2 * ImGui::GetStyle().FramePadding.x);
    seat().context.shows_outline ^=
        toggle("Outline", seat().context.shows_outline, "Outline the selected triangles on the picture");
    ImGui::SetCursorPos(start);
  }
  draw_tabs({"Vertices", with_count("Lint", trace().overview().latest().findings.size()),
             with_count("What if", trace().wishes.edits.size()), "Callers"},
            Action::kVerticesTab, lists_tab_);
  switch (lists_tab_) {
    case Action::kLintTab: return draw_lint_panel(seat().context);
    case Action::kWhatIfTab: return draw_what_if_panel(seat().context);
    case Action::kCallersTab: return callers_.draw(seat().context);
    default: return vertices_.draw(seat().context);
  }
}

std::string Desk::title() const {
  std::string text = printable(to_utf8(trace().path().filename()));
  if (!trace().fate().text().empty()) text += fmt::format(" ({})", trace().fate().text());
  if (!is_ready()) return text;
  const ViewRequest& shown = trace().view()->request;
  text += fmt::format(" - frame {}, call {}", shown.frame->number, shown.frame->calls.number(shown.records.last));
  if (trace().history()) text += fmt::format(", pixel {},{}", trace().history()->pixel.x, trace().history()->pixel.y);
  return shown.edits.empty() ? text : fmt::format("{}, {}", text, counted(shown.edits.size(), "edit"));
}

std::optional<Desk::SavedPicture> Desk::picture() const {
  if (!is_ready()) return std::nullopt;
  if (picture_tab_ == Action::kTexturesTab) {
    const TextureImage image = seat().textures.picture();
    if (image.rgba.empty()) return std::nullopt;
    return SavedPicture{"texture", encode_png(image.size, PngChannels::kRgba, image.rgba)};
  }
  const Picture shown = picture_tab_ == Action::kGeometryTab && trace().camera_picture() ? *trace().camera_picture()
                        : picture_tab_ == Action::kCompareTab && comparison_
                            ? compare_.difference()
                            : buffer_picture(*trace().view(), frame_buffer_.look());
  if (shown.pixels.empty()) return std::nullopt;
  return SavedPicture{"picture", encode_png(shown)};
}

}  // namespace glidetrace::inspector
