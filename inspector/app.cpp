#include "inspector/app.h"

#include <imgui_internal.h>

#include "format/base/host.h"
#include "format/base/tool/program.h"
#include "inspector/panels/help_window.h"
#include "inspector/panels/welcome_panel.h"
#include "inspector/ui/widgets.h"
#include "replayer/output/output_file.h"

namespace glidetrace::inspector {

App::App(const InspectFlags& flags)
    : options_{.raster = flags.raster.options(), .wake = AppWindow::wake}, criteria_(flags.criteria.criteria()) {
  if (!flags.file) return;
  open(path_from_utf8(*flags.file));
  Inspection& trace = desk_->trace();
  trace.caller_names = flags.symbols.load(trace.path());
  if (flags.frame) trace.go_to_frame(*flags.frame);
  if (flags.call) trace.go_to_call(*flags.call);
  if (flags.other) compare_with(OtherSide::of_file(path_from_utf8(*flags.other)));
  if (const auto driver = flags.driver.options())
    compare_with({OtherSide::Kind::kDriver, driver->library, driver->timeout});
  if (!flags.pixel) return;
  trace.wishes.pixel = parse_pixel(*flags.pixel);
  desk_->handle(Action::kHistoryTab);
}

void App::open(const Path& path) {
  desk_ = std::make_unique<Desk>(path, options_, preferences_.layout, preferences_.bookmarks_of(path),
                                 [this](Action action) { pending_.emplace_back([this, action] { handle(action); }); });
  desk_->trace().go_to_frame(0);
  preferences_.note_opened(path);
}

void App::compare_with(const OtherSide& other) {
  desk_->compare_with(other, preferences_.bookmarks_of(other.path), criteria_);
}

void App::open_or_complain(const Path& path) {
  try {
    open(path);
  } catch (const Error& error) {
    complain(error.what());
  }
}

void App::take_drop(const Path& path) try {
  Program::looks_like_one(path) ? start_errand(record_order(full_path(path), {})) : open(path);
} catch (const Error& error) {
  complain(error.what());
}

void App::start_errand(const ErrandOrder& order) {
  errands_.emplace_back(std::piecewise_construct, std::tie(order), std::tie(order.arguments, order.folder));
}

void App::complain(std::string_view text) { (desk_ ? desk_->trace().notice : complaint_) = printable(text); }

void App::run() {
  while (!window_.is_closed()) {
    window_.begin_frame(preferences_.text_scale);
    take_input();
    if (desk_) desk_->update();
    draw();
    window_.end_frame();
    // Before the next results come in, so that it tells what is on the screen.
    window_.set_title(desk_ ? desk_->title() + " - glidetrace" : "glidetrace");
    if (desk_) desk_->update();
    if (!ImGui::IsAnyMouseDown()) save_preferences();
    constexpr double kBetweenLooksAtErrand = 0.2;
    std::optional<double> seconds = desk_ ? desk_->seconds_to_next_frame() : std::nullopt;
    if (!errands_.empty() && !seconds) seconds = kBetweenLooksAtErrand;
    window_.wait(pending_.empty() ? seconds : 0.0);
  }
  preferences_.window = window_.size();
  save_preferences();
}

void App::save_preferences() {
  if (preferences_ == saved_) return;
  try {
    (saved_ = preferences_).save(Preferences::default_path());
  } catch (const Error& error) {
    log::warn("the layout and the bookmarks will not be remembered: {}", error.what());
  }
}

void App::take_input() {
  const std::optional<KeyPress> press = window_.key_press();
  if (desk_ && (press || ImGui::IsMouseClicked(ImGuiMouseButton_Left))) desk_->trace().notice.clear();
  for (const std::function<void()>& each : std::exchange(pending_, {})) each();
  if (const std::vector<Path> dropped = window_.take_dropped_files(); !dropped.empty()) take_drop(dropped[0]);
  const std::optional<Action> action = press ? action_for(*press) : std::nullopt;
  if (!action || ImGui::IsAnyItemActive() || ImGui::GetTopMostPopupModal() != nullptr) return;
  if (ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup))
    return action == Action::kCancel ? ImGui::ClosePopupToLevel(0, true) : void();
  handle(*action);
}

void App::handle(Action action) {
  constexpr float kTextStep = 1.125F;
  if (std::optional<FileDialog::Question> question = question_for(action)) {
    std::error_code error;
    return dialog_.ask(*std::move(question), desk_
                                                 ? std::filesystem::absolute(desk_->trace().path(), error).parent_path()
                                                 : std::filesystem::current_path(error));
  }
  switch (action) {
    case Action::kReload:
      try {
        if (desk_) desk_ = desk_->reloaded();
      } catch (const Error& error) {
        complain(error.what());
      }
      return;
    case Action::kClose: return desk_.reset();
    case Action::kQuit: return window_.close();
    case Action::kLargerText:
    case Action::kSmallerText:
      preferences_.text_scale =
          std::clamp(preferences_.text_scale * (action == Action::kLargerText ? kTextStep : 1 / kTextStep),
                     Preferences::kLeastTextScale, Preferences::kMostTextScale);
      return;
    case Action::kResetLayout:
      preferences_.layout = {};
      preferences_.text_scale = 1;
      return;
    case Action::kHelp: shows_help_ = !shows_help_; return;
    default:
      if (action == Action::kCancel && std::exchange(shows_help_, false)) return;
      if (desk_) desk_->handle(action);
  }
}

