#include "inspector/panels/prompt.h"

#include <imgui_stdlib.h>

#include "format/base/error.h"
#include "format/base/text.h"
#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {

void Prompt::ask(Question question) {
  question_ = std::move(question);
  complaint_.clear();
  wants_focus_ = true;
}

void Prompt::draw() {
  if (!question_ || !begin_dialog(question_->title, {em(28), 0})) return;
  wrapped(question_->explanation, colors::kDim);
  ImGui::SetNextItemWidth(-em(7.5F));
  if (std::exchange(wants_focus_, false)) ImGui::SetKeyboardFocusHere();
  bool is_done = false;
  const bool is_entered = ImGui::InputText("##text", &question_->text,
                                           ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
  ImGui::SameLine();
  try {
    if (ImGui::Button("OK") || is_entered) {
      question_->answer(question_->text);
      is_done = true;
    }
  } catch (const Error& error) {
    complaint_ = printable(error.what());
    wants_focus_ = true;
  }
  is_done |= cancel_button();
  if (!complaint_.empty()) wrapped(complaint_, colors::kBad);
  if (is_done) question_.reset();
  end_dialog(is_done);
}

}  // namespace glidetrace::inspector
