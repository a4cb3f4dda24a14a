// Asks for one line of text.
#pragma once

#include <functional>
#include <optional>
#include <string>

namespace glidetrace::inspector {

class Prompt {
 public:
  struct Question {
    std::string title;
    std::string explanation;
    std::string text;                                // to start with
    std::function<void(const std::string&)> answer;  // An Error that it throws is shown, and the prompt stays.
  };

  void ask(Question question);
  void draw();

 private:
  std::optional<Question> question_;
  std::string complaint_;
  bool wants_focus_ = false;
};

}  // namespace glidetrace::inspector
