// Asks for a file to open or to write.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "inspector/model/folder_listing.h"

namespace glidetrace::inspector {

class FileDialog {
 public:
  // One more line to fill in.
  struct Field {
    const char* label;
    const char* hint;
    std::string text;
  };

  struct Question {
    std::string title;
    NameFilter is_listed;
    std::optional<std::string> new_name;  // for a file to write
    // An Error that it throws is shown, and the dialog stays.
    std::function<void(const Path&, std::span<const Field>)> answer;
    std::vector<Field> fields;
  };

  void ask(Question question, const Path& folder);
  void draw();

 private:
  void enter(const Path& folder);
  void accept();
  // These return whether the name was accepted.
  bool draw_entries();
  bool draw_name();

  std::optional<Question> question_;
  Path folder_;
  std::vector<FolderEntry> entries_;
  size_t chosen_ = 0;  // which Enter takes while there is no name
  bool wants_scroll_ = false;
  std::string name_;
  std::string complaint_;
  std::optional<Path> may_replace_;
  bool wants_focus_ = false;
};

}  // namespace glidetrace::inspector
