#include "inspector/panels/file_dialog.h"

#include <imgui_stdlib.h>

#include "format/base/error.h"
#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {

void FileDialog::ask(Question question, const Path& folder) {
  question_ = std::move(question);
  may_replace_.reset();
  enter(folder);
}

void FileDialog::enter(const Path& folder) {
  folder_ = folder;
  entries_ = list_folder(folder_, question_->is_listed);
  name_ = question_->new_name.value_or("");
  complaint_.clear();
  wants_focus_ = true;
}

void FileDialog::accept() {
  const Path path = resolve_name(folder_, name_);
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) return enter(path);
  wants_focus_ = true;
  try {
    if (question_->new_name && std::filesystem::exists(path, error) && std::exchange(may_replace_, path) != path)
      throw Error("{} exists. Save again to replace it.", to_utf8(path.filename()));
    question_->answer(path);
    question_.reset();
  } catch (const Error& failure) {
    complaint_ = printable(failure.what());
  }
}

void FileDialog::draw() {
  if (!question_) return;
  const std::string title = question_->title + "###file";
  if (!ImGui::IsPopupOpen("###file")) ImGui::OpenPopup("###file");
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSize({std::min(em(42), screen.x), std::min(em(28), screen.y)});
  if (!ImGui::BeginPopupModal(title.c_str(), nullptr, ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove)) return;
  wrapped(printable(to_utf8(folder_)), colors::kDim);
  bool accepted = false;
  ImGui::BeginChild("entries", {0, -ImGui::GetFrameHeightWithSpacing() - (complaint_.empty() ? 0 : em(2.4F))}, true);
  for (const FolderEntry& entry : entries_) {
    ImGui::PushID(&entry);
    const ImVec2 at = ImGui::GetCursorScreenPos();
    if (ImGui::Selectable("", name_ == to_utf8(entry.name),
                          ImGuiSelectableFlags_AllowDoubleClick | ImGuiSelectableFlags_DontClosePopups)) {
      name_ = to_utf8(entry.name);
      accepted = ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
    }
    const float right = at.x + ImGui::GetContentRegionAvail().x;
    draw_text(at, right - em(6), printable(to_utf8(entry.name)) + (entry.is_folder ? "/" : ""),
              entry.is_folder ? colors::kLink : colors::kText);
    if (!entry.is_folder)
      draw_text({right - width_of(byte_size(entry.bytes)) - 1, at.y}, right, byte_size(entry.bytes), colors::kDim);
    ImGui::PopID();
  }
  ImGui::EndChild();
  ImGui::SetNextItemWidth(-em(8.5F));
  if (std::exchange(wants_focus_, false)) ImGui::SetKeyboardFocusHere();
  accepted |= ImGui::InputTextWithHint("##name", "A name or a path", &name_,
                                       ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
  ImGui::SameLine();
  accepted |= ImGui::Button(question_->new_name ? "Save" : "Open");
  ImGui::SameLine();
  if (ImGui::Button("Cancel") || ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape))) question_.reset();
  if (!complaint_.empty()) wrapped(complaint_, colors::kBad);
  if (accepted && question_) accept();
  if (!question_) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
}

}  // namespace glidetrace::inspector
