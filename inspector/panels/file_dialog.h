// Asks for a file to open or to write.
#pragma once

#include <functional>
#include <string>

#include "inspector/model/folder_listing.h"

namespace glidetrace::inspector {

class FileDialog {
 public:
  struct Question {
    std::string title;
    NameFilter is_listed;
    std::optional<std::string> new_name;      // for a file to write
    std::function<void(const Path&)> answer;  // An Error that it throws is shown, and the dialog stays.
  };

  void ask(Question question, const Path& folder);
  void draw();

 private:
  void enter(const Path& folder);
  void accept();

  std::optional<Question> question_;
  Path folder_;
  std::vector<FolderEntry> entries_;
  std::string name_;
  std::string complaint_;
  std::optional<Path> may_replace_;
  bool wants_focus_ = false;
};

}  // namespace glidetrace::inspector
