// The inspector: its window, menus and dialogs, and the trace that is open.
#pragma once

#include "inspector/desk.h"
#include "inspector/errand_questions.h"
#include "inspector/model/errand.h"
#include "inspector/panels/file_dialog.h"
#include "replayer/cli/inspect_flags.h"

#include <list>

namespace glidetrace::inspector {

class App {
 public:
  // Throws Error if the window or a trace cannot be opened.
  explicit App(const InspectFlags& flags);

  // Records a title, and opens anything else as a trace.
  void take_drop(const Path& path);
  // Until the window is closed.
  void run();

 private:
  void open(const Path& path);
  void open_or_complain(const Path& path);
  void compare_with(const OtherSide& other);
  void take_input();
  void handle(Action action);
  void complain(std::string_view text);
  std::optional<FileDialog::Question> question_for(Action action);
  void start_errand(const ErrandOrder& order);
  void follow_errands();
  void draw_menus();
  void draw();
  void save_preferences();

  Preferences preferences_ = Preferences::load(Preferences::default_path());
  Preferences saved_ = preferences_;
  AppWindow window_{preferences_.window};
  InspectionOptions options_;
  Criteria criteria_;  // that a comparison starts with
  std::unique_ptr<Desk> desk_;
  // What was asked for while drawing waits for the next frame, since it may take away what was drawn.
  std::vector<std::function<void()>> pending_;
  FileDialog dialog_;
  std::list<std::pair<ErrandOrder, Errand>> errands_;
  std::string complaint_;  // while there is no desk
  bool shows_help_ = false;
};

}  // namespace glidetrace::inspector
