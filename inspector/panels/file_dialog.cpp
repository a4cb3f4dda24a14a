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
  const auto first_file = std::ranges::find(entries_, false, &FolderEntry::is_folder);
  chosen_ = first_file == entries_.end() ? 0 : size_t(first_file - entries_.begin());
  complaint_.clear();
  wants_focus_ = wants_scroll_ = true;
}

void FileDialog::accept() {
  if (name_.empty() && chosen_ < entries_.size()) name_ = to_utf8(entries_[chosen_].name);
  const Path path = resolve_name(folder_, name_);
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) return enter(path);
  wants_focus_ = true;
  try {
    if (question_->new_name && std::filesystem::exists(path, error) && std::exchange(may_replace_, path) != path)
      throw Error("{} exists. Save again to replace it.", to_utf8(path.filename()));
    question_->answer(path, question_->fields);
    question_.reset();
  } catch (const Error& failure) {
    complaint_ = printable(failure.what());
  }
}

bool FileDialog::draw_entries() {
  bool accepted = false;
  for (size_t i = 0; i < entries_.size(); ++i) {
    const FolderEntry& entry = entries_[i];
    ImGui::PushID(&entry);
    const ImVec2 at = ImGui::GetCursorScreenPos();
    if (ImGui::Selectable("", name_.empty() ? i == chosen_ : name_ == to_utf8(entry.name),
                          ImGuiSelectableFlags_AllowDoubleClick | ImGuiSelectableFlags_DontClosePopups)) {
      name_ = to_utf8(entry.name);
      chosen_ = i;
      accepted = ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
      wants_focus_ = true;
    }
    if (i == chosen_ && std::exchange(wants_scroll_, false)) ImGui::SetScrollHereY();
    const float right = at.x + ImGui::GetContentRegionAvail().x;
    draw_text(at, right - em(6),
              printable(to_utf8(entry.name)) + (entry.is_folder && entry.name.is_relative() ? "/" : ""),
              entry.is_folder ? colors::kLink : colors::kText);
    if (!entry.is_folder)
      draw_text({right - width_of(byte_size(entry.bytes)) - 1, at.y}, right, byte_size(entry.bytes), colors::kDim);
    ImGui::PopID();
  }
  return accepted;
}

bool FileDialog::draw_name() {
  const ImGuiInputTextCallback on_arrow = [](ImGuiInputTextCallbackData* input) {
    FileDialog& self = *static_cast<FileDialog*>(input->UserData);
    if (self.entries_.empty()) return 0;
    self.chosen_ = input->EventKey == ImGuiKey_UpArrow ? std::max<size_t>(self.chosen_, 1) - 1
                                                       : std::min(self.chosen_ + 1, self.entries_.size() - 1);
    self.wants_scroll_ = true;
    input->DeleteChars(0, input->BufTextLen);
    input->InsertChars(0, to_utf8(self.entries_[self.chosen_].name).c_str());
    input->SelectAll();
    return 0;
  };
  ImGui::SetNextItemWidth(-em(8.5F));
  if (!ImGui::IsAnyMouseDown() && std::exchange(wants_focus_, false)) ImGui::SetKeyboardFocusHere();
  note_letters(name_);
  const bool is_entered = ImGui::InputTextWithHint(
      "##name", "A name or a path, or the arrow keys", &name_,
      ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll | ImGuiInputTextFlags_CallbackHistory,
      on_arrow, this);
  ImGui::SameLine();
  return ImGui::Button(question_->new_name ? "Save" : "Open") || is_entered;
}

void FileDialog::draw() {
  if (!question_ || !begin_dialog(question_->title, {em(42), em(28)})) return;
  wrapped(printable(to_utf8(folder_)), colors::kDim);
  const float below = ImGui::GetFrameHeightWithSpacing() * float(1 + question_->fields.size());
  ImGui::BeginChild("entries", {0, -below - (complaint_.empty() ? 0 : em(2.4F))}, true);
  bool accepted = draw_entries();
  ImGui::EndChild();
  accepted |= draw_name();
  const bool is_cancelled = cancel_button();
  for (Field& field : question_->fields) {
    ImGui::SetNextItemWidth(-em(8.5F));
    note_letters(field.text);
    accepted |= ImGui::InputTextWithHint(field.label, field.hint, &field.text, ImGuiInputTextFlags_EnterReturnsTrue);
  }
  if (!complaint_.empty()) wrapped(complaint_, colors::kBad);
  if (is_cancelled) question_.reset();
  if (accepted && question_) accept();
  end_dialog(!question_);
}

}  // namespace glidetrace::inspector