std::optional<FileDialog::Question> App::question_for(Action action) {
  using Question = FileDialog::Question;
  const StartErrand start = [this](const ErrandOrder& order) { start_errand(order); };
  if (action == Action::kRecord) return record_question(start);
  if (action == Action::kOpen) {
    return Question{"Open a trace", is_trace_name, std::nullopt, [this](const Path& path, auto /*fields*/) {
                      const TraceFile checked(path);
                      pending_.emplace_back([this, path] { open_or_complain(path); });
                    }};
  }
  if (!desk_) return std::nullopt;
  if (action == Action::kCompareWith) {
    return Question{"Compare with a trace, a screenshot or a driver", OtherSide::is_named_as_one, std::nullopt,
                    [this](const Path& path, auto /*fields*/) { compare_with(OtherSide::of_file(path)); }};
  }
  if (action == Action::kLoadSymbols) {
    return Question{"Load symbols from a program with DWARF, or a linker map", any_name, std::nullopt,
                    [this](const Path& path, auto /*fields*/) {
                      Inspection& trace = desk_->trace();
                      trace.notice = trace.caller_names.add_symbols(to_utf8(path), trace.path());
                    }};
  }
  const Inspection& trace = desk_->trace();
  if (trace.frame() && is_among(action, Action::kSaveEdits, Action::kExportProgram))
    return output_question(action, trace, start);
  const std::optional<Desk::SavedPicture> picture = action == Action::kSavePicture ? desk_->picture() : std::nullopt;
  if (!picture) return std::nullopt;
  return Question{fmt::format("Save the {}", picture->noun), is_image_name,
                  fmt::format("{}.call{}.png", to_utf8(trace.path().stem()), trace.selected_calls().last),
                  [this, png = picture->png](const Path& path, auto /*fields*/) {
                    write_file(path, png);
                    desk_->trace().notice = fmt::format("Saved {}", to_utf8(path));
                  }};
}

void App::follow_errands() {
  ImGui::SetNextWindowPos(ImGui::GetIO().DisplaySize - ImVec2(em(), em(2.5F)), ImGuiCond_Always, {1, 1});
  ImGui::Begin("errands", nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoFocusOnAppearing);
  for (const auto& [order, errand] : errands_) {
    ImGui::PushID(&errand);
    if (ImGui::SmallButton("Stop")) errand.stop();
    ImGui::PopID();
    ImGui::SameLine();
    text(order.trace_to_open ? "Recording until the title ends" : "Running glidetrace " + order.arguments[0],
         colors::kChanged);
  }
  ImGui::End();
  errands_.remove_if([&](std::pair<ErrandOrder, Errand>& each) {
    const std::optional<std::string> report = each.second.poll();
    if (!report) return false;
    pending_.emplace_back([this, words = *report, trace = each.first.trace_to_open] {
      if (trace && is_trace(*trace)) return open_or_complain(*trace);
      complain(words);
    });
    return true;
  });
}

void App::draw_menus() {
  if (!ImGui::BeginMenuBar()) return;
  for (const ActionMenu& menu : action_menus()) {
    if (!ImGui::BeginMenu(menu.title)) continue;
    for (const Shortcut& each : menu.shortcuts) {
      const bool needs_trace = each.action > Action::kQuit && each.action < Action::kLargerText;
      if (ImGui::MenuItem(each.title, each.keys, false, desk_ || !needs_trace))
        pending_.emplace_back([this, each] { handle(each.action); });
      if (each.action != Action::kOpen || !ImGui::BeginMenu("Open recent", !preferences_.recent.empty())) continue;
      for (const std::string& name : preferences_.recent) {
        note_letters(name);
        if (ImGui::MenuItem(printable(name).c_str()))
          pending_.emplace_back([this, name] { open_or_complain(path_from_utf8(name)); });
      }
      ImGui::EndMenu();
    }
    ImGui::EndMenu();
  }
  ImGui::EndMenuBar();
}

void App::draw() {
  const ImVec2 size = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({});
  ImGui::SetNextWindowSize(size);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, ImVec2());
  ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 0);
  ImGui::Begin("glidetrace", nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_MenuBar |
                   ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoScrollWithMouse |
                   ImGuiWindowFlags_NoBringToFrontOnFocus);
  ImGui::PopStyleVar(2);
  draw_menus();
  if (desk_) {
    desk_->draw({ImGui::GetCursorScreenPos(), size});
  } else if (const WelcomeChoice choice = draw_welcome_panel(preferences_.recent, complaint_); choice.wants_dialog) {
    handle(Action::kOpen);
  } else if (choice.wants_recording) {
    handle(Action::kRecord);
  } else if (choice.recent) {
    open_or_complain(path_from_utf8(*choice.recent));
  }
  ImGui::End();
  if (shows_help_) draw_help_window(shows_help_);
  if (!errands_.empty()) follow_errands();
  dialog_.draw();
  ImGui::GetCurrentContext()->DimBgRatio =
      ImGui::GetTopMostPopupModal() != nullptr ? 1 : 0;  // Fading would take frames.
}

}  // namespace glidetrace::inspector
